#include "dvb/coding/medium.hpp"
#include "signal/decibels.hpp"

#include <cmath>
#include <numbers>

namespace bp::dvb {

void Medium::pass(std::span<const Symbol> sent, std::int64_t first, double carrier_to_noise_db,
                  double phase_noise_deg, std::span<Symbol> received) const {
    // In DVB-C a symbol's quadrant depends on all before it, so a modulator that starts midway is
    // out by some right angles. Turning the noise with the quadrant leaves it the same Gaussian
    // noise, and makes the errors the same wherever the start was.
    const auto part = static_cast<float>(signal::amplitude_of(-carrier_to_noise_db) / 2);
    noise_.fill(first, received);
    for (std::size_t at = 0; at < sent.size(); ++at) {
        const Symbol diagonal{std::copysign(part, sent[at].i), std::copysign(part, sent[at].q)};
        received[at] = sent[at] + (received[at] * diagonal);
    }
    if (phase_noise_deg > 0) {
        const auto radians = static_cast<float>(phase_noise_deg * std::numbers::pi / 180);
        std::vector<Symbol> draws(sent.size());
        phase_noise_.fill(first, draws);
        for (std::size_t at = 0; at < sent.size(); ++at) {
            const float angle = draws[at].i * radians;
            received[at] = received[at] * Symbol{std::cos(angle), std::sin(angle)};
        }
    }
}

} // namespace bp::dvb
