#include <eddyheat/input/sections.h>

#include <eddyheat/input/words.h>

#include <algorithm>

namespace eddyheat::input
{
namespace
{
constexpr Quantity resistance_quantity{"a resistance", "ohm"};

const struct CoilEntries : Declaration
{
  CoilEntries()
      : Declaration("Coil", Kind::named,
                    "Regions in series, with their circuit. A coil with neither `Current` nor `Voltage` is closed "
                    "through its series elements, or open if it has none.")
  {
    declare_unbuilt("Power");
    declare_unbuilt("Terminals");
    declare_unbuilt("Velocity", "0", {"a velocity", "m/s"});
  }

  const Entry &regions = declare("Regions", quantities::none, "",
                                 "Required. In series, and so are their copies. Positive current runs anticlockwise "
                                 "seen from +z, and along +z in `planar`.");
  const Entry &return_regions =
      declare("Return regions", quantities::none, "", "In series too, with the current reversed.");
  const Entry &type = declare_choice("Type", {"stranded", "solid"}, "",
                                     "Required. A stranded coil has a uniform current. A solid one has one turn in "
                                     "each region, with its own eddy currents; in 3D it is not built yet.");
  const Entry &turns =
      declare("Turns", quantities::none, "", "In each copy of each region. Required for a stranded coil.");
  const Entry &fill_factor = declare("Fill factor", quantities::none, "1",
                                     "The conducting share of a stranded winding. One with a conducting `Material` "
                                     "has the direct-current loss J²/(2 σ fill).");
  const Entry &current =
      declare("Current", {"a current", "A"}, "", "The source's current, followed by `rms` or `peak`.");
  const Entry &voltage =
      declare("Voltage", {"a voltage", "V"}, "", "The source's voltage, followed by `rms` or `peak`.");
  const Entry &phase = declare("Phase", {"an angle", "rad"}, "0 deg", "Of the source, with e^(+jωt).");
  const Entry &resistance =
      declare("Resistance", resistance_quantity, "", "In series. 0 shorts a coil with no source.");
  const Entry &capacitance = declare("Series capacitance", {"a capacitance", "F"}, "", "In series.");
  const Entry &load_resistance =
      declare("Load resistance", resistance_quantity, "", "In series; its power is reported apart.");
} coil_entries;

/// Where a shape and its copies meet the axis of an axisymmetric model, a hollow included.
std::vector<Interval> on_axis(const Shape &shape)
{
  std::vector<Interval> first;
  if (shape.kind == ShapeKind::cylinder && shape.radius.lower == 0)
    first = {shape.z};
  const double middle = shape.center[2];
  if (shape.kind == ShapeKind::sphere)
    first = {{middle - shape.radius.upper, middle - shape.radius.lower},
             {middle + shape.radius.lower, middle + shape.radius.upper}};
  for (std::size_t i = 0; i < shape.points.size(); ++i)
  {
    const auto &corner = shape.points[i], &next = shape.points[(i + 1) % shape.points.size()];
    const double other = next[0] == 0 ? next[1] : corner[1];
    if (corner[0] == 0)
      first.push_back({std::min(corner[1], other), std::max(corner[1], other)});
  }

  std::vector<Interval> all;
  for (int copy = 0; copy < shape.copies; ++copy)
    for (const Interval &interval : first)
      all.push_back({interval.lower + copy * shape.pitch, interval.upper + copy * shape.pitch});
  return all;
}

/// Whether later regions leave some of this one on the axis: a ring may be a disc with a hole of air.
bool touches_axis(const std::vector<Region> &regions, int index)
{
  std::vector<Interval> covers;
  for (std::size_t later = index + 1; later < regions.size(); ++later)
    for (const Interval &cover : on_axis(regions[later].shape))
      if (cover.upper > cover.lower)
        covers.push_back(cover);
  std::sort(covers.begin(), covers.end(), [](const Interval &a, const Interval &b) { return a.lower < b.lower; });

  constexpr double round_off = 1e-12; // m
  for (const Interval &own : on_axis(regions[index].shape))
  {
    std::optional<double> covered_to;
    for (const Interval &cover : covers)
      if (const double next = covered_to.value_or(own.lower); cover.lower <= next + round_off && cover.upper >= next)
        covered_to = cover.upper;
    if (!covered_to || *covered_to < own.upper - round_off)
      return true;
  }
  return false;
}

void check_solid_part(const Section &section, const Entry &entry, int index, const Case &problem)
{
  const Region &region = problem.regions[index];
  if (!region.material.conducts())
    section.refuse(entry, "the region " + quote(region.name) + " of this solid coil does not conduct",
                   "Give it a Material with an Electrical conductivity or Resistivity, or set Type = stranded");
  if (problem.dimension == Dimension::axisymmetric && touches_axis(problem.regions, index))
    section.refuse(entry, "the region " + quote(region.name) + " of this solid coil touches the axis",
                   "Make it a ring, with an inner radius");
}

/// Adds to the last of the problem's coils.
void add_parts(Section &section, const Entry &entry, double direction, Case &problem)
{
  for (const int region : section.regions(entry, problem.regions))
  {
    for (const Coil &coil : problem.coils)
      for (const CoilPart &part : coil.parts)
        if (part.region == region)
          section.refuse(entry,
                         "the region " + quote(problem.regions[region].name) + " is already in the coil " +
                             quote(coil.name),
                         "List each region once, in one coil");
    if (problem.coils.back().type == CoilType::solid)
      check_solid_part(section, entry, region, problem);
    problem.coils.back().parts.push_back({region, direction});
  }
}

void read_winding(Section &section, Coil &coil)
{
  coil.type = static_cast<CoilType>(section.choice(coil_entries.type));
  if (coil.type == CoilType::stranded)
  {
    coil.turns = section.number(coil_entries.turns, ranges::positive);
    coil.fill_factor = section.number(coil_entries.fill_factor, {ranges::smallest, 1, "above 0 and at most 1"});
    return;
  }
  if (section.dimension() == Dimension::three_d)
    section.refuse(coil_entries.type, "a solid coil in 3D is not built yet", "Set Type = stranded, or use a 2D model");
  if (section.number_if_given(coil_entries.turns, ranges::positive).value_or(1) != 1)
    section.refuse(coil_entries.turns, "a solid coil has one turn in each region",
                   "Remove it and give the region Copies, or set Type = stranded");
  if (section.number_if_given(coil_entries.fill_factor, ranges::positive).value_or(1) != 1)
    section.forbid(coil_entries.fill_factor, "a solid coil");
}

double read_peak(Section &section, const Entry &entry)
{
  const std::string &text = section.text(entry);
  const std::string form = lower_case(first_word(text).first);
  const std::string example = "'100 " + std::string(entry.quantity.unit) + " rms'";
  if (form == "formula" || form == "table" || form == "file")
    section.refuse(entry, "a drive that is a " + form + ", to depend on t, is not built yet",
                   "Give a constant, as in " + example);
  if (section.list(entry).size() > 1)
    section.refuse(entry, "a list of amplitudes, for several frequencies, is not built yet",
                   "Give one, with a point for its decimals");

  for (const auto &[word, to_peak] : {std::pair<std::string, double>{"rms", std::sqrt(2.0)}, {"peak", 1}})
    if (text.size() > word.size() && lower_case(text.substr(text.size() - word.size())) == word)
      return to_peak *
             to_si(tidy(text.substr(0, text.size() - word.size())), entry.quantity, ranges::any, section.origin(entry));
  section.refuse(entry, quote(text) + " does not say whether it is rms or peak",
                 "End it with 'rms' or 'peak', as in " + example);
}

double read_phase(Section &section)
{
  const double phase = section.number(coil_entries.phase, ranges::any);
  if (std::abs(phase) > 2 * pi && parse_measure(section.text(coil_entries.phase))->unit.empty())
    section.warn(coil_entries.phase, "a bare angle is in radians", "Add 'deg' if you mean degrees");
  return phase;
}

void read_circuit(Section &section, Coil &coil)
{
  coil.resistance = section.number_if_given(coil_entries.resistance, ranges::not_negative).value_or(0);
  coil.load_resistance = section.number_if_given(coil_entries.load_resistance, ranges::not_negative).value_or(0);
  coil.series_capacitance = section.number_if_given(coil_entries.capacitance, ranges::positive);
  const double phase = read_phase(section);

  section.forbid_both(coil_entries.current, coil_entries.voltage);
  if (section.has(coil_entries.current) || section.has(coil_entries.voltage))
  {
    coil.drive = section.has(coil_entries.current) ? Drive::current : Drive::voltage;
    const double peak = read_peak(section, coil.drive == Drive::current ? coil_entries.current : coil_entries.voltage);
    coil.amplitude = peak * std::polar(1.0, phase);
  }
  else if (section.has(coil_entries.resistance) || section.has(coil_entries.load_resistance) ||
           section.has(coil_entries.capacitance))
    coil.drive = Drive::voltage;
}
} // namespace

const Declaration &coil_section()
{
  return coil_entries;
}

void read_coil(Section &section, Case &problem)
{
  Coil &coil = problem.coils.emplace_back();
  coil.name = section.name();
  coil.origin = section.origin();
  read_winding(section, coil);
  add_parts(section, coil_entries.regions, 1, problem);
  if (section.has(coil_entries.return_regions))
    add_parts(section, coil_entries.return_regions, -1, problem);
  read_circuit(section, coil);
}
} // namespace eddyheat::input
