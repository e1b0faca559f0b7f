#include <eddyheat/input/sections.h>

#include <eddyheat/input/schedule.h>
#include <eddyheat/input/words.h>

#include <algorithm>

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
  const Entry &resonance =
      declare("Follow resonance", quantities::none, "",
              "A coil with a source and a `Series capacitance`. The frequency keeps its source's voltage and current "
              "in phase. `Frequency` is then where the search starts, and what the start mesh is made for.");
  const Entry &degree = declare("Degree", quantities::none, {"3", "2"},
                                "Of the field's elements, 1 being the lowest order: up to 10 in 2D and 4 in 3D.");
} electromagnetics_entries;

/// Heat is solved with its properties at one frequency throughout.
void refuse_thermal_properties_of_frequency(const Section &section, const Case &problem)
{
  for (const int region : problem.heat->regions)
  {
    const Material &material = problem.regions[region].material;
    for (const auto *property : {&material.thermal_conductivity, &material.specific_heat, &material.density})
      if (*property && (*property)->depends_on(Variable::frequency))
        section.refuse(electromagnetics_entries.resonance,
                       "the frequency will change, but a thermal property of the material " + quote(material.name) +
                           " depends on f",
                       "Give it a Thermal conductivity, Specific heat and Density that do not");
  }
}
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
  settings.origin =
      section.origin(section.has(electromagnetics_entries.resonance) ? electromagnetics_entries.resonance
                                                                     : electromagnetics_entries.frequency);
  settings.frequency = section.number(electromagnetics_entries.frequency, ranges::positive);
  const int highest_degree = problem.dimension == Dimension::three_d ? 4 : 10;
  settings.degree = static_cast<int>(section.whole_number(electromagnetics_entries.degree, 1, highest_degree));
}

void read_resonance(Section &section, Case &problem)
{
  const Entry &entry = electromagnetics_entries.resonance;
  if (!section.has(entry))
    return;
  const std::string &name = section.text(entry);
  std::vector<std::string> names;
  for (const Coil &coil : problem.coils)
    names.push_back(coil.name);
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end())
    section.refuse(entry, "unknown coil " + quote(name), "The nearest known name is " + quote(nearest(name, names)));

  const int index = static_cast<int>(found - names.begin());
  if (!is_driven(problem.coils[index], problem.time))
    section.refuse(entry, "the coil " + quote(name) + " has no source that is ever on",
                   "Give it a Current, Voltage or Power other than zero, or name another coil");
  if (!problem.coils[index].series_capacitance)
    section.refuse(entry, "the coil " + quote(name) + " has no capacitor to resonate with",
                   "Give it a Series capacitance");
  if (problem.heat)
    refuse_thermal_properties_of_frequency(section, problem);
  problem.electromagnetics->resonant_coil = index;
}
} // namespace eddyheat::input
