// The `composite-decode` step.
#include "composite/decode/demodulators.hpp"
#include "composite/decode/timebase.hpp"
#include "composite/decode/vbi.hpp"
#include "composite/palplus/receiving.hpp"
#include "composite/plugins.hpp"

#include <fmt/core.h>

namespace bp::composite {
namespace {

enum class Method { notch, simple, delay_line, spatial, temporal };

// In the order of Method.
constexpr Parameter method_parameter{
    .id = "method",
    .type = Type::choice,
    .label = "Method",
    .fallback = "2d",
    .choices = "notch|simple|delay-line|2d|3d",
    .help = "How chroma is parted from luma. Simple and delay-line are PAL's classic receivers; 2d "
            "adapts to the picture, and 3d also combs through time where it is still."};
constexpr Parameter setup_parameter{
    .id = "setup",
    .type = Type::choice,
    .label = "Set-up",
    .fallback = "auto",
    .choices = "auto|on|off",
    .help = "Whether black is 7.5 IRE above blanking. Auto follows the file, or else the system."};
constexpr Parameter acc_parameter{.id = "acc",
                                  .type = Type::on_off,
                                  .label = "Colour from burst",
                                  .fallback = "on",
                                  .help = "Scales chroma to give the burst its proper size."};

Method method_for(const Setup& setup, const System& system) {
    const auto asked = static_cast<Method>(setup.integer(method_parameter));
    if (system.colour == Colour::secam && asked == Method::temporal) {
        setup.note("SECAM cannot be combed through time, so it is decoded as with 2d");
    }
    if (system.colour == Colour::ntsc && (asked == Method::simple || asked == Method::delay_line)) {
        setup.note("NTSC has no " + setup.text(method_parameter) +
                   " receiver, so the notch is used");
    }
    return system.colour == Colour::secam ? std::min(asked, Method::spatial) : asked;
}

Vertical vertical_for(Method method, const System& system) {
    const bool is_classic = method == Method::simple || method == Method::delay_line;
    if (system.colour == Colour::secam) {
        return is_classic ? Vertical::delay_line : Vertical::interpolating;
    }
    if (system.colour == Colour::ntsc || method == Method::simple) {
        return Vertical::none;
    }
    return is_classic ? Vertical::delay_line : Vertical::centred;
}

struct Range {
    Levels levels;
    Origin origin;
};

/// As they are once sync has its proper depth.
Range range_for(const Setup& setup, const Input& input, const System& system) {
    const std::string choice = setup.text(setup_parameter);
    const bool is_told = input.facts.setup_origin != Origin::assumed;
    const bool is_named = setup.text(expected_system_parameter) != "auto";
    if (choice != "auto") {
        Levels levels = system.levels;
        // PAL-M without set-up is made with the proportions of 625-line PAL.
        if (system.name == "pal-m" && choice == "off" && !is_told) {
            levels.white = levels.sync * 7 / 3;
        }
        levels.black = choice == "on" ? levels.white * 0.075 : 0;
        return {levels, Origin::overridden};
    }
    const bool asks_for_japan = is_named && system.name == "ntsc-j";
    const Levels levels = asks_for_japan ? system.levels : system.levels_for(input.facts);
    if (system.scanning->lines == 625 || input.facts.setup_origin == Origin::made) {
        return {levels, Origin::made};
    }
    setup.note(fmt::format(
        "set-up cannot be seen in a signal, so {} is assumed, as {}; setup={} says otherwise",
        levels.black > 0 ? "7.5 IRE" : "none",
        is_told && !asks_for_japan ? "the file has it" : fmt::format("in {}", system.title),
        levels.black > 0 ? "off" : "on"));
    return {levels, Origin::assumed};
}

class Decoder final : public Node {
public:
    explicit Decoder(Setup& setup)
        : input_(setup), system_(system_for(setup, input_)),
          steady_(setup.add_input(fmt::format("timebase:system={},agc={},clamp={},follow={}",
                                              system_.name, setup.text(agc_parameter),
                                              setup.text(clamp_parameter),
                                              setup.text(follow_parameter)))),
          frames_(setup.output.frames), method_(method_for(setup, system_)),
          range_(range_for(setup, input_, system_)), has_acc_(setup.is_on(acc_parameter)),
          sampling_(Grid(system_, setup)), nominal_(Sync::nominal(system_, system_.frame_samples)),
          model_(system_), vbi_(system_, range_.levels.white) {
        PictureFormat format = sampling_.format;
        format.aspect = input_.facts.aspect;
        format.origins.aspect = input_.facts.aspect_origin;
        format.origins.range = range_.origin;
        if (system_.extra == Extra::helper) {
            receiver_.emplace();
            if (input_.facts.setup_origin != Origin::made) {
                setup.note("this PALplus decoder suits only Backporch's own encoder; for a "
                           "broadcast, use system=pal");
            }
            format.aspect = {16, 9};
            format.origins.aspect = Origin::made;
        }
        setup.output.set_format(format);
        setup.output.records.erase(CompositeFacts::record_id);
    }

