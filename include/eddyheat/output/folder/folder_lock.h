#pragma once

#include <filesystem>

namespace eddyheat
{
/// Keeps other processes from writing the same files. The system lifts it when the process ends, however that happens.
class FolderLock
{
public:
  /// Throws RunError if another holds that file, or if it cannot be made. Where the file system has no locks, it does
  /// nothing.
  explicit FolderLock(std::filesystem::path file);
  ~FolderLock();
  FolderLock(const FolderLock &) = delete;
  FolderLock &operator=(const FolderLock &) = delete;

private:
  std::filesystem::path file;
  int descriptor = -1;
};
} // namespace eddyheat
