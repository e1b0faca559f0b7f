#include <eddyheat/fem/assembly/edge_kernel.h>

#include <eddyheat/linalg/vectorised.h>

#include <cstring>

namespace eddyheat
{
namespace
{
/// The values at the four points of a line along x.
using Lanes = double __attribute__((vector_size(32)));
using Pair = Register<Complex>;
constexpr int q = 4;

/// A function's real or imaginary part on all lines.
using Lines = std::array<Lanes, static_cast<std::size_t>(q) * q>;

/// One vector component's functions. Each table has a row of q points for each function.
template <int nx, int ny, int nz>
struct Block
{
  const double *x, *y, *z;

  /// `in` holds real and imaginary parts in turns.
  void evaluate(const double *__restrict in, Lines &__restrict values) const
  {
    std::array<Lanes, nx> along_x;
    std::memcpy(along_x.data(), x, sizeof(along_x));
    std::array<std::array<Lanes, q>, nz> planes{};
#pragma GCC unroll 4
    for (int k = 0; k < nz; ++k)
#pragma GCC unroll 4
      for (int j = 0; j < ny; ++j)
      {
        Lanes row{};
        for (int i = 0; i < nx; ++i, in += 2)
          row += *in * along_x[i];
        for (int b = 0; b < q; ++b)
          planes[k][b] += y[j * q + b] * row;
      }
    for (int c = 0; c < q; ++c)
      for (int b = 0; b < q; ++b)
      {
        Lanes sum = z[c] * planes[0][b];
        for (int k = 1; k < nz; ++k)
          sum += z[k * q + c] * planes[k][b];
        values[c * q + b] = sum;
      }
  }

