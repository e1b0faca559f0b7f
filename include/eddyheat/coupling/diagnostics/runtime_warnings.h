#pragma once

#include <eddyheat/coupling/discrete_problem.h>
#include <eddyheat/coupling/recorder.h>

#include <set>

namespace eddyheat
{
/// Tells the user what the figures alone would not: that a material has left the range of its data, that a core loss
/// cannot be met, that a skin is too thick for its impedance, or that another of a generator's limits binds.
/// Each warning is given once.
class RuntimeWarnings
{
public:
  /// Takes each result that is recorded. `temperature` is empty without heat. Collective.
  void check(const DiscreteProblem &discrete, const RealVector &temperature, double time, Recorder &recorder);

private:
  friend void serialize(ByteArchive &ar, RuntimeWarnings &warnings);

  void check_ranges(const DiscreteProblem &discrete, const RealVector &temperature, double time, Recorder &recorder);
  void check_skins(const DiscreteProblem &discrete, const RealVector &temperature, double time, Recorder &recorder);
  void check_losses(const DiscreteProblem &discrete, Recorder &recorder);
  void check_limits(const DiscreteProblem &discrete, double time, Recorder &recorder);
  bool is_first(const std::string &topic) { return told.insert(topic).second; }

  std::set<std::string> told;
  std::vector<Limit> limits;
};
} // namespace eddyheat
