#include <eddyheat/input/sections.h>

namespace eddyheat::input
{
namespace
{
const struct OutputEntries : Declaration
{
  OutputEntries() : Declaration("Output", Kind::single, "What goes into the output folder.") {}

  const Entry &snapshots = declare("Snapshots", quantities::none, "10",
                                   "About that many VTU files over a run, besides the start and the report times.");
} output_entries;
} // namespace

const Declaration &output_section()
{
  return output_entries;
}

void read_output(Section &section, Case &problem)
{
  constexpr int most_snapshots = 1000000;
  problem.output.snapshots = static_cast<int>(section.whole_number(output_entries.snapshots, 0, most_snapshots));
}
} // namespace eddyheat::input
