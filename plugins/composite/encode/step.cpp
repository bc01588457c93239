// The `composite-encode` step.
#include "composite/encode/modulators.hpp"
#include "composite/palplus/sending.hpp"
#include "composite/plugins.hpp"

#include "analogue/secam.hpp"

#include "analogue/insertion.hpp"
#include "signal/colorimetry.hpp"
#include "vbi/converting.hpp"
#include <backporch/ancillary.h>
#include <fmt/core.h>
#include <numbers>

namespace bp::composite {
namespace {

constexpr Parameter system_parameter{.id = "system",
                                     .type = Type::choice,
                                     .label = "System",
                                     .fallback = "auto",
                                     .choices = system_choices,
                                     .help = "Auto is PAL for 625 lines and NTSC for 525."};
constexpr Parameter sch_parameter{.id = "sch",
                                  .label = "SC/H phase",
                                  .unit = "°",
                                  .fallback = "0",
                                  .minimum = -180,
                                  .maximum = 180,
                                  .keyframes = true,
                                  .help = "How far the subcarrier leads its proper phase at sync."};
constexpr Parameter yc_parameter{.id = "yc",
                                 .type = Type::on_off,
                                 .label = "Y/C",
                                 .fallback = "off",
                                 .help = "Keeps luma and chroma apart, as S-Video does."};
constexpr Parameter notch_parameter{
    .id = "luma-notch",
    .type = Type::choice,
    .label = "Luma notch",
    .fallback = "auto",
    .choices = "auto|on|off",
    .help = "Takes detail near the subcarrier out of luma. Auto does so for composite SECAM."};

const System& chosen_system(const Setup& setup) {
    if (const std::string name = setup.text(system_parameter); name != "auto") {
        return system_named(name);
    }
    const Stream input = setup.input();
    const int height = input.picture().height;
    const bool suits_625 = height == 576 || (height > 486 && (input.rate / 25).den() == 1);
    return usual_system(suits_625 ? scanning_625 : scanning_525);
}

PictureFormat required_picture(const Setup& setup, const Grid& grid) {
    const Scanning& scanning = *grid.system().scanning;
    Stream wanted = setup.input();
    PictureFormat format = wanted.picture();
    if (grid.is_own() && (format.width != grid.width() || format.height != scanning.rows())) {
        throw Refusal(fmt::format("with grid=4fsc, {} takes pictures of {}x{}, not {}x{}",
                                  grid.system().title, grid.width(), scanning.rows(), format.width,
                                  format.height));
    }
    const PictureFormat digital = scanning.digital_picture();
    format.width = grid.width();
    format.height = digital.height;
    format.scan = format.is_interlaced() ? digital.scan : format.scan;
    format.range = format.is_rgb() ? Range::limited : format.range;
    format.depth = format.matrix == Matrix::bt601 ? format.depth : std::max(format.depth, 10);
    format.matrix = Matrix::bt601;
    format.chroma_shift_x = std::min(format.chroma_shift_x, 1);
    format.chroma_shift_y = 0;
    format.siting = format.chroma_shift_x == 0 ? format.siting : Siting::left;
    if (format.transfer == Transfer::pq || format.transfer == Transfer::hlg) {
        format.transfer = digital.transfer;
    }
    if (!signal::is_ordinary(format.primaries) && format.primaries != signal::ntsc_1953_primaries) {
        format.primaries = digital.primaries;
    }
    wanted.set_format(format);
    wanted.rate = scanning.rate;
    if (wanted.frames > 1) {
        wanted.frame_times.clear();
    }
    setup.require(wanted);
    return format;
}

std::optional<Fir> luma_trap(const Setup& setup, const System& system) {
    const std::string choice = setup.text(notch_parameter);
    const bool is_secam = system.colour == Colour::secam;
    if (choice == "off" || (choice == "auto" && (!is_secam || setup.is_on(yc_parameter)))) {
        return std::nullopt;
    }
    return band_pass(system.colour_mhz(), 0.2, 1.3, system.samples_per_us());
}

void add_sync(const System& system, Baseband& out) {
    const Scanning& scanning = *system.scanning;
    // The next line's edge starts within this one's row.
    for (const int half : {0, 1, 2}) {
        const Pulse pulse = scanning.pulse(out.line + (half / 2), half % 2);
        if (pulse != Pulse::none) {
            const double start = half * scanning.line_us() / 2;
            add_pulse(out.luma, out.clock, {start, start + scanning.width_us(pulse)},
                      scanning.sync_rise_us, -system.levels.sync);
        }
    }
}

class Encoder final : public Node {
public:
    explicit Encoder(Setup& setup)
        : system_(chosen_system(setup)), grid_(system_, setup),
          format_(required_picture(setup, grid_)), trap_(luma_trap(setup, system_)),
          output_(system_.format(setup.is_on(yc_parameter) ? 2 : 1)),
          line_writer_(system_, system_.samples_per_us()),
          drawn_(setup.add_input(vbi::draw_step_id)) {
        CompositeFacts facts{.aspect = format_.aspect,
                             .aspect_origin = format_.origins.aspect,
                             .has_setup = system_.levels.black > 0 ? 1 : 0,
                             .setup_origin = Origin::made};
        if (system_.extra == Extra::helper) {
            sender_.emplace(setup, grid_, format_);
            facts.aspect = {4, 3};
            facts.aspect_origin = Origin::made;
        }
        if (system_.colour == Colour::secam &&
            setup.text(sch_parameter) != sch_parameter.fallback) {
            setup.note("SECAM has no SC/H phase, so sch does nothing");
        }
        sampler_.emplace(grid_, sender_ ? sender_->format() : format_);
        setup.output.set_format(output_);
        facts.attach_to(setup.output);
    }

