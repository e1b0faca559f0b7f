#pragma once

#include <eddyheat/input/read_case.h>

#include <gtest/gtest.h>

#include <functional>

namespace eddyheat
{
using Texts = std::vector<std::string>;

/// Axisymmetric, with field and heat. Tests rely on its line numbers.
inline const std::string billet = R"(set Dimension   = axisymmetric
set Length unit = mm
subsection Region billet
  set Shape    = cylinder
  set Radius   = 20
  set Z        = -50, 50
  set Material = steel
end
subsection Region winding
  set Shape  = cylinder
  set Radius = 26, 36
  set Z      = -33, 33
end
subsection Material steel
  set Resistivity          = formula 8e-7 + 5e-10*(TC - 20)
  set Thermal conductivity = 15
  set Specific heat        = 500
  set Density              = 7900
end
subsection Coil inductor
  set Regions = winding
  set Type    = stranded
  set Turns   = 5
  set Current = 1000 A rms
end
subsection Electromagnetics
  set Frequency = 10 kHz
end
subsection Heat
  set Regions             = billet
  set Initial temperature = 20 C
end
subsection Surface outside
  set Convection          = 10
  set Ambient temperature = 20 C
end
subsection Time
  set End = 60 s
end
subsection Probe rim
  set Point = 20, 50
end
)";

/// Planar, a line and its return in open space.
inline const std::string two_wires = R"(set Dimension = planar
subsection Region go
  set Shape = box
  set X     = 1, 2
  set Y     = 0, 1
end
subsection Region back
  set Shape    = cylinder
  set Radius   = 0.5
  set Center   = -1, 0.5
  set Material = air
end
subsection Coil line
  set Regions        = go
  set Return regions = back
  set Type           = stranded
  set Turns          = 3
  set Current        = 10 A peak
end
subsection Electromagnetics
  set Frequency = 50
end
)";

inline Texts operator+(Texts first, const Texts &second)
{
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

inline Case billet_with(const Texts &settings)
{
  return read_case_text(billet, settings).problem;
}

inline testing::AssertionResult mentions(const std::string &message, const Texts &words)
{
  for (const std::string &word : words)
    if (message.find(word) == std::string::npos)
      return testing::AssertionFailure() << "no '" << word << "' in: " << message;
  return testing::AssertionSuccess();
}

/// Expects an InputError that has all of the words.
inline void expect_input_error(const std::function<void()> &read, const Texts &words)
{
  try
  {
    read();
    ADD_FAILURE() << "accepted, instead of a refusal that mentions '" << words.front() << "'";
  }
  catch (const InputError &error)
  {
    EXPECT_TRUE(mentions(error.what(), words));
  }
}

inline void expect_refused(const std::string &text, const Texts &settings, const Texts &words)
{
  expect_input_error([&] { read_case_text(text, settings); }, words);
}

/// The message must also name the entry.
inline void expect_setting_refused(const std::string &setting, const std::string &cause)
{
  expect_refused(billet, {setting}, {cause, "--set: " + setting.substr(0, setting.find('='))});
}

inline void expect_warning(const Texts &settings, const Texts &words)
{
  const Texts warnings = read_case_text(billet, settings).warnings;
  ASSERT_EQ(warnings.size(), 1U);
  EXPECT_TRUE(mentions(warnings.front(), words));
}
} // namespace eddyheat
