#pragma once

#include <eddyheat/linalg/partitioner.h>

#include <cstdint>

namespace eddyheat
{
/// A partition-independent name of an unknown. The upper half is a lattice node, whose rank owns the unknown.
using Key = std::uint64_t;

inline Key make_key(std::uint32_t first_node, std::uint32_t second_node)
{
  return static_cast<Key>(first_node) << 32U | second_node;
}

/// The global numbering of the degrees of freedom: the keys that some rank uses and none constrains to zero.
class Numbering
{
public:
  /// Collective. The lists need no order and may repeat keys. The `idle` ones may be asked for too, but are zero
  /// unless some rank uses them.
  Numbering(std::vector<Key> used, std::vector<Key> zero, const std::vector<long> &node_offsets,
            std::vector<Key> idle = {});

  const Partitioner &partitioner() const { return distribution; }

  /// The local index of a used key, or -1 if it is held at zero.
  int local(Key key) const;

private:
  std::vector<Key> keys;
  std::vector<int> locals;
  Partitioner distribution;
};
} // namespace eddyheat
