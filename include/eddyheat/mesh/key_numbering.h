#pragma once

#include <cstddef>
#include <map>

namespace eddyheat::meshing
{
/// Numbers distinct keys consecutively, from `first` on.
template <class Key>
class Numbering
{
public:
  explicit Numbering(std::size_t first = 0) : first(first) {}
  int operator()(const Key &key) { return numbers.emplace(key, first + numbers.size()).first->second; }

private:
  std::size_t first;
  std::map<Key, int> numbers;
};
} // namespace eddyheat::meshing
