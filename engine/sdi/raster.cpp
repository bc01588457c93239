#include "sdi/raster.hpp"

#include "base/text.hpp"
#include "signal/standards.hpp"

#include <backporch/error.hpp>

#include <algorithm>

namespace bp::sdi {
namespace {

constexpr Layout lines_525{
    525, {266, 3}, {{{20, 263}, {283, 525}}}, {{{21, 263}, {283, 525}}}, 1, {10, 273}, {13, 276}};
constexpr Layout lines_625{
    625, {313, 625}, {{{23, 310}, {336, 623}}}, {{{23, 310}, {336, 623}}}, 0, {6, 319}, {9, 322}};
constexpr Layout lines_720p{750, {}, {{{26, 745}}}, {{{26, 745}}}, 0, {7}, {10}};
constexpr Layout lines_1080p{1125, {}, {{{42, 1121}}}, {{{42, 1121}}}, 0, {7}, {10}};
constexpr Layout lines_1080i{
    1125,     {564, 1125}, {{{21, 560}, {584, 1123}}}, {{{21, 560}, {584, 1123}}}, 0,
    {7, 569}, {10, 572}};
// Unconfirmed: the F and switching lines of these three, and the V lines of the last.
constexpr Layout lines_1035i{
    1125, {564, 1125}, {{{41, 557}, {603, 1120}}}, {{{41, 557}, {603, 1120}}}, 1, {7, 569}};
constexpr Layout lines_1152i{
    1250, {626, 1250}, {{{45, 620}, {670, 1245}}}, {{{45, 620}, {670, 1245}}}};
constexpr Layout lines_1080i_of_1250{
    1250, {626, 1250}, {{{81, 620}, {706, 1245}}}, {{{81, 620}, {706, 1245}}}};
// With 540 lines, V is still 0 on 576.
constexpr Layout gost_576i{625, {313, 625}, lines_625.unblanked, lines_625.picture};
constexpr Layout gost_540i{625, {313, 625}, lines_625.unblanked, {{{23, 292}, {336, 605}}}};
constexpr Layout gost_576p{625, {}, {{{46, 621}}}, {{{46, 621}}}};
constexpr Layout gost_540p{625, {}, {{{46, 621}}}, {{{46, 585}}}};
constexpr Layout composite_525{525, {264, 525}};
constexpr Layout composite_625{625, {314, 625}};

constexpr Rational slow_24{24000, 1001};
constexpr Rational slow_30{30000, 1001};
constexpr Rational slow_60{60000, 1001};

std::vector<Raster> make_table() {
    using enum Family;
    return {
        {"486i29.97", sd, slow_30, 858, 720, 16, lines_525, 0x81},
        {"576i25", sd, 25, 864, 720, 12, lines_625, 0x81},
        {"486i29.97-18mhz", sd, slow_30, 1144, 960, 0, lines_525},
        {"576i25-18mhz", sd, 25, 1152, 960, 0, lines_625},
        {"720p59.94", hd, slow_60, 1650, 1280, 110, lines_720p, 0x84},
        {"720p60", hd, 60, 1650, 1280, 110, lines_720p, 0x84},
        {"720p50", hd, 50, 1980, 1280, 440, lines_720p, 0x84},
        {"720p29.97", hd, slow_30, 3300, 1280, 1760, lines_720p, 0x84},
        {"720p30", hd, 30, 3300, 1280, 1760, lines_720p, 0x84},
        {"720p25", hd, 25, 3960, 1280, 2420, lines_720p, 0x84},
        {"720p23.98", hd, slow_24, 4125, 1280, 2585, lines_720p, 0x84},
        {"720p24", hd, 24, 4125, 1280, 2585, lines_720p, 0x84},
        {"1080i29.97", hd, slow_30, 2200, 1920, 88, lines_1080i, 0x85},
        {"1080i30", hd, 30, 2200, 1920, 88, lines_1080i, 0x85},
        {"1080i25", hd, 25, 2640, 1920, 528, lines_1080i, 0x85},
        {"1080p29.97", hd, slow_30, 2200, 1920, 88, lines_1080p, 0x85},
        {"1080p30", hd, 30, 2200, 1920, 88, lines_1080p, 0x85},
        {"1080p25", hd, 25, 2640, 1920, 528, lines_1080p, 0x85},
        {"1080p23.98", hd, slow_24, 2750, 1920, 638, lines_1080p, 0x85},
        {"1080p24", hd, 24, 2750, 1920, 638, lines_1080p, 0x85},
        {"1080p59.94", hd, slow_60, 2200, 1920, 88, lines_1080p, 0x89},
        {"1080p60", hd, 60, 2200, 1920, 88, lines_1080p, 0x89},
        {"1080p50", hd, 50, 2640, 1920, 528, lines_1080p, 0x89},
        {"1080psf23.98", hd, slow_24, 2750, 1920, 638, lines_1080i, 0x85},
        {"1080psf24", hd, 24, 2750, 1920, 638, lines_1080i, 0x85},
        {"1035i30", hd, 30, 2200, 1920, 88, lines_1035i},
        {"1035i29.97", hd, slow_30, 2200, 1920, 88, lines_1035i},
        {"1152i25", hd, 25, 2304, 1920, 128, lines_1152i},
        {"1080i25-1250", hd, 25, 2376, 1920, 0, lines_1080i_of_1250},
        {"gost-576i25", gost, 25, 1188, 960, 132, gost_576i},
        {"gost-576p25", gost, 25, 1188, 960, 132, gost_576p},
        {"gost-576p50", gost, 50, 1188, 960, 132, gost_576p},
        {"gost-576p100", gost, 100, 1188, 960, 132, gost_576p},
        {"gost-540i25", gost, 25, 1188, 960, 132, gost_540i},
        {"gost-540p25", gost, 25, 1188, 960, 132, gost_540p},
        {"gost-540p50", gost, 50, 1188, 960, 132, gost_540p},
        {"gost-540p100", gost, 100, 1188, 960, 132, gost_540p},
        {"ntsc-4fsc", composite, slow_30, 910, 768, 16, composite_525},
        {"pal-4fsc", composite, 25, 1135, 948, 10, composite_625},
    };
}

} // namespace

std::int64_t Raster::start_of(int line) const {
    // PAL's four odd samples lie in the blanking that follows the pictures of lines 625 and 313.
    const int odd =
        is_composite() && lines() == 625 ? (line > 1 ? 2 : 0) + (line > 314 ? 2 : 0) : 0;
    return (std::int64_t{line - 1} * line_words()) + odd;
}

int Raster::first_ancillary_word() const {
    const int crc_words = family == Family::hd ? 2 : 0;
    return streams() * (reference_words + (has_line_numbers() ? 2 : 0) + crc_words);
}

Timing Raster::timing_of(int line, bool is_end) const {
    const bool is_open = layout.unblanked[0].contains(line) || layout.unblanked[1].contains(line);
    return {field_of(line) == 1, !is_open, is_end};
}

bool Raster::accepts(Timing timing, int line, bool is_end) const {
    const bool is_optional =
        family == Family::sd && lines() == 525 &&
        (LineRange{10, 19}.contains(line) || LineRange{273, 282}.contains(line));
    timing.is_blanked = timing.is_blanked || is_optional;
    return timing == timing_of(line, is_end);
}

bool Raster::follows_switching(int line) const {
    return line > 1 && std::ranges::count(layout.switching, line - 1) > 0;
}

int Raster::line_of(int row) const {
    return is_interlaced() ? layout.picture.at((row + layout.top_field) % 2).first + (row / 2)
                           : layout.picture[0].first + row;
}

std::optional<int> Raster::row_of(int line) const {
    for (const int field : {0, 1}) {
        if (const LineRange range = layout.picture.at(field); range.contains(line)) {
            const int down = line - range.first;
            return is_interlaced() ? (2 * down) + (field == layout.top_field ? 0 : 1) : down;
        }
    }
    return std::nullopt;
}

PictureFormat Raster::picture() const {
    const bool is_sd = family == Family::sd;
    const bool is_segmented = name.find("psf") != std::string::npos;
    const Scan order = layout.top_field == 0 ? Scan::top_first : Scan::bottom_first;
    const Rational square(active_samples, rows());
    const Rational wide(16, 9);
    return {.width = active_samples,
            .height = rows(),
            .scan = is_interlaced() && !is_segmented ? order : Scan::progressive,
            .matrix = is_sd ? Matrix::bt601 : Matrix::bt709,
            .primaries = is_sd ? signal::usual_primaries(720, rows()) : Primaries::bt709,
            .aspect =
                family == Family::gost ? square : (active_samples == 720 ? Rational(4, 3) : wide)};
}

RasterFormat Raster::format() const {
    // Lines of unequal length make no rectangle.
    if (frame_words() != std::int64_t{line_words()} * lines()) {
        return {std::string_view(name), static_cast<std::int32_t>(frame_words()), 1};
    }
    return {std::string_view(name), line_words(), lines()};
}

const std::vector<Raster>& rasters() {
    static const std::vector<Raster> table = make_table();
    return table;
}

const Raster& raster_named(std::string_view name) {
    const std::string typed = base::lower_case(base::trimmed(name));
    std::string wanted = typed;
    for (const signal::Standard& standard : signal::standards()) {
        wanted = std::ranges::count(base::split(standard.aliases, '|'), typed) > 0 ? standard.name
                                                                                   : wanted;
    }
    std::vector<std::string> names;
    for (const Raster& raster : rasters()) {
        if (names.emplace_back(raster.name) == wanted) {
            return raster;
        }
    }
    throw Refusal("there is no raster '" + std::string(name) + "'" +
                  base::did_you_mean(wanted, names) + " The rasters are " +
                  base::join(names, ", ") + ".");
}

} // namespace bp::sdi
