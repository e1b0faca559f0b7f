#pragma once

#include <eddyheat/base/parallel/ranks.h>

#include <nlohmann/json.hpp>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <set>
#include <sstream>

namespace eddyheat
{
/// An empty folder for one test, the same on all ranks, and ways to read what lands in it.
class ScratchFolder
{
public:
  ScratchFolder()
      : path(std::filesystem::temp_directory_path() /
             ("eddyheat-test-" + std::to_string(static_cast<long>(ranks::max(getpid())))))
  {
    if (ranks::mine() == 0)
      std::filesystem::create_directory(path);
    wait_for_all();
  }

  ~ScratchFolder()
  {
    wait_for_all();
    std::error_code ignored;
    if (ranks::mine() == 0)
      std::filesystem::remove_all(path, ignored);
  }

  ScratchFolder(const ScratchFolder &) = delete;
  ScratchFolder &operator=(const ScratchFolder &) = delete;

  static void wait_for_all() { ranks::any(false); }

  void write(const std::string &name, const std::string &text) const
  {
    wait_for_all();
    if (ranks::mine() == 0)
    {
      std::filesystem::create_directories((path / name).parent_path());
      std::ofstream(path / name) << text;
    }
    wait_for_all();
  }

  std::string read(const std::filesystem::path &name) const
  {
    std::ostringstream text;
    text << std::ifstream(path / name).rdbuf();
    return text.str();
  }

  nlohmann::json json(const std::string &name) const { return nlohmann::json::parse(read(name)); }

  /// The columns of a CSV file that has no quotes.
  std::map<std::string, std::vector<double>> columns(const std::string &name) const
  {
    std::istringstream lines(read(name));
    std::vector<std::string> names;
    std::map<std::string, std::vector<double>> table;
    for (std::string line; std::getline(lines, line);)
    {
      const bool is_header = names.empty();
      std::istringstream cells(line);
      std::size_t i = 0;
      for (std::string cell; std::getline(cells, cell, ',');)
        if (is_header)
          names.push_back(cell);
        else
          table[names.at(i++)].push_back(std::stod(cell));
    }
    return table;
  }

  /// Without the hidden ones.
  std::set<std::string> files(const std::string &subfolder = "") const
  {
    std::set<std::string> names;
    for (const std::filesystem::directory_entry &entry : std::filesystem::directory_iterator(path / subfolder))
      if (entry.path().filename().string().front() != '.')
        names.insert(entry.path().filename());
    return names;
  }

  const std::filesystem::path path;
};
} // namespace eddyheat
