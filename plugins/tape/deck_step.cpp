// The `tape-deck` step: records a steady composite signal and plays it back, once or many times.
#include "analogue/seeds.hpp"
#include "signal/decibels.hpp"
#include "tape/colour.hpp"
#include "tape/excerpt.hpp"
#include "tape/luma.hpp"
#include "tape/parameters.hpp"
#include "tape/plugins.hpp"

#include <fmt/core.h>

#include <atomic>
#include <numbers>

namespace bp::tape {
namespace {

using analogue::Signal;

constexpr int piece_lines = 12;
constexpr int excerpt_lines = 16;
/// The excerpt is a real wave, which needs more samples than its envelope.
constexpr int excerpt_oversampling = 4;

analogue::Input recordable_input(const Setup& setup) {
    const analogue::Input input(setup);
    const analogue::System& system = *input.system;
    if (system.colour == analogue::Colour::secam || system.name == "ntsc-4.43") {
        throw Refusal(fmt::format("it records NTSC and PAL, but not {}; add the step "
                                  "composite-decode before it, to record the pictures as {}",
                                  system.title, analogue::usual_system(input.scanning()).title));
    }
    if (!input.is_at_4fsc()) {
        throw Refusal("it needs four samples to a cycle of the subcarrier; add the step timebase "
                      "before it");
    }
    if (system.extra == analogue::Extra::helper) {
        setup.warn(
            "most of the PALplus helper lies outside the tape's band of colour, and is lost");
    }
    return input;
}

Format format_for(const Setup& setup, const analogue::Scanning& scanning) {
    if (setup.text(format_parameter) == "s-vhs") {
        return super_vhs;
    }
    return scanning.lines == 625 ? vhs_625 : vhs_525;
}

/// One pass through the deck.
struct Generation {
    Signal signal;
    /// For the two parts of the FM's envelope.
    std::array<Noise, 2> noises;
    Tracks tracks;
};

class Deck final : public Node {
public:
    explicit Deck(Setup& setup)
        : input_(recordable_input(setup)), format_(format_for(setup, input_.scanning())),
          luma_(format_, input_, setup.is_on(emphasis_parameter)),
          colour_(*input_.system, setup.is_on(comb_parameter)),
          below_fm_([](double mhz) { return analogue::roll_off(mhz, 1, 1.5); },
                    input_.samples_per_us(), 2.5) {
        static_cast<void>(first_line_shown(setup));
        // The clips shift sync's edge by what comes before it, which a receiver should not follow.
        input_.facts.is_steady = 1;
        input_.facts.attach_to(setup.output);
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        Frame copy = call.input();
        const NewFrame store = call.new_frame({{input_.format.frame_samples, 1, sizeof(float)}});
        const std::span under = store.write<float>(0).row(0);
        for (std::int64_t number = 1;; ++number) {
            call.stop_if_cancelled();
            const Generation generation = generation_of(call, number, copy, under);
            in_pieces(call, [&](int first, int count) {
                colour_.record(generation.signal.chroma, first, under.subspan(first, count));
            });
            NewFrame played = play(call, generation);
            if (number >= call.integer(generations_parameter)) {
                attach_excerpt(generation, first_line_shown(call), played);
                return played;
            }
            copy = played;
        }
    }

private:
    [[nodiscard]] int first_line_shown(const Context& context) const {
        const analogue::Scanning& scanning = input_.scanning();
        if (!context.has(line_parameter)) {
            return (scanning.fields[0].first + scanning.fields[0].last) / 2;
        }
        const auto line = static_cast<int>(context.integer(line_parameter));
        if (line > scanning.lines) {
            throw Refusal(fmt::format("scope-line is {}, but the signal has only {} lines", line,
                                      scanning.lines));
        }
        return line;
    }

    [[nodiscard]] Generation generation_of(const Call& call, std::int64_t number,
                                           const Frame& source,
                                           std::span<const float> under) const {
        const auto seeds =
            analogue::seeds_from<3>({call.integer(seed_parameter), call.frame_number(), number});
        const float rms = luma_.noise_for(call.number(cnr_parameter));
        // The same density, in a real signal that has half of the envelope's band.
        const auto colour_rms =
            static_cast<float>(rms / std::numbers::sqrt2 / colour_level_per_millivolt);
        const auto crosstalk =
            static_cast<float>(signal::amplitude_of(call.number(crosstalk_parameter)));
        return {Signal(source, input_.scanning()),
                {{{seeds[0], rms}, {seeds[1], rms}}},
                {under, crosstalk, {seeds[2], colour_rms}}};
    }

    /// The pieces start with a line, so their seams lie in sync.
    template <typename Work> void in_pieces(const Call& call, const Work& work) const {
        const int lines = input_.scanning().lines;
        call.parallel_for((lines + piece_lines - 1) / piece_lines, [&](int piece) {
            const int first = input_.system->first_sample((piece * piece_lines) + 1);
            const int end =
                input_.system->first_sample(std::min((piece + 1) * piece_lines, lines) + 1);
            work(first, end - first);
        });
    }

