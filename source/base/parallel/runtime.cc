#include <eddyheat/base/parallel/runtime.h>

#include <eddyheat/base/errors.h>
#include <eddyheat/base/parallel/ranks.h>

#include <boost/algorithm/string/trim_all.hpp>
#include <deal.II/base/exceptions.h>
#include <deal.II/base/mpi.h>

#include <HYPRE_utilities.h>
#include <dlfcn.h>

#include <array>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <chrono>
#include <csignal>
#include <cstdlib>
#include <iostream>
#include <mutex>
#include <sstream>
#include <thread>

namespace eddyheat
{
namespace
{
/// A terminate handler takes no arguments, so what it needs belongs to the process.
struct AbortState
{
  MPI_Comm channel = MPI_COMM_NULL; ///< apart from the messages that other ranks may be waiting for
  std::function<void(const std::string &)> save;
  std::recursive_mutex guard; ///< of `save`
} emergency;

bool is_set(const char *variable)
{
  return std::getenv(variable) != nullptr;
}

/// 0 if the variable is not set.
long count_in(const char *variable)
{
  return is_set(variable) ? std::strtol(std::getenv(variable), nullptr, 10) : 0;
}

/// In a job step of Slurm's, Open MPI expects a process manager (PMIx or PMI), and aborts without one.
void detach_from_job_step()
{
  // A shell from `srun --pty` is one process, however many tasks its step has.
  if (count_in("SLURM_STEP_NUM_TASKS") > 1 && !is_set("SLURM_PTY_PORT"))
    abort_all_ranks("srun has started several tasks without a process manager, so they cannot work together. "
                    "Use srun --mpi=pmix or mpirun, or one task.",
                    exit_status::input_refused);
  for (const char *variable : {"SLURM_JOBID", "SLURM_JOB_ID", "SLURM_NODELIST", "SLURM_STEP_ID", "SLURM_STEPID"})
    unsetenv(variable);
}

/// The user's own settings stay.
void configure_open_mpi()
{
  setenv("OMPI_MCA_opal_signal", "", 0); // no stack traces
  const long size = count_in("OMPI_COMM_WORLD_SIZE");
  // Ranks on one machine share memory. Open MPI 5 would also pair their network interfaces, and complain of some.
  if (size > 0 && size == count_in("OMPI_COMM_WORLD_LOCAL_SIZE"))
    setenv("OMPI_MCA_btl", "self,vader", 0);
  if (size > 0 || is_set("PMIX_RANK") || count_in("PMI_SIZE") > 1)
    return;
  detach_from_job_step();
  // A single rank needs no daemon, no network and no list of the machine's devices.
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  setenv("OMPI_MCA_orte_create_session_dirs", "0", 0); // all such runs would share one, and remove it under each other
  setenv("OMPI_MCA_pml", "ob1", 0);
  setenv("OMPI_MCA_btl", "self", 0);
  setenv("HWLOC_COMPONENTS", "-linuxio,-pci,-opencl,-gl", 0);
}

/// These libraries read their variable when they are loaded, before main() could set it. Which BLAS is loaded is the
/// system's choice, so the function is looked up by name.
void use_one_thread(const char *function, const char *variable)
{
  if (void *set_threads = dlsym(RTLD_DEFAULT, function); set_threads != nullptr && !is_set(variable))
    reinterpret_cast<void (*)(int)>(set_threads)(1);
}

std::string describe_current_exception()
{
  std::ostringstream cause;
  try
  {
    if (const std::exception_ptr exception = std::current_exception())
      std::rethrow_exception(exception);
  }
  catch (const std::bad_alloc &)
  {
    return "out of memory. Loosen Mesh/Tolerance, or use a machine with more memory.";
  }
  catch (const dealii::ExceptionBase &error)
  {
    cause << "in deal.II, " << error.get_exc_name() << ": ";
    error.print_info(cause);
  }
  catch (const std::exception &error)
  {
    cause << error.what();
  }
  catch (...)
  {
    cause << "an exception of unknown type";
  }
  return "internal failure: " + boost::trim_fill_copy(cause.str(), " ");
}

bool all_ranks_arrive()
{
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(emergency.channel, &request);
  int arrived = 0;
  for (int wait = 0; wait < 100 && arrived == 0; ++wait)
  {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
    MPI_Test(&request, &arrived, MPI_STATUS_IGNORE);
  }
  return arrived != 0;
}

void say_last_words(const std::string &message)
{
  const std::lock_guard lock(emergency.guard);
  std::cerr << "error: " + message + "\n";
  if (emergency.save)
    emergency.save(message);
}

[[noreturn]] void end_all_ranks()
{
  const std::string message = describe_current_exception();
  const bool together = all_ranks_arrive();
  if (!together || ranks::mine() == 0)
    say_last_words(message);
  if (together)
    MPI_Barrier(emergency.channel); // the first rank to leave takes the others with it
  else
    MPI_Abort(MPI_COMM_WORLD, exit_status::run_failed);
  std::_Exit(exit_status::run_failed);
}
} // namespace

/// PETSc, which deal.II starts too, would act on options such as --help, so it sees none.
struct Runtime::Libraries
{
  std::string name = "eddyheat";
  std::array<char *, 2> arguments{name.data(), nullptr};
  int argc = 1;
  char **argv = arguments.data();
  dealii::Utilities::MPI::MPI_InitFinalize deal_ii{argc, argv, std::max(1U, std::thread::hardware_concurrency())};
  std::terminate_handler earlier_handler = std::set_terminate(end_all_ranks);
};

Runtime::Runtime()
{
  configure_open_mpi();
  use_one_thread("openblas_set_num_threads", "OPENBLAS_NUM_THREADS");
  use_one_thread("omp_set_num_threads", "OMP_NUM_THREADS");
  libraries = std::make_unique<Libraries>();
  MPI_Comm_dup(MPI_COMM_WORLD, &emergency.channel);
  HYPRE_Init();
  std::signal(SIGXFSZ, SIG_IGN); // a file over the size limit is then a failed write like any other
  std::signal(SIGPIPE, SIG_IGN); // a run outlasts the reader of its log, whom Ctrl-C ends first
}

Runtime::~Runtime()
{
  HYPRE_Finalize();
  std::set_terminate(libraries->earlier_handler);
  MPI_Comm_free(&emergency.channel);
}

AbortHandler::AbortHandler(std::function<void(const std::string &)> save)
{
  const std::lock_guard lock(emergency.guard);
  emergency.save = std::move(save);
}

AbortHandler::~AbortHandler()
{
  const std::lock_guard lock(emergency.guard);
  emergency.save = nullptr;
}

void abort_all_ranks(const std::string &message, int status)
{
  say_last_words(message);
  std::_Exit(status); // the launcher then ends the other ranks
}

void release_free_memory()
{
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}
} // namespace eddyheat
