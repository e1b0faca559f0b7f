#include <eddyheat/geometry/import/universal_file.h>

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <map>
#include <set>

namespace eddyheat::meshing
{
namespace
{
const GeometryFile file{{}, "row.unv", 1};

std::string dataset(int number, const std::string &records)
{
  return "    -1\n  " + std::to_string(number) + "\n" + records + "    -1\n";
}

/// Triangles with the labels 1, 2 and so on, each of which starts at the node with its label.
std::string triangles(int count, int material = 1)
{
  std::string nodes, elements;
  for (int k = 1; k <= count + 2; ++k)
    nodes += std::to_string(k) + " 1 1 11\n" + std::to_string(k) + ".0D+00 " + std::to_string(k % 2) + " 0\n";
  for (int k = 1; k <= count; ++k)
    elements += std::to_string(k) + " 41 2 " + std::to_string(material) + " 7 3\n" + std::to_string(k) + " " +
                std::to_string(k + 1) + " " + std::to_string(k + 2) + "\n";
  return dataset(2411, nodes) + dataset(2412, elements);
}

std::string group(int number, const std::string &name, const std::set<int> &members, const char *rest = " 0 0")
{
  std::string text = std::to_string(number) + " 0 0 0 0 0 0 " + std::to_string(members.size()) + "\n" + name + "\n";
  std::size_t written = 0;
  for (const int member : members)
    text += " 8 " + std::to_string(member) + rest + (++written % 2 == 0 || written == members.size() ? "\n" : "");
  return text;
}

/// Each group's triangles, by its name, or else by its number.
std::map<std::string, std::set<int>> groups_in(const std::string &text)
{
  const nlohmann::json content = universal_content(file, text);
  std::map<std::string, std::set<int>> groups;
  for (const nlohmann::json &block : content["blocks"][2])
    for (const nlohmann::json &number : block["groups"])
      for (std::size_t k = 0; k < block["nodes"].size(); k += 3)
        groups[content["names"][2].value(number.dump(), number.dump())].insert(block["nodes"][k].get<int>());
  return groups;
}

RC_GTEST_PROP(UniversalFile, EachGroupHasItsNameAndItsElementsEvenIfNumbersRepeat, ())
{
  const int number = *rc::gen::element(2429, 2435, 2467, 2477);
  std::map<std::string, std::set<int>> expected;
  std::string records;
  for (int k = *rc::gen::inRange(1, 6); k > 0; --k)
  {
    const std::string name = "part " + std::to_string(k);
    for (const int member : *rc::gen::nonEmpty(rc::gen::container<std::vector<int>>(rc::gen::inRange(1, 10))))
      expected[name].insert(member);
    records += group(*rc::gen::inRange(0, 4), name, expected[name], number == 2429 ? "" : " 0 0");
  }
  RC_ASSERT(groups_in(triangles(9) + dataset(number, records)) == expected);
}

RC_GTEST_PROP(UniversalFile, OneThatIsCutShortWithinADatasetIsRefused, ())
{
  const std::string mesh = triangles(3), groups = dataset(2467, group(1, "rod", {1, 2, 3}));
  const auto size = *rc::gen::resize(100, rc::gen::inRange<std::size_t>(5, groups.size() - 1));
  RC_ASSERT_THROWS_AS(universal_content(file, mesh + groups.substr(0, size)), InputError);
}

TEST(UniversalFile, WithoutGroupsTheMaterialsCountOrElseTheProperties)
{
  EXPECT_EQ(groups_in(triangles(2, 5)), (std::map<std::string, std::set<int>>{{"5", {1, 2}}}));
  EXPECT_EQ(groups_in(triangles(2, 0)), (std::map<std::string, std::set<int>>{{"2", {1, 2}}}));
}

TEST(UniversalFile, FaultsAreNamed)
{
  for (const auto &[more, words] : std::map<std::string, std::string>{
           {dataset(2412, "2 312 2 1 7 5\n1 2 3 4 5\n"), "line 17, of the type 312 with 5 nodes"},
           {dataset(2412, "1 41 2 1 7 3\n1 2 3\n"), "line 18: the element 1 is given twice"},
           {dataset(2411, "3 1 1 11\n0 0 0\n"), "line 17: the node 3 is given twice"},
           {dataset(2411, "4 1 1 11\n0,5 0 0\n"), "line 18: a number is expected"},
           {dataset(2412, "2 41 2 1 7 3\n1 2\n"), "line 19: a dataset ends"},
           {dataset(2412, "2 41 2 1 7 3\n1 2 3 4\n"), "line 18: a record does not have its 3 numbers"},
           {dataset(164, "1\n0 1 1\n0\n"), "line 18: the unit of length"},
           {"text\n", "line 15: it is outside"},
           {dataset(2467, group(1, "rod", {1, 2})), "lacks the element 2 of its group 'rod'"}})
    EXPECT_THAT([text = triangles(1) + more] { universal_content(file, text); },
                testing::ThrowsMessage<InputError>(testing::HasSubstr(words)));
}
} // namespace
} // namespace eddyheat::meshing
