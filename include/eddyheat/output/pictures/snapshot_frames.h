#pragma once

#include <eddyheat/case/case.h>
#include <eddyheat/output/pictures/cut.h>
#include <eddyheat/output/report/page_data.h>

#include <map>

namespace eddyheat
{
/// The report's pictures: for each snapshot a frame, with one view of a plane mesh or several cuts through a 3D one. To
/// stay within its budget it coarsens a frame that is too large, and drops those that lie closest in time.
class SnapshotFrames
{
public:
  /// Of the page, in bytes.
  static constexpr std::size_t budget = 2800000;

  explicit SnapshotFrames(const Case &problem) : problem(&problem) {}
  SnapshotFrames(const Case &problem, const PageData &saved);

  /// Collective. Only the first rank keeps frames.
  void add(double time, const Snapshot &snapshot);

  /// For the page, and to go on from.
  PageData data() const;

private:
  PageData view(const Cut &cut, const std::vector<ShownField> &fields, std::size_t most_bytes);
  PageData packed(const Cut &cut, const std::vector<ShownField> &fields);
  PageData packed_field(const Cut &cut, const ShownField &field, std::size_t index, std::size_t n_fields);
  std::string store(const std::vector<int> &numbers, std::size_t lag);
  void drop_unused_lists();
  std::size_t size() const;
  void drop_a_frame();

  const Case *problem;
  std::vector<PageData> frames;
  std::map<std::string, std::string> lists; ///< packed, under a digest by which the frames share them
  long all_frames = 0;
};
} // namespace eddyheat
