#include "signal/writing.hpp"

#include <fmt/core.h>

#include <cmath>

namespace bp::signal {

void require_fixed_rate(const Stream& stream) {
    if (stream.frames <= 0) {
        throw Refusal("there is nothing to write");
    }
    if (stream.has_frames() && stream.variable_rate() && stream.frames > 1) {
        throw Refusal("it writes frames at a fixed rate, but these have a variable rate; retime "
                      "them with a convert step, such as -f convert:to=576i25");
    }
}

std::string channels_name(int count) {
    return fmt::format("{} sound channel{}", count, count == 1 ? "" : "s");
}

void warn_of_lost_side_data(const Call& call, const Stream& stream, std::string_view format) {
    const Frame frame = call.input();
    if (const auto afd = frame.side<Afd>()) {
        call.warn(
            fmt::format("the AFD code {:04b} is not written to this {} file", afd->code, format));
    }
    const auto label = frame.side<Timecode>();
    if (label && stream.timecode && *label != stream.label_of(call.frame_number())) {
        call.warn(fmt::format("the timecode has a break, but in this {} file it runs on from {}",
                              format, stream.timecode->to_string()));
    }
}

Quantiser::Quantiser(int bits) : bits_(bits), full_scale_(std::ldexp(1.0, bits - 1)) {}

std::int32_t Quantiser::operator()(float sample) {
    if (std::isnan(sample)) {
        return 0;
    }
    clipped_ = clipped_ || std::abs(sample) > 1;
    const double code = std::clamp(sample * full_scale_, -full_scale_, full_scale_ - 1);
    return static_cast<std::int32_t>(std::lrint(code));
}

void Quantiser::warn_of_clipping(const Context& context) const {
    if (clipped_) {
        context.warn(fmt::format("sound beyond full scale was clipped to fit {} bits", bits_));
    }
}

} // namespace bp::signal
