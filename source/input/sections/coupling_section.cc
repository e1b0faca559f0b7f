#include <eddyheat/input/sections/sections.h>

namespace eddyheat::input
{
namespace
{
const struct CouplingEntries : Declaration
{
  CouplingEntries() : Declaration("Coupling", Kind::single, "The iteration between field and heat.") {}

  const Entry &scheme =
      declare_choice("Scheme", {"accelerated", "Gauss-Seidel"}, "accelerated",
                     "Gauss-Seidel is Algorithm 1 of Kaufmann et al. (2014), and writes `iterations.csv`.");
  const Entry &tolerance =
      declare("Tolerance", {"a temperature difference", "K"}, "",
              "Gauss-Seidel stops once no temperature changes by more. Without it, a hundredth of the heat's.");
  const Entry &materials = declare_choice("Materials", {"follow", "frozen"}, "follow",
                                          "Frozen, the field keeps the materials of the start: a one-way coupling.");
  const Entry &source_term =
      declare_flag("Source term", "Adds the power that passes through a heated stranded winding to its heat, as "
                                  "equation (12) of that paper does. It is no physical loss. In 2D only.");
} coupling_entries;
} // namespace

const Declaration &coupling_section = coupling_entries;

void read_coupling(Section &section, Case &problem)
{
  CouplingSettings &coupling = problem.coupling;
  coupling.origin = section.origin(coupling_entries.scheme);
  coupling.gauss_seidel = section.text(coupling_entries.scheme) == "Gauss-Seidel";
  coupling.frozen = section.text(coupling_entries.materials) == "frozen";
  coupling.source_term = section.flag(coupling_entries.source_term);
  if ((coupling.gauss_seidel || coupling.frozen || coupling.source_term) && !(problem.heat && problem.electromagnetics))
    throw InputError(section.origin(), "it needs both the sections Electromagnetics and Heat",
                     "Add the one that is missing, or remove this section");
  if (coupling.gauss_seidel)
    coupling.tolerance =
        section.number_if_given(coupling_entries.tolerance, ranges::positive).value_or(problem.heat->tolerance / 100);
  else
    section.forbid(coupling_entries.tolerance, "the accelerated scheme, which follows Heat/Tolerance");
  if (!coupling.source_term)
    return;
  if (problem.dimension == Dimension::three_d)
    section.refuse(coupling_entries.source_term, "in 3D it depends on the gauge of the potential, which has none",
                   "Remove it, or use a 2D model");
  for (const int region : problem.heat->regions)
    if (const Coil *coil = coil_of(problem, region); coil != nullptr && coil->type == CoilType::stranded)
      return;
  section.warn(coupling_entries.source_term, "no stranded winding is heated, so it changes nothing",
               "Add one to Heat/Regions, or remove it");
}
} // namespace eddyheat::input
