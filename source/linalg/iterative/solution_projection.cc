#include <eddyheat/linalg/iterative/solution_projection.h>

namespace eddyheat
{
void SolutionProjection::remember(const ComplexVector &solution)
{
  solutions.push_front(solution);
  if (solutions.size() > capacity)
    solutions.pop_back();
}

ComplexVector SolutionProjection::project(const LinearMap<Complex> &matrix, ComplexVector &residual) const
{
  // Gram-Schmidt in the matrix's form makes the small system triangular, so each direction is settled in turn.
  struct Direction
  {
    ComplexVector vector, image;
    Complex energy;
  };
  std::vector<Direction> directions;
  ComplexVector x(residual.size());
  for (const ComplexVector &solution : solutions)
  {
    Direction next{solution, matrix(solution), 0};
    const double whole = std::abs(inner(next.vector, next.image));
    for (const Direction &earlier : directions)
    {
      const Complex share = inner(earlier.vector, next.image) / earlier.energy;
      add(next.vector, -share, earlier.vector);
      add(next.image, -share, earlier.image);
    }
    next.energy = inner(next.vector, next.image);
    if (std::abs(next.energy) <= 1e-14 * whole)
      continue;
    const Complex step = inner(next.vector, residual) / next.energy;
    add(x, step, next.vector);
    add(residual, -step, next.image);
    directions.push_back(std::move(next));
  }
  return x;
}
} // namespace eddyheat
