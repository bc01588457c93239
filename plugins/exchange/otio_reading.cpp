// From OpenTimelineIO's tree to flat tracks.
#include "base/text.hpp"
#include "exchange/formats.hpp"
#include "exchange/otio_media.hpp"
#include "exchange/otio_times.hpp"
#include "exchange/wipes.hpp"
#include "project/file_format.hpp"
#include "project/pieces.hpp"

#include <fmt/core.h>

namespace bp::exchange {
namespace {

using namespace project;

/// How an item's own time lies on the timeline.
struct View {
    /// The record frames in which it can be seen.
    Stretch window;
    /// Its own time at the start of the window, and how fast that runs.
    double time = 0;
    Rational speed{1};
    bool enabled = true;

    [[nodiscard]] double record_of(double own) const {
        return window.start + (speed == 0 ? 0 : (own - time) / speed.to_double());
    }
    /// The view of a child that lies at `place`, and whose own time is `first` there.
    [[nodiscard]] View of_child(Stretch place, double first, Rational child_speed) const {
        double from = std::min(record_of(place.start), record_of(place.end()));
        double to = std::max(record_of(place.start), record_of(place.end()));
        to = speed == 0 && time >= place.start && time < place.end() ? window.end() : to;
        from = std::max(from, window.start);
        to = std::min(to, window.end());
        const double into = time + ((from - window.start) * speed.to_double()) - place.start;
        return {{from, std::max(to - from, 0.0)},
                first + (into * child_speed.to_double()),
                fraction_near((speed * child_speed).to_double()),
                enabled};
    }
};

bool is_sound_track(const Json& item) {
    return schema_of(item) == "track" && base::lower_case(Fields(item).text("kind")) == "audio";
}

class Flattener {
public:
    Flattener(Project& project, Losses& losses)
        : project_(project), losses_(losses), rate_(*project.rate), times_(rate_), ids_(project),
          references_(project, ids_, losses) {}

    /// `top` is a stack. Returns what is foreign about it.
    std::string flatten(const Json& top, bool has_start) {
        Fields fields(top);
        const auto& tracks = fields.list("children");
        const Stretch range =
            range_of(fields, "source_range", rate_).value_or(Stretch{0, most_frames});
        const View view{{0, range.length}, range.start, 1, fields.flag("enabled", true)};
        const double origin = times_.earliest_record_start(tracks);
        if (!has_start) {
            project_.start = project_.start + std::llround(origin);
        }
        double end = 0;
        for (const Json& track : tracks) {
            const double delay = times_.record_start_of(track).value_or(origin) - origin;
            take_top_track(track, view, delay);
            end = std::max(end, delay + times_.length_of(track) - range.start);
        }
        take_markers(fields, view, nullptr);
        std::ranges::stable_sort(project_.tracks, {}, &Track::kind);
        std::ranges::stable_sort(project_.markers, {}, &Marker::frame);
        pad_to(std::llround(range.length < most_frames ? range.length : end));
        if (!fields.list("effects").empty()) {
            losses_.add("effects on the whole timeline are left out");
        }
        fields.find("name");
        return foreign_of(fields);
    }

private:
    void take_top_track(const Json& item, const View& view, double delay) {
        kind_ = is_sound_track(item) ? Track::Kind::sound : Track::Kind::video;
        lanes_.assign(1, Track{.kind = kind_});
        unplaced_ = Json::array();
        const bool is_track = schema_of(item) == "track";
        const double first = times_.record_start_of(item) ? 0 : times_.trimmed_range(item).start;
        take(item, view, {delay, times_.length_of(item)}, first, 0, is_track);
        if (project_.tracks.size() + lanes_.size() > most_tracks) {
            throw Failure::refused("it has more than the limit of 256 tracks");
        }
        for (Track& lane : lanes_) {
            lane.muted = lanes_.front().muted;
            std::ranges::stable_sort(lane.clips, {}, &Clip::start);
            if (fit_transitions(lane) > 0) {
                losses_.add("transitions that are longer than their clips are shortened");
            }
        }
        std::ranges::move(lanes_, std::back_inserter(project_.tracks));
    }

