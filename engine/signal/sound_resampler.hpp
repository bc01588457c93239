// Changes the sample rate of sound. Each output sample depends only on its own number.
#pragma once

#include <backporch/frame.hpp>

#include <vector>

namespace bp::signal {

/// Flat to 0.9 of the lower Nyquist frequency, with no delay: sample 0 stays at time 0.
class SoundResampler {
public:
    static constexpr int lowest_rate = 1'000;
    static constexpr int highest_rate = 3'072'000;

    /// Refuses rates outside the limits above.
    SoundResampler(int from_rate, int to_rate);

    /// The length of the result.
    [[nodiscard]] std::int64_t length_of(std::int64_t input_samples) const;
    /// The input that some output needs. It reaches beyond the ends of the sound.
    [[nodiscard]] Span input_for(Span output) const;
    /// A row for each channel. `input` holds input_for(samples).
    void run(Plane<const float> input, Span samples, Plane<float> output) const;

private:
    std::int64_t from_rate_;
    std::int64_t to_rate_;
    int taps_ = 0;
    int phases_ = 0;
    /// phases_ + 1 rows of taps_ weights, for places from one input sample to the next.
    std::vector<float> weights_;
};

} // namespace bp::signal
