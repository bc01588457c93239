#include "timeline/output.hpp"

#include "graph/trim.hpp"
#include "project/edits.hpp"
#include "project/pieces.hpp"
#include "timeline/files.hpp"

#include <fmt/core.h>

#include <ranges>

namespace bp::timeline {
namespace {

using project::Clip;
using project::Piece;

/// The record frames that some frames of the output come from.
Span record_frames(const Programme& programme, const graph::Node& last,
                   std::optional<Span> frames) {
    const Stream& record = programme.node->stream();
    if (!frames) {
        return {0, record.frames};
    }
    const auto time_of = [&](std::int64_t frame) {
        return last.stream().time_of(std::clamp<std::int64_t>(frame, 0, last.stream().frames));
    };
    return {(time_of(frames->first) * record.rate).floor(),
            (time_of(frames->end) * record.rate).ceil()};
}

graph::Recipe::Step recipe_step(const Project& project, const project::Step& step,
                                const host::Registry& registry) {
    graph::Recipe::Step made{step.spec, step.bypassed};
    std::set<std::string> tuned;
    for (const project::Track& track : project.tracks) {
        for (const Clip& clip : track.clips) {
            const auto own = step.per_clip ? clip.tunings.find(step.id) : clip.tunings.end();
            if (own != clip.tunings.end()) {
                std::ranges::copy(std::views::keys(own->second), std::inserter(tuned, tuned.end()));
            }
        }
    }
    // If the step itself is wrong, building it says why.
    const auto settings = attempt(
        [&] { return checked_settings(*registry.get(BP_KIND_STEP, step.spec.id), step.spec); });
    for (const std::string& parameter : settings ? tuned : std::set<std::string>()) {
        const auto usual = settings->find(parameter);
        made.shots[parameter] =
            shots_of(project, step.id, parameter,
                     usual != settings->end() ? usual->second.number.value_or(Curve()) : Curve());
    }
    return made;
}

/// Later shots replace what they cover.
class Splicer {
public:
    explicit Splicer(const Curve& usual) : curves_{{-project::most_frames, usual}} {}

    [[nodiscard]] const Curve& at(std::int64_t frame) const {
        return std::prev(curves_.upper_bound(frame))->second;
    }
    void put(Span frames, Curve curve) {
        curves_.try_emplace(frames.end, at(frames.end));
        curves_.erase(curves_.lower_bound(frames.first), curves_.find(frames.end));
        curves_[frames.first] = std::move(curve);
    }
    [[nodiscard]] std::vector<Curve::Shot> shots() const {
        std::vector<Curve::Shot> shots;
        for (const auto& [from, curve] : curves_) {
            if (shots.empty() || shots.back().curve != curve) {
                shots.push_back({from, curve});
            }
        }
        return shots;
    }

private:
    std::map<std::int64_t, Curve> curves_;
};

} // namespace

std::vector<Curve::Shot> shots_of(const Project& project, Id step, const std::string& parameter,
                                  const Curve& usual) {
    const auto curve_of = [&](const Clip& clip) {
        const auto own = clip.tunings.find(step);
        if (own == clip.tunings.end() || !own->second.contains(parameter)) {
            return usual;
        }
        Curve curve = own->second.at(parameter);
        curve.delay(clip.start);
        return curve;
    };
    Splicer splicer(usual);
    bool is_lowest = true;
    for (const project::Track& track : project.tracks) {
        if (!track.is_video() || !project.plays(track)) {
            continue;
        }
        for (const Piece& piece : pieces_of(track)) {
            // A fade from or to black keeps the clip's own framing.
            const auto value_of = [&](int clip, int other, std::int64_t frame) {
                const bool is_under = clip == Piece::nothing && !is_lowest;
                const Curve curve =
                    is_under ? splicer.at(frame)
                             : curve_of(track.clips[clip == Piece::nothing ? other : clip]);
                return Curve::Key{frame, curve.at(static_cast<double>(frame))};
            };
            Curve curve = curve_of(track.clips[std::max(piece.from, piece.to)]);
            if (piece.is_transition() &&
                (!is_lowest || std::min(piece.from, piece.to) != Piece::nothing)) {
                curve = Curve();
                curve.set_key(value_of(piece.from, piece.to, piece.frames.first));
                curve.set_key(value_of(piece.to, piece.from, piece.frames.end));
            }
            splicer.put(piece.frames, std::move(curve));
        }
        is_lowest = false;
    }
    return splicer.shots();
}

graph::Chain build_output(const graph::Builder& builder, const Programme& programme,
                          const project::Delivery* delivery) {
    const Project& project = *programme.project;
    graph::Recipe recipe;
    for (const auto* steps : {&project.steps, delivery != nullptr ? &delivery->steps : nullptr}) {
        for (std::size_t index = 0; steps != nullptr && index < steps->size(); ++index) {
            recipe.steps.push_back(
                recipe_step(project, (*steps)[index], builder.engine().registry));
        }
    }
    const bool routes = delivery != nullptr && !delivery->routing.is_straight();
    if (routes) {
        recipe.steps.push_back({Spec{"route", {{"channels", delivery->routing.to_string()}}}});
    }
    graph::Chain chain = build(builder, recipe, programme.node);
    if (routes && !chain.failure) {
        chain.points.erase(chain.points.end() - 2);
    }
    return chain;
}

void require_playable(const Programme& programme, const graph::Node& last,
                      std::optional<Span> frames) {
    const Span record = record_frames(programme, last, frames);
    for (const Fault& fault : programme.faults) {
        if (fault.is_exposed && fault.frames.first < record.end &&
            fault.frames.end > record.first) {
            const std::string label = (programme.project->start + fault.frames.first).to_string();
            throw Failure::refused(fault.text)
                .in(fmt::format("{}: the clip at {}", programme.node->name(), label));
        }
    }
}

graph::Report render(graph::Engine& engine, const Programme& programme, const NodeRef& last,
                     std::optional<Span> frames, const graph::Destination& destination,
                     const graph::Watch& watch) {
    if (!sink_for(engine, last, destination)->is_of_projects()) {
        require_playable(programme, *last, frames);
        return graph::render(engine, last, frames, destination, watch);
    }
    Project project = *programme.project;
    if (frames) {
        graph::trim(graph::Builder(engine), last, *frames);
        crop(project, record_frames(programme, *last, frames));
    }
    return write_project(engine, std::move(project), destination, programme.node->file);
}

} // namespace bp::timeline
