#include "convert/colour_stage.hpp"

#include "base/text.hpp"
#include "convert/colour_plan.hpp"
#include "convert/parameters.hpp"
#include "convert/resample_frame.hpp"
#include "signal/colorimetry.hpp"
#include "signal/light.hpp"
#include "signal/names.hpp"
#include "signal/resample_kernels.hpp"

#include <fmt/core.h>

namespace bp::convert {
namespace {

using signal::is_hdr;
using signal::is_ordinary;
using signal::name_of;

std::string range_name(Transfer transfer) {
    if (is_hdr(transfer)) {
        return transfer == Transfer::pq ? "HDR (PQ)" : "HDR (HLG)";
    }
    return "SDR";
}

void check_convertible(const PictureFormat& from, const PictureFormat& to) {
    const auto refuse = [](const std::string& source, const std::string& target) {
        throw Refusal(fmt::format("there is no conversion from {} to {}; colours=source scales the "
                                  "pictures and keeps their colours as they are",
                                  source, target));
    };
    if ((is_hdr(from.transfer) || is_hdr(to.transfer)) && from.transfer != to.transfer) {
        refuse(range_name(from.transfer), range_name(to.transfer));
    }
    if (is_hdr(from.transfer) || !signal::gamut_of(from.primaries)) {
        refuse(
            fmt::format("{} with {} primaries", range_name(from.transfer), name_of(from.primaries)),
            name_of(to.primaries) + " primaries");
    }
    if (!is_ordinary(from.transfer) && from.transfer != Transfer::linear) {
        refuse("the transfer curve " + name_of(from.transfer), name_of(to.transfer));
    }
}

/// Several code points name one curve.
bool is_same_curve(Transfer one, Transfer other) {
    constexpr double shadow = 0.1;
    return signal::light_of(one, shadow) == signal::light_of(other, shadow);
}

template <typename Tag> std::string change_of(std::string_view what, Tag from, Tag to) {
    return fmt::format("{} {} to {}", what, name_of(from), name_of(to));
}

/// Those of primaries and curve. None where the samples may just be given the new tags.
std::vector<std::string> changes_of_light(const Setup& setup, const PictureFormat& from,
                                          const PictureFormat& to) {
    const bool is_same = from.primaries == to.primaries && from.transfer == to.transfer;
    const bool is_close = signal::can_stand_for(from.primaries, to.primaries) &&
                          signal::can_stand_for(from.transfer, to.transfer);
    std::vector<std::string> changes;
    if (is_same || (is_close && setup.text(primaries_parameter) == "keep")) {
        return changes;
    }
    check_convertible(from, to);
    if (signal::gamut_of(from.primaries) != signal::gamut_of(to.primaries)) {
        changes.push_back(change_of("primaries", from.primaries, to.primaries));
    }
    if (!is_same_curve(from.transfer, to.transfer)) {
        changes.push_back(change_of("transfer curve", from.transfer, to.transfer));
    }
    return changes;
}

} // namespace

ColourStage::ColourStage(const Setup& setup, const PictureFormat& from, const PictureFormat& to)
    : scaled_(to), to_(to) {
    std::vector<std::string> changes = changes_of_light(setup, from, to);
    if (!changes.empty()) {
        PictureFormat full = to;
        full.chroma_shift_x = 0;
        full.chroma_shift_y = 0;
        full.depth = std::max({from.depth, to.depth, signal::deepest_narrow_code});
        scaled_ = full;
        scaled_.matrix = from.matrix;
        scaled_.primaries = from.primaries;
        scaled_.transfer = from.transfer;
        plan_ = colour_plan(scaled_, full);
        packer_.emplace(full, to,
                        signal::Placement{signal::Axis::filling(to.width, to.width),
                                          signal::Axis::filling(to.height, to.height)});
    }
    if (from.matrix != to.matrix) {
        changes.push_back(change_of("matrix", from.matrix, to.matrix));
    }
    description_ = base::join(changes, ", ");
}

NewFrame ColourStage::finish(const Call& call, NewFrame picture) const {
    if (!plan_ || !packer_) {
        return picture;
    }
    constexpr int bands = 4;
    const std::array planes{picture.write<std::uint16_t>(0), picture.write<std::uint16_t>(1),
                            picture.write<std::uint16_t>(2)};
    std::atomic<std::int64_t> clipped = 0;
    call.parallel_for(bands, [&, &plan = *plan_](int band) {
        for (int y = to_.height * band / bands; y < to_.height * (band + 1) / bands; ++y) {
            clipped += convert_colours(
                plan, {planes[0].row(y).data(), planes[1].row(y).data(), planes[2].row(y).data()},
                to_.width);
        }
    });
    if (clipped > 0) {
        call.warn(fmt::format("colours outside the {} gamut are clipped", name_of(to_.primaries)));
    }
    return resample_frame(call, to_, {{*packer_, picture}});
}

} // namespace bp::convert
