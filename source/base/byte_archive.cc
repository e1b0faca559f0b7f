#include <eddyheat/base/byte_archive.h>

#include <eddyheat/base/errors.h>

#include <boost/endian/conversion.hpp>

#include <algorithm>
#include <cstdint>

namespace eddyheat
{
static_assert(sizeof(int) == 4 && sizeof(long) == 8, "the widths are part of the checkpoint's format");

std::string_view ByteArchive::take(std::size_t size)
{
  if (size > rest->size())
    throw RunError("it ends too early");
  const std::string_view taken = rest->substr(0, size);
  rest->remove_prefix(size);
  return taken;
}

void ByteArchive::number(void *value, std::size_t size)
{
  constexpr bool is_swapped = boost::endian::order::native != boost::endian::order::little;
  char *const first = static_cast<char *>(value);
  if (reads())
  {
    take(size).copy(first, size);
    std::reverse(first, first + (is_swapped ? size : 0));
  }
  else
  {
    written.append(first, size);
    std::reverse(written.end() - static_cast<long>(is_swapped ? size : 0), written.end());
  }
}

std::size_t ByteArchive::length(std::size_t present)
{
  std::uint64_t stored = present;
  one(stored);
  if (reads() && stored > rest->size())
    throw RunError("it ends too early");
  return stored;
}

void ByteArchive::one(bool &value)
{
  std::uint8_t byte = !reads() && value ? 1 : 0;
  one(byte);
  value = byte != 0;
}

void ByteArchive::one(std::string &text)
{
  const std::size_t size = length(text.size());
  if (reads())
    text = take(size);
  else
    written += text;
}
} // namespace eddyheat
