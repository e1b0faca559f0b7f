#pragma once

#include <eddyheat/base/dimension.h>
#include <eddyheat/coupling/recorder.h>

#include <string>
#include <utility>
#include <vector>

/// The text of ParaView's files. An axisymmetric section stands upright with r along x and z along y, so a positive
/// current points along -z, into the screen. Outside the heated regions the temperature is NaN, which ParaView leaves
/// out of its colour range and its thresholds.
namespace eddyheat
{
/// One rank's cells, of which there must be at least one.
std::string vtu_text(Dimension dimension, const Snapshot &snapshot);

/// The file that joins the `pieces`, which hold the same arrays as `samples`.
std::string pvtu_text(Dimension dimension, const Samples &samples, const std::vector<std::string> &pieces);

/// The list of times and their files.
std::string pvd_text(const std::vector<std::pair<double, std::string>> &files);
} // namespace eddyheat
