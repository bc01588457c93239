// Brings what is on show to the playhead, and moves the playhead with the clock. It never waits.
#pragma once

#include "graph/engine.hpp"
#include "playback/preroll.hpp"
#include "playback/sound_player.hpp"

namespace bp::playback {

/// One thing that follows the playhead: a picture, a scope, the sound for a meter.
struct Feed {
    enum class Role { picture, scope, sound };

    std::string name;
    graph::NodeRef node;
    Role role = Role::picture;

    friend bool operator==(const Feed&, const Feed&) = default;
};

/// Of playback only, not of stepping or scrubbing.
struct Statistics {
    std::int64_t frames_shown = 0;
    std::int64_t frames_dropped = 0;
    /// Frames that were shown with all their scopes.
    std::int64_t scope_updates = 0;
    double seconds = 0;
};

class Player {
public:
    /// `wake` asks for an update(); it is called on any thread.
    Player(graph::Engine& engine, Speaker& speaker, std::function<void()> wake);

    Transport transport;
    SoundPlayer sound;

    /// `clock` gives the frames and the sound; it is null if there is nothing to play.
    void set_feeds(const graph::NodeRef& clock, std::vector<Feed> feeds);
    /// Their frames count at `rate`.
    void set_cues(std::vector<timeline::Cue> cues, Rational rate) {
        preroll_.set_cues(std::move(cues), rate);
    }

    /// `now` is in seconds on a steady clock. True if there is something new to draw.
    bool update(double now);
    /// When update() is next needed, short of a wake.
    [[nodiscard]] std::optional<double> next_update() const { return next_update_; }

    /// The latest of a feed; null before the first.
    [[nodiscard]] const Result<Frame>* shown(const std::string& name) const;
    /// All feeds show the frame at the playhead.
    [[nodiscard]] bool is_settled() const;
    [[nodiscard]] const Statistics& statistics() const { return statistics_; }

private:
    using Feeds = std::shared_ptr<const std::vector<Feed>>;

    /// A frame, and its time in seconds since playback started.
    struct Moment {
        std::int64_t frame = 0;
        double start = 0;
        double end = 0;
    };
    /// All feeds at one frame.
    struct Bundle {
        Moment moment;
        Feeds feeds;
        std::vector<graph::Ticket> tickets;
        std::size_t taken = 0;

        [[nodiscard]] bool is_ready() const;
    };

    [[nodiscard]] Bundle ask_for(const Moment& moment);
    bool take_results(Bundle& bundle);
    void change_course(double now);
    bool update_still(double now);
    bool update_playing(double now);
    bool show_next(double elapsed);
    void ask_ahead(double elapsed);
    void scout_backwards();

    graph::Engine& engine_;
    std::function<void()> wake_;
    graph::NodeRef clock_;
    Feeds feeds_ = std::make_shared<const std::vector<Feed>>();
    std::map<std::string, Result<Frame>> shown_;
    Preroll preroll_;
    Statistics statistics_;
    std::optional<double> next_update_;
    std::uint64_t course_ = 0;

    /// While stopped.
    std::optional<Bundle> still_;
    std::uint64_t still_course_ = 0;
    double still_asked_at_ = 0;

    /// While playing. The clock starts once the first frames are ready.
    std::deque<Bundle> ahead_;
    std::optional<Moment> upcoming_;
    std::map<std::int64_t, graph::Ticket> scouts_;
    double cued_at_ = 0;
    std::size_t bytes_at_cue_ = 0;
    std::optional<double> started_at_;
    double shown_until_ = 0;
    double seconds_before_ = 0;
};

} // namespace bp::playback
