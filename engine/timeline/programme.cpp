#include "timeline/programme.hpp"

#include "base/text.hpp"
#include "signal/names.hpp"
#include "timeline/plan.hpp"

#include <fmt/core.h>

namespace bp::timeline {
namespace {

using project::Clip;
using project::Piece;
using project::Track;
using Level = graph::Message::Level;

/// Whether the layers above leave any of those frames to be seen.
bool shows_through(std::span<const Layer> above, Span frames) {
    for (std::int64_t frame = frames.first; frame < frames.end;) {
        const std::int64_t from = frame;
        for (const Layer& layer : above) {
            const Piece* piece = piece_at(layer.pieces, frame);
            const bool hides =
                piece != nullptr && piece->from != Piece::nothing && piece->to != Piece::nothing;
            frame = hides ? piece->frames.end : frame;
        }
        if (frame == from) {
            return true;
        }
    }
    return false;
}

class Compiler {
public:
    Compiler(const graph::Builder& builder, const ProjectRef& given, const Shelf& shelf,
             ClipChains& chains)
        : builder_(builder), shelf_(shelf), chains_(chains),
          programme_{informed(given, shelf, &assumptions_)}, project_(*programme_.project),
          bin_(bin_index(project_)) {}

    Programme compile(const std::string& file) {
        chains_.begin_round(builder_, picture_of(project_), *project_.rate);
        const auto pictures = plan_of(Track::Kind::video);
        const auto sound = plan_of(Track::Kind::sound);
        if (pictures) {
            settle_format(*pictures);
            finish(*pictures);
        }
        if (sound) {
            settle_channels(*sound);
            finish(*sound);
        }
        if (!pictures && (!sound || sound->output.sound->channels == 0)) {
            throw Failure::refused("the timeline has neither pictures nor sound");
        }
        (pictures ? pictures : sound)->messages = messages();
        if (pictures) {
            programme_.node = make(picture_sequence, pictures, file);
        }
        if (sound && sound->output.sound->channels > 0) {
            if (pictures) {
                sound->inputs.push_back(programme_.node);
                sound->output.set_format(pictures->output.picture());
            }
            programme_.node = make(sound_mix, sound, file);
        }
        std::ranges::stable_sort(programme_.cues, {}, &Cue::frame);
        return std::move(programme_);
    }

private:
    NodeRef make(PluginPtr (*define)(const PlanRef&), const std::shared_ptr<Plan>& plan,
                 const std::string& file) {
        plan->number_inputs();
        return builder_.make({.plugin = graph::built_in(define(plan), plan->identity()),
                              .inputs = plan->inputs,
                              .file = file});
    }

    void warn(const std::string& text) { warnings_.insert(text); }

    [[nodiscard]] std::vector<graph::Message> messages() {
        std::vector<graph::Message> all;
        if (!project_.picture && project_.count_of(Track::Kind::video) > 0) {
            all.push_back(
                {Level::note, "no clip gives the timeline a raster, so 1920x1080 is assumed"});
        }
        for (const std::string& text : assumptions_) {
            all.push_back({Level::warning, text});
        }
        for (const auto& [medium, why] : offline_) {
            programme_.offline.push_back(bin_.at(medium)->name);
            all.push_back({Level::warning, why});
        }
        for (const std::string& text : warnings_) {
            all.push_back({Level::warning, text});
        }
        return all;
    }

    /// Null if there are no such clips.
    std::shared_ptr<Plan> plan_of(Track::Kind kind) {
        auto plan = std::make_shared<Plan>(Plan{programme_.project});
        plan->output = {
            .frames = project_.length(), .rate = *project_.rate, .timecode = project_.start};
        for (const Track& track : project_.tracks) {
            if (track.kind != kind || track.clips.empty()) {
                continue;
            }
            Layer& layer = plan->layers.emplace_back(Layer{&track});
            layer.pieces = project_.plays(track) ? pieces_of(track) : std::vector<Piece>();
            layer.supplies.reserve(track.clips.size());
            for (const Clip& clip : track.clips) {
                layer.supplies.push_back(supply_of(clip, track.is_video()));
            }
        }
        return plan->layers.empty() ? nullptr : plan;
    }

    [[nodiscard]] std::string range_text(const Medium& medium, Span frames) const {
        const Timecode midnight(0, project_.start.base(), medium.drop_frame);
        return (midnight + frames.first).to_string() + " to " +
               (midnight + (frames.end - 1)).to_string();
    }

    static bool holds(const Medium& medium, Span frames) {
        return medium.is_endless ||
               (frames.first >= medium.extent->first && frames.end <= medium.extent->end);
    }

    void take(Supply& supply, const Result<NodeRef>& node) {
        supply.node = node.value_or(nullptr);
        if (!node) {
            supply.fault = *supply.name + ": " + node.error().what();
            warn(supply.fault);
        }
    }

