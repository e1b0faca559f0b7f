#include <input/examples.h>

#include <output/scratch_folder.h>

#include <rapidcheck.h>

namespace eddyheat
{
namespace
{
class Spreadsheets : public testing::Test
{
protected:
  Input read(const std::string &csv, const std::string &entry, const Texts &settings = {}) const
  {
    folder.write("a.csv", csv);
    return read_case_text(billet, settings + Texts{entry + "=file " + (folder.path / "a.csv").string()});
  }

  /// Each file must give 480.5 J/(kg K) at -20 C, 1200 at 100 C and 650 at 1000 C.
  void expect_specific_heat(const Texts &files) const
  {
    for (const std::string &csv : files)
    {
      SCOPED_TRACE(csv);
      Input input;
      EXPECT_NO_THROW(input = read_case_text(read(csv, heat).resolved));
      for (const auto &[celsius, value] : {std::pair(-20, 480.5), {100, 1200}, {1000, 650}})
        for (const Region &region : input.problem.regions)
          if (region.material.specific_heat)
          {
            EXPECT_NEAR((*region.material.specific_heat)({celsius + 273.15}), value, 1e-9);
          }
    }
  }

  void expect_file_refused(const std::string &csv, const Texts &words) const
  {
    SCOPED_TRACE(csv);
    expect_input_error([&] { read(csv, heat); }, words + Texts{"a.csv"});
  }

