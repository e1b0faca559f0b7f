#pragma once

#include <eddyheat/input/read_case.h>

#include <algorithm>
#include <sstream>

/// Cases written as lists of "Section/Entry=value".
namespace eddyheat::case_text
{
using Entries = std::vector<std::string>;

/// The later entries override the earlier ones.
inline Entries with(Entries entries, const Entries &later)
{
  for (const std::string &entry : later)
  {
    const std::string name = entry.substr(0, entry.find('=') + 1);
    const auto is_overridden = [&](const std::string &earlier) { return earlier.rfind(name, 0) == 0; };
    entries.erase(std::remove_if(entries.begin(), entries.end(), is_overridden), entries.end());
    entries.push_back(entry);
  }
  return entries;
}

inline std::string entry(const std::string &name, double value, const std::string &unit = "")
{
  std::ostringstream text;
  text.precision(17);
  text << name << '=' << value << ' ' << unit;
  return text.str();
}

inline Case case_of(const Entries &entries)
{
  return read_case_text("", entries).problem;
}
} // namespace eddyheat::case_text
