#include <eddyheat/command/processes/child_process.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/base/errors.h>
#include <eddyheat/input/syntax/text_file.h>

#include <boost/algorithm/string/predicate.hpp>

#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <filesystem>

namespace eddyheat::design
{
namespace
{
constexpr const char *parent_variable = "EDDYHEAT_PARENT";

/// Without what would make the child take itself for a rank of its parent's job.
std::vector<std::string> environment(int threads)
{
  constexpr std::array dropped{"OMPI_", "ORTE_", "PMIX_", "PMI_", "HYDRA_", "SLURM_", "OMP_NUM_THREADS="};
  std::vector<std::string> variables{"OMP_NUM_THREADS=" + std::to_string(threads),
                                     parent_variable + ("=" + std::to_string(getpid()))};
  for (char **variable = environ; *variable != nullptr; ++variable)
    if (none_of(dropped, [&](const char *start) { return boost::starts_with(*variable, start); }))
      variables.emplace_back(*variable);
  return variables;
}

std::vector<char *> pointers(std::vector<std::string> &words)
{
  std::vector<char *> list;
  for (std::string &word : words)
    list.push_back(word.data());
  list.push_back(nullptr);
  return list;
}

std::string content(int file)
{
  return input::bytes_of("/proc/self/fd/" + std::to_string(file));
}
} // namespace

// MPI does not allow a fork, but posix_spawn leaves this process's memory alone.
ChildProcess::ChildProcess(const std::vector<std::string> &arguments, int threads)
    : out(memfd_create("out", MFD_CLOEXEC)), errors(memfd_create("errors", MFD_CLOEXEC))
{
  if (out < 0 || errors < 0)
  {
    fault = errno;
    return;
  }
  static const std::string program = std::filesystem::read_symlink("/proc/self/exe");
  std::vector<std::string> words{program}, variables = environment(threads);
  boost::push_back(words, arguments);

  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, out, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&files, errors, STDERR_FILENO);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);

  // In a process group of its own, it gets a Ctrl-C once, from its parent, and not from the terminal too.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);

  fault =
      posix_spawn(&process, program.c_str(), &files, &attributes, pointers(words).data(), pointers(variables).data());
  if (fault != 0)
    process = 0;
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
}

ChildProcess::~ChildProcess()
{
  signal(SIGKILL);
  if (process != 0)
    waitpid(process, nullptr, 0);
  close(out);
  close(errors);
}

void ChildProcess::signal(int number) const
{
  if (process != 0)
    kill(-process, number);
}

std::optional<ProcessResult> ChildProcess::ending()
{
  if (fault != 0)
    return ProcessResult{1, "", "error: the run could not be started: " + std::string(std::strerror(fault)) + ".\n"};
  int status = 0;
  if (waitpid(process, &status, WNOHANG) != process)
    return std::nullopt;
  process = 0;
  return ProcessResult{WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), content(out), content(errors)};
}

bool is_child()
{
  return std::getenv(parent_variable) != nullptr;
}

void die_with_parent()
{
  const char *parent = std::getenv(parent_variable);
  if (parent == nullptr)
    return;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (std::to_string(getppid()) != parent) // it died while this program was loaded
    std::_Exit(exit_status::run_failed);
}
} // namespace eddyheat::design
