#pragma once

#include <eddyheat/field/solution.h>

#include <deque>

namespace eddyheat
{
/// The momentary figures of the time domain over the last period of the lowest frequency.
class LastPeriod
{
public:
  struct Record
  {
    double time;
    double slowest, first; ///< the periods that the lowest and the first listed frequency have gone through
    std::vector<double> powers;
    std::vector<CoilState> coils;
  };

  /// Takes the next one, and forgets those that are too old.
  void add(Record record);

  /// Sets the powers and totals to their means, and the ports to their parts at the first listed frequency.
  void write_means(FieldSolution &solution) const;

private:
  std::deque<Record> records;
};
} // namespace eddyheat
