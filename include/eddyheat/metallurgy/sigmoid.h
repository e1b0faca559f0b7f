#pragma once

/// The sigmoid function of a diffusive transformation after Li et al. (1998). The fraction X is reached once the
/// integral of the rate is S(X), the integral from 0 to X of 1 / (x^(0.4 (1 - x)) (1 - x)^(0.4 x)).
namespace eddyheat::sigmoid
{
/// S(1).
double whole();

/// The inverse of S, and 1 beyond whole().
double fraction(double progress);
} // namespace eddyheat::sigmoid
