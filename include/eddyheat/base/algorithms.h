#pragma once

#include <boost/algorithm/cxx11/all_of.hpp>
#include <boost/algorithm/cxx11/any_of.hpp>
#include <boost/algorithm/cxx11/none_of.hpp>
#include <boost/range/algorithm.hpp>
#include <boost/range/algorithm_ext.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

/// Algorithms on whole ranges: Boost's, and those that it lacks. Each function of an item may be a pointer to a member.
namespace eddyheat
{
using boost::algorithm::all_of;
using boost::algorithm::any_of;
using boost::algorithm::none_of;

template <class Items, class Value>
bool contains(const Items &items, const Value &value)
{
  return boost::algorithm::any_of_equal(items, value);
}

/// The number of items if the value is not among them.
template <class Items, class Value>
std::size_t index_in(const Items &items, const Value &value)
{
  return boost::find(items, value) - items.begin();
}

template <class Items, class Function>
auto mapped(const Items &items, const Function &function)
{
  std::vector<std::decay_t<decltype(std::invoke(function, *items.begin()))>> values;
  values.reserve(items.size());
  for (const auto &item : items)
    values.push_back(std::invoke(function, item));
  return values;
}

template <class Item, class Test>
std::vector<Item> filtered(const std::vector<Item> &items, const Test &keeps)
{
  std::vector<Item> kept;
  std::copy_if(items.begin(), items.end(), std::back_inserter(kept), keeps);
  return kept;
}

template <class Items, class Function>
double min_over(const Items &items, const Function &function, double least = HUGE_VAL)
{
  for (const auto &item : items)
    least = std::min<double>(least, std::invoke(function, item));
  return least;
}

template <class Items, class Function>
double max_over(const Items &items, const Function &function, double most = -HUGE_VAL)
{
  for (const auto &item : items)
    most = std::max<double>(most, std::invoke(function, item));
  return most;
}

template <class Items, class Function>
double sum_over(const Items &items, const Function &function, double sum = 0)
{
  for (const auto &item : items)
    sum += std::invoke(function, item);
  return sum;
}

/// Orders items by that function of each.
template <class Function>
auto by(Function key)
{
  return [key](const auto &a, const auto &b) { return std::invoke(key, a) < std::invoke(key, b); };
}
} // namespace eddyheat
