// The `scanning` scope: how a beam draws the picture.
#include "scanning/screen.hpp"
#include "signal/resampler.hpp"

#include <backporch/plugin.hpp>

#include <fmt/core.h>

namespace bp::scanning {
namespace {

using lettering::Align;
using lettering::Sheet;

constexpr int fewest_lines = 15;
constexpr int usual_lines = 25;

constexpr Parameter lines_parameter{
    .id = "lines",
    .type = Type::integer,
    .label = "Lines",
    .minimum = fewest_lines,
    .maximum = 4320,
    .keyframes = true,
    .help = "Those that are seen in a frame, up to the picture's own. Left out, 25."};
constexpr Parameter scan_parameter{.id = "scan",
                                   .type = Type::choice,
                                   .label = "Scan",
                                   .fallback = "auto",
                                   .choices = "auto|interlaced|progressive",
                                   .help = "auto is the picture's own."};
constexpr Parameter time_parameter{.id = "time",
                                   .label = "Time",
                                   .unit = "%",
                                   .fallback = "100",
                                   .minimum = 0,
                                   .maximum = 100,
                                   .keyframes = true,
                                   .help = "How much of the frame's time has passed."};
constexpr Parameter tint_parameter{.id = "tint",
                                   .type = Type::on_off,
                                   .label = "Tint fields",
                                   .fallback = "on",
                                   .help = "The first field is amber and the second blue."};
constexpr Parameter beam_parameter{.id = "beam",
                                   .type = Type::on_off,
                                   .label = "Show beam",
                                   .fallback = "on",
                                   .help = "The spot, and its flyback as dashes."};

/// Under the screen, for the figures and the frame's time.
constexpr int footer = 108;

Scan scan_of(const Setup& setup, const PictureFormat& format) {
    const std::string choice = setup.text(scan_parameter);
    if (choice == "progressive") {
        return Scan::progressive;
    }
    return choice == "interlaced" && !format.is_interlaced() ? Scan::top_first : format.scan;
}

/// As wide as the screen, with the picture's own rows.
PictureFormat scene_format_for(const PictureFormat& format, int screen_height) {
    const double shape = std::clamp(format.aspect.to_double(), 0.25, 4.0);
    return Sheet::format_of(static_cast<int>(std::lround(screen_height * shape)), format.height);
}

signal::Resampler converter(PictureFormat from, const PictureFormat& to) {
    from.scan = Scan::progressive;
    return {from,
            to,
            {signal::Axis::filling(from.width, to.width),
             signal::Axis::filling(from.height, to.height)}};
}

class Scope final : public Node {
public:
    explicit Scope(Setup& setup)
        : stream_(setup.input()), format_(stream_.picture()), scan_(scan_of(setup, format_)),
          screen_height_(std::clamp(format_.height, 960, 2160)),
          scene_format_(scene_format_for(format_, screen_height_)),
          sheet_format_(Sheet::format_of(scene_format_.width, screen_height_ + footer)),
          converter_(converter(format_, scene_format_)),
          face_(lettering::Font::semibold, std::min(52.0, scene_format_.width / 22.0)) {

        if (format_.is_interlaced()) {
            moments_ = setup.add_input("deinterlace:rate=field");
        } else if (scan_ != Scan::progressive) {
            setup.note("the picture is progressive, so both fields show the same moment");
        }
        if (format_.transfer == Transfer::pq || format_.transfer == Transfer::hlg) {
            setup.note("the HDR signal is drawn without conversion, so brightness is not true");
        }
        setup.output.set_format(sheet_format_);
    }

