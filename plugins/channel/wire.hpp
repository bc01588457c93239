// One frame of a signal on its way through the channel.
#pragma once

#include "analogue/run.hpp"

#include <memory>

namespace bp::channel {

using analogue::Fir;
using analogue::Input;

/// Its samples are millivolts. Beyond its ends the frame goes round, since all frames start and end
/// alike.
class Wire {
public:
    Wire(const Call& call, const analogue::Run& run);

    [[nodiscard]] std::span<float> samples() const { return {data(now_), size_}; }

    /// `make(in, first, out)` makes the new samples from `first` on, where `in` points to the old
    /// one of that number. It may read 100 us to each side, and runs on several threads.
    template <typename Make> void remake(const Make& make) {
        wrap();
        const float* in = data(now_);
        now_ = 1 - now_;
        in_pieces([&](std::size_t first, std::span<float> out) { make(in + first, first, out); });
    }

    /// `change(first, samples)`, likewise.
    template <typename Change> void in_pieces(const Change& change) const {
        call_.parallel_for(static_cast<int>((size_ + piece - 1) / piece), [&](int index) {
            const std::size_t first = index * piece;
            change(first, samples().subspan(first, std::min(piece, size_ - first)));
        });
    }

    void filter(const Fir& fir) {
        remake([&](const float* in, std::size_t, std::span<float> out) { fir.run(in, out); });
    }

    static constexpr std::size_t piece = 4096;

private:
    [[nodiscard]] float* data(int plane) const { return store_.write<float>(plane).data + margin_; }
    void wrap() const;

    const Call& call_;
    std::size_t size_;
    std::size_t margin_;
    NewFrame store_;
    int now_ = 0;
};

} // namespace bp::channel
