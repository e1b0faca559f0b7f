#pragma once

#include <eddyheat/input/read_case.h>

namespace eddyheat
{
/// Those that Gmsh reads, which a resolved input only names.
std::vector<std::filesystem::path> geometry_files(const Case &problem);

unsigned long checksum_of(const std::filesystem::path &file);

/// What is stored to detect a later change of the input.
struct InputFingerprint
{
  std::string resolved;
  std::vector<unsigned long> checksums; ///< of the geometry files
};

InputFingerprint input_fingerprint(const Input &input);

/// The first difference that bears on the time which has been solved, as in "Coil inductor/Current was '1 kA rms' and
/// is now '2 kA rms'". There is none in the Title, the End, Report at, Maximum unknowns, Snapshots, May melt or
/// a Curie factor of 1, nor in the same number in another unit.
std::optional<std::string> change_of_physics(const InputFingerprint &earlier, const Input &now);
} // namespace eddyheat
