#include "qc/gamut_meter.hpp"

#include "signal/chroma.hpp"
#include "signal/colour.hpp"
#include "signal/standards.hpp"

namespace bp::qc {
namespace {

constexpr int sample_bits = 15;

std::int16_t narrowed(double value) {
    return static_cast<std::int16_t>(
        std::clamp<long>(std::lround(value), -GamutTally::top, GamutTally::top));
}

GamutRule rule_for(const PictureFormat& format, std::optional<LevelRange> luma,
                   std::optional<LevelRange> rgb) {
    const signal::Affine to_rgb = signal::rgb_to_codes(format).inverse();
    const Matrix matrix =
        format.is_rgb() ? signal::usual_matrix(format.width, format.height) : format.matrix;
    const signal::Affine to_luma = to_rgb.then(signal::encoding(matrix));
    const double scale = std::exp2(sample_bits - format.depth);
    GamutRule rule;
    for (int component = 0; component < std::ssize(rule.gain); ++component) {
        const bool is_luma = component == luma_component;
        for (int plane = 0; plane < 3; ++plane) {
            const double gain = is_luma ? to_luma.gain[0][plane] : to_rgb.gain[component][plane];
            rule.zero[plane] = narrowed(signal::levels(format, plane).zero * scale);
            rule.gain[component][plane] = narrowed(gain / scale * GamutRule::white * (1 << 15));
        }
        constexpr LevelRange anything{-100, 100};
        const LevelRange limits = (is_luma ? luma : rgb).value_or(anything);
        rule.low[component] = narrowed(limits.low * GamutRule::white);
        rule.high[component] = narrowed(limits.high * GamutRule::white);
    }
    return rule;
}

/// A row of samples with room for the filter on both sides.
class PaddedRow {
public:
    explicit PaddedRow(int width) : width_(width), samples_(whole_blocks(width) + (3 * block)) {}

    [[nodiscard]] std::uint16_t* data() { return samples_.data() + block; }
    void repeat_ends() {
        std::fill_n(data() - filter_reach, filter_reach, data()[0]);
        std::fill_n(data() + width_, filter_reach, data()[width_ - 1]);
    }

private:
    int width_;
    std::vector<std::uint16_t> samples_;
};

} // namespace

GamutMeter::GamutMeter(const PictureFormat& format, std::optional<LevelRange> luma,
                       std::optional<LevelRange> rgb)
    : format_(format), rule_(rule_for(format, luma, rgb)) {}

/// 1, 2, 1 within the field. For chroma of half the height, it is merged with its interpolation.
GamutMeter::Taps GamutMeter::taps_for(int plane, int row) const {
    const int step = format_.is_interlaced() ? 2 : 1;
    const int own = plane == 0 ? row : signal::chroma_row(format_, row);
    Taps taps{{own >= step ? own - step : own, own,
               own + step < format_.shape(plane).height ? own + step : own},
              {4, 8, 4}};
    if (plane > 0 && format_.chroma_shift_y > 0) {
        const bool is_upper = ((row / step) >> (format_.chroma_shift_y - 1)) % 2 == 0;
        taps.weights = is_upper ? std::array{5, 10, 1} : std::array{1, 10, 5};
    }
    return taps;
}

template <typename Sample>
GamutTally GamutMeter::measure_rows(const Frame& picture, Span rows, const Marker& mark) const {
    const std::array planes{picture.plane<Sample>(0), picture.plane<Sample>(1),
                            picture.plane<Sample>(2)};
    std::vector<PaddedRow> full(3, PaddedRow(format_.width));
    PaddedRow narrow(planes[1].width);
    std::vector<std::int16_t> flags(whole_blocks(format_.width));
    GamutTally tally;
    for (auto row = static_cast<int>(rows.first); row < rows.end; ++row) {
        for (int index = 0; index < 3; ++index) {
            const Plane<const Sample>& plane = planes[index];
            const Taps taps = taps_for(index, row);
            const bool is_narrow = index > 0 && format_.chroma_shift_x > 0;
            kernels_.of<Sample>().blend({&plane.at(0, taps.rows[0]), &plane.at(0, taps.rows[1]),
                                         &plane.at(0, taps.rows[2])},
                                        taps.weights, format_.depth, plane.width,
                                        (is_narrow ? narrow : full[index]).data());
            if (is_narrow) {
                narrow.repeat_ends();
                signal::interpolate_chroma(format_, narrow.data(), full[index].data());
            }
            full[index].repeat_ends();
        }
        kernels_.judge({full[0].data(), full[1].data(), full[2].data()}, rule_, format_.width,
                       tally, flags.data());
        if (mark) {
            mark(row, std::span(flags).first(format_.width));
        }
    }
    return tally;
}

GamutReading GamutMeter::measure(const Context& call, const Frame& picture,
                                 const Marker& mark) const {
    constexpr int rows_a_band = 288;
    std::vector<GamutTally> tallies((format_.height + rows_a_band - 1) / rows_a_band);
    call.parallel_for(static_cast<int>(tallies.size()), [&](int band) {
        const Span rows{band * rows_a_band, std::min((band + 1) * rows_a_band, format_.height)};
        tallies[band] = with_sample_type(format_, [&]<typename Sample>(Sample) {
            return measure_rows<Sample>(picture, rows, mark);
        });
    });
    GamutTally all;
    for (const GamutTally& tally : tallies) {
        all.luma_outside += tally.luma_outside;
        all.any_outside += tally.any_outside;
        std::ranges::transform(all.least, tally.least, all.least.begin(), std::ranges::min);
        std::ranges::transform(all.most, tally.most, all.most.begin(), std::ranges::max);
    }
    const double samples = 1.0 * format_.width * format_.height;
    GamutReading reading{100 * static_cast<double>(all.luma_outside) / samples,
                         100 * static_cast<double>(all.any_outside - all.luma_outside) / samples};
    for (std::size_t component = 0; component < all.least.size(); ++component) {
        reading.extremes[component] = {1.0 * all.least[component] / GamutRule::white,
                                       1.0 * all.most[component] / GamutRule::white};
    }
    return reading;
}

} // namespace bp::qc
