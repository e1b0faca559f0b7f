#include <eddyheat/input/sections/sections.h>

#include <eddyheat/input/limits.h>
#include <eddyheat/input/sections/bodies/steel_entries.h>

namespace eddyheat::input
{
namespace
{
const struct OutputEntries : Declaration
{
  OutputEntries() : Declaration("Output", Kind::single, "What goes into the output folder.") {}

  const Entry &snapshots =
      declare("Snapshots", quantities::none, "10",
              "About that many VTU files over a run, besides the start, the report times and where the drives go off.");
  const Entry &case_hardness = declare("Case hardness", quantities::none, "550 HV",
                                       "The hardness down to which the case depth is measured, in `HV` or `HRC`.");
} output_entries;
} // namespace

const Declaration &output_section()
{
  return output_entries;
}

void read_output(Section &section, Case &problem)
{
  problem.output.snapshots = static_cast<int>(section.whole_number(output_entries.snapshots, 0, limits::steps));
  if (problem.transforms() || section.has(output_entries.case_hardness))
    problem.output.case_hardness = read_hardness(section, output_entries.case_hardness);
}
} // namespace eddyheat::input
