// A picture laid out as a frame's planes are, for running a Resampler without the host.
#pragma once

#include "signal/resampler.hpp"

#include <cstddef>
#include <vector>

namespace bp::test {

class OwnedPicture {
public:
    explicit OwnedPicture(const PictureFormat& format) {
        for (int plane = 0; plane < 3; ++plane) {
            const PlaneShape shape = format.shape(plane);
            const int blocks =
                ((shape.width * shape.sample_bytes) + BP_ALIGNMENT - 1) / BP_ALIGNMENT;
            memory_[plane].resize(blocks * shape.height);
            planes_[plane] = {memory_[plane].data(), blocks * BP_ALIGNMENT, shape};
        }
    }
    /// Filled with code(plane, x, y).
    template <typename Code>
    OwnedPicture(const PictureFormat& format, Code code) : OwnedPicture(format) {
        each_sample([&](int plane, int x, int y) { set(plane, x, y, code(plane, x, y)); });
    }
    OwnedPicture(const OwnedPicture&) = delete;
    OwnedPicture& operator=(const OwnedPicture&) = delete;

    [[nodiscard]] const signal::Planes& planes() const { return planes_; }

    [[nodiscard]] int at(int plane, int x, int y) const {
        return is_deep() ? row<std::uint16_t>(plane, y)[x] : row<std::uint8_t>(plane, y)[x];
    }
    [[nodiscard]] std::vector<int> codes() const {
        std::vector<int> all;
        each_sample([&](int plane, int x, int y) { all.push_back(at(plane, x, y)); });
        return all;
    }

    template <typename Visit> void each_sample(Visit visit) const {
        for (int plane = 0; plane < 3; ++plane) {
            for (int y = 0; y < planes_[plane].shape.height; ++y) {
                for (int x = 0; x < planes_[plane].shape.width; ++x) {
                    visit(plane, x, y);
                }
            }
        }
    }

private:
    struct alignas(BP_ALIGNMENT) Block {
        std::array<std::byte, BP_ALIGNMENT> bytes;
    };

    [[nodiscard]] bool is_deep() const { return planes_[0].shape.sample_bytes == 2; }

    template <typename Sample> [[nodiscard]] Sample* row(int plane, int y) const {
        auto* start = static_cast<std::byte*>(planes_[plane].data);
        return reinterpret_cast<Sample*>(start + (y * planes_[plane].stride));
    }

    void set(int plane, int x, int y, int code) {
        if (is_deep()) {
            row<std::uint16_t>(plane, y)[x] = static_cast<std::uint16_t>(code);
        } else {
            row<std::uint8_t>(plane, y)[x] = static_cast<std::uint8_t>(code);
        }
    }

    std::array<std::vector<Block>, 3> memory_;
    signal::Planes planes_{};
};

} // namespace bp::test
