#include <eddyheat/linalg/direct/direct_solver.h>

#include <mpi.h>

#include <utility>

namespace eddyheat
{
namespace
{
MPI_Datatype type_of(int)
{
  return MPI_INT;
}
MPI_Datatype type_of(double)
{
  return MPI_DOUBLE;
}
MPI_Datatype type_of(Complex)
{
  return MPI_C_DOUBLE_COMPLEX;
}

/// The ranks' parts of a vector, as MPI takes them.
struct Shares
{
  explicit Shares(const std::vector<long> &offsets) : starts(offsets.begin(), offsets.end())
  {
    for (std::size_t rank = 0; rank + 1 < starts.size(); ++rank)
      sizes.push_back(starts[rank + 1] - starts[rank]);
  }

  std::vector<int> starts, sizes;
};

/// The parts of all ranks in a row on the first one, and nothing on the others.
template <class T>
std::vector<T> gathered(std::vector<T> part, const std::vector<long> &offsets)
{
  if (ranks::count() == 1)
    return part;
  const Shares shares(offsets);
  std::vector<T> whole(ranks::mine() == 0 ? offsets.back() : 0);
  MPI_Gatherv(part.data(), static_cast<int>(part.size()), type_of(T()), whole.data(), shares.sizes.data(),
              shares.starts.data(), type_of(T()), 0, MPI_COMM_WORLD);
  return whole;
}

template <class T>
std::vector<T> gathered(std::vector<T> part)
{
  const std::vector<long> offsets = ranks::offsets(static_cast<long>(part.size()));
  return gathered(std::move(part), offsets);
}

template <class T>
std::vector<T> scattered(std::vector<T> whole, const std::vector<long> &offsets)
{
  if (ranks::count() == 1)
    return whole;
  const Shares shares(offsets);
  std::vector<T> part(shares.sizes[ranks::mine()]);
  MPI_Scatterv(whole.data(), shares.sizes.data(), shares.starts.data(), type_of(T()), part.data(),
               static_cast<int>(part.size()), type_of(T()), 0, MPI_COMM_WORLD);
  return part;
}
} // namespace

template <class Number>
DirectSolver<Number>::DirectSolver(const Partitioner &partitioner, Blocks own_blocks)
    : offsets(partitioner.offsets()), first_block(static_cast<int>(ranks::offsets(own_blocks.count())[ranks::mine()]))
{
  std::vector<int> sizes(own_blocks.count());
  for (int block = 0; block < own_blocks.count(); ++block)
    sizes[block] = own_blocks.size(block);
  Blocks all;
  for (const int size : gathered(std::move(sizes)))
    all.starts.push_back(all.starts.back() + size);
  all.unknowns = gathered(std::move(own_blocks.unknowns));
  all.late = gathered(std::move(own_blocks.late));
  ranks::collectively(
      [&]
      {
        if (ranks::mine() == 0)
          factors.emplace(static_cast<int>(offsets.back()), std::move(all));
      });
}

template <class Number>
void DirectSolver<Number>::set(int block, const std::vector<Number> &lower)
{
  if (factors)
    return factors->set(block, lower.data());
  unsent_blocks.push_back(first_block + block);
  unsent_values.insert(unsent_values.end(), lower.begin(), lower.end());
}

template <class Number>
bool DirectSolver<Number>::factorise()
{
  const std::vector<Number> values = gathered(std::exchange(unsent_values, {}));
  const Number *lower = values.data();
  for (const int block : gathered(std::exchange(unsent_blocks, {})))
  {
    factors->set(block, lower);
    lower += packed(factors->size_of(block), 0);
  }
  return !ranks::any(factors && !factors->factorise());
}

template <class Number>
std::vector<Number> DirectSolver<Number>::solve(std::vector<Number> right_hand_side) const
{
  std::vector<Number> whole = gathered(std::move(right_hand_side), offsets);
  if (factors)
    factors->solve(whole);
  return scattered(std::move(whole), offsets);
}

template <class Number>
LinearMap<Number> DirectSolver<Number>::condensed(std::vector<int> own_unknowns) const
{
  for (int &unknown : own_unknowns)
    unknown += static_cast<int>(offsets[ranks::mine()]);
  const std::vector<long> starts = ranks::offsets(static_cast<long>(own_unknowns.size()));
  const std::vector<int> all = gathered(std::move(own_unknowns), starts);
  return [this, starts, subset = factors ? factors->subset(all) : typename SparseLdlt<Number>::Subset()](
             const std::vector<Number> &right_hand_side)
  {
    std::vector<Number> whole = gathered(right_hand_side, starts);
    if (factors)
      factors->solve(subset, whole);
    return scattered(std::move(whole), starts);
  };
}

template class DirectSolver<double>;
template class DirectSolver<Complex>;
} // namespace eddyheat
