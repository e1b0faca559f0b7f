#include <eddyheat/output/summary.h>

#include <eddyheat/output/units.h>

#include <nlohmann/json.hpp>

namespace eddyheat
{
std::string Summary::json() const
{
  using Json = nlohmann::ordered_json;
  Json root{{"format", 1}, {"version", EDDYHEAT_VERSION}, {"title", title}, {"status", status}};
  if (!message.empty())
    root["message"] = message;
  if (time)
    root["time_s"] = *time;
  root["warnings"] = warnings;
  Json &figures = root["results"] = Json::object();
  for (const Result &result : results)
  {
    const double value = shown_value(result);
    const bool is_count = result.unit == Result::Unit::none && value == std::round(value) && std::abs(value) < 1e15;
    figures[shown_name(result)] = is_count ? Json(static_cast<long>(value)) : Json(value);
  }
  if (cost)
  {
    root["cost"] = {{"ranks", cost->ranks}, {"threads", cost->threads}, {"imbalance", cost->imbalance}};
    for (std::size_t k = 0; k < activity_names.size(); ++k)
      root["cost"]["seconds"][activity_names[k]] = std::round(1000 * cost->seconds[k]) / 1000;
  }
  // A title in another encoding than UTF-8 must not cost the results.
  return root.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}
} // namespace eddyheat
