#include "convert/format_rules.hpp"

#include "convert/geometry.hpp"
#include "signal/colorimetry.hpp"
#include "signal/names.hpp"
#include "signal/standards.hpp"

#include <fmt/core.h>

#include <cmath>

namespace bp::convert {
namespace {

/// 480 rows are a part of the same raster as 486.
int raster_height(const PictureFormat& format) {
    return format.height == 480 ? 486 : format.height;
}

bool swaps_fields(const PictureFormat& from, const PictureFormat& to) {
    return from.is_interlaced() && to.is_interlaced() && from.scan != to.scan;
}

/// Codecs squeeze the lines of a television raster. A change of a few columns is more likely a
/// crop or a margin, and which of them is not for this step to guess.
bool is_coded_width(const PictureFormat& from, const PictureFormat& to) {
    constexpr int few_columns = 16;
    const auto has_height = [&](const auto& standard) {
        return standard.is_known_by_size() && standard.height == raster_height(to);
    };
    return std::abs(from.width - to.width) > few_columns &&
           std::max(from.width, to.width) <= 2 * std::min(from.width, to.width) &&
           std::ranges::any_of(signal::standards(), has_height);
}

std::string advice_for(const Stream& wanted) {
    const PictureFormat picture = wanted.picture();
    const signal::Standard* exact = signal::standard_of(picture, wanted.rate);
    if (exact != nullptr && !exact->is_known_by_size()) {
        return fmt::format("add -f convert:to={}", exact->name);
    }
    for (const signal::Standard& standard : signal::standards()) {
        const bool same_scan = picture.is_interlaced() == (standard.scan != Scan::progressive);
        if (standard.is_known_by_size() && standard.height == raster_height(picture) &&
            standard.rate == wanted.rate && (same_scan || standard.is_sd())) {
            const bool wide_sd = standard.is_sd() && same_shape(picture.aspect, {16, 9});
            return fmt::format("add -f convert:to={}{}", standard.name,
                               wide_sd ? ",aspect=16:9" : "");
        }
    }
    const auto is_shape = [&](Rational usual) { return same_shape(picture.aspect, usual); };
    const char* narrow = is_shape({4, 3}) ? ",aspect=4:3" : "";
    return fmt::format(
        "add -f convert:to={}{}",
        signal::name_of_raster(picture.width, picture.height, picture.scan, wanted.rate),
        is_shape({16, 9}) ? ",aspect=16:9" : narrow);
}

void check_timing(const Stream& input, const Stream& wanted) {
    if (input.variable_rate() && !wanted.variable_rate()) {
        throw Refusal("a fixed frame rate is needed, but the rate is variable; to retime the "
                      "frames, add -f convert:to=576i25 or another standard");
    }
    if (input.rate != wanted.rate && input.format<PictureFormat>()) {
        throw Refusal(fmt::format("{} is needed, not {}; {}", signal::raster_name(wanted),
                                  signal::raster_name(input), advice_for(wanted)));
    }
    if (input.rate != wanted.rate || input.frames != wanted.frames ||
        input.frame_times != wanted.frame_times) {
        throw Refusal("another length or timing is needed, which no step gives unasked");
    }
}

void check_colours(const PictureFormat& from, const PictureFormat& to) {
    const bool is_hdr = signal::is_hdr(from.transfer) || signal::is_hdr(to.transfer);
    const signal::Colours* const named = signal::colours_of(to);
    const std::string advice = named == nullptr || is_hdr
                                   ? "there is no such conversion"
                                   : fmt::format("add -f convert with colours={}", named->name);
    if (!signal::can_stand_for(from.transfer, to.transfer)) {
        throw Refusal(fmt::format("the {} transfer curve is needed, not {}; {}",
                                  signal::name_of(to.transfer), signal::name_of(from.transfer),
                                  advice));
    }
    if (!signal::can_stand_for(from.primaries, to.primaries)) {
        throw Refusal(fmt::format("{} primaries are needed, not {}; {}",
                                  signal::name_of(to.primaries), signal::name_of(from.primaries),
                                  advice));
    }
}

void check_picture(const Stream& input, const Stream& wanted) {
    const PictureFormat from = input.picture();
    const PictureFormat to = wanted.picture();
    if (raster_height(from) != raster_height(to) ||
        (from.width != to.width && !is_coded_width(from, to))) {
        throw Refusal(fmt::format("{} is needed, not {}, and pictures are never cropped or scaled "
                                  "unasked; {}",
                                  signal::raster_name(wanted), signal::raster_name(input),
                                  advice_for(wanted)));
    }
    if (!same_shape(from.aspect, to.aspect)) {
        throw Refusal(fmt::format("a {0} picture is needed, not {1}; if the source is wrongly "
                                  "tagged, use --from ffmpeg:aspect={0}, else {2}",
                                  to.aspect.to_string(':'), from.aspect.to_string(':'),
                                  advice_for(wanted)));
    }
    check_colours(from, to);
}

void check_sound(const Stream& input, const Stream& wanted) {
    const int channels = input.sound ? input.sound->channels : 0;
    if (wanted.sound && wanted.sound->channels != channels) {
        throw Refusal(fmt::format("{} sound channels are needed, not {}, and channels are never "
                                  "mixed or made unasked",
                                  wanted.sound->channels, channels));
    }
}

/// The source's row that becomes the target's first. An odd number swaps the fields' places, and
/// so changes the field order while each field keeps its time.
int first_row(const PictureFormat& from, const PictureFormat& to) {
    const bool swapped = swaps_fields(from, to);
    if (from.height == to.height) {
        const int towards_top_first = to.scan == Scan::top_first ? 1 : -1;
        return swapped ? towards_top_first : 0;
    }
    // 480 rows start at line 285 in DV, bottom field first, and at 23 in SMPTE RP 202, top first.
    const int rows_above = swapped ? 5 : 4;
    return from.height > to.height ? rows_above : -rows_above;
}

} // namespace

void check_adaptable(const Stream& input, const Stream& wanted) {
    if (input.kind != wanted.kind) {
        throw Refusal(fmt::format("the input is {}, not {}; add a step that makes the one from "
                                  "the other",
                                  input.kind_name(), wanted.kind_name()));
    }
    check_timing(input, wanted);
    check_sound(input, wanted);
    if (input.format<PictureFormat>()) {
        check_picture(input, wanted);
    } else if (input.records != wanted.records) {
        throw Refusal(fmt::format("another {} format is needed; set it in the step that makes it",
                                  input.kind_name()));
    }
}

std::vector<signal::Placement> adapting_placements(const PictureFormat& from,
                                                   const PictureFormat& to) {
    const int origin = first_row(from, to);
    signal::Axis down{.origin = static_cast<double>(origin), .end = to.height};
    if (to.height > from.height) {
        down.first = -origin;
        down.end = down.first + from.height;
    }
    const signal::Axis across = signal::Axis::filling(from.width, to.width);
    if (!from.is_interlaced()) {
        return {{across, down}};
    }
    const Scan order = to.is_interlaced() ? to.scan : from.scan;
    return {{across, down, signal::rows_of(from.scan, 0), signal::rows_of(order, 0)},
            {across, down, signal::rows_of(from.scan, 1), signal::rows_of(order, 1)}};
}

bool changes_samples(const PictureFormat& from, const PictureFormat& to) {
    PictureFormat relabelled = from;
    relabelled.scan = swaps_fields(from, to) ? from.scan : to.scan;
    relabelled.primaries = to.primaries;
    relabelled.transfer = to.transfer;
    relabelled.origins = to.origins;
    relabelled.aspect = to.aspect;
    return relabelled != to;
}

} // namespace bp::convert
