#include <eddyheat/fem/numbering.h>

#include <eddyheat/base/parallel/ranks.h>

#include <algorithm>
#include <iterator>

namespace eddyheat
{
namespace
{
using Keys = std::vector<Key>;

Keys distinct(Keys keys)
{
  std::sort(keys.begin(), keys.end());
  return {keys.begin(), std::unique(keys.begin(), keys.end())};
}

std::vector<Keys> send_to_owners(const Keys &keys, const std::vector<long> &node_offsets)
{
  std::vector<Keys> by_owner(ranks::count());
  for (const Key key : keys)
    by_owner[owner_of(static_cast<long>(key >> 32U), node_offsets)].push_back(key);
  return ranks::exchange(by_owner);
}

/// Of sorted lists.
Keys united(const std::vector<Keys> &lists)
{
  Keys all;
  for (const Keys &list : lists)
  {
    Keys merged;
    std::set_union(all.begin(), all.end(), list.begin(), list.end(), std::back_inserter(merged));
    all = std::move(merged);
  }
  return all;
}
} // namespace

Numbering::Numbering(Keys used, Keys zero, const std::vector<long> &node_offsets, Keys idle)
    : keys(distinct(std::move(used)))
{
  std::vector<Keys> asked = send_to_owners(keys, node_offsets);
  const Keys all = united(asked), dropped = united(send_to_owners(distinct(std::move(zero)), node_offsets));
  if (ranks::any(!idle.empty()))
  {
    keys = united({keys, distinct(std::move(idle))});
    asked = send_to_owners(keys, node_offsets);
  }
  Keys own;
  std::set_difference(all.begin(), all.end(), dropped.begin(), dropped.end(), std::back_inserter(own));
  std::vector<long> offsets = ranks::offsets(static_cast<long>(own.size()));
  const long first = offsets[ranks::mine()];

  std::vector<std::vector<int>> answers;
  for (const Keys &list : asked)
  {
    std::vector<int> &answer = answers.emplace_back();
    auto at = own.begin();
    for (const Key key : list)
    {
      at = std::find_if(at, own.end(), [key](Key other) { return other >= key; });
      answer.push_back(at != own.end() && *at == key ? static_cast<int>(first + (at - own.begin())) : -1);
    }
  }

  // Owners rise with the keys, so the answers arrive in the keys' order.
  std::vector<int> ghosts;
  for (const std::vector<int> &answer : ranks::exchange(answers))
    for (const int global : answer)
    {
      locals.push_back(global);
      if (global >= 0 && (global < first || global >= first + static_cast<long>(own.size())))
        ghosts.push_back(global);
    }
  distribution = Partitioner(std::move(offsets), std::move(ghosts));
  for (int &index : locals)
    if (index >= 0)
      index = distribution.to_local(index);
}

int Numbering::local(Key key) const
{
  return locals[std::lower_bound(keys.begin(), keys.end(), key) - keys.begin()];
}
} // namespace eddyheat
