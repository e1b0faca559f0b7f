#pragma once

#include <eddyheat/base/errors.h>
#include <eddyheat/command/studies/notation.h>

#include <vector>

namespace eddyheat::design
{
constexpr std::size_t most_variants = 5000;

/// An entry and the values that it takes in turn.
struct Sweep
{
  std::string entry;               ///< "Section/Entry"
  std::vector<std::string> values; ///< as --set takes them
};

/// From "Section/Entry=a | b | FROM..TO:COUNT log". Throws InputError.
Sweep parse_sweep(const std::string &typed);

/// Each combination's value of each sweep, with the last sweep changing fastest. No sweep at all gives one, which is
/// empty. Throws InputError if there are too many, or if two sweeps have one entry.
std::vector<std::vector<std::string>> combinations(const std::vector<Sweep> &sweeps);

/// Two different numbers in one notation.
struct Span
{
  double from = 0, to = 0;
  Notation notation;
};

/// From "FROM..TO". A FROM without a unit or a mark takes those of TO. Throws InputError.
Span parse_span(const std::string &text, const Origin &origin);

/// "Section/Entry" without the spaces that mean nothing.
std::string normalise_entry(const std::string &text);

bool same_entry(const std::string &a, const std::string &b);
} // namespace eddyheat::design
