#include <eddyheat/input/syntax/scanner.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/input/syntax/encoding.h>
#include <eddyheat/input/syntax/file_names.h>
#include <eddyheat/input/syntax/spelling.h>
#include <eddyheat/input/syntax/strings.h>
#include <eddyheat/input/syntax/text_file.h>
#include <eddyheat/input/syntax/typography.h>

#include <algorithm>
#include <map>

namespace eddyheat::input
{
namespace
{
namespace fs = std::filesystem;

constexpr std::size_t top_level = 0;

std::string entry_path(const std::string &title, const std::string &name)
{
  return title.empty() ? name : title + "/" + name;
}

void require_short_name(const std::string &name, const Origin &origin)
{
  if (name.size() > limits::name_bytes)
    throw InputError({origin.file, origin.line, ""},
                     "the name " + quote(name) + " is longer than " + limits::stated(limits::name_bytes, "bytes"),
                     "Shorten it");
}

class Scanner
{
public:
  explicit Scanner(const fs::path &file) : main_folder(file.parent_path())
  {
    document.blocks.push_back({"", {file.string(), 0, ""}, {}});
  }

  /// `block` is the section in which the file is included.
  void scan_file(const std::string &text, const fs::path &file, std::size_t block);
  void apply_setting(const std::string &typed);

  Document document;

private:
  /// A file that is being read.
  struct OpenFile
  {
    fs::path path;
    std::size_t outer_block, block;
    Origin opening;                     ///< of `block`
    std::map<std::string, int> entries; ///< the line of each that it has set
  };

  void scan_statement(const std::string &statement, const Origin &origin);
  void open_section(const std::string &title, const Origin &origin);
  void set(const std::string &text, Origin origin);
  void include(const std::string &name, const Origin &origin);

  std::size_t find_block(const std::string &title) const;
  std::size_t find_or_add_block(const std::string &title, const Origin &origin);
  void assign(std::size_t block, const Assignment &assignment);

