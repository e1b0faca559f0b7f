#include <eddyheat/base/parallel/threads.h>

#include <eddyheat/base/parallel/ranks.h>

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <cstdlib>

namespace eddyheat::threads
{
namespace
{
int wanted()
{
  const int cores = tbb::info::default_concurrency();
  if (const char *text = std::getenv("OMP_NUM_THREADS"); text != nullptr && std::atoi(text) > 0)
    return std::min(cores, std::atoi(text));
  return ranks::count() > 1 ? 1 : std::min(cores, 4);
}

thread_local int slot = 0;

void in_order(int n, const std::function<void(int)> &work)
{
  for (int i = 0; i < n; ++i)
    work(i);
}
} // namespace

int count()
{
  static const int n = wanted();
  return n;
}

void for_each(int n, const std::function<void(int)> &work)
{
  if (n <= 1 || count() == 1)
    return in_order(n, work);
  static tbb::task_arena arena(count());
  const auto in_slot = [&](int i)
  {
    slot = tbb::this_task_arena::current_thread_index();
    work(i);
  };
  arena.execute([&] { tbb::parallel_for(0, n, in_slot); });
}

void in_pieces(std::size_t n, std::size_t length, const std::function<void(std::size_t, std::size_t)> &work)
{
  for_each(static_cast<int>((n + length - 1) / length),
           [&](std::size_t piece) { work(piece * length, std::min(n, (piece + 1) * length)); });
}

int mine()
{
  return slot;
}

void for_each_collective(int n, const std::function<void(int)> &work)
{
  (ranks::count() == 1 ? for_each : in_order)(n, work);
}
} // namespace eddyheat::threads
