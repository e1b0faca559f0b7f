#include <eddyheat/input/sections/sections.h>

#include <eddyheat/input/syntax/strings.h>

namespace eddyheat::input
{
namespace
{
const struct TopLevelEntries : Declaration
{
  TopLevelEntries() : Declaration("", Kind::single, "These entries stand outside any section.") {}

  const Entry &title = declare("Title", quantities::words, "", "A name for the case, repeated in the results.");
  const Entry &dimension =
      declare_choice("Dimension", {"planar", "axisymmetric", "3D"}, "",
                     "Required. In `planar` a point is `x, y`, current runs along z, and results are per metre of "
                     "depth. In `axisymmetric` the axis is z and a point is `r, z`. In `3D` a point is `x, y, z`, or "
                     "`r, z` for (r, 0, z).");
  const Entry &length_unit =
      declare("Length unit", quantities::words, "m",
              "The unit of lengths that have none: `m`, `cm`, `mm`, `um`, `in`, ... Formulas always use metres.");
} top_level_entries;
} // namespace

const Declaration &top_level_section = top_level_entries;

void read_top_level(Section &section, Case &problem, Context &context)
{
  if (section.has(top_level_entries.title))
    problem.title = section.text(top_level_entries.title);
  problem.dimension = context.dimension = static_cast<Dimension>(section.choice(top_level_entries.dimension));

  const std::string &unit = section.text(top_level_entries.length_unit);
  if (!is_unit_of(unit, quantities::length.unit))
    section.refuse(top_level_entries.length_unit, quote(unit) + " is not a unit of length",
                   "Give one such as m, cm, mm or in");
  context.length_unit = parse_unit(unit).value();
}
} // namespace eddyheat::input