    /// The speed that the effects give. Others go to `unknown`.
    Rational speed_of(Fields& item, const std::string& name, Json& unknown) {
        Rational speed = 1;
        for (const Json& effect : item.list("effects")) {
            Fields fields(effect);
            const std::string schema = schema_of(effect);
            if ((schema != "lineartimewarp" && schema != "freezeframe") ||
                !fields.flag("enabled", true)) {
                unknown.push_back(effect);
                losses_.add("effects other than a steady speed are not applied", name);
                continue;
            }
            const double scalar = schema == "freezeframe" ? 0 : fields.number("time_scalar", 1);
            speed = fraction_near(speed.to_double() * scalar);
        }
        return speed;
    }

    /// Returns how many lanes it used, from `lane` up.
    int take(const Json& item, const View& parent, Stretch place, double first, int lane,
             bool is_top_track = false) {
        Fields fields(item);
        const std::string schema = schema_of(item);
        const std::string name = fields.text("name");
        Json effects = Json::array();
        const Rational speed = speed_of(fields, name, effects);
        // In reverse, the range starts with the first frame that is shown.
        View view = parent.of_child(place, speed < 0 ? first + 1 : first, speed);
        view.enabled = view.enabled && (is_top_track || fields.flag("enabled", true));
        take_markers(fields, view, schema == "clip" ? &name : nullptr);
        fields.find("source_range");
        latest_ = nullptr;
        if (schema == "clip") {
            take_clip(item, fields, view, lane, effects);
            return 1;
        }
        if (schema != "track" && schema != "stack") {
            take_filler(item, fields, view, lane);
            return 1;
        }
        const auto& children = fields.list("children");
        const int used =
            schema == "track" ? take_track(children, view, lane) : take_stack(children, view, lane);
        latest_ = nullptr;
        if (is_top_track) {
            describe_track(item, fields, effects);
        } else {
            losses_.add(
                "nested stacks and tracks are flattened, and lose their own names and metadata",
                name);
        }
        return used;
    }

    void describe_track(const Json& item, Fields& fields, const Json& effects) {
        Track& track = lanes_.front();
        const Json own = own_metadata(item);
        track.name = Fields(own).flag("unnamed") ? "" : fields.text("name");
        track.solo = Fields(own).flag("solo");
        track.muted = Fields(own).flag("muted", !fields.flag("enabled", true));
        fields.find("kind");
        track.foreign = foreign_of(fields, {{"effects", effects}, {"children", unplaced_}});
    }

    int take_stack(const Json::array_t& children, const View& view, int lane) {
        int used = 0;
        for (const Json& child : children) {
            if (schema_of(child) == "track" &&
                is_sound_track(child) != (kind_ == Track::Kind::sound)) {
                losses_.add("nested tracks of the other kind than their parent are left out",
                            Fields(child).text("name"));
                continue;
            }
            used += take(child, view, {0, times_.length_of(child)},
                         times_.trimmed_range(child).start, lane + used);
        }
        return std::max(used, 1);
    }

    int take_track(const Json::array_t& children, const View& view, int lane) {
        int used = 1;
        double at = 0;
        std::optional<Transition> pending;
        for (const Json& child : children) {
            if (schema_of(child) == "transition") {
                pending = transition_of(child, view);
                end_latest_with(pending);
                continue;
            }
            const Stretch range = times_.trimmed_range(child);
            used = std::max(used, take(child, view, {at, range.length}, range.start, lane));
            if (pending && latest_ != nullptr) {
                latest_->head = pending;
            } else if (pending && schema_of(child) != "gap") {
                losses_.add("a transition into a nested item fades to what lies under it",
                            Fields(child).text("name"));
            }
            pending.reset();
            at += range.length;
        }
        return used;
    }

    /// If a clip follows, it takes the transition over.
    void end_latest_with(const std::optional<Transition>& transition) {
        if (latest_ != nullptr) {
            latest_->tail = transition;
        }
    }

