#include <eddyheat/input/syntax/text_file.h>

#include <array>
#include <fstream>
#include <sstream>

namespace eddyheat::input
{
std::string read_file(const std::filesystem::path &file, const Origin &named_at, std::size_t most_bytes)
{
  const std::string name = "'" + file.string() + "'";
  std::error_code error;
  const std::filesystem::file_status status = std::filesystem::status(file, error);
  if (!std::filesystem::exists(status))
    throw InputError(named_at, "cannot find the file " + name,
                     named_at.line > 0 ? "Check its name, which is relative to the file that holds it"
                                       : "Check its name");
  if (!std::filesystem::is_regular_file(status))
    throw InputError(named_at, name + " is not a regular file", "Name a file, and not a folder, pipe or device");
  std::ifstream stream(file, std::ios::binary);
  if (!stream)
    throw InputError(named_at, "cannot read the file " + name, "Check its permissions");

  // Some files, such as those in /proc, are longer than they say.
  const std::uintmax_t size = std::filesystem::file_size(file, error);
  std::string bytes;
  for (std::array<char, 1 << 16> piece; size <= most_bytes && bytes.size() <= most_bytes && stream;)
    bytes.append(piece.data(), stream.read(piece.data(), piece.size()).gcount());
  if (error || stream.bad())
    throw InputError(named_at, "cannot read the file " + name + " to its end", "Check the file and its disk");
  if (size > most_bytes || bytes.size() > most_bytes)
    throw InputError(named_at, "the file " + name + " is larger than " + limits::stated_bytes(most_bytes),
                     "Check that it is the right file");
  return bytes;
}

std::string read_text_file(const std::filesystem::path &file, const Origin &named_at)
{
  return read_file(file, named_at, limits::text_file_bytes);
}

std::string bytes_of(const std::filesystem::path &file)
{
  return (std::ostringstream() << std::ifstream(file, std::ios::binary).rdbuf()).str();
}
} // namespace eddyheat::input
