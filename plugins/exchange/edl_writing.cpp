// From a timeline to a CMX 3600 list: one video track, and four sound channels.
#include "base/text.hpp"
#include "exchange/formats.hpp"
#include "project/edits.hpp"
#include "project/json.hpp"
#include "project/pieces.hpp"

#include <fmt/core.h>

namespace bp::exchange {
namespace {

using namespace project;

constexpr int sound_lanes = 4;
constexpr std::size_t reel_letters = 8;

/// Users' text must not start a line of its own.
std::string one_line(std::string text) {
    std::ranges::replace_if(text, [](char letter) { return letter >= 0 && letter < ' '; }, ' ');
    return text;
}

std::string upper_case(std::string text) {
    for (char& letter : text) {
        letter = letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
    }
    return text;
}

/// One side of an event.
struct Side {
    /// None for black.
    Id medium{};
    std::string name;
    Rational in;
    Rational speed{1};

    friend auto operator<=>(const Side&, const Side&) = default;
};

struct Event {
    Span record;
    Side to;
    std::optional<Side> from;
    std::int64_t mix_frames = 0;
    /// 0 for a dissolve.
    int wipe = 0;
    std::string foreign;

    friend auto operator<=>(const Event&, const Event&) = default;
};

class Lister {
public:
    Lister(const Project& project, Losses& losses)
        : project_(project), bin_(bin_index(project)), losses_(losses) {}

    std::string list() {
        tell_of_project();
        std::array<Track, 1 + sound_lanes> lanes;
        for (const Track& track : project_.tracks) {
            for (std::size_t index = 0; index < track.clips.size(); ++index) {
                spread(track, index, lanes);
            }
        }
        std::map<Event, std::set<int>> events;
        for (int lane = 0; lane <= sound_lanes; ++lane) {
            for (const Event& event : events_of(lanes.at(lane))) {
                events[event].insert(lane);
            }
        }
        const std::int64_t first =
            events.empty() ? project_.length() : events.begin()->first.record.first;
        std::int64_t end = first;
        for (const auto& [event, used] : events) {
            end = std::max(end, event.record.end);
        }
        // Black keeps the list as long as the timeline.
        for (const Span gap : {Span{0, first}, Span{end, project_.length()}}) {
            if (gap.count() > 0) {
                events[{.record = gap}].insert(0);
            }
        }
        return text_of(events);
    }

private:
    [[nodiscard]] std::string place_of(const Clip& clip) const {
        const std::string& name = clip.name.empty() ? bin_.at(clip.medium)->name : clip.name;
        return fmt::format("{} at {}", name, (project_.start + clip.start).to_string());
    }

    void tell_of_project() {
        if (!project_.steps.empty() || !project_.deliveries.empty()) {
            losses_.add("the output's steps and the deliveries are left out");
        }
        if (project_.length() == 0 ||
            (project_.start + -1).since(project_.start) < project_.length()) {
            throw Failure::refused("an EDL holds from one frame to 24 hours");
        }
        for (const Medium& medium : project_.bin) {
            if (medium.reader && !medium.reader->values.empty()) {
                losses_.add("overrides and generators' settings are left out", medium.name);
            }
        }
    }

    void tell_of(const Clip& clip) {
        const auto tell = [&](bool holds, const char* what) {
            if (holds) {
                losses_.add(what, place_of(clip));
            }
        };
        tell(!clip.steps.empty() || !clip.conform.values.empty() || !clip.tunings.empty(),
             "steps, framing and keyframes are left out");
        tell(clip.gain_db != Curve(), "gain is left out");
        tell(clip.in.den() != 1 ||
                 (clip.speed * Timecode::base_for(*project_.rate) * 10).den() != 1,
             "speeds are rounded to a tenth of a frame a second, and start on a whole frame");
        tell(clip.head && clip.head->kind == Transition::Kind::power,
             "cross-fades at constant power become plain dissolves");
        tell(!clip.foreign.empty() && !Json::parse(clip.foreign).contains("edl"),
             "other programs' metadata is left out");
    }

    /// The lanes of the list that a sound clip goes on.
    std::vector<int> lanes_for(const Clip& clip) {
        const int channels = bin_.at(clip.medium)->channels.value_or(2);
        const signal::Routing routing = clip.routing.spelled_out(channels);
        std::vector<int> lanes;
        for (int output = 0; output < std::ssize(routing.outputs); ++output) {
            if (routing.outputs[output].empty()) {
                continue;
            }
            if (output >= sound_lanes) {
                losses_.add("sound channels above 4 are left out", place_of(clip));
                break;
            }
            if (routing.outputs[output] != std::vector{output}) {
                losses_.add("routing is left out, so each channel takes its own", place_of(clip));
            }
            lanes.push_back(1 + output);
        }
        return lanes;
    }

