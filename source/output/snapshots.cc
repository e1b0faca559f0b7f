#include <eddyheat/output/snapshots.h>

#include <eddyheat/base/ranks.h>
#include <eddyheat/output/vtu.h>

#include <regex>

namespace eddyheat
{
std::string write_snapshot(Folder &folder, const std::string &stem, Dimension dimension, const Snapshot &snapshot)
{
  if (ranks::count() == 1)
  {
    folder.write(stem + ".vtu", vtu_text(dimension, snapshot));
    return stem + ".vtu";
  }

  const auto piece_of = [&](int rank) { return stem + "." + std::to_string(rank) + ".vtu"; };
  const std::vector<long> offsets = ranks::offsets(static_cast<long>(snapshot.samples.points.size()));
  std::vector<std::string> pieces;
  for (int rank = 0; rank < ranks::count(); ++rank)
    if (offsets[rank + 1] > offsets[rank])
      pieces.push_back(piece_of(rank));
  std::string whole = stem + ".pvtu";
  std::set<std::string> names(pieces.begin(), pieces.end());
  names.insert(whole);
  folder.claim(names);
  ranks::collectively(
      [&]
      {
        if (snapshot.samples.points.empty())
          return;
        const std::string mine = piece_of(ranks::mine());
        folder.replace(mine, vtu_text(dimension, snapshot));
        if (mine == pieces.front()) // only a rank with cells can tell which arrays there are
          folder.replace(whole, pvtu_text(dimension, snapshot.samples, pieces));
      });
  return whole;
}

Folder::Names snapshot_files(const std::string &stem_pattern)
{
  return [pattern = std::regex(stem_pattern + R"((\.pvtu|(\.\d+)?\.vtu))")](const std::string &name)
  { return std::regex_match(name, pattern); };
}

std::filesystem::path write_mesh(const std::filesystem::path &path, Dimension dimension, const Snapshot &mesh)
{
  const Folder::Names mesh_files = snapshot_files("mesh");
  Folder folder(path, ".eddyheat-check", mesh_files);
  folder.remove(mesh_files);
  return path / write_snapshot(folder, "mesh", dimension, mesh);
}
} // namespace eddyheat
