// Filtering by the Fourier transform, whose cost hardly grows with the length of the response.
#pragma once

#include "analogue/fourier.hpp"
#include "digitise/low_pass.hpp"

#include <vector>

namespace bp::digitise {

/// A filter made ready for pieces of up to so many samples.
class Convolution {
public:
    /// `cutoff` is in cycles a sample. `is_level_beyond` promises that the outer samples of a
    /// piece repeat, so that no more of the response is needed than the piece is long.
    Convolution(const LowPass& shape, double cutoff, int piece_size, bool is_level_beyond);

    /// False if the response lasts too long for the largest transform.
    static bool is_possible(const LowPass& shape, double cutoff, int piece_size);

    /// For one thread.
    class Worker {
    public:
        explicit Worker(const Convolution& filter);

        /// To be filled with the samples from reach() before the piece on.
        [[nodiscard]] std::span<float> input() { return input_; }
        void run(std::span<float> out);

    private:
        const Convolution& filter_;
        std::vector<float> input_;
        analogue::Fourier forward_;
        analogue::Fourier back_;
    };

    [[nodiscard]] int reach() const { return reach_; }

private:
    /// The halves of a piece go through together, as the real and the imaginary part.
    int half_;
    int reach_;
    int size_ = 0;
    std::vector<std::complex<float>> gains_;
};

} // namespace bp::digitise
