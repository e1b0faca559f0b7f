#include <eddyheat/input/sections/bodies/waveform_entry.h>

#include <eddyheat/base/format.h>
#include <eddyheat/input/syntax/strings.h>

namespace eddyheat::input
{
namespace
{
using Corners = std::vector<Waveform::Corner>;

bool is_angle(const std::string &text)
{
  const std::optional<Measure> measure = parse_measure(text);
  return measure && is_unit_of(measure->unit, "rad");
}

double to_periods(const std::string &text, const Range &range, const Origin &origin, double frequency)
{
  return is_angle(text) ? to_si(text, quantities::angle, range, origin) / (2 * pi)
                        : to_si(text, quantities::time, range, origin) * frequency;
}

Corners square(Section &section, const Entry &rise_time, double frequency)
{
  const double half =
      section.has(rise_time)
          ? to_periods(section.text(rise_time), ranges::not_negative, section.origin(rise_time), frequency) / 2
          : 0;
  if (half > 0.25)
    section.refuse(rise_time, "it is longer than half a period, " + rounded(0.5 / frequency) + " s", "Shorten it");
  return {{0, 1}, {0.25 - half, 1}, {0.25 + half, -1}, {0.75 - half, -1}, {0.75 + half, 1}, {1, 1}};
}

Waveform::Corner corner_of(const Row &row, double frequency)
{
  const std::optional<Measure> value = parse_measure(row.value);
  if (!value)
    throw InputError(row.origin, quote(row.value) + " is not a finite number", "Give a number");
  const std::optional<Unit> unit = parse_unit(first_word(value->unit).first);
  return {to_periods(row.argument, ranges::any, row.origin, frequency),
          unit ? unit->to_si(value->number) : value->number};
}

Corners sampled(const Section &section, const Entry &entry, const std::vector<Row> &rows, double frequency)
{
  Corners corners;
  double widest = 0;
  bool varies = false;
  for (const Row &row : rows)
  {
    const Waveform::Corner corner = corner_of(row, frequency), last = corners.empty() ? corner : corners.back();
    if (corner.at < last.at)
      throw InputError(row.origin, "the times fall at the row " + quote(row.argument + ": " + row.value),
                       "Sort the rows");
    widest = std::max(widest, corner.at - last.at);
    varies = varies || corner.value != last.value;
    corners.push_back(corner);
  }
  const Waveform::Corner first = corners[0];
  const double span = corners.back().at - first.at;
  if (span > 1.001 || span + 1.5 * widest < 1)
    section.refuse(entry, "its rows span " + rounded(span, 4) + " periods of the Frequency",
                   "Give one period, against time or against an angle in deg");
  if (!varies)
    section.refuse(entry, "all its values are the same", "Give a shape that alternates");
  if (1 - span > std::min(1e-3, widest / 2))
    corners.push_back({first.at + 1, first.value});
  else
    for (Waveform::Corner &corner : corners)
      corner.at = first.at + (corner.at - first.at) / span;
  return corners;
}
} // namespace

Waveform read_waveform(Section &section, const Entry &entry, const Entry &rise_time, double frequency, bool by_rms)
{
  const std::string name = lower_case(section.text(entry));
  if (name == "square")
    return {square(section, rise_time, frequency), by_rms};
  section.forbid(rise_time, "a Waveform other than square");
  if (name == "sine")
    return {};
  if (name == "triangle")
    return {{{0, 1}, {0.5, -1}, {1, 1}}, by_rms};
  const std::vector<Row> rows = section.rows(entry);
  if (rows.empty())
    section.refuse(entry, "unknown shape " + quote(section.text(entry)),
                   "Choose sine, square or triangle, or begin with 'table' or 'file'");
  Waveform waveform(sampled(section, entry, rows, frequency), by_rms);
  if (std::abs(waveform.harmonic(1)) < 1e-3)
    section.refuse(entry, "it has no fundamental, as if it repeated within the period",
                   "Give one period, and that period's Frequency");
  if (std::abs(waveform.offset()) > 1e-3)
    section.warn(entry, "its mean, " + rounded(100 * waveform.offset(), 2) + " % of its peak, is left out",
                 "A direct current is not modelled: take it off the values");
  return waveform;
}

std::optional<Origin> entry_in_seconds(Section &section, const Entry &entry, const Entry &rise_time)
{
  if (section.has(rise_time) && !is_angle(section.text(rise_time)))
    return section.origin(rise_time);
  const std::vector<Row> rows = section.rows(entry);
  if (all_of(rows, [](const Row &row) { return is_angle(row.argument); }))
    return std::nullopt;
  return section.origin(entry);
}
} // namespace eddyheat::input
