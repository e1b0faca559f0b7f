#include <eddyheat/fem/assembly/cell_basis.h>

#include <eddyheat/linalg/vectorised.h>

namespace eddyheat
{
namespace
{
/// The kernels for n x n nodes and q x q points. The tables have a row for each point.
template <int n, int q>
struct Plane
{
  template <bool with_slopes, class Number>
  EDDYHEAT_VECTORISED static void evaluate(const double *__restrict line_values, const double *__restrict line_slopes,
                                           const Number *__restrict nodal, Number *__restrict values,
                                           Number *__restrict slopes)
  {
    using R = Register<Number>;
    for (int x = 0; x < q; ++x)
    {
      std::array<typename R::Type, n> value{}, slope{}; // on each row of nodes
      for (int i = 0; i < n; ++i)
        for (int j = 0; j < n; ++j)
        {
          value[j] += line_values[x * n + i] * R::load(nodal[j * n + i]);
          slope[j] += line_slopes[x * n + i] * R::load(nodal[j * n + i]);
        }
      for (int y = 0; y < q; ++y)
      {
        typename R::Type sum{}, along_0{}, along_1{};
        for (int j = 0; j < n; ++j)
        {
          sum += line_values[y * n + j] * value[j];
          along_0 += line_values[y * n + j] * slope[j];
          along_1 += line_slopes[y * n + j] * value[j];
        }
        values[y * q + x] = R::value(sum);
        if constexpr (with_slopes)
        {
          slopes[y * q + x] = R::value(along_0);
          slopes[(q + y) * q + x] = R::value(along_1);
        }
      }
    }
  }

  template <bool with_slopes, class Number>
  EDDYHEAT_VECTORISED static void integrate(const double *__restrict line_values, const double *__restrict line_slopes,
                                            const Number *__restrict values, const Number *__restrict slopes,
                                            Number *__restrict nodal)
  {
    using R = Register<Number>;
    std::array<std::array<typename R::Type, n>, q> value, slope; // on each column of points and row of nodes
    for (int x = 0; x < q; ++x)
    {
      std::array<typename R::Type, n> sum{}, along_0{};
      for (int y = 0; y < q; ++y)
        for (int j = 0; j < n; ++j)
        {
          sum[j] += line_values[y * n + j] * R::load(values[y * q + x]);
          if constexpr (with_slopes)
          {
            along_0[j] += line_values[y * n + j] * R::load(slopes[y * q + x]);
            sum[j] += line_slopes[y * n + j] * R::load(slopes[(q + y) * q + x]);
          }
        }
      value[x] = sum;
      slope[x] = along_0;
    }
    for (int j = 0; j < n; ++j)
    {
      std::array<typename R::Type, n> sum{};
      for (int x = 0; x < q; ++x)
        for (int i = 0; i < n; ++i)
        {
          sum[i] += line_values[x * n + i] * value[x][j];
          if constexpr (with_slopes)
            sum[i] += line_slopes[x * n + i] * slope[x][j];
        }
      for (int i = 0; i < n; ++i)
        nodal[j * n + i] = R::value(R::load(nodal[j * n + i]) + sum[i]);
    }
  }
};

/// The kernels for n³ nodes and 4³ points, with a line of points in each register. `line_values` has a row of four
/// points for each function. The slopes are those of the cubic through the values at the points.
template <int n>
struct Solid
{
  using Line = double __attribute__((vector_size(32), aligned(8)));
  static constexpr int q = 4;

  EDDYHEAT_VECTORISED static void evaluate(const double *__restrict line_values, const double *__restrict derivative,
                                           const double *__restrict nodal, double *__restrict values,
                                           double *__restrict slopes)
  {
    const auto *along_x = reinterpret_cast<const Line *>(line_values);
    auto *u = reinterpret_cast<Line *>(values);
    Line planes[n][q] = {}; // NOLINT(modernize-avoid-c-arrays): a template's argument would lose the alignment
    for (int k = 0; k < n; ++k)
      for (int j = 0; j < n; ++j)
      {
        Line row{};
        for (int i = 0; i < n; ++i)
          row += *nodal++ * along_x[i];
        for (int b = 0; b < q; ++b)
          planes[k][b] += line_values[j * q + b] * row;
      }
    for (int c = 0; c < q; ++c)
      for (int b = 0; b < q; ++b)
      {
        Line sum{};
        for (int k = 0; k < n; ++k)
          sum += line_values[k * q + c] * planes[k][b];
        u[c * q + b] = sum;
      }
    auto *out = reinterpret_cast<Line *>(slopes);
    for (int line = 0; slopes != nullptr && line < q * q; ++line)
    {
      const int c = line / q, b = line % q;
      Line x{}, y{}, z{};
      for (int m = 0; m < q; ++m)
      {
        x += values[line * q + m] * reinterpret_cast<const Line *>(derivative)[m];
        y += derivative[m * q + b] * u[c * q + m];
        z += derivative[m * q + c] * u[m * q + b];
      }
      out[line] = x;
      out[q * q + line] = y;
      out[2 * q * q + line] = z;
    }
  }