    void request(const Call& call) const override {
        for (int moment = 0; moment < moment_count(); ++moment) {
            call.need_frame(moments_, number_of(call, moment));
        }
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Beam beam(lines_of(call), scan_);
        std::vector<Frame> scenes(moment_count());
        for (int moment = 0; moment < moment_count(); ++moment) {
            scenes[moment] = scene_of(call, call.fetch_frame(moments_, number_of(call, moment)));
        }
        scenes.resize(beam.fields(), scenes.front());

        const Sheet sheet(call, sheet_format_);
        const double share = call.number(time_parameter) / 100;
        const Screen screen{sheet, sheet_format_.width, screen_height_, beam,
                            share * beam.frame_time()};
        const bool has_tint = beam.fields() == 2 && call.is_on(tint_parameter);
        screen.draw_lines(call, scenes, has_tint);
        if (call.is_on(beam_parameter)) {
            screen.draw_beam();
        }
        const Rational seconds =
            stream_.time_of(call.frame_number() + 1) - stream_.time_of(call.frame_number());
        draw_footer(screen, 1000 * share * seconds.to_double());
        return sheet.frame();
    }

private:
    [[nodiscard]] int lines_of(const Call& call) const {
        const int most = std::max(format_.height, fewest_lines);
        if (!call.has(lines_parameter)) {
            return std::min(usual_lines, most);
        }
        const auto lines = static_cast<int>(call.integer(lines_parameter));
        if (lines > most) {
            call.warn(fmt::format("the picture has {} lines, so {} are drawn and no more",
                                  format_.height, most));
        }
        return std::min(lines, most);
    }

    [[nodiscard]] int moment_count() const {
        return format_.is_interlaced() ? signal::fields_of(scan_) : 1;
    }

    [[nodiscard]] std::int64_t number_of(const Call& call, int moment) const {
        return (call.frame_number() * signal::fields_of(format_.scan)) + moment;
    }

    [[nodiscard]] Frame scene_of(const Call& call, const Frame& picture) const {
        constexpr int bands = 4;
        NewFrame scene = call.new_frame(scene_format_.shapes());
        call.parallel_for(bands, [&](int band) {
            converter_.run(signal::planes_of(picture), signal::planes_of(scene), band, bands);
        });
        return scene;
    }

    /// The frame's time as a bar, with a gap for each field's blanking.
    void draw_footer(const Screen& screen, double milliseconds) const {
        const Sheet& sheet = screen.sheet;
        const Beam& beam = screen.beam;
        const int middle = screen.height + (footer / 2) + 4;
        const auto at = [&](double share) {
            return Point{share * screen.width, static_cast<double>(middle)};
        };
        sheet.write(face_, fmt::format("{} · {}:1", beam.lines(), beam.fields()), at(0.015),
                    Align::left, Sheet::ink);
        sheet.write(face_, fmt::format("{:.1f} ms", milliseconds), at(0.985), Align::right,
                    Sheet::ink);
        const auto x_of = [&](double time) {
            return static_cast<int>(at(std::lerp(0.26, 0.76, time / beam.frame_time())).x);
        };
        const auto fill = [&](double from, double to, std::uint32_t colour) {
            sheet.fill({x_of(from), middle - 11, x_of(to) - x_of(from), 22}, colour);
        };
        for (int field = 0; field < beam.fields(); ++field) {
            const std::uint32_t colour = beam.fields() == 2 ? field_colours[field] : Sheet::ink;
            const double start = beam.start_of(field);
            const double end = start + beam.descent();
            fill(start, end, lettering::mixed(Sheet::ground, colour, 0.28));
            fill(start, std::min(end, screen.time), colour);
        }
        sheet.fill({x_of(screen.time) - 3, middle - 26, 6, 52}, 0xFFFFFF);
    }

    Stream stream_;
    PictureFormat format_;
    Scan scan_;
    int screen_height_;
    PictureFormat scene_format_;
    PictureFormat sheet_format_;
    signal::Resampler converter_;
    lettering::Typeface face_;
    /// The input that has a whole picture for each moment.
    int moments_ = 0;
};

PluginPtr scope() {
    return define<Scope>({.id = "scanning",
                          .kind = BP_KIND_SCOPE,
                          .title = "Scanning",
                          .summary = "How a beam draws the picture, line by line and field by "
                                     "field, with its flyback.",
                          .parameters = {lines_parameter, scan_parameter, time_parameter,
                                         tint_parameter, beam_parameter}});
}

} // namespace
} // namespace bp::scanning

BP_MODULE(bp::scanning::scope())
