#include <eddyheat/command/processes/process_pool.h>

#include <eddyheat/base/parallel/memory.h>
#include <eddyheat/base/parallel/ranks.h>
#include <eddyheat/base/parallel/threads.h>
#include <eddyheat/output/tables.h>

#include <nlohmann/json.hpp>
#include <oneapi/tbb/info.h>
#include <unistd.h>

#include <atomic>
#include <fstream>
#include <thread>
#include <utility>

namespace eddyheat::design
{
namespace
{
using namespace std::chrono_literals;

/// A signal handler can reach only what belongs to the process.
std::atomic<bool> asked_to_stop{false};

void note_stop(int /*signal*/)
{
  asked_to_stop = true;
}

/// Those that the process is bound to, within a container's quota.
int usable_cores()
{
  const int bound = tbb::info::default_concurrency();
  double quota = 0, period = 0;
  if (std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period && quota > 0 && period > 0)
    return std::min(bound, static_cast<int>(std::ceil(quota / period)));
  return bound;
}

bool threads_are_given()
{
  const char *text = std::getenv("OMP_NUM_THREADS");
  return text != nullptr && std::atoi(text) > 0;
}

std::size_t places_on_this_machine(std::size_t n_places)
{
  std::vector<char> name(256);
  gethostname(name.data(), name.size() - 1);
  const std::vector<std::vector<char>> names = ranks::gather(name);
  std::size_t n = 0;
  for (std::size_t place = 0; place < n_places; ++place)
    n += names[place % names.size()] == name ? 1 : 0;
  return n;
}
} // namespace

// mpirun has already given each core a rank.
ProcessPool::ProcessPool(const Arguments &arguments, std::size_t most) : cores(ranks::count() > 1 ? 1 : usable_cores())
{
  const int jobs = arguments.jobs.value_or(threads_are_given() ? std::max(1, cores / threads::count()) : cores);
  places.resize(std::min(most, static_cast<std::size_t>(jobs) * ranks::count()));
  const std::size_t sharing = std::max<std::size_t>(1, places_on_this_machine(size()));
  memory_MB = arguments.memory_MB.value_or(0.9 * memory::free_MB()) / static_cast<double>(sharing);

  struct sigaction action = {};
  action.sa_flags = SA_RESTART;
  for (const int number : {SIGTSTP, SIGCHLD})
  {
    // Were SIGCHLD ignored, as a parent may have left it, the children's exit statuses would be lost.
    action.sa_handler = number == SIGCHLD ? SIG_DFL : note_stop;
    sigaction(number, &action, &earlier_actions[number]);
  }
}

ProcessPool::~ProcessPool()
{
  for (const auto &[number, action] : earlier_actions)
    sigaction(number, &action, nullptr);
}

std::size_t ProcessPool::free_places() const
{
  return boost::count_if(places, [](const Place &place) { return !place.id; });
}

void ProcessPool::start(std::size_t id, std::vector<std::string> arguments, std::size_t concurrency)
{
  const auto place = boost::find_if(places, [](const Place &other) { return !other.id; });
  place->id = id;
  if ((place - places.begin()) % ranks::count() != ranks::mine())
    return;
  if (std::isfinite(memory_MB))
    arguments.push_back("--memory=" + exact(std::max(1.0, std::floor(memory_MB))) + "MB");
  const int share = std::clamp(cores / static_cast<int>(std::min(concurrency, size())), 1, threads::count());
  place->child = std::make_unique<ChildProcess>(arguments, threads_are_given() ? threads::count() : share);
}

std::map<std::size_t, ProcessResult> ProcessPool::wait()
{
  nlohmann::json own = nlohmann::json::array();
  const bool was_interrupted = interrupted;
  // The ranks sleep in step, since one that waited within MPI would take a core from the runs.
  for (int round = 0; round < 50; ++round)
  {
    std::this_thread::sleep_for(20ms);
    handle_signals();
    for (std::size_t k = 0; k < size(); ++k)
      if (const std::optional<ProcessResult> ending = places[k].child ? places[k].child->ending() : std::nullopt)
        own.push_back({k, ending->status, ending->out, ending->errors});
    if (ranks::any(!own.empty()) || interrupted != was_interrupted)
      break;
  }
  std::map<std::size_t, ProcessResult> ended;
  for (const std::vector<std::uint8_t> &bytes : ranks::gather(nlohmann::json::to_cbor(own)))
    for (const nlohmann::json &news : nlohmann::json::from_cbor(bytes))
    {
      Place &place = places.at(news[0]);
      ended[place.id.value()] = {news[1], news[2], news[3]};
      place = {};
    }
  return ended;
}

void ProcessPool::handle_signals()
{
  if (asked_to_stop.exchange(false))
  {
    signal_all(SIGSTOP);
    raise(SIGSTOP);
    signal_all(SIGCONT);
  }
  if (const std::string name = Interruption::pending(); !name.empty() && !std::exchange(interrupted, true))
    signal_all(name == "SIGINT" ? SIGINT : name == "SIGTERM" ? SIGTERM : SIGUSR1);
}

void ProcessPool::signal_all(int number) const
{
  for (const Place &place : places)
    if (place.child)
      place.child->signal(number);
}
} // namespace eddyheat::design
