#pragma once

#include <eddyheat/base/vec3.h>

#include <cstddef>
#include <cstring>
#include <functional>
#include <vector>

/// MPI collectives over all ranks. A single rank sends no messages, so any of its threads may call them.
namespace eddyheat::ranks
{
int count();
int mine();

double sum(double value);
Complex sum(Complex value);
double max(double value);
double min(double value);
bool any(bool value);

/// Entry by entry, in place.
void sum(std::vector<double> &values);
void sum(std::vector<Complex> &values);
void sum(std::vector<ComplexVec3> &values);
void max(std::vector<double> &values);

/// The exclusive prefix sum over the ranks, with the total as a last entry.
std::vector<long> offsets(long my_share);

/// Sends `to[r]` to rank r and returns what each rank sent here.
std::vector<std::vector<char>> exchange_bytes(const std::vector<std::vector<char>> &to);

template <class T>
std::vector<std::vector<T>> exchange(const std::vector<std::vector<T>> &to)
{
  std::vector<std::vector<char>> bytes;
  for (const std::vector<T> &items : to)
  {
    const auto *first = reinterpret_cast<const char *>(items.data());
    bytes.emplace_back(first, first + items.size() * sizeof(T));
  }
  std::vector<std::vector<T>> from;
  for (const std::vector<char> &received : exchange_bytes(bytes))
  {
    std::vector<T> &items = from.emplace_back(received.size() / sizeof(T));
    if (!items.empty())
      std::memcpy(static_cast<void *>(items.data()), received.data(), received.size());
  }
  return from;
}

/// Each rank's `own`, on all ranks.
template <class T>
std::vector<std::vector<T>> gather(const std::vector<T> &own)
{
  return exchange(std::vector(count(), own));
}

/// Runs `work`, which must not communicate. If it throws a RunError on any rank, all ranks throw that error.
void collectively(const std::function<void()> &work);
/// The same for work that only the first rank does.
void on_first_rank(const std::function<void()> &work);

/// The sum over the ranks of each one's highest resident memory so far.
double peak_memory_MB();
} // namespace eddyheat::ranks