  /// `derivative` is the transpose of the one above.
  EDDYHEAT_VECTORISED static void integrate(const double *__restrict line_values, const double *__restrict derivative,
                                            const double *__restrict values, const double *__restrict slopes,
                                            double *__restrict nodal)
  {
    const auto *along_x = reinterpret_cast<const Line *>(line_values), *in = reinterpret_cast<const Line *>(slopes);
    Line planes[n][q] = {}; // NOLINT(modernize-avoid-c-arrays)
    for (int c = 0; c < q; ++c)
      for (int b = 0; b < q; ++b)
      {
        Line sum = reinterpret_cast<const Line *>(values)[c * q + b];
        for (int m = 0; slopes != nullptr && m < q; ++m)
          sum += slopes[(c * q + b) * q + m] * reinterpret_cast<const Line *>(derivative)[m] +
                 derivative[m * q + b] * in[(q + c) * q + m] + derivative[m * q + c] * in[(2 * q + m) * q + b];
        for (int k = 0; k < n; ++k)
          planes[k][b] += line_values[k * q + c] * sum;
      }
    for (int k = 0; k < n; ++k)
      for (int j = 0; j < n; ++j)
      {
        Line row{};
        for (int b = 0; b < q; ++b)
          row += line_values[j * q + b] * planes[k][b];
        for (int i = 0; i < n; ++i)
        {
          const Line terms = along_x[i] * row;
          *nodal++ += (terms[0] + terms[2]) + (terms[1] + terms[3]);
        }
      }
  }
};

/// Calls `work` with the Plane of a table's sizes, if there is one: for the degrees 2 to 4 and their enriched spaces.
template <int q = 4, class Work>
bool with_plane(const ShapeTable &table, const Work &work)
{
  if constexpr (q > 6)
    return false;
  else if (table.n_points != q)
    return with_plane<q + 1>(table, work);
  else
  {
    if (table.n_functions == q - 1)
      work(Plane<q - 1, q>());
    if (table.n_functions == q)
      work(Plane<q, q>());
    return table.n_functions == q - 1 || table.n_functions == q;
  }
}
} // namespace

CellBasis::CellBasis(const Element &element, const std::vector<double> &line_points, bool lumped)
    : dim(element.dim), n_points(volume(cube(dim, static_cast<int>(line_points.size())))),
      line_values(element.line_values(line_points, lumped)),
      line_slopes(lagrange_derivatives(element.nodes(), line_points)),
      all_values(dim, {line_values, line_values, line_values}), dense(element.size() * (dim + 1) * n_points),
      has_solid_kernel(dim == 3 && !lumped && line_points.size() == 4 && (element.degree == 2 || element.degree == 3))
{
  if (has_solid_kernel)
  {
    by_function = line_values.transposed();
    by_point = lagrange_derivatives(line_points, line_points);
    of_point = by_point.transposed();
  }
  for (int d = 0; d < dim; ++d)
  {
    std::array<ShapeTable, 3> tables{line_values, line_values, line_values};
    tables[d] = line_slopes;
    all_slopes.emplace_back(dim, std::move(tables));
  }
  for (int function = 0; function < element.size(); ++function)
  {
    std::vector<double> nodal(element.size());
    nodal[function] = 1;
    double *first = &dense[function * (dim + 1) * n_points];
    evaluate(nodal.data(), first, first + n_points);
  }
}

template <class Number>
void CellBasis::evaluate(const Number *nodal, Number *values, Number *slopes) const
{
  const auto in_plane = [&](auto plane)
  {
    if (slopes != nullptr)
      plane.template evaluate<true>(line_values.entries.data(), line_slopes.entries.data(), nodal, values, slopes);
    else
      plane.template evaluate<false>(line_values.entries.data(), line_slopes.entries.data(), nodal, values, slopes);
  };
  if (dim == 2 && with_plane(line_values, in_plane))
    return;
  if constexpr (std::is_same_v<Number, double>)
    if (has_solid_kernel)
      return (line_values.n_functions == 3 ? Solid<3>::evaluate : Solid<4>::evaluate)(
          by_function.entries.data(), of_point.entries.data(), nodal, values, slopes);
  all_values.evaluate(nodal, values);
  for (int d = 0; d < dim && slopes != nullptr; ++d)
    all_slopes[d].evaluate(nodal, slopes + d * n_points);
}

template <class Number>
void CellBasis::integrate(const Number *values, const Number *slopes, Number *nodal) const
{
  const auto in_plane = [&](auto plane)
  {
    if (slopes != nullptr)
      plane.template integrate<true>(line_values.entries.data(), line_slopes.entries.data(), values, slopes, nodal);
    else
      plane.template integrate<false>(line_values.entries.data(), line_slopes.entries.data(), values, slopes, nodal);
  };
  if (dim == 2 && with_plane(line_values, in_plane))
    return;
  if constexpr (std::is_same_v<Number, double>)
    if (has_solid_kernel)
      return (line_values.n_functions == 3 ? Solid<3>::integrate : Solid<4>::integrate)(
          by_function.entries.data(), by_point.entries.data(), values, slopes, nodal);
  all_values.integrate(values, nodal);
  for (int d = 0; d < dim && slopes != nullptr; ++d)
    all_slopes[d].integrate(slopes + d * n_points, nodal);
}

template void CellBasis::evaluate(const double *, double *, double *) const;
template void CellBasis::evaluate(const Complex *, Complex *, Complex *) const;
template void CellBasis::integrate(const double *, const double *, double *) const;
template void CellBasis::integrate(const Complex *, const Complex *, Complex *) const;
} // namespace eddyheat
