#include <eddyheat/input/sections/sections.h>

namespace eddyheat::input
{
namespace
{
const struct ProbeEntries : Declaration
{
  ProbeEntries() : Declaration("Probe", Kind::named, "Reports the temperature and the flux density at a point.") {}

  const Entry &point =
      declare("Point", quantities::length, "", "Required. On a heated region's surface it reads that surface.");
} probe_entries;
} // namespace

const Declaration &probe_section()
{
  return probe_entries;
}

void read_probe(Section &section, Case &problem)
{
  problem.probes.push_back({section.name(), section.origin(probe_entries.point), section.point(probe_entries.point)});
}
} // namespace eddyheat::input
