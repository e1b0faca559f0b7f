#pragma once

#include <eddyheat/base/byte_archive.h>

namespace eddyheat
{
/// What a run has cost so far.
struct SolverStatistics
{
  int steps = 0, field_solves = 0;
  int linear_solves = 0; ///< within those field solves
  int stages = 0, coupling_iterations = 0;
};

inline void serialize(ByteArchive &ar, SolverStatistics &statistics)
{
  ar(statistics.steps, statistics.field_solves, statistics.linear_solves, statistics.stages,
     statistics.coupling_iterations);
}
} // namespace eddyheat
