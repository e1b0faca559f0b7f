#include <eddyheat/output/folder/provenance.h>

#include <zlib.h>

#include <fstream>
#include <iomanip>
#include <sstream>

namespace eddyheat
{
namespace fs = std::filesystem;

fs::path real_path(const fs::path &path)
{
  std::error_code ignored;
  const fs::path real = fs::weakly_canonical(fs::absolute(path, ignored), ignored);
  return real.has_filename() ? real : real.parent_path();
}

std::set<std::string> names_in(const fs::path &folder, const std::vector<fs::path> &files)
{
  const fs::path place = real_path(folder);
  std::set<std::string> names;
  for (const fs::path &file : files)
    if (const fs::path real = real_path(file); real.parent_path() == place)
      names.insert(real.filename());
  return names;
}

Provenance Provenance::of(const std::string &task, const std::vector<fs::path> &input_files,
                          const std::string &resolved, const fs::path &folder)
{
  const fs::path place = real_path(folder), file = input_files.empty() ? place : real_path(input_files[0]);
  return {task, file, file.lexically_relative(place),
          crc32_z(0, reinterpret_cast<const Bytef *>(resolved.data()), resolved.size())};
}

std::optional<Provenance> Provenance::read(const fs::path &file)
{
  std::ifstream stream(file);
  Provenance found;
  stream >> std::quoted(found.task) >> std::quoted(found.file) >> std::quoted(found.relative_file) >> found.checksum;
  return stream ? std::optional(found) : std::nullopt;
}

std::string Provenance::text() const
{
  std::ostringstream lines;
  lines << std::quoted(task) << '\n'
        << std::quoted(file) << '\n'
        << std::quoted(relative_file) << '\n'
        << checksum << '\n';
  return lines.str();
}

bool Provenance::is_same_case(const Provenance &other) const
{
  return task == other.task && (file == other.file || relative_file == other.relative_file);
}
} // namespace eddyheat
