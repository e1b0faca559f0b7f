#include <eddyheat/coupling/study.h>

#include <eddyheat/base/format.h>
#include <eddyheat/base/stopwatch.h>
#include <eddyheat/coupling/centred_cells.h>
#include <eddyheat/coupling/mesh_change.h>
#include <eddyheat/coupling/skin_errors.h>
#include <eddyheat/coupling/skin_resolution.h>
#include <eddyheat/field/surfaces.h>
#include <eddyheat/geometry/mesh_archive.h>
#include <eddyheat/geometry/start_mesh.h>

namespace eddyheat
{
namespace
{
/// Meshes up to this size cost so little that they are refined even if the tolerance is out of reach.
constexpr double few_unknowns = 20000;

/// A run that goes on is meshed too: that measures the shapes, and finds a coil that a later End takes into a part.
CoarseMesh start_mesh_of(Case &problem, Archive *checkpoint)
{
  CoarseMesh fresh = measure_and_mesh(problem);
  if (checkpoint == nullptr)
    return fresh;
  CoarseMesh stored = restore_start_mesh(*checkpoint);
  stored.air_error = std::max(stored.air_error, fresh.air_error);
  return stored;
}
} // namespace

Study::Study(Case given, Archive *checkpoint)
    : own(std::move(given)), problem(own), targets(problem), generator(problem), mesh(start_mesh_of(own, checkpoint)),
      surfaces(problem.has_surface_field() ? std::make_unique<Surfaces>(problem, mesh) : nullptr)
{
  if (checkpoint != nullptr)
  {
    restore_refinement(*checkpoint, mesh);
    keep_settings(*checkpoint);
  }
  else
    refine_centred_cells(problem, mesh);
  current = std::make_unique<Model>(problem, mesh, surfaces.get());
  if (checkpoint != nullptr)
    expect_rise(0);
  if (problem.transforms())
    hardening.emplace(problem, mesh);
}

Study::~Study() = default;

std::string Study::when(double time) const
{
  return problem.time.passes() ? "at " + rounded(time, 6) + " s " : "";
}

void Study::follow(const RealVector &heated, double time, const Demand &demand, double allowed_drift, double roughness)
{
  const Stopwatch stopwatch(Activity::field);
  const int solves =
      current->field ? current->field->follow(current->felt(heated, time), time, demand, allowed_drift, roughness) : 0;
  if (solves == 0)
    return;
  effort.field_solves += solves;
  effort.linear_solves += current->field->work().solves;
}

void Study::set_out(const RealVector &heated)
{
  // A field that takes time feels a jump at the start as a switch-on.
  if (current->field)
    current->field->set_out(current->felt(heated, 0), generator.before(0));
  follow(heated, 0, generator.after(0));
}

void Study::estimate_field()
{
  const Stopwatch stopwatch(Activity::estimate);
  field.reset();
  if (!current->is_on())
    return;
  field.emplace(*current, peak_power);
  peak_power = std::max(peak_power, field->power);
}

void Study::expect_rise(double kelvin)
{
  targets.rise = std::max(targets.rise, kelvin);
  if (!current->field)
    return;
  current->field->set_tolerance(targets.heated_power());
  current->field->set_strictness(targets.strictness);
}

bool Study::tightens_field_steps(double time, Recorder &recorder)
{
  if (field_error() <= targets.field || problem.electromagnetics->phasor == Phasor::steady || targets.strictness < 0.05)
    return false;
  const double of_steps = field_error() - field->relative, allowed = current->field->reserve() * targets.field;
  if (of_steps <= allowed)
    return false;
  targets.strictness *= std::clamp(allowed / of_steps, 0.1, 0.2);
  expect_rise(0);
  start_again("the estimated error of the field's time steps at " + rounded(time, 6) + " s is " +
                  rounded(100 * of_steps) + " %",
              recorder);
  return true;
}

double Study::field_error() const
{
  return field ? field->relative + field->weight * current->field->solution().other_error : 0;
}

double Study::field_excess(double leeway) const
{
  if (!field)
    return 0;
  // If the geometry's error alone takes up the tolerance, refining on and on would not mend that.
  const double room = (1 - current->field->reserve()) * targets.field - (field->relative - field->refinable);
  return std::max({field->stray / problem.mesh.stray_tolerance, field->refinable / (room > 0 ? room : targets.field),
                   field->heated_power / (leeway * targets.heated_power())});
}

/// Coarsening multiplies a cell's share by 4 to the degree; afterwards all of them shall hold a fifth of the targets.
/// Behind a moving coil the shares go on falling by themselves, so cells go sooner there.
double Study::coarsened_sum() const
{
  return (problem.motions.empty() ? 0.2 : 2) / std::pow(4, highest_degree(problem));
}

bool Study::refine(const Wish &wish, CellPolynomials &carried)
{
  if (problem.mesh.refinement == Refinement::none)
    return false;
  // At best the error falls with the cell size to twice the degree, once the first cycles have gained a hundredfold.
  const auto unknowns = static_cast<double>(current->n_unknowns()),
             most = static_cast<double>(problem.mesh.maximum_unknowns);
  is_at_limit = unknowns > few_unknowns &&
                unknowns * std::pow(wish.excess / 100, mesh.dim() / (2.0 * highest_degree(problem))) > most;
  if (is_at_limit)
    return false;

  const bool needs_shares = wish.may_be_inherited || problem.mesh.refinement == Refinement::adaptive;
  const std::vector<double> shares =
      needs_shares ? indicators(*current, targets, field, temperature, wish.horizon) : std::vector<double>();
  const double excess = wish.may_be_inherited ? std::min(wish.excess, total(shares)) : wish.excess;
  return excess >= 1 &&
         refine_by(shares, std::clamp(1 - 0.5 / excess, 0.4, 0.9), wish.may_coarsen ? coarsened_sum() : 0, carried);
}

bool Study::refine_by(const std::vector<double> &shares, double refined_share, double coarsened,
                      CellPolynomials &carried)
{
  if (problem.mesh.refinement == Refinement::none)
    return false;
  const MeshChange change = problem.mesh.refinement == Refinement::uniform
                                ? MeshChange::uniform(*current)
                                : MeshChange::adaptive(*current, shares, refined_share, coarsened);
  is_at_limit = change.is_too_large;
  if (is_at_limit || !change.refines)
    return false;
  adapt(change, carried);
  return true;
}

bool Study::coarsen(double horizon, CellPolynomials &carried)
{
  const auto has_grown = [](auto now, std::size_t at_start)
  { return 0.9 * static_cast<double>(now) >= static_cast<double>(at_start); };
  if (problem.mesh.refinement != Refinement::adaptive ||
      !(has_grown(mesh.n_global_cells(), mesh.coarse().cells.size()) ||
        (surfaces && has_grown(surfaces->mesh().n_tiles(), surfaces->mesh().setting.sheets.faces.size()))))
    return false;
  const MeshChange change =
      MeshChange::adaptive(*current, indicators(*current, targets, field, temperature, horizon), 0, coarsened_sum());
  if (change.thins_out)
    adapt(change, carried);
  return change.thins_out;
}

void Study::adapt(const MeshChange &change, CellPolynomials &carried)
{
  carried.degree = carried.values.empty() ? highest_degree(problem) : carried.degree;
  const std::optional<Field::Handover> handover =
      current->field ? std::optional(current->field->hand_over(carried)) : std::nullopt;
  renew_model(carried,
              [&]
              {
                mesh.adapt(change.cells, carried);
                if (surfaces)
                  surfaces->set_tiles(change.tiles);
              });
  if (hardening)
    hardening->record.follow_mesh();
  if (current->field)
    current->field->take_over(carried, *handover);
}

std::vector<int> Study::outworn_skins(const RealVector &heated, double time, Recorder &recorder) const
{
  const auto may_change = [](const Region &region) { return region.skin == Skin::automatic && region.has_impedance; };
  if (std::none_of(problem.regions.begin(), problem.regions.end(), may_change))
    return {};
  std::vector<int> outworn;
  const std::vector<SkinError> errors = skin_errors(*current, heated, time);
  for (std::size_t region = 0; region < errors.size(); ++region)
    if (const SkinError &error = errors[region];
        may_change(problem.regions[region]) && (error.relative > targets.field || error.kelvin > targets.temperature))
    {
      outworn.push_back(static_cast<int>(region));
      recorder.note(
          "The skin of '" + problem.regions[region].name + "' is resolved, since " + when(time) +
          "a surface impedance would be about " +
          (error.relative > targets.field ? rounded(100 * error.relative, 2) + " %" : rounded(error.kelvin, 2) + " K") +
          " off.");
    }
  return outworn;
}

void Study::resolve_skins(const std::vector<int> &regions)
{
  CellPolynomials carried{highest_degree(problem) + 1, std::vector<std::vector<double>>(mesh.n_cells())};
  renew_model(carried,
              [&]
              {
                for (const int region : regions)
                  own.regions[region].has_impedance = false;
              });
}

void Study::renew_model(CellPolynomials &carried, const std::function<void()> &change)
{
  const double floor = current->heat ? current->heat->solved.floor() : 0;
  const std::array<double, 2> ceilings =
      current->heat ? std::array{current->heat->solved.ceiling(), current->heat->richer.ceiling()}
                    : std::array{0.0, 0.0};
  // At the time 0 the new model starts from the initial phases.
  const double time = hardening ? current->heat->solved.phases.time() : 0;
  const bool has_phases =
      time > 0 && (current->heat->solved.phases.has_begun() || current->heat->richer.phases.has_begun());
  if (has_phases)
    for (const HeatEquation *equation : {&current->heat->solved, &current->heat->richer})
      equation->phases.append_to(carried);
  field.reset();
  temperature.reset();
  current.reset();
  change();
  current = std::make_unique<Model>(problem, mesh, surfaces.get());
  expect_rise(0);
  if (current->heat)
  {
    current->heat->solved.lower_floor(floor);
    current->heat->richer.lower_floor(floor);
    current->heat->solved.set_ceiling(ceilings[0]);
    current->heat->richer.set_ceiling(ceilings[1]);
  }
  if (has_phases)
    for (HeatEquation *equation : {&current->heat->richer, &current->heat->solved})
      equation->phases.take_from(carried);
  if (time > 0)
    for (HeatEquation *equation : {&current->heat->richer, &current->heat->solved})
      equation->phases.resume_at(time);
}

Cycle Study::cycle(double time) const
{
  Cycle cycle;
  cycle.time = time;
  cycle.cells = mesh.n_global_cells();
  cycle.unknowns = current->n_unknowns();
  cycle.imbalance = current->imbalance();
  if (field)
  {
    cycle.cells_per_skin_depth = cells_per_skin_depth(*current);
    for (std::size_t region = 0; region < problem.regions.size(); ++region)
      if (const Material &material = problem.regions[region].material;
          material.conducts() || material.magnetism.has_loss())
        cycle.powers.push_back(
            {problem.regions[region].name, "power", Result::Unit::watt, current->field->solution().powers[region]});
    cycle.estimated_error = field_error();
    cycle.iterations = current->field->work().iterations;
  }
  if (temperature)
    cycle.temperature_error = temperature->kelvin;
  return cycle;
}
} // namespace eddyheat
