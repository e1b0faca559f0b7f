#include <eddyheat/output/pictures/snapshot_frames.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/base/parallel/ranks.h>
#include <eddyheat/output/pictures/packing.h>
#include <eddyheat/output/pictures/welding.h>

#include <set>

namespace eddyheat
{
namespace
{
constexpr std::size_t most_frames = 60, most_view_bytes = 3000; // that without its lists
constexpr double most_plane_points = 60000;

/// A value is one of so many levels above 0, which stands for none. They are even over its range, or over the
/// logarithm of the last decades below its maximum; the lowest of those stands for zero.
constexpr int field_levels = 4095, field_decades = 6;

/// Where no time passes there is only one frame.
std::size_t most_frame_bytes(const Case &problem)
{
  return problem.time.is_transient() ? SnapshotFrames::budget / 5 : SnapshotFrames::budget - 4 * most_view_bytes;
}

/// A rank without cells has no arrays.
std::vector<ShownField> fields_of_all_ranks(const Samples &samples)
{
  auto present = mapped(shown_fields(), [&](const ShownField &field) { return field.is_in(samples) ? 1.0 : 0.0; });
  ranks::max(present);
  std::vector<ShownField> fields;
  for (std::size_t k = 0; k < present.size(); ++k)
    if (present[k] > 0)
      fields.push_back(shown_fields()[k]);
  return fields;
}

int affordable_subdivisions(const Snapshot &snapshot)
{
  const double side = snapshot.subdivisions + 1;
  const double lattices = ranks::sum(static_cast<double>(snapshot.samples.points.size())) / (side * side);
  return static_cast<int>(std::sqrt(most_plane_points / std::max(lattices, 1.0)));
}

template <std::size_t n>
std::vector<int> flattened(const std::vector<std::array<int, n>> &items)
{
  std::vector<int> numbers;
  numbers.reserve(n * items.size());
  for (const std::array<int, n> &item : items)
    for (const int number : item)
      numbers.push_back(number);
  return numbers;
}

std::set<std::string> lists_of(const PageData &view)
{
  std::set<std::string> digests;
  for (const char *part : {"points", "regions", "triangles", "edges"})
    digests.insert(view.at(part).get<std::string>());
  for (const PageData &field : view.at("fields"))
    digests.insert(field.at("levels").get<std::string>());
  return digests;
}

double highest_temperature(const PageData &frame)
{
  double highest = -HUGE_VAL;
  for (const PageData &view : frame.at("views"))
    if (view.at("fields").contains("temperature"))
      highest = std::max(highest, view["fields"]["temperature"].at("high").get<double>());
  return highest;
}
} // namespace

SnapshotFrames::SnapshotFrames(const Case &problem, const PageData &saved)
    : problem(&problem), frames(saved.at("frames").get<decltype(frames)>()),
      lists(saved.at("lists").get<decltype(lists)>()), all_frames(saved.at("all_frames"))
{
}

void SnapshotFrames::add(double time, const Snapshot &snapshot)
{
  const std::vector<ShownField> fields = fields_of_all_ranks(snapshot.samples);
  const bool is_solid = problem->dimension == Dimension::three_d;
  const std::vector<CutPlane> planes = is_solid ? cut_planes(*problem, snapshot) : std::vector<CutPlane>(1);
  const int subdivisions = is_solid ? snapshot.subdivisions : affordable_subdivisions(snapshot);
  PageData views = PageData::array();
  for (const CutPlane &plane : planes)
  {
    const Cut cut =
        gathered(is_solid ? cut_through(snapshot, fields, plane) : whole_plane(snapshot, fields, subdivisions));
    if (ranks::mine() > 0)
      continue;
    views.push_back(view(cut, fields, most_frame_bytes(*problem) / planes.size()));
    views.back().update({{"normal", plane.normal},
                         {"place", plane.place},
                         {"reason", plane.reason},
                         {"fewer_points", subdivisions < snapshot.subdivisions}});
  }
  if (ranks::mine() > 0)
    return;
  if (frames.empty() || frames.back().at("time") != time) // else the later one stands for both
  {
    frames.emplace_back();
    ++all_frames;
  }
  frames.back() = {{"time", time}, {"views", views}};
  for (drop_unused_lists(); frames.size() > most_frames || (size() > budget && frames.size() > 3); drop_unused_lists())
    drop_a_frame();
}

PageData SnapshotFrames::view(const Cut &cut, const std::vector<ShownField> &fields, std::size_t most_bytes)
{
  const Cut whole = welded(cut);
  const int most_lines = static_cast<int>(std::sqrt(most_bytes / 3));
  // Far too many points are not worth packing to find that out.
  for (int lines = whole.points.size() > most_bytes / 4 ? most_lines : 0;;
       lines = lines > 0 ? 3 * lines / 4 : most_lines)
  {
    PageData result = lines > 0 ? packed(coarsened(whole, lines), fields) : packed(whole, fields);
    result["coarsened"] = lines > 0;
    const double bytes = sum_over(lists_of(result), [&](const std::string &digest) { return lists.at(digest).size(); });
    if (bytes <= most_bytes || lines == 1)
      return result;
  }
}

PageData SnapshotFrames::packed(const Cut &cut, const std::vector<ShownField> &fields)
{
  const PlaceGrid grid(cut);
  const auto places = mapped(cut.points,
                             [&](const auto &at) {
                               return std::array{grid.index(at, 0), grid.index(at, 1)};
                             });
  PageData result{{"origin", grid.origin},
                  {"step", grid.step},
                  {"points", store(flattened(places), 2)},
                  {"regions", store(cut.regions, 1)},
                  {"triangles", store(flattened(cut.triangles), 6)},
                  {"edges", store(flattened(cut.edges), 2)},
                  {"fields", PageData::object()}};
  for (std::size_t f = 0; f < fields.size(); ++f)
    if (PageData field = packed_field(cut, fields[f], f, fields.size()); !field.is_null())
      result["fields"][fields[f].name] = std::move(field);
  return result;
}

/// Null if it has no value in the cut.
PageData SnapshotFrames::packed_field(const Cut &cut, const ShownField &field, std::size_t index, std::size_t n_fields)
{
  float low = HUGE_VALF, high = -HUGE_VALF;
  for (std::size_t at = index; at < cut.values.size(); at += n_fields)
    if (std::isfinite(cut.values[at]))
    {
      low = std::min(low, cut.values[at]);
      high = std::max(high, cut.values[at]);
    }
  if (low > high)
    return nullptr;
  const int decades = field.spans_decades && high > 0 ? field_decades : 0;
  const float per_octave = std::log10(2.0F) / field_decades;
  std::vector<int> levels(cut.points.size());
  for (std::size_t i = 0; i < levels.size(); ++i)
    if (const float value = cut.values[i * n_fields + index]; std::isfinite(value))
    {
      const float share = decades > 0  ? (value > 0 ? std::max(0.0F, 1 + per_octave * std::log2(value / high)) : 0)
                          : high > low ? (value - low) / (high - low)
                                       : 0;
      levels[i] = static_cast<int>(1.5F + share * (field_levels - 1));
    }
  return {{"unit", field.unit}, {"low", low},          {"high", high},
          {"decades", decades}, {"top", field_levels}, {"levels", store(levels, 1)}};
}

std::string SnapshotFrames::store(const std::vector<int> &numbers, std::size_t lag)
{
  const std::string bytes = as_differences(numbers, lag);
  std::string digest = std::to_string(std::hash<std::string>()(bytes));
  if (lists.count(digest) == 0)
    lists[digest] = deflated(bytes);
  return digest;
}

void SnapshotFrames::drop_unused_lists()
{
  std::set<std::string> used;
  for (const PageData &frame : frames)
    for (const PageData &view : frame.at("views"))
      used.merge(lists_of(view));
  for (auto list = lists.begin(); list != lists.end();)
    list = used.count(list->first) > 0 ? std::next(list) : lists.erase(list);
}

std::size_t SnapshotFrames::size() const
{
  std::size_t bytes = 0;
  for (const PageData &frame : frames)
    bytes += most_view_bytes * frame.at("views").size();
  for (const auto &[digest, list] : lists)
    bytes += digest.size() + list.size() + 6;
  return bytes;
}

/// The one that leaves the shortest gap. The first, the last and the hottest stay, and report times go late.
void SnapshotFrames::drop_a_frame()
{
  const auto hottest = boost::max_element(frames, by(highest_temperature));
  const std::vector<double> &asked_for = problem->time.report_at;
  auto chosen = frames.end();
  double least = HUGE_VAL;
  for (auto frame = frames.begin() + 1; frame + 1 != frames.end(); ++frame)
  {
    const bool is_asked_for = boost::binary_search(asked_for, frame->at("time").get<double>());
    const double gap =
        (frame[1].at("time").get<double>() - frame[-1].at("time").get<double>()) * (is_asked_for ? 8 : 1);
    if (frame != hottest && gap < least)
      std::tie(chosen, least) = std::pair(frame, gap);
  }
  frames.erase(chosen);
}

PageData SnapshotFrames::data() const
{
  return {{"frames", frames}, {"lists", lists}, {"all_frames", all_frames}};
}
} // namespace eddyheat
