#pragma once

#include <output/scratch_folder.h>

#include <gmock/gmock.h>
#include <sys/wait.h>

#include <cstdlib>

namespace eddyheat
{
/// Runs the built program as a user does, in a folder of its own.
class Program : public testing::Test
{
protected:
  using Words = std::vector<std::string>;

  struct Outcome
  {
    int status = 0;
    std::string out, errors;
  };

  static std::string example(const std::string &name) { return EDDYHEAT_SOURCE_DIR "/prm/" + name + ".prm"; }

  /// The arguments that run `file` into the folder "out".
  static Words with(const std::string &file, const Words &settings = {})
  {
    Words words{file, "--output", "out"};
    for (const std::string &setting : settings)
      words.insert(words.end(), {"--set", setting});
    return words;
  }

  /// A run that hangs ends with status 124. `limit` is an option of prlimit.
  Outcome run(const Words &arguments, int n_ranks = 1, const std::string &limit = "--core=0") const
  {
    // This process is an MPI program too, and its variables would mislead the new one.
    std::string command = "cd " + for_shell(scratch.path) +
                          R"( && env -i PATH="$PATH" HOME="$HOME" LD_LIBRARY_PATH="$LD_LIBRARY_PATH")"
                          " OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 " +
                          variables + " timeout 300 ";
    if (n_ranks > 1)
      command += for_shell(EDDYHEAT_MPIRUN) + " --oversubscribe -np " + std::to_string(n_ranks) + " ";
    command += "prlimit " + limit + " " + for_shell(EDDYHEAT_PROGRAM);
    for (const std::string &argument : arguments)
      command += " " + for_shell(argument);
    const int status = std::system((command + " </dev/null >.out 2>.errors").c_str());
    return {WEXITSTATUS(status), scratch.read(".out"), scratch.read(".errors")};
  }

  /// The results of a run into "out" that must succeed.
  nlohmann::json results(const Words &arguments, int n_ranks = 1) const
  {
    const Outcome outcome = run(arguments, n_ranks);
    EXPECT_EQ(outcome.status, 0) << outcome.errors;
    return scratch.json("out/summary.json").at("results");
  }

  /// Expects that status, and one error message that holds all the `words`.
  static void expect_error(const Outcome &outcome, int status, const Words &words)
  {
    EXPECT_EQ(outcome.status, status) << outcome.errors;
    EXPECT_EQ(count("\n" + outcome.errors, "\nerror: "), 1) << outcome.errors;
    for (const std::string &word : words)
      EXPECT_THAT(outcome.errors, testing::HasSubstr(word));
  }

  static int count(const std::string &text, const std::string &part)
  {
    int n = 0;
    for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1))
      ++n;
    return n;
  }

  ScratchFolder scratch;
  std::string variables; ///< for the environment, as NAME=VALUE

private:
  static std::string for_shell(const std::string &word)
  {
    std::string text = "'";
    for (const char c : word)
      text += c == '\'' ? "'\\''" : std::string(1, c);
    return text + "'";
  }
};
} // namespace eddyheat