    std::optional<Transition> transition_of(const Json& item, const View& view) {
        Fields fields(item);
        const std::string name = fields.text("name");
        const std::string type = fields.text("transition_type");
        Transition made{.before = std::llround(frames_of(fields.required("in_offset"), rate_)),
                        .after = std::llround(frames_of(fields.required("out_offset"), rate_))};
        if (view.speed != 1 || made.before < 0 || made.after < 0) {
            losses_.add("transitions that are retimed or have negative offsets become cuts", name);
            return std::nullopt;
        }
        const Json json = own_metadata(item);
        Fields own(json);
        if (own.find("wipe") != nullptr) {
            made.kind = Transition::Kind::wipe;
            made.pattern = known_wipe(own.integer("wipe"), name, losses_);
        } else if (own.flag("power")) {
            made.kind = Transition::Kind::power;
        }
        const std::string word = base::lower_case(type);
        const bool is_known = word == "smpte_dissolve" || made.kind == Transition::Kind::wipe;
        if (word == "smpte_wipe") {
            made.kind = Transition::Kind::wipe;
        } else if (!is_known) {
            losses_.add("transitions of unknown types are shown as dissolves",
                        name.empty() ? type : name);
        }
        made.foreign =
            foreign_of(fields, {{"name", name}, {"transition_type", is_known ? "" : type}});
        return made;
    }

    /// Null if it is out of sight.
    Clip* add_clip(const View& view, int lane) {
        const std::int64_t start = std::llround(view.window.start);
        const std::int64_t length = std::llround(view.window.end()) - start;
        if (length <= 0) {
            return nullptr;
        }
        if (++clips_ > most_clips || lane >= static_cast<int>(most_tracks)) {
            throw Failure::refused("it has more than the limits of 200,000 clips and 256 tracks");
        }
        lanes_.resize(std::max<std::size_t>(lanes_.size(), lane + 1), Track{.kind = kind_});
        return &lanes_[lane].clips.emplace_back(Clip{.id = ids_(),
                                                     .start = start,
                                                     .length = length,
                                                     .in = fraction_near(view.time),
                                                     .speed = view.speed,
                                                     .enabled = view.enabled});
    }

    void take_clip(const Json& item, Fields& fields, const View& view, int lane,
                   const Json& effects) {
        const std::string name = fields.text("name");
        if (latest_ = add_clip(view, lane); latest_ == nullptr) {
            losses_.add(
                "clips that are out of their parents' ranges, or under a frame long, are left out",
                name);
            return;
        }
        Clip& clip = *latest_;
        const Medium& medium =
            references_.medium_for(reference_of(fields), name, kind_ == Track::Kind::video);
        clip.medium = medium.id;
        clip.name = name == medium.name ? "" : name;
        const Json own = own_metadata(item);
        Fields details(own);
        read_details(details, clip);
        if (clip.link != Id::none) {
            Id& link = links_[clip.link];
            clip.link = link = link == Id::none ? ids_() : link;
        }
        Json more{{"effects", effects}};
        if (const Json* all = fields.find("media_references"); all != nullptr && all->size() > 1) {
            more["media_references"] = *all;
            more["active_media_reference_key"] = fields.text("active_media_reference_key");
        }
        if (const Json* comments = details.find("edl")) {
            more["edl"] = *comments;
        }
        clip.foreign = foreign_of(fields, more);
    }

    /// One that says something stays on the track as a clip that is switched off.
    void take_filler(const Json& item, const Fields& fields, const View& view, int lane) {
        const bool is_gap = schema_of(item) == "gap";
        if (is_gap && foreign_of(fields).empty()) {
            return;
        }
        if (!is_gap) {
            losses_.add("items of unknown schemas are kept, but show nothing", schema_of(item));
        }
        if (Clip* clip = add_clip(view, lane)) {
            clip->medium = references_.black().id;
            clip->name = is_gap ? "Gap" : Fields(item).text("OTIO_SCHEMA");
            clip->enabled = false;
            clip->foreign = Json{{"whole", item}}.dump();
        } else {
            unplaced_.push_back(item);
        }
    }

