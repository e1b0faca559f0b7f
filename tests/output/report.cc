#include <eddyheat/output/report/curves.h>
#include <eddyheat/output/report/energy_account.h>
#include <eddyheat/output/report/report.h>

#include <output/block_snapshot.h>

#include <gmock/gmock.h>

#include <random>

namespace eddyheat
{
using testing::DoubleNear;
using testing::ElementsAre;
using testing::FieldsAre;
using testing::HasSubstr;

class ParallelReport : public testing::Test
{
protected:
  using Unit = Result::Unit;

  ParallelReport()
  {
    Case &problem = input.problem;
    problem.regions.resize(2);
    problem.regions[0].name = "rod";
    problem.regions[1].name = "winding";
    problem.heat.emplace().regions = {0};
    problem.electromagnetics.emplace();
    problem.time.end = 10;
    Coil &coil = problem.coils.emplace_back();
    coil.name = "coil";
    coil.parts = {{1}};
    coil.amplitudes = {10};
    coil.resistance = 2;
  }

  /// 1 kW until 4 s, and then nothing: 100 W in the resistance, 200 W in the winding and 700 W in the rod.
  static Results switched_off_at_four(double time)
  {
    const double on = time <= 4 ? 1 : 0;
    return {{"rod", "power", Unit::watt, 700 * on},
            {"winding", "power", Unit::watt, 200 * on},
            {"coil", "power", Unit::watt, 1000 * on},
            {"coil", "current", Unit::ampere_peak, 10 * on},
            {"coil", "energy", Unit::joule, 1000 * std::min(time, 4.0)}};
  }

  static void run(Report &report, int from, int to)
  {
    for (int time = from; time <= to; ++time)
    {
      report.cycle({1.0 * time, 16, 81, {}, {}, 0.01, 0.5});
      report.step(time, switched_off_at_four(time));
      report.snapshot(time, Block{2, 4, 2, [&](const Vec3 &p) { return 300 + time * p[0]; }}.snapshot());
    }
  }

  /// Without the time that it took.
  static std::string page_of(const Report &report)
  {
    const std::string page = report.page({});
    return page.substr(0, page.rfind("<!--"));
  }

  static PageData data_of(const std::string &page)
  {
    const std::string start = "id=\"data\">";
    const std::size_t from = page.find(start) + start.size();
    return PageData::parse(page.substr(from, page.find('<', from) - from));
  }

