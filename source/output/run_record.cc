#include <eddyheat/output/run_record.h>

#include <eddyheat/output/snapshots.h>
#include <eddyheat/output/vtu.h>

#include <algorithm>

namespace eddyheat
{
namespace
{
constexpr const char *summary_file = "summary.json", *history_file = "history.csv", *resolved_file = "resolved.prm",
                     *convergence_file = "convergence.csv", *series_file = "solution.pvd",
                     *iterations_file = "iterations.csv", *case_depth_file = "case-depth.csv";

std::string line_file(const Line &line)
{
  std::string name = "line-";
  for (const char c : line.name)
    name += c == '/' ? "%2F" : std::string(1, c);
  return name + ".csv";
}

std::string snapshot_stem(std::size_t number)
{
  const std::string digits = std::to_string(number);
  return "solution-" + std::string(4 - std::min<std::size_t>(4, digits.size()), '0') + digits;
}

Folder::Names files_of_run(const Case &problem)
{
  std::set<std::string> names{summary_file, history_file, resolved_file, convergence_file, series_file};
  if (problem.coupling.gauss_seidel)
    names.insert(iterations_file);
  if (problem.transforms())
    names.insert(case_depth_file);
  for (const Line &line : problem.lines)
    names.insert(line_file(line));
  return [names, is_snapshot = snapshot_files(R"(solution-\d{4,})")](const std::string &name)
  { return names.count(name) > 0 || is_snapshot(name); };
}
} // namespace

RunRecord::RunRecord(const Input &input, const std::filesystem::path &path, Terminal &terminal, Clock::time_point start)
    : problem(input.problem), terminal(terminal), start(start), folder(path, ".eddyheat-run", files_of_run(problem))
{
  summary.title = problem.title;
  summary.warnings = input.warnings;
  // An earlier "done" goes first, and by removal, which works on a full disk too.
  folder.remove([](const std::string &name) { return name == summary_file; });
  // The folder's resolved.prm may be the user's only copy of this input.
  folder.remove([](const std::string &name) { return name != resolved_file; });
  save_summary();
  folder.write(resolved_file, input.resolved);
}

void RunRecord::cycle(const Cycle &cycle)
{
  cycles.push_back({cycle, seconds()});
  terminal.cycle(static_cast<int>(cycles.size()) - 1, cycles.back());
  folder.write(convergence_file, convergence_table(cycles));
  if (history_rows > 0)
    return;
  summary.results = cycle.powers;
  if (cycle.estimated_error)
    summary.results.push_back({"run", "estimated_error", Result::Unit::none, *cycle.estimated_error});
}

void RunRecord::step(double time, const Results &results)
{
  summary.time = time;
  summary.results = results;
  if (problem.time.passes())
    terminal.step(problem, history_rows, time, results, seconds());
  if (history_rows++ == 0)
    folder.write(history_file, history_header(results));
  folder.append(history_file, history_row(time, results));
}

void RunRecord::iterations(const std::vector<Iteration> &iterations)
{
  // A transient's first row is its start, which takes none.
  const bool is_first = history_rows <= 2;
  const std::string rows = iteration_rows(history_rows - 1, iterations, is_first);
  if (is_first)
    folder.write(iterations_file, rows);
  else
    folder.append(iterations_file, rows);
}

void RunRecord::snapshot(double time, const Snapshot &snapshot)
{
  std::string file = write_snapshot(folder, snapshot_stem(snapshots.size()), problem.dimension, snapshot);
  snapshots.emplace_back(time, std::move(file));
  // ParaView would lay two files of the same time over each other, so the later one stands for both.
  std::vector<std::pair<double, std::string>> series;
  for (std::size_t i = 0; i < snapshots.size(); ++i)
    if (i + 1 == snapshots.size() || snapshots[i + 1].first != snapshots[i].first)
      series.push_back(snapshots[i]);
  folder.write(series_file, pvd_text(series));
}

void RunRecord::line(int index, const Samples &samples)
{
  folder.write(line_file(problem.lines.at(index)), line_table(problem.dimension, samples));
}

void RunRecord::traverses(const std::vector<Traverse> &traverses)
{
  folder.write(case_depth_file, case_depth_table(problem.dimension, traverses));
}

void RunRecord::start_again(const std::string &reason)
{
  terminal.note("Starting again: " + reason);
  history_rows = 0;
  snapshots.clear();
  summary.time.reset();
  summary.results.clear();
  folder.remove([](const std::string &name)
                { return name != summary_file && name != resolved_file && name != convergence_file; });
}

void RunRecord::warn(const std::string &message)
{
  if (std::find(summary.warnings.begin(), summary.warnings.end(), message) != summary.warnings.end())
    return;
  summary.warnings.push_back(message);
  terminal.warn(message);
}

void RunRecord::finish()
{
  summary.status = "done";
  save_summary();
  terminal.results(problem, summary.results, folder.path(), seconds());
}

void RunRecord::fail(const std::string &message)
{
  summary.status = "failed";
  summary.message = message;
  try
  {
    folder.replace(summary_file, summary.json());
  }
  catch (const RunError &)
  {
    return; // The file still says "running", and the first failure is the one to report.
  }
}

double RunRecord::seconds() const
{
  return std::chrono::duration<double>(Clock::now() - start).count();
}

void RunRecord::save_summary()
{
  folder.write(summary_file, summary.json());
}
} // namespace eddyheat
