#pragma once

#include <eddyheat/input/section.h>

namespace eddyheat::input
{
/// From `sine`, `square`, `triangle`, or a table or file of one period at that frequency. Throws InputError.
Waveform read_waveform(Section &section, const Entry &entry, const Entry &rise_time, double frequency, bool by_rms);
} // namespace eddyheat::input
