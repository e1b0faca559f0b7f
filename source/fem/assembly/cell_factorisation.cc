#include <eddyheat/fem/assembly/cell_factorisation.h>

namespace eddyheat
{
namespace
{
/// A cell's unknowns as sums of free ones.
struct Condensation
{
  struct Term
  {
    int in_cell, in_block;
    double weight;
  };

  Condensation(const FunctionSpace &space, int cell)
  {
    unknowns.reserve(space.n_per_cell());
    terms.reserve(space.n_per_cell());
    for (int i = 0; i < space.n_per_cell(); ++i)
      space.for_each_term(cell, i,
                          [&](int global, double weight)
                          {
                            const auto at = std::find(unknowns.begin(), unknowns.end(), global) - unknowns.begin();
                            if (at == static_cast<long>(unknowns.size()))
                              unknowns.push_back(global);
                            terms.push_back({i, static_cast<int>(at), weight});
                          });
  }

  std::vector<int> unknowns; ///< global
  std::vector<Term> terms;
};

Blocks blocks_of(const FunctionSpace &space, const Blocks &further, const std::vector<int> &late_cells)
{
  Blocks blocks;
  for (const int cell : late_cells)
    for (int i = 0; i < space.n_per_cell(); ++i)
      space.for_each_term(cell, i, [&](int global, double) { blocks.late.push_back(global); });
  for (const int cell : space.cells())
  {
    const std::vector<int> unknowns = Condensation(space, cell).unknowns;
    blocks.unknowns.insert(blocks.unknowns.end(), unknowns.begin(), unknowns.end());
    blocks.starts.push_back(static_cast<int>(blocks.unknowns.size()));
  }
  for (int block = 0; block < further.count(); ++block)
    blocks.starts.push_back(blocks.starts.back() + further.size(block));
  blocks.unknowns.insert(blocks.unknowns.end(), further.unknowns.begin(), further.unknowns.end());
  return blocks;
}
} // namespace

template <class Number>
CellFactorisation<Number>::CellFactorisation(const FunctionSpace &space, const Blocks &further,
                                             const std::vector<int> &late_cells)
    : space(space), solver(space.partitioner(), blocks_of(space, further, late_cells))
{
}

template <class Number>
void CellFactorisation<Number>::isolate(const std::vector<int> &unknowns)
{
  RealVector flags(space.n_owned());
  for (const int unknown : unknowns)
    flags[unknown] = 1;
  is_isolated = space.extend(flags);
}

template <class Number>
void CellFactorisation<Number>::set(int cell, const std::vector<Number> &matrix)
{
  const Condensation condensation(space, cell);
  const int size = static_cast<int>(condensation.unknowns.size());
  lower.assign(packed(size, 0), Number());
  for (const Condensation::Term &row : condensation.terms)
  {
    const Number *from = &matrix[row.in_cell * space.n_per_cell()];
    Number *to = &lower[packed(row.in_block, 0)];
    for (const Condensation::Term &column : condensation.terms)
      if (column.in_block <= row.in_block)
        to[column.in_block] += row.weight * column.weight * from[column.in_cell];
  }
  for (int i = 0; i < size && !is_isolated.empty(); ++i)
    if (is_isolated[space.partitioner().to_local(condensation.unknowns[i])] != 0)
      for (int j = 0; j < size; ++j)
        if (j != i)
          lower[packed(std::max(i, j), std::min(i, j))] = 0;
  const std::vector<int> &cells = space.cells();
  solver.set(static_cast<int>(std::lower_bound(cells.begin(), cells.end(), cell) - cells.begin()), lower);
}

template class CellFactorisation<double>;
template class CellFactorisation<Complex>;
} // namespace eddyheat
