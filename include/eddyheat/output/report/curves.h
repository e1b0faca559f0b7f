#pragma once

#include <eddyheat/coupling/recorder.h>
#include <eddyheat/output/report/page_data.h>

namespace eddyheat
{
/// The downsampled history that a report plots, in the units of history.csv. Of a long run it keeps the rows that shape
/// the curves most, so peaks and corners stay.
class Curves
{
public:
  Curves() = default;
  explicit Curves(const PageData &saved);

  void add(double time, const Results &results);

  struct Peak
  {
    double time, value;
  };

  /// Of the curve of that result, if it has one.
  std::optional<Peak> peak_of(const Result &result) const;

  /// For the page, and to go on from.
  PageData data() const;

private:
  void thin_out();

  PageData columns = PageData::array();  ///< the owner, quantity and unit of each
  std::vector<std::vector<double>> rows; ///< the time, and then the columns
  long all_rows = 0, all_columns = 0;
};
} // namespace eddyheat
