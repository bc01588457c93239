// From the events of a CMX 3600 list to a timeline.
#include "base/text.hpp"
#include "exchange/edl_lines.hpp"
#include "exchange/formats.hpp"
#include "exchange/wipes.hpp"
#include "project/edits.hpp"
#include "project/finder.hpp"
#include "project/json.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::exchange {
namespace {

using namespace project;
using base::lower_case;

/// The video track is lane 0, a key over it lane 1, and the sound channels follow.
constexpr int key_lane = 1;
constexpr int first_sound_lane = 2;

class Bin {
public:
    explicit Bin(Project& project) : ids(project), project_(project) {}

    IdSource ids;

    Id medium_for(const EditLine& line) {
        const std::string reel = lower_case(line.reel);
        const bool is_black = reel == "bl" || reel == "black";
        const bool is_bars = reel == "bars" && line.path.empty() && line.clip_name.empty();
        const Key key =
            is_black ? Key() : Key(reel, line.path.empty() ? line.clip_name : "", line.path);
        const auto [known, is_new] = places_.try_emplace(key, project_.bin.size());
        if (is_new) {
            Medium& medium = project_.bin.emplace_back(Medium{.id = ids(), .has_pictures = false});
            medium.name = !line.clip_name.empty() ? line.clip_name : file_name_of(line.path);
            medium.name = is_black ? "Black" : (medium.name.empty() ? line.reel : medium.name);
            medium.path = is_black ? "" : line.path;
            medium.reel = is_black || reel == "ax" ? "" : line.reel;
            medium.reader = is_bars ? std::optional(Spec{"bars", {}}) : std::nullopt;
            medium.is_black = is_black;
            medium.is_endless = is_bars;
            medium.drop_frame = line.source_in.drop_frame;
        }
        Medium& medium = project_.bin[known->second];
        medium.has_pictures = medium.has_pictures || line.channels.video;
        by_id_[medium.id] = known->second;
        return medium.id;
    }
    [[nodiscard]] const Medium& operator[](Id id) const { return project_.bin[by_id_.at(id)]; }

private:
    using Key = std::tuple<std::string, std::string, std::string>;

    Project& project_;
    std::map<Key, std::size_t> places_;
    std::map<Id, std::size_t> by_id_;
};

class Conformer {
public:
    Conformer(const List& list, Rational rate, Losses& losses)
        : list_(list), losses_(losses), rate_(rate), base_(Timecode::base_for(rate)),
          bin_(project_) {}

    Project conform() {
        project_.name = list_.title;
        project_.rate = rate_;
        each_event([this](const Event& event) { take_start(event); });
        project_.start = earliest_start();
        each_event([this](const Event& event) { take(event); });
        for (const Locator& locator : list_.locators) {
            const std::int64_t frame = record_of(locator.at);
            project_.markers.push_back({bin_.ids(), frame, 0, locator.colour, locator.note});
        }
        std::ranges::stable_sort(project_.markers, {}, &Marker::frame);
        make_tracks();
        return std::move(project_);
    }

private:
    /// An event's clip, with its place for messages.
    struct Entry {
        Clip clip;
        const Event* event;
    };
    using Lane = std::map<std::int64_t, Entry>;

    void each_event(const std::function<void(const Event&)>& visit) const {
        for (const Event& event : list_.events) {
            try {
                visit(event);
            } catch (const Failure& failure) {
                throw failure.in(event.place);
            }
        }
    }

    [[nodiscard]] Timecode timecode_of(const Time& time, bool drop_frame) const {
        if (drop_frame && base_ % 30 != 0) {
            throw Failure::refused(fmt::format(
                "it is drop-frame, which {} frames a second cannot be", signal::rate_name(rate_)));
        }
        const auto label = Timecode::split(time.text);
        const auto count = base::parse_integer(time.text);
        const auto code = label ? Timecode::from_label(*label, base_, drop_frame) : std::nullopt;
        if (!code && !count) {
            throw Failure::refused(fmt::format("there is no timecode {} at {} frames a second{}",
                                               time.text, signal::rate_name(rate_),
                                               drop_frame ? ", drop-frame" : ""));
        }
        return code ? *code : Timecode(*count, base_, drop_frame);
    }
    [[nodiscard]] Timecode source_of(const Time& time) const {
        return timecode_of(time, time.drop_frame);
    }
    [[nodiscard]] Timecode record_label(const Time& time) const {
        return timecode_of(time, *list_.drop_frame);
    }
    [[nodiscard]] std::int64_t record_of(const Time& time) const {
        return signed_frames(project_.start, record_label(time));
    }
    /// Negative if `to` is up to four hours before `from`.
    static std::int64_t signed_frames(Timecode from, Timecode to) {
        return from.since(to) < to.since(from) / 5 ? -from.since(to) : to.since(from);
    }

