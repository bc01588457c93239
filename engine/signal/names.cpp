#include "signal/names.hpp"

#include "base/text.hpp"
#include "signal/standards.hpp"

#include <fmt/core.h>

#include <cmath>
#include <initializer_list>
#include <utility>

namespace bp::signal {
namespace {

template <typename Enum>
std::string look_up(Enum value, std::initializer_list<std::pair<int, const char*>> names) {
    for (const auto& [code, name] : names) {
        if (code == static_cast<int>(value)) {
            return name;
        }
    }
    return fmt::format("code-{}", static_cast<int>(value));
}

struct Sampling {
    std::string_view digits;
    int shift_x;
    int shift_y;
};
constexpr std::array samplings{Sampling{"444", 0, 0}, Sampling{"422", 1, 0}, Sampling{"420", 1, 1},
                               Sampling{"411", 2, 0}, Sampling{"440", 0, 1}, Sampling{"410", 2, 2}};

std::string_view sampling_digits(const PictureFormat& format) {
    for (const Sampling& sampling : samplings) {
        if (sampling.shift_x == format.chroma_shift_x &&
            sampling.shift_y == format.chroma_shift_y) {
            return sampling.digits;
        }
    }
    return "???";
}

/// The depth that follows `prefix`: "", "10" or "10le".
std::optional<int> depth_after(std::string_view name, std::string_view prefix) {
    if (!name.starts_with(prefix)) {
        return std::nullopt;
    }
    name.remove_prefix(prefix.size());
    name.remove_suffix(name.ends_with("le") ? 2 : 0);
    std::int64_t depth = name.empty() ? 8 : base::parse_integer(name).value_or(0);
    if (prefix == "rgb" && (depth == 24 || depth == 48)) {
        depth /= 3;
    }
    return depth >= 8 && depth <= 16 ? std::optional(static_cast<int>(depth)) : std::nullopt;
}

} // namespace

std::string name_of(Scan scan) {
    return look_up(scan, {{0, "progressive"}, {1, "tff"}, {2, "bff"}});
}

std::string name_of(Matrix matrix) {
    return look_up(
        matrix,
        {{0, "rgb"}, {1, "bt709"}, {4, "fcc"}, {6, "bt601"}, {7, "smpte240"}, {9, "bt2020"}});
}

std::string name_of(Primaries primaries) {
    return look_up(primaries, {{1, "bt709"},
                               {4, "bt470m"},
                               {5, "bt601-625"},
                               {6, "bt601-525"},
                               {7, "smpte240"},
                               {9, "bt2020"},
                               {11, "dci-p3"},
                               {12, "p3-d65"}});
}

std::string name_of(Transfer transfer) {
    return look_up(transfer, {{1, "bt709"},
                              {4, "gamma2.2"},
                              {5, "gamma2.8"},
                              {6, "bt601"},
                              {7, "smpte240"},
                              {8, "linear"},
                              {13, "srgb"},
                              {14, "bt2020"},
                              {15, "bt2020"},
                              {16, "pq"},
                              {18, "hlg"}});
}

std::string name_of(Range range) {
    return look_up(range, {{0, "limited"}, {1, "full"}});
}

std::string name_of(Siting siting) {
    return look_up(siting, {{0, "left"}, {1, "centre"}, {2, "top-left"}});
}

std::string name_of(Origin origin) {
    return look_up(origin, {{0, "assumed"}, {1, "from file"}, {2, "overridden"}, {3, "made"}});
}

std::string in_words(Scan scan) {
    constexpr std::array words{"progressive", "top field first", "bottom field first"};
    return words.at(static_cast<int>(scan));
}

std::string rate_name(Rational rate) {
    return fmt::format("{:g}", std::round(rate.to_double() * 100) / 100);
}

std::string raster_name(const Stream& stream) {
    if (const auto signal = stream.format<CompositeFormat>()) {
        std::string name(signal->system.view());
        std::ranges::transform(name, name.begin(),
                               [](unsigned char letter) { return std::toupper(letter); });
        return (name == "PALPLUS" ? "PALplus" : name) + (signal->runs == 2 ? " Y/C" : " composite");
    }
    if (const auto raster = stream.format<RasterFormat>()) {
        return fmt::format("{} SDI", raster->standard.view());
    }
    const auto picture = stream.format<PictureFormat>();
    if (!picture) {
        return stream.kind_name();
    }
    return fmt::format("{}x{}{}{}", picture->width, picture->height,
                       picture->is_interlaced() ? 'i' : 'p', rate_name(stream.rate));
}

std::string sampling_name(const PictureFormat& format) {
    if (format.is_rgb()) {
        return fmt::format("{}-bit RGB", format.depth);
    }
    const std::string_view digits = sampling_digits(format);
    return fmt::format("{}-bit {}:{}:{}", format.depth, digits[0], digits[1], digits[2]);
}

std::string pixels_name(const PictureFormat& format) {
    if (format.is_rgb()) {
        return fmt::format("rgb{}", format.depth);
    }
    const std::string depth = format.depth == 8 ? "" : std::to_string(format.depth);
    return fmt::format("yuv{}p{}", sampling_digits(format), depth);
}

PictureFormat with_pixels(PictureFormat format, std::string_view name) {
    const std::string wanted = base::lower_case(base::trimmed(name));
    for (const std::string_view prefix : {"rgb", "gbrp"}) {
        if (const auto depth = depth_after(wanted, prefix)) {
            format.range = format.is_rgb() ? format.range : Range::full;
            format.matrix = Matrix::rgb;
            format.depth = *depth;
            format.chroma_shift_x = 0;
            format.chroma_shift_y = 0;
            return format;
        }
    }
    for (const Sampling& sampling : samplings) {
        if (const auto depth = depth_after(wanted, fmt::format("yuv{}p", sampling.digits))) {
            if (format.is_rgb()) {
                format.matrix = usual_matrix(format.width, format.height);
                format.range = Range::limited;
            }
            const bool is_new = format.chroma_shift_x != sampling.shift_x ||
                                format.chroma_shift_y != sampling.shift_y;
            if (is_new && sampling.shift_x > 0 && sampling.shift_y == 0) {
                // Television's 4:2:2 and 4:1:1 are co-sited (ITU-R BT.601).
                format.siting = Siting::left;
            }
            format.depth = *depth;
            format.chroma_shift_x = sampling.shift_x;
            format.chroma_shift_y = sampling.shift_y;
            return format;
        }
    }
    throw Refusal(fmt::format("there is no pixel format '{}'; use one such as yuv420p, yuv422p10, "
                              "yuv444p16 or rgb10",
                              name));
}

} // namespace bp::signal
