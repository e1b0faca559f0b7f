#include <input/examples.h>

#include <output/scratch_folder.h>

#include <rapidcheck/gtest.h>

namespace eddyheat
{
namespace
{
/// The billet with these lines in its Constants, from line 44 on.
std::string with_constants(const Texts &definitions)
{
  std::string text = billet + "subsection Constants\n";
  for (const std::string &definition : definitions)
    text += "set " + definition + "\n";
  return text + "end\n";
}

std::string without_comments(const std::string &resolved)
{
  return resolved.substr(resolved.find("\nset "));
}

/// Expects that the entry with constants is the entry as typed, in resolved.prm too.
void expect_same(const Texts &definitions, const std::string &entry, const std::string &value, const std::string &typed)
{
  const Input input = read_case_text(with_constants(definitions), {entry + "=" + value});
  EXPECT_EQ(without_comments(input.resolved), without_comments(read_case_text(billet, {entry + "=" + typed}).resolved));
  EXPECT_EQ(without_comments(read_case_text(input.resolved).resolved), without_comments(input.resolved));
}

void expect_fault(const Texts &definitions, const std::string &setting, const Texts &words)
{
  expect_refused(with_constants(definitions), {setting}, words);
}

TEST(Constants, ABareOneThatIsALengthInTwoUnitsIsWarnedOf)
{
  const Texts uses{"Region billet/Z={-h/2}, {h/2}", "Surface outside/Where=formula z < {h/4}"};
  const Texts warnings = read_case_text(with_constants({"h = 100"}), uses).warnings;
  ASSERT_EQ(warnings.size(), 1);
  EXPECT_TRUE(mentions(warnings[0], {"Constants/h", "metres in a formula"}));
  EXPECT_TRUE(read_case_text(with_constants({"h = 100 mm"}), uses).warnings.empty());
}

TEST(Constants, OneWhoseUseTheCommandLineReplacesIsNotCalledUnused)
{
  const std::string text = with_constants({"size = 4 mm"}) + "subsection Mesh\nset Cell size = {size}\nend\n";
  EXPECT_TRUE(read_case_text(text, {"Mesh/Cell size=5"}).warnings.empty());
  expect_refused(text, {"Mesh/Cell size=5", "Constants/size=3 mm"}, {"would change nothing"});
}

TEST(Constants, OneNumberMovesSeveralRegions)
{
  const std::string text = with_constants({"bore = radius + gap", "radius = 20 mm", "gap = 3 mm"});
  const Texts uses{"Region billet/Radius={radius}", "Region winding/Radius={bore}, {bore + 6 mm}",
                   "Probe rim/Point={radius}, -{2*gap}"};
  const Input input = read_case_text(text, uses + Texts{"Constants/radius=2.5 cm"});
  EXPECT_EQ(input.problem.regions[0].shape.radius.upper, 0.025);
  EXPECT_DOUBLE_EQ(input.problem.regions[1].shape.radius.lower, 0.028);
  EXPECT_DOUBLE_EQ(input.problem.regions[1].shape.radius.upper, 0.034);
  EXPECT_EQ(input.problem.probes[0].point, (Vec3{0.025, 0, -0.006}));
  EXPECT_EQ(input.warnings, Texts());
  EXPECT_TRUE(mentions(input.resolved, {"# bore = 2.8 cm\n"}));
}

TEST(Constants, ArithmeticHasTheUsualPrecedence)
{
  for (const auto &[sum, result] : std::vector<std::pair<std::string, std::string>>{{"1 + 2*3", "7"},
                                                                                    {"(1 + 2)*3", "9"},
                                                                                    {"9 - 3 - 2", "4"},
                                                                                    {"24/4/2", "3"},
                                                                                    {"2^3^2", "512"},
                                                                                    {"10 + -2^2", "6"},
                                                                                    {"2^-1", "0.5"},
                                                                                    {"max(1, n, 3)", "5"},
                                                                                    {"floor(0.3/0.1)", "3"},
                                                                                    {"1 + cos(90 deg)", "1"},
                                                                                    {"sin(pi/6)", "0.5"},
                                                                                    {"n*(1 + 10 %)", "5.5"},
                                                                                    {"3 cm/(2 mm)", "15"}})
    expect_same({"n = 5"}, "Coil inductor/Turns", "{" + sum + "}", result);
}

TEST(Constants, BracesAndFormulasHaveTheSameFunctions)
{
  for (const auto &[call, value] : {std::pair("sum(1, 2, 4)", 7.0),
                                    {"avg(1, 2, 6)", 3},
                                    {"min(3, 2, 5)", 2},
                                    {"max(3, 7, 5)", 7},
                                    {"if(0, 1, 2)", 2},
                                    {"mod(-1, 5)", 4},
                                    {"pow(2, 5)", 32},
                                    {"round(2.5)", 3},
                                    {"rint(2.5)", 3},
                                    {"2 + sign(-3)", 1},
                                    {"ln(exp(2))", 2},
                                    {"log2(8)", 3},
                                    {"log10(1000)", 3},
                                    {"erf(1) + erfc(1)", 1},
                                    {"sin(asin(0.5))", 0.5},
                                    {"cos(acos(0.5))", 0.5},
                                    {"tan(atan(2))", 2},
                                    {"tan(atan2(3, 4))", 0.75},
                                    {"cosh(log(2))", 1.25},
                                    {"sinh(log(2))", 0.75},
                                    {"tanh(log(2))", 0.6},
                                    {"exp(acosh(1.25))", 2},
                                    {"exp(asinh(0.75))", 2},
                                    {"exp(atanh(0.6))", 2}})
    for (const std::string &text : {"{" + std::string(call) + "}", "formula " + std::string(call)})
      EXPECT_NEAR((*billet_with({"Material steel/Density=" + text}).regions[0].material.density)({}), value, 1e-13)
          << text;
}

TEST(Constants, FunctionsKeepOrCheckTheUnits)
{
  const std::string radius = "Region billet/Radius";
  expect_same({}, radius, "{mod(50 mm, 3 cm)}", "20 mm");
  expect_same({}, radius, "{avg(10 mm, 3 cm) + mod(0.3 m, 0.1 m)}", "20 mm");
  expect_same({}, radius, "{if(1, 2 cm, 5 mm)}", "2 cm");
  expect_same({}, radius, "{pow(2 cm, 2)/(2 cm)}", "0.02 m");
  expect_same({}, "Coil inductor/Phase", "{0 deg + atan2(5 mm, 0.5 cm)}", "45 deg");
  expect_fault({}, radius + "={mod(5 mm, 2 s)}", {"different kinds"});
  expect_fault({}, radius + "={erf(5 mm)}", {"plain number"});
  expect_fault({}, radius + "={pow(5 mm)}", {"two arguments"});
}

TEST(Constants, UnitsFollowTheArithmetic)
{
  expect_same({"period = 0.1 ms"}, "Electromagnetics/Frequency", "{1/period}", "10000 Hz");
  expect_same({"way = 0.3 m", "speed = 10 mm/s"}, "Time/End", "{way/speed}", "30 s");
  expect_same({}, "Region billet/Radius", "{sqrt((3 mm)^2 + 16 mm^2)}", "0.005 m");
  expect_same({}, "Region billet/Radius", "{21 mm-1 mm}", "20 mm");
  expect_same({"r = 10"}, "Region billet/Radius", "{2*r}", "20");
  expect_same({"i = 2 kA rms"}, "Coil inductor/Current", "{i/2}", "1 kA rms");
  expect_same({"i = 2 kA"}, "Coil inductor/Current", "{i} peak", "2 kA peak");
  expect_same({"c = 0.5 kJ/(kg K)"}, "Material steel/Specific heat", "{c}", "0.5 kJ/(kg K)");

  // The frequency at which copper's skin is 1 mm deep.
  const Case problem = billet_with({"Electromagnetics/Frequency={1/(pi*mu0*58 MS/m*(1 mm)^2)}"});
  EXPECT_NEAR(problem.electromagnetics->frequency(), 4367.29, 0.01);
}

TEST(Constants, TemperaturesInCelsiusKeepTheirZero)
{
  const Texts both{"hot = 900 C", "cold = -20 C"};
  const std::string entry = "Heat/Initial temperature";
  expect_same(both, entry, "{hot - 50 K}", "850 C");
  expect_same(both, entry, "{(hot + cold)/2}", "440 C");
  expect_same(both, entry, "{min(hot, 1000 K)}", "1000 K");
  expect_same(both, "Heat/Tolerance", "{(hot - cold)/1000}", "0.92 K");
  expect_fault(both, entry + "={hot - 50 C}", {"difference", "in K"});
  expect_fault(both, entry + "={2*hot}", {"no meaning"});
  expect_fault(both, entry + "={hot + 5 C}", {"no meaning"});
}

TEST(Constants, TheyServeInTablesFormulasAndConditions)
{
  const Texts all{"hot = 900 C", "k = 27", "h = 40 mm", "i = 2 kA rms"};
  expect_same(all, "Material steel/Thermal conductivity", "table 20 C: {2*k}; {hot}: {k}", "table 20 C: 54; 900 C: 27");
  expect_same(all, "Material steel/Thermal conductivity", "formula {k} + T/{hot}", "formula (27) + T/(1173.15)");
  expect_same(all, "Surface outside/Where", "z > {-h/2}", "z > (-0.02)");
  expect_same(all, "Coil inductor/Current", "formula {i}*min(t, 1) rms", "formula (2000)*min(t, 1) rms");
  expect_same(all, "Time/Stop when", "rim > {max(hot, 0 C)}, billet mean > {hot - 1 K}",
              "rim > 900 C, billet mean > 899 C");
  expect_fault(all, "Material steel/Density=formula 8000 - (TC > {hot})", {"kelvin", "TC"});
  expect_fault(all, "Coil inductor/Current=formula {i}*t peak", {"it is rms", "formula is peak"});
  expect_fault(all, "Coil inductor/Current=formula {i}*t kA rms", {"in SI", "another unit"});
}

TEST(Constants, BracesInNamesStayText)
{
  const ScratchFolder folder;
  folder.write("{n}.csv", "T [C],rho\n0,7000\n");
  const Case problem =
      read_case_text(with_constants({"n = 5"}),
                     {"Title={n}", "Coil inductor/Turns={n}", "Probe {n}/Point=0, 0", "Time/Stop when={n} > {n} C",
                      "Material steel/Density=file " + (folder.path / "{n}.csv").string(),
                      "Material steel/Density source={Smith}"})
          .problem;
  EXPECT_EQ(problem.title, "{n}");
  EXPECT_EQ(problem.time.stop_when.at(0).index, 1);
  EXPECT_EQ(problem.time.stop_when.at(0).temperature, 278.15);
  EXPECT_EQ((*problem.regions[0].material.density)({}), 7000);
}

TEST(Constants, FaultsAreRefusedWhereTheyAreWritten)
{
  const std::string radius = "Region billet/Radius=";
  expect_fault({"gap = 3 mm", "bore = 2 cm"}, radius + "{gpa}", {"Region billet/Radius", "'gpa'", "name is 'gap'"});
  expect_fault({}, radius + "{gap}", {"unknown", "section Constants"});
  expect_fault({"a = b", "b = 2*c", "c = a"}, "Title=", {"input:46: Constants/c", "loop: a -> b -> c -> a"});
  expect_fault({"a = 1 mm + 1 s"}, "Title=", {"input:44", "different kinds"});
  expect_fault({"a = 1 mm"}, radius + "{a + 1}", {"Give each term its unit"});
  expect_fault({"a = 1 s"}, radius + "{a}", {"wrong kind for a length"});
  expect_fault({"a = 1 mm"}, radius + "{a/0}", {"not a finite number"});
  expect_fault({"a = 1 mm"}, radius + "{sqrt(a)}", {"root"});
  expect_fault({"a = 1 mm"}, radius + "{2 a}", {"'*'"});
  expect_fault({"a = 1,5 mm"}, "Title=", {"decimal points"});
  expect_fault({"a = 1 A rms + 1 A peak"}, "Title=", {"mix rms and peak"});
  expect_fault({"h = 2", "a = 10 mm/h"}, "Title=", {"the unit or the constant"});
  expect_fault({"coil gap = 1"}, "Title=", {"input:44", "'coil_gap'"});
  expect_fault({"a = 1", "a = 2"}, "Title=", {"twice"});
  for (const char *value : {"{a} + {a}", "1{a}", "{a}0", "{a}e1", "2*{a}"})
    expect_fault({"a = 1"}, radius + value, {"one pair"});
  expect_fault({"a = 1"}, radius + "{a", {"never closed"});
}

TEST(Constants, OneWithoutEffectDoesNotPassInSilence)
{
  const std::string text = with_constants({"gap = 3 mm", "bore = 20 mm + gap"}), use = "Region billet/Radius={bore}";
  expect_refused(text, {use, "Constants/Gap=1 mm"}, {"--set: Constants/Gap", "no constant", "'gap'"});
  expect_refused(text, {"Constants/gap=1 mm"}, {"--set: Constants/gap", "nothing uses"});
  expect_refused(text, {use, "Constants/bore=21 mm", "Constants/gap=1 mm"}, {"Constants/gap", "nothing uses"});
  EXPECT_TRUE(mentions(read_case_text(text).warnings.at(0), {"input:45", "nothing uses"}));
  const Input bare = read_case_text(with_constants({"bore = 2 cm"}), {use, "Constants/bore=3"});
  EXPECT_TRUE(mentions(bare.warnings.at(0), {"no unit", "'2 cm'"}));
  expect_warning({"Constants/r=19 mm", "Region billet/Radius={r}"}, {"does not define"});
}

RC_GTEST_PROP(Constants, ASumOfDecimalsIsTheNumberThatWouldBeTyped, ())
{
  const int a = *rc::gen::resize(100, rc::gen::inRange(1, 99999)), b = *rc::gen::resize(100, rc::gen::inRange(0, a));
  const auto mm = [](int microns) { return std::to_string(microns) + "e-3 mm"; };
  const auto radius = [](const std::string &value)
  { return billet_with({"Region billet/Radius=" + value}).regions[0].shape.radius.upper; };
  RC_ASSERT(radius("{" + mm(a) + " + " + mm(b) + "}") == radius(mm(a + b)));
  RC_ASSERT(radius("{" + mm(a) + " - " + mm(b) + "}") == radius(mm(a - b)));
}
} // namespace
} // namespace eddyheat