  const std::string heat = "Material steel/Specific heat", header = "T [C],c [J/(kg K)]\n",
                    rows = "-20,480.5\n100,1200\n1000,650\n", kilo_rows = "-20,0.4805\n100,1.2\n1000,0.65\n";
  ScratchFolder folder;
};

TEST_F(Spreadsheets, AnySeparatorAndDecimalMarkGiveTheSameTable)
{
  expect_specific_heat(
      {"T [C];c\r\n-20;480,5\r\n100;1200\r\n1000;650\r\n", "T [C]\tc\r-20\t480.5\r100\t1200\r1000\t650",
       "T [C]\tc\n−20,0\t4,805E+02\n100\t1200\n1000\t650\n", "sep=;\nT [C];c\n-20;480.5\n100;1200\n1000;650\n",
       "T [C];c\n-20;480,5\n100;1.200,0\n1.000;650\n", "T [C];c\n-20;480,5\n100;1\u202F200\n1 000;650\n",
       "T [C];c\n-20;480.5\n100;1'200\n1’000;650\n",
       "\"T [C]\",\"c, mean [J/(kg K)]\"\n\"-20\",\"480,5\"\n100, \"1200\" \n1000,650\n",
       header + "-20,480.5\n100,\"1,200\"\n\"1,000\",650\n", "T [C],\tc\n-20,\t480.5\n100,\t1200\n1000,\t650\n",
       "| T [C] | c |\n|---|---|\n| -20 | 480.5 |\n| 100 | 1200 |\n| 1000 | 650 |\n"});
}

TEST_F(Spreadsheets, AUnitOrAFactorThatCannotBeReadIsNeverDropped)
{
  for (const std::string heading : {"cp_kJ_kgK", "c Kilojoule pro kg und Grad", "c µ?m"})
    expect_file_refused("T_C," + heading + "\n" + kilo_rows, {heading, "no unit that can be read"});
  expect_file_refused("T [C],c\n,kilojoules\n" + kilo_rows, {"kilojoules"});
  expect_file_refused("T,c\n°C,therms\n" + kilo_rows, {"unknown unit 'therms'"});
  for (const std::string heading :
       {"c 10^3 J/(kg K)", "c x 1e3 [J/(kg K)]", "c·10⁻³ [J/(kg K)]", "c/1000 [J/(kg K)]", "c kilo [J/(kg K)]",
        "c × 1000 [J/(kg K)]", "1000·c [J/(kg K)]", "c [J/(kg K)] x 10^3"})
    expect_file_refused("T [C]," + heading + "\n" + kilo_rows, {heading, "factor"});
  EXPECT_TRUE(mentions(read("t [s],kW\n0,2\n1,3\n", "Coil inductor/Power", {"Coil inductor/Current="}).resolved,
                       {"1 s: 3 kW"}));
  expect_file_refused("T x100 [C],c\n" + rows, {"T x100", "factor"});
  expect_specific_heat({"T [C],Specific heat\n" + rows, "T [C],C45E2 and 1010-2 at 100 kPa [J/(kg K)]\n" + rows});
}

TEST_F(Spreadsheets, AUnitOrAFactorAwayFromTheHeadingsEndIsNeverDropped)
{
  expect_file_refused("T [C],c (kJ/kg K) [1]\n" + kilo_rows, {"no unit that can be read"});
  for (const std::string top :
       {"T,c x 10^3\n[°C],[J/(kg K)]", "T,c x 10^3\n(°C),(J/kgK)", "T [C],c E-3 [J/(kg K)]", "T [C],c 10−3 J/(kg K)"})
    expect_file_refused(top + "\n" + kilo_rows, {"factor"});
  expect_input_error([&] { read("T [C],ρ / µ Ω cm\n20,72\n", "Material steel/Resistivity"); }, {"factor"});
  for (const std::string title : {",Specific heat (kJ/kg K)", "Specific heat [kJ/kg K],", "# in kJ/(kg K)"})
    expect_file_refused(title + "\nT (°C),Stainless\n" + kilo_rows, {":1", "'Stainless' has no unit"});
  expect_input_error([&] { read("t [s],z\n0,0\n9,1\n", "Coil inductor/Position", {"Air/Model=boundary elements"}); },
                     {"metres or in the Length unit"});
}

TEST_F(Spreadsheets, AColumnWithoutAUnitThatIsHeadedAsAnotherQuantityIsRefused)
{
  const auto with_heading = [&](const std::string &entry, const std::string &heading)
  {
    const bool is_of_field = entry == "Relative permeability" || entry == "B-H curve";
    read((is_of_field ? "H [A/m]," : "T [C],") + heading + "\n500,0.9\n800,1\n", "Material steel/" + entry,
         entry == "Electrical conductivity" ? Texts{"Material steel/Resistivity="} : Texts());
  };
  const std::vector<std::tuple<std::string, Texts, Texts>> entries{
      {"Resistivity",
       {"rho", "ρ", "Widerstand", "Value", "Stainless"},
       {"Conductivity", "sigma", "σ", "Leitfähigkeit", "Leitwert", "k", "Density"}},
      {"Electrical conductivity", {"sigma", "Conductivity"}, {"Resistivity", "rho", "ThermalConductivity", "lambda"}},
      {"Thermal conductivity", {"k", "λ", "Conductivity", "Wärmeleitfähigkeit"}, {"cp", "c_p", "sigma", "Diffusivity"}},
      {"Specific heat", {"cp", "Wärmekapazität"}, {"k", "Enthalpy", "Dichte"}},
      {"Density", {"rho", "Dichte"}, {"Resistivity", "FluxDensity"}},
      {"B-H curve", {"B", "Induction"}, {"mu_r", "µr", "Permeability", "H"}},
      {"Relative permeability",
       {"mu_r", "B/H", "Permeability at this flux density", "Sample A", "mu [-]"},
       {"B", "B_T", "B/T", "B in T", "B peak", "B [-]", "Flux density", "J", "Susceptibility"}},
      {"Curie factor", {"f", "Factor"}, {"Relative permeability", "mu_i", "Emissivity [%]"}}};
  for (const auto &[entry, fitting, other] : entries)
  {
    SCOPED_TRACE(entry);
    for (const std::string &heading : fitting)
      EXPECT_NO_THROW(with_heading(entry, heading)) << heading;
    for (const std::string &heading : other)
      expect_input_error([&, &entry = entry] { with_heading(entry, heading); },
                         {heading, "a.csv:1", "the column holds the"});
  }
  for (const std::string absolute : {"mu H/m", "mu in H/m", "mu_H_per_m", "mu [uH/m]"})
    expect_input_error([&] { with_heading("Relative permeability", absolute); }, {"wrong kind"});
  expect_input_error([&] { read("H [A/m],mu\n100,0.005\n1000,0.0015\n", "Material steel/Relative permeability"); },
                     {"a.csv:1", "H/m"});
}

TEST_F(Spreadsheets, AUnitOrAFactorAnywhereElseInTheFileIsNeverDropped)
{
  expect_file_refused(header + kilo_rows + "All values x 1e3\n", {":5", "factor"});
  expect_file_refused("# values × 10^3\n" + header + kilo_rows, {":1", "factor"});
  expect_specific_heat({"# specimen 25 x 1000 mm, tolerance 1e-3\n" + header + rows});
  const std::string bare = "T [C],c\n";
  for (const std::string note :
       {"Specific heat in kJ/(kg K)", "All values (in kJ/kgK) are means, from a handbook.", "# c: kJ/kg K\n# end",
        "* kilojoules per kilogram kelvin", "Unit,J/g°C", "Values × 10³", "Multiply by 1000", "in 10-3 units",
        "KILOJOULES PER KG AND DEG", "c in Btu/lb-°F at 1 bar"})
    expect_file_refused(bare + kilo_rows + note + "\n", {":5", "'c' has no unit"});
  expect_file_refused("# in kJ/(kg K)\n# measured in 2019\n" + bare + kilo_rows, {":1", "kJ/(kg K)"});
  expect_file_refused("T [C],c # kJ/(kg K)\n" + kilo_rows, {":1", "kJ/(kg K)"});
  expect_file_refused("T [C],c,Unit\n20,0.48,kJ/(kg K)\n", {":2", "kJ/(kg K)"});
  expect_file_refused("T [C]  c\n20  0.48\nc is in kJ/kg K\n", {":3", "kJ/kg K"});
  expect_file_refused("T [C],c*\n" + kilo_rows + "* see the text\n", {"no unit that can be read"});
  expect_file_refused("T [C],c* [J/(kg K)]\n" + kilo_rows + "* times 1000\n", {":5", "footnote"});
  expect_specific_heat(
      {"In J/(kg K); specimen 25 x 100 mm; 2024-10-01\n" + bare + rows + "Source: measured in a lab by A. Smith\n",
       "T [C],c* [kJ/(kg K)]\n" + kilo_rows + "* mean values in kJ/(kg K)\n"});
}

TEST_F(Spreadsheets, ColumnsMayBePartedBySpaces)
{
  const std::string aligned = "  -20   0.4805\n  100   1.2\n 1000 0.65  # hot\n";
  for (const std::string top :
       {"T [C]  c [kJ/(kg K)]", "T [C] Specific heat [kJ/(kg K)]", "T (°C) c (mean) (kJ/kg K)", "T_C c_kJ/kgK",
        "Test temperature / °C    Specific heat / kJ/(kg K)", "\"T in °C\" \"c in kJ/kgK\"", "# T [C]   c [kJ/(kg K)]",
        "T [C]\tc [kJ/(kg K)]", "% Model:   bar.mph\n% Nodes:   3\n%  T (degC)    c (kJ/(kg*K))",
        "Steel 304, batch 7\n\nT     c\n[C]   [kJ/(kg K)]\n---   ---", "T c\n°C kJ/kgK"})
    expect_specific_heat({top + "\n" + aligned});
  expect_specific_heat(
      {"T [C] c\n-20,0 480,5\n100,0 1200,0\n1000,0 650,0\n", "T [C] ,c ,Note\n-20 ,480.5\n100 ,1200\n1000 ,650\n"});
  expect_file_refused("T [C]  k [W/(m K)]  c [J/(kg K)]\n20  15  480\n100      490\n", {":3", "which is missing"});
  expect_file_refused("T [C] Specific heat [J/(kg K)]\n20 1 200\n", {":2", "none within a number"});
}

TEST_F(Spreadsheets, TabsMayIndentOrAlignTheColumns)
{
  expect_specific_heat(
      {"T [C]\tc\n\t-20\t480.5\n\t100\t1200\n\t1000\t650\n", "\tT [C]\tc\n-20\t480.5\n100\t1200\n1000\t650\n",
       "\tT [C]\tc\n\t-20\t480.5\n\t100\t1200\n\t1000\t650\n", "T [C]\tc\n\t-20\t480.5\n\t100\t1200\n1000\t650\n",
       "T [C]\tc\n-20\t\t480.5\n100\t\t1200\n1000\t650\n", "\tT [C],c\n\t-20,480.5\n\t100,1200\n\t1000,650\n",
       "\tT [C]\tSpecific heat\n0\t-20\t480.5\n1\t100\t1200\n2\t1000\t650\n"});
  expect_file_refused("T [C]\tc [J/(kg K)]\tk [W/(m K)]\n20\t\t15\n100\t490\t\n", {":2", "missing"});
}

TEST_F(Spreadsheets, UnitsMayBeSpeltOutOrThoseOfOlderDataSheets)
{
  for (const std::string top :
       {"T [°F],c", "Temp (F),c", "T_degF,c", "Temperature in degrees Fahrenheit,c", "T,c\ndeg F,J/kgK", "T [℉],c"})
    expect_specific_heat({top + "\n-4,480.5\n212,1200\n1832,650\n"});
  for (const std::string top : {"Temperature (Celsius),c (kilojoules per kilogram kelvin)", "T_celsius,c_kJ_per_kg_K",
                                "T [cel],c kilo J/(kg K)", "# T_C,c_kJ/kgK"})
    expect_specific_heat({top + "\n" + kilo_rows});

  // Each is a relative permeability of 100 at 100 Oe, which is 7957.747 A/m.
  for (const std::string csv : {"H [Oe]  B [kG]\n100  10\n", "Oersted,Gauss\n100,10000\n", "Oe,G\n100,10000\n",
                                "Field strength H (Oe),Flux density B (G)\n100,10000\n", "H (kOe);4πM (kG)\n0,1;9,9\n",
                                "\"H (A_per_meter)\" \t\"B (tesla)\"\n7957.747 \t1\n", "# H_A_per_m,B_T\n7957.747,1\n"})
  {
    SCOPED_TRACE(csv);
    const Case problem = read_case_text(read(csv, "Material steel/B-H curve").resolved).problem;
    EXPECT_NEAR(problem.regions[0].material.magnetism.instantaneous({}).at_field_strength(7957.747).flux_density, 1,
                1e-3);
  }
}

TEST_F(Spreadsheets, ATitleWithABracketedLetterIsNoHeader)
{
  for (const std::string title : {"Copyright (C) 2019 ACME, all rights reserved\n", "Specific heat cp(T), stainless\n"})
    expect_specific_heat({title + "T / K,c / J/(kg K)\n253.15,480.5\n373.15,1200\n1273.15,650\n"});
  expect_specific_heat({"Copyright (C) 2019, ACME\nT_K,c_J/kgK\n253.15,480.5\n373.15,1200\n1273.15,650\n"});
}

TEST_F(Spreadsheets, WhatAHeadingSaysOfItsValuesCounts)
{
  const std::string current = "Coil inductor/Current", peak = "t [s],Peak current [A]\n0,10\n";
  EXPECT_TRUE(mentions(read(peak, current).resolved, {"0 s: 10 A peak"}));
  expect_input_error([&] { read_case_text(billet, {current + "=file " + (folder.path / "a.csv").string() + " rms"}); },
                     {"header says 'peak'"});
  expect_input_error([&] { read("t [s],Peak-to-peak current [A]\n0,10\n", current); }, {"rms or peak"});
  expect_file_refused("T [C],Density\n20,7900\n", {"holds the Density"});
  expect_file_refused("T [C],Specific heat,Error [J/(kg K)]\n20,480,5\n", {"not clear which"});
  EXPECT_TRUE(
      mentions(read("T [C],Emissivity,Error [%]\n20,0.6,5\n", "Surface outside/Emissivity").resolved, {"20 C: 0.6\n"}));
  // 2 T + 4 pi 1e-7 H/m * 300 kA/m
  EXPECT_TRUE(
      mentions(read("H [kA/m],J [T]\n0,0\n300,2\n", "Material steel/B-H curve").resolved, {"300 kA/m: 2.376991"}));
}

TEST_F(Spreadsheets, ARowWhoseFirstNumberTheSpreadsheetHasLostIsNoComment)
{
  for (const std::string lost : {"#NV", "###", "#N/D"})
    expect_file_refused(header + "-20,480.5\n" + lost + ",1200\n1000,650\n", {lost});
  expect_specific_heat({header + "#50,700\n### hot\n" + rows});
}

TEST_F(Spreadsheets, AQuoteThatEnclosesNoCellSwallowsNoRow)
{
  expect_specific_heat({"\"Steel\" 304, batch 7\n" + header + rows, "Bar of 1/2\", cold drawn\n" + header + rows,
                        "\"T [C]\",\"c of \"\"batch\"\" #A, mean [J/(kg K)]\" # it's 1\" thick\n" + rows,
                        header + "-20,\"480.5\" # cold,\"dry\n100,1200\n1000,650\n"});
}

TEST_F(Spreadsheets, AFileOfTwoEncodingsLosesNoFactor)
{
  expect_file_refused("Values × 1000\nT [\260C],c\n" + kilo_rows, {":1", "garbled", "UTF-8"});
}

TEST_F(Spreadsheets, TitlesNotesAndEmptyCellsAreLeftOut)
{
  expect_specific_heat({"Steel 1.4301, \"batch\" 7\n\nExported,2024-05-01\nRows,3\n" + header + rows,
                        "42CrMo4\n2024\n,,\n" + header + ",,\n" + rows + ",\n,,\nSource: a handbook\n",
                        "\"# a comment, saved again\",\n" + header + "# another\n" + rows,
                        "```\n" + header + rows + "```", ";T [C];c;\n;-20;480,5;\n;;;\n;100;1200;peak\n;1000;650;\n",
                        "Conditions,Results\n" + header + rows, header + "Furnace K,Sample K\n" + rows,
                        "No,c [J/(kg K)],Note,T [C],k [W/(m K)]\n1,480.5,cold,-20,5\n2,1200,,100,\n3,650,hot,1000,7\n",
                        "No,T [C],Specific heat\n1,-20,480.5\n2,100,1200\n3,1000,650\n"});
}

TEST_F(Spreadsheets, TheUnitIsFoundHoweverTheHeadingGivesIt)
{
  for (const char *top : {"Temperatur (°C),spez. Wärmekapazität (kJ/(kg·K))",
                          "T / °C,c / kJ/(kg K)",
                          "T/℃,c/(kJ kg⁻¹ K⁻¹)",
                          "T in °C,c in kJ/kgK",
                          "\"Температура, °C\",\"Теплоёмкость, kJ/(kg K)\"",
                          "温度（℃）,比热［kJ/(kg K)］",
                          "T_C,c_kJ/kgK",
                          "T °C,c kJ/(kg K)",
                          "Temp\351rature [\260C],c [kJ/kg\267K]",
                          "Temperature,Heat\nC,kJ/(kg K)",
                          "T,c\n[C],[kJ/(kg K)]",
                          "T [C],c\n,[kJ/(kg K)]",
                          "T [C],c [kJ/(kg K)]\nC,-",
                          "\"T\n[C]\",\"c (mean)\n[kJ/(kg K)]\"",
                          "# T [C], c [kJ/(kg K)]",
                          "T [C],Sample #3 [kJ/(kg K)]",
                          "T [C],42CrMo4 [kJ/(kg K)]",
                          "T (deg C),c (kJ/kgK)",
                          "T (in °C),c (in kJ/kgK)",
                          "Temperature T (°C),c (kJ/kgK)",
                          "Temperatur T in °C,c in kJ/kgK",
                          "Temperature T / °C,c / kJ/kgK"})
    expect_specific_heat({top + ("\n" + kilo_rows)});
  expect_specific_heat({"T [C],c_p\n" + rows, "T [C],c_s\n" + rows});
}

TEST_F(Spreadsheets, ColumnsAndRowsMayComeInEitherOrder)
{
  expect_specific_heat({"c,T [C]\n480.5,-20\n1200,100\n650,1000\n", "c,# T [C]\n480.5,-20\n1200,100\n650,1000\n",
                        header + "1000,650\n100,1200\n-20,480.5\n"});

  const auto expect_table =
      [&](const std::string &csv, const std::string &entry, const std::string &table, const Texts &settings = {})
  {
    EXPECT_EQ(read(csv, entry, settings).resolved,
              read_case_text(billet, settings + Texts{entry + "=table " + table}).resolved);
  };
  expect_table("# Flux density [T], Field strength [A/m]\n0, 0\n1.5, 2000\n", "Material steel/B-H curve",
               "0 A/m: 0 T; 2000 A/m: 1.5 T");
  expect_table("B/H;H (kA/m)\n500;1\n300;2,5\n", "Material steel/Relative permeability", "1 kA/m: 500; 2.5 kA/m: 300");
  expect_table("I (kA) rms;Zeit (s)\n1,5;0\n0;9\n", "Coil inductor/Current", "0 s: 1.5 kA rms; 9 s: 0 kA rms");
  expect_table("f [kHz],t [s]\n10,0\n20,9\n", "Electromagnetics/Frequency", "0 s: 10 kHz; 9 s: 20 kHz");
  expect_table("U [V],φ [°]\n1,0\n-1,180\n", "Coil inductor/Waveform", "0 °: 1 V; 180 °: -1 V");
  expect_table("Hc [A/m],T [C]\n90,20\n", "Material steel/Coercive field", "20 C: 90 A/m",
               {"Material steel/Relative permeability=100"});
}

TEST_F(Spreadsheets, WhatMayBeReadInTwoWaysIsRefusedWithTheCause)
{
  expect_file_refused("T [C];c\n20;480\n100;1.234\n", {":3", "'1.234' is ambiguous", "1234"});
  expect_file_refused("T [C]\tc\n20\t1,234\n", {":2", "'1,234' is ambiguous"});
  expect_file_refused(header + "20,\"1,234\"\n", {":2", "ambiguous"});
  expect_file_refused("T [C];c\n20;480,5\n100;490.5\n", {":3", "decimal point", "'480,5' on line 2"});
  expect_file_refused(header + "20,480,5\n", {":2", "decimal commas"});
  expect_file_refused("T [C],A [J/(kg K)],B [J/(kg K)]\n20,480,490\n", {":1", "not clear which"});
  expect_file_refused("No,T [C],c\n1,20,480\n", {":1", "not clear which"});
  expect_file_refused("T [C],c / therm\n20,0.48\n", {":1", "unknown unit 'therm'"});
  expect_file_refused(header + "20,480\n300,500\n100,490\n", {":4", "do not rise"});
  EXPECT_EQ((*read(header + "20,1.234\n", heat).problem.regions[0].material.specific_heat)({}), 1.234);
}

TEST_F(Spreadsheets, NoFaultyRowPassesForATitleOrANote)
{
  expect_file_refused(header + "20,n/a\n" + "100,490\n", {":2", "'n/a'"});
  expect_file_refused(header + "2O,48O\n" + "100,490\n", {":2", "'2O'"});
  expect_file_refused(header + "20 C,480\n" + "100,490\n", {":2", "'20 C'"});
  expect_file_refused(header + rows + "1100,\n", {":5", "missing"});
  expect_file_refused(header + rows + "#DIV/0!,700\n", {":5", "'#DIV/0!'"});
  expect_file_refused(header + rows + "Mean,776.8\n", {":5", "'Mean'"});
  expect_file_refused(header + rows + "Source: a handbook, 10th ed., 1990\n", {":5", "'Source: a handbook'"});
  expect_file_refused(header + rows + "T [K],c\n1500,700\n", {":5", "'T [K]'"});
  expect_file_refused("No,T [C],c [J/(kg K)]\n1,20,\n2,30,\n", {":2", "missing"});
  expect_file_refused(header + "20,\"480\n", {":2", "never closed"});
  expect_file_refused("# measured at 50 Hz, by Smith\n" + rows, {":2", "no header"});
  expect_file_refused("Measured at 50 Hz,dry\nT,c\n" + rows, {":2", "'T' has no unit"});
  expect_file_refused("T,c,Note\n20,480,cold\n", {":1", "'T' has no unit"});
}

TEST_F(Spreadsheets, RandomTablesInRandomDialectsGiveTheirNumbers)
{
  EXPECT_TRUE(rc::check(
      [&]
      {
        const bool swapped = *rc::gen::arbitrary<bool>(), falling = *rc::gen::arbitrary<bool>();
        const std::string separator = *rc::gen::element<std::string>(",", ";", "\t", "; ", " ", "   "),
                          mark = *rc::gen::element<std::string>(".", ","),
                          quote = separator == mark ? "\"" : *rc::gen::element<std::string>("", "\""),
                          ending = *rc::gen::element<std::string>("\n", "\r\n", separator + "\r", "\n\n");
        const auto line = [&](const std::string &a, const std::string &b)
        { return quote + (swapped ? b : a) + quote + separator + quote + (swapped ? a : b) + quote + ending; };
        std::string body, table;
        for (int n = *rc::gen::inRange(1, 8), celsius = 0; n > 0; --n)
        {
          const auto random = [](int end) { return *rc::gen::resize(100, rc::gen::inRange(1, end)); };
          const std::string t = std::to_string(celsius += random(400)), whole = std::to_string(random(2000)),
                            part = std::to_string(random(100));
          body.insert(falling ? 0 : body.size(), line(t, whole + mark + part));
          table += (table.empty() ? "" : "; ") + t + " C: " + whole + "." + part;
        }
        RC_ASSERT(read(line("T (C)", "c") + body, heat).resolved ==
                  read_case_text(billet, {heat + "=table " + table}).resolved);
      }));
}
} // namespace
} // namespace eddyheat
