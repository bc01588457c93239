// The lessons on what checks a link: test lines, and the words of SDI.
#include "services.hpp"

#include <bit>
#include <climits>

namespace bp::test::services {
namespace {

Findings test_line_figures(const Experiment& page, const std::string& tile) {
    return page.measure(tile, "its", {"--frames", "0:1"});
}

/// The lower edge of the 20T pulse, so long after its middle.
double base_of_20t(const Chain& signal, double after_us = 0) {
    const ScanLine line(signal, 17);
    return line.luma(32 + after_us) - (line.swing(32 + after_us) / 2);
}

/// Those above the picture that are not blank.
std::vector<int> lines_in_use(const Chain& signal) {
    std::vector<int> used;
    for (const int first : {6, 319}) {
        for (int line = first; line < first + 17; ++line) {
            if (!ScanLine(signal, line).edges(100).empty()) {
                used.push_back(line);
            }
        }
    }
    return used;
}

void examine_known_lines(Experiment& page) {
    const Chain signal = page.chain("line-17");
    const std::vector<int> used = lines_in_use(signal);
    ASSERT_EQ(used.size(), 4U);
    page.states("17", used[0]);
    page.states("18", used[1]);
    page.states("330", used[2]);
    page.states("331", used[3]);
    const Findings clean = test_line_figures(page, "line-17");
    page.states("700", clean.number("bar_mv"));
    EXPECT_LT(clean.number("luma_nonlinearity_pct"), 1);
    EXPECT_NEAR(base_of_20t(signal), 0, 15);

    const Findings narrow = test_line_figures(page.set("bandwidth", "3"), "line-18");
    EXPECT_NEAR(narrow.number("packet1_db"), 0, 0.5);
    EXPECT_LT(narrow.number("packet6_db"), -20);
    EXPECT_GT(base_of_20t(page.reset().set("chroma", "60").chain("line-17")), 100);
    EXPECT_LT(base_of_20t(page.set("chroma", "140").chain("line-17")), -100);
    page.reset().set("nonlinearity", "40");
    EXPECT_NEAR(test_line_figures(page, "line-17").number("luma_nonlinearity_pct"), 40, 1);
}

void examine_echoes(Experiment& page) {
    const Findings far = test_line_figures(page.set("echo", "-20"), "mask");
    page.states("200", far.number("pulse_width_ns"), 3);
    page.states("10", far.number("k2t_pct"));
    const ScanLine line(page.chain("pulses"), 17);
    EXPECT_NEAR(line.at(27) / line.at(26), 0.1, 0.01);
    page.states("17", lines_in_use(page.chain("pulses")).at(0));
    page.states("5", test_line_figures(page.set("echo-delay", "0.4"), "mask").number("k2t_pct"));
}

/// How far to the right the colours of one picture lie against another's, in samples of chroma.
int slip_of_colours(const Frame& early, const Frame& late) {
    std::pair<int, int> best{INT_MAX, 0};
    for (int shift = -5; shift <= 5; ++shift) {
        int error = 0;
        for (int x = 20; x < 340; ++x) {
            error += std::abs(code_at(early, 2, x, 200) - code_at(late, 2, x + shift, 200));
        }
        best = std::min(best, {error, shift});
    }
    return best.second;
}

void examine_response(Experiment& page) {
    const Chain sent = page.chain("line-18", "composite-encode");
    const Findings open = test_line_figures(page.set("bandwidth", "8"), "line-18");
    const nlohmann::json& values = open.json.at("values");
    page.states("0.5", values.at("multiburst_mhz").front().get<double>());
    page.states("5.8", values.at("multiburst_mhz").back().get<double>());
    EXPECT_THAT(values.at("multiburst_db").get<std::vector<double>>(),
                testing::Each(testing::DoubleNear(0, 0.3)));
    page.states("18", lines_in_use(sent).at(1));
    page.states("17", lines_in_use(sent).at(0));
    const ScanLine pulse(sent, 17);
    EXPECT_NEAR(pulse.luma(32), 350, 10);
    EXPECT_NEAR(pulse.swing(32) / 2, 350, 10);

    const Frame on_time = page.chain("close").frame(0);
    const Chain late = page.set("delay", "300").chain("modulated");
    page.states("300", test_line_figures(page, "modulated").number("chroma_delay_ns"), 5);
    EXPECT_GT(base_of_20t(late, -1), 50);
    EXPECT_LT(base_of_20t(late, 1), -50);
    EXPECT_EQ(slip_of_colours(on_time, page.chain("close").frame(0)), 2);
    EXPECT_GT(base_of_20t(page.reset().set("bandwidth", "4").chain("modulated")), 150);
}

/// Of the subcarrier on the lowest and the highest step.
std::pair<double, double> ends_of_staircase(const Experiment& page) {
    const ScanLine line(page.chain("line-330"), 330);
    return {line.swing(36, 4), line.swing(58, 4)};
}

double saturation_of_yellow(const Experiment& page) {
    const Frame picture = page.chain("picture").frame(0);
    return std::hypot(code_at(picture, 1, 68, 200) - 512, code_at(picture, 2, 68, 200) - 512);
}

void examine_differential(Experiment& page) {
    const auto [on_black, on_white] = ends_of_staircase(page);
    EXPECT_LT(on_white, 0.7 * on_black);
    const double paled = saturation_of_yellow(page);
    page.set("diff-gain", "0");
    EXPECT_LT(paled, 0.8 * saturation_of_yellow(page));

    const Findings found = test_line_figures(page.set("diff-phase", "40"), "phase");
    page.states("40", found.number("diff_phase_deg"));
    page.states("0", found.number("diff_gain_pct"));
    const auto [low, high] = ends_of_staircase(page);
    page.states("280", low, 2);
    page.states("280", high, 2);
    page.states("330", lines_in_use(page.chain("line-330")).at(2));
}

TEST(LessonNumbers, test_lines) {
    Examination lesson("test-lines");
    examine_known_lines(lesson.page(1));
    examine_echoes(lesson.page(2));
    examine_response(lesson.page(3));
    examine_differential(lesson.page(4));
}

/// The columns of an explained word.
enum Column : std::uint8_t { hex_cell = 1, bits_cell, name_cell, meaning_cell };

std::vector<std::string> column_of(const std::vector<TableRow>& rows, Column column) {
    std::vector<std::string> cells;
    std::ranges::transform(rows, std::back_inserter(cells),
                           [&](const TableRow& row) { return row.at(column); });
    return cells;
}

using Words = std::span<const std::uint16_t>;

/// The words after SAV, which is the last timing reference of a line of standard definition.
Words active_part(Words line) {
    constexpr std::array<std::uint16_t, 3> preamble{0x3FF, 0, 0};
    return {std::ranges::find_end(line, preamble).end() + 1, line.end()};
}

constexpr int field_flag = 0x100;
constexpr int blanking_flag = 0x80;

/// The first line on which a flag of EAV stands so.
int first_line_with(const Frame& frame, int flag, bool is_set) {
    int row = 0;
    while (((frame.plane<std::uint16_t>(0).at(3, row) & flag) != 0) != is_set) {
        ++row;
    }
    return row + 1;
}

void examine_raster(Experiment& page) {
    const Chain signal = page.chain("raster");
    const Frame frame = signal.frame(0);
    const auto words = frame.plane<std::uint16_t>(0);
    const auto depth = static_cast<double>(std::bit_width(std::ranges::max(words.row(99))));
    page.states("1728", words.width);
    page.states("10", depth);
    page.states("270", depth * words.width * words.height * signal.stream().rate.to_double() / 1e6);
    for (const auto& [tile, flags] : {std::pair("eav", "F=0 V=0 H=1"), {"sav", "F=0 V=0 H=0"}}) {
        const std::vector<TableRow> rows = table_rows(page, tile);
        EXPECT_EQ(rows.at(0).at(hex_cell), "3FF");
        page.states("000000", rows.at(1).at(hex_cell) + rows.at(2).at(hex_cell));
        EXPECT_EQ(rows.at(3).at(meaning_cell), flags);
    }
    page.states("23", first_line_with(frame, blanking_flag, false));
    page.states("313", first_line_with(frame, field_flag, true));
    EXPECT_EQ(table_rows(page.set("line", "313"), "eav").at(3).at(meaning_cell), "F=1 V=1 H=1");
}

void examine_multiplex(Experiment& page) {
    const Frame frame = page.chain("samples").frame(0);
    const double active = count_of(active_part(frame.plane<std::uint16_t>(0).row(99)));
    page.states("1440", active);
    const std::vector<std::string> names = column_of(table_rows(page, "samples"), name_cell);
    EXPECT_THAT(std::span(names).first(4), ElementsAre("Cb", "Y", "Cr", "Y"));
    for (const auto& [number, part] : {std::pair("720", "Y"), {"360", "Cb"}, {"360", "Cr"}}) {
        const auto listed = static_cast<double>(std::ranges::count(names, part));
        page.states(number, active * listed / count_of(names));
    }

    std::vector<std::vector<TableRow>> bars;
    std::vector<int> luma;
    for (int sample = 44; sample < 720; sample += 90) {
        bars.push_back(table_rows(page.set("sample", std::to_string(sample)), "samples"));
        luma.push_back(std::stoi(bars.back().at(1).at(meaning_cell)));
    }
    EXPECT_EQ(std::ranges::adjacent_find(luma, std::less_equal()), luma.end());
    page.states("940", luma.front());
    page.states("64", luma.back());
    for (const TableRow& row : {bars[0].at(0), bars[0].at(2), bars[7].at(0), bars[7].at(2)}) {
        page.states("512", std::stod(row.at(meaning_cell)));
        page.states("200", row.at(hex_cell));
    }
}

/// Those of the lines that are not blanked.
std::vector<std::uint16_t> picture_words(const Frame& frame) {
    const auto words = frame.plane<std::uint16_t>(0);
    std::vector<std::uint16_t> all;
    for (int row = 0; row < words.height; ++row) {
        if ((words.at(3, row) & blanking_flag) == 0) {
            std::ranges::copy(active_part(words.row(row)), std::back_inserter(all));
        }
    }
    return all;
}

void examine_packets(Experiment& page) {
    const Frame frame = page.chain("packet").frame(0);
    const auto words = frame.plane<std::uint16_t>(0);
    const std::vector<std::uint16_t> picture = picture_words(frame);
    page.states("23", 100 - (100 * count_of(picture) / words.width / words.height));

    const std::vector<TableRow> three = table_rows(page, "packet");
    page.states("000", three.at(0).at(hex_cell));
    EXPECT_THAT(column_of(three, name_cell), ElementsAre("flag", "flag", "flag", "DID", "SDID",
                                                         "DC", "UDW", "UDW", "UDW", "checksum"));
    // The checksum adds the low nine bits from DID on, and its top bit is the opposite of the next.
    EXPECT_THAT(column_of(three, hex_cell),
                ElementsAre("000", "3FF", "3FF", "250", "101", "203", "101", "102", "203", "15A"));
    EXPECT_EQ(table_rows(page.set("data", "01 02 07"), "packet").at(9).at(hex_cell), "25E");
    EXPECT_EQ(table_rows(page.set("data", "01"), "packet").at(5).at(meaning_cell), "1 to follow");

    const Findings found = page.set("channels", "16").measure("packet", "sdi", {"--frames", "0:1"});
    page.states("16", found.number("sound_channels"));
    EXPECT_THAT(found.events(), IsEmpty());
    EXPECT_TRUE(picture_words(page.chain("packet").frame(0)) == picture);
}

/// How many bits of luma's CRC differ from line to line. The top one of each word only guards it.
int bits_of_crc(const Frame& frame) {
    const auto words = frame.plane<std::uint16_t>(0);
    int count = 0;
    for (const int word : {13, 15}) {
        unsigned varied = 0;
        for (int row = 0; row < words.height; ++row) {
            varied |= words.at(word, row) ^ words.at(word, 0);
        }
        count += std::popcount(varied & 0x1FF);
    }
    return count;
}

void examine_wrong_bit(Experiment& page) {
    const Frame sent = page.chain("damaged", "source").frame(0);
    page.states("18", bits_of_crc(page.chain("crc").frame(0)));
    const auto wrong_crc_words = [&] {
        return std::ranges::count_if(table_rows(page, "crc"), [](const TableRow& row) {
            return row.at(meaning_cell) != "computed " + row.at(hex_cell);
        });
    };
    for (const auto& [bit, codes] : {std::pair("8", 256), {"0", 1}}) {
        const Frame received = page.set("bit", bit).chain("damaged").then("sdi-decode").frame(0);
        EXPECT_EQ(std::abs(code_at(received, 0, 640, 359) - code_at(sent, 0, 640, 359)), codes);
        EXPECT_EQ(wrong_crc_words(), 2) << bit;
        const Findings found = page.measure("errors", "sdi", {"--frames", "0:1"});
        EXPECT_EQ(found.number("crc_errors"), 1);
        const std::string detail = found.json.at("events").at(0).at("detail");
        EXPECT_THAT(detail, HasSubstr("luma"));
        page.states("385", std::stod(detail.substr(detail.find(' '))));
    }
    page.set("error", "off");
    EXPECT_EQ(wrong_crc_words(), 0);
}

TEST(LessonNumbers, sdi) {
    Examination lesson("sdi");
    examine_raster(lesson.page(1));
    examine_multiplex(lesson.page(2));
    examine_packets(lesson.page(3));
    examine_wrong_bit(lesson.page(4));
}

} // namespace
} // namespace bp::test::services
