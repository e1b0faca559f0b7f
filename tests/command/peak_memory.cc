#include <command/program.h>

namespace eddyheat
{
using PeakMemory = Program;

TEST_F(PeakMemory, ItIsWhatTheKernelReportsForTheWholeProcess)
{
  // The kernel starts a new process's count at its parent's, so a small one stands between this large one and the
  // program.
  scratch.write("measured", R"(import resource, subprocess, sys
subprocess.run(sys.argv[1:])
open("kilobytes", "w").write(str(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss))
)");
  variables = "python3 measured";
  for (const Words &words :
       {with(example("long-cylinder"), {"Dimension=3D"}), with(example("billet"), {"Time/End=1 s", "Time/Report at="}),
        with(example("crucible"), {"Mesh/Tolerance=1e-6 %", "Mesh/Maximum unknowns=20000"})})
  {
    const Outcome outcome = run(words);
    const nlohmann::json summary = scratch.json("out/summary.json");
    const double reported = summary.at("results").at("run.peak_memory_MB");
    EXPECT_NEAR(reported / (std::stod(scratch.read("kilobytes")) / 1024), 1, 0.02) << words[0];
    const std::string shown = std::to_string(std::lround(reported)) + " MB";
    EXPECT_THAT(scratch.read("out/report.html"), testing::HasSubstr(shown));
    if (summary.at("status") == "done")
    {
      EXPECT_THAT(outcome.out, testing::HasSubstr(shown));
    }
  }
}
} // namespace eddyheat
