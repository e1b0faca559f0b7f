#pragma once

namespace eddyheat
{
/// The eddy losses of one round strand (Lammeraner and Štafl 1966; Ferreira 1994).
struct StrandFactors
{
  double skin = 1;      ///< its resistance over the direct-current one
  double proximity = 0; ///< its loss per metre in a transverse field of peak H, over H² / σ
};

/// Takes the strand's radius over the skin depth, which must be positive.
StrandFactors strand_factors(double radius_over_skin);
} // namespace eddyheat
