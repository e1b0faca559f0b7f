#include <eddyheat/base/parallel/memory.h>

#include <eddyheat/base/errors.h>
#include <eddyheat/base/parallel/ranks.h>
#include <eddyheat/base/parallel/runtime.h>

#include <deal.II/base/mpi.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <fstream>
#include <future>
#include <sstream>
#include <thread>

namespace eddyheat::memory
{
namespace fs = std::filesystem;

namespace
{
constexpr double bytes_in_MB = 1024 * 1024;

/// What writing the last results may need, and what a run can take between two checks.
constexpr double reserve_MB = 100;

constexpr const char *for_the_mesh =
    "Give a larger --memory, or start anew with a larger Mesh/Cell size, a lower Degree or Symmetry";

/// The number after `key` in a file of such lines, or the file's first word if there is no key.
std::optional<double> number_in(const fs::path &file, const std::string &key = "")
{
  std::ifstream lines(file);
  for (std::string line; std::getline(lines, line);)
    if (double value = 0; line.rfind(key, 0) == 0 && std::istringstream(line.substr(key.size())) >> value)
      return value;
  return std::nullopt;
}

/// The cache of files counts as used in a control group, but can be reclaimed.
double left_in_groups(const fs::path &root)
{
  double least = HUGE_VAL;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);)
  {
    const bool is_first_version = line.find(":memory:") != std::string::npos;
    if (!is_first_version && line.rfind("0::", 0) != 0)
      continue;
    for (fs::path group = fs::path(line.substr(line.find(":/") + 1)).relative_path();; group = group.parent_path())
    {
      const fs::path folder = root / (is_first_version ? "sys/fs/cgroup/memory" : "sys/fs/cgroup") / group;
      if (const auto limit = number_in(folder / (is_first_version ? "memory.limit_in_bytes" : "memory.max")))
      {
        double used = number_in(folder / (is_first_version ? "memory.usage_in_bytes" : "memory.current")).value_or(0);
        for (const std::string cache : {"active_file ", "inactive_file "})
          used -= number_in(folder / "memory.stat", (is_first_version ? "total_" : "") + cache).value_or(0);
        least = std::min(least, (*limit - used) / bytes_in_MB);
      }
      if (group.empty())
        break;
    }
  }
  return least;
}

double of_machine_MB(const fs::path &root, const std::string &key, double otherwise)
{
  return number_in(root / "proc/meminfo", key).value_or(otherwise) / 1024;
}

std::string size_text(double size_MB)
{
  return std::to_string(std::lround(size_MB)) + " MB";
}
} // namespace

double free_MB(const fs::path &root)
{
  return std::min(of_machine_MB(root, "MemAvailable:", HUGE_VAL), left_in_groups(root));
}

struct Budget::Watch
{
  double held_MB() const
  {
    double sum = 0;
    for (const int process : processes)
      sum += number_in("/proc/" + std::to_string(process) + "/status", "VmRSS:").value_or(0) / 1024;
    return sum;
  }

  void monitor(const std::future<void> &stop) const
  {
    // No program touches new pages faster than this, in MB/s.
    const double fastest = 4000 * static_cast<double>(processes.size());
    for (double room = 0; stop.wait_for(std::chrono::duration<double>(std::clamp(room / fastest, 0.005, 0.25))) !=
                          std::future_status::ready;)
    {
      const double held = held_MB();
      const double left = std::min(of_machine_MB("/", "MemAvailable:", HUGE_VAL) + of_machine_MB("/", "SwapFree:", 0),
                                   left_in_groups("/"));
      if (held > size_MB && !is_admitted)
        abort_all_ranks(
            describe({}, "the mesh alone takes more than the memory budget of " + size_text(size_MB), for_the_mesh),
            exit_status::input_refused);
      if (held > size_MB)
        abort_all_ranks(describe({}, "the run needs more than its memory budget of " + size_text(size_MB),
                                 "Give it a larger --memory or more machines, or start anew with looser tolerances"),
                        exit_status::run_failed);
      if (left < reserve_MB)
        abort_all_ranks(describe({}, "the machine has no memory left, with " + size_text(held) + " taken by this run",
                                 "Close other programs, or start anew with looser tolerances"),
                        is_admitted ? exit_status::run_failed : exit_status::input_refused);
      room = std::min(size_MB - held, left - reserve_MB);
    }
  }

  std::vector<int> processes; ///< the ranks on this machine
  double size_MB = 0;
  std::atomic<bool> is_admitted = false;
  std::promise<void> stopping;
  std::thread thread;
};

Budget::Budget(std::optional<double> size_MB) : watch(std::make_unique<Watch>())
{
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  const int mine = getpid();
  watch->processes = dealii::Utilities::MPI::all_gather(machine, mine);
  MPI_Comm_free(&machine);

  watch->size_MB = size_MB ? *size_MB : watch->held_MB() + 0.9 * free_MB();
  if (mine == watch->processes[0])
    watch->thread = std::thread([this, stop = watch->stopping.get_future()] { watch->monitor(stop); });
}

Budget::~Budget()
{
  watch->stopping.set_value();
  if (watch->thread.joinable())
    watch->thread.join();
}

void Budget::admit(double expected_MB)
{
  const double of_all = ranks::min(watch->size_MB / static_cast<double>(watch->processes.size())) * ranks::count();
  if (expected_MB > of_all)
    throw InputError({},
                     "a solve on this mesh would take about " + size_text(expected_MB) + ", and the memory budget is " +
                         size_text(of_all),
                     for_the_mesh);
  watch->is_admitted = true;
}
} // namespace eddyheat::memory
