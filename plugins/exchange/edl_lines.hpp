// The lines of a CMX 3600 list, gathered into events. It knows no frame rate.
#pragma once

#include "exchange/losses.hpp"

#include <backporch/timecode.hpp>

#include <set>

namespace bp::exchange {

/// A timecode, or a plain count of frames.
struct Time {
    std::string text;
    bool drop_frame = false;
};

/// An M2 line.
struct Motion {
    double frames_a_second = 0;
    Time entry;
};

struct Channels {
    bool video = false;
    /// From 0.
    std::set<int> sound;
};

struct EditLine {
    std::string reel;
    Channels channels;
    /// In lower case: c, d, w001, k, kb or ko.
    std::string transition;
    std::int64_t transition_frames = 0;
    Time source_in;
    Time source_out;
    Time record_in;
    Time record_out;

    std::optional<Motion> motion;
    std::string clip_name;
    std::string path;

    [[nodiscard]] bool is_mix() const { return transition == "d" || transition.starts_with('w'); }
};

/// A LOC comment.
struct Locator {
    Time at;
    std::string colour;
    std::string note;
};

/// A SPLIT line.
struct Delay {
    bool of_video = false;
    Time by;
};

/// A cut, or a dissolve or wipe after the line that names what it starts from.
struct Event {
    /// "event 002 (line 7)"
    std::string place;
    std::string number;
    std::optional<EditLine> outgoing;
    EditLine edit;
    std::optional<Delay> delay;
    std::vector<std::string> comments;
};

struct List {
    std::string title;
    /// Of the record side, which keeps the first mode. A later FCM is about its event's source.
    std::optional<bool> drop_frame;
    std::vector<Event> events;
    std::vector<Locator> locators;
};

/// Throws a Failure that names the line.
List parse_edl(std::string_view text, Losses& losses);
bool looks_like_edl(std::string_view opening);

} // namespace bp::exchange
