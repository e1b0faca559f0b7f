#include <input/examples.h>

#include <eddyheat/input/syntax/encoding.h>

#include <boost/locale/encoding_utf.hpp>
#include <rapidcheck.h>

namespace eddyheat
{
namespace
{
template <class Unit>
std::string encoded(const std::string &utf8, bool big_endian)
{
  std::string bytes;
  for (const Unit unit : boost::locale::conv::utf_to_utf<Unit>(utf8))
    for (std::size_t i = 0; i < sizeof(Unit); ++i)
      bytes += static_cast<char>(unit >> (8 * (big_endian ? sizeof(Unit) - 1 - i : i)));
  return bytes;
}

std::string replaced(std::string text, const std::string &from, const std::string &to)
{
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

std::string resolved(const std::string &text, const Texts &settings = {})
{
  return read_case_text(text, settings).resolved;
}

TEST(Encodings, WideOnesGiveTheSameCaseWithOrWithoutTheirMark)
{
  const std::string text = "set Title = Ø 20 Ω 𝜎\r\n" + replaced(billet, "\n", "\r\n");
  for (const bool big_endian : {false, true})
  {
    for (const std::string mark : {"", "\uFEFF"})
      EXPECT_EQ(resolved(encoded<char16_t>(mark + text, big_endian)), resolved(text));
    EXPECT_EQ(resolved(encoded<char32_t>("\uFEFF" + text, big_endian)), resolved(text));
    expect_refused(encoded<char16_t>(text + "nonsense", big_endian), {}, {"input:44:"});
  }
}

TEST(Encodings, WhatIsNotUtf8IsWindows1252)
{
  const Case problem = read_case_text("set Title = \xD8 20 \x96 5 \x80\n# \x81\n" + replaced(billet, "20 C",
                                                                                             "25 \xB0"
                                                                                             "C"),
                                      {"Region billet/Radius=19000 \xB5m"})
                           .problem;
  EXPECT_EQ(problem.title, "Ø 20 – 5 €");
  EXPECT_EQ(problem.heat->initial_temperature({}), 298.15);
  EXPECT_EQ(problem.regions[0].shape.radius.upper, 0.019);
}

/// A detector that goes by the language takes these for UTF-16 or for another code page.
TEST(Encodings, TextsOfAFewBytesAreToldApart)
{
  for (const auto &[bytes, text] : {std::pair("T [\260C],c\n20,480\n", "T [°C],c\n20,480\n"),
                                    {"H [A/m],\265r\n20,480\n", "H [A/m],µr\n20,480\n"},
                                    {"\330", "Ø"},
                                    {"Caf\351", "Café"},
                                    {"\2260,5 \200", "–0,5 €"}})
  {
    EXPECT_EQ(input::to_utf8(bytes), text);
    EXPECT_EQ(input::to_utf8(text), text);
  }
}

TEST(Encodings, AnyRowsComeBackFromEachEncoding)
{
  EXPECT_TRUE(rc::check(
      []
      {
        std::string utf8 = "T,c\r\n", windows = utf8;
        const std::vector<std::pair<std::string, std::string>> words{
            {"20 °C", "20 \260C"},    {"µm", "\265m"}, {"m²", "m\262"},
            {"Größe", "Gr\366\337e"}, {"–5", "\2265"}, {"# of the steel", "# of the steel"},
            {"480,5", "480,5"}};
        for (int n = *rc::gen::inRange(0, 30); n > 0; --n)
        {
          const auto word = *rc::gen::elementOf(words);
          const std::string end = *rc::gen::element(" ", ";", "\t", "\r\n");
          utf8 += word.first + end;
          windows += word.second + end;
        }
        for (const std::string &bytes : {utf8, windows, encoded<char16_t>(utf8, false), encoded<char16_t>(utf8, true)})
          RC_ASSERT(input::to_utf8(bytes) == utf8);
      }));
}

TEST(Encodings, WhatIsNoTextIsRefusedWithTheCause)
{
  expect_refused(billet + "set Title = \x81\n", {}, {"input:43", "control character"});
  expect_refused(billet + std::string("set Title = a\0\n", 15), {}, {"input:43", "zero byte"});
  expect_refused(encoded<char16_t>("\uFEFF" + billet, false) + "x", {}, {"input:43", "cannot understand"});
  expect_refused("PK\x03\x04", {}, {"workbook"});
  for (const std::string control : {"\n", "\x1B", "\x7F", "\xC2\x9B", "\xEF\xBF\xBF"})
    expect_refused(billet, {"Title=a" + control + "b"}, {"control character"});
}

TEST(Encodings, AnySpaceIsASpaceAndInvisibleMarksAreNothing)
{
  for (const char *space : {"\t", "\u00A0", "\u202F", "\u2009", "\u3000", " \u200B", "\uFEFF "})
    EXPECT_EQ(resolved(replaced(billet, " ", space)), resolved(billet));
  EXPECT_EQ(resolved(billet + "\x1A"), resolved(billet));
}

TEST(Encodings, TypographicSignsInValuesAreThePlainOnes)
{
  for (const char *degrees : {"−20 °C", "–20°C", "-20 ºC", "-20 ℃", "-20 ° C", "{10 ℃ − 30 K}"})
    EXPECT_DOUBLE_EQ(billet_with({std::string("Heat/Initial temperature=") + degrees}).heat->initial_temperature({}),
                     253.15);
  for (const char *value : {"80 \u00B5\u03A9·cm", "80 \u03BC\u2126 cm", "0.8 Ω mm²/m", "formula 8×10⁻⁷", "8e−7 Ωm"})
    EXPECT_DOUBLE_EQ(
        billet_with({std::string("Material steel/Resistivity=") + value}).regions[0].material.conductivity({}), 1.25e6);
  for (const char *value : {"7.8 g/cm³", "7800 kg⋅m⁻³"})
    EXPECT_DOUBLE_EQ((*billet_with({std::string("Material steel/Density=") + value}).regions[0].material.density)({}),
                     7800);
  EXPECT_EQ(billet_with({"Title=2 m² − 3 ℃"}).title, "2 m² − 3 ℃");
}

TEST(LetterCase, KeywordsEntriesAndChoicesMayHaveAny)
{
  std::string text = billet;
  for (const auto &[from, to] : std::vector<std::pair<std::string, std::string>>{{"set ", "SET "},
                                                                                 {"subsection", "Subsection"},
                                                                                 {"end", "END"},
                                                                                 {"Region ", "region "},
                                                                                 {"Coil", "COIL"},
                                                                                 {"Heat", "heat"},
                                                                                 {"Length unit", "length Unit"},
                                                                                 {"Radius", "RADIUS"},
                                                                                 {"axisym", "Axisym"},
                                                                                 {"stranded", "STRANDED"}})
    text = replaced(text, from, to);
  EXPECT_EQ(resolved(text, {"time/END=5"}), resolved(billet, {"Time/End=5"}));

  const Case problem =
      billet_with({"Coil inductor/Current=Formula 2 kA RMS", "Time/Stop when=billet MEAN > 900 C",
                   "Material steel/Density=TABLE 0 C: 7000", "material steel/density RANGE=0 C TO 9 C"});
  EXPECT_DOUBLE_EQ(problem.coils[0].amplitudes[0]({}), 2000 * std::sqrt(2));
  EXPECT_EQ(problem.time.stop_when.at(0).reading, StopCondition::Reading::mean);
}

TEST(LetterCase, ItHidesNoRepeatedEntryAndCountsInUnitsAndNames)
{
  expect_refused(billet + "subsection TIME\nset end = 1\nend\n", {}, {"input:44: Time/End", "twice", "line 38"});
  expect_setting_refused("Electromagnetics/Frequency=10 KHZ", "letter case");
  EXPECT_EQ(billet_with({"Probe Rim/Point=0, 0"}).probes.size(), 2U);
}
} // namespace
} // namespace eddyheat
