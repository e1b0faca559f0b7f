#pragma once

#include <optional>
#include <string>

namespace eddyheat::design
{
/// The unit and rms/peak suffix of a value such as "2 kA rms". A study computes in the user's own notation, so it need
/// not know what an entry measures.
struct Notation
{
  std::string unit;
  std::string mark; ///< "rms", "peak" or none

  /// "kA rms"
  std::string text() const;

  /// A value as one would type it.
  std::string write(double number) const;
};

struct Magnitude
{
  double number = 0;
  Notation notation;

  /// Gives nothing unless the other unit is of the same kind and the mark is the same. How an rms value turns into a
  /// peak depends on the waveform.
  std::optional<double> in(const Notation &other) const;
};

/// Gives nothing unless `text` is one number, with or without a unit and a mark.
std::optional<Magnitude> parse_magnitude(const std::string &text);

/// The number with the fewest digits that is within `error` of `value`.
double shortest_near(double value, double error);
} // namespace eddyheat::design
