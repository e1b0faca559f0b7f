#include <eddyheat/geometry/import/sandbox.h>

#include <fcntl.h>
#include <sched.h>
#include <seccomp.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <ucontext.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdint>
#include <future>
#include <optional>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

namespace eddyheat::meshing
{
namespace
{
constexpr int writing_flags = O_WRONLY | O_RDWR | O_CREAT | O_TRUNC;

class Filter
{
public:
  explicit Filter(std::uint32_t default_action) : context(seccomp_init(default_action)) {}
  ~Filter() { seccomp_release(context); }
  Filter(const Filter &) = delete;
  Filter &operator=(const Filter &) = delete;

  /// libseccomp skips the calls that this processor does not have.
  void add(std::uint32_t action, const std::vector<const char *> &calls,
           const std::vector<scmp_arg_cmp> &conditions = {})
  {
    for (const char *call : calls)
      is_whole = is_whole && seccomp_rule_add_array(context, action, seccomp_syscall_resolve_name(call),
                                                    conditions.size(), conditions.data()) == 0;
  }

  /// It holds for the calling thread and for those that it starts.
  bool load() const { return is_whole && seccomp_load(context) == 0; }

private:
  scmp_filter_ctx context;
  bool is_whole = true;
};

scmp_arg_cmp has_bits(unsigned int argument, scmp_datum_t mask, scmp_datum_t bits)
{
  return {argument, SCMP_CMP_MASKED_EQ, mask, bits};
}

/// A new file in memory, with what `source` holds if that is open.
int copy_of(int source)
{
  const int copy = memfd_create("eddyheat", 0);
  for (off_t offset = 0; sendfile(copy, source, &offset, 1 << 30) > 0;)
    continue;
  lseek(copy, 0, SEEK_SET);
  return copy;
}

/// The disk's files, and over them those that exist only in memory.
class Overlay
{
public:
  /// Files on the disk are opened through this descriptor, by which the filter tells those calls from the others.
  const int folder = ::open(".", O_PATH);

  void store(const std::filesystem::path &path, int descriptor)
  {
    const auto [at, is_new] = files[path.filename()].emplace(normal(path), descriptor);
    if (!is_new)
      close(std::exchange(at->second, descriptor));
  }

  /// As open(2).
  int open(const char *path, int flags)
  {
    int file = stored(path);
    if ((flags & writing_flags) == 0)
      return file >= 0 ? copy_of(file) : open_on_disk(path, flags);
    if (file < 0 || (flags & O_TRUNC) != 0)
    {
      const int earlier = (flags & O_TRUNC) != 0 ? -1 : open_on_disk(path, O_RDONLY);
      if (earlier < 0 && (flags & (O_CREAT | O_TRUNC)) == 0)
        return -1;
      file = copy_of(earlier);
      close(earlier);
      store(path, file);
    }
    lseek(file, 0, (flags & O_APPEND) != 0 ? SEEK_END : SEEK_SET);
    return dup(file);
  }

private:
  static std::filesystem::path normal(const std::filesystem::path &path)
  {
    std::error_code ignored;
    return weakly_canonical(absolute(path, ignored), ignored);
  }

  int open_on_disk(const char *path, int flags) const
  {
    return static_cast<int>(syscall(SYS_openat, static_cast<long>(folder), path, static_cast<long>(flags)));
  }

  /// malloc opens files too, so this allocates nothing unless the name is a stored file's.
  int stored(std::string_view path) const
  {
    const auto namesakes = files.find(path.substr(path.rfind('/') + 1));
    if (namesakes == files.end())
      return -1;
    const auto found = namesakes->second.find(normal(path));
    return found == namesakes->second.end() ? -1 : found->second;
  }

