// libFuzzer's target. EDDYHEAT_FUZZ says whether the bytes are a case, a table, a value or an expression. contrib/fuzz
// runs it in a scratch folder.
#include <input/any_bytes.h>

#include <eddyheat/input/syntax/file_names.h>

#include <cstdlib>

/// In place of the program's own: whatever the bytes name, it lies in the working folder.
std::filesystem::path eddyheat::input::file_in(const std::filesystem::path &, const std::string &name)
{
  const std::filesystem::path last = std::filesystem::path(name).filename();
  return last == ".." ? "." : last;
}

extern "C" int LLVMFuzzerTestOneInput(const char *data, std::size_t size)
{
  using namespace eddyheat::any_bytes;
  static const std::string kind = std::getenv("EDDYHEAT_FUZZ") == nullptr ? "case" : std::getenv("EDDYHEAT_FUZZ");
  const std::string bytes(data, size);
  if (kind == "case")
    as_case(bytes);
  else if (kind == "expression")
    as_expression(bytes);
  else if (size > 0 && kind == "table")
    as_table(bytes.substr(1), bytes[0] & 7, ".");
  else if (size > 0)
    as_value(bytes.substr(1), bytes[0] & 7);
  return 0;
}
