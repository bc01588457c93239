// The lessons on aspect ratios and on the vertical interval.
#include "services.hpp"

#include <fmt/core.h>

namespace bp::test::services {
namespace {

using testing::Each;

constexpr int black_code = 64;

/// The mean luma of each row, over some columns.
std::vector<double> down_picture(const Chain& chain, int left, int right) {
    const Frame picture = chain.frame(0);
    const auto luma = picture.plane<std::uint16_t>(0);
    std::vector<double> means;
    for (int y = 0; y < luma.height; ++y) {
        const auto row = luma.row(y).subspan(left, right - left);
        means.push_back(std::reduce(row.begin(), row.end(), 0.0) / count_of(row));
    }
    return means;
}

/// Of the rows between the bars.
std::vector<double> across_picture(const Chain& chain) {
    const Frame picture = chain.frame(0);
    const std::vector<double> rows = down_picture(chain, 0, 720);
    std::vector<double> sums(720);
    double lit = 0;
    for (int y = 0; y < std::ssize(rows); ++y) {
        if (rows[y] > black_code + 10) {
            std::ranges::transform(sums, picture.plane<std::uint16_t>(0).row(y), sums.begin(),
                                   std::plus());
            ++lit;
        }
    }
    std::ranges::transform(sums, sums.begin(), [&](double sum) { return sum / lit; });
    return sums;
}

double lit_among(const std::vector<double>& means) {
    return static_cast<double>(
        std::ranges::count_if(means, [](double mean) { return mean > black_code + 10; }));
}

double lit_rows(const Chain& chain) {
    return lit_among(down_picture(chain, 100, 620));
}

/// In percent of a picture's width or height.
struct Cut {
    double before = 0;
    double after = 0;

