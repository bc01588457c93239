// The `deinterlace` step.
#include "motion/deinterlacer.hpp"
#include "retime/plugins.hpp"
#include "retime/shots.hpp"
#include "vbi/row_watch.hpp"

namespace bp::retime {
namespace {

constexpr const char* fields_id = "retime-fields";

constexpr Parameter output_rate{
    .id = "rate",
    .type = Type::choice,
    .label = "Rate",
    .fallback = "field",
    .choices = "field|frame",
    .help = "A frame of each field, or only of the first field of each frame."};

Stream as_progressive(Stream stream) {
    PictureFormat format = stream.picture();
    format.scan = Scan::progressive;
    format.origins.scan = Origin::made;
    stream.set_format(format);
    return stream;
}

/// The label of the first field.
Timecode doubled(Timecode label) {
    return {2 * label.count(), 2 * label.base(), label.drop_frame()};
}

class Deinterlace final : public Node {
public:
    /// `is_asked_for` by the user, and not by another plugin.
    Deinterlace(Setup& setup, bool is_asked_for)
        : format_(setup.input().picture()), frames_(setup.input().frames),
          by_fields_(setup.text(output_rate) == "field") {
        if (!format_.is_interlaced()) {
            if (is_asked_for) {
                setup.note("the input is progressive, so it passes unchanged; if it is flagged "
                           "wrongly, give its reader scan=tff or scan=bff");
            }
            setup.passes_frames = true;
            return;
        }
        shots_.emplace(setup);
        if (is_asked_for) {
            rows_.emplace(setup);
        }
        if (frames_ == 1 && is_asked_for) {
            setup.note("a clip of one frame is taken for a still, so its fields stay woven");
        }
        setup.output = by_fields_ ? as_pictures(setup.input()) : as_progressive(setup.input());
    }

    void request(const Call& call) const override {
        const std::int64_t own = picture_of(call) / 2;
        for (std::int64_t frame = std::max<std::int64_t>(own - 1, 0);
             frame < std::min(own + 2, frames_); ++frame) {
            call.need_frame(0, frame);
        }
        shots_->request(call, five_around(picture_of(call)));
        if (rows_) {
            rows_->request(call, own);
        }
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const std::int64_t own = picture_of(call);
        const Span shot = shots_->shot_of(call, own, five_around(own));
        if (rows_) {
            rows_->warn(call, own / 2, "is lost; the step convert carries what it can");
        }
        // The call holds the frames.
        const auto planes = [&](std::int64_t picture) -> std::optional<motion::Planes> {
            // A clip of one frame is a still.
            if (frames_ == 1) {
                return signal::planes_of(call.fetch_frame(0, 0));
            }
            if (!shot.contains(picture)) {
                return std::nullopt;
            }
            return signal::planes_of(call.fetch_frame(0, picture / 2));
        };
        const motion::FiveFields fields{planes(own - 2), planes(own - 1),
                                        *planes(own),    planes(own + 1),
                                        planes(own + 2), parity_of(format_.scan, own)};
        NewFrame result = call.new_frame(format_.shapes());
        motion::deinterlace(format_, fields, signal::planes_of(result), workers_of(call));
        if (const auto label = call.fetch_frame(0, own / 2).side<Timecode>(); label && by_fields_) {
            result.set_side(doubled(*label) + (own % 2));
        }
        return result;
    }

private:
    static Span five_around(std::int64_t picture) { return {picture - 2, picture + 3}; }

    [[nodiscard]] std::int64_t picture_of(const Call& call) const {
        return call.frame_number() * (by_fields_ ? 1 : 2);
    }

    PictureFormat format_;
    std::int64_t frames_;
    bool by_fields_;
    std::optional<Shots> shots_;
    std::optional<vbi::RowWatch> rows_;
};

} // namespace

int add_whole_pictures(const Setup& setup) {
    return setup.add_input(fields_id);
}

Stream as_pictures(Stream interlaced) {
    const std::vector<std::int64_t> times = std::exchange(interlaced.frame_times, {});
    for (std::size_t frame = 0; frame < times.size(); ++frame) {
        interlaced.frame_times.push_back(2 * times[frame]);
        if (frame + 1 < times.size()) {
            interlaced.frame_times.push_back(times[frame] + times[frame + 1]);
        }
    }
    interlaced.tick = interlaced.tick / (times.empty() ? 1 : 2);
    interlaced.frames *= 2;
    interlaced.rate = interlaced.rate * 2;
    if (interlaced.timecode) {
        interlaced.timecode = doubled(*interlaced.timecode);
    }
    return as_progressive(std::move(interlaced));
}

/// Under this name the host does not warn of the side data that it drops.
PluginPtr fields_step() {
    return define<Deinterlace>({.id = fields_id,
                                .title = "Whole fields",
                                .summary = "Makes a whole picture of each field.",
                                .flags = BP_AUXILIARY,
                                .parameters = {output_rate}},
                               false);
}

PluginPtr deinterlace_step() {
    return define<Deinterlace>(
        {.id = "deinterlace",
         .title = "Deinterlace",
         .summary = "Makes whole frames of fields, adapting to motion and following edges.",
         .parameters = {output_rate}},
        true);
}

} // namespace bp::retime
