#include "its/measure/observer.hpp"

#include "its/measure/elements.hpp"
#include "its/measure/noise.hpp"
#include "its/plugins.hpp"

#include "analogue/burst.hpp"
#include "base/spec.hpp"
#include "base/text.hpp"
#include "vbi/claims.hpp"

#include <fmt/core.h>

#include <numbers>
#include <numeric>

namespace bp::its {
namespace {

constexpr const char* observer_id = "its-observer";

/// A line's luma, too blurred to show packets or an element's exact place. It has no mean and a
/// length of 1, so that the product of two is their correlation.
using Outline = std::array<double, 110>;

template <typename MeanOver> Outline outline_by(const MeanOver& mean_over) {
    Outline outline{};
    for (std::size_t index = 0; index < outline.size(); ++index) {
        const double from = 6.5 + (static_cast<double>(index) / 2);
        outline.at(index) = mean_over(Interval{from, from + 2});
    }
    const double mean = std::reduce(outline.begin(), outline.end()) / outline.size();
    std::ranges::for_each(outline, [mean](double& value) { value -= mean; });
    const double length =
        std::sqrt(std::inner_product(outline.begin(), outline.end(), outline.begin(), 1e-9));
    std::ranges::for_each(outline, [length](double& value) { value /= length; });
    return outline;
}

Outline outline_of(const TestLine& line) {
    std::vector<float> values(64 * fine_per_us);
    for (std::size_t x = 0; x < values.size(); ++x) {
        values[x] = static_cast<float>(line.luma_at(static_cast<double>(x) / fine_per_us));
    }
    return outline_by([profile = Profile(values)](Interval time) { return profile.mean(time); });
}

std::vector<int> lines_to_search(const Setup& setup, const Scanning& scanning) {
    const std::string text = base::lower_case(setup.text(lines_parameter));
    std::vector<int> all = interval_lines(scanning);
    if (base::trimmed(text) == "auto") {
        return all;
    }
    std::vector<int> lines = vbi::parse_lines(text);
    for (const int line : lines) {
        if (std::ranges::count(all, line) == 0) {
            throw Refusal(fmt::format("lines: line {} is outside the vertical interval", line));
        }
    }
    return lines;
}

class Observer final : public Node {
public:
    explicit Observer(Setup& setup)
        : input_(setup), reader_(input_.samples_per_us(), 10),
          all_lines_(interval_lines(input_.scanning())),
          searched_(lines_to_search(setup, input_.scanning())) {
        std::ranges::transform(known_lines(input_.scanning()), std::back_inserter(outlines_),
                               outline_of);
        setup.output.set_format(DataFormat{observer_id});
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame frame = call.input();
        NewFrame result = call.new_frame({});
        result.set_side(observe(analogue::Signal(frame, input_.scanning())));
        return result;
    }

private:
    [[nodiscard]] Observation observe(const analogue::Signal& signal) const {
        const analogue::System& system = *input_.system;
        const analogue::Sync sync = find_sync(signal.luma, system, input_.facts.is_steady != 0);
        if (!sync.is_found || !sync.has_fields) {
            return {};
        }
        const std::vector<Placing> placings = placings_of(sync, input_.scanning());
        const double gain = sync.depth / system.levels.sync;
        const double mhz = subcarrier_mhz(signal, sync);
        Observation found{.sync = {.frames = 1, .reading = {sync.depth}}};
        std::vector<QuietLine> quiet_lines;
        for (const int line : all_lines_) {
            const Placing& placing = placings[line - 1];
            if (auto quiet = quiet_line(signal.luma, placing, line, gain * system.levels.white)) {
                quiet_lines.push_back(*std::move(quiet));
            } else if (std::ranges::count(searched_, line) > 0) {
                found.complete_from(read_line(Trace(reader_, signal, placing, mhz), line, gain));
            }
        }
        found.noise = read_noise(std::move(quiet_lines), input_.scanning(), signal.luma.per_us());
        return found;
    }

