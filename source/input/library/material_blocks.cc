#include <eddyheat/input/library/material_blocks.h>

#include <eddyheat/input/sections/bodies/material_entries.h>
#include <eddyheat/input/syntax/strings.h>

#include <algorithm>
#include <regex>
#include <set>

namespace eddyheat::input
{
namespace
{
/// The same for "Ti-6Al-4V" and "ti6al4v".
std::string search_key(const std::string &name)
{
  std::string key = lower_case(name);
  key.erase(std::remove_if(key.begin(), key.end(), [](char c) { return c == ' ' || c == '-' || c == '_'; }), key.end());
  return key;
}

bool sets(const Block &block, const Entry &entry)
{
  return !text_of(block, entry).empty();
}

bool unsets(const Block &block, const Entry &entry)
{
  return mention(block, entry) != nullptr && !sets(block, entry);
}

bool ends_magnetism(const Block &own, const Block &base)
{
  const MaterialEntries &entries = material_entries();
  if (sets(own, entries.bh_curve))
    return false;
  if (!sets(own, entries.permeability))
    return unsets(own, sets(base, entries.bh_curve) ? entries.bh_curve : entries.permeability);
  const std::optional<Measure> permeability = parse_measure(text_of(own, entries.permeability));
  return permeability && permeability->number <= 1;
}

/// Of a property's text: a formula of H, a table with a unit of H, or a file, which is not yet read.
bool may_depend_on_field(const std::string &text)
{
  static const std::regex sign(R"(^file\b|\bH\b|A/|Oe\b|[Aa]mpere|[Oo]ersted)");
  return std::regex_search(text, sign);
}

/// The properties of `base` that cannot stand beside what `own` says.
std::set<const Entry *> contradicted(const Block &own, const Block &base)
{
  const MaterialEntries &entries = material_entries();
  std::set<const Entry *> found;
  for (const auto &[first, second] :
       {std::pair{&entries.conductivity, &entries.resistivity}, std::pair{&entries.permeability, &entries.bh_curve},
        std::pair{&entries.curie_factor, &entries.curie_temperature}})
    if (sets(own, *first) || sets(own, *second))
      found.insert({first, second});
  if (unsets(own, entries.latent_heat) || unsets(own, entries.melting_range))
    found.insert({&entries.latent_heat, &entries.melting_range});
  if (unsets(own, entries.composition))
    found.insert(&entries.grain_size);
  if (ends_magnetism(own, base))
    found.insert({&entries.saturation, &entries.curie_temperature, &entries.curie_factor, &entries.core_loss,
                  &entries.coercive_field});
  if (sets(own, entries.bh_curve) || may_depend_on_field(text_of(own, entries.permeability)))
    found.insert(&entries.saturation);
  // Who unsets either of the two wants no Curie point.
  if (unsets(own, entries.curie_factor) || unsets(own, entries.curie_temperature))
    found.insert({&entries.curie_factor, &entries.curie_temperature});
  return found;
}
} // namespace

bool is_section_of(const Declaration &kind, const Block &block)
{
  return first_word(block.title).first == kind.keyword;
}

std::string name_of(const Block &block)
{
  return first_word(block.title).second;
}

std::vector<std::string> names_of(const Block &material)
{
  std::vector<std::string> names{name_of(material)};
  for (const std::string &alias : split(text_of(material, material_entries().aliases), ','))
    if (!alias.empty())
      names.push_back(alias);
  return names;
}

const Assignment *mention(const Block &block, const Entry &entry)
{
  for (const Assignment &assignment : block.assignments)
    if (assignment.name == entry.name)
      return &assignment;
  return nullptr;
}

std::string text_of(const Block &block, const Entry &entry)
{
  const Assignment *assignment = mention(block, entry);
  return assignment == nullptr ? "" : assignment->value;
}

const Block *find_material(const std::string &name, const std::vector<const Block *> &materials)
{
  const std::string key = search_key(name);
  for (const Block *material : materials)
    if (search_key(name_of(*material)) == key)
      return material;
  for (const Block *material : materials)
    for (const std::string &alias : names_of(*material))
      if (search_key(alias) == key)
        return find_material(name_of(*material), materials); // an earlier namesake hides it
  return nullptr;
}

Block inherit(Block own, const Block &base)
{
  const MaterialEntries &entries = material_entries();
  const std::set<const Entry *> dropped = contradicted(own, base);
  std::set<std::string> withheld{entries.aliases.name};
  for (const Assignment &assignment : own.assignments)
    withheld.insert(assignment.name);
  for (const Documented &documented : entries.properties)
    if (dropped.count(documented.property) > 0 || mention(own, *documented.property) != nullptr)
      for (const Entry *entry : {documented.property, documented.source, documented.range})
        if (entry != nullptr)
          withheld.insert(entry->name);

  std::vector<Assignment> &all = own.assignments;
  std::copy_if(base.assignments.begin(), base.assignments.end(), std::back_inserter(all),
               [&](const Assignment &assignment) { return withheld.count(assignment.name) == 0; });
  const auto is_base = [&](const Assignment &assignment) { return assignment.name == entries.based_on.name; };
  all.erase(std::remove_if(all.begin(), all.end(), is_base), all.end());
  return own;
}
} // namespace eddyheat::input
