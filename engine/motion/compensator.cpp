#include "motion/compensator.hpp"

#include "motion/candidates.hpp"
#include "signal/filter.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <numeric>

namespace bp::motion {
namespace {

constexpr int overlap = (window_size - cell_size) / 2;
constexpr int cells_in_a_band = 18;
constexpr int fraction_bits = 4;
constexpr int fractions = 1 << fraction_bits;

/// A place this far beyond the outer samples is still in the picture.
constexpr float edge_slack = 0.25F;

/// In 8-bit codes: differences this small are noise, and from this large on it is better to blend.
constexpr float noise = 3;
constexpr float hopeless = 60;
/// Agreeing with the picture beyond counts for less, as what is hidden now may do so too.
constexpr float share_of_one_side = 0.24F;

/// What is in front counts so much more where it agrees, and its differences so much more.
constexpr float precedence = 30;
constexpr float strictness_in_front = 2.5F;

using TapTable = std::array<Taps, fractions>;

TapTable table_of(double (*response)(double)) {
    TapTable table{};
    for (int index = 0; index < fractions; ++index) {
        Taps& taps = table[index];
        for (int tap = 0; tap < std::ssize(taps); ++tap) {
            taps[tap] = static_cast<float>(response(tap - taps_before - (1.0 * index / fractions)));
        }
        const float gain = std::accumulate(taps.begin(), taps.end(), 0.0F);
        std::ranges::transform(taps, taps.begin(), [gain](float tap) { return tap / gain; });
    }
    return table;
}

const TapTable sharp_taps = table_of([](double place) { return signal::kaiser_sinc(place, 3, 4); });
const TapTable linear_taps =
    table_of([](double place) { return std::max(1 - std::abs(place), 0.0); });

/// Linear interpolation is faster, and will do where the motion is too uncertain for its softness
/// to show.
enum class Care { sharp, linear };

const Taps* taps_for(int fraction, Care care) {
    return fraction == 0 ? nullptr : &(care == Care::sharp ? sharp_taps : linear_taps)[fraction];
}

/// The corner of a window, in luma samples.
struct Place {
    float x = 0;
    float y = 0;

    [[nodiscard]] Place along(const Vector& vector, float part) const {
        return {x + (part * vector.x), y + (part * vector.y)};
    }
};

/// The samples of a window that lie in the picture, as a bit for each column and each row.
struct Part {
    std::uint32_t columns = 0;
    std::uint32_t rows = 0;

    static std::uint32_t bits_inside(float start, int size) {
        const auto bits_below = [](float place) {
            return (1U << std::clamp(static_cast<int>(std::ceil(place)), 0, window_size)) - 1;
        };
        return bits_below(static_cast<float>(size - 1) + edge_slack - start) &
               ~bits_below(-edge_slack - start);
    }

