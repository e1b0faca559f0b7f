#include <eddyheat/bem/surface_operator.h>
#include <tuple>

namespace eddyheat::bem
{
namespace
{
BlockEntries::Corners corners_of(const Patch &patch)
{
  BlockEntries::Corners box{patch.powers[0][0], patch.powers[0][0]};
  for (const double u : {0.0, 0.5, 1.0})
    for (const double v : {0.0, 0.5, 1.0})
    {
      const Vec3 point = patch.at(u, v).position;
      for (int c = 0; c < 3; ++c)
        std::tie(box[0][c], box[1][c]) = std::pair(std::min(box[0][c], point[c]), std::max(box[1][c], point[c]));
    }
  return box;
}

std::vector<const SampledPatch *> chosen(const SampledPatch *all, const BlockEntries::Items &items)
{
  std::vector<const SampledPatch *> some;
  some.reserve(items.size());
  for (const int item : items)
    some.push_back(all + item);
  return some;
}
} // namespace

Assembly Assembly::own_share() const
{
  const auto start = [&](long rank) { return first + static_cast<int>((last - first) * rank / ranks::count()); };
  return {start(ranks::mine()), start(ranks::mine() + 1)};
}

SurfaceOperator::SurfaceOperator(const PatchIntegrals &integrals, const std::vector<SampledPatch> &patches,
                                 std::vector<Assembly> given, RealVector norms, const Settings &settings)
    : integrals(integrals), patches(patches), assemblies(std::move(given)), norms(std::move(norms)),
      diagonal(this->norms.size() * integrals.basis.size()), settings(settings)
{
  for (std::size_t tested = 0; tested < assemblies.size(); ++tested)
    for (std::size_t source = 0; source < assemblies.size(); ++source)
      if (const Assembly own = assemblies[tested].own_share();
          own.first < own.last && assemblies[source].first < assemblies[source].last)
        pairs.push_back({tested, source, {}, nullptr});
}

void SurfaceOperator::move(const std::vector<Pose> &poses)
{
  ranks::collectively(
      [&]
      {
        for (Pair &pair : pairs)
          if (const Pose pose = poses[pair.tested].seen_from(poses[pair.source]); !pair.matrix || !(pose == pair.pose))
          {
            pair.pose = pose;
            pair.matrix.reset();
            build(pair);
          }
      });
}

/// The matrix is that of functions with the norm 1.
void SurfaceOperator::build(Pair &pair)
{
  const int n = integrals.basis.size();
  const Assembly rows = assemblies[pair.tested].own_share(), columns = assemblies[pair.source];
  const bool is_own = pair.tested == pair.source;
  std::vector<SampledPatch> moved;
  for (int p = rows.first; p < rows.last && !is_own; ++p)
    moved.push_back(integrals.sampled(patches[p].patch.placed(pair.pose), patches[p].belonging));
  const SampledPatch *const tests = is_own ? &patches[rows.first] : moved.data(), *const sources =
                                                                                      &patches[columns.first];

  BlockEntries entries{n, 2 * n, {}, {}, {}, {}, {}};
  std::vector<float> of_rows, of_columns;
  for (int p = rows.first; p < rows.last; ++p)
  {
    entries.row_boxes.push_back(corners_of(tests[p - rows.first].patch));
    for (int i = 0; i < n; ++i)
      of_rows.push_back(static_cast<float>(1 / norms[p * n + i]));
  }
  for (int p = columns.first; p < columns.last; ++p)
  {
    entries.column_boxes.push_back(corners_of(patches[p].patch));
    for (int j = 0; j < 2 * n; ++j)
      of_columns.push_back(static_cast<float>((j < n ? 1 : -settings.length) / norms[p * n + j % n]));
  }
  const auto scale_row = [&](int row, int i, int column, float *out)
  {
    const float factor = of_rows[row * n + i], *const others = &of_columns[column * 2 * n];
    for (int j = 0; j < 2 * n; ++j)
      out[j] *= factor * others[j];
  };
  entries.blocks = [&](const BlockEntries::Items &items, int column, float *out)
  {
    integrals.write_blocks(chosen(tests, items), sources[column], out);
    for (const int row : items)
      for (int i = 0; i < n; ++i, out += 2 * n)
      {
        if (tests + row == sources + column)
          std::copy_n(out, n, &diagonal[((columns.first + column) * n + i) * n]);
        scale_row(row, i, column, out);
      }
  };
  entries.one_row = [&](int row, int i, const BlockEntries::Items &items, float *out)
  {
    integrals.write_row(tests[row], i, chosen(sources, items), out);
    for (std::size_t k = 0; k < items.size(); ++k)
      scale_row(row, i, items[k], out + k * 2 * n);
  };
  entries.one_column = [&](const BlockEntries::Items &items, int column, int j, float *out)
  {
    integrals.write_column(chosen(tests, items), sources[column], j, out);
    for (const int row : items)
      for (int i = 0; i < n; ++i)
        *out++ *= of_rows[row * n + i] * of_columns[column * 2 * n + j];
  };
  pair.matrix = settings.accuracy > 0 ? hierarchical_matrix(entries, settings.accuracy) : dense_matrix(entries);
}

ComplexVector SurfaceOperator::apply(const ComplexVector &k, const ComplexVector &y) const
{
  const std::size_t n = integrals.basis.size();
  ComplexVector in(2 * k.size()), out(k.size());
  for (std::size_t i = 0; i < k.size(); ++i)
  {
    in[i / n * n + i] = norms[i] * k[i];
    in[i / n * n + i + n] = norms[i] / settings.length * y[i];
  }
  for (const Pair &pair : pairs)
    pair.matrix->add_product(&in[2 * n * assemblies[pair.source].first],
                             &out[n * assemblies[pair.tested].own_share().first]);
  ranks::sum(out);
  for (std::size_t i = 0; i < out.size(); ++i)
    out[i] *= norms[i];
  return out;
}

RealVector SurfaceOperator::own_blocks() const
{
  RealVector all = diagonal;
  ranks::sum(all);
  return all;
}
} // namespace eddyheat::bem
