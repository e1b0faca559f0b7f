#include <eddyheat/output/pictures/packing.h>

#include <deal.II/base/utilities.h>
#include <zlib.h>

#include <new>

namespace eddyheat
{
std::string as_differences(const std::vector<int> &numbers, std::size_t lag)
{
  std::string bytes(5 * numbers.size(), 0);
  char *next = bytes.data();
  for (std::size_t i = 0; i < numbers.size(); ++i)
  {
    const int difference = numbers[i] - (i >= lag ? numbers[i - lag] : 0);
    unsigned rest = difference >= 0 ? 2 * difference : -2 * difference - 1;
    for (; rest >= 128; rest >>= 7)
      *next++ = static_cast<char>(rest | 128);
    *next++ = static_cast<char>(rest);
  }
  bytes.resize(next - bytes.data());
  return bytes;
}

std::string deflated(const std::string &bytes)
{
  uLongf size = compressBound(bytes.size());
  std::vector<unsigned char> packed(size);
  if (compress2(packed.data(), &size, reinterpret_cast<const Bytef *>(bytes.data()), bytes.size(), Z_BEST_SPEED) !=
      Z_OK)
    throw std::bad_alloc(); // there is room enough for the result, so nothing else can fail
  packed.resize(size);
  return dealii::Utilities::encode_base64(packed);
}
} // namespace eddyheat