    /// Nothing unless pictures are to be made for the clip's speed. It tells the supply of them.
    std::optional<Pace> pace_for(const Clip& clip, Supply& supply) const {
        const Rational step = clip.speed < 0 ? 0 - clip.speed : clip.speed;
        if (!interpolation_of(clip) || step == 0 || step == 1) {
            return std::nullopt;
        }
        // In reverse the node's picture before `in` is shown first, and is to be the medium's.
        const int fields = picture_of(project_).is_interlaced() ? 2 : 1;
        const Rational shift = clip.speed < 0 ? (step - 1) / fields : 0;
        const Rational first = clip.in - supply.origin + shift;
        const Rational start = first - (step * (first / step).floor());
        supply.lead = start - shift;
        supply.pace = step;
        return Pace{step, start};
    }

    Supply supply_of(const Clip& clip, bool of_pictures) {
        const Medium& medium = *bin_.at(clip.medium);
        Supply supply{.name = &medium.name};
        const NodeRef source = shelf_.node_of(medium);
        if (!source && !medium.is_black) {
            supply.fault = offline_[medium.id] =
                medium.name + " is offline: " + shelf_.find(medium)->error().what();
        }
        if (!source) {
            return supply;
        }
        const Stream& stream = source->stream();
        supply.origin = medium.extent->first;
        if (const Span frames = clip.frames_for(clip.span()); !holds(medium, frames)) {
            take(supply, tl::unexpected(Failure::refused(fmt::format(
                             "a clip asks for {}, but it has only {}", range_text(medium, frames),
                             range_text(medium, *medium.extent)))));
        } else if (of_pictures) {
            take(supply,
                 chains_.pictures_of(clip, medium, source,
                                     stream.frames > 1 ? pace_for(clip, supply) : std::nullopt));
            supply.is_progressive =
                supply.node && !stream.picture().is_interlaced() &&
                ((stream.rate == project_.rate && !interpolation_of(clip)) || stream.frames == 1);

        } else if (stream.sound) {
            take(supply, chains_.sound_of(clip, source, project_.sound_rate));
        } else {
            warn(medium.name + " has no sound, so its sound clips are silent");
        }
        return supply;
    }

    /// The depth and chroma sampling that lose nothing of any clip.
    static PictureFormat finest_format(const Plan& plan) {
        PictureFormat format = picture_of(*plan.project);
        std::set<const graph::Node*> seen;
        for (const Layer& layer : plan.layers) {
            for (const Supply& supply : layer.supplies) {
                const bool is_new = supply.node && seen.insert(supply.node.get()).second;
                const auto own =
                    is_new ? supply.node->stream().format<PictureFormat>() : std::nullopt;
                if (!own) {
                    continue;
                }
                const PictureFormat so_far = seen.size() == 1 ? *own : format;
                format.depth = std::max(so_far.depth, own->depth);
                format.chroma_shift_x = std::min(so_far.chroma_shift_x, own->chroma_shift_x);
                format.chroma_shift_y = std::min(so_far.chroma_shift_y, own->chroma_shift_y);
                format.siting = so_far.siting == own->siting ? own->siting : Siting::left;
            }
        }
        if (format.is_rgb()) {
            format.chroma_shift_x = format.chroma_shift_y = 0;
        }
        return format;
    }

    void settle_format(Plan& plan) {
        const PictureFormat format = finest_format(plan);
        plan.output.set_format(format);
        for (Layer& layer : plan.layers) {
            for (Supply& supply : layer.supplies) {
                if (supply.node) {
                    take(supply, chains_.adapted(supply.node, format));
                }
            }
        }
    }

    /// What is left of its depth and layout.
    static SoundFormat sound_after(const Clip& clip, SoundFormat format) {
        const bool is_untouched =
            clip.gain_db == Curve() && clip.speed == 1 && !clip.head && !clip.tail;
        format.depth = is_untouched ? format.depth : 0;
        format.layout = clip.routing.is_straight() ? format.layout : 0;
        return format;
    }

    void settle_channels(Plan& plan) {
        const Rational seconds = plan.output.time_of(plan.output.frames);
        SoundFormat format{.samples = (seconds * project_.sound_rate).round(),
                           .rate = project_.sound_rate,
                           .channels = 0};
        std::set<std::uint64_t> layouts;
        std::set<int> depths;
        std::map<Id, std::set<int>> unheard;
        for (const Layer& layer : plan.layers) {
            for (std::size_t index = 0; index < layer.supplies.size(); ++index) {
                const Clip& clip = layer.track->clips[index];
                const Medium& medium = *bin_.at(clip.medium);
                const NodeRef& node = layer.supplies[index].node;
                const int own = node ? node->stream().sound->channels
                                     : medium.channels.value_or(medium.is_black ? 0 : 2);
                format.channels =
                    std::max(format.channels, clip.routing.is_straight()
                                                  ? own
                                                  : static_cast<int>(clip.routing.outputs.size()));
                if (node) {
                    const SoundFormat heard = sound_after(clip, *node->stream().sound);
                    depths.insert(heard.depth);
                    layouts.insert(heard.layout);
                    note_routing(clip, own, unheard);
                }
            }
        }
        format.depth = depths.empty() || depths.contains(0) ? 0 : *depths.rbegin();
        const bool has_layout =
            layouts.size() == 1 && std::popcount(*layouts.begin()) == format.channels;
        format.layout = has_layout ? *layouts.begin() : 0;
        plan.output.sound = format;
        for (const auto& [medium, channels] : unheard) {
            if (!channels.empty()) {
                warn(fmt::format("{}: its {} not used by any clip", bin_.at(medium)->name,
                                 signal::channel_list_is({channels.begin(), channels.end()})));
            }
        }
    }