    void take_markers(Fields& item, const View& view, const std::string* clip_name) {
        for (const Json& json : item.list("markers")) {
            Fields fields(json);
            const auto old = range_of(fields, "range", rate_);
            const Stretch range =
                range_of(fields, "marked_range", rate_).value_or(old.value_or(Stretch{}));
            double frame = view.record_of(range.start);
            const auto is_inside = [&](double at) {
                return at > view.window.start - 0.5 && at < view.window.end();
            };
            // Those that came from an EDL have record timecodes.
            const bool is_from_edl = json.value("metadata", Json()).contains("cmx_3600");
            const double as_record = range.start - static_cast<double>(project_.start.count());
            frame =
                clip_name != nullptr && (is_from_edl || !is_inside(frame)) && is_inside(as_record)
                    ? as_record
                    : frame;
            const std::string note = fields.text("name");
            if (clip_name != nullptr) {
                losses_.add(is_inside(frame) ? "clips' markers become markers of the timeline"
                                             : "markers outside their clips are left out",
                            *clip_name);
            }
            const Json* colour = fields.find("color");
            const std::string word = colour == nullptr
                                         ? ""
                                         : (colour->is_string() ? colour->get<std::string>()
                                                                : Fields(*colour).text("name"));
            if (clip_name == nullptr || is_inside(frame)) {
                project_.markers.push_back(
                    {ids_(), std::llround(std::clamp<double>(frame, -most_frames, most_frames)),
                     std::llround(range.length), word.empty() ? "green" : base::lower_case(word),
                     note, foreign_of(fields)});
            }
        }
    }

    /// Our timeline ends with its last clip, so a closing gap becomes black.
    void pad_to(std::int64_t end) {
        const std::int64_t length = project_.length();
        if (end > length && !project_.tracks.empty()) {
            project_.tracks.front().clips.push_back({.id = ids_(),
                                                     .medium = references_.black().id,
                                                     .start = length,
                                                     .length = end - length});
            fit_transitions(project_.tracks.front());
        }
    }

    Project& project_;
    Losses& losses_;
    Rational rate_;
    ItemTimes times_;
    IdSource ids_;
    References references_;
    std::map<Id, Id> links_;
    std::size_t clips_ = 0;

    /// Of the track at the top that is being read.
    Track::Kind kind_ = Track::Kind::video;
    std::vector<Track> lanes_;
    Json unplaced_;
    /// The clip that the last item came to, if it was one.
    Clip* latest_ = nullptr;
};

const Json* first_timeline_in(const Json& root, Losses& losses) {
    if (schema_of(root) != "serializablecollection") {
        return &root;
    }
    const auto& children = Fields(root).list("children");
    if (children.empty()) {
        throw Failure::refused("it is an empty collection");
    }
    const auto found = std::ranges::find(children, "timeline", schema_of);
    if (children.size() > 1) {
        losses.add(fmt::format("it is a collection of {} items, of which only one is read",
                               children.size()));
    }
    return first_timeline_in(found != children.end() ? *found : children.front(), losses);
}

} // namespace

Project read_otio(std::string_view text, std::optional<Rational> rate, Losses& losses) {
    const Json json = parse_json(text);
    const Json& root = *first_timeline_in(json, losses);
    Fields fields(root);
    const std::string schema = schema_of(root);
    const bool is_timeline = schema == "timeline";
    const Json wrapped = is_timeline || schema == "stack"
                             ? Json()
                             : Json{{"OTIO_SCHEMA", "Stack.1"}, {"children", Json::array({root})}};
    const Json& top =
        is_timeline ? fields.required("tracks") : (schema == "stack" ? root : wrapped);
    const Json* start = fields.find("global_start_time");

    Project project{.name = fields.text("name")};
    const bool start_has_rate = start != nullptr && rate_of(*start) > 1 && rate_of(*start) <= 1000;
    project.rate = rate ? *rate : (start_has_rate ? rate_of(*start) : usual_rate(top));
    const Json own = is_timeline ? own_metadata(root) : Json::object();
    Fields details(own);
    read_details(details, project, {});
    project.start = {start != nullptr ? std::llround(frames_of(*start, *project.rate)) : 0,
                     Timecode::base_for(*project.rate), details.flag("drop_frame")};
    const std::string of_stack =
        Flattener(project, losses).flatten(top, project.start.count() != 0);
    if (is_timeline) {
        project.foreign =
            foreign_of(fields, {{"tracks", of_stack.empty() ? Json() : Json::parse(of_stack)}});
    }
    check(project);
    return project;
}

} // namespace bp::exchange
