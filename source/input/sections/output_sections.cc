#include <eddyheat/input/sections/sections.h>

#include <eddyheat/input/limits.h>
#include <eddyheat/input/sections/bodies/steel_entries.h>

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

const struct LineEntries : Declaration
{
  LineEntries() : Declaration("Line", Kind::named, "Writes the fields along a straight line to `line-NAME.csv`.") {}

  const Entry &from = declare("From", quantities::length, "", "Required. The first point.");
  const Entry &to = declare("To", quantities::length, "", "Required. The last point.");
  const Entry &points = declare("Points", quantities::none, "101", "How many, evenly spaced.");
} line_entries;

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

const Declaration &probe_section = probe_entries;

void read_probe(Section &section, Case &problem)
{
  problem.probes.push_back({section.name(), section.origin(probe_entries.point), section.point(probe_entries.point)});
}

const Declaration &line_section = line_entries;

void read_line(Section &section, Case &problem)
{
  Line line{section.name(), section.origin(), section.point(line_entries.from), section.point(line_entries.to),
            static_cast<int>(section.whole_number(line_entries.points, 2, limits::line_points))};
  if (line.name.find_first_of("/\\") != std::string::npos)
    throw InputError(line.origin, "its name cannot be part of a file name",
                     "Choose one without slashes or backslashes");
  if (line.from == line.to)
    section.refuse(line_entries.to, "it is the same point as From", "Give another point, or use a Probe");
  problem.lines.push_back(std::move(line));

  if (sum_over(problem.lines, &Line::points) > limits::line_points)
    section.refuse(line_entries.points,
                   "the lines together have more than " + limits::stated(limits::line_points, "points"), "Give fewer");
}

const Declaration &output_section = output_entries;

void read_output(Section &section, Case &problem)
{
  problem.output.snapshots = static_cast<int>(section.whole_number(output_entries.snapshots, 0, limits::steps));
  if (problem.transforms() || section.has(output_entries.case_hardness))
    problem.output.case_hardness = read_hardness(section, output_entries.case_hardness);
}
} // namespace eddyheat::input
