#pragma once

#include <sstream>
#include <string>

namespace eddyheat
{
/// A number for a message, to that many significant digits.
inline std::string rounded(double value, int digits = 3)
{
  std::ostringstream text;
  text.precision(digits);
  text << value;
  return text.str();
}
} // namespace eddyheat
