#pragma once

#include <eddyheat/input/expressions/arithmetic.h>
#include <eddyheat/input/read_case.h>
#include <eddyheat/input/syntax/encoding.h>
#include <eddyheat/input/syntax/typography.h>
#include <eddyheat/input/tables/csv_table.h>
#include <eddyheat/materials/formula.h>

#include <fstream>

/// What must hold for any bytes at all, for the fuzzer and the mutation test. Each throws if it does not.
namespace eddyheat::any_bytes
{
/// A case is refused with an InputError, or gives a resolved.prm that resolves to itself.
inline void as_case(const std::string &text, const std::vector<std::string> &settings = {})
{
  const auto without_comments = [](const std::string &resolved) { return resolved.substr(resolved.find("\nset ")); };
  std::string resolved;
  try
  {
    resolved = read_case_text(text, settings).resolved;
  }
  catch (const InputError &)
  {
    return;
  }
  if (without_comments(read_case_text(resolved).resolved) != without_comments(resolved))
    throw std::logic_error("this does not resolve to itself:\n" + resolved);
}

/// Gives the value to one entry of a small case. The number picks it, among those that are read in different ways.
inline void as_value(const std::string &value, std::size_t number)
{
  const std::vector<std::string> entries{
      "Material m/Resistivity", "Material m/B-H curve", "Material m/Relative permeability",
      "Coil c/Current",         "Coil c/Waveform",      "Electromagnetics/Frequency",
      "Region a/Radius",        "Constants/b"};
  as_case(R"(set Dimension = axisymmetric
subsection Constants
  set a = 3 mm
  set hot = 900 C
  set i = 2 kA rms
  set b = 0 m
end
subsection Region a
  set Shape = cylinder
  set Radius = 1
  set Z = {b}, 1
  set Material = m
end
subsection Material m
end
subsection Coil c
  set Regions = a
  set Type = stranded
  set Turns = 1
  set Current = 1 A rms
end
subsection Electromagnetics
  set Frequency = 1 Hz
  set Phasor = time dependent
end
subsection Time
  set End = 1
end
)",
          {entries[number % entries.size()] + "=" + value});
}

/// A CSV file is refused, or gives rows that come back from their text in resolved.prm.
inline void as_table(const std::string &bytes, std::size_t number, const std::filesystem::path &folder)
{
  const std::array<const char *, 6> units{"ohm m", "T", "", "A", "", "Hz"};
  const input::Entry entry{"Value", {"a value", units[number % units.size()]}, {}, "", {}};
  std::ofstream(folder / "a.csv", std::ios::binary) << bytes;
  std::string text;
  try
  {
    text = input::inline_text(input::csv_rows(folder / "a.csv", entry, {}));
  }
  catch (const InputError &)
  {
    return;
  }
  if (input::inline_text(input::inline_rows(text, {})) != text || text.find_first_of("#{\\") != std::string::npos)
    throw std::logic_error("these rows do not come back: " + text);
}

/// The text as a unit, as a formula and as arithmetic, whose result must read back as itself.
inline void as_expression(const std::string &bytes)
{
  const input::Names names{
      [](const std::string &name) { return name == "a"; }, [](const std::string &name, int)
      { return name == "a" ? input::DimensionedValue("3", "mm") : input::DimensionedValue("900", "C"); }};
  std::string text, result;
  try
  {
    text = input::plain_symbols(input::plain_text(input::to_utf8(bytes), {}));
    parse_unit(text);
    result = input::evaluate(text, names).text();
  }
  catch (const InputError &)
  {
    return;
  }
  catch (const input::ArithmeticError &)
  {
    try
    {
      const Formula formula(text);
      formula({});
    }
    catch (const std::invalid_argument &)
    {
    }
    return;
  }
  if (input::evaluate(result, names).text() != result)
    throw std::logic_error("this does not read back: " + result);
}
} // namespace eddyheat::any_bytes
