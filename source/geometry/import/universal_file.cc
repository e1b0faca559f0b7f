#include <eddyheat/geometry/import/universal_file.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/geometry/failures.h>
#include <eddyheat/input/syntax/strings.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <map>
#include <set>
#include <string_view>
#include <unordered_map>

namespace eddyheat::meshing
{
namespace
{
using nlohmann::json;

struct ElementType
{
  std::set<long> descriptors; ///< the file's numbers for it, which differ by the physics
  int dim, gmsh_type, corners;
  const char *name;
  std::vector<int> places; ///< in the file, of the nodes in Gmsh's order
};

const std::set<long> beams{11, 21, 22, 23, 24, 31, 32};

const std::vector<ElementType> element_types{
    {beams, 1, 1, 2, "Line", {0, 1}},
    {beams, 1, 8, 2, "Line", {0, 2, 1}},
    {{41, 51, 61, 74, 81, 91}, 2, 2, 3, "Triangle", {0, 1, 2}},
    {{42, 52, 62, 72, 82, 92}, 2, 9, 3, "Triangle", {0, 2, 4, 1, 3, 5}},
    {{44, 54, 64, 71, 84, 94}, 2, 3, 4, "Quadrilateral", {0, 1, 2, 3}},
    {{45, 55, 65, 75, 85, 95}, 2, 16, 4, "Quadrilateral", {0, 2, 4, 6, 1, 3, 5, 7}},
    {{111}, 3, 4, 4, "Tetrahedron", {0, 1, 2, 3}},
    {{118}, 3, 11, 4, "Tetrahedron", {0, 2, 4, 9, 1, 3, 5, 6, 8, 7}},
    {{101, 112}, 3, 6, 6, "Prism", {0, 1, 2, 3, 4, 5}},
    {{102, 113}, 3, 18, 6, "Prism", {0, 2, 4, 9, 11, 13, 1, 5, 6, 3, 7, 8, 10, 14, 12}},
    {{104, 115}, 3, 5, 8, "Hexahedron", {0, 1, 2, 3, 4, 5, 6, 7}},
    {{105, 116}, 3, 17, 8, "Hexahedron", {0, 2, 4, 6, 12, 14, 16, 18, 1, 7, 8, 3, 9, 5, 10, 11, 13, 19, 15, 17}}};

/// Rigid bars, springs, dampers and masses fill no space.
bool is_lumped(long descriptor)
{
  return descriptor > 120 && descriptor < 200;
}

/// The datasets of groups, each with the number of fields that it has for a member.
const std::map<long, std::size_t> group_datasets{{2417, 2}, {2429, 2}, {2430, 2}, {2432, 2},
                                                 {2435, 4}, {2452, 4}, {2467, 4}, {2477, 4}};

/// The file's lines. A dataset stands between two lines of -1, and its records may take several lines.
class Records
{
public:
  Records(const GeometryFile &file, std::string_view text) : file(file), rest(text) {}

  bool at_end() const { return rest.find_first_not_of(blank) == std::string_view::npos; }
  long line_number() const { return lines_read; }

  std::string_view line()
  {
    if (rest.empty())
      throw bad_file(file, "is truncated", "Copy or export it again");
    const std::string_view text = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(rest.size(), text.size() + 1));
    ++lines_read;
    return text;
  }

  /// Passes blank lines, and then a line of -1 if that is next.
  bool passes_delimiter()
  {
    while (next_line().empty())
      line();
    if (next_line() != "-1")
      return false;
    line();
    return true;
  }

