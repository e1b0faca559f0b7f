#include <eddyheat/output/report/page.h>
#include <eddyheat/output/report/page_data.h>

#include <gmock/gmock.h>

namespace eddyheat
{
using testing::HasSubstr;
using testing::Not;

TEST(Page, TheTitleAndTheDataCannotEndTheirElements)
{
  const std::string hostile = "</title></script><!--<b id=\"x\">&amp;'";
  const std::string html = Page{hostile, "<p>" + escaped(hostile) + "</p>", text_of({{hostile, hostile}})}.html();
  EXPECT_THAT(html, Not(HasSubstr("<b id")));
  EXPECT_THAT(html, Not(HasSubstr("<!--")));
  EXPECT_THAT(html, HasSubstr("<p>&lt;/title&gt;&lt;/script&gt;&lt;!--&lt;b id=&quot;x&quot;&gt;&amp;amp;&#39;</p>"));
  const std::string start = "id=\"data\">";
  const std::size_t from = html.find(start) + start.size();
  EXPECT_EQ(PageData::parse(html.substr(from, html.find('<', from) - from)).at(hostile), hostile);
}

TEST(Page, ItCarriesTheLicenceOfItsLibrary)
{
  const std::string html = Page{"", ""}.html();
  EXPECT_THAT(html, HasSubstr("Chart.js Contributors"));
  EXPECT_THAT(html, HasSubstr("Permission is hereby granted"));
}

TEST(Page, ATextIsClippedBetweenItsCharacters)
{
  EXPECT_EQ(clipped("aΩb", 2), "a…");
  EXPECT_EQ(clipped("aΩb", 3), "aΩ…");
  EXPECT_EQ(clipped("aΩb", 4), "aΩb");
}
} // namespace eddyheat
