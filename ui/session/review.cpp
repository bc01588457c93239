#include "session/review.hpp"

#include "graph/staging.hpp"
#include "report/formats.hpp"
#include "report/store.hpp"
#include "session/editor.hpp"
#include "session/keyframe_lanes.hpp"
#include "session/links.hpp"

#include <fmt/format.h>

#include "sdi/packet.hpp"
#include <algorithm>

namespace bp::session {
namespace {

/// Its place in the queue of renders, which no delivery has.
constexpr Id report_job{-2};

void remove_acceptance(Project& project, Id delivery, const Event& event) {
    std::erase_if(project.quality.accepted, [&](const project::Acceptance& each) {
        const bool applies = each.delivery == delivery || each.delivery == Id::none;
        return applies && each.type == event.type && each.frames == event.frames;
    });
}

Spec limited_to(Span frames, Spec step) {
    step.set("first", std::to_string(frames.first));
    step.set("last", std::to_string(frames.end - 1));
    return step;
}

/// The video clips there; none unless all of them count frames as the timeline does, with no
/// transition.
Ids plain_clips_in(const Session& session, Span frames) {
    const Project& cut = *session.cut();
    Ids clips;
    for (std::int64_t frame = frames.first; frame < frames.end; ++frame) {
        const project::Clip* clip = clip_on_show(cut, frame);
        if (clip == nullptr || !clips.insert(clip->id).second) {
            continue;
        }
        const graph::NodeRef node = session.shelf().node_of(*find(cut.bin, clip->medium));
        if (!node || node->stream().rate != cut.rate || node->stream().frames == 1 || clip->head ||
            clip->tail) {
            return {};
        }
    }
    return clips;
}

/// A raster and its ancillary data have checks of their own.
Spec meter_for(const graph::NodeRef& node, const project::Quality& quality) {
    const Stream stream = node ? node->stream() : Stream{};
    const std::optional<DataFormat> data = stream.format<DataFormat>();
    const bool is_interface =
        stream.format<RasterFormat>() || (data && data->type.view() == sdi::ancillary_type);
    return is_interface ? Spec{"sdi", {}} : quality.meter;
}

/// The sole medium's file, or else the project's.
std::string file_of(const Session& session) {
    const project::Medium* sole = find(session.project().bin, session.project().sole);
    return sole != nullptr ? sole->path : session.document.path();
}

} // namespace

Id Review::delivery() const {
    return session_.previewed() != nullptr ? session_.previewed()->id : Id::none;
}

void Review::update() {
    const graph::Chain& chain = session_.chain();
    const bool has_output =
        is_on && !session_.is_opening() && !chain.failure && !chain.points.empty();
    node_ = has_output ? chain.points.back() : nullptr;
    const graph::NodeRef source = session_.is_opening() ? nullptr : session_.node_at(0);
    if (source && std::exchange(source_, source->key) != source->key) {
        identity_ = host::file_identity(source->file);
    }
    const project::Quality& quality = session_.project().quality;
    checker_.order(
        {node_, stream_meter.empty() ? meter_for(node_, quality) : Spec{stream_meter, {}},
         node_ ? report::profile_identity(quality.meter.get("profile").value_or("")) : ""});
    checker_.give_way(session_.deck().transport.is_playing());
    const auto before = std::exchange(progress_, checker_.progress()).report;
    if (progress_.report == before && judged_by_.first == quality &&
        judged_by_.second == delivery()) {
        return;
    }
    judged_by_ = {quality, delivery()};
    dossier_.reset();
    if (progress_.report) {
        report::Dossier dossier{.stream = progress_.subject->stream(), .report = *progress_.report};
        dossier.accept(quality, delivery());
        dossier_ = std::make_shared<const report::Dossier>(std::move(dossier));
    }
}

const Event* Review::selected() const {
    if (!dossier_ || !selected_) {
        return nullptr;
    }
    const std::vector<Event>& events = dossier_->report.events;
    const auto found = std::ranges::find_if(events, [this](const Event& each) {
        return each.frames == selected_->second && each.type == selected_->first;
    });
    return found == events.end() ? nullptr : &*found;
}

void Review::go_to(const Event& event) {
    selected_ = {event.type, event.frames};
    session_.focus(false);
    session_.player.transport.stop();
    session_.player.transport.seek(event.worst_frame);
}

void Review::go_to_next(int direction) {
    if (!std::exchange(is_on, true) || !dossier_) {
        session_.remark = "QC has begun. It has found nothing yet.";
        return;
    }
    const std::vector<Event>& events = dossier_->report.events;
    const std::int64_t playhead = session_.player.transport.frame();
    const Event* now = selected();
    std::ptrdiff_t index = 0;
    if (now != nullptr && now->frames.contains(playhead)) {
        index = now - events.data() + direction;
    } else {
        index = std::ranges::lower_bound(events, playhead, {},
                                         [](const Event& each) { return each.frames.first; }) -
                events.begin();
        index -= direction < 0 ? 1 : 0;
    }
    if (index < 0 || index >= std::ssize(events)) {
        session_.remark = fmt::format("There is no {} event{}", direction < 0 ? "earlier" : "later",
                                      progress_.has_ended ? "" : " so far");
        return;
    }
    go_to(events[index]);
}

Spec Review::marking() const {
    const Event* event = selected();
    const playback::Transport& transport = session_.player.transport;
    if (event == nullptr || event->scope.empty() || transport.is_playing() ||
        !event->frames.contains(transport.frame())) {
        return {};
    }
    return attempt([event] { return Spec::parse(event->scope); }).value_or(Spec{});
}

void Review::accept(const std::string& note) {
    if (const Event* event = selected()) {
        session_.document.edit("Accept an event", [&](Project& project) {
            remove_acceptance(project, delivery(), *event);
            project.quality.accepted.push_back(
                {delivery(), event->type, event->frames, report::finding_of(*event), note});
        });
    }
}

void Review::withdraw_acceptance() {
    if (const Event* event = selected()) {
        session_.document.edit("Withdraw an acceptance", [&](Project& project) {
            remove_acceptance(project, delivery(), *event);
        });
    }
}

bool Review::can_legalise() const {
    const Event* event = selected();
    return event != nullptr && (event->type == "gamut" || event->type == "luma-level");
}

void Review::legalise() {
    if (!can_legalise()) {
        return;
    }
    const Event& event = *selected();
    Spec step{"legalise", {}};
    step.set("area", "0");
    // The preferred range of R 103 is just over 5% each way.
    constexpr double r103_reach = 55.01;
    if (event.unit == "%" && std::abs(event.limit.value_or(0) - 50) < r103_reach) {
        step.set("limits", "strict");
    }
    // On the clips it follows its pictures through edits, but it must come after any conversion.
    const Ids clips = session_.step_count() == 0 ? plain_clips_in(session_, event.frames) : Ids{};
    if (clips.empty()) {
        add_step(session_, session_.step_count(), limited_to(event.frames, step));
        session_.remark = "The step counts the output's frames, so edits will not move it";
        return;
    }
    const auto add_to_clips = [&](Project& project) {
        project::IdSource ids(project);
        for (const Id id : clips) {
            project::Clip& clip = *find_clip(project, id);
            const auto [first, last] =
                std::minmax({medium_frame_at(project, clip, event.frames.first),
                             medium_frame_at(project, clip, event.frames.end - 1)});
            clip.steps.push_back({ids(), limited_to({first, last + 1}, step)});
        }
    };
    if (Editor(session_).edit("Legalise", add_to_clips)) {
        session_.remark = "The clip now has a Legalise step for those frames";
    }
}

void Review::add_markers() {
    const std::size_t before = session_.cut()->markers.size();
    if (!session_.cut()->rate) {
        session_.remark = "This cannot go on a timeline, so it can have no markers";
    } else if (is_complete() &&
               Editor(session_).edit("Add markers from QC", [this](Project& project) {
                   report::add_markers(project, *dossier_);
               })) {
        session_.remark =
            fmt::format("Added {} marker(s)", session_.project().markers.size() - before);
    }
}

void Review::save_report(const std::string& path, bool may_replace) {
    const auto format = report::format_of(path);
    if (!format || !is_complete()) {
        session_.remark = format ? "QC has not ended" : "A report is .html, .csv or .json";
        return;
    }
    report::Dossier dossier = *dossier_;
    const std::string file = file_of(session_);
    dossier.input = file.empty() ? "Untitled" : file;
    dossier.input += session_.previewed() != nullptr ? ", " + session_.previewed()->name : "";
    for (Link link = 1; link <= session_.step_count(); ++link) {
        if (const project::Step* step = step_at(session_, link); !step->bypassed) {
            dossier.steps.push_back(step->spec.to_string());
        }
    }
    // A project's file may be older than what was checked.
    const std::string summed = session_.project().sole != Id::none ? file : "";
    auto work = [&engine = session_.engine, node = progress_.subject, dossier, summed,
                 identity = identity_, path, format,
                 may_replace](const graph::Watch& watch) mutable {
        if (!summed.empty() && host::file_identity(summed) != identity) {
            throw Failure::refused("it has changed since it was checked; File > Read all media "
                                   "again takes it as it is now")
                .in(summed);
        }
        const graph::Staging staging(path, may_replace, graph::files_read_by(node));
        if (format == report::Format::html) {
            illustrate(dossier, engine, node, summed, watch.stop);
        }
        staging.write(report::text_of({&dossier, 1}, *format));
        staging.commit();
        return timeline::Outcome{};
    };
    if (Render* earlier = session_.renders.find(report_job);
        earlier != nullptr && earlier->outcome() == nullptr) {
        earlier->delivery = Id{-1}; // It runs on, unnamed.
    }
    session_.renders.add(report_job, path, std::move(work));
}

const Render* Review::last_report() const {
    return session_.renders.find(report_job);
}

} // namespace bp::session
