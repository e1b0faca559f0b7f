#include <eddyheat/output/snapshots.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/base/archive.h>
#include <eddyheat/base/parallel/ranks.h>
#include <eddyheat/output/folder/run_files.h>
#include <eddyheat/output/vtu.h>

#include <regex>
#include <utility>

namespace eddyheat
{
namespace
{
constexpr const char *series_file = "solution.pvd";

/// STEM.vtu or, on several ranks, STEM.RANK.vtu from each that has cells and STEM.pvtu.
class Pieces
{
public:
  /// Claims them. All ranks.
  Pieces(Folder &folder, const std::string &stem, const Snapshot &snapshot)
      : whole(stem + (ranks::count() == 1 ? ".vtu" : ".pvtu")), mine(whole)
  {
    const std::vector<long> offsets = ranks::offsets(static_cast<long>(snapshot.samples.points.size()));
    for (int rank = 0; ranks::count() > 1 && rank < ranks::count(); ++rank)
    {
      const std::string name = offsets[rank + 1] > offsets[rank] ? stem + "." + std::to_string(rank) + ".vtu" : "";
      if (!name.empty())
        all.push_back(name);
      if (rank == ranks::mine())
        mine = name;
    }
    std::set<std::string> names(all.begin(), all.end());
    names.insert(whole);
    folder.claim(names);
  }

  /// This rank's, from any thread.
  void write(const Folder &folder, Dimension dimension, const Snapshot &snapshot) const
  {
    constexpr int writer = 1;
    if (!mine.empty())
      folder.replace(mine, vtu_text(dimension, snapshot), writer);
    if (!all.empty() && mine == all.front()) // only a rank with cells can tell which arrays there are
      folder.replace(whole, pvtu_text(dimension, snapshot.samples, all), writer);
  }

  std::string whole; ///< the file to open

private:
  std::string mine;
  std::vector<std::string> all;
};

std::string stem_of(std::size_t number)
{
  const std::string digits = std::to_string(number);
  return "solution-" + std::string(4 - std::min<std::size_t>(4, digits.size()), '0') + digits;
}
} // namespace

Folder::Names SnapshotSeries::files()
{
  return [is_snapshot = snapshot_files(R"(solution-\d{4,})")](const std::string &name)
  { return name == series_file || is_snapshot(name); };
}

void SnapshotSeries::add(double time, Snapshot snapshot)
{
  complete();
  folder.claim({series_file});
  const Pieces pieces(folder, stem_of(listed.size()), snapshot);
  listed.emplace_back(time, pieces.whole);
  writing = std::async(std::launch::async, [this, pieces, snapshot = std::move(snapshot)]() mutable
                       { pieces.write(folder, dimension, std::exchange(snapshot, {})); });
}

void SnapshotSeries::complete()
{
  if (!writing.valid())
    return;
  ranks::collectively([&] { writing.get(); });
  folder.write(series_file, listing());
}

void SnapshotSeries::complete_if_written()
{
  if (writing.valid() && !ranks::any(writing.wait_for(std::chrono::seconds(0)) != std::future_status::ready))
    complete();
}

void SnapshotSeries::clear()
{
  complete();
  listed.clear();
}

void SnapshotSeries::serialize(Archive &archive)
{
  complete();
  archive.serialize_values("snapshots", listed);
}

int SnapshotSeries::list_restored()
{
  int missing = 0;
  for (auto &[time, file] : listed)
    if (std::error_code ignored; !file.empty() && ranks::any(!exists(folder.path() / file, ignored)))
    {
      file.clear();
      ++missing;
    }
  if (!listed.empty())
    folder.write(series_file, listing());
  return missing;
}

bool SnapshotSeries::has_time(double time) const
{
  return any_of(listed, [&](const auto &one) { return std::abs(one.first - time) <= 1e-12 * time; });
}

Folder::Names SnapshotSeries::later_files() const
{
  return [is_ours = files(), count = listed.size()](const std::string &name) {
    return is_ours(name) && (name == series_file ? count == 0 : std::stoul(name.substr(name.find('-') + 1)) >= count);
  };
}

void SnapshotSeries::salvage()
{
  if (!writing.valid() || ranks::count() > 1)
    return;
  writing.get();
  folder.replace(series_file, listing());
}

/// ParaView would lay two files of the same time over each other, so the later one stands for both.
std::string SnapshotSeries::listing() const
{
  std::vector<std::pair<double, std::string>> series;
  for (std::size_t i = 0; i < listed.size(); ++i)
    if (!listed[i].second.empty() && (i + 1 == listed.size() || listed[i + 1].first != listed[i].first))
      series.push_back(listed[i]);
  return pvd_text(series);
}

Folder::Names snapshot_files(const std::string &stem_pattern)
{
  return [pattern = std::regex(stem_pattern + R"((\.pvtu|(\.\d+)?\.vtu))")](const std::string &name)
  { return std::regex_match(name, pattern); };
}

std::filesystem::path write_mesh(const std::filesystem::path &path, Dimension dimension, const Snapshot &mesh)
{
  const Folder::Names mesh_files = snapshot_files("mesh");
  Folder folder(path, run_files::manifest_of_check, mesh_files);
  folder.remove(mesh_files);
  const Pieces pieces(folder, "mesh", mesh);
  ranks::collectively([&] { pieces.write(folder, dimension, mesh); });
  return path / pieces.whole;
}
} // namespace eddyheat
