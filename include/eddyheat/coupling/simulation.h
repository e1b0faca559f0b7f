#pragma once

#include <eddyheat/case/case.h>
#include <eddyheat/coupling/physics/registered_physics.h>
#include <eddyheat/coupling/recorder.h>
#include <eddyheat/coupling/survey.h>

#include <memory>

namespace eddyheat
{
/// A case on its mesh, from the first refinement cycle to the last time step.
class Simulation
{
public:
  /// Meshes the case. Throws InputError for what only the mesh can show. With a checkpoint of the same physics, which
  /// must outlive it, it takes the mesh from there, and its run goes on from there.
  explicit Simulation(const Case &problem, Archive *checkpoint = nullptr,
                      const std::vector<PhysicsFactory> &factories = registered_physics());
  ~Simulation();

  Survey survey() const;
  double expected_memory_MB() const; ///< of all ranks, on the present mesh

  /// Throws RunError on all ranks if a solve fails or a tolerance is missed; the recorder has the results so far.
  void run(Recorder &recorder);

private:
  struct Solvers;
  class Driver;

  std::unique_ptr<Solvers> solvers;
  Archive *checkpoint;
};
} // namespace eddyheat
