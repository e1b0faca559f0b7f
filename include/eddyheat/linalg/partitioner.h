#pragma once

#include <memory>
#include <vector>

namespace eddyheat
{
/// The parallel distribution of a vector: the locally owned range and the ghost indices, as in deal.II's class of this
/// name. A local array holds the own entries and then the ghosts.
class Partitioner
{
public:
  Partitioner() = default;

  /// `offsets` as from ranks::offsets(); `ghost_indices` are global and rising.
  Partitioner(std::vector<long> offsets, std::vector<int> ghost_indices);

  int n_owned() const { return owned; }
  int n_local() const { return owned + static_cast<int>(ghosts.size()); }
  long n_global() const { return starts.back(); }
  const std::vector<long> &offsets() const { return starts; }

  int to_global(int local) const { return local < owned ? first + local : ghosts[local - owned]; }
  int to_local(int global) const;

  template <class Number>
  void update_ghosts(Number *local) const;

  /// Adds each ghost entry to its owner's.
  template <class Number>
  void add_ghosts(Number *local) const;

private:
  struct Exchange;

  std::vector<long> starts;
  std::vector<int> ghosts;
  int first = 0, owned = 0;
  std::shared_ptr<const Exchange> exchange;
};

/// The rank whose share holds `index`; the last rank for an index beyond all shares.
int owner_of(long index, const std::vector<long> &offsets);
} // namespace eddyheat
