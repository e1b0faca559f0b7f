#include "benchmarks.h"

#include <eddyheat/field/transient/field_time_integrator.h>
#include <eddyheat/meshing/start_mesh.h>

#include <gtest/gtest.h>

namespace eddyheat
{
namespace
{
using namespace benchmarks;

constexpr double frequency = 1e4, omega = 2 * pi * frequency, resistance = 0.01, period = 1 / frequency;

/// A resistor and a solenoid without eddy currents, switched on to 1 V at the time 0.
class SwitchingOn : public testing::Test
{
protected:
  /// The envelope of the solution of L di/dt + R i = exp(jωt), with i(0) = 0.
  static Complex exact_current(double time)
  {
    const Complex impedance(resistance, rod({1e-3, 1, frequency}).impedance.imag());
    return (1.0 - std::exp(-impedance * omega / impedance.imag() * time)) / impedance;
  }

  /// Returns the relative error of the current.
  double advance_to(double time)
  {
    LinearSolveCounts work;
    integrator.advance(thermal, time, excitation_at(problem, time), 1e-8, work);
    return std::abs(integrator.position().fine.solution.ports[0].current / exact_current(time) - 1.0);
  }

  const Case problem = case_of(
      with(rod({0, 1, frequency}).entries, {"Coil coil/Current=", "Coil coil/Voltage=table 0 s: 0; 0 s: 1 V peak",
                                            "Coil coil/Resistance=0.01 ohm", "Electromagnetics/Phasor=time dependent",
                                            "Electromagnetics/Degree=3", "Mesh/Tolerance=0.5 %", "Time/End=1 ms"}));
  const AdaptiveMesh mesh{start_mesh(problem)};
  const MaterialPoints points{mesh, problem.electromagnetics->degree + 2};
  Discretisation spaces{problem, points};
  const ThermalState thermal{PointValues(points.size(), room_temperature)};
  const FieldSolution none{problem, points, 1};
  const TimeInterval start{thermal, thermal, 0, excitation_at(problem, -period), 1e-8};
  FieldTimeIntegrator integrator{spaces, {{0, 1}}, nullptr, none, none.ports, start};
};

TEST_F(SwitchingOn, TheCurrentFollowsTheCircuitsEquationWithinTheTolerance)
{
  for (const double periods : {0.25, 0.5, 1.5})
  {
    EXPECT_LT(advance_to(periods * period), problem.mesh.tolerance) << periods;
    integrator.accept();
  }
}

TEST_F(SwitchingOn, AStepThatIsNotAcceptedLeavesNoTrace)
{
  advance_to(period / 2);
  EXPECT_EQ(integrator.accepted_time(), 0);
  EXPECT_LT(advance_to(period / 4), problem.mesh.tolerance);
}
} // namespace
} // namespace eddyheat
