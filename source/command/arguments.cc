#include <eddyheat/command/arguments.h>

#include <eddyheat/input/read_case.h>
#include <eddyheat/input/syntax/entry_values.h>
#include <eddyheat/input/syntax/quantity.h>
#include <eddyheat/input/syntax/strings.h>

#include <CLI/CLI.hpp>

#include <map>

namespace eddyheat
{
namespace
{
constexpr const char *usage = R"(Induction heating: power, impedance and temperatures to a stated tolerance.

usage: eddyheat CASE.prm [--output DIR] [--set 'Section/Entry=value']... [--check] [--resume] [--quiet]
       eddyheat CASE.prm [--sweep 'Section/Entry=VALUES']... [--seek GOAL --vary ENTRY] [--jobs N]
       eddyheat --help | --version | --parameters [FORMAT] | --materials
       mpirun -np N eddyheat CASE.prm

  --output DIR   where the results go; the default is output/CASE.
                 A run replaces only files that an earlier run wrote there.
  --set TEXT     overrides or adds an entry: --set 'Coil inductor/Current=2 kA rms'.
                 An empty value unsets it.
  --check        reads and meshes without solving; prints sizes, skin depths and
                 expected memory; writes the mesh
  --resume       goes on from the checkpoint in the output folder, also to a later End.
                 A study keeps the runs that are done.
  --checkpoint T the clock time between checkpoints; the default is 5min
  --memory SIZE  the most that a machine's ranks or runs may take together, such as 8GB;
                 the default is nine tenths of what is free
  --sweep TEXT   runs each value, and with several sweeps each combination:
                 'Region billet/Material=C45 | 304', 'Constants/gap=2 mm..8 mm:4',
                 'Electromagnetics/Frequency=1 kHz..100 kHz:9 log'
  --seek GOAL    finds the value that gives a result: 'billet.temperature_max_C=900',
                 which 'at 8 s' and 'within 2 K' may follow
  --vary ENTRY   what --seek may change: 'Coil inductor/Current',
                 or with a bracket 'Coil inductor/Current=500 A rms..3 kA rms'
  --jobs N       a study's runs at a time; the default is one for each core
  --quiet        prints only warnings and errors
  --parameters   lists every entry with its meaning, unit and default.
                 With prm, xml or json after it, as deal.II's ParameterHandler writes them
  --materials    lists the library's materials, with each property's source and range

exit status: 0 done; 2 input refused; 1 a run failed or missed its tolerance,
or a goal was not reached, with the results so far kept
)";

[[noreturn]] void refuse(const std::string &word, const std::string &cause, const std::string &remedy)
{
  throw InputError({word, 0, ""}, cause, remedy);
}

double to_megabytes(const std::string &text)
{
  const std::map<std::string, double> units{{"m", 1},     {"mb", 1},     {"mib", 1},     {"g", 1024},
                                            {"gb", 1024}, {"gib", 1024}, {"t", 1048576}, {"tb", 1048576}};
  const std::optional<Measure> size = parse_measure(text);
  if (!size || size->number <= 0 || units.count(input::lower_case(size->unit)) == 0)
    refuse("--memory", "'" + text + "' is not a size", "Write it as 500MB or 8GB");
  return size->number * units.at(input::lower_case(size->unit));
}

double to_interval(const std::string &text)
{
  return input::to_si(text, input::quantities::time, ranges::not_negative, {"--checkpoint", 0, ""});
}

int to_jobs(const std::string &text)
{
  constexpr int most = 1024;
  const std::optional<Measure> jobs = parse_measure(text);
  if (!jobs || !jobs->unit.empty() || jobs->number < 1 || jobs->number > most ||
      jobs->number != std::round(jobs->number))
    refuse("--jobs", "'" + text + "' is not a whole number from 1 to " + std::to_string(most), "Write it as --jobs 4");
  return static_cast<int>(jobs->number);
}

void complete_study(Arguments &arguments, const std::vector<std::string> &seeks, const std::vector<std::string> &varied)
{
  if (seeks.size() > 1 || varied.size() > 1)
    refuse(seeks.size() > 1 ? "--seek" : "--vary", "it is given twice, but a seek has one goal and varies one entry",
           "Use --sweep for the other entries");
  if (seeks.size() != varied.size())
    refuse(seeks.empty() ? "--vary" : "--seek", "--seek and --vary need each other",
           "Write --seek 'billet.temperature_max_C=900' --vary 'Coil inductor/Current'");
  if (!seeks.empty())
    arguments.goal = design::parse_goal(seeks[0], varied[0]);
  if (arguments.jobs && !arguments.is_study())
    refuse("--jobs", "it counts the runs of a study, and this is a single run",
           "Leave it out. A single run takes its cores from mpirun or OMP_NUM_THREADS");
  if (!arguments.goal)
    return;
  std::vector<std::string> entries{arguments.goal->entry};
  for (const design::Sweep &sweep : arguments.sweeps)
    if (design::same_entry(entries.emplace_back(sweep.entry), arguments.goal->entry))
      refuse("--vary", sweep.entry + " is swept too", "Leave one of the two out");
  for (const std::string &entry : entries)
    for (const char *replaced : {"Time/End", "Time/Report at", "Time/Stop when"})
      if (arguments.goal->time && design::same_entry(entry, replaced))
        refuse("--seek", "its 'at' sets when each run ends, so " + entry + " cannot change", "Leave the 'at' out");
}
} // namespace