  fs::path main_folder;
  std::vector<OpenFile> open_files; ///< each includes the next
  std::map<std::string, std::size_t> block_of_title{{"", top_level}};
  std::size_t included_bytes = 0;
};

void Scanner::scan_file(const std::string &text, const fs::path &file, std::size_t block)
{
  std::vector<std::string> lines = lines_of(text, file.string());
  Origin place{file.string(), 0, ""};
  for (std::string &line : lines)
  {
    ++place.line;
    line = plain_text(line.substr(0, line.find('#')), place);
  }
  open_files.push_back({file, block, block, {}, {}});
  for (std::size_t next = 0; next < lines.size();)
  {
    const Origin origin{file.string(), static_cast<int>(next) + 1, ""};
    std::string statement = normalise_spaces(lines[next++]);
    while (!statement.empty() && statement.back() == '\\')
    {
      statement.pop_back();
      if (next < lines.size())
        statement += normalise_spaces(lines[next++]);
    }
    scan_statement(normalise_spaces(statement), origin);
  }
  if (open_files.back().block != block)
    throw InputError(open_files.back().opening, "the section is never closed", "Add a line 'end'");
  open_files.pop_back();
}

void Scanner::scan_statement(const std::string &statement, const Origin &origin)
{
  const auto [word, rest] = first_word(statement);
  const std::string keyword = lower_case(word);
  if (keyword == "set")
    set(rest, origin);
  else if (keyword == "subsection")
    open_section(declared_title(rest), origin);
  else if (keyword == "include")
    include(rest, origin);
  else if (keyword == "end" && rest.empty())
  {
    OpenFile &file = open_files.back();
    if (file.block == file.outer_block)
      throw InputError(origin, "this 'end' closes no section of this file", "Remove it");
    file.block = file.outer_block;
  }
  else if (!statement.empty())
    throw InputError(origin, "cannot understand " + quote(statement),
                     "A line is 'set ENTRY = VALUE', 'subsection TITLE', 'end' or 'include FILE'");
}

void Scanner::open_section(const std::string &title, const Origin &origin)
{
  OpenFile &file = open_files.back();
  if (title.empty())
    throw InputError(origin, "the section has no title", "Write it as in 'subsection Region billet'");
  if (file.block != top_level)
    throw InputError({origin.file, origin.line, title},
                     "it begins inside the section " + quote(document.blocks[file.block].title),
                     "Close that one with 'end' first");
  file.opening = {origin.file, origin.line, title};
  file.block = find_or_add_block(title, file.opening);
}

void Scanner::set(const std::string &text, Origin origin)
{
  OpenFile &file = open_files.back();
  const std::size_t equals = text.find('=');
  const std::string name = declared_name(document.blocks[file.block].title, normalise_spaces(text.substr(0, equals)));
  if (equals == std::string::npos || name.empty())
    throw InputError(origin, "cannot understand " + quote("set " + text), "Write 'set ENTRY = VALUE'");
  origin.entry = entry_path(document.blocks[file.block].title, name);

  const auto [earlier, is_new] = file.entries.emplace(origin.entry, origin.line);
  if (!is_new)
    throw InputError(origin, "it is set twice in this file, first on line " + std::to_string(earlier->second),
                     "Remove one of the two");

  // A file's own entry wins over an included one, wherever its `include` stands.
  const auto has_set_it = [&origin](const OpenFile &other) { return other.entries.count(origin.entry) > 0; };
  if (std::none_of(open_files.begin(), open_files.end() - 1, has_set_it))
    assign(file.block, {name, normalise_spaces(text.substr(equals + 1)), origin, {file.path.parent_path()}});
}

void Scanner::include(const std::string &name, const Origin &origin)
{
  const Origin named_at{origin.file, origin.line, "include"};
  if (name.empty())
    throw InputError(named_at, "it names no file", "Write 'include FILE'");
  const fs::path file = file_in(open_files.back().path.parent_path(), name);
  const std::string text = read_text_file(file, named_at);

  std::string loop;
  std::error_code ignored;
  for (const OpenFile &open : open_files)
    if (!loop.empty() || fs::equivalent(open.path, file, ignored))
      loop += open.path.string() + " -> ";
  if (!loop.empty())
    throw InputError(named_at, "the includes form a loop: " + loop + file.string(), "Remove one of them");

  included_bytes += text.size();
  if (open_files.size() > limits::include_depth)
    throw InputError(named_at, "the includes nest deeper than " + limits::stated(limits::include_depth, "files"),
                     "Include the files side by side");
  if (document.files.size() == limits::includes)
    throw InputError(named_at, "there are more than " + limits::stated(limits::includes, "includes"),
                     "Join some of the files");
  if (included_bytes > limits::all_text_bytes)
    throw InputError(named_at, "the includes together are larger than " + limits::stated_bytes(limits::all_text_bytes),
                     "Include each file once");

  document.files.push_back(file);
  scan_file(text, file, open_files.back().block);
}

void Scanner::apply_setting(const std::string &typed)
{
  Origin origin{"--set", 0, ""};
  const std::string setting = plain_text(to_utf8(typed), origin);
  const std::size_t equals = end_of_entry(setting);
  const auto [typed_title, typed_name] = title_and_name(setting.substr(0, equals));
  const std::string title = declared_title(typed_title), name = declared_name(title, typed_name);
  if (equals == std::string::npos || name.empty())
    throw InputError(origin, "cannot understand " + quote(setting), "Write --set 'Section/Entry=value'");
  const std::string value = normalise_spaces(setting.substr(equals + 1));
  origin.entry = entry_path(title, name);

  const auto continues = [](const std::string &text) { return !text.empty() && text.back() == '\\'; };
  if (setting.find('#') != std::string::npos || continues(title) || continues(value))
    throw InputError(origin, "a '#' or a last backslash cannot be written in a file, and so not in resolved.prm",
                     "Leave it out");

  const bool has_own_name =
      title.find(' ') != std::string::npos && first_word(title).first != "Material"; // or the library's
  if (value.empty() && has_own_name && find_block(title) == document.blocks.size())
    throw InputError(origin, "there is no section " + quote(title) + " in which to unset it",
                     suggestion(title, mapped(document.blocks, &Block::title), "Name a section of the case"));
  assign(find_or_add_block(title, {origin.file, 0, title}), {name, value, origin, {"", main_folder}});
}

std::size_t Scanner::find_block(const std::string &title) const
{
  const auto found = block_of_title.find(title);
  return found == block_of_title.end() ? document.blocks.size() : found->second;
}

std::size_t Scanner::find_or_add_block(const std::string &title, const Origin &origin)
{
  const std::size_t block = find_block(title);
  if (block < document.blocks.size())
    return block;
  const auto [keyword, name] = first_word(title);
  for (const std::string &part : {keyword, name})
    require_short_name(part, origin);
  if (block > limits::sections)
    throw InputError(origin, "there are more than " + limits::stated(limits::sections, "sections"),
                     "Use Copies for regions that repeat, and a Line for a row of probes");
  block_of_title[title] = block;
  document.blocks.push_back({title, origin, {}});
  return block;
}

void Scanner::assign(std::size_t block, const Assignment &assignment)
{
  if (static_cast<std::size_t>(boost::count(assignment.value, ',')) >= limits::list_items)
    throw InputError(assignment.origin, "the list is longer than " + limits::stated(limits::list_items, "items"),
                     "List fewer");
  std::vector<Assignment> &assignments = document.blocks[block].assignments;
  for (Assignment &earlier : assignments)
    if (earlier.name == assignment.name)
    {
      const std::string replaced = earlier.is_from_command_line() ? earlier.replaced : earlier.value;
      earlier = assignment;
      earlier.replaced = replaced;
      return;
    }
  require_short_name(assignment.name, assignment.origin);
  if (assignments.size() == limits::entries)
    throw InputError(assignment.origin, "the section has more than " + limits::stated(limits::entries, "entries"),
                     "Give fewer");
  assignments.push_back(assignment);
}
} // namespace

Document scan(const std::string &text, const fs::path &file, const std::vector<std::string> &settings)
{
  Scanner scanner(file);
  scanner.scan_file(text, file, top_level);
  for (const std::string &setting : settings)
    scanner.apply_setting(setting);
  return std::move(scanner.document);
}
} // namespace eddyheat::input
