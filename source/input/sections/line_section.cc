#include <eddyheat/input/sections/sections.h>

#include <eddyheat/input/limits.h>

namespace eddyheat::input
{
namespace
{
const struct LineEntries : Declaration
{
  LineEntries() : Declaration("Line", Kind::named, "Writes the fields along a straight line to `line-NAME.csv`.") {}

  const Entry &from = declare("From", quantities::length, "", "Required. The first point.");
  const Entry &to = declare("To", quantities::length, "", "Required. The last point.");
  const Entry &points = declare("Points", quantities::none, "101", "How many, evenly spaced.");
} line_entries;
} // namespace

const Declaration &line_section()
{
  return line_entries;
}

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
} // namespace eddyheat::input
