#include <eddyheat/output/report/profiles.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/output/pictures/shown_fields.h>

#include <charconv>

namespace eddyheat
{
namespace
{
/// Indices below `count`, with the first and the last.
std::vector<std::size_t> evenly_spread(std::size_t count, std::size_t most)
{
  const std::size_t n = std::min(count, most);
  std::vector<std::size_t> indices;
  for (std::size_t k = 0; k < n; ++k)
    indices.push_back(k * (count - 1) / std::max<std::size_t>(n - 1, 1));
  return indices;
}

/// It takes half the room in JSON.
double to_seven_digits(double value)
{
  std::array<char, 32> text{};
  const char *end = std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::scientific, 6).ptr;
  std::from_chars(text.data(), end, value);
  return value;
}
} // namespace

PageData line_profile(const Case &problem, int index, const Samples &samples)
{
  const auto fields = filtered(shown_fields(), [&](const ShownField &field) { return field.is_in(samples); });
  constexpr std::size_t most_numbers = 12000, fewest_points = 50;
  const std::vector<std::size_t> points = evenly_spread(
      samples.points.size(), std::max(fewest_points, most_numbers / problem.lines.size() / (fields.size() + 1)));
  const auto column = [&](const auto &value)
  { return mapped(points, [&](std::size_t point) { return to_seven_digits(value(point)); }); };
  PageData line{{"name", clipped(problem.lines.at(index).name)},
                {"all_points", samples.points.size()},
                {"distance", column([&](std::size_t i) { return length(samples.points[i] - samples.points[0]); })},
                {"fields", PageData::object()}};
  for (const ShownField &field : fields)
    line["fields"][field.name] = {{"unit", field.unit},
                                  {"values", column([&](std::size_t i) { return field.at(samples, i); })}};
  return line;
}

PageData case_profile(const std::vector<Traverse> &traverses)
{
  PageData kept = PageData::array();
  for (const std::size_t k : evenly_spread(traverses.size(), 800))
  {
    const Traverse &one = traverses[k];
    kept.push_back({one.region, to_seven_digits(one.start[0]), to_seven_digits(one.start[1]),
                    to_seven_digits(one.start[2]), to_seven_digits(one.surface_hardness),
                    to_seven_digits(one.case_depth)});
  }
  return {{"all_points", traverses.size()}, {"points", kept}};
}
} // namespace eddyheat
