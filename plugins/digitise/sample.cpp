// The `sample` step: a converter to samples at any rate, and one back, with the result on the
// input's own raster.
#include "digitise/impulse.hpp"
#include "digitise/line_step.hpp"
#include "digitise/steps.hpp"

#include <fmt/core.h>

namespace bp::digitise {
namespace {

using analogue::Workings;
using Lobes = Impulse::Lobes;

constexpr Parameter rate_parameter{.id = "rate-mhz",
                                   .label = "Sampling rate",
                                   .unit = "MHz",
                                   .fallback = "13.5",
                                   .minimum = 0.1,
                                   .maximum = 300,
                                   .keyframes = true,
                                   .help = "The same for every component."};
constexpr Parameter prefilter_parameter{
    .id = "prefilter",
    .type = Type::on_off,
    .label = "Pre-filter",
    .fallback = "on",
    .help = "Removes all above half the sampling rate first. Without it, that folds back."};
constexpr Parameter width_parameter{
    .id = "pulse-width",
    .label = "Pulse width",
    .unit = "%",
    .fallback = "0",
    .minimum = 0,
    .maximum = 100,
    .keyframes = true,
    .help = "The part of the sampling period over which a sample is averaged, or which each of "
            "the bare pulses lasts. Either dulls high frequencies: the aperture effect."};
constexpr Parameter reconstruction_parameter{
    .id = "reconstruction",
    .type = Type::choice,
    .label = "Reconstruction",
    .fallback = "sinc",
    .choices = "pulses|hold|linear|sinc",
    .help = "Between the samples: mid grey, steps, straight lines, or an ideal low-pass filter."};

/// In the raster's samples. The filters grow with the first, and the work with the second.
constexpr double longest_period = 2048;
constexpr double shortest_period = 1.0 / 2048;
/// The scope is told of no more samples than this for each of the raster's.
constexpr double shortest_period_shown = 0.49;

/// The edges of steps and pulses must not fold back on the raster that carries them.
constexpr double edge_cutoff = 0.45;

/// The two converters. Time is counted in the track's samples.
class Converters {
public:
    Converters(const Call& call, const Pass& pass, double period)
        : pass_(pass), period_(period), kind_(call.text(reconstruction_parameter)),
          width_(call.number(width_parameter) / 100 * period),
          rest_(kind_ == "pulses" && !pass.track().is_chroma ? 0.5F : 0),
          sampler_(front_end(call.is_on(prefilter_parameter)), 1), rebuilder_(back_end()) {
        const Track& track = pass.track();
        // The clock of a signal runs freely from frame 0; that of a picture starts on each line.
        const auto gone = static_cast<double>(call.frame_number()) * track.width;
        first_tick_ = track.is_signal ? -std::fmod(gone, period) : -track.delay;
        if (pass.shown() != nullptr && track.plane == 0 && period >= shortest_period_shown) {
            declare_samples(*pass.shown());
        }
    }

    /// What one thread works in.
    struct Room {
        std::vector<float> input;
        std::vector<float> samples;
    };

    void run(Piece piece, Room& room, std::span<float> out) const {
        const int end = piece.first + static_cast<int>(out.size());
        const Span own{tick_from(piece.first), tick_from(end)};
        const Span needed{own.first - rebuilder_.reach() - 1, own.end + rebuilder_.reach()};
        room.samples.resize(needed.count());
        take_samples(piece.row, needed, room);
        show_samples(piece.row, own, room.samples.data() + (own.first - needed.first));

        for (float& sample : room.samples) {
            sample -= rest_;
        }
        const double first = (piece.first - place_of(needed.first)) / period_;
        rebuilder_.run(room.samples.data(), first, 1 / period_, out);
        for (float& level : out) {
            level += rest_;
        }
    }

private:
    [[nodiscard]] Impulse front_end(bool has_prefilter) const {
        // The pre-filter's stop band starts at half the sampling rate.
        const double cutoff = 0.5 / period_ / (1 + Impulse::transition(Lobes::forty_eight));
        const Impulse filter = has_prefilter && cutoff < 0.5
                                   ? Impulse::low_pass(cutoff, Lobes::forty_eight)
                                   : Impulse::low_pass(0.5, Lobes::twenty_four);
        return kind_ == "pulses" ? filter : filter.averaged(width_);
    }

