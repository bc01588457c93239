// What the two steps share in going through a picture.
#pragma once

#include "signal/pictures.hpp"

#include <backporch/rows.hpp>

#include <atomic>

namespace bp::camera {

/// What keyframes give for each field, to be looked up by row.
template <typename Value> class ByField {
public:
    /// `value_at` takes the field's time, in frames after the frame's start.
    template <typename Function>
    ByField(const PictureFormat& format, const Function& value_at)
        : first_parity_(signal::parity_of(format.scan, 0)), values_{value_at(0.0)} {
        if (format.is_interlaced()) {
            values_.push_back(value_at(0.5));
        }
    }

    [[nodiscard]] const Value& of_row(int row) const {
        return row % 2 == first_parity_ ? values_.front() : values_.back();
    }

private:
    int first_parity_;
    std::vector<Value> values_;
};

template <typename Body> void for_each_row(const Call& call, int rows, const Body& body) {
    constexpr int band_rows = 32;
    call.parallel_for((rows + band_rows - 1) / band_rows, [&](int band) {
        for (int row = band * band_rows; row < std::min((band + 1) * band_rows, rows); ++row) {
            body(row);
        }
    });
}

/// A new picture, which notices levels that it has no codes for. Threads may share it.
class Result {
public:
    Result(const Call& call, const PictureFormat& format)
        : format_(format), frame_(call.new_frame(format.shapes())) {}

    void write(int plane, int row, std::span<const float> levels) {
        const CodeScale scale = CodeScale::of(format_, plane);
        const auto least = static_cast<float>((-1 - scale.zero) / scale.span);
        const auto most = static_cast<float>((format_.max_code() + 1 - scale.zero) / scale.span);
        int outside = 0;
        for (const float level : levels) {
            outside += static_cast<int>(level < least) + static_cast<int>(level > most);
        }
        if (outside > 0) {
            overflows_ = true;
        }
        write_row(frame_, format_, plane, row, levels);
    }

    [[nodiscard]] NewFrame finish(const Call& call) const {
        if (overflows_) {
            call.warn("some levels lie beyond the last code, and are clipped there");
        }
        return frame_;
    }

private:
    PictureFormat format_;
    NewFrame frame_;
    std::atomic<bool> overflows_ = false;
};

} // namespace bp::camera
