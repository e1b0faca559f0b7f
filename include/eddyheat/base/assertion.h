#pragma once

#include <stdexcept>
#include <string>

/// Checks an invariant of the program, in every kind of build. A failure ends the run as an internal one. It is for
/// conditions that cost far less than the work round them; faults of the input are an InputError.
#define EDDYHEAT_ASSERT(condition)                                                                                     \
  ((condition) ? void()                                                                                                \
               : throw std::logic_error("the invariant " #condition " fails in line " + std::to_string(__LINE__)))