    [[nodiscard]] ImpulseTrain back_end() const {
        if (kind_ == "sinc") {
            return {Impulse::low_pass(0.5 / period_, Lobes::twenty_four), period_};
        }
        const Impulse edge = Impulse::low_pass(edge_cutoff, Lobes::sixteen);
        if (kind_ == "pulses") {
            // The narrowest pulse that the raster holds is the edge's own impulse.
            const double least = std::min(1 / edge.at(0), period_);
            return {edge.averaged(width_), period_, std::max(width_, least)};
        }
        const Impulse step = edge.averaged(period_);
        return {kind_ == "hold" ? step : step.averaged(period_), period_};
    }

    [[nodiscard]] double place_of(std::int64_t tick) const {
        return first_tick_ + (static_cast<double>(tick) * period_);
    }

    /// The first tick at or after a place.
    [[nodiscard]] std::int64_t tick_from(double place) const {
        return static_cast<std::int64_t>(std::ceil((place - first_tick_) / period_));
    }

    void take_samples(int row, Span ticks, Room& room) const {
        Span taken = ticks;
        if (!pass_.track().is_signal) {
            // A little beyond its ends, a line is level.
            constexpr int beyond = 4;
            taken = {std::max<std::int64_t>(ticks.first, -beyond),
                     std::min(ticks.end, tick_from(pass_.track().width) + beyond)};
        }
        const std::int64_t start = std::llround(place_of(taken.first)) - sampler_.reach() - 1;
        room.input.resize(std::llround(place_of(taken.end)) + sampler_.reach() + 1 - start);
        pass_.read(row, start, room.input);
        const std::span all = room.samples;
        const std::span samples = all.subspan(taken.first - ticks.first, taken.count());
        sampler_.run(room.input.data(), place_of(taken.first) - static_cast<double>(start), period_,
                     samples);
        std::ranges::fill(all.first(taken.first - ticks.first), samples.front());
        std::ranges::fill(all.last(ticks.end - taken.end), samples.back());
    }

    void declare_samples(Pass::Shown& shown) const {
        const Track& track = pass_.track();
        Workings& workings = shown.workings;
        workings.samples = Workings::Samples::own;
        workings.first = place_of(tick_from(0));
        workings.step = period_;
        workings.rest_millivolts = track.black_millivolts + (rest_ * track.span_millivolts);
        workings.samples_in_row = static_cast<int>(tick_from(track.width) - tick_from(0));
        shown.samples.resize(static_cast<std::size_t>(workings.samples_in_row) * track.rows);
    }

    void show_samples(int row, Span ticks, const float* samples) const {
        Pass::Shown* shown = pass_.shown();
        if (shown != nullptr && !shown->samples.empty()) {
            const std::int64_t at =
                (std::int64_t{row} * shown->workings.samples_in_row) + ticks.first - tick_from(0);
            pass_.add_shown({samples, static_cast<std::size_t>(ticks.count())},
                            shown->samples.data() + at);
        }
    }

    const Pass& pass_;
    double period_;
    std::string kind_;
    double width_;
    /// The level between bare pulses.
    float rest_;
    ImpulseTrain sampler_;
    ImpulseTrain rebuilder_;
    double first_tick_ = 0;
};

class Sample final : public LineStep {
public:
    explicit Sample(Setup& setup) : LineStep(setup), raster_mhz_(raster_mhz(setup)) {
        check_rate(setup);
    }

private:
    void check_rate(const Context& settings) const {
        const double rate = settings.number(rate_parameter);
        if (raster_mhz_ / rate > longest_period || raster_mhz_ / rate < shortest_period) {
            throw Refusal(fmt::format("rate-mhz is {:g}, but must be within a factor of {:g} of "
                                      "the input's own rate, {:g} MHz",
                                      rate, longest_period, raster_mhz_));
        }
    }

    void treat(const Call& call, const Pass& pass) const override {
        check_rate(call);
        const Converters converters(
            call, pass, raster_mhz_ * pass.track().density / call.number(rate_parameter));
        pass.run([&] {
            return [&, room = Converters::Room{}](Piece piece, std::span<float> out) mutable {
                converters.run(piece, room, out);
            };
        });
    }

    double raster_mhz_;
};

} // namespace

PluginPtr sample_step() {
    return define<Sample>(
        {.id = "sample",
         .title = "Sample",
         .summary = "Samples each line, or a composite signal, at any rate, and rebuilds it.",
         .parameters = {rate_parameter, prefilter_parameter, width_parameter,
                        reconstruction_parameter, components_parameter, raster_parameter}});
}

} // namespace bp::digitise
