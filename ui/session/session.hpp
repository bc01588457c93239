// Everything behind the window, with no drawing in it. One thread uses it, and never waits.
#pragma once

#include "playback/player.hpp"
#include "session/document.hpp"
#include "session/export.hpp"
#include "session/layout.hpp"
#include "session/overview.hpp"
#include "session/rig.hpp"

namespace bp::session {

/// A sample of the picture at one probe point, which viewers and scopes there all single out.
struct Pin {
    int point = 0;
    int column = 0;
    int row = 0;
};

/// What there is to show for a view: a frame, or the reason why not, or so far nothing.
struct Showing {
    Frame frame;
    std::string failure;
};

class Session {
public:
    /// `wake` asks for an update(); it is called on any thread.
    Session(graph::Engine& of, playback::Speaker& speaker, const std::function<void()>& wake);
    /// An export uses members that would otherwise go before it.
    ~Session() { exporting.reset(); }

    graph::Engine& engine;
    Document document;
    playback::Player player;
    std::optional<Pin> pin;

    /// Keeps the steps, and plays from the start once it is open if `then_play`.
    void open(graph::Input input, bool then_play);

    /// Each redraw names all the views that it wants, and then calls order_views().
    Showing look(View view);
    void order_views();

    /// `now` is in seconds on a steady clock. True if there is something new to draw.
    bool update(double now);
    [[nodiscard]] std::optional<double> next_update() const;

    /// As last built; it may lag behind the document.
    [[nodiscard]] const graph::Chain& chain() const { return rig_.chain; }
    [[nodiscard]] bool is_opening() const {
        return rig_.plan.recipe.input != document.recipe().input;
    }
    [[nodiscard]] bool is_built() const { return rig_.plan == ordered_ && !views_are_stale(); }
    /// Nothing more will change until the user acts.
    [[nodiscard]] bool is_settled() const;

    /// The number of a tile's probe point.
    [[nodiscard]] int resolve(int point) const;
    /// Null if that point could not be built.
    [[nodiscard]] graph::NodeRef node_at(int point) const;
    /// The frame at the playhead, as that point counts them.
    [[nodiscard]] std::int64_t frame_at(int point) const;
    /// Null if it is not known, or not yet.
    [[nodiscard]] host::PluginRef plugin_of(Link link) const;
    [[nodiscard]] graph::Spec spec_of(Link link) const;
    [[nodiscard]] std::vector<graph::Message> messages() const;

    Overview::Content overview(draw::Size thumbnail, int thumbnails);

    [[nodiscard]] bool can_export() const;
    void start_export(Span frames, graph::Destination destination);
    /// The one that is running, or the last.
    std::unique_ptr<Export> exporting;

private:
    void adopt(Rig rig);
    [[nodiscard]] bool views_are_stale() const { return ordered_.recipe != document.recipe(); }

    /// Work in the background is drawn only now and then.
    std::atomic<bool> has_news_ = false;
    std::function<void()> tell_news_;
    double next_news_ = 0;

    std::vector<View> wanted_;
    RigPlan ordered_;
    Rig rig_;
    int openings_ = 0;
    bool play_when_open_ = false;
    Overview overview_;
    RigBuilder builder_;
};

} // namespace bp::session
