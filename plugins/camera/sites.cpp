#include "camera/sites.hpp"

#include "camera/kernels.hpp"
#include "signal/chroma.hpp"

#include <backporch/rows.hpp>

namespace bp::camera {
namespace {

/// What resampled() gives for the usual co-sited chroma, in a form that suits vectors.
std::vector<float> doubled(const std::vector<float>& levels, int width) {
    std::vector<float> result(width, levels.back());
    for (std::size_t x = 0; x + 1 < levels.size(); ++x) {
        result[2 * x] = levels[x];
        result[(2 * x) + 1] = levels[x] + (0.5F * (levels[x + 1] - levels[x]));
    }
    return result;
}

} // namespace

Sites::Between Sites::Between::at(double place, int count) {
    const double inside = std::clamp(place, 0.0, count - 1.0);
    const auto before = static_cast<int>(inside);
    return {before, std::min(before + 1, count - 1), static_cast<float>(inside - before)};
}

Sites::Sites(const PictureFormat& format) : format_(format) {
    const double spacing = 1 << format.chroma_shift_x;
    const double offset = signal::chroma_offset_x(format);
    const int chroma_width = format.shape(1).width;
    for (int x = 0; x < format.width; ++x) {
        luma_places_.push_back(Between::at((x - offset) / spacing, chroma_width));
    }
    for (int x = 0; x < chroma_width; ++x) {
        chroma_places_.push_back(Between::at((x * spacing) + offset, format.width));
    }
}

bool Sites::coincide() const {
    return format_.chroma_shift_y == 0 && signal::chroma_offset_x(format_) == 0;
}

Colours Sites::at_luma(const Frame& picture, int row) const {
    const double place = (row - signal::chroma_offset_y(format_)) / (1 << format_.chroma_shift_y);
    Colours colours{read_row(picture, format_, 0, row), row_at(picture, 1, place, row),
                    row_at(picture, 2, place, row)};
    if (format_.chroma_shift_x == 1 && signal::chroma_offset_x(format_) == 0) {
        colours[1] = doubled(colours[1], format_.width);
        colours[2] = doubled(colours[2], format_.width);
    } else if (format_.chroma_shift_x > 0) {
        colours[1] = resampled(colours[1], luma_places_);
        colours[2] = resampled(colours[2], luma_places_);
    }
    return colours;
}

Colours Sites::at_chroma(const Frame& picture, int row) const {
    const double place = (row << format_.chroma_shift_y) + signal::chroma_offset_y(format_);
    return {resampled(row_at(picture, 0, place, row), chroma_places_),
            read_row(picture, format_, 1, row), read_row(picture, format_, 2, row)};
}

std::vector<float> Sites::picked(std::vector<float> levels) const {
    for (std::size_t x = 0; x < chroma_places_.size(); ++x) {
        levels[x] = levels[x << format_.chroma_shift_x];
    }
    levels.resize(chroma_places_.size());
    return levels;
}

std::vector<float> Sites::row_at(const Frame& picture, int plane, double place,
                                 int served_row) const {
    const int rows = format_.shape(plane).height;
    const int fields = format_.is_interlaced() && rows > 1 ? 2 : 1;
    const int parity = served_row % fields;
    const Between between =
        Between::at((place - parity) / fields, (rows - parity + fields - 1) / fields);
    std::vector<float> levels =
        read_row(picture, format_, plane, (between.before * fields) + parity);
    if (between.share > 0) {
        const std::vector<float> next =
            read_row(picture, format_, plane, (between.after * fields) + parity);
        weigh(std::array{Term{levels.data(), 1 - between.share}, Term{next.data(), between.share}},
              0, levels);
    }
    return levels;
}

std::vector<float> Sites::resampled(const std::vector<float>& levels,
                                    const std::vector<Between>& places) {
    std::vector<float> result(places.size());
    std::ranges::transform(places, result.begin(), [&](const Between& place) {
        return levels[place.before] + (place.share * (levels[place.after] - levels[place.before]));
    });
    return result;
}

} // namespace bp::camera