  /// At least so many, from whole lines.
  template <class Number>
  std::vector<Number> numbers(std::size_t count)
  {
    std::vector<Number> values;
    while (values.size() < count)
    {
      if (passes_delimiter())
        throw damaged("a dataset ends within a record");
      std::string text(line());
      boost::replace_if(
          text, [](char c) { return c == 'D' || c == 'd'; }, 'E'); // Fortran's exponent
      for (std::size_t start = 0, end = 0; (start = text.find_first_not_of(blank, end)) != std::string::npos;)
      {
        end = std::min(text.size(), text.find_first_of(blank, start));
        const char *first = text.data() + start + (text[start] == '+' ? 1 : 0), *last = text.data() + end;
        if (const auto read = std::from_chars(first, last, values.emplace_back());
            read.ptr != last || read.ec != std::errc())
          throw damaged("a number is expected");
      }
    }
    return values;
  }

  template <class Number>
  std::vector<Number> exactly(std::size_t count)
  {
    std::vector<Number> values = numbers<Number>(count);
    if (values.size() > count)
      throw damaged("a record does not have its " + std::to_string(count) + " numbers");
    return values;
  }

  InputError damaged(const std::string &cause) const
  {
    return bad_file(file, "is damaged in line " + std::to_string(lines_read) + ": " + cause, "Export it again");
  }

private:
  static constexpr const char *blank = " \t\r\n";

  std::string_view next_line() const
  {
    const std::string_view text = rest.substr(0, rest.find('\n'));
    const std::size_t start = text.find_first_not_of(blank);
    return start == std::string_view::npos ? "" : text.substr(start, text.find_last_not_of(blank) + 1 - start);
  }

  const GeometryFile &file;
  std::string_view rest;
  long lines_read = 0;
};

class UniversalFile
{
public:
  UniversalFile(const GeometryFile &file, const std::string &text) : file(file), records(file, text)
  {
    while (!records.at_end())
    {
      if (!records.passes_delimiter())
      {
        records.line();
        throw records.damaged("it is outside all datasets");
      }
      const long dataset = records.numbers<long>(1)[0];
      if (dataset == 164)
        read_units();
      while (!records.passes_delimiter())
        if (dataset == 2411)
          read_node();
        else if (dataset == 2412)
          read_element();
        else if (group_datasets.count(dataset) > 0)
          read_group(group_datasets.at(dataset));
        else
          records.line();
    }
    for (const Group &group : groups)
      assign(group);
    for (int dim = 1; dim <= 3; ++dim)
      if (names[dim].empty())
        group_by_tables(dim);
  }

  json content() const
  {
    std::map<std::pair<const ElementType *, std::set<int>>, std::vector<long>> blocks;
    for (const Element &element : elements)
    {
      std::vector<long> &nodes = blocks[{element.type, element.groups}];
      for (const int place : element.type->places)
        nodes.push_back(element.nodes[place]);
    }
    json all{{"tags", tags}, {"coordinates", coordinates}, {"unit", unit}};
    for (int dim = 1; dim <= 3; ++dim)
    {
      all["blocks"][dim] = json::array();
      all["names"][dim] = json::object();
      for (const auto &[number, name] : names[dim])
        all["names"][dim][std::to_string(number)] = name;
    }
    for (const auto &[key, nodes] : blocks)
    {
      const ElementType &type = *key.first;
      all["blocks"][type.dim].push_back({{"groups", key.second},
                                         {"type", type.gmsh_type},
                                         {"name", type.name},
                                         {"order", static_cast<int>(type.places.size()) > type.corners ? 2 : 1},
                                         {"size", type.places.size()},
                                         {"corners", type.corners},
                                         {"nodes", nodes}});
    }
    return all;
  }

private:
  struct Element
  {
    const ElementType *type;
    int property, material; ///< the numbers of its tables
    std::vector<long> nodes;
    std::set<int> groups;
  };

  struct Group
  {
    int number;
    std::string name;
    std::vector<long> elements;
  };

  /// Salome states the metre whatever the model is drawn in, so only another unit counts.
  void read_units()
  {
    records.line();
    const double per_metre = records.numbers<double>(1)[0];
    if (!(per_metre > 0))
      throw records.damaged("the unit of length is not positive");
    if (per_metre != 1)
      unit = 1 / per_metre;
  }

