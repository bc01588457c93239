#include "composite/palplus/sending.hpp"

#include "signal/standards.hpp"

#include <backporch/rows.hpp>

namespace bp::composite::palplus {
namespace {

constexpr float helper_rest = 0.5;

/// Whether more than a few samples stand out from both their neighbours in the other field, and not
/// from those in their own.
bool fields_differ(const Plane<const float>& luma) {
    constexpr float visible = 0.04F;
    int combed = 0;
    for (int y = 2; y + 2 < luma.height; y += 2) {
        for (int x = 0; x < luma.width; ++x) {
            const float own = luma.at(x, y);
            const float across = (own - luma.at(x, y - 1)) * (own - luma.at(x, y + 1));
            const float within =
                std::abs(own - luma.at(x, y - 2)) + std::abs(own - luma.at(x, y + 2));
            combed += across > (visible * visible) + (within * within) ? 1 : 0;
        }
    }
    return combed > luma.width * luma.height / 2000;
}

class PlusModulator final : public QuadratureModulator {
public:
    PlusModulator(const System& system, std::int64_t frame, double sch_degrees,
                  wss::Bits signalling)
        : QuadratureModulator(system, frame, sch_degrees), system_(system), signalling_(signalling),
          helper_(system.row_samples() + 2), scratch_(helper_),
          low_pass_([](double mhz) { return roll_off(mhz, 2.8, 3.8); }, system.samples_per_us(),
                    1.4),
          // The lower sideband is doubled, and the upper one fades out.
          vestige_([centre = system.subcarrier_mhz()](
                       double mhz) { return 2 * roll_off(mhz, centre - 0.6, centre + 0.6); },
                   system.samples_per_us(), 1.6) {}

    void modulate(Baseband& line) override {
        const int row = system_.scanning->row_of(line.line).value_or(-1);
        if (is_helper_row(row)) {
            take_helper(line);
        }
        if (row >= 0 && !letterbox_rows.contains(row)) {
            for (Row* plane : {&line.luma, &line.cb, &line.cr}) {
                std::ranges::fill(plane->inner(), 0.0F);
            }
            draw_references(line, row);
        }
        QuadratureModulator::modulate(line);
        if (is_helper_row(row)) {
            add_helper(line);
        }
    }

private:
    void take_helper(Baseband& line) {
        const Scanning& scanning = *system_.scanning;
        const double white = system_.levels.white;
        add_pulse(line.luma, line.clock, scanning.picture, scanning.blanking_rise_us,
                  -helper_rest * white);
        low_pass_.run(line.luma.data(), helper_.inner());
        const auto gain = static_cast<float>(helper_millivolts / white);
        std::ranges::for_each(helper_.inner(), [gain](float& sample) { sample *= gain; });
    }

    void add_helper(Baseband& line) {
        std::ranges::transform(helper_.inner(), std::span(sines().data(), sines().size()),
                               scratch_.data(), std::multiplies());
        vestige_.run(scratch_.data(), helper_.inner());
        const Interval picture = system_.scanning->picture;
        keep_only(helper_, line.clock, {picture.from - 0.8, picture.to + 0.8}, 0.3);
        constexpr auto peak = static_cast<float>(helper_peak_millivolts);
        for (int x = 0; x < helper_.size(); ++x) {
            line.chroma[x] += std::clamp(helper_[x], -peak, peak);
        }
    }

    void draw_references(Baseband& line, int row) const {
        const double rise = system_.scanning->blanking_rise_us;
        const double white = system_.levels.white;
        if (row == 0) {
            for (int x = 0; x < line.luma.size(); ++x) {
                line.luma[x] = static_cast<float>(wss::waveform(signalling_, line.clock.time(x)));
            }
            add_pulse(line.cb, line.clock, reference_burst, rise,
                      -helper_peak_millivolts / (white * system_.u_per_cb()));
        } else if (row > whole_rows.last) {
            add_pulse(line.luma, line.clock, white_bar, rise, white);
        }
    }

    const System& system_;
    wss::Bits signalling_;
    Row helper_;
    Row scratch_;
    Fir low_pass_;
    Fir vestige_;
};

} // namespace

Sender::Sender(const Setup& setup, const Grid& grid, const PictureFormat& picture)
    : picture_(picture),
      is_film_(setup.text(mode_parameter) == "auto" ? !picture.is_interlaced()
                                                    : setup.text(mode_parameter) == "film"),
      has_colour_plus_(setup.is_on(colour_plus_parameter)), bands_(is_film_),
      fine_detail_([](double mhz) { return roll_off(mhz, 2.5, 1.7); }, grid.samples_per_us(), 1.6) {
    if (!signal::same_shape(picture.aspect, {16, 9})) {
        setup.warn("PALplus carries 16:9, so this " + picture.aspect.to_string(':') +
                   " picture is stretched to that shape; convert:aspect=16:9 keeps its own");
    }
}

PictureFormat Sender::format() const {
    PictureFormat format = picture_;
    format.depth = 16;
    format.range = Range::limited;
    return format;
}

/// Lines 312 apart are neighbouring rows. They get the same chroma, and the same fine luma.
void Sender::share_between_fields(const Plane<float>& plane, bool is_luma) const {
    Row difference(plane.width);
    std::vector<float> shared(plane.width);
    for (int row = letterbox_rows.first; row < letterbox_rows.last; row += 2) {
        const std::span upper = plane.row(row);
        const std::span lower = plane.row(row + 1);
        std::ranges::transform(upper, lower, difference.data(),
                               [](float a, float b) { return (a - b) / 2; });
        difference.extend();
        if (is_luma) {
            fine_detail_.run(difference.data(), shared);
        } else {
            std::ranges::copy(difference.inner(), shared.begin());
        }
        std::ranges::transform(upper, shared, upper.begin(), std::minus());
        std::ranges::transform(lower, shared, lower.begin(), std::plus());
    }
}

std::pair<Frame, wss::Bits> Sender::letterbox(const Call& call, const Frame& picture) const {
    const NewFrame result = call.new_frame(format().shapes());
    bool shares = has_colour_plus_;
    for (int plane = 0; plane < 3; ++plane) {
        const PlaneShape shape{picture_.shape(plane).width, picture_.height, sizeof(float)};
        const NewFrame work = call.new_frame({shape, shape});
        for (int row = 0; row < shape.height; ++row) {
            std::ranges::copy(read_row(picture, picture_, plane, row),
                              work.write<float>(0).row(row).begin());
        }
        shares = shares && (plane > 0 || is_film_ || !fields_differ(work.plane<float>(0)));
        const Plane<float> bands = work.write<float>(1);
        bands_.split.run(call, work.plane<float>(0), bands);
        if (shares) {
            share_between_fields(bands, plane == 0);
        }
        for (int row = 0; row < shape.height; ++row) {
            if (plane == 0 && is_helper_row(row)) {
                std::ranges::for_each(bands.row(row), [](float& level) { level += helper_rest; });
            }
            write_row(result, format(), plane, row, bands.row(row));
        }
    }
    return {result, static_cast<wss::Bits>(wss::centred_letterbox | wss::helper |
                                           (is_film_ ? wss::film_mode : 0) |
                                           (shares ? wss::colour_plus : 0))};
}

std::unique_ptr<Modulator> modulator(const System& system, std::int64_t frame, double sch_degrees,
                                     wss::Bits signalling) {
    return std::make_unique<PlusModulator>(system, frame, sch_degrees, signalling);
}

} // namespace bp::composite::palplus
