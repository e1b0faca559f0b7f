#pragma once

#include <eddyheat/coupling/study.h>

namespace eddyheat
{
/// Lines 5 to 11 of Algorithm 1 of Kaufmann et al. (2014): field and heat in turn, from the temperature at the step's
/// start, at least twice and with no relaxation. Appends to the study's iterations. Otherwise as solve_coupled().
HeatState solve_gauss_seidel(Study &study, const Stage &stage, RealVector start);
} // namespace eddyheat
