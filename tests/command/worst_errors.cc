#include <command/program.h>

namespace eddyheat
{
using WorstErrors = Program;

TEST_F(WorstErrors, AfterAQuenchTheSummaryHasThoseOfTheHeating)
{
  const Words quenched{"Coil inductor/Current=table 0 s: 3 kA rms; 5 s: 3 kA rms; 5 s: 0 kA rms",
                       "Surface outside/Convection=5000", "Time/Report at=5 s", "Mesh/Tolerance=1 %"};
  const auto until = [&](const std::string &end)
  {
    Words settings = quenched;
    settings.insert(settings.end(), {"Time/End=" + end, "Mesh/Refinement=none", "Time/Step=5 s"});
    return results(with(example("billet"), settings));
  };
  const nlohmann::json hot = until("5 s"), cold = until("400 s");
  EXPECT_LT(cold.at("billet.temperature_max_C"), 21);
  EXPECT_GT(hot.at("run.estimated_temperature_error_K"), 0.5);
  for (const char *name : {"run.estimated_temperature_error_K", "run.estimated_error"})
    EXPECT_GE(cold.at(name), 0.5 * hot.at(name).get<double>()) << name;
}
} // namespace eddyheat
