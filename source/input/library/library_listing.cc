#include <eddyheat/input/library/library.h>
#include <eddyheat/input/library/material_blocks.h>
#include <eddyheat/input/library/quenchants.h>
#include <eddyheat/input/read_case.h>
#include <eddyheat/input/sections/bodies/material_entries.h>
#include <eddyheat/input/syntax/strings.h>

namespace eddyheat
{
namespace
{
using namespace input;

/// Lines of a terminal's width, each with that indent. Nothing for an empty text.
std::string paragraph(const std::string &text, std::size_t indent)
{
  constexpr std::size_t width = 100;
  std::string lines, line;
  for (const std::string &word : split(text, ' '))
  {
    if (!line.empty() && indent + line.size() + word.size() >= width)
    {
      lines += std::string(indent, ' ') + line + "\n";
      line.clear();
    }
    line += (line.empty() ? "" : " ") + word;
  }
  return line.empty() ? lines : lines + std::string(indent, ' ') + line + "\n";
}

/// A number with its unit, or the form of anything longer.
std::string summary(const std::string &value, const Entry &entry)
{
  const std::optional<Measure> measure = parse_measure(value);
  if (!measure)
    return &entry == &material_entries().composition ? value : "a " + lower_case(first_word(value).first);
  return measure->unit.empty() ? normalise_spaces(value + " " + entry.quantity.unit) : value;
}

std::string listing_of(const Block &material)
{
  const MaterialEntries &entries = material_entries();
  const std::string aliases = text_of(material, entries.aliases);
  std::string text = "\n" + name_of(material) + (aliases.empty() ? "" : " (also " + aliases + ")") + "\n" +
                     paragraph(text_of(material, entries.description), 2) + "  File: " + material.origin.file + "\n";
  for (const Documented &documented : entries.properties)
  {
    const std::string value = text_of(material, *documented.property);
    if (value.empty())
      continue;
    const std::string range = documented.range == nullptr ? "" : text_of(material, *documented.range);
    const std::string source = text_of(material, *documented.source);
    text += "  " + documented.property->name + ": " + summary(value, *documented.property) +
            (range.empty() ? "" : "; range " + range) + "\n" +
            paragraph("Source: " + (source.empty() ? "none is given." : source), 6);
  }
  return text;
}
} // namespace

std::string library_listing()
{
  const Library library;
  std::string text = "A region's Material, or a Material section's Based on, may name any of these.\n"
                     "To add your own, name a folder of .prm files in EDDYHEAT_MATERIALS.\n";
  for (const std::filesystem::path &folder : library.folders())
    text += "Read from " + folder.string() + "\n";
  if (library.folders().empty())
    text += "The program's own library was not found.\n";
  for (const Block *material : library.visible())
    text += listing_of(library.written_out(*material));
  text += "\nA Surface's Quenchant may name any of these.\n";
  for (const Quenchant &quenchant : quenchants_of(library))
    text += "\n" + quenchant.name + "\n" + paragraph(quenchant.description(), 2) +
            "  File: " + quenchant.file.string() + "\n";
  return text;
}
} // namespace eddyheat
