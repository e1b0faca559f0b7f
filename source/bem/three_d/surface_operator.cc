#include <eddyheat/base/algorithms.h>
#include <eddyheat/bem/three_d/surface_operator.h>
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
  return mapped(items, [all](int item) { return all + item; });
}
} // namespace

Assembly Assembly::own_share() const
{
  const auto start = [&](long rank) { return first + static_cast<int>((last - first) * rank / ranks::count()); };
  return {start(ranks::mine()), start(ranks::mine() + 1)};
}

SurfaceOperator::SurfaceOperator(const PatchIntegrals &integrals, const std::vector<SampledPatch> &patches,
                                 const std::vector<Assembly> &assemblies, const RealVector &norms,
                                 const Settings &settings)
    : integrals(integrals), patches(patches), assemblies(assemblies), mixing(integrals.basis, norms),
      diagonal(norms.size() * integrals.basis.size()), settings(settings)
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

void SurfaceOperator::build(Pair &pair)
{
  const int n = integrals.basis.size();
  const Assembly rows = assemblies[pair.tested].own_share(), columns = assemblies[pair.source];
  const bool is_own = pair.tested == pair.source;
  std::vector<SampledPatch> moved;
  for (int p = rows.first; p < rows.last && !is_own; ++p)
    moved.push_back(integrals.sampled(patches[p].patch.placed(pair.pose), patches[p].patch_topology));
  const SampledPatch *const tests = is_own ? &patches[rows.first] : moved.data(), *const sources =
                                                                                      &patches[columns.first];

  BlockEntries entries{n, 2 * n, {}, {}, {}, {}, {}};
  for (int p = rows.first; p < rows.last; ++p)
    entries.row_boxes.push_back(corners_of(tests[p - rows.first].patch));
  for (int p = columns.first; p < columns.last; ++p)
    entries.column_boxes.push_back(corners_of(patches[p].patch));
  const auto mix_row = [&](int column, float *row)
  {
    mixing.mix(columns.first + column, 1, row);
    mixing.mix(columns.first + column, -settings.length, row + n);
  };
  entries.blocks = [&](const BlockEntries::Items &items, int column, float *out)
  {
    integrals.write_blocks(chosen(tests, items), sources[column], out);
    for (std::size_t k = 0; k < items.size(); ++k, out += 2 * n * n)
    {
      for (int i = 0; i < n && tests + items[k] == sources + column; ++i)
        std::copy_n(out + 2 * n * i, n, &diagonal[((columns.first + column) * n + i) * n]);
      mixing.mix_rows(rows.first + items[k], 2 * n, out);
      for (int i = 0; i < n; ++i)
        mix_row(column, out + 2 * n * i);
    }
  };
  entries.one_row = [&](int row, int i, const BlockEntries::Items &items, float *out)
  {
    integrals.write_row(tests[row], mixing.factors(rows.first + row, i), chosen(sources, items), out);
    for (std::size_t k = 0; k < items.size(); ++k)
      mix_row(items[k], out + k * 2 * n);
  };
  entries.one_column = [&](const BlockEntries::Items &items, int column, int j, float *out)
  {
    integrals.write_column(chosen(tests, items), sources[column], j < n ? Density::current : Density::turned,
                           mixing.factors(columns.first + column, j % n), out);
    for (std::size_t k = 0; k < items.size(); ++k)
      mixing.mix(rows.first + items[k], j < n ? 1 : -settings.length, out + k * n);
  };
  pair.matrix = settings.accuracy > 0 ? hierarchical_matrix(entries, settings.accuracy) : dense_matrix(entries);
}

ComplexVector SurfaceOperator::apply(const ComplexVector &k, const ComplexVector &y) const
{
  const std::size_t n = integrals.basis.size();
  ComplexVector in(2 * k.size()), out(k.size());
  for (std::size_t patch = 0; patch < patches.size(); ++patch)
  {
    mixing.to_mixed(patch, 1, &k[patch * n], &in[2 * patch * n]);
    mixing.to_mixed(patch, 1 / settings.length, &y[patch * n], &in[(2 * patch + 1) * n]);
  }
  for (const Pair &pair : pairs)
    pair.matrix->add_product(&in[2 * n * assemblies[pair.source].first],
                             &out[n * assemblies[pair.tested].own_share().first]);
  ranks::sum(out);
  for (std::size_t patch = 0; patch < patches.size(); ++patch)
    mixing.unmix(patch, &out[patch * n]);
  return out;
}

RealVector SurfaceOperator::own_blocks() const
{
  RealVector all = diagonal;
  ranks::sum(all);
  return all;
}
} // namespace eddyheat::bem
