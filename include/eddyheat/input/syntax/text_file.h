#pragma once

#include <eddyheat/base/errors.h>
#include <eddyheat/input/limits.h>

#include <filesystem>

namespace eddyheat::input
{
/// A file's bytes. Throws InputError at `named_at` if it cannot be read, is no regular file, or is too large.
std::string read_file(const std::filesystem::path &file, const Origin &named_at,
                      std::size_t most_bytes = limits::geometry_file_bytes);

/// The same for a .prm or CSV file, which has a lower limit.
std::string read_text_file(const std::filesystem::path &file, const Origin &named_at);

/// For the program's own files and those that were checked before. Empty if it cannot be read.
std::string bytes_of(const std::filesystem::path &file);
} // namespace eddyheat::input
