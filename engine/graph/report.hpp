// What a whole run over a chain came to.
#pragma once

#include "graph/node.hpp"

namespace bp::graph {

/// The types of the events that mark damaged frames and damaged sound.
inline constexpr const char* damage_event = "decode-error";
inline constexpr const char* sound_damage_event = "audio-error";

/// Frames count from the start of the chain's output, whatever the range. So do values whose keys
/// end in `_frame`.
struct Report {
    std::vector<host::Findings::Value> values;
    /// In order of time.
    std::vector<Event> events;
    /// If the meter has any, one for damage is added.
    std::vector<Check> checks;
    std::vector<host::Trace> traces;
    std::vector<Message> messages;
    /// What the sink or the meter took, after any adapter.
    Stream consumed;
    /// Where that starts.
    std::int64_t first_frame = 0;
    bool took_only_sound = false;

    [[nodiscard]] bool met_damage() const;
    /// Null if there is none.
    [[nodiscard]] const host::Findings::Figure* value(std::string_view key) const;

    /// Fails the checks that have events, unless those are excused, and sets the `verdict`.
    void judge(const std::function<bool(const Event&)>& is_excused);
    [[nodiscard]] bool has_failed_checks() const;
};

/// Of a run that may not have ended. `first_frame` is where the consumer's input starts.
Report report_of(const host::Findings& findings, const NodeRef& consumer, std::int64_t first_frame);

/// Names the damaged ranges of a chain that starts at `source` and ends in `output`.
std::vector<Message> damage_messages(const Report& report, const Node& source,
                                     const Stream& output);

/// "frames 10-11 (10:00:00:10 to 10:00:00:11)"
std::string describe_frames(Span frames, const Stream& stream);

} // namespace bp::graph
