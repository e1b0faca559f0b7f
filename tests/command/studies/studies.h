#pragma once

#include <command/program.h>
#include <eddyheat/base/constants.h>
#include <eddyheat/command/studies/variant.h>

#include <boost/tokenizer.hpp>

#include <complex>

namespace eddyheat
{
/// Studies of the endless rod in prm/long-cylinder.prm, for which there are closed forms.
class Studies : public Program
{
protected:
  using Row = std::map<std::string, std::string>;

  static constexpr double radius = 0.06, height = 0.042, conductivity = 5.88e4, heat_capacity = 2000 * 700;
  static constexpr const char *current = "Coil solenoid/Current", *frequency = "Electromagnetics/Frequency";

  /// The arguments for the rod with `more` after them.
  static Words rod(const Words &more, const Words &settings = {})
  {
    Words words = with(example("long-cylinder"), settings);
    words.insert(words.end(), more.begin(), more.end());
    return words;
  }

  /// Likewise, with the rod heated from 20 C and insulated.
  static Words heated_rod(const Words &more, Words settings = {})
  {
    settings.insert(settings.begin(), {"Material rod/Density=2000", "Material rod/Specific heat=700",
                                       "Material rod/Thermal conductivity=100", "Heat/Regions=rod",
                                       "Heat/Initial temperature=20 C", "Time/End=20 s"});
    return rod(more, settings);
  }

  static std::string sweep(const std::string &entry, const std::string &values)
  {
    return "--sweep=" + entry + "=" + values;
  }

  /// Why the arguments or their first variant are refused, without a start of the program.
  static std::string refusal(const Words &words)
  {
    try
    {
      const Arguments arguments = parse_arguments(words);
      return design::variants_of(arguments).at(0).outcome().message;
    }
    catch (const InputError &error)
    {
      return error.what();
    }
  }

  /// From the modified Bessel functions' series.
  static double power(double amperes_peak, double hertz = 13496.34, double a = radius)
  {
    const std::complex<double> z = a * std::sqrt(std::complex<double>(0, 2 * pi * hertz * mu0 * conductivity));
    std::complex<double> i0 = 0, z_i1 = 0, term = 1;
    for (double k = 0; k < 80; ++k, term *= z * z / (4 * k * k))
    {
      i0 += term;
      z_i1 += 2 * k * term;
    }
    return pi * amperes_peak * amperes_peak / (height * conductivity) * (z_i1 / i0).real();
  }

  std::vector<Row> table(const std::string &name) const
  {
    std::istringstream lines(scratch.read("out/" + name));
    Words heads;
    std::vector<Row> rows;
    for (std::string line; std::getline(lines, line);)
    {
      const boost::tokenizer<boost::escaped_list_separator<char>> split(line, {"", ",", "\""});
      const Words cells(split.begin(), split.end());
      if (heads.empty())
      {
        heads = cells;
        continue;
      }
      EXPECT_EQ(cells.size(), heads.size()) << line;
      Row &row = rows.emplace_back();
      for (std::size_t k = 0; k < cells.size(); ++k)
        row[heads.at(k)] = cells[k];
    }
    return rows;
  }

  Words column(const std::string &head, const std::string &name = "sweep.csv") const
  {
    Words cells;
    for (const Row &row : table(name))
      cells.push_back(row.at(head));
    return cells;
  }

  static double number(const Row &row, const std::string &head) { return std::stod(row.at(head)); }

  std::filesystem::file_time_type written(const std::string &folder) const
  {
    return std::filesystem::last_write_time(scratch.path / "out" / folder / "summary.json");
  }
};
} // namespace eddyheat