    void take_start(const Event& event) {
        starts_.insert(record_label(event.outgoing.value_or(event.edit).record_in).count());
    }
    /// The start after the widest gap, if that is over half a day, so that a list may pass
    /// midnight.
    [[nodiscard]] Timecode earliest_start() const {
        const Timecode midnight = record_label({"0"});
        const std::int64_t half_a_day = std::int64_t{base_} * 12 * 3600;
        const auto leap = std::ranges::adjacent_find(
            starts_, [&](std::int64_t one, std::int64_t next) { return next - one > half_a_day; });
        const Event& first = list_.events.front();
        const std::int64_t listed =
            record_label(first.outgoing.value_or(first.edit).record_in).count();
        const bool wraps = leap != starts_.end() && listed > *leap;
        return midnight + (wraps ? *std::next(leap) : *starts_.begin());
    }

    /// M2 has one decimal, so at 29.97 both 059.9 and 060.0 mean twice the speed.
    [[nodiscard]] Rational speed_of(const Motion& motion) const {
        const double given = motion.frames_a_second;
        if (std::abs(given) > top_speed * base_) {
            throw Failure::refused("its M2 speed is over the limit of 5000%");
        }
        const Rational percent(std::llround(100 * given / rate_.to_double()), 100);
        const bool is_round =
            rate_ != base_ && std::abs((percent * rate_).to_double() - given) <= 0.05;
        return is_round ? percent : Rational(std::llround(given * 100), std::int64_t{100} * base_);
    }

    /// It has no medium yet, and may have no length.
    [[nodiscard]] Clip clip_of(const EditLine& line, bool checks_length) const {
        Clip clip{.start = record_label(line.record_in).since(project_.start)};
        clip.length = signed_frames(record_label(line.record_in), record_label(line.record_out));
        clip.in = source_of(line.source_in).count();
        const std::int64_t source =
            signed_frames(source_of(line.source_in), source_of(line.source_out));
        if (clip.length < 0) {
            throw Failure::refused("its record out comes before its record in");
        }
        if (line.motion) {
            clip.speed = speed_of(*line.motion);
            clip.in = clip.speed < 0 ? source_of(line.motion->entry).count() + 1 : clip.in;
        } else if (source != clip.length && checks_length) {
            throw Failure::refused(
                fmt::format("at {} frames a second its source lasts {} frames and "
                            "its record {}, and no M2 line gives a speed",
                            signal::rate_name(rate_), source, clip.length));
        }
        return clip;
    }

    Clip named_clip(const EditLine& line) {
        const Id medium = bin_.medium_for(line);
        Clip clip = clip_of(line, !bin_[medium].is_black);
        clip.medium = medium;
        clip.name =
            line.clip_name == bin_[medium].name || bin_[medium].is_black ? "" : line.clip_name;
        return clip;
    }

    [[nodiscard]] static std::vector<int> lanes_of(const EditLine& line) {
        std::vector<int> lanes;
        if (line.channels.video) {
            lanes.push_back(line.transition == "k" ? key_lane : 0);
        }
        for (const int channel : line.channels.sound) {
            lanes.push_back(first_sound_lane + channel);
        }
        return lanes;
    }

    void put(int lane, Clip clip, const Event& event) {
        if (clip.length <= 0) {
            return;
        }
        clip.id = bin_.ids();
        if (lane >= first_sound_lane) {
            clip.routing = signal::Routing::only(lane - first_sound_lane);
        }
        Lane& entries = lanes_[lane];
        const auto next = entries.lower_bound(clip.end());
        if (next != entries.begin() && std::prev(next)->second.clip.end() > clip.start) {
            throw Failure::refused("its record times overlap those of " +
                                   std::prev(next)->second.event->place);
        }
        const std::int64_t start = clip.start;
        entries.emplace(start, Entry{std::move(clip), &event});
    }

    /// Whether the outgoing line only repeats where the clip before it ends. Some programs give it
    /// the incoming reel.
    [[nodiscard]] bool continues(int lane, const Event& event, const Clip& outgoing) {
        const auto next = lanes_[lane].lower_bound(outgoing.start);
        if (next == lanes_[lane].begin()) {
            return false;
        }
        const auto& [clip, earlier] = std::prev(next)->second;
        const EditLine& line = *event.outgoing;
        const std::string reel = lower_case(line.reel);
        const std::string& name = earlier->edit.clip_name;
        const bool is_same =
            reel == lower_case(earlier->edit.reel) || reel == lower_case(event.edit.reel);
        const Rational miss = clip.source_at(clip.end()) - outgoing.in;
        return clip.end() == outgoing.start && is_same &&
               (line.clip_name.empty() || name.empty() || line.clip_name == name) &&
               (bin_[clip.medium].is_black || (miss > -1 && miss < 1) || clip.speed != 1);
    }

