#include "measure/comparison.hpp"

#include "signal/hdr.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::measure {
namespace {

PictureFormat reference_format(const Stream& reference) {
    if (const auto format = reference.format<PictureFormat>()) {
        return *format;
    }
    throw Refusal("the reference must be pictures, but it is " + reference.kind_name());
}

void require_format(const Setup& setup, const PictureFormat& format, int input) {
    Stream wanted = setup.input(input);
    wanted.set_format(format);
    setup.require(wanted, input);
}

/// The input's sampling and colour model, at the greater depth so that no error is rounded away.
void require_one_layout(const Setup& setup, PictureFormat own, PictureFormat reference) {
    own.depth = std::max(own.depth, reference.depth);
    reference.depth = own.depth;
    if (own.is_rgb() != reference.is_rgb()) {
        reference.matrix = own.matrix;
        reference.range = own.range;
    }
    if (own.chroma_shift_x != reference.chroma_shift_x ||
        own.chroma_shift_y != reference.chroma_shift_y) {
        reference.chroma_shift_x = own.chroma_shift_x;
        reference.chroma_shift_y = own.chroma_shift_y;
        reference.siting = own.siting;
    }
    require_format(setup, own, 0);
    require_format(setup, reference, reference_input);
}

void warn_if_unlike(const Setup& setup, const char* what, const std::string& own,
                    const std::string& reference) {
    if (own != reference) {
        setup.warn(fmt::format("the {} is {} in the input but {} in the reference; the codes are "
                               "compared as they are, frame by frame",
                               what, own, reference));
    }
}

} // namespace

Comparison prepare_comparison(const Setup& setup) {
    const Stream input = setup.input();
    const Stream reference = setup.input(reference_input);
    const PictureFormat own = input.picture();
    const PictureFormat other = reference_format(reference);
    if (own.width != other.width || own.height != other.height) {
        throw Refusal(fmt::format("the input is {}x{} but the reference is {}x{}; scale one of "
                                  "them first, with convert",
                                  own.width, own.height, other.width, other.height));
    }
    require_one_layout(setup, own, other);

    using signal::name_of;
    warn_if_unlike(setup, "matrix", name_of(own.matrix), name_of(other.matrix));
    warn_if_unlike(setup, "range", name_of(own.range), name_of(other.range));
    if (signal::is_hdr(own.transfer) || signal::is_hdr(other.transfer)) {
        warn_if_unlike(setup, "transfer", name_of(own.transfer), name_of(other.transfer));
    }
    warn_if_unlike(setup, "scan", name_of(own.scan), name_of(other.scan));
    warn_if_unlike(setup, "frame rate", signal::rate_name(input.rate),
                   signal::rate_name(reference.rate));

    const std::int64_t frames = std::min(input.frames, reference.frames);
    if (frames == 0) {
        throw Refusal("there are no frames to compare");
    }
    if (input.frames != reference.frames) {
        setup.warn(fmt::format("the input has {} frames but the reference has {}; only the first "
                               "{} are compared",
                               input.frames, reference.frames, frames));
    }
    return {own, frames};
}

} // namespace bp::measure
