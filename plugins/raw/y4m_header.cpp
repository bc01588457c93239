#include "raw/y4m_header.hpp"

#include "base/text.hpp"
#include "signal/names.hpp"
#include "signal/overrides.hpp"
#include "signal/standards.hpp"

#include <fmt/core.h>

#include <climits>

namespace bp::raw {
namespace {

constexpr int largest_side = 16384;

/// FFmpeg 5.1 refuses a longer line, so our own tag is terse: five digits, for the H.273 matrix,
/// primaries and transfer and then range and siting, and perhaps '@' and the timecode.
constexpr std::size_t longest_portable_line = 96;
constexpr std::string_view our_tag = "XBP=";
constexpr std::string_view digits = "0123456789abcdefghijklmnopqrstuvwxyz";
constexpr std::size_t our_digit_count = 5;

constexpr std::string_view scan_letters = "ptb"; // In the order of Scan.
constexpr std::array<std::string_view, 3> names_of_420{"420mpeg2", "420jpeg", "420paldv"}; // Siting

/// What follows `key` in the last tag that starts with it.
std::optional<std::string> tag(std::string_view line, std::string_view key) {
    std::optional<std::string> value;
    for (const std::string& word : base::split(line.substr(y4m_magic.size()), ' ')) {
        if (word.starts_with(key)) {
            value = base::trimmed(std::string_view(word).substr(key.size()));
        }
    }
    return value;
}

int read_side(std::string_view line, std::string_view key, const char* name) {
    const auto side = base::parse_integer(tag(line, key).value_or(""));
    if (!side) {
        throw Refusal(fmt::format("its Y4M header gives no {}", name));
    }
    if (*side < 1 || *side > largest_side) {
        throw Refusal(fmt::format("its Y4M header gives a {} of {}, which is outside 1 to {}", name,
                                  *side, largest_side));
    }
    return static_cast<int>(*side);
}

/// Nothing if the tag is absent or has a zero, which means unknown.
std::optional<Rational> read_ratio(std::string_view line, std::string_view key, const char* name) {
    const auto terms = base::split(tag(line, key).value_or("0:0"), ':');
    const auto term = [&](std::size_t index) {
        const auto value = terms.size() == 2 ? base::parse_integer(terms[index]) : std::nullopt;
        if (!value || *value < 0 || *value > INT_MAX) {
            throw Refusal(fmt::format("the {} in its Y4M header is not two whole numbers", name));
        }
        return *value;
    };
    return term(0) == 0 || term(1) == 0 ? std::nullopt : std::optional(Rational(term(0), term(1)));
}

/// Older files give the sampling only in an X tag. With neither, it is 4:2:0.
std::string sampling_of(std::string_view line) {
    return base::lower_case(tag(line, "C").value_or(tag(line, "XYSCSS=").value_or("420")));
}

void read_sampling(std::string_view line, PictureFormat& picture) {
    std::string name = sampling_of(line);
    picture.siting = name == "420" ? Siting::centre : Siting::left;
    if (const auto* sited = std::ranges::find(names_of_420, name); sited != names_of_420.end()) {
        picture.siting = static_cast<Siting>(sited - names_of_420.begin());
        picture.origins.siting = Origin::from_file;
        name = "420";
    }
    try {
        picture = signal::with_pixels(picture, "yuv" + name + (name.size() == 3 ? "p" : ""));
    } catch (const Refusal&) {
        throw Refusal(fmt::format("its Y4M header names the sampling '{}', which is not three "
                                  "planes of Y'CbCr; try --from ffmpeg",
                                  name.substr(0, 20)));
    }
}

void read_scan(std::string_view line, Y4mHeader& header) {
    const std::string letter = tag(line, "I").value_or("?");
    header.mixed_scan = letter == "m";
    if (letter.size() == 1 && scan_letters.find(letter) != std::string_view::npos) {
        header.picture.scan = static_cast<Scan>(scan_letters.find(letter));
        header.picture.origins.scan = Origin::from_file;
    } else if (letter != "?" && letter != "m") {
        throw Refusal("the interlacing in its Y4M header is none of p, t, b, m and ?");
    }
}

void read_range(std::string_view line, PictureFormat& picture) {
    const std::string name = base::lower_case(tag(line, "XCOLORRANGE=").value_or(""));
    if (name == "full" || name == "limited") {
        picture.range = name == "full" ? Range::full : Range::limited;
        picture.origins.range = Origin::from_file;
    }
}

bool is_ycbcr_matrix(Matrix matrix) {
    return matrix == Matrix::bt709 || matrix == Matrix::fcc || matrix == Matrix::bt601 ||
           matrix == Matrix::smpte240 || matrix == Matrix::bt2020;
}

/// X tags are anybody's, so one that we cannot read is passed over.
void read_our_tag(std::string_view line, Y4mHeader& header) {
    const auto parts = base::split(tag(line, our_tag).value_or(""), '@');
    if (parts.empty() || parts[0].size() != our_digit_count ||
        parts[0].find_first_not_of(digits) != std::string::npos) {
        return;
    }
    const auto code = [&](int index) { return static_cast<int>(digits.find(parts[0][index])); };
    if (!is_ycbcr_matrix(Matrix{code(0)}) || code(3) > BP_FULL_RANGE ||
        code(4) > BP_SITING_TOP_LEFT) {
        return;
    }
    PictureFormat& picture = header.picture;
    picture.matrix = Matrix{code(0)};
    picture.primaries = Primaries{code(1)};
    picture.transfer = Transfer{code(2)};
    picture.range = Range{code(3)};
    picture.siting = Siting{code(4)};
    Origins& origins = picture.origins;
    for (Origin* origin : {&origins.matrix, &origins.primaries, &origins.transfer, &origins.range,
                           &origins.siting}) {
        *origin = Origin::from_file;
    }
    if (parts.size() == 2 && header.rate) {
        header.timecode = Timecode::parse(parts[1], Timecode::base_for(*header.rate));
    }
}

std::string sampling_tag(const PictureFormat& picture) {
    const std::string name = signal::pixels_name(picture).substr(std::string_view("yuv").size());
    if (name == "420p") {
        return std::string(names_of_420.at(static_cast<std::size_t>(picture.siting)));
    }
    return name.ends_with('p') ? name.substr(0, 3) : name;
}

std::string format_our_tag(const Y4mHeader& header) {
    const auto digit = [](auto code) { return digits.at(static_cast<std::size_t>(code)); };
    const PictureFormat& picture = header.picture;
    return fmt::format(" {}{}{}{}{}{}{}", our_tag, digit(picture.matrix), digit(picture.primaries),
                       digit(picture.transfer), digit(picture.range), digit(picture.siting),
                       header.timecode ? "@" + header.timecode->to_string() : "");
}

} // namespace

bool has_foreign_planes(std::string_view line) {
    const std::string name = sampling_of(line);
    return name.starts_with("mono") || name.ends_with("alpha");
}

Y4mHeader parse_y4m_header(std::string_view line) {
    Y4mHeader header;
    PictureFormat& picture = header.picture;
    picture.width = read_side(line, "W", "width");
    picture.height = read_side(line, "H", "height");
    picture.matrix = signal::usual_matrix(picture.width, picture.height);
    picture.primaries = signal::usual_primaries(picture.width, picture.height);
    picture.aspect = signal::usual_aspect(picture.width, picture.height);
    constexpr Origin assumed = Origin::assumed;
    picture.origins = {assumed, assumed, assumed, assumed, assumed, assumed, assumed};

    header.rate = read_ratio(line, "F", "frame rate");
    if (const auto sample_aspect = read_ratio(line, "A", "aspect")) {
        picture.aspect = *sample_aspect * Rational(picture.width, picture.height);
        picture.origins.aspect = Origin::from_file;
    }
    read_scan(line, header);
    read_sampling(line, picture);
    read_our_tag(line, header);
    read_range(line, picture);
    return header;
}

PictureFormat nearest_y4m_format(PictureFormat format) {
    if (format.is_rgb()) {
        format = signal::with_pixels(format, fmt::format("yuv444p{}", format.depth));
    }
    format.depth += format.depth > 10 ? format.depth % 2 : 0;
    const bool is_411 = format.chroma_shift_x == 2 && format.chroma_shift_y == 0;
    if (!is_411 || format.depth > 8) {
        format.chroma_shift_x = std::min(format.chroma_shift_x, 1);
        format.chroma_shift_y = std::min(format.chroma_shift_y, format.chroma_shift_x);
    }
    return format;
}

Y4mLine format_y4m_header(const Y4mHeader& header) {
    const PictureFormat& picture = header.picture;
    const std::string common = fmt::format(
        "{}W{} H{} F{} I{} A{} C{}", y4m_magic, picture.width, picture.height,
        header.rate->to_string(':'), scan_letters.at(static_cast<std::size_t>(picture.scan)),
        picture.sample_aspect().to_string(':'), sampling_tag(picture));
    const bool full = picture.range == Range::full;
    const std::string range = full ? " XCOLORRANGE=FULL" : " XCOLORRANGE=LIMITED";
    // Every reader assumes limited range, so that tag is the first to give way.
    for (const std::string& start : {common + range, full ? common + range : common}) {
        const std::string line = start + format_our_tag(header) + '\n';
        if (line.size() <= longest_portable_line) {
            return {line, true};
        }
    }
    return {common + range + '\n', false};
}

} // namespace bp::raw
