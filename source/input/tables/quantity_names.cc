#include <eddyheat/input/tables/quantity_names.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/input/syntax/strings.h>

#include <algorithm>
#include <vector>

namespace eddyheat::input
{
namespace
{
/// In lower case, with spaces between them. A symbol is the whole name but for a subscript; a stem is any part of it.
struct Names
{
  const char *quantity; ///< the entry that takes it, if there is one
  const char *symbols, *stems;
};

constexpr Names known[] = {
    {"Resistivity", "rho ρ r", "resist résist widerstand"},
    {"Electrical conductivity", "sigma σ gamma γ kappa κ", "conduc leitf leitw electricalcond electriccond iacs"},
    {"Thermal conductivity", "k lambda λ kappa κ", "conduc leitf thermalcond rmeleit"},
    {"Specific heat", "c cp cv", "specificheat capacit kapazit"},
    {"Density", "rho ρ d", "densi dichte"},
    {"Relative permeability", "mu \u00b5 \u03bc mur \u00b5r \u03bcr mui \u00b5i \u03bci ur", "permeab perméab b/h"},
    {"B-H curve", "b j m bm bmax bpeak", "flux fluss inducti indukti polari magnetis magnetiz"},
    {"Coercive field", "h hc", "coerci koerzi fieldstrength feldst"},
    {"Curie factor", "f k", "curie factor faktor"},
    {"Core loss", "p pv pc pcv", "loss verlust power"},
    {"Relative permittivity", "eps epsilon ε epsr εr er", "permittiv dielectric"},
    {"Emissivity", "eps epsilon ε e", "emissi emittance"},
    {"Convection", "h htc alpha α", "convecti heattransfer bergang"},
    {"Current", "i irms ipeak", "current strom"},
    {"Voltage", "u v urms vrms upeak vpeak", "voltage spannung"},
    {"Power", "p", "power leistung"},
    {"Frequency", "f", "freq"},
    {"Position", "x z s", "position"},
    {"Velocity", "u v", "velocit speed"},
    {"Spin", "n omega ω", "spin speed"},
    {"temperature or the time", "t tc temp temperature temperatur time", ""},
    {"susceptibility", "chi χ", "susceptib"},
    {"reluctivity", "nu ν", "reluctiv"},
    {"diffusivity", "", "diffusiv temperaturleit"},
    {"enthalpy", "", "enthalp"},
    {"thermal expansion", "cte", "expansion"},
    {"hardness", "hv hrc", "hardness"}};

/// Where the name first speaks of that quantity; npos if it does not.
std::size_t position_in(const std::string &name, const Names &names)
{
  constexpr std::size_t longest_symbol = 3; // before a further word, as in "B peak"
  const std::string head = normalise_spaces(name.substr(0, name.find_first_of("_([")));
  const std::string symbol = first_word(head).first.size() <= longest_symbol ? first_word(head).first : head;
  const std::vector<std::string> symbols = split(names.symbols, ' ');
  if (!symbol.empty() && contains(symbols, symbol))
    return 0;

  std::string joined = name;
  boost::remove_erase_if(joined, [](char c) { return c == ' ' || c == '_'; });
  std::size_t first = std::string::npos;
  for (const std::string &stem : split(names.stems, ' '))
    first = stem.empty() ? first : std::min(first, joined.find(stem));
  return first;
}
} // namespace

std::optional<std::string> other_quantity(const std::string &name, const std::string &entry)
{
  const std::string lower = lower_case(name);
  const Names *own = boost::find_if(known, [&](const Names &names) { return entry == names.quantity; });
  if (own == std::end(known))
    return std::nullopt;

  // The first word counts: a flux density is no density.
  const auto is_earlier = by([&](const Names &names) { return position_in(lower, names); });
  const Names &first = *std::min_element(std::begin(known), std::end(known), is_earlier);
  return is_earlier(first, *own) ? std::optional<std::string>(first.quantity) : std::nullopt;
}
} // namespace eddyheat::input
