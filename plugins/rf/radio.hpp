// What passes from the transmitter to the receiver, and what both leave for the scope.
#pragma once

#include <backporch/call.hpp>

#include <array>
#include <cstdint>

namespace bp::rf {

/// A record of a stream of data. A frame has a row of 16-bit samples for the real part of the
/// channel and one for the imaginary, with the vision carrier at 0 Hz and 0°.
struct Radio {
    static constexpr const char* record_id = "backporch.radio/1";
    /// The code of the peak vision carrier.
    static constexpr float unit = 8192;
    /// Samples before and after the frame's own, so that no filter needs another frame.
    static constexpr int margin = 512;

    /// Of the signal that it carries, whose sampling it has.
    CompositeFormat composite;
    FixedText<8> system;

    static Radio of(const Stream& stream) {
        const auto found = stream.records.find(record_id);
        if (found == stream.records.end() || !stream.format<DataFormat>()) {
            throw Refusal("it needs the signal of rf-transmit; use rf, which has both ends");
        }
        return record_from<Radio>(found->second);
    }

    [[nodiscard]] int samples() const { return composite.frame_samples + (2 * margin); }
    [[nodiscard]] double samples_per_us() const { return composite.sample_rate.to_double() / 1e6; }
};

/// Side data: what was measured on a frame's signal.
struct Emission {
    static constexpr const char* record_id = "backporch.rf-emission/1";
    static constexpr std::uint32_t side_flags = 0;
    static constexpr int bins = 2048;

    Radio radio;
    double vestige_mhz = 0;
    /// From the lowest frequency to the highest. A carrier as strong as peak vision has 1.
    std::array<float, bins> power{};
};

/// Side data: a byte for each sample of the frame, with the size of the vision carrier.
struct Envelope {
    static constexpr const char* record_id = "backporch.rf-envelope/1";
    static constexpr float unit = 192;
};

/// Side data: how the receiver was set.
struct Reception {
    static constexpr const char* record_id = "backporch.rf-reception/1";
    static constexpr std::uint32_t side_flags = 0;

    FixedText<8> system;
    double mistune_mhz = 0;
    std::int32_t has_slope = 1;
    std::int32_t has_trap = 1;
};

} // namespace bp::rf
