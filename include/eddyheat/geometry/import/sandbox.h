#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>

/// Restrictions on system calls, which the kernel enforces (seccomp).
namespace eddyheat::meshing
{
/// For the rest of its life the calling process, which must have one thread, can only compute and read files.
///
/// - A file that it writes exists in its own memory, where it can read it back. So do the `files`, by path and text,
///   which hide those on the disk.
/// - An attempt to start a program calls `on_program` from a signal handler. That must end the process.
///
/// Returns false, and restricts nothing, on a system that cannot do this.
[[nodiscard]] bool enter_sandbox(const std::map<std::filesystem::path, std::string> &files,
                                 std::function<void()> on_program);

/// Runs `work` as on a read-only file system, where the system can do that. It is for a library that keeps files of its
/// own, and no protection against input.
void without_writing(const std::function<void()> &work);

/// The descriptor of a file in memory that holds `text`. Throws std::system_error.
int memory_file(const std::string &text);
} // namespace eddyheat::meshing
