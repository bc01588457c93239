// The `convert` step: the same programme in another standard or shape.
#include "base/text.hpp"
#include "convert/colour_stage.hpp"
#include "convert/gost.hpp"
#include "convert/parameters.hpp"
#include "convert/pictures.hpp"
#include "convert/resample_frame.hpp"
#include "convert/resampler_cache.hpp"
#include "convert/side_data.hpp"
#include "convert/steps.hpp"
#include "signal/names.hpp"
#include "signal/stages.hpp"

#include <fmt/core.h>

namespace bp::convert {
namespace {

/// Where the picture lies in the first frame and in the last, if the source has no signalling.
std::array<Area, 2> usual_areas(const Setup& setup, const Stream& source, const Formats& formats) {
    const Geometry geometry(formats.source, formats.target, chosen_fit(setup));
    const auto at = [&](double frame) {
        return geometry.picture({setup.number(x_parameter, frame), setup.number(y_parameter, frame),
                                 setup.number(scale_parameter, frame)});
    };
    return {at(0), at((source.time_of(source.frames) * formats.standard.rate).to_double())};
}

bool covers_all(Extent extent) {
    return extent.start == 0 && extent.size == 1;
}

Plan plan_for(const Setup& setup, const Stream& source, const Formats& formats) {
    const auto [first, last] = usual_areas(setup, source, formats);
    End from{formats.from, source.rate, source.variable_rate()};
    End to{formats.to, formats.standard.rate};
    from.picture.height = formats.source.height;
    to.picture.height = formats.target.height;
    return {from, to, covers_all(first.down) && covers_all(last.down), wishes_of(setup)};
}

class Convert final : public Node {
public:
    explicit Convert(Setup& setup)
        : source_(setup, chosen_standard(setup)), formats_(setup, source_.stream),
          plan_(plan_for(setup, source_.stream, formats_)),
          cadence_(source_.stream, formats_.standard, plan_.interpolates()),
          pictures_(setup, source_, plan_, cadence_, formats_.standard),
          fitting_(setup, formats_, cadence_), colours_(setup, formats_.from, formats_.to),
          resamplers_(formats_.from, colours_.scaled()),
          side_data_(declare_output(setup), source_, formats_, cadence_, fitting_) {
        tell_of_stages(setup);
        tell_of_timing(setup);
    }

    void request(const Call& call) const override {
        for (int field = 0; field < signal::fields_of(formats_.to.scan); ++field) {
            pictures_.request(call, field);
        }
        side_data_.request(call);
    }

    void request_sound(const Call& call) const override { call.need_sound(0, call.samples()); }

    [[nodiscard]] Frame render(const Call& call) const override {
        std::vector<Part> parts{part_for(call, 0)};
        if (formats_.to.is_interlaced()) {
            parts.push_back(part_for(call, 1));
        }
        NewFrame result = formats_.output.put_in_frame(
            call, colours_.finish(call, resample_frame(call, colours_.scaled(), parts)));
        side_data_.attach_to(call, result);
        return result;
    }

private:
    Setup& declare_output(Setup& setup) const {
        setup.output = cadence_.output();
        setup.output.set_format(formats_.output.frame);
        setup.makes_sound = setup.output.sound != setup.input().sound;
        return setup;
    }

    /// Empty if every sample stays where it is.
    [[nodiscard]] std::string scaling(const Setup& setup) const {
        const auto& [standard, input, output, from, to, source, target] = formats_;
        const auto is_full = [](const Area& area) {
            return covers_all(area.across) && covers_all(area.down);
        };
        if (from.width == to.width && source.height == target.height &&
            std::ranges::all_of(usual_areas(setup, source_.stream, formats_), is_full)) {
            return "";
        }
        const bool has_one_shape = source.aspect == target.aspect;
        return fmt::format("{}x{} to {}x{}, {}across {} samples", from.width, from.height, to.width,
                           to.height, has_one_shape ? "" : fitting_.name() + ", ", target.width);
    }

    void tell_of_stages(Setup& setup) const {
        std::vector<std::string> stages = plan_.stages(scaling(setup), colours_.description());
        if (formats_.source.height != formats_.from.height) {
            setup.note("6 of the 486 lines are cropped");
        } else if (formats_.target.height != formats_.to.height) {
            setup.note("6 black lines make the 480 up to 486");
        }
        setup.output.records[signal::stages_record] = base::join(stages, "\n");
        for (std::size_t index = 0; index < stages.size(); ++index) {
            stages[index] = fmt::format("{}. {}", index + 1, stages[index]);
        }
        setup.note(fmt::format("{} {} to {} {}: {}", signal::raster_name(source_.stream),
                               formats_.source.aspect.to_string(':'), formats_.standard.title(),
                               formats_.target.aspect.to_string(':'),
                               stages.empty() ? "the pictures stay as they are"
                                              : base::join(stages, "; ")));
    }

    void tell_of_timing(const Setup& setup) const {
        const Stream& source = source_.stream;
        const bool is_film = !source.variable_rate() && source.rate.round() == 24;
        if (is_film && formats_.standard.rate.round() % 25 == 0 && !wishes_of(setup).motion) {
            setup.note("film is usually sped up to 25 instead; for that, put "
                       "pulldown:mode=speed-up before this step");
        } else if (source.rate.round() == 30 && formats_.from.is_interlaced() &&
                   formats_.standard.rate.round() == 24) {
            setup.note("if this is film with 3:2 pulldown, the step pulldown before this one gives "
                       "its frames back exactly");
        } else if (cadence_.is_even() && cadence_.repeats_last_picture()) {
            setup.note("the number of frames is odd, so the last one makes both fields");
        }
    }

    [[nodiscard]] Part part_for(const Call& call, int field) const {
        const Frame signalled =
            call.fetch_frame(source_.pictures, cadence_.signalled_by(call.frame_number(), field));
        const Fitted fitted = fitting_.of(call, signalled, field);
        signal::Placement placement = fitted.geometry.placement(
            fitted.shot, signal::Rows::all, signal::rows_of(formats_.to.scan, field));
        const Pictures::Picture picture = pictures_.for_field(call, field, placement.down);
        placement.read = picture.rows;
        placement.filters_twitter = plan_.filters_twitter();
        return {resamplers_.get(placement), formats_.input.take_from(call, picture.frame)};
    }

    Source source_;
    Formats formats_;
    Plan plan_;
    Cadence cadence_;
    Pictures pictures_;
    Fitting fitting_;
    ColourStage colours_;
    ResamplerCache resamplers_;
    SideData side_data_;
};

} // namespace

PluginPtr convert_step() {
    return define<Convert>(
        {.id = "convert",
         .title = "Convert",
         .summary = "Converts to another standard or shape: its size, rate, scan and colours, "
                    "with a letterbox or a pan-scan.",
         .parameters = {standard_parameter(), aspect_parameter, fit_parameter, x_parameter,
                        y_parameter, scale_parameter, offsets_parameter, motion_parameter,
                        deinterlace_parameter, twitter_parameter, aperture_parameter,
                        colours_parameter, primaries_parameter, source_colours_parameter,
                        white_parameter, source_white_parameter, source_picture_parameter}});
}

} // namespace bp::convert
