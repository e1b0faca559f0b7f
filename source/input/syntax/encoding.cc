#include <eddyheat/input/syntax/encoding.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/input/limits.h>

#include <boost/algorithm/string/predicate.hpp>
#include <unicode/ucsdet.h>
#include <unicode/unistr.h>

namespace eddyheat::input
{
std::string to_utf8(const std::string &bytes)
{
  if (all_of(bytes, [](unsigned char c) { return c > 0 && c < 0x80; }))
    return bytes; // the detector would take longer than all the rest of reading a case

  // ICU ranks all encodings that it knows, and the manual's are taken from that list. Windows-1252 has no form by which
  // it could be told, and UTF-16 gets this confidence with no evidence at all.
  constexpr int no_evidence = 10;
  const char *encoding = "windows-1252";
  const std::string sample = bytes + '\n'; // the detector lets a last character pass unfinished
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalUCharsetDetectorPointer detector(ucsdet_open(&status));
  ucsdet_setText(detector.getAlias(), sample.data(), static_cast<int>(sample.size()), &status);
  int rank = 0;
  for (const UCharsetMatch **matches = ucsdet_detectAll(detector.getAlias(), &rank, &status); rank-- > 0;)
    if (const char *name = ucsdet_getName(matches[rank], &status);
        boost::starts_with(name, "UTF") && ucsdet_getConfidence(matches[rank], &status) > no_evidence)
      encoding = name;

  std::string text;
  return icu::UnicodeString(bytes.data(), static_cast<int>(bytes.size()), encoding).toUTF8String(text);
}

std::vector<std::string> lines_of(const std::string &bytes, const std::string &file)
{
  if (boost::starts_with(bytes, "PK\x03\x04") || boost::starts_with(bytes, "\xD0\xCF\x11\xE0"))
    throw InputError({file, 0, ""}, "the file is a workbook, a document or an archive, and not text",
                     "Save it as CSV or as plain text");
  std::string text = to_utf8(bytes);
  if (boost::starts_with(text, "\uFEFF"))
    text.erase(0, 3);
  if (boost::ends_with(text, "\x1A")) // the end of a file in DOS
    text.pop_back();

  std::vector<std::string> lines;
  for (std::size_t start = 0; start < text.size();)
  {
    if (lines.size() == limits::lines)
      throw InputError({file, 0, ""}, "the file has more than " + limits::stated(limits::lines, "lines"),
                       "Check that it is the right file");
    const std::size_t end = std::min(text.find_first_of("\r\n", start), text.size());
    if (lines.emplace_back(text, start, end - start).find('\0') != std::string::npos)
      throw InputError({file, static_cast<int>(lines.size()), ""}, "the file holds a zero byte, and so is not text",
                       "Save it again as UTF-8 text");
    start = end + (text.compare(end, 2, "\r\n") == 0 ? 2 : 1);
  }
  return lines;
}
} // namespace eddyheat::input
