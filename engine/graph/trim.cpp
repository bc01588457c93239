#include "graph/trim.hpp"

#include "base/text.hpp"
#include "sdi/stream_facts.hpp"
#include "vbi/carrier.hpp"
#include "vbi/converting.hpp"

#include <backporch/ancillary.h>
#include <backporch/composite.hpp>
#include <fmt/core.h>

namespace bp::graph {

namespace {

std::vector<std::int64_t> times_of(const Stream& stream, Span frames) {
    std::vector<std::int64_t> times;
    for (std::int64_t frame = frames.first; stream.variable_rate() && frame <= frames.end;
         ++frame) {
        times.push_back(stream.frame_times[frame] - stream.frame_times[frames.first]);
    }
    return times;
}

bool has_captions_beside(const Frame& frame, const Stream& stream) {
    constexpr int line_21 = 21;
    constexpr int captions_did = 0x61; // SMPTE ST 334-1
    const auto packets =
        array_from<bp_anc_packet>(frame.side_bytes(BP_RECORD_ANC_PACKETS).value_or(""));
    return std::ranges::any_of(packets,
                               [](const bp_anc_packet& packet) {
                                   return (packet.words[0] & 0xFF) == captions_did;
                               }) ||
           (stream.rate != 25 &&
            std::ranges::count(vbi_lines_of(frame), line_21, &VbiLine::line) > 0);
}

bool has_captions_on_rows(const Setup& setup, std::int64_t frame) {
    const Stream input = setup.input();
    const auto picture = input.format<PictureFormat>();
    if (!picture || picture->is_rgb() || input.rate == 25 || !vbi::has_analogue_lines(input)) {
        return false;
    }
    const Frame lifted = setup.fetch_frame(setup.add_input(vbi::lift_step_id), frame);
    const std::string_view services = lifted.side_bytes(vbi::on_rows_record).value_or("");
    return services.find(vbi::captions_title) != std::string_view::npos;
}

class Trim final : public bp::Node {
public:
    Trim(Setup& setup, Span frames) : first_frame_(frames.first) {
        const Stream input = setup.input();
        Stream& output = setup.output;
        output.frames = frames.count();
        output.frame_times = times_of(input, frames);
        if (input.timecode) {
            // The frame's own label is right even after a break in the timecode.
            const auto own = input.has_frames()
                                 ? setup.fetch_frame(0, frames.first).side<Timecode>()
                                 : std::nullopt;
            output.timecode = own.value_or(input.label_of(frames.first));
        }
        if (frames.first > 0 && input.has_frames() &&
            (has_captions_beside(setup.fetch_frame(0, frames.first), input) ||
             has_captions_on_rows(setup, frames.first))) {
            setup.warn("a caption is sent about a second before it shows, so any in the first "
                       "second of this range may be missing");
        }
        if (input.sound) {
            first_sample_ = input.samples_of(frames).first;
            output.sound->samples = input.samples_of(frames).count();
            setup.makes_sound = true;
        }
        if (sdi::raster_of(input) != nullptr && frames.end < input.frames) {
            frame_after_cut_ = frames.end;
        }
        sdi::skip_frames(output, frames.first);
        if (auto composite = input.format<CompositeFormat>()) {
            composite->first_in_sequence =
                static_cast<std::int32_t>((composite->first_in_sequence + frames.first) %
                                          std::max(composite->sequence_frames, 1));
            output.set_format(*composite);
        }
    }

    void request(const Call& call) const override { call.need_frame(0, frame_for(call)); }
    void request_sound(const Call& call) const override { call.need_sound(0, samples_for(call)); }

