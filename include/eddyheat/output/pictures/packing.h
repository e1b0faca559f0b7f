#pragma once

#include <string>
#include <vector>

/// Compact text encoding of lists of integers. page/film.js decodes it.
namespace eddyheat
{
/// Delta encoding against the number `lag` places earlier, as zigzag varints.
std::string as_differences(const std::vector<int> &numbers, std::size_t lag);

/// Compressed by zlib, in Base64.
std::string deflated(const std::string &bytes);
} // namespace eddyheat