    void note_routing(const Clip& clip, int channels, std::map<Id, std::set<int>>& unheard) {
        const std::vector<int> dropped = clip.routing.dropped(channels);
        const auto [known, is_new] =
            unheard.try_emplace(clip.medium, dropped.begin(), dropped.end());
        std::erase_if(known->second,
                      [&](int channel) { return std::ranges::count(dropped, channel) == 0; });
        for (const std::vector<int>& sum : clip.routing.outputs) {
            if (!sum.empty() && sum.back() >= channels) {
                warn(fmt::format("{} has no channel {}, so that is silent",
                                 bin_.at(clip.medium)->name, sum.back() + 1));
            }
        }
    }

    /// Lists the faults and the cues.
    void finish(const Plan& plan) {
        for (std::size_t place = 0; place < plan.layers.size(); ++place) {
            const Layer& layer = plan.layers[place];
            const auto above =
                std::span(plan.layers)
                    .subspan(layer.track->is_video() ? place + 1 : plan.layers.size());
            for (std::size_t index = 0; index < layer.supplies.size(); ++index) {
                const Clip& clip = layer.track->clips[index];
                const Supply& supply = layer.supplies[index];
                const Span whole = reach_of(*layer.track, index);
                const Span reach{std::max<std::int64_t>(whole.first, 0),
                                 std::min(whole.end, plan.output.frames)};
                const bool is_exposed =
                    clip.enabled && !layer.pieces.empty() && shows_through(above, reach);
                if (!supply.fault.empty()) {
                    programme_.faults.push_back({clip.id, reach, supply.fault, is_exposed});
                } else if (supply.node && is_exposed) {
                    look_at_reach(clip, reach, layer.track->is_video(), above);
                }
            }
        }
    }

    void look_at_reach(const Clip& clip, Span reach, bool of_pictures,
                       std::span<const Layer> above) {
        const Medium& medium = *bin_.at(clip.medium);
        if (reach != clip.span() && !holds(medium, clip.frames_for(reach))) {
            warn(fmt::format("{} is too short for a transition of its clip at {}, which holds the "
                             "nearest picture and has silence there",
                             medium.name, (project_.start + clip.start).to_string()));
        }
        const NodeRef source = of_pictures ? shelf_.node_of(medium) : nullptr;
        if (!source || !source->plugin->sequential) {
            return;
        }
        const auto cue = [&](std::int64_t frame) {
            const Stream& stream = source->stream();
            const std::int64_t own =
                stream.frame_at((clip.frame_at(frame) - medium.extent->first) / *project_.rate);
            const auto wanted = std::clamp<std::int64_t>(own, 0, stream.frames - 1);
            if (source->plugin->sequential->restart_point(source->instance.get(), wanted) <
                wanted) {
                programme_.cues.push_back({frame, source, wanted - 1});
            }
        };
        cue(reach.first);
        // It also starts afresh where it comes out from under another.
        for (const Layer& layer : above) {
            for (std::size_t index = layer.track->index_from(reach.first);
                 index < layer.supplies.size() && layer.track->clips[index].end() < reach.end;
                 ++index) {
                cue(layer.track->clips[index].end());
            }
        }
    }

    const graph::Builder& builder_;
    const Shelf& shelf_;
    ClipChains& chains_;
    std::vector<std::string> assumptions_;
    Programme programme_;
    const Project& project_;
    std::map<Id, const Medium*> bin_;
    std::map<Id, std::string> offline_;
    std::set<std::string> warnings_;
};

} // namespace

PictureFormat picture_of(const Project& project) {
    const Origin assumed = Origin::assumed;
    return project.picture.value_or(
        PictureFormat{.width = 1920,
                      .height = 1080,
                      .origins = {assumed, assumed, assumed, assumed, assumed, assumed, assumed}});
}

Programme compile(const graph::Builder& builder, const ProjectRef& project, const Shelf& shelf,
                  ClipChains& chains, const std::string& file) {
    if (const Medium* sole = find(project->bin, project->sole)) {
        return {laid_out(project, shelf), value_or_throw(*shelf.find(*sole))};
    }
    if (project->length() == 0) {
        const Failure empty = Failure::refused("the timeline is empty");
        throw file.empty() ? empty : empty.in(file);
    }
    return Compiler(builder, project, shelf, chains).compile(file);
}

} // namespace bp::timeline
