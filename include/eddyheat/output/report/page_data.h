#pragma once

#include <nlohmann/json.hpp>

#include <string>

/// What the parts of a page's data share, to keep within their budgets.
namespace eddyheat
{
using PageData = nlohmann::json;

/// As JSON. Bytes that are not UTF-8 are replaced, and a number that is not finite becomes null.
std::string text_of(const PageData &data);

/// At most so many bytes of a text, with an ellipsis if there were more. The default suits a name.
std::string clipped(const std::string &text, std::size_t bytes = 80);

/// As many of the first items as take no more than `bytes` in a page.
PageData fitted(const PageData &items, std::size_t bytes);
} // namespace eddyheat
