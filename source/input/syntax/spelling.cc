#include <eddyheat/input/syntax/spelling.h>

#include <eddyheat/input/limits.h>
#include <eddyheat/input/sections/sections.h>
#include <eddyheat/input/syntax/strings.h>

namespace eddyheat::input
{
const Declaration *find_section(const std::string &title)
{
  if (title.empty())
    return &top_level_section;
  const std::string keyword = lower_case(first_word(title).first);
  for (const Declaration *declaration : all_sections())
    if (lower_case(declaration->keyword) == keyword)
      return declaration;
  return nullptr;
}

const Entry *find_entry(const std::string &title, const std::string &name)
{
  const std::string wanted = lower_case(name);
  if (const Declaration *section = find_section(title))
    for (const Entry &entry : section->entries())
      if (entry.name.size() == name.size() && lower_case(entry.name) == wanted)
        return &entry;
  return nullptr;
}

std::pair<std::string, std::string> title_and_name(const std::string &path)
{
  const std::size_t slash = path.rfind('/');
  return {slash == std::string::npos ? "" : normalise_spaces(path.substr(0, slash)),
          normalise_spaces(path.substr(slash + 1))};
}

std::size_t end_of_entry(const std::string &setting)
{
  const auto is_entry = [](const std::string &path)
  {
    const auto [title, name] = title_and_name(path);
    return !title.empty() && find_entry(title, name) != nullptr;
  };
  const std::size_t first = setting.find('=');
  const Declaration *section = find_section(normalise_spaces(setting.substr(0, first)));
  if (section == nullptr || !section->named)
    return first;
  for (std::size_t end = first; end < 2 * limits::name_bytes; end = setting.find('=', end + 1))
    if (is_entry(setting.substr(0, end)))
      return end;
  return is_entry(setting) ? std::string::npos : first;
}

std::string declared_title(const std::string &title)
{
  const Declaration *section = find_section(title);
  return section == nullptr ? title : section->keyword + title.substr(section->keyword.size());
}

std::string declared_name(const std::string &title, const std::string &name)
{
  const Entry *entry = find_entry(title, name);
  return entry == nullptr ? name : entry->name;
}
} // namespace eddyheat::input
