#include <eddyheat/field/transient/period_average.h>

#include <eddyheat/linalg/vector.h>

namespace eddyheat
{
void PeriodAverage::add(Record record)
{
  records.push_back(std::move(record));
  while (records.size() > 2 && records[1].common <= records.back().common - 1)
    records.pop_front();
}

void PeriodAverage::write_means(FieldSolution &solution) const
{
  // The trapezoidal rule, of whose first interval only a share lies within the period.
  std::vector<double> weights(records.size());
  for (std::size_t k = 1; k < records.size(); ++k)
  {
    const Record &a = records[k - 1], &b = records[k];
    const double share = std::min(1.0, (b.common - records.back().common + 1) / (b.common - a.common));
    weights[k - 1] += (b.time - a.time) * share * share / 2;
    weights[k] += (b.time - a.time) * share * (1 - share / 2);
  }
  const double duration = std::accumulate(weights.begin(), weights.end(), 0.0);

  solution.instantaneous = records.back().coils;
  solution.powers.assign(solution.powers.size(), 0);
  solution.ports.assign(solution.ports.size(), {});
  solution.totals.assign(solution.totals.size(), {});
  for (std::size_t k = 0; k < records.size(); ++k)
  {
    const double weight = weights[k] / duration;
    const Complex turn = std::polar(2 * weight, -2 * pi * records[k].first);
    eddyheat::add(solution.powers, weight, records[k].powers);
    for (std::size_t c = 0; c < solution.ports.size(); ++c)
    {
      const CoilState &now = records[k].coils[c];
      for (const auto quantity : coil_phasors)
        solution.ports[c].*quantity += turn * (now.*quantity).real();
      CoilTotals &sum = solution.totals[c];
      sum.power += 2 * weight * source_power(now);
      sum.current += 2 * weight * std::norm(now.source_current);
      sum.voltage += 2 * weight * std::norm(now.source_voltage);
      sum.winding_current += 2 * weight * std::norm(now.current);
    }
  }
  for (CoilTotals &sum : solution.totals)
    sum = {sum.power, std::sqrt(sum.current), std::sqrt(sum.voltage), std::sqrt(sum.winding_current), Limit::none};
}
} // namespace eddyheat
