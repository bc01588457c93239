#include "vbi-data/teletext/line.hpp"

#include "signal/filter.hpp"
#include "vbi-data/bits.hpp"
#include "vbi/drawing.hpp"

#include <numbers>

namespace bp::vbi::teletext {
namespace {

/// Its spectrum is skew-symmetric about half the bit rate, and ends at 5.9 MHz.
double raised_cosine(double bits) {
    constexpr double roll_off = 0.7;
    using signal::sinc;
    return sinc(bits) * std::numbers::pi / 4 *
           (sinc((roll_off * bits) + 0.5) + sinc((roll_off * bits) - 0.5));
}

} // namespace

Shaper::Shaper() : pulses_(line_bits) {
    const analogue::Scanning& scanning = analogue::scanning_625;
    for (int bit = 0; bit < line_bits; ++bit) {
        const double middle_us = start_us + ((bit + 0.5) * bit_us);
        const auto middle = static_cast<int>((middle_us - time_of_sample(scanning, 0)) *
                                             analogue::digital_samples_per_us);
        Pulse& pulse = pulses_[bit];
        pulse.first = std::max(0, middle + 1 - (pulse_samples / 2));
        for (int x = 0; x < pulse_samples; ++x) {
            const double away = (time_of_sample(scanning, pulse.first + x) - middle_us) / bit_us;
            pulse.codes.at(x) = static_cast<std::int16_t>(
                std::lround(high_level * BP_VBI_UNIT * raised_cosine(away)));
        }
    }
}

VbiLine Shaper::draw(const Packet& packet, int line) const {
    VbiLine drawn{.line = line};
    const auto add = [&](std::size_t bit) {
        const Pulse pulse = pulses_[bit];
        std::int16_t* const codes = drawn.y.data() + pulse.first;
        for (int x = 0; x < pulse_samples; ++x) {
            codes[x] = static_cast<std::int16_t>(codes[x] + pulse.codes[x]);
        }
    };
    for (std::size_t bit = 0; bit < preamble.size(); ++bit) {
        if (preamble[bit] == '1') {
            add(bit);
        }
    }
    for (std::size_t byte = 0; byte < packet.size(); ++byte) {
        for (unsigned ones = packet.at(byte); ones != 0; ones &= ones - 1) {
            add(preamble.size() + (8 * byte) + std::countr_zero(ones));
        }
    }
    return drawn;
}

} // namespace bp::vbi::teletext