  std::map<std::string, std::map<std::filesystem::path, int>, std::less<>> files; ///< by name, then by path
};

/// A signal handler takes no arguments of ours, so what it needs belongs to the process.
struct Sandbox
{
  Overlay overlay;
  std::function<void()> on_program;
};

Sandbox &sandbox()
{
  static Sandbox only;
  return only;
}

/// The registers of a trapped openat(2).
struct OpenCall
{
  const char *path;
  int flags;
  long *result;
};

/// Nothing on a processor whose registers are not known here.
std::optional<OpenCall> open_call_in([[maybe_unused]] mcontext_t &machine)
{
  // NOLINTBEGIN(performance-no-int-to-ptr)
#if defined(__x86_64__)
  return OpenCall{reinterpret_cast<const char *>(machine.gregs[REG_RSI]), static_cast<int>(machine.gregs[REG_RDX]),
                  reinterpret_cast<long *>(&machine.gregs[REG_RAX])};
#elif defined(__aarch64__)
  return OpenCall{reinterpret_cast<const char *>(machine.regs[1]), static_cast<int>(machine.regs[2]),
                  reinterpret_cast<long *>(&machine.regs[0])};
#else
  return std::nullopt;
#endif
  // NOLINTEND(performance-no-int-to-ptr)
}

void on_trapped_call(int /*signal*/, siginfo_t *info, void *context)
{
  if (info->si_syscall != SYS_openat)
    sandbox().on_program();
  else if (const std::optional<OpenCall> call = open_call_in(static_cast<ucontext_t *>(context)->uc_mcontext))
  {
    const int earlier_error = errno, file = sandbox().overlay.open(call->path, call->flags);
    *call->result = file >= 0 ? file : -errno;
    errno = earlier_error;
  }
}

/// All that is not listed fails, as on a kernel that lacks it.
bool load_sandbox_filter(scmp_datum_t folder)
{
  Filter filter(SCMP_ACT_ERRNO(ENOSYS));
  filter.add(SCMP_ACT_ALLOW, {"brk", "mmap", "mprotect", "mremap", "munmap", "madvise", "memfd_create"});
  filter.add(SCMP_ACT_ALLOW, {"read", "readv", "pread64", "write", "writev", "pwrite64", "sendfile", "lseek",
                              "ftruncate", "fsync", "dup", "close"});
  filter.add(SCMP_ACT_ALLOW, {"stat", "lstat", "fstat", "newfstatat", "statx", "access", "faccessat", "readlink",
                              "readlinkat", "getcwd", "getdents64"});
  filter.add(SCMP_ACT_ALLOW, {"clock_gettime", "clock_nanosleep", "gettimeofday", "time", "times", "getrusage",
                              "sysinfo", "uname", "getrandom", "getpid", "gettid", "getuid", "geteuid"});
  filter.add(SCMP_ACT_ALLOW, {"futex", "set_robust_list", "rseq", "sched_getaffinity", "sched_yield", "rt_sigaction",
                              "rt_sigreturn", "exit", "exit_group"});
  filter.add(SCMP_ACT_ALLOW, {"fcntl"}, {{1, SCMP_CMP_LE, F_SETFL, 0}});
  filter.add(SCMP_ACT_ALLOW, {"clone"}, {has_bits(0, CLONE_THREAD, CLONE_THREAD)});
  filter.add(SCMP_ACT_ALLOW, {"openat"}, {{0, SCMP_CMP_EQ, folder, 0}, has_bits(2, writing_flags, 0)});
  filter.add(SCMP_ACT_TRAP, {"openat"}, {{0, SCMP_CMP_NE, folder, 0}});

  // These succeed and do nothing. system(3) would block the signal that reports it.
  filter.add(SCMP_ACT_ERRNO(0), {"rt_sigprocmask", "flock"});

  // Gmsh makes a pipe or binds a socket before it starts a program that it talks to. An unbound socket reaches nothing.
  filter.add(SCMP_ACT_ALLOW, {"socket"}, {{0, SCMP_CMP_LE, AF_INET, 0}});
  filter.add(SCMP_ACT_TRAP, {"execve", "execveat", "fork", "vfork", "pipe", "pipe2", "bind"});
  filter.add(SCMP_ACT_TRAP, {"clone"}, {has_bits(0, CLONE_THREAD, 0)});
  return filter.load();
}
} // namespace

bool enter_sandbox(const std::map<std::filesystem::path, std::string> &files, std::function<void()> on_program)
{
  if (mcontext_t any{}; !open_call_in(any))
    return false;
  for (const auto &[path, text] : files)
    sandbox().overlay.store(path, memory_file(text));
  sandbox().on_program = std::move(on_program);

  struct sigaction action = {};
  action.sa_sigaction = on_trapped_call;
  action.sa_flags = SA_SIGINFO | SA_NODEFER;
  sigaction(SIGSYS, &action, nullptr);
  return load_sandbox_filter(sandbox().overlay.folder);
}

void without_writing(const std::function<void()> &work)
{
  // A filter cannot be taken off, so it is put on a thread that ends with the work.
  const auto filtered = [&]
  {
    Filter filter(SCMP_ACT_ALLOW);
    filter.add(SCMP_ACT_ERRNO(EROFS), {"mkdir", "mkdirat", "unlink", "unlinkat", "chmod", "fchmodat"});
    for (const int flag : {O_WRONLY, O_RDWR})
      filter.add(SCMP_ACT_ERRNO(EROFS), {"openat"}, {has_bits(2, flag, flag)});
    filter.load();
    work();
  };
  std::async(std::launch::async, filtered).get();
}

int memory_file(const std::string &text)
{
  const int file = memfd_create("eddyheat", 0);
  for (std::size_t done = 0; done < text.size();)
  {
    const ssize_t more = write(file, text.data() + done, text.size() - done);
    if (more < 0)
      throw std::system_error(errno, std::generic_category(), "no copy could be made");
    done += more;
  }
  return file;
}
} // namespace eddyheat::meshing