  Input input;
};

TEST_F(ParallelReport, TheEnergyOfADriveThatJumpsIsSharedExactly)
{
  EnergyAccount account(input.problem);
  for (const double time : {0, 1, 4, 7, 10})
    account.add(time, switched_off_at_four(time));
  EXPECT_THAT(account.sources(), ElementsAre(FieldsAre("coil", 4000)));
  EXPECT_THAT(account.sinks(),
              ElementsAre(FieldsAre("rod", DoubleNear(2800, 1e-9)), FieldsAre("winding", DoubleNear(800, 1e-9)),
                          FieldsAre("coil: series resistance", DoubleNear(400, 1e-9))));
}

TEST_F(ParallelReport, WithoutTimeThePowerIsSharedAndWhatIsMissingIsNamed)
{
  input.problem.coils[0].resistance = 0;
  EnergyAccount account(input.problem);
  account.add(0, switched_off_at_four(0));
  EXPECT_FALSE(account.has_time());
  EXPECT_THAT(account.sinks(),
              ElementsAre(FieldsAre("rod", 700), FieldsAre("winding", 200), FieldsAre("unaccounted for", 100)));
}

TEST_F(ParallelReport, ThinnedCurvesKeepASpikeAndFollowTheRest)
{
  const auto watts = [](double step) { return step == 777 ? 5 : std::sin(step / 1000); };
  const int last = 20000;
  Curves curves;
  for (int step = 0; step <= last; ++step)
    curves.add(step, Results(20, {"rod", "power", Unit::watt, watts(step)}));
  const auto rows = curves.data().at("rows").get<std::vector<std::vector<double>>>();
  EXPECT_LT(rows.size(), 1000U);
  EXPECT_EQ(rows.front()[0], 0);
  EXPECT_EQ(rows.back()[0], last);
  for (std::size_t i = 1; i < rows.size(); ++i)
    for (int step = static_cast<int>(rows[i - 1][0]); step < rows[i][0]; ++step)
    {
      const double share = (step - rows[i - 1][0]) / (rows[i][0] - rows[i - 1][0]);
      ASSERT_NEAR((1 - share) * rows[i - 1][1] + share * rows[i][1], watts(step), 0.01) << step;
    }
}

TEST_F(ParallelReport, ARestoredReportGoesOnAsAnUnbrokenOneDoes)
{
  Input shorter = input;
  shorter.problem.time.end = 3;
  Report unbroken(input), first(shorter), second(input);
  run(unbroken, 0, 10);
  run(first, 0, 3);
  second.restore(ranks::mine() == 0 ? first.state() : "");
  run(second, 4, 10);
  if (ranks::mine() > 0)
    return;
  EXPECT_TRUE(page_of(second) == page_of(unbroken));
  EXPECT_EQ(data_of(page_of(second)).at("film").at("frames").size(), 11U);
  EXPECT_THAT(page_of(second), HasSubstr("2.8 kJ"));
}

TEST_F(ParallelReport, AStateThatIsDamagedOrOfAnotherFormatIsRefused)
{
  Report report(input);
  run(report, 0, 1);
  const std::string state = report.state();
  EXPECT_THAT([&] { report.restore(state.substr(0, state.size() / 2)); },
              testing::ThrowsMessage<RunError>(HasSubstr("damaged")));
  std::string later;
  PageData::to_cbor({{"format", 2}}, later);
  EXPECT_THAT([&] { report.restore(later); }, testing::ThrowsMessage<RunError>(HasSubstr("format 2")));
  EXPECT_EQ(report.state(), state);
}

TEST_F(ParallelReport, StartingAgainVoidsStepsAndPicturesButNotCycles)
{
  Report report(input);
  run(report, 0, 5);
  report.start_again();
  run(report, 0, 1);
  const PageData data = data_of(page_of(report));
  EXPECT_EQ(data.at("cycles").size(), 8U);
  EXPECT_EQ(data.at("history").at("rows").size(), 2U);
  EXPECT_EQ(data.at("film").at("frames").size(), ranks::mine() == 0 ? 2U : 0U);
}

TEST_F(ParallelReport, OfManySnapshotsTheEndsTheHottestAndAnEvenSpreadStay)
{
  Report report(input);
  for (int time = 0; time <= 200; ++time)
    report.snapshot(time, Block{2, 2, 1, [&](const Vec3 &) { return time == 77 ? 900 : 300; }}.snapshot());
  if (ranks::mine() > 0)
    return;
  const PageData snapshot_frames = data_of(page_of(report)).at("film");
  std::vector<double> times;
  for (const PageData &frame : snapshot_frames.at("frames"))
    times.push_back(frame.at("time"));
  EXPECT_EQ(times.size(), 60U);
  EXPECT_EQ(snapshot_frames.at("all_frames"), 201);
  EXPECT_THAT(times, testing::IsSupersetOf({0, 77, 200}));
  for (std::size_t k = 1; k < times.size(); ++k)
    EXPECT_LE(times[k] - times[k - 1], 7);
}

/// Every part is past its budget, with numbers that do not compress and names that grow most when they are escaped.
class LargestReport : public ParallelReport
{
};

TEST_F(LargestReport, StaysUnderFiveMegabytes)
{
  std::mt19937 random(1);
  const auto noise = [&] { return std::uniform_real_distribution<double>(-1, 1)(random); };
  const auto name = [](int k) { return std::to_string(k) + std::string(300, k % 2 == 0 ? '<' : '"'); };
  Case &problem = input.problem;
  problem.title = input.resolved = std::string(1000000, '"');
  Summary summary;
  summary.message = problem.title;
  for (int k = 0; k < 400; ++k)
  {
    problem.regions.emplace_back().name = name(k);
    problem.probes.emplace_back().name = name(k);
    problem.lines.emplace_back().name = name(k);
    problem.coils.emplace_back(problem.coils[0]).name = name(k + 400);
    summary.warnings.push_back(name(k));
    summary.results.insert(summary.results.end(),
                           {{name(k), "power", Unit::watt}, {name(k + 400), "power", Unit::watt}});
  }
  Report report(input);
  for (int time = 0; time < 238; ++time)
  {
    for (Result &result : summary.results)
      result.value = 1e-7 * noise();
    report.step(time, summary.results);
    report.cycle({noise(), 1000000, 1000000, noise(), summary.results, noise(), noise()});
  }
  const Block line{2, 5, 1, [&](const Vec3 &) { return noise(); }};
  for (int k = 0; k < 400; ++k)
    report.line(k, line.snapshot().samples);
  report.traverses(1, std::vector<Traverse>(5000, {0, {noise(), noise(), noise()}, {}, noise(), noise()}));
  for (int time = 0; time < 12; ++time)
  {
    const auto shaken = [&](const Vec3 &p) { return p + 1e-4 * Vec3{noise(), noise(), 0}; };
    report.snapshot(time, Block{2, time == 0 ? 300 : 92, 1, line.kelvin, shaken}.snapshot());
  }
  const std::string page = report.page(summary);
  EXPECT_LT(page.size(), 5000000U);
  EXPECT_GT(page.size(), 3500000U) << "or this is not the largest";
  const PageData frames = data_of(page).at("film").at("frames");
  EXPECT_THAT(frames.size(), testing::AllOf(testing::Ge(5U), testing::Lt(12U)));
  EXPECT_EQ(frames[0]["views"][0].at("coarsened"), true);
}
} // namespace eddyheat
