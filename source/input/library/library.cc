#include <eddyheat/input/library/library.h>

#include <eddyheat/input/library/material_blocks.h>
#include <eddyheat/input/sections/bodies/material_entries.h>
#include <eddyheat/input/sections/bodies/region_entries.h>
#include <eddyheat/input/sections/sections.h>
#include <eddyheat/input/syntax/strings.h>
#include <eddyheat/input/syntax/text_file.h>

#include <algorithm>
#include <cstdlib>

namespace eddyheat::input
{
namespace
{
namespace fs = std::filesystem;

constexpr const char *folders_variable = "EDDYHEAT_MATERIALS";

/// Beside the installed program, wherever that has been moved; else behind the link in the build folder.
std::optional<fs::path> own_folder()
{
  std::error_code ignored;
  const fs::path program = fs::read_symlink("/proc/self/exe", ignored);
  for (const char *way : {EDDYHEAT_LIBRARY_FROM_PROGRAM, EDDYHEAT_LIBRARY_IN_BUILD})
    if (const fs::path folder = program.parent_path() / way; folder.is_absolute() && fs::is_directory(folder, ignored))
      return fs::canonical(folder, ignored);
  return std::nullopt;
}

std::vector<const Block *> materials_among(const std::vector<Block> &blocks)
{
  std::vector<const Block *> found;
  for (const Block &block : blocks)
    if (is_section_of(material_section, block))
      found.push_back(&block);
  return found;
}

/// Reads the library at its first use, so that a case with materials of its own does not depend on it.
class LazyLibrary
{
public:
  const Library *operator->()
  {
    if (!library)
      library.emplace();
    return &*library;
  }

private:
  std::optional<Library> library;
};

bool sets_any(const Block &material, std::initializer_list<const Entry *> entries)
{
  return std::any_of(entries.begin(), entries.end(),
                     [&](const Entry *entry) { return mention(material, *entry) != nullptr; });
}

/// A section named C45 with no more than a density would be an insulator, which is hardly what was meant.
void refuse_hollow_namesake(const Block &material, LazyLibrary &library)
{
  const MaterialEntries &entries = material_entries();
  if (sets_any(material, {&entries.conductivity, &entries.resistivity, &entries.permeability, &entries.bh_curve}) ||
      lower_case(name_of(material)) == Material().name || library->find(name_of(material)) == nullptr)
    return;
  throw InputError(material.origin,
                   "it has the name of a material of the library but inherits nothing, and so would not conduct",
                   "Add 'set Based on = " + name_of(material) + "', or give it an Electrical conductivity, if only 0");
}

void write_out_section(Block &material, LazyLibrary &library)
{
  const Entry &based_on = material_entries().based_on;
  if (!text_of(material, based_on).empty())
    material = library->written_out(material);

  // "--set 'Material C45/Density=7800'" changes one entry of the C45 that the case uses; it does not empty the rest.
  else if (material.origin.line == 0 && mention(material, based_on) == nullptr)
    if (const Block *base = library->find(name_of(material)))
      material = inherit(material, library->written_out(*base));
}

/// The name of the section that a region's entry means. It is added to `blocks` if it is the library's.
std::string provide(const Assignment &naming, std::vector<Block> &blocks, LazyLibrary &library)
{
  const std::vector<const Block *> own = materials_among(blocks);
  std::vector<std::string> names{Material().name};
  for (const Block *material : own)
    names.push_back(name_of(*material));
  if (std::count(names.begin(), names.end(), naming.value) > 0)
    return naming.value;
  if (const Block *material = find_material(naming.value, own))
    return name_of(*material);

  const Block *found = library->find(naming.value);
  if (found == nullptr)
    library->refuse_unknown(naming, names);
  for (const Block *material : own)
    if (material->origin.line == 0 && library->find(name_of(*material)) == found)
      return name_of(*material); // --set has changed it under another of its names

  // Under the user's spelling, which no section of the case has.
  const Block empty{material_section.keyword + " " + naming.value, found->origin, {}};
  blocks.push_back(inherit(empty, library->written_out(*found)));
  return naming.value;
}
} // namespace

Library::Library()
{
  const char *listed = std::getenv(folders_variable); // NOLINT(concurrency-mt-unsafe): nothing sets it
  for (const std::string &folder : split(listed == nullptr ? "" : listed, ':'))
    if (!folder.empty())
      read_folder(folder);
  if (const std::optional<fs::path> folder = own_folder())
    read_folder(*folder);
}

void Library::read_folder(const fs::path &folder)
{
  std::error_code error;
  std::vector<fs::path> files;
  for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator(); entry.increment(error))
    if (lower_case(entry->path().extension()) == ".prm" && entry->path().filename().string().front() != '.')
      files.push_back(entry->path());
  if (error)
    throw InputError({folders_variable, 0, ""}, "cannot read the folder '" + folder.string() + "': " + error.message(),
                     "List folders of .prm files, with ':' between them");
  std::sort(files.begin(), files.end());
  searched.push_back(folder);

