#include <eddyheat/output/folder/folder_lock.h>

#include <eddyheat/base/errors.h>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

namespace eddyheat
{
FolderLock::FolderLock(std::filesystem::path file) : file(std::move(file))
{
  const std::string folder = this->file.parent_path().string();
  for (;;)
  {
    descriptor = open(this->file.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
    if (descriptor < 0)
      throw RunError("cannot write to the folder " + folder + ": " + std::strerror(errno));
    if (flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    {
      close(descriptor);
      throw RunError("another run is writing to the folder " + folder);
    }
    // The last holder may have removed the file in between.
    struct stat opened = {}, named = {};
    if (fstat(descriptor, &opened) != 0 || (stat(this->file.c_str(), &named) == 0 && named.st_ino == opened.st_ino))
      return;
    close(descriptor);
  }
}

FolderLock::~FolderLock()
{
  unlink(file.c_str());
  close(descriptor);
}
} // namespace eddyheat
