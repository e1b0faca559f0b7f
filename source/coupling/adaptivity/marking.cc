#include <eddyheat/coupling/adaptivity/marking.h>

#include <eddyheat/linalg/vector.h>

namespace eddyheat
{
std::vector<Mark> mark(const std::vector<double> &indicators, double refined_share, double coarsened_sum)
{
  constexpr int n_bins = 200;
  const double top = largest(indicators);
  // The largest indicator lies in the middle of bin 0, and each bin is √2 below the one before.
  const auto bin_of = [top](double indicator) {
    return indicator > 0 ? static_cast<int>(std::min(0.5 + 2 * std::log2(top / indicator), n_bins - 1.0)) : n_bins - 1;
  };
  std::vector<double> sums(n_bins);
  for (const double indicator : indicators)
    sums[bin_of(indicator)] += indicator;
  ranks::sum(sums);

  const double wanted = refined_share * std::accumulate(sums.begin(), sums.end(), 0.0);
  int refined_bins = 0, first_coarsened = n_bins;
  for (double sum = 0; sum < wanted && refined_bins < n_bins;)
    sum += sums[refined_bins++];
  for (double sum = 0; first_coarsened > refined_bins && sum + sums[first_coarsened - 1] < coarsened_sum;)
    sum += sums[--first_coarsened];

  std::vector<Mark> marks;
  for (const double indicator : indicators)
  {
    const int bin = bin_of(indicator);
    marks.push_back(bin < refined_bins ? Mark::refine : bin >= first_coarsened ? Mark::coarsen : Mark::keep);
  }
  return marks;
}

bool StagnationCheck::continues(double error, std::size_t patience)
{
  best_so_far.push_back(best_so_far.empty() ? error : std::min(error, best_so_far.back()));
  return best_so_far.size() <= patience || best_so_far.back() < 0.8 * best_so_far[best_so_far.size() - 1 - patience];
}
} // namespace eddyheat
