#pragma once

#include <optional>
#include <vector>

namespace eddyheat::design
{
/// Solves y(x) = goal for a costly function in few trials, by a safeguarded secant method in log x and log y, where
/// power laws are straight lines. The caller evaluates y (reverse communication), so that many searches can run at once
/// and a trial may fail. The same trials always lead to the same next one.
class SecantSearch
{
public:
  static constexpr std::size_t most_trials = 40, most_failures = 8;

  struct Settings
  {
    double goal = 0;
    double start = 0;
    std::optional<double> end; ///< if it is given, x stays between the start and this
    double baseline = 0;       ///< the y from which a power law rises
    double exponent = 0;       ///< of the power law that is expected, or 0
    bool whole = false;        ///< x is a count
    bool any_sign = false;     ///< x may pass through zero
  };

  struct Trial
  {
    double x = 0;
    std::optional<double> y; ///< none if it failed
    double tolerance = 0;    ///< how near the goal is near enough
  };

  enum class Verdict
  {
    searching,
    found,
    flat,          ///< y does not depend on x
    out_of_reach,  ///< y turns back or levels off
    not_bracketed, ///< between the start and the end
    jumped_over,
    failing,
    exhausted
  };

  explicit SecantSearch(const Settings &settings) : settings(settings), wanted(settings.start) {}

  /// The x to try, while it is searching.
  double next() const { return wanted; }
  void add(const Trial &trial);

  Verdict verdict() const { return state; }
  const std::vector<Trial> &trials() const { return made; }

  /// The position among the trials of the one that came nearest, unless all failed.
  std::optional<std::size_t> nearest() const;

  /// The two closest neighbours on either side of the goal, in the order of x.
  std::optional<std::pair<Trial, Trial>> bracket() const;

  /// dy/dx at the nearest trial, from one whose y differs by well over `noise`, if there is such a one.
  std::optional<double> slope(double noise) const;

private:
  void decide();
  void without_success();
  void from_one(const Trial &only);
  void within(const Trial &low, const Trial &high);
  void beyond(const std::vector<Trial> &good);
  void at_turn(const Trial &low, const Trial &best, const Trial &high);
  void widen(Verdict otherwise);
  void step_out(const Trial &from, double x);

  /// Asks for a short number near x. If that has been tried, the search ends with `otherwise`.
  void propose(double x, Verdict otherwise);

  double miss(const Trial &trial) const;
  bool is_power_law(const std::vector<Trial> &points) const;
  double interpolate(const std::vector<Trial> &points, bool in_logarithms) const;
  bool is_jump(const Trial &low, const Trial &high) const;
  std::vector<Trial> successes() const;
  std::vector<double> failures(double a, double b) const;
  double scale() const;

  Settings settings;
  std::vector<Trial> made;
  double wanted;
  Verdict state = Verdict::searching;
  int turns = 0, widenings = 0; ///< trials spent at an extremum, and on widening the range
};
} // namespace eddyheat::design
