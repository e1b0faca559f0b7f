#include <eddyheat/linalg/partitioner.h>

#include <eddyheat/base/parallel/ranks.h>

#include <deal.II/base/partitioner.h>

#include <algorithm>

namespace eddyheat
{
struct Partitioner::Exchange : dealii::Utilities::MPI::Partitioner
{
  using Partitioner::Partitioner;
};

Partitioner::Partitioner(std::vector<long> offsets, std::vector<int> ghost_indices)
    : starts(std::move(offsets)), ghosts(std::move(ghost_indices)), first(static_cast<int>(starts[ranks::mine()])),
      owned(static_cast<int>(starts[ranks::mine() + 1]) - first)
{
  // The partitioner of deal.II divides by the size.
  if (starts.size() == 2 || n_global() == 0)
    return;
  dealii::IndexSet own(n_global()), others(n_global());
  own.add_range(first, first + owned);
  others.add_indices(ghosts.begin(), ghosts.end());
  exchange = std::make_shared<Exchange>(own, others, MPI_COMM_WORLD);
}

int Partitioner::to_local(int global) const
{
  if (global >= first && global < first + owned)
    return global - first;
  return owned + static_cast<int>(std::lower_bound(ghosts.begin(), ghosts.end(), global) - ghosts.begin());
}

template <class Number>
void Partitioner::update_ghosts(Number *local) const
{
  if (!exchange)
    return;
  std::vector<Number> buffer(exchange->n_import_indices());
  std::vector<MPI_Request> requests;
  const dealii::ArrayView<Number> ghost(local + owned, ghosts.size());
  exchange->export_to_ghosted_array_start(0, dealii::ArrayView<const Number>(local, owned),
                                          dealii::ArrayView<Number>(buffer), ghost, requests);
  exchange->export_to_ghosted_array_finish(ghost, requests);
}

template <class Number>
void Partitioner::add_ghosts(Number *local) const
{
  if (!exchange)
    return;
  std::vector<Number> buffer(exchange->n_import_indices());
  std::vector<MPI_Request> requests;
  const dealii::ArrayView<Number> ghost(local + owned, ghosts.size());
  exchange->import_from_ghosted_array_start(dealii::VectorOperation::add, 0, ghost, dealii::ArrayView<Number>(buffer),
                                            requests);
  exchange->import_from_ghosted_array_finish(dealii::VectorOperation::add, dealii::ArrayView<const Number>(buffer),
                                             dealii::ArrayView<Number>(local, owned), ghost, requests);
}

template void Partitioner::update_ghosts(double *) const;
template void Partitioner::update_ghosts(Complex *) const;
template void Partitioner::add_ghosts(double *) const;
template void Partitioner::add_ghosts(Complex *) const;

int owner_of(long index, const std::vector<long> &offsets)
{
  return static_cast<int>(std::upper_bound(offsets.begin() + 1, offsets.end() - 1, index) - offsets.begin()) - 1;
}
} // namespace eddyheat
