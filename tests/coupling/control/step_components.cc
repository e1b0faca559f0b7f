#include <eddyheat/coupling/iteration/aitken_relaxation.h>
#include <eddyheat/coupling/time/motion_step_limit.h>
#include <eddyheat/coupling/time/stop_event_locator.h>
#include <eddyheat/meshing/start_mesh.h>
#include <heat/benchmarks.h>

#include <gtest/gtest.h>

namespace eddyheat
{
namespace
{
using namespace heat_benchmarks;

TEST(AitkenRelaxation, FindsTheFixedPointOfALinearMapThatPlainIterationLeaves)
{
  AitkenRelaxation relaxation;
  RealVector x{0};
  for (int iteration = 0; iteration < 5 && std::abs(x[0] - 1) > 1e-12; ++iteration)
  {
    const RealVector change{(4 - 3 * x[0]) - x[0]};
    add(x, relaxation.factor_for(change, 1.5), change);
  }
  EXPECT_NEAR(x[0], 1, 1e-12);
}

TEST(AitkenRelaxation, ItsFirstMoveStaysWithinTheRadius)
{
  EXPECT_DOUBLE_EQ(AitkenRelaxation(20).factor_for({100, -400}, 1), 0.05);
}

TEST(StopEventLocator, FindsWhereAParabolaCrossesItsTemperature)
{
  const Case problem = case_of(with(shocked_bar(), {"Time/Stop when=inside > 400 K"}));
  const auto at = [](double time) { return TemperatureFunctionals::Readings{{300 + time * time}, {}, {}, {}}; };
  StopEventLocator locator(problem, at(0), 0.01);
  double time = 0;
  for (int attempt = 0; attempt < 20; ++attempt)
  {
    const double end = std::min(time + 7, locator.aim());
    if (locator.has_overshot(end, at(end)))
      continue;
    time = end;
    if (locator.reached(at(end)) != nullptr)
      break;
    locator.advance(end, at(end));
  }
  EXPECT_NEAR(time, 10, 0.01 / 20);
}

TEST(MotionStepLimit, ACoilBesideThePartMovesByHalfItsLength)
{
  const Entries scan{"Dimension=axisymmetric",
                     "Length unit=mm",
                     "Region bar/Shape=cylinder",
                     "Region bar/Radius=10",
                     "Region bar/Z=0, 200",
                     "Region bar/Material=copper",
                     "Region turns/Shape=cylinder",
                     "Region turns/Radius=15, 20",
                     "Region turns/Z=50, 60",
                     "Coil coil/Regions=turns",
                     "Coil coil/Type=stranded",
                     "Coil coil/Turns=1",
                     "Coil coil/Current=1 A rms",
                     "Coil coil/Velocity=20 mm/s",
                     "Air/Model=boundary elements",
                     "Electromagnetics/Frequency=50 Hz",
                     "Time/End=2 s"};
  const Case problem = measure_and_mesh(case_of(scan)).problem;
  EXPECT_NEAR(MotionStepLimit(problem).longest_step(1), 5.0 / 20, 1e-3);
}
} // namespace
} // namespace eddyheat
