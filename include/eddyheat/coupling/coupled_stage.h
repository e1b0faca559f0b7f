#pragma once

#include <eddyheat/coupling/model.h>
#include <eddyheat/coupling/targets.h>

namespace eddyheat
{
/// What a run has cost so far.
struct Effort
{
  int steps = 0, field_solves = 0;
  int stages = 0, coupling_iterations = 0;
};

/// Solves field and heat together at one time, from a guess of the temperature. The model's field is then the one
/// that heated the result. Throws RunError on all ranks if they do not settle.
HeatState solve_coupled(Model &model, const Stage &stage, RealVector guess, const Targets &targets, Effort &effort);
} // namespace eddyheat
