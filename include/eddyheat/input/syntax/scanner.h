#pragma once

#include <eddyheat/base/errors.h>

#include <filesystem>
#include <vector>

namespace eddyheat::input
{
/// The `set` line that counts for an entry.
struct Assignment
{
  std::string name, value; ///< an empty value unsets
  Origin origin;
  std::vector<std::filesystem::path> folders; ///< where a file that it names is looked for, in order
  std::string replaced = {};                  ///< the files' value, if this one is from --set

  bool is_from_command_line() const { return origin.line == 0; }
};

/// All that is written under one section's title, in however many places.
struct Block
{
  std::string title; ///< "Coil inductor"; empty for the top level
  Origin origin;
  std::vector<Assignment> assignments;
};

/// The syntax tree of a file, merged with its includes and the command line's settings. No name is interpreted yet.
struct Document
{
  std::vector<Block> blocks; ///< the top level, then the others in the order of their first mention
  std::vector<std::filesystem::path> files;
};

/// Scans `text`, which is that of `file`, with `settings` of the form "Section/Entry=value" on top.
/// ParameterHandler's own parser would lose each entry's line, take an entry twice in silence, resolve `include` from
/// the working folder, and join a comment that ends in a backslash to the next line. Throws InputError.
Document scan(const std::string &text, const std::filesystem::path &file, const std::vector<std::string> &settings);
} // namespace eddyheat::input