    void request(const Call& call) const override {
        call.need_frame(0, call.frame_number());
        call.need_frame(steady_, call.frame_number());
        for (const std::int64_t frame : neighbours_of(call.frame_number())) {
            call.need_frame(steady_, frame);
        }
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame source = call.input(steady_);
        Job job{Signal(source, *system_.scanning)};
        lock_to_colour(call, job);
        find_neighbours(call, job);
        const auto signalling = receiver_ ? wss::read(job.signal.luma, nominal_) : std::nullopt;
        job.signalling = signalling.value_or(0);

        Canvas canvas(call, sampling_.format);
        call.parallel_for(2, [&](int field) { decode(job, field, canvas); });
        if (receiver_) {
            canvas = receiver_->restore(call, canvas, sampling_, job.signal, job.subcarrier,
                                        job.signalling);
        }
        NewFrame result = canvas.rounded(call);
        set_vbi_lines(result, vbi_.read(job.signal));
        if (receiver_ && (job.signalling & wss::helper) == 0 && !source.damage()) {
            result.mark_damaged(
                "line 23 announces no PALplus helper, so the letterbox is only enlarged");
        }
        return result;
    }

private:
    struct Job {
        Signal signal;
        /// For each field.
        std::array<bool, 2> has_colour{};
        Subcarrier subcarrier;
        std::optional<secam::Sequence> sequence;
        std::optional<Neighbours> neighbours;
        wss::Bits signalling = 0;
    };

    /// The two with inverted subcarrier, and then two that are alike; none if it does not comb.
    [[nodiscard]] std::vector<std::int64_t> neighbours_of(std::int64_t frame) const {
        const int apart = system_.sequence_frames / 2;
        if (method_ != Method::temporal || apart == 0 || input_.format.runs == 2) {
            return {};
        }
        if (frame >= apart && frame + apart < frames_) {
            return {frame - apart, frame + apart, frame - apart, frame + apart};
        }
        const int step = frame < apart ? apart : -apart;
        if (!Span{0, frames_}.contains(frame + (2 * step))) {
            return {};
        }
        return {frame + step, frame + step, frame, frame + (2 * step)};
    }

    void find_neighbours(const Call& call, Job& job) const {
        std::vector<Run> runs;
        for (const std::int64_t frame : neighbours_of(call.frame_number())) {
            runs.push_back(Signal(call.fetch_frame(steady_, frame), *system_.scanning).luma);
        }
        if (!runs.empty() && are_inverse(job.signal.luma, runs[0], system_) &&
            are_inverse(job.signal.luma, runs[1], system_)) {
            job.neighbours = Neighbours{{runs[0], runs[1]}, {runs[2], runs[3]}};
        } else if (method_ == Method::temporal && job.has_colour[0] && input_.format.runs == 1) {
            call.note(
                "frames with no neighbour of opposite subcarrier phase are decoded as with 2d");
        }
    }

    void lock_to_colour(const Call& call, Job& job) const {
        if (system_.colour == Colour::secam) {
            job.sequence = secam::Sequence::find(job.signal.chroma, nominal_);
            job.has_colour.fill(job.sequence.has_value());
        } else {
            job.subcarrier = find_subcarrier(job.signal.chroma, nominal_, system_);
            job.has_colour = {job.subcarrier.field_millivolts[0] > 0,
                              job.subcarrier.field_millivolts[1] > 0};
        }
        if (!job.has_colour[0] || !job.has_colour[1]) {
            call.warn(
                fmt::format("where no {} {} is found, the colour killer leaves black and white",
                            system_.title, system_.colour == Colour::secam ? "carrier" : "burst"));
        }
    }

    /// The standards give PAL-M bursts of several sizes, and any of them is taken as right.
    [[nodiscard]] double chroma_span(double found) const {
        const double least = system_.burst.millivolts;
        const double most = system_.name == "pal-m" ? 317 : least;

        return range_.levels.span() * (has_acc_ ? found / std::clamp(found, least, most) : 1);
    }