    auto operator<=>(const Cut&) const = default;
};

/// What must go from each end of the whole to make the part.
Cut cut_between(const std::vector<double>& whole, const std::vector<double>& part) {
    std::pair<double, Cut> best{INFINITY, {}};
    for (int before = 0; before <= 30; ++before) {
        for (int after = 0; after <= 30; ++after) {
            double error = 0;
            for (int at = 0; at < std::ssize(part); ++at) {
                const double percent = std::lerp(before, 100 - after, (at + 0.5) / count_of(part));
                error +=
                    std::abs(part[at] - whole[static_cast<int>(percent * count_of(whole) / 100)]);
            }
            best = std::min(best, {error, {1.0 * before, 1.0 * after}});
        }
    }
    return best.second;
}

Cut cut_between(const Chain& whole, const Chain& part) {
    return cut_between(across_picture(whole), across_picture(part));
}

/// Of the part between the bars, such as "16:9".
std::string shape_of(const Chain& chain, int height_as) {
    const PictureFormat format = chain.stream().picture();
    const double ratio = format.aspect.to_double() * format.height / lit_rows(chain);
    return fmt::format("{:.2g}:{}", ratio * height_as, height_as);
}

void examine_fitting(Experiment& page) {
    const Chain whole = page.chain("squeezed");
    page.states("16:9", shape_of(page.chain("wide"), 9));
    page.states("4:3", shape_of(page.chain("cropped"), 3));
    page.states("576", lit_rows(page.chain("cropped")));
    page.states("432", lit_rows(page.chain("letterbox")));
    EXPECT_EQ(cut_between(whole, page.chain("letterbox")), Cut());
    page.states("25", cut_between(whole, page.set("pan", "-1").chain("cropped")).after);
    page.states("25", cut_between(whole, page.set("pan", "1").chain("cropped")).before);

    const Chain between = page.reset().set("bars", "letterbox-14:9").chain("letterbox");
    page.states("14:9", shape_of(between, 9));
    page.states("494", lit_rows(between));
    const Cut lost = cut_between(whole, between);
    EXPECT_NEAR(lost.before, 6, 1);
    EXPECT_NEAR(lost.after, 6, 1);
}

/// The places in which two strings of bits differ.
std::vector<int> changed_bits(const std::string& one, const std::string& other) {
    std::vector<int> places;
    for (int place = 0; place < std::ssize(one); ++place) {
        if (one[place] != other.at(place)) {
            places.push_back(place);
        }
    }
    return places;
}

/// After the run-in and the start code, for as long as each bit has a step in its middle.
std::string wss_bits(const Chain& signal) {
    const ScanLine line(signal, 23);
    std::string bits;
    double us = 21.6;
    while ((line.at(us + 0.3) > 250) != (line.at(us + 0.9) > 250)) {
        bits += line.at(us + 0.3) > 250 ? '1' : '0';
        us += 1.2;
    }
    return bits;
}

/// Where the `vbi` scope finds a service, such as "7, 320-329".
std::string lines_of(const Chain& signal, std::string_view service) {
    const std::vector<TableCell> cells = Tables::of(signal.scope("vbi").frame(0)).cells;
    const auto found =
        std::ranges::find(cells, service, [](const TableCell& cell) { return cell.text.view(); });
    return found == cells.end() ? "none" : std::string(std::prev(found)->text.view());
}

void examine_signalling(Experiment& page) {
    page.states("23", lines_of(page.chain("code"), "WSS"));
    const std::string letterbox = wss_bits(page.chain("code"));
    page.states("14", count_of(letterbox));
    page.states("16:9", shape_of(page.chain("narrow-set"), 9));
    EXPECT_GT(lit_rows(page.chain("wide-set")), 572);
    EXPECT_GT(lit_among(across_picture(page.chain("wide-set"))), 695);

    const Chain ignored = page.set("enlarge", "pillarbox").chain("wide-set");
    EXPECT_NEAR(lit_rows(ignored), 432, 4);

    std::set<int> moved;
    for (const char* sent : {"Anamorphic", "4:3"}) {
        const Chain signal = page.reset().set("sent", sent).chain("code");
        std::ranges::copy(changed_bits(letterbox, wss_bits(signal)),
                          std::inserter(moved, moved.end()));
    }
    EXPECT_THAT(moved, ElementsAre(0, 1, 2, 3));
    page.states("4", count_of(moved));
    page.states("4:3", shape_of(page.chain("narrow-set"), 3));
    EXPECT_NEAR(lit_among(across_picture(page.chain("wide-set"))), 535, 10);

    page.set("sent", "Wrong code");
    const Cut lost = cut_between(down_picture(page.chain("narrow-set"), 100, 620),
                                 down_picture(page.chain("wide-set"), 100, 620));
    EXPECT_NEAR(lost.before, 12.5, 1);
    EXPECT_NEAR(lost.after, 12.5, 1);
}

/// Those that are no copy of the row before them in their field.
double own_rows(const Chain& chain) {
    const Frame picture = chain.frame(0);
    const auto luma = picture.plane<std::uint16_t>(0);
    double count = 2;
    for (int y = 2; y < luma.height; ++y) {
        count += std::ranges::equal(luma.row(y), luma.row(y - 2)) ? 0 : 1;
    }
    return count;
}

void examine_palplus(Experiment& page) {
    const std::vector<double> seen = down_picture(page.chain("ordinary"), 100, 620);
    EXPECT_THAT(std::span(seen).subspan(2, 68), Each(testing::DoubleNear(black_code, 10)));
    const ScanLine in_bar(page.chain("helper"), 40);
    EXPECT_GT(in_bar.swing(36, 200), 100);
    EXPECT_NEAR(in_bar.luma(36, 200), 0, 2);

    // No one picture has vertical detail to send on every line.
    std::set<int> letterbox;
    std::set<int> helper;
    for (const char* picture : {"ueit", "crosshatch", "zone-plate"}) {
        const Chain signal = page.set("picture", picture).chain("helper", "composite-encode");
        for (int index = 0; index < 574; ++index) {
            const int number = (index % 2 == 0 ? 24 : 336) + (index / 2);
            const ScanLine line(signal, number);
            if (line.luma(36, 200) > 5) {
                letterbox.insert(number);
            } else if (line.swing(36, 200) > 0.5) {
                helper.insert(number);
            }
        }
    }
    // Dark lines of the grid look like the bars.
    std::erase_if(helper, [&](int number) { return letterbox.contains(number); });
    page.states("430", count_of(letterbox));
    page.states("144", count_of(helper));
    page.states("60", *letterbox.begin());
    page.states("574", own_rows(page.chain("plus")));
}

/// How many rows above their middle the rings keep half their contrast.
double reach_of_rings(const Chain& chain) {
    const std::vector<double> rows = down_picture(chain, 358, 362);
    const auto contrast = [&](int middle) {
        const auto [low, high] = std::ranges::minmax(std::span(rows).subspan(middle - 4, 9));
        return high - low;
    };
    int row = 200;
    while (row > 6 && contrast(row) > contrast(200) / 2) {
        --row;
    }
    return 288 - row;
}

double noise_between(const Chain& one, const Chain& other) {
    const std::vector<double> first = down_picture(one, 360, 361);
    const std::vector<double> second = down_picture(other, 360, 361);
    return std::sqrt(std::transform_reduce(first.begin(), first.end(), second.begin(), 0.0,
                                           std::plus(),
                                           [](double a, double b) { return (a - b) * (a - b); }));
}

void examine_helper(Experiment& page) {
    const Chain enlarged = page.chain("enlarged");
    const Chain restored = page.chain("restored");
    page.states("75",
                100 * lit_rows(page.chain("enlarged", "composite-decode")) / lit_rows(restored));
    EXPECT_GT(reach_of_rings(restored), 1.2 * reach_of_rings(enlarged));
    page.set("noise", "30");
    EXPECT_GT(noise_between(restored, page.chain("restored")),
              1.1 * noise_between(enlarged, page.chain("enlarged")));
}

TEST(LessonNumbers, aspect_ratios) {
    Examination lesson("aspect-ratios");
    examine_fitting(lesson.page(1));
    examine_signalling(lesson.page(2));
    examine_palplus(lesson.page(3));
    examine_helper(lesson.page(4));
}

constexpr double slicing_mv = 230;

double shortest_pulse_us(const ScanLine& line) {
    std::vector<double> gaps = line.edges(slicing_mv);
    // The second half of line 23 is picture.
    std::erase_if(gaps, [](double us) { return us > 40; });
    std::adjacent_difference(gaps.begin(), gaps.end(), gaps.begin());
    return gaps.empty() ? NAN : std::ranges::min(gaps);
}

/// Bits of equal length, from one of a line's edges to the end of the line.
struct Bits {
    /// The edges make `about_us` exact.
    Bits(const ScanLine& line, double about_us, int first_edge = 0) {
        const std::vector<double> edges = line.edges(slicing_mv);
        double count = 0;
        for (int edge = first_edge + 1; edge < std::ssize(edges); ++edge) {
            count += std::round((edges[edge] - edges[edge - 1]) / about_us);
        }
        const double start = edges.at(first_edge);
        a_microsecond = count / (edges.back() - start);
        for (int bit = 0; start + ((bit + 0.5) / a_microsecond) < 63; ++bit) {
            text += line.at(start + ((bit + 0.5) / a_microsecond)) > slicing_mv ? '1' : '0';
        }
    }

