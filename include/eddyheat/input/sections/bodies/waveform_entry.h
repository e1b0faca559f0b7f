#pragma once

#include <eddyheat/input/syntax/section.h>

namespace eddyheat::input
{
/// From `sine`, `square`, `triangle`, or a table or file of one period at that frequency. Throws InputError.
Waveform read_waveform(Section &section, const Entry &entry, const Entry &rise_time, double frequency, bool by_rms);

/// Where that shape depends on the frequency that it was read for, if it does.
std::optional<Origin> entry_in_seconds(Section &section, const Entry &entry, const Entry &rise_time);
} // namespace eddyheat::input
