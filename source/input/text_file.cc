#include <eddyheat/input/text_file.h>

#include <boost/locale/utf.hpp>

#include <fstream>
#include <iterator>

namespace eddyheat::input
{
std::string read_file(const std::filesystem::path &file, const Origin &named_at)
{
  const std::string name = "'" + file.string() + "'";
  std::error_code error;
  const std::filesystem::file_status status = std::filesystem::status(file, error);
  if (!std::filesystem::exists(status))
    throw InputError(named_at, "cannot find the file " + name,
                     named_at.line > 0 ? "Check its name, which is relative to the file that holds it"
                                       : "Check its name");
  if (!std::filesystem::is_regular_file(status))
    throw InputError(named_at, name + " is not a regular file", "Name a text file");
  std::ifstream stream(file, std::ios::binary);
  if (!stream)
    throw InputError(named_at, "cannot read the file " + name, "Check its permissions");
  return {std::istreambuf_iterator<char>(stream), {}};
}

std::vector<std::string> lines_without_comments(std::string text, const std::string &file)
{
  const std::string byte_order_mark = "\xEF\xBB\xBF";
  if (text.compare(0, byte_order_mark.size(), byte_order_mark) == 0)
    text.erase(0, byte_order_mark.size());
  if (text.find('\0') != std::string::npos)
    throw InputError({file, 0, ""}, "the file is binary or UTF-16", "Save it as UTF-8 text");

  std::vector<std::string> lines;
  for (std::size_t start = 0; start < text.size();)
  {
    const std::size_t end = std::min(text.find_first_of("\r\n", start), text.size());
    const std::string line = text.substr(start, end - start);
    lines.push_back(line.substr(0, line.find('#')));
    require_plain_text(lines.back(), {file, static_cast<int>(lines.size()), ""});
    start = end + (text.compare(end, 2, "\r\n") == 0 ? 2 : 1);
  }
  return lines;
}

void require_plain_text(const std::string &line, const Origin &origin)
{
  namespace utf = boost::locale::utf;
  for (auto next = line.begin(); next != line.end();)
  {
    const utf::code_point letter = utf::utf_traits<char>::decode(next, line.end());
    if (letter == utf::illegal || letter == utf::incomplete)
      throw InputError(origin, "the text is not UTF-8", "Save it as UTF-8");
    if (letter < ' ' && letter != '\t')
      throw InputError(origin, "the text holds a control character", "Remove it");
  }
}
} // namespace eddyheat::input
