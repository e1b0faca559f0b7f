#pragma once

#include <eddyheat/linalg/layout.h>

#include <cstdint>

namespace eddyheat
{
/// Names an unknown on every rank alike. The upper half is a node of the mesh's lattice, whose rank owns the unknown.
using Key = std::uint64_t;

inline Key make_key(std::uint32_t first_node, std::uint32_t second_node)
{
  return static_cast<Key>(first_node) << 32U | second_node;
}

/// Consecutive global indices for the keys that any rank uses and no rank holds at zero.
class Numbering
{
public:
  /// Collective. The lists need no order and may repeat keys. The `idle` ones may be asked for too, but are zero
  /// unless some rank uses them.
  Numbering(std::vector<Key> used, std::vector<Key> zero, const std::vector<long> &node_offsets,
            std::vector<Key> idle = {});

  const Layout &layout() const { return distribution; }

  /// The local index of a used key, or -1 if it is held at zero.
  int local(Key key) const;

private:
  std::vector<Key> keys;
  std::vector<int> locals;
  Layout distribution;
};
} // namespace eddyheat