    void request(const Call& call) const override { call.need_frame(0, call.frame_number()); }

    [[nodiscard]] Frame render(const Call& call) const override {
        Job job{.number = call.frame_number(),
                .sch = call.number(sch_parameter),
                .picture = call.input()};
        const bool has_packets = job.picture.side_bytes(BP_RECORD_ANC_PACKETS).has_value();
        const Frame drawn = has_packets ? call.input(drawn_) : job.picture;
        job.inserted = lines_to_insert(call, drawn);
        if (sender_) {
            std::tie(job.picture, job.signalling) = sender_->letterbox(call, job.picture);
        }
        NewFrame result = call.new_frame(output_.shapes());
        constexpr int bands = 4;
        const int lines = system_.scanning->lines;
        std::atomic_bool clips = false;
        call.parallel_for(bands, [&](int band) {
            if (encode(job, {(band * lines / bands) + 1, (band + 1) * lines / bands}, result)) {
                clips = true;
            }
        });
        if (clips) {
            call.warn(
                "colours far outside the gamut take the signal beyond 1 V, where it is clipped");
        }
        result.remove_side(BP_RECORD_VBI_LINES);
        // Captions and teletext are in the signal now, and share its fate.
        if (const auto others = drawn.side_bytes(BP_RECORD_ANC_PACKETS)) {
            result.set_side_bytes(BP_RECORD_ANC_PACKETS, *others, BP_SIDE_OF_RATE);
        } else {
            result.remove_side(BP_RECORD_ANC_PACKETS);
        }
        set_line_timings(result, timings_of(job));
        return result;
    }

private:
    struct Job {
        std::int64_t number = 0;
        double sch = 0;
        Frame picture;
        std::vector<VbiLine> inserted;
        wss::Bits signalling = 0;
    };

    [[nodiscard]] std::vector<VbiLine> lines_to_insert(const Call& call,
                                                       const Frame& picture) const {
        std::vector<VbiLine> lines = vbi_lines_of(picture);
        std::erase_if(lines, [&](const VbiLine& inserted) {
            const int line = inserted.line;
            const bool is_free = is_open_line(system_, line) && (!sender_ || line != wss::line);
            if (!is_free) {
                call.warn(fmt::format("what was meant for line {} is left out: in {} that line is "
                                      "not free",
                                      line, system_.title));
            }
            if (is_free && system_.colour == Colour::secam && has_colour(inserted) &&
                (inserted.flags & BP_VBI_TEST_CHROMA) == 0) {
                call.warn(fmt::format("SECAM has no carrier on line {}, so its colour is left out",
                                      line));
            }
            return !is_free;
        });
        return lines;
    }

