#include <eddyheat/input/sections.h>

namespace eddyheat::input
{
namespace
{
const struct ElectromagneticsEntries : Declaration
{
  ElectromagneticsEntries()
      : Declaration("Electromagnetics", Kind::single,
                    "The time-harmonic field. It needs a driven coil. Without this section only heat is solved.")
  {
    declare_unbuilt("Material matrices", "consistent");
    declare_unbuilt("Displacement current", "false");
    declare_unbuilt("Harmonics", "1");
    declare_unbuilt("Phasor", "steady");
  }

  const Entry &frequency = declare("Frequency", quantities::frequency, "", "Required. That of all drives.");
  const Entry &degree = declare("Degree", quantities::none, {"3", "2"},
                                "Of the field's elements, 1 being the lowest order: up to 10 in 2D and 4 in 3D.");
} electromagnetics_entries;
} // namespace

const Declaration &electromagnetics_section()
{
  return electromagnetics_entries;
}

void read_electromagnetics(Section &section, Case &problem)
{
  const std::vector<std::string> frequencies = section.list(electromagnetics_entries.frequency);
  if (frequencies.size() > 1)
    section.refuse(electromagnetics_entries.frequency, "a list of several frequencies is not built yet",
                   "Give one frequency, with a point for its decimals");

  Electromagnetics &settings = problem.electromagnetics.emplace();
  settings.frequency = section.number(electromagnetics_entries.frequency, ranges::positive);
  const int highest_degree = problem.dimension == Dimension::three_d ? 4 : 10;
  settings.degree = static_cast<int>(section.whole_number(electromagnetics_entries.degree, 1, highest_degree));
}
} // namespace eddyheat::input
