#include <input/examples.h>
#include <output/scratch_folder.h>

namespace eddyheat
{
namespace
{
const std::string steel = "Material steel/";

Magnetism magnetism_of(const std::string &setting)
{
  return billet_with({steel + setting}).regions[0].material.magnetism;
}

double effective(const std::string &setting, double field_strength)
{
  return magnetism_of(setting).relative_permeability({300, 0, 50, {}, field_strength});
}

TEST(MagneticInput, EveryFormOfOneCurveGivesTheSame)
{
  const ScratchFolder folder;
  folder.write("hb.csv", "H [kA/m],B [mT]\n0,0\n1,1256.6370614359\n10,1884.9555921539\n");
  folder.write("bh.csv", "B [T],H [A/m]\n1.2566370614359,1000\n1.8849555921539,10000\n");
  const double expected = effective("Relative permeability=table 0 A/m: 0; 1 kA/m: 1000; 10 kA/m: 150", 4000);
  for (const char *file : {"hb.csv", "bh.csv"})
    EXPECT_NEAR(effective("B-H curve=file " + (folder.path / file).string(), 4000), expected, 1e-8);
  EXPECT_NEAR(effective("Relative permeability=formula 1 + 1.9/(mu0*(H + 1500))", 4000),
              effective("B-H curve=formula mu0*H + 1.9*H/(H + 1500)", 4000), 1e-8);
}

TEST(MagneticInput, ACurveOfOneRowIsALineUpToIt)
{
  EXPECT_NEAR(effective("Relative permeability=table 1 kA/m: 400", 900), 400, 1e-6);
}

TEST(MagneticInput, ACurveThatFallsIsRefusedWhereItDoes)
{
  const ScratchFolder folder;
  folder.write("mu.csv", "H [A/m],mu\n100,1000\n200,600\n400,250\n");
  expect_refused(billet, {steel + "Relative permeability=file " + (folder.path / "mu.csv").string()},
                 {"mu.csv:4", "falls", "400 A/m: 250"});
  expect_setting_refused(steel + "B-H curve=table 1 A/m: 1 T; 2 A/m: 1 T", "does not rise at the row '2 A/m: 1 T'");
  expect_setting_refused(steel + "B-H curve=formula H*exp(-H/1000)/400", "H = 1e+03 A/m");
}

TEST(MagneticInput, WhatIsNoStaticCurveIsRefused)
{
  expect_setting_refused(steel + "B-H curve=1.5", "does not depend on the field strength");
  expect_setting_refused(steel + "B-H curve=table 20 C: 1.5", "no unit of H");
  expect_setting_refused(steel + "B-H curve=table 0 A/m: 1; 5 A/m: 2", "not 0 at H = 0");
  expect_setting_refused(steel + "B-H curve=table 0 A/m: 0", "no row but");
  expect_setting_refused(steel + "B-H curve=formula sqrt(1000 - H)*0 + H/1000", "NaN");
  expect_setting_refused(steel + "Relative permeability=formula 1 + 100/(1 + B)", "Give it against H");
  expect_setting_refused(steel + "Relative permeability=table 1 T: 5", "Give it against H");
  expect_refused(billet, {steel + "Relative permeability=5", steel + "B-H curve=formula H"}, {"together with"});
}

TEST(MagneticInput, AnUnlikelyCurveWarns)
{
  expect_warning({steel + "B-H curve=formula 1.8*tanh(H/1000)"}, {"taken as mu0 * H"});
  expect_warning({steel + "B-H curve=table 1 A/m: 2; 2 A/m: 5"}, {"order of the columns"});
  expect_setting_refused(steel + "B-H curve=table 1 A/m: 555; 2 A/m: 26300", "order of the columns");
  expect_setting_refused(steel + "B-H curve=table 1 kA/m: 1200; 100 kA/m: 2100", "Check the units");
  expect_warning({steel + "B-H curve=table 1 kOe: 10 T; 20 kOe: 200 T"}, {"no known material"});
}

TEST(MagneticInput, ATableThatStopsShortOfSaturationWarns)
{
  expect_warning({steel + "B-H curve=table 500 A/m: 0.4756 T; 2500 A/m: 1.1906 T"},
                 {"B-H curve", "short of saturation", "towards 1.9 T"});
  expect_warning({steel + "Relative permeability=table 500 A/m: 300; 1 kA/m: 500"}, {"short of saturation", "iron's"});
  expect_warning({steel + "B-H curve=table 1 kA/m: 1.2 T"}, {"one row"});
}

TEST(MagneticInput, ACurieTemperatureScalesIronsLaw)
{
  // Iron keeps 58 % at 0.932 of its Curie temperature, and 95 % at 0.47, which is 20 C here.
  const Material nickel =
      billet_with({steel + "Relative permeability=101", steel + "Curie temperature=627 K"}).regions[0].material;
  EXPECT_DOUBLE_EQ(nickel.magnetism.relative_permeability({}), 101);
  EXPECT_NEAR(nickel.magnetism.relative_permeability({0.932 * 627}), 1 + 58 / 0.95, 1);
  EXPECT_EQ(nickel.magnetism.relative_permeability({635}), 1);
  EXPECT_FALSE(nickel.lacks_curie_point);
}

TEST(MagneticInput, ACurieTemperatureOrASaturationThatCannotBeMeantIsRefused)
{
  const std::string magnetic = steel + "Relative permeability=100",
                    curie = steel + "Curie temperature=", saturation = steel + "Saturation flux density=";
  expect_setting_refused(curie + "770 C", "not magnetic");
  expect_refused(billet, {magnetic, curie + "770 C", steel + "Curie factor=1"}, {"together with Curie factor"});
  expect_refused(billet, {magnetic, curie + "10 C"}, {"Curie temperature", "from 30 C"});
  expect_warning({steel + "Relative permeability=table 20 C: 100; 700 C: 60", curie + "770 C"}, {"already"});
  expect_setting_refused(saturation + "0.4 T", "not magnetic");
  expect_refused(billet, {magnetic, saturation + "400"}, {"Saturation flux density", "2.5 T"});
  expect_refused(billet, {steel + "B-H curve=formula mu0*H + H/(H + 1)", saturation + "0.4 T"}, {"curve against H"});
}

TEST(MagneticInput, OnlyTheMagneticEntriesDependOnTheField)
{
  expect_setting_refused(steel + "Resistivity=formula 1e-6*(1 + B)", "cannot depend on the field B");
  expect_setting_refused(steel + "Curie factor=table 1 A/m: 1", "cannot depend on the field strength");
  expect_setting_refused(steel + "Curie factor=1.5", "between 0 and 1");
}

TEST(MagneticInput, ALossNeedsAMagneticMaterial)
{
  expect_setting_refused(steel + "Core loss=formula f*B^2", "not magnetic");
  expect_setting_refused(steel + "Coercive field=500", "not magnetic");
}

TEST(MagneticInput, ACoreLossMayBeATableAgainstB)
{
  const Case problem =
      billet_with({steel + "Relative permeability=1000", steel + "Core loss=table 0 T: 0; 200 mT: 100 kW/m^3"});
  const Magnetism::Curve curve = problem.regions[0].material.magnetism.at({300, 0, 1e5});
  const Magnetism::Point point = curve.at_flux_density(0.1, 0);
  EXPECT_NEAR(pi * 1e5 * point.field_strength * 0.1 * curve.lag(point).sine, 5e4, 1e-6);
}

TEST(MeltingInput, ItNeedsAHeatAndARangeOfSomeWidth)
{
  const std::string heat = steel + "Latent heat=400 kJ/kg", range = steel + "Melting range=";
  const Melting melting = billet_with({heat, range + "660 C, 940 K"}).regions[0].material.melting.value();
  EXPECT_EQ(std::tie(melting.latent_heat, melting.solidus, melting.liquidus), std::tuple(4e5, 660 + 273.15, 940.0));
  expect_setting_refused(heat, "needs a Melting range");
  expect_setting_refused(range + "1 C, 2 C", "needs a Latent heat");
  for (const char *ends : {"660 C", "660 C, 660 C", "661 C, 660 C"})
    expect_refused(billet, {heat, range + ends}, {"Melting range", "narrow range"});
}
} // namespace
} // namespace eddyheat
