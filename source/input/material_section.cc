#include <eddyheat/input/sections.h>

#include <eddyheat/input/words.h>

#include <algorithm>

namespace eddyheat::input
{
namespace
{
const struct MaterialEntries : Declaration
{
  MaterialEntries()
      : Declaration("Material", Kind::named,
                    "What regions are made of. Each property is a number, formula, table or file. It may depend on "
                    "temperature, frequency, place and, but for density and specific heat, time.")
  {
    declare_unbuilt("Relative permittivity", "1");
    declare_unbuilt("Based on");
    declare_unbuilt("B-H curve");
    declare_unbuilt("Curie factor");
    declare_unbuilt("Core loss");
    declare_unbuilt("Latent heat");
    declare_unbuilt("Melting range");
    declare_unbuilt("Composition");
    declare_unbuilt("Grain size");
    declare_unbuilt("Transformation heat", "true");
  }

  const Entry &conductivity =
      declare("Electrical conductivity", {"an electrical conductivity", "S/m"}, "0", "Give this or `Resistivity`.");
  const Entry &resistivity = declare("Resistivity", {"a resistivity", "ohm m"}, "",
                                     "A table of it is interpolated before the reciprocal is taken.");
  const Entry &permeability =
      declare("Relative permeability", quantities::none, "1", "It does not depend on the field.");
  const Entry &thermal_conductivity =
      declare("Thermal conductivity", {"a thermal conductivity", "W/(m K)"}, "", "Required where it is heated.");
  const Entry &specific_heat = declare("Specific heat", {"a specific heat", "J/(kg K)"}, "",
                                       "Required where it is heated, but for a steady state.");
  const Entry &density =
      declare("Density", {"a density", "kg/m^3"}, "", "Required where it is heated, but for a steady state.");
} material_entries;

std::optional<Property> read_thermal(Section &section, const Entry &entry, const std::vector<Variable> &variables,
                                     const Case &problem)
{
  if (!section.has(entry))
    return std::nullopt;
  const Property property = section.property(entry, ranges::positive, variables);
  if (property.depends_on(Variable::frequency) && !problem.electromagnetics)
    section.refuse(entry, "it depends on the frequency f, but there is no Electromagnetics section",
                   "Give a value that does not depend on it");
  return property;
}

void require_thermal_properties(const Section &section, const Region &region, bool steady)
{
  for (const Entry *entry :
       {&material_entries.thermal_conductivity, &material_entries.specific_heat, &material_entries.density})
    if (!section.has(*entry) && (!steady || entry == &material_entries.thermal_conductivity))
      section.refuse(*entry, "it is missing, and the region " + quote(region.name) + " is heated",
                     "Add 'set " + entry->name + " = ...', in " + entry->quantity.unit);
}

/// What depends on the place can be judged only on the mesh.
void check_start(const Material &material, bool heated, const Case &problem)
{
  std::vector<Property> needed;
  if (problem.electromagnetics)
    needed = {material.conductivity, material.relative_permeability};
  if (heated)
    needed.push_back(*material.thermal_conductivity);
  if (heated && !problem.time.steady)
    needed.insert(needed.end(), {*material.specific_heat, *material.density});

  const Property temperature = heated ? problem.heat->initial_temperature : Property(room_temperature);
  Conditions start;
  start.frequency = problem.electromagnetics ? problem.electromagnetics->frequency : 0;
  if (temperature.is_constant())
    start.temperature = temperature({});
  for (const Property &property : needed)
    if (!property.depends_on(Variable::place) &&
        (temperature.is_constant() || !property.depends_on(Variable::temperature)))
      property.refuse_if_unphysical(start);
}
} // namespace

const Declaration &material_section()
{
  return material_entries;
}

Material read_material(Section &section, const Case &problem)
{
  const std::vector<Variable> all{Variable::temperature, Variable::frequency, Variable::time, Variable::place};

  // The enthalpy is a function of state, which it would not be if these changed with time.
  const std::vector<Variable> timeless{Variable::temperature, Variable::frequency, Variable::place};

  Material material;
  material.name = section.name();
  section.forbid_both(material_entries.conductivity, material_entries.resistivity);
  material.conductivity = section.has(material_entries.resistivity)
                              ? section.property(material_entries.resistivity, ranges::positive, all).reciprocal()
                              : section.property(material_entries.conductivity, ranges::not_negative, all);
  material.relative_permeability = section.property(material_entries.permeability, ranges::positive, all);
  material.thermal_conductivity = read_thermal(section, material_entries.thermal_conductivity, all, problem);
  material.specific_heat = read_thermal(section, material_entries.specific_heat, timeless, problem);
  material.density = read_thermal(section, material_entries.density, timeless, problem);
  return material;
}

void check_material_in_use(const Section &section, const Case &problem, Context &context)
{
  bool used = false;
  for (std::size_t i = 0; i < problem.regions.size(); ++i)
  {
    const Region &region = problem.regions[i];
    if (region.material.name != section.name())
      continue;
    used = true;
    const bool heated =
        problem.heat && std::count(problem.heat->regions.begin(), problem.heat->regions.end(), static_cast<int>(i)) > 0;
    if (heated)
      require_thermal_properties(section, region, problem.time.steady);
    check_start(region.material, heated, problem);
  }
  if (!used)
    context.warnings.push_back(
        describe(section.origin(), "no region is made of this material", "Check its name, or remove it"));
}
} // namespace eddyheat::input
