#pragma once

#include <eddyheat/base/parallel/interruption.h>
#include <eddyheat/command/arguments.h>
#include <eddyheat/command/processes/child_process.h>

#include <csignal>
#include <map>
#include <memory>

namespace eddyheat::design
{
/// Job slots for a study's concurrent runs, over all ranks, each with its share of cores and memory. All functions are
/// collective and give every rank the same answer, so that all know the whole study.
///
/// While it lives, it passes an Interruption on to the runs, and Ctrl-Z stops them with this process.
class ProcessPool
{
public:
  /// No more than `most` runs are ever wanted at once.
  ProcessPool(const Arguments &arguments, std::size_t most);
  ~ProcessPool();

  std::size_t size() const { return places.size(); }
  std::size_t free_places() const;
  bool is_interrupted() const { return interrupted; }

  /// Takes a free slot. `concurrency` is the most concurrent runs from now on, with this one.
  void start(std::size_t id, std::vector<std::string> arguments, std::size_t concurrency);

  /// The runs that have ended, by their id. It waits for one, for an interrupt, or for a second at most.
  std::map<std::size_t, ProcessResult> wait();

private:
  struct Place
  {
    std::optional<std::size_t> id;       ///< of its run
    std::unique_ptr<ChildProcess> child; ///< on the rank that has the place
  };

  void handle_signals();
  void signal_all(int number) const;

  std::vector<Place> places; ///< dealt out to the ranks in turn
  int cores;                 ///< of this rank
  double memory_MB;          ///< of each place of this rank
  bool interrupted = false;
  Interruption interruption{false};
  std::map<int, struct sigaction> earlier_actions;
};
} // namespace eddyheat::design
