#include "timeline/clip_chains.hpp"

#include "base/text.hpp"
#include "graph/streams.hpp"
#include "signal/colorimetry.hpp"
#include "signal/names.hpp"
#include "signal/standards.hpp"

#include <filesystem>
#include <fmt/core.h>

namespace bp::timeline {
namespace {

using project::Clip;

/// A still, for as long as any timeline can last.
class Hold final : public Node {
public:
    Hold(Setup& setup, Rational rate) {
        setup.output.frames = project::most_frames;
        setup.output.rate = rate;
        setup.output.frame_times.clear();
        setup.output.timecode.reset();
    }

    void request(const Call& call) const override { call.need_frame(0, 0); }
    [[nodiscard]] Frame render(const Call& call) const override { return call.fetch_frame(0, 0); }
};

std::string steps_text(const Clip& clip) {
    std::string text;
    for (const project::Step& step : clip.steps) {
        text += step.bypassed ? "" : '\n' + step.spec.to_string();
    }
    return text;
}

/// The `colours` that bring a clip to those of the timeline.
std::string colours_for(const PictureFormat& timeline) {
    const signal::Colours* const named = signal::colours_of(timeline);
    if (named == nullptr) {
        // If the clip's are others, the adapter refuses it and names both.
        return "source";
    }
    const bool is_usual =
        signal::is_ordinary(timeline.primaries) && signal::is_ordinary(timeline.transfer) &&
        timeline.primaries == signal::usual_primaries(timeline.width, timeline.height);
    return is_usual ? "auto" : std::string(named->name);
}

} // namespace

std::optional<std::string> interpolation_of(const Clip& clip) {
    const std::string motion = base::lower_case(clip.conform.get("motion").value_or(""));
    return motion == "blend" || motion == "compensate" ? std::optional(motion) : std::nullopt;
}

void require_pictures(const graph::Node& source) {
    const Stream& stream = source.stream();
    if (stream.format<PictureFormat>()) {
        return;
    }
    std::string message = "a video track needs pictures, and this is " + stream.kind_name();
    if (const std::string steps = graph::decoding_steps(stream); !steps.empty()) {
        const std::string decoded = std::filesystem::path(source.file).replace_extension(".mov");
        message +=
            fmt::format("; decode it first, and use the result: backporch render {} {} -o {}",
                        base::shell_word(source.file), steps, base::shell_word(decoded));
    }
    throw Failure::refused(message);
}

void ClipChains::begin_round(const graph::Builder& builder, const PictureFormat& picture,
                             Rational rate) {
    earlier_ = std::exchange(chains_, {});
    if (picture != picture_ || rate != rate_) {
        earlier_.clear();
    }
    builder_ = &builder;
    picture_ = picture;
    rate_ = rate;
}

const Result<NodeRef>& ClipChains::remembered(const NodeRef& source, const std::string& what,
                                              const std::function<NodeRef()>& make) {
    const std::string key = std::string(bytes_of(source->key)) + what;
    if (const auto known = chains_.find(key); known != chains_.end()) {
        return known->second;
    }
    if (auto known = earlier_.extract(key); known && known.mapped()) {
        return chains_.insert(std::move(known)).position->second;
    }
    return chains_.emplace(key, attempt(make)).first->second;
}

NodeRef ClipChains::with_steps(NodeRef node, const Clip& clip) const {
    const Rational rate = node->stream().rate;
    for (const project::Step& step : clip.steps) {
        node = step.bypassed ? node : builder_->add(BP_KIND_STEP, step.spec, node);
    }
    if (node->stream().rate != rate) {
        throw Failure::refused("its steps change the frame rate; put those on the output instead");
    }
    return node;
}

const Result<NodeRef>& ClipChains::pictures_of(const Clip& clip, const Medium& medium,
                                               const NodeRef& source,
                                               const std::optional<Pace>& pace) {
    const std::string conform = clip.conform.values.empty() ? "" : clip.conform.to_string();
    const std::string pacing = pace ? pace->step.to_string() + ' ' + pace->start.to_string() : "";
    // The medium may have pictures that the timeline's rate drops. But keyframes and steps count
    // the medium's frames, so they have to come before the change of speed.
    const bool paces_first =
        pace && steps_text(clip).empty() && conform.find('@') == std::string::npos;
    return remembered(source, "pictures " + pacing + conform + steps_text(clip), [&] {
        require_pictures(*source);
        NodeRef node = source;
        if (medium.is_endless && node->stream().frames == 1) {
            const PluginPtr hold = define<Hold>({.id = "hold"}, rate_);
            node = builder_->make(
                {.plugin = graph::built_in(hold, rate_.to_string()), .inputs = {node}});
        }
        node = paces_first ? at_pace(node, clip, *pace) : node;
        if (!conform.empty() || needs_conforming(node->stream(), picture_, rate_)) {
            Spec spec = clip.conform;
            spec.set("to", raster_of(picture_, rate_));
            spec.set("colours", colours_for(picture_));
            for (const Rational usual : {Rational(4, 3), Rational(16, 9)}) {
                if (signal::same_shape(picture_.aspect, usual)) {
                    spec.set("aspect", usual.to_string(':'));
                }
            }
            node = builder_->add(BP_KIND_STEP, spec, node);
        }
        node = with_steps(node, clip);
        return pace && !paces_first ? at_pace(node, clip, *pace) : node;
    });
}

NodeRef ClipChains::at_pace(const NodeRef& node, const Clip& clip, const Pace& pace) const {
    const Rational start = pace.start * node->stream().rate / rate_;
    const std::string step =
        fmt::format("retime-speed:motion={},speed={},start={}", interpolation_of(clip).value(),
                    pace.step.to_string(), start.to_string());
    return builder_->add(BP_KIND_STEP, Spec::parse(step), node);
}

const Result<NodeRef>& ClipChains::sound_of(const Clip& clip, const NodeRef& source, int rate) {
    return remembered(source, fmt::format("sound {}{}", rate, steps_text(clip)), [&] {
        const NodeRef node = with_steps(source, clip);
        Stream wanted = node->stream();
        if (!wanted.sound) {
            throw Failure::refused("its steps leave no sound");
        }
        return std::exchange(wanted.sound->rate, rate) == rate ? node
                                                               : builder_->adapt(node, wanted);
    });
}

const Result<NodeRef>& ClipChains::adapted(const NodeRef& node, const PictureFormat& format) {
    return remembered(node, "format " + std::string(bytes_of(format)), [&] {
        Stream wanted = node->stream();
        PictureFormat same_origins = format;
        same_origins.origins = wanted.picture().origins;
        wanted.set_format(same_origins);
        return same_origins == node->stream().picture() ? node : builder_->adapt(node, wanted);
    });
}

} // namespace bp::timeline
