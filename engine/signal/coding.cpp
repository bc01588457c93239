#include "signal/coding.hpp"

#include "base/text.hpp"
#include "signal/chroma.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::signal {
namespace {

std::optional<double> parse_bitrate(std::string_view typed) {
    const std::string lower = base::lower_case(typed);
    std::string_view text = base::trimmed(lower);
    for (const std::string_view unit : {"bit/s", "b/s", "bps", "bit"}) {
        if (text.ends_with(unit)) {
            text = base::trimmed(text.substr(0, text.size() - unit.size()));
        }
    }
    const double multiple = text.ends_with('m') ? 1e6 : (text.ends_with('k') ? 1e3 : 1);
    text.remove_suffix(multiple > 1 ? 1 : 0);
    const auto number = base::parse_number(text);
    return number ? std::optional(*number * multiple) : std::nullopt;
}

} // namespace

std::optional<std::int64_t> bitrate_in(const Context& context, const Parameter& parameter) {
    if (!context.has(parameter)) {
        return std::nullopt;
    }
    const std::string text = context.text(parameter);
    const auto bitrate = parse_bitrate(text);
    if (!bitrate || *bitrate < 10e3 || *bitrate > 1000e6) {
        throw Refusal(
            fmt::format("{}: '{}' is no bit rate from 10k to 1000M; write one such as 50M or 800k",
                        parameter.id, text));
    }
    return std::llround(*bitrate);
}

std::string bitrate_name(std::int64_t bitrate) {
    return fmt::format("{:.4g} Mbit/s", static_cast<double>(bitrate) / 1e6);
}

bool is_left_sited(const PictureFormat& picture) {
    PictureFormat left = picture;
    left.siting = Siting::left;
    return chroma_offset_x(picture) == chroma_offset_x(left) &&
           chroma_offset_y(picture) == chroma_offset_y(left);
}

PictureFormat with_480_lines(PictureFormat picture) {
    if (picture.width == 720 && picture.height == 486) {
        picture.height = 480;
    }
    return picture;
}

Rational nearest_aspect(const PictureFormat& picture, std::initializer_list<Rational> aspects) {
    return std::ranges::min(aspects, {}, [&](Rational aspect) {
        return std::max(aspect / picture.aspect, picture.aspect / aspect);
    });
}

bool is_dv_625(const Stream& stream, std::string_view for_hd) {
    constexpr Rational rate_625{25};
    constexpr Rational rate_525{30000, 1001};
    const PictureFormat picture = with_480_lines(stream.picture());
    const bool has_625 = picture.height == 576 && stream.rate == rate_625;
    const bool has_525 = picture.height == 480 && stream.rate == rate_525;
    if (picture.width != 720 || !(has_625 || has_525)) {
        const bool is_60_hz = stream.rate == rate_525 || stream.rate == rate_525 * 2;
        throw Refusal(fmt::format("this DV is standard definition, 720x576i25 or 720x480i29.97, "
                                  "not {}; add -f convert:to={}{}",
                                  raster_name(stream), is_60_hz ? "486i29.97" : "576i25",
                                  picture.height >= 720 ? for_hd : ""));
    }
    return has_625;
}

} // namespace bp::signal
