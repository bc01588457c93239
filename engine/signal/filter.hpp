// The design of polyphase filters for resampling along one axis of a picture.
#pragma once

#include <cstdint>
#include <vector>

namespace bp::signal {

/// sin(pi x) / (pi x)
double sinc(double x);
/// The same under a Kaiser window that ends at +-radius.
double kaiser_sinc(double x, double radius, double beta);

/// Lobes of the sinc on each side. More give a sharper cut and longer ringing. Eight keep to the
/// template of ITU-R BT.601 for going between 4:4:4 and 4:2:2.
enum class Lobes { four = 4, five = 5, eight = 8 };

/// Evenly spaced places to sample a row or a column at, in units of its own samples.
struct SamplePoints {
    double first = 0;
    double step = 1;
    int count = 0;
    /// The response is 6 dB down at the input's Nyquist frequency divided by this; at least 1.
    double stretch = 1;
};

/// Output i is the sum over t of weights_of(i)[t] x input[starts[i] + t]. The taps may reach
/// beyond the input's ends. Every output's weights add up to exactly 1.
struct Filter {
    static constexpr int weight_bits = 14;
    /// For the vector kernels, weights are padded with zeros to a multiple of `tap_block`, and
    /// the last output is repeated up to a multiple of `output_block`.
    static constexpr int tap_block = 16;
    static constexpr int output_block = 4;

    int count = 0;
    int taps = 0;
    int padded_taps = 0;
    std::vector<std::int32_t> starts;
    /// Where each output's weights begin. Outputs of one phase share them.
    std::vector<std::int32_t> offsets;
    std::vector<std::int16_t> weights;

    [[nodiscard]] const std::int16_t* weights_of(int output) const {
        return weights.data() + offsets[output];
    }
};

/// Sampling that lands on whole samples, with no stretch, gives a single tap.
Filter design_filter(const SamplePoints& sampling, Lobes lobes);

/// The next multiple of `block` at or above a value that is not negative.
constexpr int round_up(int value, int block) {
    return (value + block - 1) / block * block;
}

} // namespace bp::signal
