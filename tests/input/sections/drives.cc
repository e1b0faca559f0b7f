#include <input/examples.h>

#include <output/scratch_folder.h>

namespace eddyheat
{
namespace
{
const double root_two = std::sqrt(2.0);
const Texts no_current{"Coil inductor/Current="};

double at(const Property &schedule, double time)
{
  Conditions conditions;
  conditions.time = time;
  return schedule(conditions);
}

/// The drive, which must come back from resolved.prm with the same bits.
Property drive_of(const Input &input)
{
  const Input again = read_case_text(input.resolved);
  EXPECT_EQ(again.resolved, input.resolved);
  for (const double time : {0.0, 0.7, 5.0, 5.1, 60.0})
    EXPECT_EQ(at(again.problem.coils[0].amplitudes[0], time), at(input.problem.coils[0].amplitudes[0], time));
  return input.problem.coils[0].amplitudes[0];
}

Property drive(const std::string &setting)
{
  return drive_of(read_case_text(billet, no_current + Texts{"Coil inductor/" + setting}));
}

void expect_drive_refused(const std::string &setting, const std::string &cause)
{
  expect_refused(billet, no_current + Texts{"Coil inductor/" + setting},
                 {cause, "Coil inductor/" + setting.substr(0, setting.find('='))});
}

TEST(Drives, APowerIsInWattsAndNeitherRmsNorPeak)
{
  const Coil coil = billet_with(no_current + Texts{"Coil inductor/Power=10 kW"}).coils[0];
  EXPECT_EQ(std::tuple(coil.drive, coil.amplitudes[0]({})), std::tuple(Drive::power, 1e4));
  EXPECT_DOUBLE_EQ(at(drive("Power=formula 2*t kW"), 3), 6000);
  EXPECT_DOUBLE_EQ(at(drive("Power=table 0 s: 2 kW; 1 min: 0"), 15), 1500);
  for (const std::string value : {"1 kW rms", "formula t peak", "table 0 s: 1 W rms"})
    expect_drive_refused("Power=" + value, "does not belong to a power");
  for (const std::string value : {"-1 kW", "table 0 s: 1; 1 s: -1", "formula t - 1"})
    expect_drive_refused("Power=" + value, "negative");
}

TEST(Drives, ACoilHasOnlyOne)
{
  expect_setting_refused("Coil inductor/Power=1 kW", "together with Current");
  expect_refused(billet, no_current + Texts{"Coil inductor/Power=1", "Coil inductor/Voltage=1 rms"},
                 {"together with Voltage"});
}

TEST(Drives, RmsMayStandAtTheEndOrInTheRows)
{
  for (const std::string value :
       {"500 Arms", "0.5 kA (RMS)", "formula 1000*min(1, t/2) rms", "formula 1000*min(1, t/2) A rms",
        "formula 0.25 + t/4 kA rms", "table 0 s: 1000; 2 s: 0 rms", "table 0 s: 1 kA rms; 2 s: 0 A rms",
        "table 0 s: 1 kA rms; 2 s: 0", "table 0: 750 A; 2: 250 A rms;"})
    EXPECT_DOUBLE_EQ(at(drive("Current=" + value), 1), 500 * root_two) << value;
  EXPECT_EQ(at(drive("Voltage=formula -3*t V peak"), 2), -6);
}

TEST(Drives, RowsOfRmsAndPeakAreEachConverted)
{
  const Property mixed = drive("Current=table 0 s: 10 A rms; 1 s: 10 A peak; 2 s: 0");
  EXPECT_DOUBLE_EQ(at(mixed, 0), 10 * root_two);
  EXPECT_EQ(at(mixed, 1), 10);
  expect_drive_refused("Current=table 0 s: 10 A rms; 1 s: 7 A; 2 s: 10 A peak", "'7 A' does not say");
}

TEST(Drives, SayingNeitherRmsNorPeakIsRefused)
{
  for (const std::string value : {"formula 5*t", "formula 5*t A", "table 0 s: 1 A; 1 s: 0"})
    expect_drive_refused("Current=" + value, "'rms' or 'peak'");
}

TEST(Drives, FaultyFormulasAndTablesAreRefused)
{
  expect_drive_refused("Current=formula 5*T rms", "'T' is unknown here");
  expect_drive_refused("Current=formula 5) + (t rms", "'5) + (t'");
  expect_drive_refused("Current=formula 5*t V rms", "wrong kind");
  expect_drive_refused("Current=table 20 C: 5 A rms", "wrong kind for a time");
  expect_drive_refused("Current=5*t rms", "unknown unit");
  expect_drive_refused("Current=sin(t) rms", "begin with 'formula'");
  expect_drive_refused("Current=table 2 s: 1; 1 s: 2 rms", "do not rise");
  expect_drive_refused("Current=table 1 s: 1; 1 s: 2; 1 s: 3 rms", "twice for a jump");
}

TEST(Drives, TwoRowsAtOneTimeJumpJustAfterIt)
{
  const Property power = drive("Power=table 0 s: 0; 0 s: 9; 5 s: 9; 5 s: 2; 0.7 min: 2; 42 s: 0");
  EXPECT_EQ(std::tuple(at(power, 0), at(power, 1e-200), at(power, 5), at(power, std::nextafter(5.0, 6.0))),
            std::tuple(0.0, 9.0, 9.0, 2.0));
  EXPECT_EQ(std::tuple(at(power, 42 - 1e-12), at(power, 42 + 1e-12)), std::tuple(2.0, 0.0));
}

TEST(Drives, AFileSaysRmsInItsHeaderOrAfterItsName)
{
  const ScratchFolder folder;
  folder.write("main.prm", billet);
  const auto read = [&](const std::string &heading, const std::string &suffix)
  {
    folder.write("my drive.csv", "t [s]," + heading + "\n0,2\n5,2\n5,0\n");
    return read_case(folder.path / "main.prm", {"Coil inductor/Current=file my drive.csv" + suffix});
  };
  EXPECT_DOUBLE_EQ(at(drive_of(read("Current [kA rms]", "")), 5), 2000 * root_two);
  EXPECT_DOUBLE_EQ(at(drive_of(read("Current [A]", " rms")), 5), 2 * root_two);
  EXPECT_DOUBLE_EQ(at(drive_of(read("Current", " kA peak")), 5), 2000);
  EXPECT_EQ(read("Current [A rms]", " A rms").files.size(), 2U);
  expect_input_error([&] { read("Current [A]", ""); }, {"my drive.csv:2", "rms or peak"});
  expect_input_error([&] { read("Current [A rms]", " peak"); }, {"'peak'", "header says 'rms'"});
  expect_input_error([&] { read("Current [A]", " kA peak"); }, {"'kA'", "header says 'A'"});
}

TEST(Drives, OneOfTimeNeedsATimeToEnd)
{
  for (const std::string value : {"formula t rms", "table 0 s: 1 rms"})
  {
    expect_refused(billet, {"Time/End=steady state", "Coil inductor/Current=" + value}, {"Current", "steady state"});
    expect_refused(two_wires, {"Coil line/Current=" + value}, {"Current", "no Time section"});
  }
  EXPECT_NO_THROW(read_case_text(two_wires, {"Coil line/Current=formula 2*pi rms"}));
}

TEST(Drives, OneThatIsAlwaysZeroDrivesNothing)
{
  for (const std::string value : {"0", "table 0 s: 0; 9 s: 0", "formula 0*t", "table 60 s: 0; 61 s: 1"})
    expect_refused(billet, no_current + Texts{"Coil inductor/Power=" + value}, {"no coil is driven"});
  for (const std::string value :
       {"formula if(t > 59, 1, 0)", "formula t > 0.001 && t < 0.002", "table 1 s: 0; 1.000001 s: 1; 1.000002 s: 0"})
    EXPECT_NO_THROW(drive("Power=" + value));
}

TEST(Drives, AFormulaThatTurnsUnphysicalIsRefusedUnlessTheRunMayStopBefore)
{
  const Texts falling = no_current + Texts{"Coil inductor/Power=formula 50 - t"};
  expect_refused(billet, falling, {"Coil inductor/Power", "negative", "t = 50.0"});
  EXPECT_NO_THROW(billet_with(falling + Texts{"Time/Stop when=rim > 90 C"}));
}
} // namespace
} // namespace eddyheat
