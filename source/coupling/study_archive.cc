// What a checkpoint holds of a Study.
#include <eddyheat/coupling/study.h>

#include <eddyheat/field/surfaces.h>
#include <eddyheat/geometry/mesh_archive.h>

namespace eddyheat
{
void Study::save(Archive &archive)
{
  save_mesh(archive, mesh);
  keep_settings(archive);
}

void Study::offer_checkpoint(Recorder &recorder)
{
  recorder.offer_checkpoint(false, [this](Archive &archive) { save(archive); });
}

void Study::start_again(const std::string &reason, Recorder &recorder)
{
  recorder.start_again(reason, [this](Archive &archive) { save(archive); });
}

void Study::keep_settings(Archive &archive)
{
  archive.keep("study",
               [&](Tape &tape)
               {
                 for (Region &region : own.regions)
                   tape(region.has_impedance);
                 tape(targets.space, targets.step, targets.strictness, targets.rise);
                 // A later End lets the part rise further, and so asks more of the field.
                 double end = problem.time.end;
                 tape(end);
                 if (end < problem.time.end)
                   targets.expect_longer(problem.time.end / end);
                 tape(effort.steps, effort.field_solves, effort.linear_solves, effort.stages,
                      effort.coupling_iterations);
                 tape(generator.held_power, generator.lead, peak_power, guess_drift, starts, watch);
                 tape(warned_of_field, warned_of_stray_field, warned_of_temperature, warned_of_steps);
               });
  if (const char *name = "worst errors"; !archive.restores() || archive.has(name))
    archive.keep(name,
                 [&](Tape &tape)
                 {
                   tape(worst.field, worst.stray, worst.temperature, worst.hottest);
                   tape.each(peak_periods, [&](Interval &period) { tape(period.lower, period.upper); });
                 });
  if (!surfaces)
    return;
  std::vector<Tile> tiles = surfaces->mesh().tiles;
  archive.keep("tiles",
               [&](Tape &tape) { tape.each(tiles, [&](Tile &tile) { tape(tile.face, tile.lower, tile.upper); }); });
  surfaces->set_tiles(std::move(tiles));
}

void Study::keep_past(Archive &archive, double time)
{
  if (current->field)
    current->field->keep(archive, highest_degree(problem) + 1);
  if (!current->heat)
    return;
  HeatModel &heat = *current->heat;
  double floor = heat.solved.floor();
  archive.keep_values("lowest temperature", floor);
  if (const char *name = "highest temperatures"; !archive.restores() || archive.has(name))
  {
    std::array<double, 2> ceilings{heat.solved.ceiling(), heat.richer.ceiling()};
    archive.keep_values(name, ceilings);
    heat.solved.set_ceiling(ceilings[0]);
    heat.richer.set_ceiling(ceilings[1]);
  }
  for (const auto &[equation, name] : {std::pair(&heat.solved, "phases"), std::pair(&heat.richer, "richer phases")})
  {
    if (archive.restores())
      equation->lower_floor(floor);
    if (hardening)
      equation->phases.keep(archive, name);
    if (hardening && archive.restores())
      equation->phases.resume_at(time);
  }
  if (hardening)
    hardening->keep(archive);
}
} // namespace eddyheat