    [[nodiscard]] Frame render(const Call& call) const override {
        Frame frame = call.fetch_frame(0, frame_for(call));
        if (frame_for(call) + 1 != frame_after_cut_) {
            return frame;
        }
        NewFrame last = NewFrame::derived_from(frame);
        sdi::attach_next_lines(last, call.fetch_frame(0, frame_for(call) + 1));
        sdi::keep_damage_of(frame, last);
        return last;
    }
    [[nodiscard]] Frame render_sound(const Call& call) const override {
        return call.fetch_sound(0, samples_for(call));
    }

private:
    [[nodiscard]] std::int64_t frame_for(const Call& call) const {
        return call.frame_number() + first_frame_;
    }
    [[nodiscard]] Span samples_for(const Call& call) const {
        return {call.samples().first + first_sample_, call.samples().end + first_sample_};
    }

    std::int64_t first_frame_;
    std::int64_t first_sample_ = 0;
    /// Only of a raster.
    std::optional<std::int64_t> frame_after_cut_;
};

/// Where "A:B" splits. A timecode has three separators of its own.
std::optional<std::size_t> middle_of(std::string_view text) {
    const auto is_one_end = [](std::string_view part) {
        part = base::trimmed(part);
        return part.empty() || base::parse_integer(part) || Timecode::split(part);
    };
    std::optional<std::size_t> found;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] != ':' || !is_one_end(text.substr(0, at)) ||
            !is_one_end(text.substr(at + 1))) {
            continue;
        }
        if (found && text.front() != ':' && text.back() != ':') {
            throw Failure::refused(fmt::format(
                "'{}' can be read in two ways; give two frame numbers or two timecodes", text));
        }
        found = found.value_or(at);
    }
    return found;
}

} // namespace

NodeRef trim(const Builder& builder, const NodeRef& node, Span frames) {
    const Stream& stream = node->stream();
    if (frames.first < 0 || frames.end > stream.frames || frames.first >= stream.frames) {
        throw Failure::refused(fmt::format(
            "frames {}:{} ({} to {}) are asked for, but {} has only 0:{} ({} to {})", frames.first,
            frames.end, stream.label_of(frames.first).to_string(),
            stream.label_of(frames.end).to_string(), node->name(), stream.frames,
            stream.label_of(0).to_string(), stream.label_of(stream.frames).to_string()));
    }
    if (frames.count() <= 0) {
        throw Failure::refused(fmt::format(
            "there are no frames in {}:{}; the second number is the first frame left out",
            frames.first, frames.end));
    }
    if (frames.count() == stream.frames) {
        return node;
    }
    const PluginPtr plugin = define<Trim>({.id = "trim"}, frames);
    return builder.make({.plugin = built_in(plugin, fmt::format("{}:{}", frames.first, frames.end)),
                         .inputs = {node}});
}

std::int64_t parse_frame(std::string_view text, const Stream& stream) {
    text = base::trimmed(text);
    if (const auto number = base::parse_integer(text)) {
        return *number;
    }
    const auto label = Timecode::split(text);
    if (!label) {
        throw Failure::refused(fmt::format("'{}' is neither a frame number nor a timecode", text));
    }
    const Timecode start = stream.label_of(0);
    const auto code = Timecode::from_label(*label, start.base(), start.drop_frame());
    if (!code) {
        throw Failure::refused(fmt::format("there is no timecode {} at {} frames a second{}", text,
                                           start.base(), start.drop_frame() ? ", drop-frame" : ""));
    }
    const std::int64_t forward = code->since(start);
    const std::int64_t back = start.since(*code);
    return forward <= stream.frames || forward <= back ? forward : -back;
}

Span parse_frames(std::string_view text, const Stream& stream) {
    text = base::trimmed(text);
    const auto middle = middle_of(text);
    if (!middle) {
        throw Failure::refused(fmt::format(
            "'{}' is not a range. Write A:B, as in 25:50 or 10:00:01:00:10:00:02:00.", text));
    }
    const auto end_at = [&](std::string_view part, std::int64_t otherwise) {
        return base::trimmed(part).empty() ? otherwise : parse_frame(part, stream);
    };
    return {end_at(text.substr(0, *middle), 0), end_at(text.substr(*middle + 1), stream.frames)};
}

} // namespace bp::graph
