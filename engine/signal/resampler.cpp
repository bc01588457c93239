#include "signal/resampler.hpp"

#include "signal/resample_plan.hpp"

#include <backporch/frame.hpp>

namespace bp::signal {
namespace {

using Group = ResamplePlan::Group;
using Pass = ResamplePlan::Pass;

template <typename Code> Code* row_of(const bp_plane& plane, int y) {
    return reinterpret_cast<Code*>(static_cast<std::byte*>(plane.data) + (y * plane.stride));
}

/// Memory that a thread keeps from frame to frame, starting on a cache line.
template <typename Item> Item* scratch(std::size_t count) {
    thread_local std::vector<Item> kept;
    kept.resize(std::max(kept.size(), count + BP_ALIGNMENT));
    auto* start = static_cast<void*>(kept.data());
    std::size_t bytes = kept.size() * sizeof(Item);
    return static_cast<Item*>(std::align(BP_ALIGNMENT, count * sizeof(Item), start, bytes));
}

/// Takes each target row through all three kernels while its work samples are in the cache.
template <typename In, typename Work, typename Out> class RowMaker {
public:
    RowMaker(const ResamplePlan& plan, const Pass& pass, const Planes& source, const Planes& target)
        : pass_(pass), source_(source), target_(target),
          scaling_(code_scaling(plan.from.depth, narrow ? narrow_precision : wide_precision)),
          tap_rows_(scratch<const In*>(std::max(pass.down[0].taps, pass.down[1].taps))) {
        const int stride = plan.margin + plan.row_length;
        Work* rows = scratch<Work>(6 * stride) + plan.margin;
        for (int plane = 0; plane < 3; ++plane) {
            after_down_[plane] = rows + (plane * stride);
            after_across_[plane] = rows + ((3 + plane) * stride);
        }
    }

    void make(int index) const {
        const int y = pass_.rows.at(index);
        const bool shown = index >= pass_.shown.first && index < pass_.shown.end;
        for (int plane = 0; plane < 3; ++plane) {
            if (shown && pass_.reach[plane]) {
                filter_down(plane, index - pass_.shown.first);
            }
        }
        for (const Group& group : pass_.groups) {
            if (shown) {
                mix(group, filter_across(group), y);
            }
            blacken(group, shown ? group.shown : Interval{}, y);
        }
    }

private:
    static constexpr bool narrow = std::is_same_v<Work, std::int16_t>;

    void filter_down(int plane, int output) const {
        const Filter& filter = pass_.down[ResamplePlan::grid_of(plane)];
        const Lines& lines = pass_.source_rows[ResamplePlan::grid_of(plane)];
        const Interval reach = *pass_.reach[plane];
        const int width = source_[plane].shape.width;
        const int first = std::clamp(reach.first, 0, width - 1) / column_block * column_block;
        const int end = std::clamp(reach.end, first + 1, width);
        for (int tap = 0; tap < filter.taps; ++tap) {
            const int line = std::clamp(filter.starts[output] + tap, 0, lines.count - 1);
            tap_rows_[tap] = row_of<const In>(source_[plane], lines.at(line)) + first;
        }

        Work* row = after_down_[plane];
        const std::span<const In* const> taps(tap_rows_, filter.taps);
        const std::span<Work> result(row + first, row + end);
        if constexpr (narrow) {
            simd::filter_down(taps, filter.weights_of(output), scaling_, result);
        } else {
            reference::filter_down(taps, filter.weights_of(output), scaling_, result);
        }
        std::fill(row + std::min(reach.first, 0), row, row[0]);
        std::fill(row + width, row + std::max(reach.end, width), row[width - 1]);
    }

    [[nodiscard]] MixRows<Work> filter_across(const Group& group) const {
        MixRows<Work> rows{};
        for (int plane = 0; plane < 3; ++plane) {
            const std::optional<Filter>& filter = group.across[ResamplePlan::grid_of(plane)];
            rows[plane] = after_down_[plane];
            if (!group.reads[plane] || !filter) {
                continue;
            }
            Work* result = after_across_[plane] + group.shown.first;
            if constexpr (narrow) {
                simd::filter_across(after_down_[plane], *filter, result);
            } else {
                reference::filter_across(after_down_[plane], *filter, result);
            }
            rows[plane] = after_across_[plane];
        }
        return rows;
    }

    void mix(const Group& group, const MixRows<Work>& rows, int y) const {
        for (const ResamplePlan::Output& output : group.outputs) {
            const std::span<Out> result(row_of<Out>(target_[output.plane], y), group.shown.end);
            if constexpr (narrow) {
                simd::mix_rows(rows, output.mix, result);
            } else {
                reference::mix_rows(rows, output.mix, result);
            }
        }
    }

    void blacken(const Group& group, Interval kept, int y) const {
        for (const ResamplePlan::Output& output : group.outputs) {
            const bp_plane& plane = target_[output.plane];
            Out* row = row_of<Out>(plane, y);
            std::fill(row, row + kept.first, static_cast<Out>(output.black));
            std::fill(row + kept.end, row + plane.shape.width, static_cast<Out>(output.black));
        }
    }

    const Pass& pass_;
    const Planes& source_;
    const Planes& target_;
    Scaling scaling_;
    const In** tap_rows_;
    std::array<Work*, 3> after_down_{};
    std::array<Work*, 3> after_across_{};
};

/// A band's first row. The bands share out the rows with picture, since black ones cost little.
int band_start(const Pass& pass, int band, int bands) {
    if (band == 0 || band == bands) {
        return band == 0 ? 0 : pass.rows.count;
    }
    return pass.shown.first + (pass.shown.count() * band / bands);
}

template <typename In, typename Work, typename Out>
void run_band(const ResamplePlan& plan, const Planes& source, const Planes& target, int band,
              int bands) {
    for (const Pass& pass : plan.passes) {
        const RowMaker<In, Work, Out> maker(plan, pass, source, target);
        const int end = band_start(pass, band + 1, bands);
        for (int index = band_start(pass, band, bands); index < end; ++index) {
            maker.make(index);
        }
    }
}

void check_shapes(const Planes& planes, const PictureFormat& format) {
    for (int plane = 0; plane < 3; ++plane) {
        if (bytes_of(planes[plane].shape) != bytes_of(format.shape(plane))) {
            throw std::logic_error(
                "a picture is not in the format that its resampler was made for");
        }
    }
}

} // namespace

Resampler::Resampler(const PictureFormat& from, const PictureFormat& to, const Placement& placement)
    : plan_(std::make_shared<ResamplePlan>(from, to, placement)) {}

void Resampler::run(const Planes& source, const Planes& target, int band, int bands) const {
    check_shapes(source, plan_->from);
    check_shapes(target, plan_->to);
    with_sample_type(plan_->from, [&]<typename In>(In) {
        with_sample_type(plan_->to, [&]<typename Out>(Out) {
            if (plan_->narrow) {
                run_band<In, std::int16_t, Out>(*plan_, source, target, band, bands);
            } else {
                run_band<In, std::int32_t, Out>(*plan_, source, target, band, bands);
            }
        });
    });
}

} // namespace bp::signal
