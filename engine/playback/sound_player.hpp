// Keeps a loudspeaker fed, and in step with the clock that the pictures follow.
#pragma once

#include "graph/scheduler.hpp"
#include "playback/transport.hpp"

#include <deque>
#include <set>

namespace bp::playback {

class Speaker {
public:
    virtual ~Speaker() = default;

    /// Forgets what is queued. False if there is nothing to play on.
    virtual bool start(int rate) = 0;
    virtual void stop() = 0;
    /// Left and right, interleaved.
    virtual void queue(std::span<const float> samples) = 0;
    /// Pairs of samples in the queue, and how many more lie between its head and the ear.
    [[nodiscard]] virtual std::int64_t backlog() const = 0;
    [[nodiscard]] virtual std::int64_t latency() const { return 0; }
};

class SoundPlayer {
public:
    SoundPlayer(graph::Scheduler& scheduler, Speaker& speaker)
        : scheduler_(scheduler), speaker_(speaker) {}

    /// Pair 0 is channels 1 and 2. Nothing is mixed down; a lone channel goes to both sides.
    int pair = 0;
    bool muted = false;
    /// A channel that goes to both sides instead of the pair.
    std::optional<int> solo;
    std::set<int> silenced;

    /// It takes over from the next block on.
    void set_node(graph::NodeRef node);
    /// Asks for the sound at the playhead. Only normal speed has any.
    void cue(const Transport& transport);
    void stop();
    /// `seconds` have passed since the cued frame came on show.
    void update(double seconds);

private:
    struct Block {
        /// Samples since the cue, and how many of the stream's it stands for.
        Span heard;
        graph::Ticket ticket;
    };

    void ask_ahead(std::int64_t now);
    void send(const Block& block, std::int64_t early);

    graph::Scheduler& scheduler_;
    Speaker& speaker_;
    graph::NodeRef node_;
    /// 0 while silent.
    int rate_ = 0;
    std::optional<Span> loop_;
    std::int64_t next_sample_ = 0;
    std::int64_t next_heard_ = 0;
    std::deque<Block> blocks_;
    /// In samples, smoothed: devices take sound in gulps.
    double drift_ = 0;
};

} // namespace bp::playback