    [[nodiscard]] std::uint32_t row(int y) const { return (rows >> y & 1) != 0 ? columns : 0; }
};

/// A window of the result, and where it lies in the pictures before and after.
struct Path {
    int left = 0;
    int top = 0;
    Place from;
    Place to;
    Care care = Care::sharp;
};

struct Weights {
    Window before;
    Window after;
};

/// The cells of some rows, with the halves of the windows that reach into them.
template <typename Sample> class MovedBand {
public:
    MovedBand(const PictureFormat& format, const Moment& moment, int first_row, int end_row,
              const WarpKernels& kernels)
        : format_(format), moment_(moment), kernels_(kernels), guide_(guide_plane(format)),
          top_((first_row - 2) * cell_size), first_(first_row * cell_size),
          end_(end_row * cell_size),
          stride_((parts_of(std::max(format.width, Level::least_size), cell_size) + 4) *
                  cell_size) {
        // Kept from band to band, as fresh memory costs more than the work.
        thread_local std::vector<float> kept;
        const std::size_t size = stride_ * (end_ + (4 * cell_size) - top_);
        const std::size_t chroma_size = size >> (shift_x(2) + shift_y(2));
        kept.assign((2 * size) + (3 * chroma_size), 0);
        float* const chroma = &kept[2 * size];
        values_ = {kept.data(), chroma, chroma + chroma_size};
        totals_ = {&kept[size], chroma + (2 * chroma_size), chroma + (2 * chroma_size)};
        flat_.fill(1);
    }

    [[nodiscard]] bool has_row(int row) const {
        return row * cell_size >= first_ && row * cell_size < end_;
    }

    void add_cell(int column, int row, const Candidates& cell) {
        const float heaviest = std::ranges::max(cell.all(), {}, &Candidate::weight).weight;
        for (const Candidate& candidate : cell.all()) {
            Path path = path_of((column * cell_size) - overlap, (row * cell_size) - overlap,
                                candidate.vector);
            const bool is_minor = candidate.weight < heaviest / 2 && !candidate.is_in_front;
            path.care = is_minor ? Care::linear : Care::sharp;
            fetch_both(guide_, path);
            weigh(candidate, path, cell.count > 1);
            path.care = format_.is_rgb() ? path.care : Care::linear;
            add_planes(path);
        }
    }

    /// Two by two cells that move as one need no overlap and no choice. False at the edges.
    bool add_block(int column, int row, const Candidate& candidate) {
        const Path path = path_of(column * cell_size, row * cell_size, candidate.vector);
        if (!is_inside(path.from, window_size - 1) || !is_inside(path.to, window_size - 1)) {
            return false;
        }
        if (has_row(row)) {
            const float error = noise + (candidate.vector.error / 2);
            fetch_both(guide_, path);
            share(flat_, candidate.weight / (error * error));
            add_planes(path);
        }
        return true;
    }

    void write(const Planes& result) const {
        for (int plane = 0; plane < 3; ++plane) {
            const int end = std::min(end_ >> shift_y(plane), result[plane].shape.height);
            for (int y = first_ >> shift_y(plane); y < end; ++y) {
                write_row(plane, y, result[plane]);
            }
        }
    }

private:
    [[nodiscard]] int shift_x(int plane) const { return plane == 0 ? 0 : format_.chroma_shift_x; }
    [[nodiscard]] int shift_y(int plane) const { return plane == 0 ? 0 : format_.chroma_shift_y; }
    [[nodiscard]] Size size_in(int plane) const {
        return {std::max(window_size >> shift_x(plane), 8), window_size >> shift_y(plane)};
    }
    /// Of the sum that goes with a luma sample.
    [[nodiscard]] std::ptrdiff_t index_of(int plane, int x, int y) const {
        return (((y - top_) >> shift_y(plane)) * (stride_ >> shift_x(plane))) +
               ((x + cell_size) >> shift_x(plane));
    }

    void fetch(const Planes& picture, int index, Place place, Care care, Window& result) const {
        const auto in_fractions = [](float samples, int shift) {
            const float exact = samples * static_cast<float>(fractions >> shift);
            return static_cast<int>(exact + std::copysign(0.5F, exact));
        };
        const int x = in_fractions(place.x, shift_x(index));
        const int y = in_fractions(place.y, shift_y(index));
        const Fraction fraction{taps_for(x & (fractions - 1), care),
                                taps_for(y & (fractions - 1), care), care == Care::linear};
        const int left = (x >> fraction_bits) - taps_before;
        const int top = (y >> fraction_bits) - taps_before;
        const bp_plane& plane = picture[index];
        const auto [width, height, bytes] = plane.shape;
        if (left >= 0 && top >= 0 && left + patch_width <= width && top + patch_height <= height) {
            kernels_.of<Sample>().fetch(row_of<const Sample>(plane, top) + left,
                                        plane.stride / bytes, fraction, size_in(index), result);
            return;
        }
        // Beyond the picture, its outer samples repeat.
        std::array<Sample, std::size_t{patch_width} * patch_height> patch{};
        const int first = std::clamp(-left, 0, patch_width);
        const int end = std::clamp(width - left, first, patch_width);
        for (int row = 0; row < size_in(index).height + patch_height - window_size; ++row) {
            const auto* codes = row_of<const Sample>(plane, std::clamp(top + row, 0, height - 1));
            Sample* const copy = &patch[row * patch_width];
            std::fill(copy, copy + first, codes[0]);
            std::copy_n(codes + std::clamp(left, 0, width - 1), end - first, copy + first);
            std::fill(copy + end, copy + patch_width, codes[width - 1]);
        }
        kernels_.of<Sample>().fetch(patch.data(), patch_width, fraction, size_in(index), result);
    }

    void agreement(const Window& one, const Window& other, float gain, Window& result,
                   float strictness = 1) const {
        const float scale = strictness / static_cast<float>(9 << (format_.depth - 8));
        kernels_.agreement(one, other, scale, noise, gain, result);
    }

    [[nodiscard]] Path path_of(int left, int top, const Vector& vector) const {
        const Place here{static_cast<float>(left), static_cast<float>(top)};
        return {left, top, here.along(vector, -moment_.phase),
                here.along(vector, 1 - moment_.phase)};
    }

    void fetch_both(int plane, const Path& path) {
        fetch(moment_.before, plane, path.from, path.care, before_);
        fetch(moment_.after, plane, path.to, path.care, after_);
    }

    /// The nearer picture gets more.
    void share(const Window& weights, float gain) {
        weights_ = {};
        kernels_.add_scaled(weights, gain * (1 - moment_.phase), weights_.before);
        kernels_.add_scaled(weights, gain * moment_.phase, weights_.after);
    }

    void weigh(const Candidate& candidate, const Path& path, bool is_doubtful) {
        const Place from = path.from;
        const Place to = path.to;
        const float phase = moment_.phase;
        // What is in front wins where it agrees well, though what is behind it may agree too.
        const bool is_in_front = candidate.is_in_front && is_doubtful;
        agreement(before_, after_, candidate.weight * (is_in_front ? precedence : 1), shared_,
                  is_in_front ? strictness_in_front : 1);
        share(shared_, 1);
        const float gain = candidate.weight * share_of_one_side;
        if (is_doubtful && moment_.earlier) {
            add_agreement(before_, *moment_.earlier, from.along(candidate.vector, -1),
                          gain * (1 - phase), weights_.before);
        }
        if (is_doubtful && moment_.later) {
            add_agreement(after_, *moment_.later, to.along(candidate.vector, 1), gain * phase,
                          weights_.after);
        }
        if (!is_inside(from, window_size - 1) || !is_inside(to, window_size - 1)) {
            weigh_at_edge(candidate, from, to);
        }
    }

    void add_agreement(const Window& near, const Planes& beyond, Place place, float gain,
                       Window& weights) {
        fetch(beyond, guide_, place, Care::linear, beyond_);
        agreement(near, beyond_, gain, shared_);
        kernels_.add_scaled(shared_, 1, weights);
    }

    /// True if the samples up to `reach` right of and below the place are all in the picture.
    [[nodiscard]] bool is_inside(Place place, float reach) const {

        return place.x >= -edge_slack && place.y >= -edge_slack &&
               place.x + reach <= static_cast<float>(format_.width - 1) + edge_slack &&
               place.y + reach <= static_cast<float>(format_.height - 1) + edge_slack;
    }

    /// What enters or leaves the picture is taken from the side that has it.
    void weigh_at_edge(const Candidate& candidate, Place from, Place to) {
        const float error = 2 * noise;
        const float gain = candidate.weight / (error * error);
        const Part in_before = part_inside(from);
        const Part in_after = part_inside(to);
        for (int y = 0; y < window_size; ++y) {
            const std::uint32_t has_before = in_before.row(y);
            const std::uint32_t has_after = in_after.row(y);
            for (std::uint32_t lacking = ~(has_before & has_after) & 0xFFFF; lacking != 0;
                 lacking &= lacking - 1) {
                const int x = std::countr_zero(lacking);
                const float weight = gain * hump[x] * hump[y];
                weights_.before[(y * window_size) + x] = (has_before >> x & 1) != 0 ? weight : 0;
                weights_.after[(y * window_size) + x] = (has_after >> x & 1) != 0 ? weight : 0;
            }
        }
    }

    [[nodiscard]] Part part_inside(Place place) const {
        return {Part::bits_inside(place.x, format_.width),
                Part::bits_inside(place.y, format_.height)};
    }

    /// Each chroma sample has the weight of the first luma sample that it covers.
    void thin(Window& weights) const {
        for (int turn = 0; turn < shift_x(2); ++turn) {
            kernels_.halve(weights, weights);
        }
        const int width = window_size >> shift_x(2);
        for (int y = 0; (shift_y(2) > 0 || width < 8) && y < window_size >> shift_y(2); ++y) {
            float* const row = &weights[y * window_size];
            std::memmove(row, &weights[(y << shift_y(2)) * window_size],
                         sizeof(float) * window_size);
            std::fill(row + width, row + window_size, 0.0F);
        }
    }

    /// The guide plane has been fetched, and the weights are set.
    void add_planes(const Path& path) {
        accumulate(guide_, path);
        thin(weights_.before);
        thin(weights_.after);
        for (const int plane : {1 - guide_, 2}) {
            fetch_both(plane, path);
            accumulate(plane, path);
        }
    }

    void accumulate(int plane, const Path& path) {
        const std::ptrdiff_t index = index_of(plane, path.left, path.top);
        float* const totals = plane == 2 ? nullptr : totals_[plane] + index;
        kernels_.add_weighted(before_, weights_.before, after_, weights_.after, size_in(plane),
                              {values_[plane] + index, totals, stride_ >> shift_x(plane)});
    }

    void write_row(int plane, int y, const bp_plane& result) const {
        const std::ptrdiff_t index = index_of(plane, 0, y << shift_y(plane));
        kernels_.of<Sample>().finish(
            {values_[plane] + index, totals_[plane] + index,
             row_of<const Sample>(moment_.before[plane], y),
             row_of<const Sample>(moment_.after[plane], y), moment_.phase, result.shape.width},
            1 / (hopeless * hopeless), CodeLimits::of(format_), row_of<Sample>(result, y));
    }

    const PictureFormat& format_;
    const Moment& moment_;
    const WarpKernels& kernels_;
    int guide_;
    /// Luma rows: the first of the sums, and those of the result.
    int top_;
    int first_;
    int end_;
    std::ptrdiff_t stride_;
    std::array<float*, 3> values_{};
    /// Of the weights. The last two planes share theirs.
    std::array<float*, 3> totals_{};
    Window before_{};
    Window after_{};
    Window beyond_{};
    Window shared_{};
    Window flat_{};
    Weights weights_{};
};

template <typename Sample>
void add_four(MovedBand<Sample>& band, const Cells<Candidates>& cells, int column, int row) {
    const std::optional<Candidate> common = common_motion(cells, column, row);
    if (common && band.add_block(column, row, *common)) {
        return;
    }
    for (int y = row; y < row + 2; ++y) {
        for (int x = column; x < column + 2; ++x) {
            if (cells.contains(x, y) &&
                (band.has_row(y - 1) || band.has_row(y) || band.has_row(y + 1))) {
                band.add_cell(x, y, cells.at(x, y));
            }
        }
    }
}

} // namespace

void compensate(const PictureFormat& format, const Moment& moment, const VectorField& forward,
                const VectorField& backward, const Planes& result, const ForEach& for_each,
                const WarpKernels& kernels) {
    const Cells<Candidates> cells = candidates_at(forward, backward, moment.phase);
    for_each(parts_of(cells.rows, cells_in_a_band), [&](int index) {
        with_sample_type(format, [&]<typename Sample>(Sample) {
            const int first = index * cells_in_a_band;
            const int end = std::min(first + cells_in_a_band, cells.rows);
            MovedBand<Sample> band(format, moment, first, end, kernels);
            for (int row = std::max(first - 2, 0); row < std::min(end + 1, cells.rows); row += 2) {
                for (int column = 0; column < cells.columns; column += 2) {
                    add_four(band, cells, column, row);
                }
            }
            band.write(result);
        });
    });
}

} // namespace bp::motion
