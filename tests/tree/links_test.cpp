// The links of the manual, as GitHub follows them.
#include "base/text.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"

#include <set>

namespace bp::test {
namespace {

namespace fs = std::filesystem;

/// Those outside blocks of code.
std::vector<std::string> prose_lines(const fs::path& page) {
    std::vector<std::string> lines;
    bool is_code = false;
    for (const std::string& line : base::split(read_file(page), '\n')) {
        is_code = is_code != line.starts_with("```");
        if (!is_code) {
            lines.push_back(line);
        }
    }
    return lines;
}

std::set<std::string> anchors_of(const fs::path& page) {
    std::set<std::string> anchors;
    for (const std::string& line : prose_lines(page)) {
        if (!line.starts_with('#')) {
            continue;
        }
        std::string name = base::lower_case(line.substr(line.find(' ') + 1));
        std::erase_if(name, [](unsigned char letter) {
            return std::ispunct(letter) != 0 && letter != '-' && letter != '_';
        });
        std::ranges::replace(name, ' ', '-');
        std::string anchor = name;
        for (int twin = 1; !anchors.insert(anchor).second; ++twin) {
            anchor = name + '-' + std::to_string(twin);
        }
    }
    return anchors;
}

/// Pictures too, but no addresses on the web.
std::vector<std::string> targets_of(const fs::path& page) {
    const std::string text = base::join(prose_lines(page), "\n");
    std::vector<std::string> targets;
    for (auto at = text.find("]("); at != std::string::npos; at = text.find("](", at + 1)) {
        targets.push_back(text.substr(at + 2, text.find(')', at) - at - 2));
    }
    std::erase_if(targets, [](const std::string& target) { return target.starts_with("http"); });
    return targets;
}

std::vector<std::string> broken_links(const fs::path& page) {
    std::vector<std::string> targets = targets_of(page);
    std::erase_if(targets, [&](const std::string& target) {
        const std::size_t mark = target.find('#');
        const fs::path file = mark == 0 ? page : page.parent_path() / target.substr(0, mark);
        return fs::exists(file) &&
               (mark == std::string::npos || anchors_of(file).contains(target.substr(mark + 1)));
    });
    return targets;
}

std::vector<fs::path> manual_pages() {
    std::vector<fs::path> pages(fs::directory_iterator(source_folder() / "docs"), {});
    std::erase_if(pages, [](const fs::path& path) { return path.extension() != ".md"; });
    EXPECT_GT(pages.size(), 30);
    return pages;
}

TEST(Links, ThatLeadNowhereAreFound) {
    const Scratch scratch;
    write_file(scratch / "b.md",
               "# The `ts` sink, again\n## Limits\n## Limits\n```\n# Code\n```\n");
    write_file(scratch / "a.md", "# Top\n[a](#top) [b](b.md#the-ts-sink-again) [c](b.md#limits-1)\n"
                                 "![d](c.png) [e](b.md#code) [f](#limits) [g](https://a.invalid)");
    EXPECT_THAT(broken_links(scratch / "a.md"), ElementsAre("c.png", "b.md#code", "#limits"));
}

TEST(Links, OfTheManualAllLeadSomewhere) {
    std::vector<fs::path> pages = manual_pages();
    pages.push_back(source_folder() / "README.md");
    pages.push_back(source_folder() / "third_party/README.md");
    for (const fs::path& page : pages) {
        EXPECT_THAT(broken_links(page), IsEmpty()) << page;
    }
}

TEST(Links, OfTheReadmeLeadToEveryPage) {
    const std::vector<std::string> targets = targets_of(source_folder() / "README.md");
    for (const fs::path& page : manual_pages()) {
        EXPECT_GT(std::ranges::count(targets, "docs/" + page.filename().string()), 0) << page;
    }
}

} // namespace
} // namespace bp::test