    /// Returns how much of the transition lies before the cut.
    std::int64_t put_outgoing(int lane, const Event& event, const Clip& incoming) {
        const Clip bare = clip_of(*event.outgoing, false);
        if (bare.end() != incoming.start) {
            throw Failure::refused("its transition does not start where its first line ends");
        }
        if (bare.length == 0 && continues(lane, event, bare)) {
            return 0;
        }
        Clip outgoing = named_clip(*event.outgoing);
        // One that is seen only in the transition gets half of that as its own.
        const std::int64_t own = bare.length > 0 ? 0 : (event.edit.transition_frames + 1) / 2;
        const auto next = lanes_[lane].lower_bound(bare.start);
        const bool is_alone =
            next == lanes_[lane].begin() || std::prev(next)->second.clip.end() < bare.start;
        if (own > 0 && is_alone && bin_[outgoing.medium].is_black) {
            return 0;
        }
        outgoing.length += own;
        if (own == incoming.length) {
            outgoing.tail = transition_of(lane, event, own);
            if (!bin_[incoming.medium].is_black) {
                losses_.add("an event of one frame that is all transition fades to black instead",
                            "event " + event.number);
            }
        }
        put(lane, outgoing, event);
        return own;
    }

    Transition transition_of(int lane, const Event& event, std::int64_t before) {
        Transition made{.before = before, .after = event.edit.transition_frames - before};
        if (event.edit.transition != "d" && lane < first_sound_lane) {
            made.kind = Transition::Kind::wipe;
            made.pattern = known_wipe(*base::parse_integer(event.edit.transition.substr(1)),
                                      "event " + event.number, losses_);
        }
        return made;
    }

    void take(const Event& event) {
        const std::string name = "event " + event.number;
        const std::vector<int> lanes = lanes_of(event.edit);
        Clip whole = named_clip(event.edit);
        whole.link = lanes.size() > 1 ? bin_.ids() : Id::none;
        whole.foreign = event.comments.empty() ? "" : json_text({{"edl", event.comments}});
        tell_of(event, lanes.empty() || whole.length == 0, name);
        if (event.edit.transition_frames > whole.length && event.outgoing) {
            throw Failure::refused("its transition is longer than the event");
        }
        for (const int lane : lanes) {
            Clip clip = whole;
            clip.enabled = lane != key_lane;
            if (event.outgoing) {
                clip.head = transition_of(lane, event, put_outgoing(lane, event, whole));
                move_start(clip, clip.start + clip.head->before);
            } else if (event.delay && event.delay->of_video == (lane < first_sound_lane)) {
                move_start(clip, clip.start + timecode_of(event.delay->by, false).count());
            }
            put(lane, std::move(clip), event);
        }
    }

    void tell_of(const Event& event, bool is_empty, const std::string& name) {
        if (is_empty) {
            losses_.add("events with no channels or no length are left out", name);
        }
        if (event.edit.transition == "k" || event.edit.transition == "ko") {
            losses_.add("keys are not made; a key's foreground lies on V2, switched off", name);
        }
        if (event.outgoing && event.delay) {
            losses_.add("a SPLIT before a dissolve or a wipe is left out", name);
        }
        for (const std::string& comment : event.comments) {
            const std::string text = lower_case(comment);
            if (text.starts_with("asc_")) {
                losses_.add("ASC CDL grades are kept as comments, but not applied", name);
            } else if (text.starts_with("audio level") || text.starts_with("video level") ||
                       (text.starts_with("effect") && !event.outgoing)) {
                losses_.add("levels and effects are kept as comments, but not applied", name);
            }
        }
    }

    void make_tracks() {
        const int last = lanes_.empty() ? 0 : lanes_.rbegin()->first;
        for (int lane = 0; lane <= last; ++lane) {
            if (lane >= first_sound_lane || !lanes_[lane].empty()) {
                Track& track = project_.tracks.emplace_back();
                track.kind = lane < first_sound_lane ? Track::Kind::video : Track::Kind::sound;
                for (auto& [start, entry] : lanes_[lane]) {
                    track.clips.push_back(std::move(entry.clip));
                }
            }
        }
        fit_all_transitions(project_);
        check(project_);
    }

    const List& list_;
    Losses& losses_;
    Rational rate_;
    int base_;
    Project project_;
    Bin bin_;
    std::set<std::int64_t> starts_;
    std::map<int, Lane> lanes_;
};

} // namespace

Project read_edl(std::string_view text, std::optional<Rational> rate, Losses& losses) {
    const List list = parse_edl(text, losses);
    if (rate) {
        return Conformer(list, *rate, losses).conform();
    }
    Project project;
    Bin bin(project);
    for (const Event& event : list.events) {
        bin.medium_for(event.edit);
    }
    return project;
}

} // namespace bp::exchange
