// The members of PhaseRecord that follow a change of the mesh.
#include <eddyheat/heat/phases/phase_record.h>

#include <eddyheat/base/parallel/ranks.h>
#include <eddyheat/mesh/mesh_archive.h>

#include <map>
#include <set>

namespace eddyheat
{
namespace
{
std::multimap<int, int> ranks_of_coarse_cells(const AdaptiveMesh &mesh)
{
  std::set<int> own;
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
    own.insert(mesh.cell(cell).coarse);
  const auto all = ranks::gather(std::vector(own.begin(), own.end()));
  std::multimap<int, int> result;
  for (int rank = 0; rank < ranks::count(); ++rank)
    for (const int coarse : all[rank])
      result.emplace(coarse, rank);
  return result;
}
} // namespace

PhaseRecord::Patch PhaseRecord::part_of(const Patches::value_type &parent, const Key &child) const
{
  const Grid lattice = grid(mesh.dim(), even_points(intervals));
  Patch part;
  for (int i = 0; i < volume(size_of(lattice)); ++i)
  {
    const Vec3 corner{1.0 * child[2], 1.0 * child[3], 1.0 * child[4]};
    const Phases phases = between_nodes(parent, std::ldexp(1.0, -child[1]) * (corner + point_of(lattice, i)));
    part.peaks.push_back(phases.peak_temperature);
    if (!parent.second.phases.empty())
      part.phases.push_back(phases);
  }
  return part;
}

/// Takes what lies in this rank's cells out of a list of patches: each one's key, count of phases, peaks and phases.
void PhaseRecord::adopt(const std::vector<double> &message, const std::function<int(Key)> &owner_of)
{
  for (auto next = message.begin(); next != message.end();)
  {
    Key key{};
    for (int &entry : key)
      entry = static_cast<int>(*next++);
    Patches::value_type patch{key, {}};
    patch.second.phases.resize(static_cast<std::size_t>(*next++));
    patch.second.peaks.resize(volume(cube(mesh.dim(), intervals + 1)));
    for (double &peak : patch.second.peaks)
      peak = *next++;
    for (Phases &phases : patch.second.phases)
      for (const auto number : phase_numbers)
        phases.*number = *next++;

    if (owner_of(key) >= 0)
    {
      patches.insert(std::move(patch));
      continue;
    }
    // One change splits a cell once at most.
    for (int child = 0; child < 1 << mesh.dim(); ++child)
      if (const Key part{key[0], key[1] + 1, 2 * key[2] + (child & 1), 2 * key[3] + (child >> 1 & 1),
                         2 * key[4] + (child >> 2)};
          owner_of(part) >= 0)
        patches.emplace(part, part_of(patch, part));
  }
}

std::function<int(PhaseRecord::Key)> PhaseRecord::owners() const
{
  std::unordered_map<Key, int, boost::hash<Key>> cells;
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
    cells.emplace(key_of(mesh.cell(cell)), cell);
  return [cells = std::move(cells)](Key key)
  {
    for (; key[1] >= 0; key = {key[0], key[1] - 1, key[2] / 2, key[3] / 2, key[4] / 2})
      if (const auto cell = cells.find(key); cell != cells.end())
        return cell->second;
    return -1;
  };
}

void PhaseRecord::list_patches(const std::function<int(Key)> &owner_of)
{
  of_cells.assign(mesh.n_cells(), {});
  for (Patches::value_type &patch : patches)
    of_cells[owner_of(patch.first)].push_back(&patch);
}

void PhaseRecord::adapt_to_mesh()
{
  const std::function<int(Key)> owner_of = owners();

  // Those that no own cell holds any more have been split, or have gone to another rank that shares the coarse cell.
  const std::multimap<int, int> sharers = ranks_of_coarse_cells(mesh);
  std::vector<std::vector<double>> messages(ranks::count());
  for (auto patch = patches.begin(); patch != patches.end();)
  {
    if (owner_of(patch->first) >= 0)
    {
      ++patch;
      continue;
    }
    const auto &[peaks, all_phases] = patch->second;
    std::vector<double> message(patch->first.begin(), patch->first.end());
    message.push_back(static_cast<double>(all_phases.size()));
    boost::push_back(message, peaks);
    for (const Phases &phases : all_phases)
      for (const auto number : phase_numbers)
        message.push_back(phases.*number);
    for (auto [sharer, end] = sharers.equal_range(patch->first[0]); sharer != end; ++sharer)
      boost::push_back(messages[sharer->second], message);
    patch = patches.erase(patch);
  }
  for (const std::vector<double> &received : ranks::exchange(messages))
    adopt(received, owner_of);
  list_patches(owner_of);
}
} // namespace eddyheat
