#include <eddyheat/base/parallel/memory.h>

#include <output/scratch_folder.h>

#include <gtest/gtest.h>

#include <cmath>

namespace eddyheat
{
namespace
{
std::string bytes(long megabytes)
{
  return std::to_string(megabytes << 20) + "\n";
}
} // namespace

TEST(FreeMemory, IsTheMachinesWhereNoGroupLimitsIt)
{
  const ScratchFolder root;
  EXPECT_TRUE(std::isinf(memory::free_MB(root.path)));
  root.write("proc/meminfo", "MemTotal:  8192000 kB\nMemFree:  1024 kB\nMemAvailable:  2048000 kB\n");
  root.write("proc/self/cgroup", "0::/\n");
  root.write("sys/fs/cgroup/memory.max", "max\n");
  EXPECT_EQ(memory::free_MB(root.path), 2000);
}

TEST(FreeMemory, IsWhatTheTightestGroupAboveLeavesWithItsCache)
{
  const ScratchFolder root;
  root.write("proc/meminfo", "MemAvailable:  2048000 kB\n");
  root.write("proc/self/cgroup", "0::/job/step\n");
  root.write("sys/fs/cgroup/job/step/memory.max", bytes(1500));
  root.write("sys/fs/cgroup/job/memory.max", bytes(1000));
  root.write("sys/fs/cgroup/job/memory.current", bytes(700));
  root.write("sys/fs/cgroup/job/memory.stat", "anon 5\ninactive_file " + bytes(100) + "active_file " + bytes(20));
  EXPECT_EQ(memory::free_MB(root.path), 1000 - 700 + 100 + 20);
}

TEST(FreeMemory, ReadsTheFirstVersionOfGroupsToo)
{
  const ScratchFolder root;
  root.write("proc/self/cgroup", "5:cpu:/other\n4:memory:/job\n");
  root.write("sys/fs/cgroup/memory/job/memory.limit_in_bytes", bytes(900));
  root.write("sys/fs/cgroup/memory/job/memory.usage_in_bytes", bytes(400));
  root.write("sys/fs/cgroup/memory/job/memory.stat", "inactive_file 1\ntotal_inactive_file " + bytes(50));
  EXPECT_EQ(memory::free_MB(root.path), 550);
}
} // namespace eddyheat
