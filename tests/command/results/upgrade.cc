#include <command/program.h>

namespace eddyheat
{
/// The checkpoint is never made anew: users have such files.
class Upgrade : public Program
{
protected:
  Outcome resume(const Words &settings) const
  {
    scratch.write("out/checkpoint", scratch.read(folder + "bare-numbers.checkpoint"));
    Words arguments = with(folder + "bare-numbers.prm", settings);
    arguments.emplace_back("--resume");
    return run(arguments);
  }

  const std::string folder = EDDYHEAT_SOURCE_DIR "/tests/command/released/";
  const Words units{"Region rod/Spin=60 rad/s", "Region winding/Radius=12 mm, 1.4 cm",
                    "Material steel/Resistivity=table 20 C: 100 uohm cm; 1000 C: 120 uohm cm"};
};

TEST_F(Upgrade, ACheckpointOfACaseWithBareNumbersGoesOnOnceTheyHaveTheirUnits)
{
  expect_error(resume({}), 2, {"has no unit"});

  Words settings = units;
  settings.emplace_back("Coil coil/Phase=0.5 deg");
  expect_error(resume(settings), 2, {"Phase was '0.5' and is now '0.5 deg'"});

  settings.back() = "Coil coil/Phase=0.5 rad";
  expect_error(resume(settings), 1, {"'steel' has no Curie point"});

  // From the checkpoint of 0.1.0 again.
  std::filesystem::remove_all(scratch.path / "out");
  settings.emplace_back("Material steel/Curie factor=1");
  const Outcome outcome = resume(settings);
  ASSERT_EQ(outcome.status, 0) << outcome.errors;
  EXPECT_THAT(outcome.out, testing::HasSubstr("from the checkpoint at 5 s"));
  const double capacity = 8000 * 500 * M_PI * 0.01 * 0.01 * 0.01;
  EXPECT_NEAR(scratch.json("out/summary.json").at("results").at("rod.temperature_mean_C"), 20 + 1000 * 12 / capacity,
              0.1);
}

TEST_F(Upgrade, AResolvedInputOfTheReleaseRunsAsItIs)
{
  // The value is that of the same run by version 0.1.0, whose tolerance is 0.1 %.
  EXPECT_NEAR(results(with(folder + "resolved.prm")).at("rod.power_W").get<double>() / 812.647, 1, 2e-3);
}
} // namespace eddyheat
