#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace eddyheat
{
/// Which case the results in an output folder belong to.
struct Provenance
{
  /// The task of a single run, and of one that a study has started.
  static constexpr const char *run = "run", *run_of_study = "run of a study";

  std::string task;           ///< one of those, or what a study is to find
  std::string file;           ///< the case file, without links in its path
  std::string relative_file;  ///< the same from the output folder
  unsigned long checksum = 0; ///< of the resolved input that was written

  /// `input_files` start with the case file.
  static Provenance of(const std::string &task, const std::vector<std::filesystem::path> &input_files,
                       const std::string &resolved, const std::filesystem::path &folder);

  /// Nothing if the file is missing or damaged.
  static std::optional<Provenance> read(const std::filesystem::path &file);
  std::string text() const;

  /// Whether it is the same task on the same case file, whatever that file and --set say by now. The output folder may
  /// have moved, alone or with the case.
  bool is_same_case(const Provenance &other) const;
};

/// The absolute path without links, as far as it exists.
std::filesystem::path real_path(const std::filesystem::path &path);

/// The names of those files that lie directly in the folder, by whatever path they are given.
std::set<std::string> names_in(const std::filesystem::path &folder, const std::vector<std::filesystem::path> &files);
} // namespace eddyheat