    /// How many bytes in a row have odd parity.
    [[nodiscard]] int characters_from(std::size_t bit) const {
        int count = 0;
        for (; bit + 8 <= text.size(); bit += 8) {
            count += static_cast<int>(std::ranges::count(text.substr(bit, 8), '1') % 2);
        }
        return count;
    }

    double a_microsecond = 0;
    std::string text;
};

void examine_spare_lines(Experiment& page) {
    const Chain plain = page.chain("wave", "source").then("composite-encode");
    double with_picture = 0;
    for (int number = 1; number <= 625; ++number) {
        const ScanLine line(plain, number);
        with_picture += (line.luma(14) > 50 ? 0.5 : 0) + (line.luma(46) > 50 ? 0.5 : 0);
    }
    page.states("25", (625 - with_picture) / 2);

    const Chain signal = page.chain("wave");
    const std::string lines = lines_of(signal, "Teletext");
    const std::string of_second_field = lines.substr(lines.rfind(' '));
    page.states("10",
                std::stod(lines.substr(lines.rfind('-') + 1)) - std::stod(of_second_field) + 1);
    for (const int other : {16, 19, 23}) {
        EXPECT_LT(shortest_pulse_us(ScanLine(signal, 325)),
                  0.8 * shortest_pulse_us(ScanLine(signal, other)));
    }
    EXPECT_THAT(ScanLine(page.set("teletext", "off").chain("wave"), 325).edges(slicing_mv),
                IsEmpty());
}

void examine_teletext(Experiment& page) {
    const Bits row(ScanLine(page.chain("row"), 325, page.frame()), 0.145);
    page.states("6.94", row.a_microsecond);
    EXPECT_THAT(row.text, testing::StartsWith("1010101010101010"
                                              "11100100"));
    constexpr int before_characters = 5 * 8;
    page.states("40", row.characters_from(before_characters));

    const auto screen_at = [&](const char* snr) {
        return samples_of(page.set("noise", snr).scope("page").frame(page.frame()));
    };
    for (const char* number : {"100", "101"}) {
        page.set("page", number);
        const std::string perfect = screen_at("40");
        EXPECT_TRUE(screen_at("24") == perfect) << number;
        EXPECT_GT(ScanLine(page.chain("row"), 22).swing(36, 100), 100);
        EXPECT_FALSE(screen_at("18") == perfect) << number;
    }
}

void examine_timecode(Experiment& page) {
    const Chain signal = page.chain("code");
    const std::string lines = lines_of(signal, "VITC");
    page.states("19", std::stod(lines));
    page.states("4", static_cast<double>(std::ranges::count(lines, ',') + 1));
    page.states("16", lines_of(signal, "VPS"));

    const std::string now = Bits(ScanLine(signal, 19, 12), 0.55).text;
    std::size_t length = 0;
    // Every ten bits start with a one and a zero.
    while (now.substr(length, 2) == "10") {
        length += 10;
    }
    page.states("90", static_cast<double>(length));
    const std::vector<int> moved = changed_bits(now, Bits(ScanLine(signal, 19, 13), 0.55).text);
    ASSERT_THAT(moved, Each(testing::AnyOf(testing::Lt(6), testing::Ge(82))));
    EXPECT_LT(moved.at(0), 6);
    EXPECT_GE(moved.back(), 82);
    EXPECT_EQ(Bits(ScanLine(signal, 16, 12), 0.2).text, Bits(ScanLine(signal, 16, 13), 0.2).text);
}

void examine_captions(Experiment& page) {
    const Chain signal = page.chain("line-21");
    const double rate = signal.stream().rate.to_double();
    const auto format = signal.stream().format<CompositeFormat>().value_or(CompositeFormat());
    // NTSC has 227.5 cycles of subcarrier in a line, and four samples in each.
    page.states("525", format.frame_samples / (4 * 227.5));
    page.states("21", lines_of(signal, "Captions"));

    constexpr int edges_of_run_in = 14;
    const Bits pair(ScanLine(signal, 21, page.frame()), 2, edges_of_run_in);
    page.states("0.5", pair.a_microsecond);
    page.states("2", pair.characters_from(1));
    page.states("60", rate * pair.characters_from(1));

    std::vector<std::string> sent;
    for (const char* frame : {"0", "1", "2", "3", "4"}) {
        const std::string bytes = table_rows(page.set("caption-frame", frame), "pair").at(0).back();
        sent.push_back(bytes.substr(bytes.find(", ") + 2));
    }
    EXPECT_THAT(sent, ElementsAre("command", "command", "“TW”", "“O ”", "“LE”"));
    EXPECT_EQ(page.measure("line-21", "vbi", {"--frames", "0:5"}).text("captions"), "TWO LE");
}

TEST(LessonNumbers, vertical_interval) {
    Examination lesson("vertical-interval");
    examine_spare_lines(lesson.page(1));
    examine_teletext(lesson.page(2));
    examine_timecode(lesson.page(3));
    examine_captions(lesson.page(4));
}

} // namespace
} // namespace bp::test::services
