// Everything behind the window, with no drawing in it. One thread uses it, and never waits.
#pragma once

#include "playback/player.hpp"
#include "playback/sound_meter.hpp"
#include "session/document.hpp"
#include "session/layout.hpp"
#include "session/overview.hpp"
#include "session/pin.hpp"
#include "session/renders.hpp"
#include "session/review.hpp"
#include "session/rig.hpp"
#include "workshop/workshop.hpp"

namespace bp::session {

/// A place in the chain: 0 is the source and n is step n - 1, as with probe points.
using Link = int;

/// What there is to show for a view: a frame, or the reason why not, or so far nothing.
struct Showing {
    Frame frame;
    std::string failure;
};

/// What the inspector shows and the keys work on.
struct Selection {
    enum class Kind { link, clips, medium, marker, delivery };

    Kind kind = Kind::link;
    Link link = 0;
    /// Of clips, the one that was clicked.
    Id item{};
    Ids clips;

    /// None unless it is of that kind.
    [[nodiscard]] Id of(Kind wanted) const { return kind == wanted ? item : Id::none; }
};

class Session {
public:
    /// `wake` asks for an update(); it is called on any thread.
    Session(graph::Engine& of, playback::Speaker& speaker, const std::function<void()>& wake);

    graph::Engine& engine;
    Document document;
    Selection selection;
    std::optional<Pin> pin;
    /// A word for the status bar, such as why an edit was refused.
    std::string remark;
    /// What reading or writing a list had to say.
    std::vector<graph::Message> list_messages;

    /// Looks at every file afresh. It plays from the start once all is open, if `then_play`.
    void reopen(bool from_the_start, bool then_play = false);

    // The project.

    [[nodiscard]] const Project& project() const { return *document.project(); }
    /// As the timeline shows it: with what is known of its media, and a sole one laid out.
    [[nodiscard]] const ProjectRef& cut() const;
    [[nodiscard]] const timeline::Shelf& shelf() const { return *rig_.shelf; }
    /// Changes when the shelf or the programme does.
    [[nodiscard]] std::uint64_t rig_version() const { return rig_version_; }
    /// False, with a remark, if the work throws a Failure.
    bool attempt_to(const std::function<void()>& work);

    // What is on show.

    /// The chain goes on through that delivery's steps. It empties the source monitor.
    void preview(Id delivery);
    /// Null if there is none.
    [[nodiscard]] const project::Delivery* previewed() const;
    /// Puts a medium in the source monitor, and gives that the keys.
    void monitor(Id medium);
    [[nodiscard]] const project::Medium* monitored() const;
    void focus(bool on_monitor);
    [[nodiscard]] bool is_monitor_focused() const {
        return is_monitor_focused_ && monitored() != nullptr;
    }

    /// Each redraw names all the views that it wants, and then calls order_views().
    Showing look(View view);
    void order_views();

    /// Looks at a tile's probe point for its sound meters. Null if there is no sound.
    const playback::SoundMeter* meter_at(const std::string& name, int point);
    void reset_meters() { meters_are_stale_ = true; }

    /// `now` is in seconds on a steady clock. True if there is something new to draw.
    bool update(double now);
    [[nodiscard]] std::optional<double> next_update() const;

    /// As last built; they may lag behind the document.
    [[nodiscard]] const graph::Chain& chain() const { return rig_.chain; }
    [[nodiscard]] const timeline::Programme& programme() const { return rig_.programme; }
    [[nodiscard]] bool is_opening() const;
    /// The chain is that of the document as it is now.
    [[nodiscard]] bool is_current() const;
    /// Nothing more will change until the user acts.
    [[nodiscard]] bool is_settled() const;
    [[nodiscard]] const std::vector<graph::Message>& messages() const { return messages_; }

    [[nodiscard]] int step_count() const;
    /// The number of a tile's probe point, or Tile::monitor.
    [[nodiscard]] int resolve(int point) const;
    /// Null if that point could not be built.
    [[nodiscard]] graph::NodeRef node_at(int point) const;
    /// The same, or a decoder on it where it has a signal; null if there are no pictures to be had.
    [[nodiscard]] graph::NodeRef pictures_at(int point) const;
    /// The pin, if it is at that point, or if the one is a signal and the other has its lines.
    [[nodiscard]] std::optional<Pin> pin_at(int point) const;
    /// The frame at the playhead, as that point counts them.
    [[nodiscard]] std::int64_t frame_at(int point) const;

    // Playing.

    playback::Player player;
    playback::Player monitor_player;
    /// Both, also if one was about to start.
    void stop();
    /// The one that has the keys.
    [[nodiscard]] playback::Player& deck() {
        return is_monitor_focused() ? monitor_player : player;
    }
    /// In record time. Unlike the transport's, it can stand beyond the last frame.
    [[nodiscard]] std::int64_t playhead() const;
    void seek(std::int64_t record);
    /// Moves the playhead of the deck that has the keys.
    void step(std::int64_t frames);
    /// Marks in or out there. On the timeline that is an edge of a record frame, at any output
    /// rate.
    void mark(project::Edge edge);
    [[nodiscard]] bool is_beyond_end() const;
    /// The transport's, in record time.
    [[nodiscard]] project::Marks marks() const;

private:
    void adopt(Rig rig);
    void feed(playback::Player& deck, const graph::NodeRef& clock);
    [[nodiscard]] RigPlan plan_with(std::vector<View> views) const;
    [[nodiscard]] bool is_built() const;
    bool gather_messages();
    bool follow_plugins();

    /// Work in the background is drawn only now and then.
    std::atomic<bool> has_news_ = false;
    std::function<void()> tell_news_;
    double next_news_ = 0;

    Id previewed_{};
    Id monitored_{};
    bool is_monitor_focused_ = false;
    std::map<Id, project::Marks> source_marks_;
    /// Where the playhead was sent, which holds while the transport keeps that course.
    std::optional<std::pair<std::int64_t, std::uint64_t>> sent_;

    /// By probe point.
    std::map<int, playback::SoundMeter> meters_;
    bool meters_are_stale_ = false;

    std::vector<View> wanted_;
    RigPlan ordered_;
    Rig rig_;
    std::uint64_t rig_version_ = 0;
    int openings_ = 0;
    std::uint64_t plugins_version_;
    bool play_when_open_ = false;
    std::vector<graph::Message> messages_;
    std::uint64_t notices_seen_ = 0;
    mutable ProjectRef cut_;
    mutable ProjectRef cut_of_;
    RigBuilder builder_;

public:
    // Last, as their threads use what is above.
    Overview overview;
    RenderQueue renders;
    Review review;
    workshop::Workshop workshop;
};

} // namespace bp::session
