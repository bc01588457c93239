// The `timebase` step: puts any composite signal on its system's own samples and levels.
#include "composite/decode/timebase.hpp"

#include "analogue/smoothing.hpp"
#include "analogue/sync.hpp"
#include "composite/plugins.hpp"

#include <fmt/core.h>

namespace bp::composite {
namespace {

/// In samples. Less than this is more likely noise than an error.
constexpr double timing_slack = 0.05;

class Timebase final : public Node {
public:
    explicit Timebase(Setup& setup)
        : input_(setup), system_(system_for(setup, input_)), has_agc_(setup.is_on(agc_parameter)),
          has_clamp_(setup.is_on(clamp_parameter)),
          follows_(setup.text(follow_parameter) == "auto" ? input_.facts.is_steady == 0
                                                          : setup.is_on(follow_parameter)),
          output_(system_.format(input_.format.runs)),
          ratio_(1.0 * input_.format.frame_samples / system_.frame_samples),
          filter_(Interpolator::sinc(static_cast<int>(16 * std::max(ratio_ - 0.01, 1.0)),
                                     0.5 / std::max(ratio_, 1.0))) {
        output_.first_in_sequence = input_.format.first_in_sequence % output_.sequence_frames;
        setup.output.set_format(output_);
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame source = call.input();
        const Signal signal(source, input_.scanning());
        Sync sync = find_sync(signal.luma, system_, !follows_);
        discount_echoes(signal.luma, input_.scanning(), sync);
        const double gain = has_agc_ && sync.is_found ? system_.levels.sync / sync.depth : 1;
        if (!has_clamp_) {
            level_out(sync);
        }
        const bool is_steady = keeps_time(sync);
        const bool passes = is_steady && keeps_levels(sync, gain);
        NewFrame result =
            passes ? NewFrame::derived_from(source) : call.new_frame(output_.shapes());
        if (!passes) {
            const Correction correction{sync, gain, is_steady};
            std::atomic_bool clips = false;
            call.parallel_for(2 * result.plane_count(), [&](int part) {
                if (correct(part < 2 ? signal.luma : signal.chroma, correction, part % 2, part < 2,
                            result.write<std::int16_t>(part / 2).data)) {
                    clips = true;
                }
            });
            if (clips) {
                call.warn("at its proper level the signal goes beyond 1 V, and is clipped there");
            }
        }
        if (const std::string fault = sync.fault(); !fault.empty()) {
            result.mark_damaged(fault);
        }
        return result;
    }

private:
    struct Correction {
        const Sync& sync;
        double gain;
        bool is_steady;
    };

    /// One blanking level for the whole frame.
    static void level_out(Sync& sync) {
        double sum = 0;
        for (const Sync::Line& line : sync.lines) {
            sum += line.blanking;
        }
        for (Sync::Line& line : sync.lines) {
            line.blanking = sum / static_cast<double>(sync.lines.size());
        }
    }

    [[nodiscard]] bool keeps_time(const Sync& sync) const {
        bool keeps = input_.format.frame_samples == system_.frame_samples;
        for (int line = 1; line <= system_.scanning->lines && keeps; ++line) {
            keeps = std::abs(sync[line].start - system_.start_of(line)) < timing_slack;
        }
        return keeps;
    }

    /// To a quarter of a 10-bit code.
    static bool keeps_levels(const Sync& sync, double gain) {
        const auto is_at_0 = [](const Sync::Line& line) { return std::abs(line.blanking) < 0.2; };
        return std::abs(gain - 1) < 3e-4 && std::ranges::all_of(sync.lines, is_at_0);
    }

    /// True if it had to clip.
    bool correct(const Run& run, const Correction& correction, int field, bool is_luma,
                 std::int16_t* codes) const {
        const Scanning& scanning = *system_.scanning;
        Row in(static_cast<int>((system_.row_samples() * 1.05 + 4) * ratio_), filter_.reach() + 1);
        std::vector<float> out;
        bool clips = false;
        for (int line = 1; line <= scanning.lines; ++line) {
            if (scanning.field_of(line) != field) {
                continue;
            }
            const Sync::Line& found = correction.sync[line];
            const int first = system_.first_sample(line);
            out.resize(system_.first_sample(line + 1) - first);
            if (correction.is_steady) {
                run.read(first, out);
            } else {
                const double step = found.length / system_.line_samples();
                const double place = found.start - (system_.clock(line).zero * step);
                run.read(std::llround(std::floor(place)), in);
                filter_.run(in.data(), place - std::floor(place), step, out);
            }
            const auto blanking = static_cast<float>(is_luma ? found.blanking : 0);
            const auto gain = static_cast<float>(correction.gain);
            std::ranges::for_each(out, [=](float& sample) { sample = (sample - blanking) * gain; });
            clips = write_millivolts(out, codes + first) || clips;
        }
        return clips;
    }

    Input input_;
    const System& system_;
    bool has_agc_;
    bool has_clamp_;
    bool follows_;
    CompositeFormat output_;
    double ratio_;
    Interpolator filter_;
};

} // namespace

const System& system_for(const Setup& setup, const Input& input) {
    const std::string name = setup.text(expected_system_parameter);
    const System& system = name == "auto" ? *input.system : system_named(name);
    if (system.scanning->lines != input.scanning().lines) {
        throw Refusal(fmt::format("system: {} has {} lines, but this signal has {}", system.title,
                                  system.scanning->lines, input.scanning().lines));
    }
    return system;
}

PluginPtr timebase_step() {
    return define<Timebase>(
        {.id = "timebase",
         .title = "Timebase corrector",
         .summary = "Steadies a composite signal's lines, restores its levels, and samples it at "
                    "four times the subcarrier. The decoder has one built in.",
         .parameters = {expected_system_parameter, agc_parameter, clamp_parameter,
                        follow_parameter}});
}

} // namespace bp::composite
