#pragma once

#include <eddyheat/coupling/course.h>
#include <eddyheat/coupling/marking.h>

namespace eddyheat
{
/// A coupled step that has yet to be judged.
struct Trial
{
  TimeStep step;
  std::vector<Course::Input> inputs; ///< of its stages
  RealVector local_error;
};

/// Decides within a transient when to estimate the field again and when to change the mesh, and takes the course along.
/// `next_check` is the next time at which the temperatures must meet their tolerance. All functions are collective.
class Remeshing
{
public:
  Remeshing(Study &study, Course &course, Recorder &recorder);

  /// Resolves the skins that the trial has made too thick for their impedance, for it to be made again.
  bool resolves_skins(const Trial &trial);

  /// Brings the study's estimates to the trial's end, and returns the course there.
  Course estimate(const Trial &trial, double next_check);

  /// Changes the mesh for the trial to be made again, if its estimates ask for that.
  bool refine(const Trial &trial, double next_check);

  /// After a step that stands, of that length.
  void coarsen(double last_step, double next_check);

  /// The local error of a step that is taken again on a finer mesh. There the temperature first settles from the
  /// coarser one, which an estimate would take for a time error and follow with ever shorter steps.
  std::optional<RealVector> redone_error;

  bool has_jumped = false; ///< whether the drives jump at the start of this step

private:
  friend void lay_out(Tape &tape, Remeshing &remeshing);

  double temperature_excess(double end, double next_check);
  void move_course(const CellPolynomials &carried);

  Study &study;
  const Case &problem;
  Course &course;
  Recorder &recorder;
  bool may_coarsen;
  Headway field_headway, temperature_headway; ///< within one step
  int temperature_refinements = 0;            ///< likewise
  bool has_new_field_estimate = false;
  double inherited_excess = 0; ///< of the temperature, where refinement did not help
  int last_change = 0;         ///< the step at which the mesh was last changed or looked at
  int last_estimate = 0;       ///< likewise, of the field
};
} // namespace eddyheat
