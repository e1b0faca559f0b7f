#include <eddyheat/input/sections.h>

#include <eddyheat/input/words.h>

#include <algorithm>

namespace eddyheat::input
{
namespace
{
constexpr Quantity resistance_quantity{"a resistance", "ohm"}, current_quantity{"a current", "A"},
    voltage_quantity{"a voltage", "V"}, power_quantity{"a power", "W"};

const struct CoilEntries : Declaration
{
  CoilEntries()
      : Declaration("Coil", Kind::named,
                    "Regions in series, with their circuit. Its source has one of `Current`, `Voltage` and `Power`, "
                    "which may depend on time. A coil with no source is closed through its series elements, or open if "
                    "it has none.")
  {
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
  const Entry &current = declare("Current", current_quantity, "", "The source's current, followed by `rms` or `peak`.");
  const Entry &voltage = declare("Voltage", voltage_quantity, "", "The source's voltage, followed by `rms` or `peak`.");
  const Entry &power =
      declare("Power", power_quantity, "", "What the source delivers to the winding and its series elements.");
  const Entry &phase = declare("Phase", {"an angle", "rad"}, "0 deg",
                               "Of the source, with e^(+jωt). With `Power`, that of the current.");
  const Entry &most_current =
      declare("Maximum current", current_quantity, "", "A limit of the source, followed by `rms` or `peak`.");
  const Entry &most_voltage =
      declare("Maximum voltage", voltage_quantity, "", "A limit of the source, followed by `rms` or `peak`.");
  const Entry &most_power = declare("Maximum power", power_quantity, "", "A limit of the source.");
  const Entry &hold_probe = declare("Hold probe", quantities::none, "",
                                    "The source lowers its output as far as is needed to keep this probe from rising "
                                    "above `Hold temperature`. For one coil at most.");
  const Entry &hold_temperature =
      declare("Hold temperature", quantities::temperature, "", "Required with `Hold probe`. It may depend on time.");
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

Property read_schedule(Section &section, const Entry &entry, const Range &range, bool alternating, const Case &problem)
{
  Property schedule = section.schedule(entry, range, alternating);
  if (schedule.depends_on(Variable::time) && !problem.time.steady && problem.time.end == 0)
    section.refuse(entry, "it depends on the time t, but there is no Time section",
                   "Give a value that does not change, or add Heat and Time");
  schedule.refuse_if_unphysical({});
  return schedule;
}

double read_phase(Section &section)
{
  const double phase = section.number(coil_entries.phase, ranges::any);
  if (std::abs(phase) > 2 * pi && parse_measure(section.text(coil_entries.phase))->unit.empty())
    section.warn(coil_entries.phase, "a bare angle is in radians", "Add 'deg' if you mean degrees");
  return phase;
}

void require_source(const Section &section, const Entry &entry)
{
  if (section.has(entry) && !section.has(coil_entries.current) && !section.has(coil_entries.voltage) &&
      !section.has(coil_entries.power))
    section.refuse(entry, "it acts on the coil's source, but there is none",
                   "Give the coil a Current, Voltage or Power, or remove it");
}

void read_series_elements(Section &section, Coil &coil)
{
  coil.resistance = section.number_if_given(coil_entries.resistance, ranges::not_negative).value_or(0);
  coil.load_resistance = section.number_if_given(coil_entries.load_resistance, ranges::not_negative).value_or(0);
  coil.series_capacitance = section.number_if_given(coil_entries.capacitance, ranges::positive);
}

void read_drive(Section &section, Coil &coil, const Case &problem)
{
  coil.phase = read_phase(section);
  section.forbid_both(coil_entries.current, coil_entries.voltage);
  section.forbid_both(coil_entries.current, coil_entries.power);
  section.forbid_both(coil_entries.voltage, coil_entries.power);
  if (section.has(coil_entries.power))
  {
    coil.drive = Drive::power;
    coil.amplitude = read_schedule(section, coil_entries.power, ranges::not_negative, false, problem);
  }
  else if (section.has(coil_entries.current) || section.has(coil_entries.voltage))
  {
    coil.drive = section.has(coil_entries.current) ? Drive::current : Drive::voltage;
    const Entry &entry = coil.drive == Drive::current ? coil_entries.current : coil_entries.voltage;
    coil.amplitude = read_schedule(section, entry, ranges::any, true, problem);
  }
  else if (section.has(coil_entries.resistance) || section.has(coil_entries.load_resistance) ||
           section.has(coil_entries.capacitance))
    coil.drive = Drive::voltage;
}

void read_limits(Section &section, Coil &coil)
{
  for (const Entry *entry : {&coil_entries.most_current, &coil_entries.most_voltage, &coil_entries.most_power})
    require_source(section, *entry);
  if (section.has(coil_entries.most_current))
    coil.most_current = section.peak(coil_entries.most_current, ranges::positive);
  if (section.has(coil_entries.most_voltage))
    coil.most_voltage = section.peak(coil_entries.most_voltage, ranges::positive);
  coil.most_power = section.number_if_given(coil_entries.most_power, ranges::positive).value_or(HUGE_VAL);
}

int find_held_probe(Section &section, const Case &problem)
{
  const std::string &name = section.text(coil_entries.hold_probe);
  std::vector<std::string> names;
  for (const Probe &probe : problem.probes)
    names.push_back(probe.name);
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end())
    section.refuse(coil_entries.hold_probe, "unknown probe " + quote(name),
                   names.empty() ? "Add a Probe section of that name"
                                 : "The nearest known name is " + quote(nearest(name, names)));
  return static_cast<int>(found - names.begin());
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
  read_series_elements(section, coil);
  read_drive(section, coil, problem);
  read_limits(section, coil);
}

void read_hold(Section &section, Case &problem)
{
  const Entry &given = section.has(coil_entries.hold_probe) ? coil_entries.hold_probe : coil_entries.hold_temperature;
  if (!section.has(given))
    return;
  require_source(section, given);
  if (!problem.heat)
    section.refuse(given, "there is no temperature to hold without a Heat section", "Add one, or remove this entry");
  for (const Coil &other : problem.coils)
    if (other.hold)
      section.refuse(given, "the coil " + quote(other.name) + " already holds a probe", "Let only one coil hold one");

  Hold hold{section.origin(given), find_held_probe(section, problem),
            read_schedule(section, coil_entries.hold_temperature, ranges::temperature, false, problem)};
  const auto is_this = [&section](const Coil &coil) { return coil.name == section.name(); };
  std::find_if(problem.coils.begin(), problem.coils.end(), is_this)->hold = std::move(hold);
}
} // namespace eddyheat::input