    /// Later tracks overwrite earlier ones, which for pictures is what is seen.
    void spread(const Track& track, std::size_t index, std::array<Track, 1 + sound_lanes>& lanes) {
        const Clip& clip = track.clips[index];
        if (!clip.enabled || !project_.plays(track)) {
            losses_.add("clips that are switched off or muted are left out", place_of(clip));
            return;
        }
        tell_of(clip);
        for (const int lane : track.is_video() ? std::vector{0} : lanes_for(clip)) {
            Track& flat = lanes.at(lane);
            const std::size_t under = flat.index_from(clip.start);
            if (under < flat.clips.size() && flat.clips[under].start < clip.end()) {
                losses_.add(
                    track.is_video()
                        ? "the video tracks are flattened into one, without what lies under"
                        : "sound on one channel cannot be mixed, so it replaces what lay under",
                    place_of(clip));
            }
            overwrite(flat, clip);
        }
    }

    static Side side_of(const Track& track, int index, std::int64_t frame) {
        if (index == Piece::nothing) {
            return {};
        }
        const Clip& clip = track.clips[index];
        return {clip.medium, clip.name, clip.frame_at(frame), clip.speed};
    }

    std::vector<Event> events_of(Track& track) {
        if (fit_transitions(track) > 0) {
            losses_.add("transitions are shortened where tracks are flattened");
        }
        std::vector<Event> events;
        int latest = Piece::nothing;
        for (const Piece& piece : pieces_of(track)) {
            const Span frames{std::max<std::int64_t>(piece.frames.first, 0),
                              std::min(piece.frames.end, project_.length())};
            if (frames != piece.frames) {
                losses_.add("a transition that reaches beyond the timeline is shortened");
            }
            if (!piece.is_transition() && piece.to == latest) {
                events.back().record.end = frames.end;
            } else if (frames.count() > 0) {
                Event& event =
                    events.emplace_back(Event{frames, side_of(track, piece.to, frames.first)});
                event.foreign = piece.to == Piece::nothing ? "" : track.clips[piece.to].foreign;
                if (piece.is_transition()) {
                    event.from = side_of(track, piece.from, frames.first);
                    event.mix_frames = frames.count();
                    event.wipe = piece.kind == Transition::Kind::wipe ? piece.pattern : 0;
                }
                latest = piece.to;
            }
        }
        return events;
    }

    [[nodiscard]] bool is_black(const Side& side) const {
        return side.medium == Id::none || bin_.at(side.medium)->is_black;
    }

    /// Eight letters, and no two media alike unless they came so.
    const std::string& reel_of(const Side& side) {
        const auto [known, is_new] = reels_.try_emplace(side.medium, "BL");
        if (!is_new || is_black(side)) {
            return known->second;
        }
        const Medium& medium = *bin_.at(side.medium);
        if (medium.path.empty() && medium.reader) {
            if (medium.reader->id != "bars") {
                losses_.add("generators other than bars become missing media", medium.name);
            }
            return known->second = medium.reader->id == "bars" ? "BARS" : "AX";
        }
        std::string reel = one_line(medium.reel);
        if (reel.empty()) {
            std::ranges::copy_if(
                upper_case(medium.name.substr(0, medium.name.rfind('.'))), std::back_inserter(reel),
                [](char c) { return c > 0 && (std::isalnum(c) != 0 || c == '_'); });
            const std::string stem = reel.empty() ? "REEL" : reel.substr(0, reel_letters);
            for (reel = stem; !made_reels_.insert(reel).second;) {
                const std::string number = std::to_string(++reel_numbers_[stem]);
                reel = stem.substr(0, reel_letters - number.size()) + number;
            }
        }
        return known->second = reel;
    }

    [[nodiscard]] Timecode source_label(const Side& side, std::int64_t later = 0) const {
        const bool drops = is_black(side) ? mode_ : bin_.at(side.medium)->drop_frame;
        const std::int64_t frame =
            is_black(side) ? later : (side.in + (side.speed * later)).floor();
        return {frame, project_.start.base(), drops};
    }

    static std::string channels_word(const std::set<int>& lanes) {
        const bool video = lanes.contains(0);
        if (lanes.contains(2)) {
            return std::string(lanes.contains(1) ? "AA" : "A2") + (video ? "/V" : "");
        }
        return lanes.contains(1) ? (video ? "B" : "A") : (video ? "V" : "NONE");
    }