  const std::size_t first = materials.size();
  for (const fs::path &file : files)
    for (const Block &block : scan(read_text_file(file, {}), file, {}).blocks)
    {
      if (block.title.empty() && block.assignments.empty())
        continue;
      if (!is_section_of(material_section, block) || name_of(block).empty())
        throw InputError(block.origin, "a file of the material library may hold only named Material sections",
                         "Move it out of that folder");
      for (std::size_t i = first; i < materials.size(); ++i)
        if (lower_case(materials[i].title) == lower_case(block.title))
          throw InputError(block.origin, "'" + materials[i].origin.file + "' has a material of this name too",
                           "Rename one of the two sections");
      materials.push_back(block);
    }
}

std::vector<const Block *> Library::visible() const
{
  std::vector<const Block *> found;
  for (const Block &material : materials)
    if (find(name_of(material)) == &material)
      found.push_back(&material);
  return found;
}

const Block *Library::find(const std::string &name) const
{
  return find_material(name, materials_among(materials));
}

Block Library::written_out(const Block &material) const
{
  return written_out(material, materials_among(materials));
}

// No material is a candidate twice. So one may be based on the namesake that it hides, and no loop goes on for ever.
Block Library::written_out(const Block &material, std::vector<const Block *> candidates) const
{
  const Assignment *based_on = mention(material, material_entries().based_on);
  if (based_on == nullptr || based_on->value.empty())
    return material;
  candidates.erase(std::remove(candidates.begin(), candidates.end(), &material), candidates.end());
  if (const Block *base = find_material(based_on->value, candidates))
    return inherit(material, written_out(*base, candidates));
  if (find(based_on->value) != nullptr)
    throw InputError(based_on->origin, quote(based_on->value) + " is in the end based on itself",
                     "Base it on another material");
  refuse_unknown(*based_on, {});
}

void Library::refuse_unknown(const Assignment &naming, std::vector<std::string> others) const
{
  if (materials.empty())
    throw InputError(naming.origin, "unknown material " + quote(naming.value) + ", and no library was found",
                     "Install the program with 'cmake --install', or name the library's folder in " +
                         std::string(folders_variable));
  for (const Block &material : materials)
    for (const std::string &name : names_of(material))
      others.push_back(name);
  throw InputError(
      naming.origin, "unknown material " + quote(naming.value),
      suggestion(naming.value, others, "Give its properties in a Material section") +
          "; --materials lists the library" +
          (naming.name == material_entries().based_on.name ? ", whose materials alone can be a base" : ""));
}

void expand_library_materials(Document &document)
{
  LazyLibrary library;
  std::vector<Block> &blocks = document.blocks;
  const bool has_field = std::any_of(blocks.begin(), blocks.end(),
                                     [](const Block &block) { return is_section_of(electromagnetics_section, block); });
  for (Block &block : blocks)
    if (is_section_of(material_section, block))
    {
      write_out_section(block, library);
      if (has_field)
        refuse_hollow_namesake(block, library);
    }

  // By index, since sections are added meanwhile.
  for (std::size_t i = 0; i < blocks.size(); ++i)
    for (std::size_t j = 0; is_section_of(region_section, blocks[i]) && j < blocks[i].assignments.size(); ++j)
      if (const Assignment naming = blocks[i].assignments[j];
          naming.name == region_entries.material.name && !naming.value.empty())
      {
        const std::string name = provide(naming, blocks, library);
        blocks[i].assignments[j].value = name;
      }
}
} // namespace eddyheat::input