    [[nodiscard]] std::unique_ptr<Modulator> modulator_for(const Job& job) const {
        if (sender_) {
            return palplus::modulator(system_, job.number, job.sch, job.signalling);
        }
        if (system_.colour == Colour::secam) {
            return secam_modulator(system_, job.number);
        }
        return std::make_unique<QuadratureModulator>(system_, job.number, job.sch);
    }

    /// True if it had to clip.
    [[nodiscard]] bool encode(const Job& job, Lines lines, const NewFrame& result) const {
        const std::unique_ptr<Modulator> modulator = modulator_for(job);
        Baseband out(system_);
        bool clips = false;
        for (out.line = lines.first; out.line <= lines.last; ++out.line) {
            out.clock = system_.clock(out.line);
            sampler_->sample(job.picture, out);
            if (trap_) {
                trap_->run(out.luma.data(), out.chroma.inner());
                std::ranges::transform(out.luma.inner(), out.chroma.inner(), out.luma.data(),
                                       std::minus());
            }
            modulator->modulate(out);
            insert(job, out);
            add_sync(system_, out);
            clips = write(out, result) || clips;
        }
        return clips;
    }

    [[nodiscard]] Subcarrier::Line subcarrier_on(const Job& job, int line) const {
        return {system_.phase_at(job.number, line) + (job.sch * std::numbers::pi / 180),
                system_.v_sign(job.number, line)};
    }

    [[nodiscard]] std::vector<LineTiming> timings_of(const Job& job) const {
        std::vector<LineTiming> timings(system_.scanning->lines);
        for (int line = 1; line <= system_.scanning->lines; ++line) {
            timings[line - 1] = {{system_.start_of(line), system_.line_samples(), 0},
                                 system_.levels.sync,
                                 subcarrier_on(job, line),
                                 true};
        }
        return timings;
    }

    void insert(const Job& job, Baseband& out) const {
        for (const VbiLine& inserted : job.inserted) {
            if (inserted.line == out.line) {
                line_writer_.write(inserted, {out.clock, 0, subcarrier_on(job, out.line)}, out.luma,
                                   out.chroma);
            }
        }
    }

    [[nodiscard]] bool write(Baseband& out, const NewFrame& result) const {
        const int first = system_.first_sample(out.line);
        const int count = system_.first_sample(out.line + 1) - first;
        const auto write_run = [&](Row& row, int run) {
            return write_millivolts(row.inner().first(count),
                                    result.write<std::int16_t>(run).data + first);
        };
        if (output_.runs == 2) {
            const bool chroma_clips = write_run(out.chroma, 1);
            return write_run(out.luma, 0) || chroma_clips;
        }
        std::ranges::transform(out.luma.inner(), out.chroma.inner(), out.luma.data(), std::plus());
        return write_run(out.luma, 0);
    }

    const System& system_;
    Grid grid_;
    PictureFormat format_;
    std::optional<Fir> trap_;
    CompositeFormat output_;
    LineWriter line_writer_;
    /// The input whose captions and teletext are on lines.
    int drawn_;
    std::optional<palplus::Sender> sender_;
    std::optional<PictureSampler> sampler_;
};

} // namespace

PluginPtr encode_step() {
    return define<Encoder>(
        {.id = "composite-encode",
         .title = "Composite encoder",
         .summary = "Makes an NTSC, PAL, SECAM or PALplus signal, with sync and burst.",
         .parameters = {system_parameter, sch_parameter, yc_parameter, notch_parameter,
                        grid_parameter, palplus::mode_parameter, palplus::colour_plus_parameter}});
}

} // namespace bp::composite
