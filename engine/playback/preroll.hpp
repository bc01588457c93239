// Brings decoders to the coming cuts in good time, as a cut may lie seconds after a key frame.
#pragma once

#include "playback/transport.hpp"
#include "timeline/programme.hpp"

namespace bp::playback {

class Preroll {
public:
    Preroll(graph::Scheduler& scheduler, std::function<void()> wake)
        : scheduler_(scheduler), wake_(std::move(wake)) {}

    void set_cues(std::vector<timeline::Cue> cues, Rational rate);
    /// Only playback forwards at its own speed has any.
    void update(const Transport& transport);
    void stop() { asked_.clear(); }
    /// All that have been asked for are there.
    [[nodiscard]] bool is_ready() const;

private:
    graph::Scheduler& scheduler_;
    std::function<void()> wake_;
    std::vector<timeline::Cue> cues_;
    Rational rate_{1};
    /// By source and frame.
    std::map<std::pair<const graph::Node*, std::int64_t>, graph::Ticket> asked_;
};

} // namespace bp::playback
