#pragma once

#include <eddyheat/field/solution.h>

#include <deque>

namespace eddyheat
{
class ByteArchive;

/// Averages the time domain's instantaneous values over the last common period of all frequencies.
class PeriodAverage
{
public:
  struct Record
  {
    double time;                ///< s
    double common, first;       ///< the common periods so far, and those of the first listed frequency
    std::vector<double> powers; ///< of each region, W
    std::vector<CoilState> coils;
  };

  /// Takes the next one, and forgets those that are too old.
  void add(Record record);

  /// Sets the powers and totals to their means, and the ports to their parts at the first listed frequency.
  void write_means(FieldSolution &solution) const;

private:
  friend void serialize(ByteArchive &ar, PeriodAverage &period);

  std::deque<Record> records;
};
} // namespace eddyheat