    /// Test signals are locked to the burst, and an error of 100 Hz would turn the staircase's
    /// chroma by a degree. In SECAM they have the subcarrier of PAL.
    [[nodiscard]] double subcarrier_mhz(const analogue::Signal& signal,
                                        const analogue::Sync& sync) const {
        const analogue::System& system = *input_.system;
        if (system.colour == analogue::Colour::secam) {
            return analogue::usual_system(input_.scanning()).subcarrier_mhz();
        }
        constexpr double most_error_mhz = 0.001;
        const analogue::Subcarrier locked = find_subcarrier(signal.chroma, sync, system);
        const double mhz = locked.radians_per_us / (2 * std::numbers::pi);
        const bool is_sound =
            locked.burst_millivolts > 0 && std::abs(mhz - system.subcarrier_mhz()) < most_error_mhz;
        return is_sound ? mhz : system.subcarrier_mhz();
    }

    /// Tries the kinds that it resembles, the likeliest first.
    [[nodiscard]] Observation read_line(const Trace& trace, int line, double gain) const {
        constexpr double least_likeness = 0.7;
        const Outline own = outline_by([&](Interval time) { return trace.luma().mean(time); });
        std::vector<double> likeness(outlines_.size());
        std::ranges::transform(outlines_, likeness.begin(), [&](const Outline& outline) {
            return std::inner_product(own.begin(), own.end(), outline.begin(), 0.0);
        });
        for (auto best = std::ranges::max_element(likeness); *best > least_likeness;
             best = std::ranges::max_element(likeness)) {
            const auto kind = static_cast<int>(best - likeness.begin());
            const Observation found = read_elements({trace, input_.scanning(), line, kind, gain});
            if (found.has_test_lines()) {
                return found;
            }
            *best = 0;
        }
        return {};
    }

    analogue::Input input_;
    LineReader reader_;
    std::vector<int> all_lines_;
    std::vector<int> searched_;
    std::vector<Outline> outlines_;
};

} // namespace

Span frames_until(std::int64_t last, std::int64_t count, std::int64_t length) {
    const std::int64_t end = std::min(std::max(last + 1, count), length);
    return {std::max<std::int64_t>(end - count, 0), end};
}

Observations::Observations(const Setup& setup)
    : is_of_pictures_(setup.input().format<PictureFormat>().has_value()),
      frames_(setup.input().frames) {
    int source = 0;
    if (is_of_pictures_) {
        source = setup.add_input("composite-encode");
        setup.note("its input is pictures, so the lines that they carry are measured through "
                   "composite-encode, and sync and noise not at all");
    }
    const auto format = setup.input(source).format<CompositeFormat>();
    if (!format) {
        throw Refusal("it needs a composite signal or pictures, but its input is " +
                      setup.input().kind_name());
    }
    system_ = &analogue::system_named(format->system.view());
    Spec observer{observer_id};
    observer.set(lines_parameter.id, setup.text(lines_parameter));
    input_ = setup.add_input(observer.to_string(), source);
    const double mhz = format->sample_rate.to_double() / 1e6;
    if (mhz < (system_->scanning->lines == 625 ? 12.4 : 2 * noise_band_mhz.to)) {
        setup.warn(fmt::format("{:.4g} million samples a second hold nothing above {:.3g} MHz, so "
                               "some figures are missing or read low",
                               mhz, mhz / 2));
    }
}

Observation Observations::of_frame(const Call& call, std::int64_t frame) const {
    Observation seen = call.fetch_frame(input_, frame).side<Observation>().value_or(Observation{});
    if (is_of_pictures_) {
        seen.sync = {};
        seen.noise = {};
    }
    return seen;
}

Span Observations::recent_frames(const Call& call) const {
    return frames_until(call.frame_number(), call.integer(average_parameter), frames_);
}

void Observations::request_recent(const Call& call) const {
    const Span frames = recent_frames(call);
    for (std::int64_t frame = frames.first; frame < frames.end; ++frame) {
        call.need_frame(input_, frame);
    }
}

Observation Observations::recent(const Call& call) const {
    // The frame on show goes first, so that its kind of test lines is the one that counts.
    Observation mean = of_frame(call, call.frame_number());
    const Span frames = recent_frames(call);
    for (std::int64_t frame = frames.first; frame < frames.end; ++frame) {
        if (frame != call.frame_number()) {
            mean.add(of_frame(call, frame));
        }
    }
    return mean;
}

PluginPtr observer_step() {
    return define<Observer>(
        {.id = observer_id,
         .title = "Test line reader",
         .summary = "Reads each frame's test lines for the its meter and scopes.",
         .flags = BP_AUXILIARY,
         .parameters = {lines_parameter}});
}

} // namespace bp::its
