#include "session/search.hpp"

#include <gmock/gmock.h>

namespace bp::test {
namespace {

TEST(Search, PutsTitlesBeforeNamesAndSummaries) {
    const std::vector<session::Findable> all{{"Tape", "tape step", "VHS with a noise filter."},
                                             {"Low-pass filter", "filter step", ""},
                                             {"Filtered view", "view scope", ""},
                                             {"Low", "low scope", ""}};
    using testing::ElementsAre;
    EXPECT_THAT(session::search(all, ""), ElementsAre(0, 1, 2, 3));
    EXPECT_THAT(session::search(all, "FILTER"), ElementsAre(1, 2, 0));
    EXPECT_THAT(session::search(all, " step  vhs "), ElementsAre(0));
    EXPECT_THAT(session::search(all, "low"), ElementsAre(3, 1));
    EXPECT_THAT(session::search(all, "oise"), ElementsAre());
}

} // namespace
} // namespace bp::test