  void read_node()
  {
    tags.push_back(records.exactly<long>(4)[0]);
    if (!known_nodes.insert(tags.back()).second)
      throw records.damaged("the node " + std::to_string(tags.back()) + " is given twice");
    boost::push_back(coordinates, records.exactly<double>(3));
  }

  void read_element()
  {
    const std::vector<int> head = records.exactly<int>(6);
    const long label = head[0], descriptor = head[1];
    const std::size_t size = head[5];
    const auto type = boost::find_if(element_types, [&](const ElementType &one)
                                     { return one.descriptors.count(descriptor) > 0 && one.places.size() == size; });
    if (type == element_types.end() && !is_lumped(descriptor))
      throw bad_file(file,
                     "has unsupported cells in line " + std::to_string(records.line_number()) + ", of the type " +
                         std::to_string(descriptor) + " with " + std::to_string(head[5]) + " nodes",
                     "Use triangles, quadrilaterals, tetrahedra, hexahedra or prisms, with nodes at their corners or "
                     "also on their edges, but no pyramids");
    if (beams.count(descriptor) > 0)
      records.exactly<long>(3);
    std::vector<long> nodes = records.exactly<long>(size);
    if (type == element_types.end())
      return;
    if (!element_at.emplace(label, elements.size()).second)
      throw records.damaged("the element " + std::to_string(label) + " is given twice");
    elements.push_back({&*type, head[2], head[3], std::move(nodes), {}});
  }

  void read_group(std::size_t fields)
  {
    constexpr long element_code = 8;
    const std::vector<int> head = records.numbers<int>(2);
    Group group{head.front(), input::normalise_spaces(std::string(records.line())), {}};
    const std::vector<long> members = records.exactly<long>(fields * std::max(0, head.back()));
    for (std::size_t k = 0; k < members.size(); k += fields)
      if (members[k] == element_code)
        group.elements.push_back(members[k + 1]);
    groups.push_back(std::move(group));
  }

  void assign(const Group &group)
  {
    const auto is_known = [&](long label) { return element_at.count(label) > 0; };
    // Programs list the groups of points, but leave out their elements.
    if (none_of(group.elements, is_known))
      return;
    std::map<int, int> numbers;
    for (const long label : group.elements)
    {
      if (!is_known(label))
        throw bad_file(file, "lacks the element " + std::to_string(label) + " of its group " + input::quote(group.name),
                       "Export it again, from a mesh without pyramids or polyhedra");
      Element &element = elements[element_at.at(label)];
      const int dim = element.type->dim;
      if (numbers.count(dim) == 0)
        names[dim][numbers[dim] = free_number(dim, group.number)] = group.name;
      element.groups.insert(numbers[dim]);
    }
  }

  /// A group keeps its number, unless another has that already.
  int free_number(int dim, int own) const
  {
    if (own >= 0 && names[dim].count(own) == 0)
      return own;
    int number = 1;
    while (names[dim].count(number) > 0 || any_of(groups, [&](const Group &group) { return group.number == number; }))
      ++number;
    return number;
  }

  /// Without groups the numbers of the materials count, and without those the numbers of the properties.
  void group_by_tables(int dim)
  {
    const bool has_materials =
        any_of(elements, [&](const Element &element) { return element.type->dim == dim && element.material > 0; });
    for (Element &element : elements)
      if (const int number = has_materials ? element.material : element.property;
          element.type->dim == dim && number > 0)
        element.groups.insert(number);
  }

  const GeometryFile &file;
  Records records;
  double unit = file.length_unit;
  std::vector<long> tags;
  std::set<long> known_nodes;
  std::vector<double> coordinates;
  std::vector<Element> elements;
  std::unordered_map<long, std::size_t> element_at;
  std::vector<Group> groups;
  std::array<std::map<int, std::string>, 4> names; ///< by dimension and number
};
} // namespace

json universal_content(const GeometryFile &file, const std::string &text)
{
  return UniversalFile(file, text).content();
}
} // namespace eddyheat::meshing
