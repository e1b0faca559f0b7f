#include <eddyheat/base/ranks.h>
#include <eddyheat/base/runtime.h>
#include <eddyheat/coupling/simulation.h>
#include <eddyheat/input/read_case.h>
#include <eddyheat/output/run_record.h>
#include <eddyheat/output/snapshots.h>
#include <eddyheat/output/terminal.h>

#include <iostream>

namespace eddyheat
{
namespace
{
constexpr int done = 0, run_failed = 1, input_refused = 2;

constexpr const char *usage = R"(Induction heating: power, impedance and temperatures to a stated tolerance.

usage: eddyheat CASE.prm [--output DIR] [--set 'Section/Entry=value']... [--check] [--quiet]
       eddyheat --help | --version | --parameters | --materials
       mpirun -np N eddyheat CASE.prm

  --output DIR   where the results go; the default is output/CASE.
                 A run replaces only files that an earlier run wrote there.
  --set TEXT     overrides or adds an entry: --set 'Coil inductor/Current=2 kA rms'.
                 An empty value unsets it.
  --check        reads and meshes without solving; prints sizes, skin depths and
                 expected memory; writes the mesh
  --quiet        prints only warnings and errors
  --parameters   lists every entry with its meaning, unit and default
  --materials    lists the library's materials, with each property's source and range

exit status: 0 done; 2 input refused; 1 the run failed or missed its tolerance,
with the results so far kept
)";

struct Arguments
{
  std::filesystem::path file, output;
  std::vector<std::string> settings;
  bool check = false, quiet = false;
  std::string answer; ///< to --help and the like, which need no case
};

[[noreturn]] void refuse(const std::string &word, const std::string &cause, const std::string &mend)
{
  throw InputError({word, 0, ""}, cause, mend);
}

/// "--set=a=b" becomes "--set" and "a=b".
std::vector<std::string> split_values(const std::vector<std::string> &given)
{
  std::vector<std::string> words;
  for (const std::string &word : given)
  {
    const std::string option = word.substr(0, word.find('='));
    if (option != word && (option == "--set" || option == "--output"))
      words.insert(words.end(), {option, word.substr(option.size() + 1)});
    else
      words.push_back(word);
  }
  return words;
}

Arguments parse(const std::vector<std::string> &words)
{
  Arguments arguments;
  for (std::size_t i = 0; i < words.size(); ++i)
  {
    const std::string &word = words[i];
    const auto value = [&](const std::string &example)
    {
      if (++i == words.size() || words[i].empty() || words[i].rfind("--", 0) == 0)
        refuse(word, "its value is missing", "Write it as " + word + " " + example);
      return words[i];
    };
    if (word == "--output")
      arguments.output = value("output/trial");
    else if (word == "--set")
      arguments.settings.push_back(value("'Coil inductor/Current=2 kA rms'"));
    else if (word == "--check")
      arguments.check = true;
    else if (word == "--quiet")
      arguments.quiet = true;
    else if (word == "--help" || word == "-h")
      arguments.answer = usage;
    else if (word == "--version")
      arguments.answer = "eddyheat " EDDYHEAT_VERSION "\n";
    else if (word == "--parameters")
      arguments.answer = parameter_reference();
    else if (word == "--resume")
      refuse(word, "continuing from a checkpoint is not built yet", "Leave it out to run the case from its start");
    else if (word == "--materials")
      arguments.answer = library_listing();
    else if (word.rfind('-', 0) == 0)
      refuse(word, "there is no such option", "eddyheat --help lists the options");
    else if (!arguments.file.empty())
      refuse(word, "a run takes one case file, and " + arguments.file.string() + " came first",
             "Put quotes round a value that has spaces in it");
    else
      arguments.file = word;
  }
  if (arguments.answer.empty() && arguments.file.empty())
    refuse("", "no case file is given", "Run eddyheat CASE.prm, or eddyheat --help");
  if (arguments.output.empty())
    arguments.output = "output" / arguments.file.stem();
  return arguments;
}

void check(const Case &problem, const std::filesystem::path &output, Terminal &terminal)
{
  const Survey survey = Simulation(problem).survey();
  terminal.survey(problem, survey, write_mesh(output, problem.dimension, survey.mesh));
}

void run(const Input &input, const std::filesystem::path &output, Terminal &terminal)
{
  const RunRecord::Clock::time_point start = RunRecord::Clock::now();
  std::optional<RunRecord> record;
  // The folder is opened only after meshing, so that refused input leaves an earlier run's results alone.
  const auto mark_failed = [&](const std::string &message)
  {
    if (record)
      record->complete_output();
    if (record && ranks::mine() == 0)
      record->fail(message);
  };
  try
  {
    Simulation simulation(input.problem);
    record.emplace(input, output, terminal, start);
    const LastWords last_words([&](const std::string &message) { record->fail(message); });
    simulation.run(*record);
    record->finish();
  }
  catch (const InputError &error)
  {
    mark_failed(error.what());
    throw;
  }
  catch (const RunError &error)
  {
    if (!record)
      record.emplace(input, output, terminal, start);
    mark_failed(error.what());
    throw;
  }
}

void obey(const Arguments &arguments)
{
  if (!arguments.answer.empty())
  {
    if (ranks::mine() == 0)
      std::cout << arguments.answer << std::flush;
    return;
  }
  const Input input = read_case(arguments.file, arguments.settings);
  Terminal terminal(std::cout, std::cerr, arguments.quiet);
  terminal.title(input.problem);
  for (const std::string &warning : input.warnings)
    terminal.warn(warning);
  if (arguments.check)
    check(input.problem, arguments.output, terminal);
  else
    run(input, arguments.output, terminal);
}
} // namespace
} // namespace eddyheat

// NOLINTNEXTLINE(bugprone-exception-escape): Runtime deals with the exceptions that may strike a single rank
int main(int argc, char **argv)
{
  using namespace eddyheat;
  const Runtime runtime;
  const Terminal terminal(std::cout, std::cerr, true);
  try
  {
    obey(parse(split_values({argv + 1, argv + argc})));
    return done;
  }
  catch (const InputError &error)
  {
    terminal.error(error.what());
    return input_refused;
  }
  catch (const RunError &error)
  {
    terminal.error(error.what());
    return run_failed;
  }
}
