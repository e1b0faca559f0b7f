#include <eddyheat/base/tensor_product.h>

#include <algorithm>
#include <utility>

namespace eddyheat
{
namespace
{
template <class Number>
using Sweep = void (*)(const ShapeTable &, int, int, const Number *, Number *);

/// Applies the table along the middle index of in[outer][columns][inner]. Sizes known to the compiler unroll; a size
/// of 0 is read from the table.
template <class Number, int fixed_rows, int fixed_columns>
void sweep(const ShapeTable &table, int inner, int outer, const Number *__restrict in, Number *__restrict out)
{
  const std::ptrdiff_t rows = fixed_rows > 0 ? fixed_rows : table.n_points;
  const std::ptrdiff_t columns = fixed_columns > 0 ? fixed_columns : table.n_functions;
  const double *__restrict entries = table.entries.data();
  for (int o = 0; o < outer; ++o, in += columns * inner, out += rows * inner)
    for (int i = 0; i < inner; ++i)
      for (std::ptrdiff_t r = 0; r < rows; ++r)
      {
        Number sum = entries[r * columns] * in[i];
        for (std::ptrdiff_t c = 1; c < columns; ++c)
          sum += entries[r * columns + c] * in[c * inner + i];
        out[r * inner + i] = sum;
      }
}

constexpr int unrolled = 7;

template <class Number, int... i>
constexpr std::array<Sweep<Number>, sizeof...(i)> all_sweeps(std::integer_sequence<int, i...>)
{
  return {&sweep<Number, i / unrolled, i % unrolled>...};
}

/// Returns where the result lies: in `out` if that is given, else in scratch memory.
template <class Number>
const Number *sweep_all(int dim, const std::array<ShapeTable, 3> &tables, int n_in, int largest, const Number *in,
                        Number *out)
{
  static constexpr auto sweeps = all_sweeps<Number>(std::make_integer_sequence<int, unrolled * unrolled>());
  thread_local std::vector<Number> scratch;
  if (scratch.size() < 2 * static_cast<std::size_t>(largest))
    scratch.resize(2 * static_cast<std::size_t>(largest));
  int inner = 1, outer = n_in;
  for (int d = 0; d < dim; ++d)
  {
    const ShapeTable &table = tables[d];
    Number *to = d == dim - 1 && out != nullptr ? out : &scratch[d % 2 == 0 ? 0 : largest];
    outer /= table.n_functions;
    const int row = table.n_points < unrolled ? table.n_points : 0;
    const int column = table.n_functions < unrolled ? table.n_functions : 0;
    sweeps[row * unrolled + column](table, inner, outer, in, to);
    inner *= table.n_points;
    in = to;
  }
  return in;
}
} // namespace

Index3 size_of(const Grid &points)
{
  return {static_cast<int>(points[0].size()), static_cast<int>(points[1].size()), static_cast<int>(points[2].size())};
}

Vec3 point_of(const Grid &points, int i)
{
  const Index3 at = unflat(i, size_of(points));
  return {points[0][at[0]], points[1][at[1]], points[2][at[2]]};
}

std::vector<double> product_weights(int dim, const Quadrature1D &rule)
{
  std::vector<double> weights;
  for (const double c : dim == 3 ? rule.weights : std::vector<double>{1})
    for (const double b : rule.weights)
      for (const double a : rule.weights)
        weights.push_back(a * b * c);
  return weights;
}

TensorProduct::TensorProduct(int dim, std::array<ShapeTable, 3> tables)
    : dim(dim), rows(1), columns(1), largest(1), forward(std::move(tables))
{
  for (int d = 0; d < dim; ++d)
  {
    backward[d] = forward[d].transposed();
    rows *= forward[d].n_points;
    columns *= forward[d].n_functions;
    largest *= std::max(forward[d].n_points, forward[d].n_functions);
  }
}

template <class Number>
void TensorProduct::evaluate(const Number *coefficients, Number *values) const
{
  sweep_all(dim, forward, columns, largest, coefficients, values);
}

template <class Number>
void TensorProduct::integrate(const Number *values, Number *coefficients) const
{
  const auto *sums = sweep_all<Number>(dim, backward, rows, largest, values, nullptr);
  for (int i = 0; i < columns; ++i)
    coefficients[i] += sums[i];
}

template void TensorProduct::evaluate(const double *, double *) const;
template void TensorProduct::evaluate(const Complex *, Complex *) const;
template void TensorProduct::integrate(const double *, double *) const;
template void TensorProduct::integrate(const Complex *, Complex *) const;

TensorProduct lagrange_basis(int dim, const std::vector<double> &nodes, const Grid &points, int derivative)
{
  std::array<ShapeTable, 3> tables;
  for (int d = 0; d < dim; ++d)
    tables[d] = d == derivative ? lagrange_derivatives(nodes, points[d]) : lagrange_values(nodes, points[d]);
  return {dim, std::move(tables)};
}
} // namespace eddyheat