    [[nodiscard]] SeparatorPtr separator_for(const Job& job, int field, Lines lines) const {
        if (!job.has_colour.at(field) || job.signal.is_split()) {
            return nullptr;
        }
        if (method_ < Method::spatial || job.sequence) {
            return band_separator(system_);
        }
        SeparatorPtr separator =
            (job.signalling & wss::colour_plus) != 0
                ? palplus::pair_separator(system_, job.signal.luma, job.subcarrier)
                : tile_separator(model_, system_, job.signal.luma, job.subcarrier, lines);
        return job.neighbours ? frame_separator(system_, *job.neighbours, std::move(separator))
                              : std::move(separator);
    }

    [[nodiscard]] std::unique_ptr<Demodulator> demodulator_for(const Job& job, int field) const {
        if (!job.has_colour.at(field)) {
            return nullptr;
        }
        return job.sequence
                   ? secam_demodulator(system_, job.signal.chroma, *job.sequence,
                                       method_ == Method::spatial)
                   : quadrature_demodulator(system_, job.subcarrier,
                                            chroma_span(job.subcarrier.field_millivolts.at(field)));
    }

    /// Takes chroma out of luma, leaves only the picture's part of a half line, and makes levels.
    void finish_luma(int line, Row& luma, Row& chroma, bool has_chroma_in_it) const {
        const Scanning& scanning = *system_.scanning;
        const LineClock clock = system_.clock(line);
        const Interval time = scanning.picture_on(line);
        if (range_.levels.black > 0) {
            add_pulse(luma, clock, time, scanning.blanking_rise_us, -range_.levels.black);
        }
        const auto gain = static_cast<float>(1 / range_.levels.span());
        const float share = has_chroma_in_it ? 1 : 0;
        for (int x = 0; x < luma.size(); ++x) {
            luma[x] = (luma[x] - (share * chroma[x])) * gain;
        }
        constexpr double slack_us = 0.5;
        for (Row* row : {&luma, &chroma}) {
            keep_only(*row, clock, {time.from - slack_us, time.to + slack_us},
                      scanning.blanking_rise_us);
        }
    }

    void decode(const Job& job, int field, const Canvas& canvas) const {
        const Scanning& scanning = *system_.scanning;
        const Lines rows = receiver_ ? palplus::letterbox_rows : Lines{0, scanning.rows() - 1};
        const int parity = field == scanning.top_field ? 0 : 1;
        const Lines lines{scanning.line_of(rows.first + ((rows.first + parity) % 2)),
                          scanning.line_of(rows.last - ((rows.last + parity) % 2))};
        const SeparatorPtr separator = separator_for(job, field, lines);
        const std::unique_ptr<Demodulator> demodulator = demodulator_for(job, field);
        Row luma(system_.row_samples());
        Row chroma = luma;
        Row cb = luma;
        Row cr = luma;
        for (int line = lines.first; line <= lines.last; ++line) {
            job.signal.luma.read(system_.first_sample(line), luma);
            if (separator) {
                separator->find_chroma(line, luma, chroma);
            } else if (job.signal.is_split()) {
                job.signal.chroma.read(system_.first_sample(line), chroma);
            }
            finish_luma(line, luma, chroma, separator != nullptr);
            if (demodulator) {
                demodulator->demodulate(line, chroma, cb, cr);
            }
            const int row = *scanning.row_of(line);
            sampling_.luma(line, luma, canvas[0].row(row));
            sampling_.chroma(line, cb, canvas[1].row(row));
            sampling_.chroma(line, cr, canvas[2].row(row));
        }
        canvas.mix_chroma(vertical_for(method_, system_), rows, parity);
    }

    Input input_;
    const System& system_;
    /// The input that has been through the timebase corrector.
    int steady_;
    std::int64_t frames_;
    Method method_;
    Range range_;
    bool has_acc_;
    Sampling sampling_;
    Sync nominal_;
    tiles::Model model_;
    VbiReader vbi_;
    std::optional<palplus::Receiver> receiver_;
};

} // namespace

PluginPtr decode_step() {
    return define<Decoder>(
        {.id = "composite-decode",
         .title = "Composite decoder",
         .summary = "Makes pictures of an NTSC, PAL, SECAM or PALplus signal, as a receiver does.",
         .parameters = {method_parameter, expected_system_parameter, setup_parameter, agc_parameter,
                        acc_parameter, clamp_parameter, follow_parameter, grid_parameter}});
}

} // namespace bp::composite
