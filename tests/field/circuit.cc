#include <eddyheat/field/circuit/circuit.h>

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <functional>
#include <map>

namespace eddyheat
{
namespace
{
using PerCoil = Circuit::PerPort;
using Matrix = std::vector<PerCoil>;
using States = std::vector<CoilState>;

constexpr Complex j(0, 1);
constexpr double omega = 1000;

Coil driven(Drive drive, const Property &amplitude, double phase = 0)
{
  Coil coil;
  coil.name = "inductor";
  coil.drive = drive;
  coil.amplitudes[0] = amplitude;
  coil.phase = phase;
  return coil;
}

Case case_of(const std::vector<Coil> &coils, std::optional<int> resonant = std::nullopt)
{
  Case problem;
  problem.coils = coils;
  problem.electromagnetics.emplace().resonant_coil = resonant;
  problem.electromagnetics->frequencies = {omega / (2 * pi)};
  return problem;
}

PerCoil product(const Matrix &impedances, const PerCoil &currents)
{
  PerCoil voltages(currents.size());
  for (std::size_t row = 0; row < currents.size(); ++row)
    for (std::size_t column = 0; column < currents.size(); ++column)
      voltages[row] += impedances[row][column] * currents[column];
  return voltages;
}

/// Windings with symmetric impedances, described at a state where the free ones carry some other current.
States solve(const Case &problem, const Matrix &impedances, double held_power = HUGE_VAL, double time = 0)
{
  const Circuit circuit(problem);
  Excitation excitation = excitation_at(problem, time);
  excitation.held_power = held_power;
  Circuit::Response response{circuit.free_coils(true), circuit.given_currents(excitation), {}, {}, {}};
  for (const int c : response.free)
  {
    response.currents[c] = {1, -2};
    response.by_real.push_back(impedances[c]);
    for (Complex &voltage : response.by_imaginary.emplace_back(impedances[c]))
      voltage *= j;
  }
  response.voltages = product(impedances, response.currents);
  return circuit.solve(response, excitation);
}

CoilState solve_one(const Coil &coil, const Complex &impedance, double held_power = HUGE_VAL)
{
  return solve(case_of({coil}), {{impedance}}, held_power)[0];
}

/// Newton's method on a winding whose voltage is `law`(|I|) in the direction of its current.
CoilState solve_saturating(const Case &problem, const std::function<Complex(double)> &law, Complex current)
{
  const auto voltage = [&law](const Complex &i) { return law(std::abs(i)) * i / std::abs(i); };
  CoilState state;
  for (int step = 0; step < 40; ++step)
  {
    const double h = 1e-6 * std::abs(current);
    const auto slope = [&](const Complex &d) { return (voltage(current + d) - voltage(current - d)) / (2 * h); };
    state = Circuit(problem).solve({{0}, {current}, {voltage(current)}, {{slope(h)}}, {{slope(j * h)}}},
                                   excitation_at(problem, 0))[0];
    current = state.current;
  }
  return state;
}

double power(const CoilState &state)
{
  return (state.source_voltage * std::conj(state.current)).real() / 2;
}

testing::AssertionResult is_near(const Complex &found, const Complex &expected)
{
  if (std::abs(found - expected) <= 1e-9 * (1 + std::abs(expected)))
    return testing::AssertionSuccess();
  return testing::AssertionFailure() << found << " instead of " << expected;
}

std::string failure(const std::function<void()> &run)
{
  try
  {
    run();
  }
  catch (const RunError &error)
  {
    return error.what();
  }
  return "no failure";
}

const Property ramp(LinearTable{Variable::time, {0, 10}, {0, -20}});

TEST(Circuit, CoilsAreFreeIfTheirCurrentIsNotGivenOnceAndForAll)
{
  std::vector<Coil> coils{driven(Drive::current, 2, pi / 2), driven(Drive::current, ramp),
                          driven(Drive::voltage, 0),         driven(Drive::open, 0),
                          driven(Drive::power, 1),           driven(Drive::current, 3),
                          driven(Drive::current, 4)};
  coils[5].most_current = 1;
  coils[6].hold.emplace();
  const Case problem = case_of(coils);
  const Circuit circuit(problem);
  EXPECT_EQ(circuit.free_coils(false), (std::vector{2, 4, 5, 6}));
  EXPECT_EQ(circuit.free_coils(true), (std::vector{1, 2, 4, 5, 6}));
  const PerCoil given = circuit.given_currents(excitation_at(problem, 5)), expected{2.0 * j, -10, 0, 0, 0, 3, 4};
  for (std::size_t c = 0; c < coils.size(); ++c)
    EXPECT_TRUE(is_near(given[c], expected[c]));
}

TEST(Circuit, TheDemandIsOffWhenEachSourceIsAtZeroOrHeldThere)
{
  Case problem = case_of({driven(Drive::current, ramp), driven(Drive::power, 5)});
  problem.coils[1].hold.emplace();
  Excitation start = excitation_at(problem, 0), later = excitation_at(problem, 1);
  EXPECT_FALSE(start.is_off() || start == later);
  EXPECT_TRUE(excitation_at(problem, 10) == excitation_at(problem, 11));
  start.held_power = later.held_power = 0;
  EXPECT_TRUE(start.is_off());
  EXPECT_FALSE(later.is_off() || start == excitation_at(problem, 0));
}

TEST(Circuit, EachDriveFindsTheSameStateOfASeriesRlc)
{
  // 1 + 6j of the winding, 2 of the resistors and -2j of the capacitor make 3 + 4j.
  const double angle = std::atan2(4, 3);
  for (Coil coil : {driven(Drive::current, 2), driven(Drive::current, -2, pi), driven(Drive::voltage, 10, angle),
                    driven(Drive::voltage, -10, angle + pi), driven(Drive::power, 6)})
  {
    coil.resistance = 0.5;
    coil.load_resistance = 1.5;
    coil.series_capacitance = 0.5e-3;
    const CoilState state = solve_one(coil, {1, 6});
    EXPECT_TRUE(is_near(state.current, 2));
    EXPECT_TRUE(is_near(state.voltage, {2, 12}));
    EXPECT_TRUE(is_near(state.source_voltage, {6, 8}));
    EXPECT_EQ(state.limit, Limit::none);
  }
}

TEST(Circuit, AClosedLoopReflectsItsImpedanceAndAnOpenOneDoesNot)
{
  // (ωM)²/Z₂ = 4/(1 + j) = 2 - 2j, so the source sees 3 + 4j.
  const Matrix impedances{{{1, 6}, 2.0 * j}, {2.0 * j, {1, 1}}};
  for (const Coil &primary : {driven(Drive::current, 2), driven(Drive::power, 6)})
  {
    const States closed = solve(case_of({primary, driven(Drive::voltage, ramp)}), impedances);
    EXPECT_TRUE(is_near(closed[0].source_voltage, {6, 8}));
    EXPECT_TRUE(is_near(closed[1].current, {-2, -2}));
    EXPECT_EQ(closed[1].source_voltage, 0.0);
  }
  for (const Coil &secondary : {driven(Drive::open, 0), driven(Drive::power, 0), driven(Drive::current, ramp)})
  {
    const States open = solve(case_of({driven(Drive::power, 2), secondary}), impedances);
    EXPECT_EQ(open[1].current, 0.0);
    EXPECT_TRUE(is_near(open[1].voltage, 4.0 * j));
  }
}

TEST(Circuit, TheLowestLimitBindsUnderEachDrive)
{
  // Into 3 + 4j each drive asks for 10 A. A current I takes 5 I volts and 1.5 I² watts.
  for (Coil coil : {driven(Drive::current, 10), driven(Drive::voltage, 50), driven(Drive::power, 150)})
  {
    coil.hold.emplace();
    const auto expect = [&coil](double held_power, Limit limit, double current)
    {
      const CoilState state = solve_one(coil, {3, 4}, held_power);
      EXPECT_EQ(state.limit, limit);
      EXPECT_NEAR(std::abs(state.current), current, 1e-12);
    };
    coil.most_current = 10;
    expect(HUGE_VAL, Limit::none, 10);
    coil.most_current = 8;
    expect(HUGE_VAL, Limit::current, 8);
    coil.most_voltage = 30;
    expect(HUGE_VAL, Limit::voltage, 6);
    coil.most_power = 24;
    expect(25, Limit::power, 4);
    expect(6, Limit::hold, 2);
    expect(0, Limit::hold, 0);
  }
}

TEST(Circuit, TwoCoupledCoilsEachDeliverTheirPower)
{
  // With 2 A and 3 A in phase, P₁ = (2·4 + 1·6)/2 and P₂ = (4·9 + 1·6)/2.
  const States lossy =
      solve(case_of({driven(Drive::power, 7), driven(Drive::power, 21)}), {{{2, 9}, {1, 5}}, {{1, 5}, {4, 9}}});
  EXPECT_TRUE(is_near(lossy[0].current, 2));
  EXPECT_TRUE(is_near(lossy[1].current, 3));

  // With 1 A and -1000j A, the first loses 1 W and passes 400 kW through ωM = 800 to the second, which loses 500 kW.
  const States tight = solve(case_of({driven(Drive::power, 400001), driven(Drive::power, 1e5, -pi / 2)}),
                             {{{2, 900}, 800.0 * j}, {800.0 * j, {1, 900}}});
  EXPECT_TRUE(is_near(tight[0].current, 1));
  EXPECT_TRUE(is_near(tight[1].current, -1000.0 * j));
}

TEST(Circuit, ThreePhasesSettleThoughTheyPassMuchPowerRound)
{
  // By symmetry each coil gives its neighbours what it takes from them, and sees 1 - 0.5 ohm.
  const Complex own(1, 30), mutual(0.5, 20);
  const States states = solve(
      case_of({driven(Drive::power, 4), driven(Drive::power, 4, 2 * pi / 3), driven(Drive::power, 4, -2 * pi / 3)}),
      {{own, mutual, mutual}, {mutual, own, mutual}, {mutual, mutual, own}});
  for (const CoilState &state : states)
    EXPECT_TRUE(is_near(std::abs(state.current), 4));
}

TEST(Circuit, ALimitThatLoweringCannotKeepIsNamed)
{
  Coil small = driven(Drive::current, 1);
  small.most_voltage = 5;
  const CoilState state = solve(case_of({small, driven(Drive::current, 10)}), {{2.0 * j, j}, {j, 2.0 * j}})[0];
  EXPECT_EQ(state.limit, Limit::voltage);
  EXPECT_EQ(state.current, 0.0);
  EXPECT_TRUE(is_near(state.source_voltage, 10.0 * j));
}

TEST(Circuit, TheResonantCoilSeesOnlyItsResistance)
{
  for (Coil coil : {driven(Drive::current, 2, 1), driven(Drive::voltage, 6, 1), driven(Drive::power, 6, 1)})
  {
    coil.resistance = 2;
    coil.series_capacitance = 1;
    const CoilState state = solve(case_of({coil}, 0), {{{1, 50}}})[0];
    EXPECT_TRUE(is_near(state.current, std::polar(2.0, 1.0)));
    EXPECT_TRUE(is_near(state.voltage, Complex(1, 50) * std::polar(2.0, 1.0)));
    EXPECT_TRUE(is_near(state.source_voltage, std::polar(6.0, 1.0)));
    coil.most_voltage = 3;
    EXPECT_TRUE(is_near(solve(case_of({coil}, 0), {{{1, 50}}})[0].current, std::polar(1.0, 1.0)));
  }
}

TEST(Circuit, AResonantCoilThatIsOffIsAPlainClosedLoop)
{
  Coil coil = driven(Drive::voltage, ramp);
  coil.series_capacitance = 1e-3;
  const States states = solve(case_of({coil, driven(Drive::current, 1)}, 0), {{{1, 2}, 2.0 * j}, {2.0 * j, 9.0 * j}});
  EXPECT_TRUE(is_near(states[0].current, {-1, -1}));
}

TEST(Circuit, ACurrentWithoutBoundFailsByName)
{
  Coil fed = driven(Drive::power, 1, 0.3), tank = driven(Drive::voltage, 1, 0.3);
  tank.series_capacitance = 1e-3;
  const std::string unloaded = "'inductor' sees no resistance";
  EXPECT_NE(failure([&] { solve_one(fed, 7.0 * j); }).find(unloaded), std::string::npos);
  EXPECT_NE(failure([&] { solve(case_of({tank}, 0), {{7.0 * j}}); }).find(unloaded), std::string::npos);
  EXPECT_NE(failure([&] { solve_one(tank, j); }).find("'inductor' has no impedance"), std::string::npos);
  fed.most_voltage = 14;
  EXPECT_TRUE(is_near(solve_one(fed, 7.0 * j).current, std::polar(2.0, 0.3)));
}

TEST(Circuit, PowersThatNothingTakesDoNotSettle)
{
  // Equal and opposite currents cancel in the one load that both coils share, and neither has a loss of its own.
  const Case problem = case_of({driven(Drive::power, 1), driven(Drive::power, 1, pi)});
  EXPECT_NE(failure([&] { solve(problem, {{{1, 2}, 1}, {1, {1, 2}}}); }).find("do not settle"), std::string::npos);
}

TEST(Circuit, AResponseNeedNotBeComplexLinear)
{
  // V = (1 + j) + (2 + j) Re I + (-3 + 4j) Im I, described at I = 1.
  const Circuit::Response response{{0}, {1}, {{3, 2}}, {{{2, 1}}}, {{{-3, 4}}}};
  const auto current = [&response](const Coil &coil)
  {
    const Case problem = case_of({coil});
    return Circuit(problem).solve(response, excitation_at(problem, 0))[0].current;
  };
  EXPECT_TRUE(is_near(current(driven(Drive::voltage, 12, pi / 2)), {29.0 / 11, 23.0 / 11}));
  EXPECT_TRUE(is_near(current(driven(Drive::power, 5)), 2));
  EXPECT_TRUE(is_near(current(driven(Drive::power, 9, pi / 2)), 2.0 * j));
}

TEST(Circuit, TangentsOfASaturatingLoadLeadToItsState)
{
  // At 16 A, the voltage 4 (3 + 4j) has the magnitude 20 and the power is 96 W.
  const auto steel = [](double current) { return Complex(3, 4) * std::sqrt(current); };
  Coil limited = driven(Drive::current, 1000);
  limited.most_voltage = 20;
  for (const Coil &coil : {driven(Drive::power, 96), driven(Drive::voltage, 20), limited})
    for (const double start : {1e-3, 50.0})
      EXPECT_NEAR(std::abs(solve_saturating(case_of({coil}), steel, start).current), 16, 1e-6);
  EXPECT_NEAR(std::abs(solve_saturating(case_of({driven(Drive::power, 96)}), steel, 1e5).current), 16, 1e-6);
}

TEST(Circuit, ATangentThatNeverReachesThePowerStillLeadsThere)
{
  // The power is √I, so the voltage in phase falls as the current rises.
  const auto core = [](double current) { return Complex(2 / std::sqrt(current), 1); };
  EXPECT_NEAR(solve_saturating(case_of({driven(Drive::power, 10)}), core, 1).current.real(), 100, 1e-6);
}

double any_between(double lowest, double highest)
{
  return lowest + (highest - lowest) * *rc::gen::resize(100, rc::gen::inRange(0, 1001)) / 1000;
}

/// Each coil's loss and inductance outweigh what it shares with the others.
Matrix any_impedances(std::size_t n)
{
  Matrix impedances(n, PerCoil(n));
  for (std::size_t row = 0; row < n; ++row)
  {
    impedances[row][row] = {any_between(1, 3), any_between(4, 8)};
    for (std::size_t column = 0; column < row; ++column)
      impedances[row][column] = impedances[column][row] = {any_between(-0.1, 0.1), any_between(-0.3, 0.3)};
  }
  return impedances;
}

/// Its limits lie above what the other coils can induce.
Coil any_coil()
{
  const Drive drive = *rc::gen::element(Drive::current, Drive::voltage, Drive::power);
  Coil coil = driven(drive, any_between(1, drive == Drive::current ? 5 : 25), any_between(-pi, pi));
  coil.resistance = any_between(0, 1);
  coil.series_capacitance = any_between(1e-3, 1e-2);
  coil.most_current = any_between(2, 5);
  coil.most_voltage = any_between(8, 30);
  coil.most_power = any_between(3, 25);
  return coil;
}

RC_GTEST_PROP(Circuit, KirchhoffHoldsAndEachSourceMeetsItsDriveOrTheLimitItNames, ())
{
  std::vector<Coil> coils(*rc::gen::element(1, 2, 3, 4));
  std::generate(coils.begin(), coils.end(), any_coil);
  const Matrix impedances = any_impedances(coils.size());
  const States states = solve(case_of(coils), impedances);

  PerCoil currents;
  for (const CoilState &state : states)
    currents.push_back(state.current);
  const PerCoil voltages = product(impedances, currents);
  for (std::size_t c = 0; c < coils.size(); ++c)
  {
    const Coil &coil = coils[c];
    const CoilState &state = states[c];
    const Complex series = coil.resistance + 1.0 / (j * omega * *coil.series_capacitance);
    RC_ASSERT(std::abs(state.voltage - voltages[c]) < 1e-9);
    RC_ASSERT(std::abs(state.source_voltage - voltages[c] - series * state.current) < 1e-9);

    const Complex fed = coil.drive == Drive::voltage ? state.source_voltage : state.current;
    RC_ASSERT(std::abs(fed - std::polar(std::abs(fed), coil.phase)) < 1e-9);
    const std::map<Limit, double> shares{
        {Limit::none, (coil.drive == Drive::power ? power(state) : std::abs(fed)) / coil.amplitudes[0]({})},
        {Limit::current, std::abs(state.current) / coil.most_current},
        {Limit::voltage, std::abs(state.source_voltage) / coil.most_voltage},
        {Limit::power, power(state) / coil.most_power}};
    for (const auto &share : shares)
      RC_ASSERT(share.second < 1 + 1e-9);
    RC_ASSERT(shares.at(state.limit) > 1 - 1e-9);
  }
}
} // namespace
} // namespace eddyheat