    [[nodiscard]] Stretch fm_of(const Generation& generation, int first, int count) const {
        Stretch stretch = luma_.record(generation.signal.luma, first, count);
        luma_.pass_tape(stretch, generation.noises);
        return stretch;
    }

    [[nodiscard]] NewFrame play(const Call& call, const Generation& generation) const {
        NewFrame played = call.new_frame(input_.format.shapes());
        std::atomic_bool clips = false;
        in_pieces(call, [&](int first, int count) {
            std::vector<Row> runs(2, Row(count, 0));
            luma_.play(fm_of(generation, first, count), runs[0].inner());
            colour_.play(generation.tracks, first, runs[1].inner());
            if (!generation.signal.is_split()) {
                std::ranges::transform(runs[0].inner(), runs[1].inner(), runs[0].data(),
                                       std::plus());
            }
            for (int run = 0; run < played.plane_count(); ++run) {
                if (analogue::write_millivolts(runs[run].inner(),
                                               played.write<std::int16_t>(run).data + first)) {
                    clips = true;
                }
            }
        });
        if (clips) {
            call.warn(analogue::clipping_warning);
        }
        return played;
    }

    /// `zero` is the place in the row of the first that is made.
    [[nodiscard]] std::vector<float> oversampled(const Row& row, double zero, int count) const {
        std::vector<float> fine(static_cast<std::size_t>(count) * excerpt_oversampling);
        interpolator_.run(row.data(), zero, 1.0 / excerpt_oversampling, fine);
        return fine;
    }

    [[nodiscard]] std::vector<float> wave_of(const Generation& generation, const Stretch& fm,
                                             double zero) const {
        Row read(fm.real.size());
        Row under(fm.real.size());
        colour_.read(generation.tracks, fm.first, read.inner());
        below_fm_.run(read.data(), under.inner());

        std::vector<float> wave = oversampled(under, zero, fm.count);
        // A running sum is half a sample ahead of the integral.
        const std::vector<float> real = oversampled(fm.real, zero - 0.5, fm.count);
        const std::vector<float> imaginary = oversampled(fm.imaginary, zero - 0.5, fm.count);
        const std::complex<double> turn =
            std::polar(1.0, 2 * std::numbers::pi * luma_.centre_mhz() /
                                (input_.samples_per_us() * excerpt_oversampling));
        std::complex<double> carrier = 1;
        for (std::size_t at = 0; at < wave.size(); ++at) {
            wave[at] =
                static_cast<float>((wave[at] * colour_level_per_millivolt) +
                                   (real[at] * carrier.real()) - (imaginary[at] * carrier.imag()));
            carrier *= turn;
        }
        return wave;
    }

    void attach_excerpt(const Generation& generation, int line, NewFrame& frame) const {
        const analogue::System& system = *input_.system;
        const int last = std::min(line + excerpt_lines - 1, input_.scanning().lines);
        const auto first = static_cast<int>(system.start_of(line));
        const Stretch fm = fm_of(generation, first, (last + 1 - line) * system.row_samples());
        const double zero = system.start_of(line) - fm.first;
        frame.set_side(Excerpt{.format = format_.title,
                               .first_line = line,
                               .last_line = last,
                               .samples_per_us = input_.samples_per_us() * excerpt_oversampling,
                               .colour_under_mhz = colour_under_mhz(system),
                               .sync_tip_mhz = format_.sync_tip,
                               .peak_white_mhz = format_.peak_white,
                               .dark_clip_mhz = format_.frequency_of(format_.dark_clip),
                               .white_clip_mhz = format_.frequency_of(format_.white_clip)});
        frame.set_side_bytes(Excerpt::wave_id, bytes_of_array(wave_of(generation, fm, zero)),
                             Excerpt::side_flags);

        // Straight lines between the samples, since sinc would ring beyond the clips.
        std::vector<float> drive(static_cast<std::size_t>(system.row_samples()) *
                                 excerpt_oversampling);
        joiner_.run(fm.drive.data(), zero, 1.0 / excerpt_oversampling, drive);
        frame.set_side_bytes(Excerpt::drive_id, bytes_of_array(drive), Excerpt::side_flags);
    }

    analogue::Input input_;
    Format format_;
    LumaPath luma_;
    ColourPath colour_;
    /// In the excerpt, it keeps colour's noise out of the band where the FM has its own.
    Fir below_fm_;
    analogue::Interpolator interpolator_ = analogue::Interpolator::sinc(24);
    analogue::Interpolator joiner_ = analogue::Interpolator::linear();
};

} // namespace

PluginPtr deck_step() {
    return define<Deck>({.id = "tape-deck",
                         .title = "Tape deck",
                         .summary = "Records a steady composite signal and plays it back.",
                         .flags = BP_AUXILIARY,
                         .parameters = deck_parameters()});
}

} // namespace bp::tape
