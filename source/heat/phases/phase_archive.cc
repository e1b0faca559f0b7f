// What a checkpoint holds of Transformations and of a PhaseRecord.
#include <eddyheat/heat/phases/phase_record.h>

#include <eddyheat/mesh/mesh_archive.h>

namespace eddyheat
{
void serialize(ByteArchive &ar, Phases &phases)
{
  for (const auto number : phase_numbers)
    ar(phases.*number);
}

void Transformations::serialize(Archive &archive, const std::string &name)
{
  serialize_on_cells(archive, name, points.mesh(), cells,
                     [&](int cell, ByteArchive &ar)
                     {
                       ar(states[cell]);
                       if (!states[cell].empty() && states[cell].size() != n_points(cell))
                         throw RunError("a cell has other points");
                     });
}

void PhaseRecord::serialize(Archive &archive)
{
  const std::string name = "reported phases";
  if (!archive.restores())
  {
    const std::vector<Key> keys = mapped(patches, &Patches::value_type::first);
    return archive.save_records(
        name, keys, [&](std::size_t i, ByteArchive &ar) { ar(patches[keys[i]].peaks, patches[keys[i]].phases); });
  }
  const std::function<int(Key)> owner_of = owners();
  patches.clear();
  archive.visit_records(name,
                        [&](const Key &key, ByteArchive &ar)
                        {
                          const bool is_own = owner_of(key) >= 0;
                          if (is_own)
                            ar(patches[key].peaks, patches[key].phases);
                          return is_own;
                        });
  list_patches(owner_of);
}
} // namespace eddyheat
