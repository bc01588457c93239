// Measures R', G', B' and Y' behind the filter of EBU R 103.
#pragma once

#include "qc/kernels.hpp"
#include "qc/profile.hpp"

#include <functional>

namespace bp::qc {

inline constexpr std::array component_names{"R", "G", "B", "Y"};

struct GamutReading {
    /// Parts of the picture. `rgb_percent` leaves out where luma is outside too.
    double luma_percent = 0;
    double rgb_percent = 0;
    std::array<LevelRange, 4> extremes;

    [[nodiscard]] double whole_percent() const { return luma_percent + rgb_percent; }
};

class GamutMeter {
public:
    /// Gets the flags of each row, as in kernels.hpp, on any thread.
    using Marker = std::function<void(int row, std::span<const std::int16_t> flags)>;

    GamutMeter(const PictureFormat& format, std::optional<LevelRange> luma,
               std::optional<LevelRange> rgb);

    [[nodiscard]] GamutReading measure(const Context& call, const Frame& picture,
                                       const Marker& mark = {}) const;

private:
    struct Taps {
        std::array<int, 3> rows;
        std::array<int, 3> weights;
    };

    [[nodiscard]] Taps taps_for(int plane, int row) const;
    template <typename Sample>
    [[nodiscard]] GamutTally measure_rows(const Frame& picture, Span rows,
                                          const Marker& mark) const;

    Kernels kernels_ = kernels();
    PictureFormat format_;
    GamutRule rule_;
};

} // namespace bp::qc