Arguments parse_arguments(const std::vector<std::string> &given)
{
  using Text = const std::string &;
  Arguments arguments;
  std::vector<std::string> seeks, varied;
  CLI::App parser;
  parser.allow_extras()->set_help_flag();
  parser.option_defaults()->disable_flag_override();
  const auto option = [&](Text name, Text example, const std::function<void(Text)> &take)
  {
    const auto take_if_given = [=](Text value)
    {
      if (value.empty() || value.rfind("--", 0) == 0)
        refuse(name, "its value is missing", "Write it as " + name + " " + example);
      take(value);
    };
    parser.add_option_function<std::string>(name, take_if_given)->trigger_on_parse();
  };
  option("--output", "output/trial", [&](Text text) { arguments.output = text; });
  option("--set", "'Coil inductor/Current=2 kA rms'", [&](Text text) { arguments.settings.push_back(text); });
  option("--sweep", "'Electromagnetics/Frequency=5 kHz | 10 kHz'",
         [&](Text text) { arguments.sweeps.push_back(design::parse_sweep(text)); });
  option("--seek", "'billet.temperature_max_C=900'", [&](Text text) { seeks.push_back(text); });
  option("--vary", "'Coil inductor/Current'", [&](Text text) { varied.push_back(text); });
  option("--jobs", "4", [&](Text text) { arguments.jobs = to_jobs(text); });
  option("--checkpoint", "10min", [&](Text text) { arguments.checkpoint_interval = to_interval(text); });
  option("--memory", "8GB", [&](Text text) { arguments.memory_MB = to_megabytes(text); });
  parser.add_flag_callback("--check", [&] { arguments.check = true; });
  parser.add_flag_callback("--quiet", [&] { arguments.quiet = true; });
  parser.add_flag_callback("--resume", [&] { arguments.resume = true; });
  parser.add_flag_callback("-h,--help", [&] { arguments.answer = usage; });
  parser.add_flag_callback("--version", [&] { arguments.answer = "eddyheat " EDDYHEAT_VERSION "\n"; });
  const auto list_parameters = [&](Text format)
  { arguments.answer = format.empty() ? parameter_reference() : input::printed_parameters(format); };
  parser.add_option_function<std::string>("--parameters", list_parameters)->expected(0, 1)->trigger_on_parse();
  parser.add_flag_callback("--materials", [&] { arguments.answer = library_listing(); });
  try
  {
    // CLI11 takes them in reverse. The empty last word is the value of an option that ends the line.
    std::vector<std::string> words{""};
    words.insert(words.end(), given.rbegin(), given.rend());
    parser.parse(words);
  }
  catch (const CLI::ParseError &error)
  {
    refuse("", error.what(), "eddyheat --help lists the options");
  }
  for (Text word : parser.remaining())
    if (word.rfind('-', 0) == 0)
      refuse(word, "there is no such option", "eddyheat --help lists the options");
    else if (arguments.file.empty())
      arguments.file = word;
    else if (!word.empty())
      refuse(word, "a run takes one case file, and " + arguments.file.string() + " came first",
             "Put quotes round a value that has spaces in it");
  if (arguments.answer.empty() && arguments.file.empty())
    refuse("", "no case file is given", "Run eddyheat CASE.prm, or eddyheat --help");
  if (arguments.check && arguments.resume)
    refuse("--resume", "--check solves nothing, so there is nothing to go on with", "Leave one of the two out");
  complete_study(arguments, seeks, varied);
  if (arguments.output.empty())
    arguments.output = "output" / (arguments.file.stem() == ".." ? arguments.file.filename() : arguments.file.stem());
  return arguments;
}
} // namespace eddyheat
