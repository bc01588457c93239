#include "channel/wire.hpp"

namespace bp::channel {

Wire::Wire(const Call& call, const analogue::Run& run)
    : call_(call), size_(run.codes().size()), margin_(static_cast<std::size_t>(100 * run.per_us())),
      store_(call.new_frame(std::vector<PlaneShape>(
          2, {static_cast<std::int32_t>(size_ + (2 * margin_)), 1, sizeof(float)}))) {
    in_pieces([&](std::size_t first, std::span<float> out) {
        run.read(static_cast<std::int64_t>(first), out);
    });
}

void Wire::wrap() const {
    std::ranges::copy(samples().last(margin_), data(now_) - margin_);
    std::ranges::copy(samples().first(margin_), data(now_) + size_);
}

} // namespace bp::channel