    void write_line(const Side& side, Span record, const std::string& middle) {
        if (const bool drops = source_label(side).drop_frame();
            std::exchange(mode_, drops) != drops) {
            text_ += drops ? "FCM: DROP FRAME\n" : "FCM: NON-DROP FRAME\n";
        }
        const std::int64_t frames = std::max<std::int64_t>(record.count(), side.speed == 0 ? 1 : 0);
        const Timecode in = source_label(side);
        const Timecode out = side.speed == 0 ? in + frames : source_label(side, record.count());
        text_ += fmt::format("{:03}  {:<8} {} {} {} {} {}\n", number_, reel_of(side), middle,
                             (side.speed < 0 ? out + 1 : in).to_string(),
                             (side.speed < 0 ? in + 1 : out).to_string(),
                             (project_.start + record.first).to_string(),
                             (project_.start + record.end).to_string());
    }

    void write_motion(const Side& side) {
        if (side.speed != 1 && !is_black(side)) {
            text_ += fmt::format("M2   {:<8}       {:05.1f}                {}\n", reel_of(side),
                                 (side.speed * project_.start.base()).to_double(),
                                 source_label(side).to_string());
        }
    }

    void write_names(const Side& side, const char* heading) {
        const Medium* medium = is_black(side) ? nullptr : bin_.at(side.medium);
        if (medium == nullptr || reel_of(side) == "BARS") {
            return;
        }
        text_ += fmt::format("* {} CLIP NAME: {}\n", heading,
                             one_line(side.name.empty() ? medium->name : side.name));
        if (!medium->path.empty()) {
            text_ += fmt::format("* SOURCE FILE: {}\n", one_line(medium->path));
        }
    }

    void write(const Event& event, const std::set<int>& lanes) {
        ++number_;
        const std::string channels = fmt::format("{:<5}", channels_word(lanes));
        std::string how = "C       ";
        if (event.from) {
            write_line(*event.from, {event.record.first, event.record.first}, channels + ' ' + how);
            how = event.wipe == 0 ? fmt::format("D    {:03}", event.mix_frames)
                                  : fmt::format("W{:03} {:03}", event.wipe, event.mix_frames);
        }
        write_line(event.to, event.record, channels + ' ' + how);
        if (lanes.contains(3) || lanes.contains(4)) {
            text_ += fmt::format("AUD {}{}\n", lanes.contains(3) ? " 3" : "",
                                 lanes.contains(4) ? " 4" : "");
        }
        write_motion(event.from.value_or(Side{}));
        write_motion(event.to);
        write_names(event.from.value_or(Side{}), "FROM");
        write_names(event.to, event.from ? "TO" : "FROM");
        const Json foreign = event.foreign.empty() ? Json::object() : Json::parse(event.foreign);
        for (const Json& comment : foreign.value("edl", Json::array())) {
            text_ += comment.is_string() ? "* " + one_line(comment) + '\n' : "";
        }
    }

    void write(const Marker& marker) {
        std::string colour = upper_case(one_line(marker.colour));
        std::erase(colour, ' ');
        const std::string label = (project_.start + marker.frame).to_string();
        text_ += fmt::format("* LOC: {} {:<7} {}\n", label, colour.empty() ? "GREEN" : colour,
                             one_line(marker.note));
        if (marker.length > 0 || one_line(marker.note) != marker.note) {
            losses_.add("markers lose their lengths and line breaks", label);
        }
    }

    std::string text_of(const std::map<Event, std::set<int>>& events) {
        mode_ = project_.start.drop_frame();
        text_ = fmt::format("TITLE: {}\nFCM: {}\n", one_line(project_.name),
                            mode_ ? "DROP FRAME" : "NON-DROP FRAME");
        auto marker = project_.markers.begin();
        for (auto event = events.begin(); event != events.end();) {
            text_ += '\n';
            write(event->first, event->second);
            const std::int64_t until =
                ++event == events.end() ? most_frames : event->first.record.first;
            for (; marker != project_.markers.end() && marker->frame < until; ++marker) {
                write(*marker);
            }
        }
        if (number_ > 999) {
            losses_.add("there are over 999 events, which some older systems refuse");
        }
        return text_;
    }

    const Project& project_;
    std::map<Id, const Medium*> bin_;
    Losses& losses_;
    std::map<Id, std::string> reels_;
    std::set<std::string> made_reels_{"BL", "BLACK", "BARS", "AX"};
    std::map<std::string, int> reel_numbers_;
    std::string text_;
    int number_ = 0;
    /// Whether the last FCM line said drop-frame.
    bool mode_ = false;
};

} // namespace

std::string edl_of(const Project& project, Losses& losses) {
    return Lister(project, losses).list();
}

} // namespace bp::exchange
