#pragma once

#include <string>

namespace eddyheat::input
{
/// A line of a table whose columns are parted by spaces and tabs, with one tab between its cells and none before them.
///
/// Every blank parts a row of numbers. A heading may hold spaces, so other lines are parted only at their clearest kind
/// of gap: a tab, several spaces or a quote; else the end of a unit's bracket; else a space.
std::string blanks_as_tabs(const std::string &line);
} // namespace eddyheat::input
