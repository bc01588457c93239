#include "signal/standards.hpp"

#include "base/text.hpp"

#include <fmt/core.h>

#include <backporch/error.hpp>

#include <array>

namespace bp::signal {
namespace {

constexpr Rational ntsc_24{24000, 1001};
constexpr Rational ntsc_30{30000, 1001};
constexpr Rational ntsc_60{60000, 1001};

using enum Scan;
using enum Standard::Family;

constexpr std::array table{
    Standard{"486i29.97", "525|525i|486i|486i59.94|525i29.97|525i59.94|ntsc", 720, 486, ntsc_30,
             bottom_first, sd},
    Standard{"576i25", "625|625i|576i|576i50|625i25|625i50|pal", 720, 576, 25, top_first, sd},
    Standard{"720p23.98", "720p23.976", 1280, 720, ntsc_24, progressive, hd},
    Standard{"720p24", "", 1280, 720, 24, progressive, hd},
    Standard{"720p25", "", 1280, 720, 25, progressive, hd},
    Standard{"720p29.97", "", 1280, 720, ntsc_30, progressive, hd},
    Standard{"720p30", "", 1280, 720, 30, progressive, hd},
    Standard{"720p50", "", 1280, 720, 50, progressive, hd},
    Standard{"720p59.94", "", 1280, 720, ntsc_60, progressive, hd},
    Standard{"720p60", "", 1280, 720, 60, progressive, hd},
    Standard{"1080i25", "1080i50", 1920, 1080, 25, top_first, hd},
    Standard{"1080i29.97", "1080i59.94", 1920, 1080, ntsc_30, top_first, hd},
    Standard{"1080i30", "1080i60", 1920, 1080, 30, top_first, hd},
    Standard{"1080p23.98", "1080p23.976", 1920, 1080, ntsc_24, progressive, hd},
    Standard{"1080p24", "", 1920, 1080, 24, progressive, hd},
    Standard{"1080p25", "", 1920, 1080, 25, progressive, hd},
    Standard{"1080p29.97", "", 1920, 1080, ntsc_30, progressive, hd},
    Standard{"1080p30", "", 1920, 1080, 30, progressive, hd},
    Standard{"1080p50", "", 1920, 1080, 50, progressive, hd},
    Standard{"1080p59.94", "", 1920, 1080, ntsc_60, progressive, hd},
    Standard{"1080p60", "", 1920, 1080, 60, progressive, hd},
    Standard{"1035i29.97", "1035i59.94", 1920, 1035, ntsc_30, bottom_first, hd},
    Standard{"1035i30", "1035i|1035i60", 1920, 1035, 30, bottom_first, hd},
    Standard{"1152i25", "1250|1250i|1152i|1152i50|1250i25|1250i50", 1920, 1152, 25, top_first, hd},
    Standard{"486i29.97-18mhz", "525-18mhz|486i59.94-18mhz", 960, 486, ntsc_30, bottom_first,
             wide_sd},
    Standard{"576i25-18mhz", "625-18mhz|576i50-18mhz", 960, 576, 25, top_first, wide_sd},
    Standard{"gost-540i25", "gost-540i|gost-540i50", 960, 540, 25, top_first, gost},
    Standard{"gost-540p25", "", 960, 540, 25, progressive, gost},
    Standard{"gost-540p50", "", 960, 540, 50, progressive, gost},
    Standard{"gost-540p100", "", 960, 540, 100, progressive, gost},
    Standard{"gost-576i25", "gost-576i|gost-576i50", 960, 576, 25, top_first, gost},
    Standard{"gost-576p25", "", 960, 576, 25, progressive, gost},
    Standard{"gost-576p50", "", 960, 576, 50, progressive, gost},
    Standard{"gost-576p100", "", 960, 576, 100, progressive, gost},
};

/// The lines that the picture's first two rows are on.
struct Numbering {
    int height;
    bool interlaced;
    int first_row;
    int second_row;
    /// 0 for any.
    int width = 0;
};

// ITU-R BT.656, SMPTE ST 125, ST 296, ST 274 and ST 260, ITU-R BT.709 and GOST R 53540;
// 480 rows lie as in SMPTE RP 202.
constexpr std::array numberings{
    Numbering{576, true, 23, 336},      Numbering{486, true, 283, 21},
    Numbering{480, true, 23, 286},      Numbering{720, false, 26, 27},
    Numbering{1080, true, 21, 584},     Numbering{1080, false, 42, 43},
    Numbering{1035, true, 603, 41},     Numbering{1152, true, 45, 670},
    Numbering{540, true, 23, 336, 960}, Numbering{540, false, 46, 47, 960},
    Numbering{576, false, 46, 47, 960},
};

/// Luma samples a second of the standards that have one width only.
std::optional<double> own_sampling_rate(const Standard& standard) {
    if (standard.family == gost) {
        return 1188.0 * 625 * standard.rate.to_double();
    }
    if (standard.family == wide_sd) {
        return 18e6;
    }
    return standard.height == 1152 ? std::optional(72e6) : std::nullopt;
}

} // namespace

std::string Standard::title() const {
    return name.empty() ? name_of_raster(width, height, scan, rate) : std::string(name);
}

PictureFormat Standard::picture() const {
    if (family == Family::gost) {
        return {.width = width, .height = height, .scan = scan, .aspect = Rational(width, height)};
    }
    return {.width = width,
            .height = height,
            .scan = scan,
            .matrix = usual_matrix(width, height),
            .primaries = usual_primaries(width, height),
            .aspect = height < 720 && family != wide_sd ? Rational(4, 3) : Rational(16, 9)};
}

std::span<const Standard> standards() {
    return table;
}

const Standard& standard_named(std::string_view name) {
    const std::string wanted = base::lower_case(base::trimmed(name));
    for (const Standard& standard : table) {
        const auto aliases = base::split(standard.aliases, '|');
        if (standard.name == wanted || std::ranges::find(aliases, wanted) != aliases.end()) {
            return standard;
        }
    }
    const auto names = base::split(standard_names, '|');
    throw Refusal("there is no standard '" + std::string(name) + "'" +
                  base::did_you_mean(wanted, names) + " The standards are " +
                  base::join(names, ", ") + ".");
}

const Standard* standard_of(const PictureFormat& format, Rational frame_rate) {
    const auto* found = std::ranges::find_if(table, [&](const Standard& standard) {
        return standard.width == format.width && standard.height == format.height &&
               (standard.scan != progressive) == format.is_interlaced() &&
               standard.rate == frame_rate &&
               (standard.is_known_by_size() ||
                same_shape(standard.picture().aspect, format.aspect));
    });
    return found == table.end() ? nullptr : found;
}

std::string name_of_raster(int width, int height, Scan scan, Rational rate) {
    for (const Standard& standard : table) {
        if (standard.width == width && standard.height == height && standard.scan == scan &&
            standard.rate == rate && standard.is_known_by_size()) {
            return std::string(standard.name);
        }
    }
    return fmt::format("{}x{}{}{}{}", width, height, scan == Scan::progressive ? 'p' : 'i',
                       rate.den() == 1 ? std::to_string(rate.num()) : rate.to_string(),
                       scan == Scan::bottom_first ? "-bff" : "");
}

Standard raster_named(std::string_view name) {
    const std::string text = base::lower_case(base::trimmed(name));
    const std::size_t by = text.find('x');
    if (by == std::string::npos) {
        return standard_named(name);
    }
    const std::size_t scan = std::min(text.find_first_of("ip", by), text.size() - 1);
    const bool is_bottom_first = text.ends_with("-bff") && text[scan] == 'i';
    const std::int64_t width = base::parse_integer(text.substr(0, by)).value_or(0);
    const std::int64_t height = base::parse_integer(text.substr(by + 1, scan - by - 1)).value_or(0);
    const auto rate =
        base::parse_rate(text.substr(scan + 1, text.size() - scan - (is_bottom_first ? 5 : 1)));
    if (!rate || std::min(width, height) < 2 || std::max(width, height) > 16'384) {
        throw Refusal("'" + std::string(name) +
                      "' is not a raster such as 1440x1080i25 or 640x360p50");
    }
    const Scan order = is_bottom_first ? Scan::bottom_first : Scan::top_first;
    return {"",
            "",
            static_cast<int>(width),
            static_cast<int>(height),
            *rate,
            text[scan] == 'p' ? Scan::progressive : order};
}

bool same_shape(Rational a, Rational b) {
    return std::abs((a / b).to_double() - 1) < 0.03;
}

Matrix usual_matrix(int width, int height) {
    return width >= 1280 || height >= 720 ? Matrix::bt709 : Matrix::bt601;
}

Primaries usual_primaries(int width, int height) {
    if (usual_matrix(width, height) == Matrix::bt709) {
        return Primaries::bt709;
    }
    const bool is_525 = height == 480 || height == 486 || height == 240;
    return is_525 ? Primaries::bt601_525 : Primaries::bt601_625;
}

int line_number(const PictureFormat& format, int row) {
    for (const Numbering& numbering : numberings) {
        if (numbering.height != format.height || numbering.interlaced != format.is_interlaced() ||
            (numbering.width != 0 && numbering.width != format.width)) {
            continue;
        }
        if (!numbering.interlaced) {
            return numbering.first_row + row;
        }
        return (row % 2 == 0 ? numbering.first_row : numbering.second_row) + (row / 2);
    }
    return row + 1;
}

std::optional<int> row_of_line(const PictureFormat& format, int line) {
    for (int row = 0; row < format.height; ++row) {
        if (line_number(format, row) == line) {
            return row;
        }
    }
    return std::nullopt;
}

std::optional<double> sampling_rate(const PictureFormat& format, Rational frame_rate) {
    const Standard* standard = standard_of(format, frame_rate);
    if (const auto own = standard != nullptr ? own_sampling_rate(*standard) : std::nullopt) {
        return own;
    }
    if (format.height == 576 || format.height == 486 || format.height == 480) {
        // ITU-R BT.601. Other widths may span the digital line or the analogue one.
        return format.width == 720 || format.width == 704 ? std::optional(13.5e6) : std::nullopt;
    }
    // SMPTE ST 274, ST 260 and ST 296.
    const double clock = 74.25e6 / (frame_rate.den() == 1001 ? 1.001 : 1);
    if ((format.height == 1080 || format.height == 1035) && frame_rate <= 60) {
        return clock * (frame_rate > 30 ? 2 : 1) * format.width / 1920;
    }
    if (format.height == 720 && frame_rate <= 60) {
        return clock * format.width / 1280;
    }
    return std::nullopt;
}

} // namespace bp::signal
