#include "qc/survey.hpp"

#include "signal/colour.hpp"
#include "vbi/carrier.hpp"

#include <numeric>

namespace bp::qc {
namespace {

constexpr int cell_width = 8;
constexpr int cell_height = 16;

double sum_of(const std::uint16_t* values, int count) {
    return std::accumulate(values, values + count, std::uint32_t{0});
}

/// The rows of the vertical interval, and line 23 under them. Their data neither lights a black
/// picture nor moves a frozen one.
int rows_of_data(const PictureFormat& format) {
    const int above = format.width == 720 ? vbi::rows_above_picture(format.height) : 0;
    return above == 0 ? 0 : above + 2;
}

template <typename Sample>
PlaneSurvey survey_plane(const Plane<const Sample>& now, const Plane<const Sample>& before,
                         int depth, signal::Levels levels, int data_rows) {
    // A cell's column must add up within 16 bits.
    const int shift = std::max(depth - 12, 0);
    const double scale = (1 << shift) / levels.span;
    const double offset = levels.zero / levels.span;
    const auto survey_row = kernels().of<Sample>().survey;
    std::vector<std::uint16_t> sums(whole_blocks(now.width));
    std::vector<std::uint16_t> changes(sums.size());
    std::vector<std::uint16_t> least(sums.size(), 0xFFFF);
    std::vector<std::uint16_t> most(sums.size());
    PlaneSurvey survey;
    for (int top = 0, rows = 0; top < now.height; top += rows) {
        const bool is_data = top < data_rows;
        rows = std::min(cell_height, (is_data ? data_rows : now.height) - top);
        std::ranges::fill(sums, 0);
        std::ranges::fill(changes, 0);
        for (int y = top; y < top + rows; ++y) {
            survey_row(&now.at(0, y), &before.at(0, y), shift, now.width,
                       {sums.data(), changes.data(), least.data(), most.data()});
        }
        if (is_data) {
            continue;
        }
        for (int left = 0; left < now.width; left += cell_width) {
            const int columns = std::min(cell_width, now.width - left);
            const double sum = columns == cell_width ? sum_of(&sums[left], cell_width)
                                                     : sum_of(&sums[left], columns);
            survey.cells.push_back(static_cast<float>((sum * scale / (rows * columns)) - offset));
            survey.mean += sum;
        }
        survey.change += sum_of(changes.data(), now.width);
    }
    const double samples = 1.0 * now.width * (now.height - data_rows);
    survey.mean = (survey.mean * scale / samples) - offset;
    survey.change *= scale / samples;
    survey.least_code = std::ranges::min(std::span(least).first(now.width));
    survey.most_code = std::ranges::max(std::span(most).first(now.width));
    return survey;
}

/// How ragged each reading of two frames is, beyond its rival.
struct Objections {
    double to_top_first = 0;
    double to_bottom_first = 0;
    double to_interlace = 0;
    double to_progressive = 0;
};

/// With the top field first, a frame's top field follows straight on the last frame's bottom one,
/// and the other two fields lie three times as far apart.
template <typename Sample>
Objections objections_in(const Plane<const Sample>& now, const Plane<const Sample>& before,
                         int depth) {
    // One pair of rows in so many is looked at; those of a band add up within 16 bits.
    constexpr int row_step = 6;
    constexpr int rows_a_band = 128 * row_step;
    const auto weave = kernels().of<Sample>().weave;
    const auto three = [](const Plane<const Sample>& plane, int y) {
        return std::array{&plane.at(0, y - 1), &plane.at(0, y), &plane.at(0, y + 1)};
    };
    const std::ptrdiff_t size = whole_blocks(now.width);
    Objections all;
    for (int top = 2; top < now.height; top += rows_a_band) {
        std::vector<std::uint16_t> sums(4 * size);
        const Raggedness top_rows{sums.data(), &sums[size], &sums[2 * size], &sums[3 * size]};
        Raggedness bottom_rows = top_rows;
        std::swap(bottom_rows.now_in_before, bottom_rows.before_in_now);
        for (int y = top; y < std::min(top + rows_a_band, now.height - 2); y += row_step) {
            weave(three(now, y), three(before, y), depth - 8, now.width, top_rows);
            weave(three(now, y + 1), three(before, y + 1), depth - 8, now.width, bottom_rows);
        }
        all.to_top_first += sum_of(top_rows.now_in_before, now.width);
        all.to_bottom_first += sum_of(top_rows.before_in_now, now.width);
        all.to_interlace += sum_of(top_rows.woven, now.width);
        all.to_progressive += sum_of(top_rows.as_it_is, now.width);
    }
    return all;
}

/// How much five rows go up and down in turn, as they do where two fields differ. It is on the
/// scale of the objections.
template <typename Sample> double combing_in(const Plane<const Sample>& plane, int depth) {
    double sum = 0;
    for (int y = 0; y + 4 < plane.height; y += 3) {
        int of_row = 0;
        for (int x = 0; x < plane.width; ++x) {
            const int middle = plane.at(x, y + 2);
            const int above = plane.at(x, y + 1);
            const int below = plane.at(x, y + 3);
            const std::array teeth{plane.at(x, y) - above, middle - above, middle - below,
                                   plane.at(x, y + 4) - below};
            const int least = std::min(std::min(teeth[0], teeth[1]), std::min(teeth[2], teeth[3]));
            const int most = std::max(std::max(teeth[0], teeth[1]), std::max(teeth[2], teeth[3]));
            of_row += std::max((std::max(least, -most) >> (depth - 8)) - least_raggedness, 0);
        }
        sum += of_row;
    }
    return sum;
}

} // namespace

Survey survey_of(const Context& call, const PictureFormat& format, const Frame& picture,
                 const Frame& before) {
    Survey survey;
    call.parallel_for(3, [&](int index) {
        survey[index] = with_sample_type(format, [&]<typename Sample>(Sample) {
            return survey_plane(picture.plane<Sample>(index), before.plane<Sample>(index),
                                format.depth, signal::levels(format, index),
                                rows_of_data(format) >> (index == 0 ? 0 : format.chroma_shift_y));
        });
    });
    return survey;
}

std::optional<Scan> scan_seen_in(const PictureFormat& format, const Frame& picture,
                                 const Frame& before) {
    const int plane = format.is_rgb() ? 1 : 0;
    const Objections objections = with_sample_type(format, [&]<typename Sample>(Sample) {
        return objections_in(picture.plane<Sample>(plane), before.plane<Sample>(plane),
                             format.depth);
    });
    // About what the edges of a small thing in motion give.
    const double least = format.width * (format.height / 1000.0);
    const auto outweighs = [least](double more, double less, double times) {
        return more > (times * less) + least;
    };
    // Progressive pictures can lean one way too, where their edges keep to even rows. But they
    // speak
    // far more against interlace of any order.
    const auto [less, more] = std::minmax(objections.to_top_first, objections.to_bottom_first);
    const double burden = format.is_interlaced() ? 1 : 2.2;
    if (outweighs(more, less, 1.5) && outweighs(more - less, objections.to_interlace, burden)) {
        const Scan order =
            objections.to_bottom_first == more ? Scan::top_first : Scan::bottom_first;
        // Sharp text that rolls upwards passes those tests, but it is not combed.
        const auto combing = [&]<typename Sample>(Sample) {
            return combing_in(picture.plane<Sample>(plane), format.depth);
        };
        constexpr double least_combing = 0.04;
        const bool is_sure = order == format.scan ||
                             with_sample_type(format, combing) > least_combing * (more - less);
        return is_sure ? std::optional(order) : std::nullopt;
    }
    return outweighs(objections.to_interlace, objections.to_progressive, 8)
               ? std::optional(Scan::progressive)
               : std::nullopt;
}

} // namespace bp::qc
