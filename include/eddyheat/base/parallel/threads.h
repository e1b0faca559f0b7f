#pragma once

#include <functional>
#include <vector>

/// The threads of one rank. Work is always cut into the same pieces, so no result depends on their number.
namespace eddyheat::threads
{
/// OMP_NUM_THREADS if that is set. Else one if there are other ranks, and up to four of the cores if there are none.
int count();

/// Calls `work` for 0 to n - 1, concurrently. It must not communicate with other ranks.
void for_each(int n, const std::function<void(int)> &work);

/// The same for work that may communicate: it runs concurrently only if there are no other ranks.
void for_each_collective(int n, const std::function<void(int)> &work);

/// Calls `work(first, end)` for pieces of `length` that make up 0 to n - 1.
void in_pieces(std::size_t n, std::size_t length, const std::function<void(std::size_t, std::size_t)> &work);

/// Enough entries of a vector to be worth handing to another thread.
constexpr std::size_t vector_piece = 16384;

/// From 0 to count() - 1.
int mine();

/// Thread-local scratch memory.
template <class Value>
class Scratch
{
public:
  explicit Scratch(const Value &start = {}) : values(count(), start) {}
  Value &operator*() const { return values[mine()]; }

private:
  mutable std::vector<Value> values;
};
} // namespace eddyheat::threads