  void integrate(const std::array<Lines, 2> &values, Complex *__restrict out) const
  {
    std::array<Lanes, nx> along_x;
    std::memcpy(along_x.data(), x, sizeof(along_x));
#pragma GCC unroll 4
    for (int k = 0; k < nz; ++k)
    {
      std::array<Lanes, q> real{}, imaginary{};
#pragma GCC unroll 4
      for (int c = 0; c < q; ++c)
#pragma GCC unroll 4
        for (int b = 0; b < q; ++b)
        {
          real[b] += z[k * q + c] * values[0][c * q + b];
          imaginary[b] += z[k * q + c] * values[1][c * q + b];
        }
#pragma GCC unroll 4
      for (int j = 0; j < ny; ++j)
      {
        Lanes real_row{}, imaginary_row{};
        for (int b = 0; b < q; ++b)
        {
          real_row += y[j * q + b] * real[b];
          imaginary_row += y[j * q + b] * imaginary[b];
        }
        for (int i = 0; i < nx; ++i, ++out)
        {
          const Lanes a = along_x[i] * real_row, b = along_x[i] * imaginary_row;
          const Lanes pairs = __builtin_shufflevector(a, b, 0, 4, 2, 6) + __builtin_shufflevector(a, b, 1, 5, 3, 7);
          *out = Pair::value(Pair::load(*out) + __builtin_shufflevector(pairs, pairs, 0, 1) +
                             __builtin_shufflevector(pairs, pairs, 2, 3));
        }
      }
    }
  }
};

struct Weighting
{
  TensorsOnCell tensors;
  const double *weights;
  Complex factor;
};

/// For a vector field whose components have `along` functions in their own direction, and `across` in the others.
template <int along, int across>
EDDYHEAT_VECTORISED void add_product(const double *own, const double *other, Weighting weighting, const Complex *in,
                                     Complex *out)
{
  constexpr std::ptrdiff_t size = 2L * along * across * across;
  const Block<along, across, across> first{own, other, other};
  const Block<across, along, across> second{other, own, other};
  const Block<across, across, along> third{other, other, own};
  // The tensors come from far away in the memory.
  const auto [doubles, singles, n_points] = weighting.tensors;
  for (std::size_t i = 0; singles != nullptr && i < 6 * n_points; i += 16)
    __builtin_prefetch(singles + i);
  std::array<std::array<Lines, 2>, 3> v;
  for (int part = 0; part < 2; ++part)
  {
    const double *parts = reinterpret_cast<const double *>(in) + part;
    first.evaluate(parts, v[0][part]);
    second.evaluate(parts + size, v[1][part]);
    third.evaluate(parts + 2 * size, v[2][part]);
  }

  const double real = weighting.factor.real(), imaginary = weighting.factor.imag();
  for (std::ptrdiff_t line = 0; line < static_cast<std::ptrdiff_t>(q) * q; ++line)
  {
    std::array<Lanes, 6> t;
    Lanes weight;
    std::memcpy(&weight, weighting.weights + q * line, sizeof(Lanes));
    for (std::ptrdiff_t component = 0; component < 6; ++component)
      if (const std::ptrdiff_t at = q * (component * q * q + line); singles != nullptr)
        t[component] = Lanes{singles[at], singles[at + 1], singles[at + 2], singles[at + 3]};
      else
        std::memcpy(&t[component], doubles + at, sizeof(Lanes));
    std::array<std::array<Lanes, 3>, 2> w;
    for (int part = 0; part < 2; ++part)
    {
      const Lanes a = v[0][part][line], b = v[1][part][line], c = v[2][part][line];
      w[part] = {weight * (t[0] * a + t[5] * b + t[4] * c), weight * (t[5] * a + t[1] * b + t[3] * c),
                 weight * (t[4] * a + t[3] * b + t[2] * c)};
    }
    for (int d = 0; d < 3; ++d)
    {
      v[d][0][line] = real * w[0][d] - imaginary * w[1][d];
      v[d][1][line] = real * w[1][d] + imaginary * w[0][d];
    }
  }

  first.integrate(v[0], out);
  second.integrate(v[1], out + size / 2);
  third.integrate(v[2], out + size);
}
} // namespace

void CellTensors::append(const std::vector<SymmetricTensor> &of_cell)
{
  for (int component = 0; component < 6; ++component)
    for (const SymmetricTensor &tensor : of_cell)
      if (const double entry = (component < 3 ? tensor.diagonal : tensor.across)[component % 3]; is_single)
        singles.push_back(static_cast<float>(entry));
      else
        doubles.push_back(entry);
}

EdgeKernel::EdgeKernel(const Element &element, const std::vector<double> &line_points, bool lumped)
    : general(element, grid(3, line_points), lumped),
      fast_degree(line_points.size() == q && (element.degree == 2 || element.degree == 3) ? element.degree : 0),
      of_nodes(element.line_values(line_points, lumped).transposed()),
      of_intervals(interval_values(element.nodes(), line_points).transposed()), loops(loops_of(element)),
      scratch(std::vector<Complex>(std::max<std::size_t>(3L * general.n_points(), 2 * loops.size())))
{
}

void EdgeKernel::weigh(TensorsOnCell tensors, const double *weights, Complex factor) const
{
  const std::size_t n = general.n_points();
  std::vector<Complex> &work = *scratch;
  for (std::size_t p = 0; p < n; ++p)
    tensors[p].transform(factor * weights[p], work[p], work[n + p], work[2 * n + p]);
}

void EdgeKernel::add_curl_curl(TensorsOnCell tensors, const double *weights, const Complex *in, Complex *out) const
{
  std::vector<Complex> &work = *scratch;
  if (fast_degree == 0)
  {
    general.curls(in, work.data());
    weigh(tensors, weights, 1);
    return general.integrate_curls(work.data(), out);
  }
  Complex *fluxes = work.data(), *sums = fluxes + loops.size();
  for (std::size_t f = 0; f < loops.size(); ++f)
  {
    fluxes[f] = (in[loops[f][0]] - in[loops[f][1]]) - (in[loops[f][2]] - in[loops[f][3]]);
    sums[f] = 0;
  }
  (fast_degree == 2 ? add_product<3, 2> : add_product<4, 3>)(of_nodes.entries.data(), of_intervals.entries.data(),
                                                             {tensors, weights, 1}, fluxes, sums);
  for (std::size_t f = 0; f < loops.size(); ++f)
    for (int k = 0; k < 4; ++k)
      out[loops[f][k]] += loop_signs[k] * sums[f];
}

void EdgeKernel::add_mass(TensorsOnCell tensors, const double *weights, Complex factor, const Complex *in,
                          Complex *out) const
{
  if (fast_degree > 0)
    return (fast_degree == 2 ? add_product<2, 3> : add_product<3, 4>)(of_intervals.entries.data(),
                                                                      of_nodes.entries.data(),
                                                                      {tensors, weights, factor}, in, out);
  std::vector<Complex> &work = *scratch;
  general.values(in, work.data());
  weigh(tensors, weights, factor);
  general.integrate_values(work.data(), out);
}
} // namespace eddyheat
