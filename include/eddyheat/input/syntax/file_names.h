#pragma once

#include <filesystem>

namespace eddyheat::input
{
/// The file of that name in the folder. If there is none, the name may be in quotes and have backslashes, as Windows
/// copies it. Each name in the input becomes a path here alone, which lets the fuzzer confine them.
std::filesystem::path file_in(const std::filesystem::path &folder, const std::string &name);
} // namespace eddyheat::input
