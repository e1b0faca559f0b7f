#include <eddyheat/output/report/page_data.h>

#include <eddyheat/input/syntax/strings.h>

#include <algorithm>

namespace eddyheat
{
std::string text_of(const PageData &data)
{
  return data.dump(-1, ' ', false, PageData::error_handler_t::replace);
}

std::string clipped(const std::string &text, std::size_t bytes)
{
  return input::beginning(text, bytes) + (text.size() > bytes ? "…" : "");
}

PageData fitted(const PageData &items, std::size_t bytes)
{
  PageData kept = PageData::array();
  std::size_t used = 0;
  for (const PageData &item : items)
  {
    const std::string text = text_of(item);
    used += text.size() + 1 + 5 * std::count(text.begin(), text.end(), '<'); // which a page spells in six bytes
    if (used > bytes)
      break;
    kept.push_back(item);
  }
  return kept;
}
} // namespace eddyheat
