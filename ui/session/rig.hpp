// Builds the chain and the views on it, on a thread of its own, as opening a file may take long.
#pragma once

#include "draw/views.hpp"
#include "timeline/output.hpp"

#include <thread>
#include <variant>

namespace bp::session {

/// Something that the window wants to see at a probe point.
struct View {
    /// The point's pictures as they are, or its sound.
    enum class Raw { frames, sound };

    std::string name;
    /// Below 0 for the clip in the source monitor.
    int point = 0;
    std::variant<draw::PictureView, draw::ScopeView, Raw> what;
    /// For a picture: the scope that marks it, if any.
    Spec overlay;
    /// For a scope: the point that it compares with.
    std::optional<int> against;

    friend bool operator==(const View&, const View&) = default;
};

struct RigPlan {
    project::ProjectRef project;
    /// The one whose steps follow the output's.
    project::Id delivery{};
    /// The medium in the source monitor.
    project::Id monitored{};
    std::vector<View> views;
    /// While this stays the same, open media are not looked at again.
    int opening = 0;
    /// The registry's version.
    std::uint64_t plugins = 0;

    /// While this stays the same, it is the same material.
    [[nodiscard]] std::pair<int, graph::Input> material() const;
    friend bool operator==(const RigPlan&, const RigPlan&) = default;
};

struct Rig {
    RigPlan plan;
    std::shared_ptr<const timeline::Shelf> shelf = std::make_shared<const timeline::Shelf>();
    /// The media that no clip uses have been opened too.
    bool is_complete = false;
    /// Without a node if there is nothing to play.
    timeline::Programme programme;
    graph::Chain chain;
    Result<graph::NodeRef> monitored = nullptr;
    /// What a viewer shows at each point of the chain: see graph::as_pictures().
    std::vector<graph::NodeRef> pictures;
    /// One for each view.
    std::vector<Result<graph::NodeRef>> nodes;
};

/// The number of a tile's probe point in a chain of so many steps, not all of which may be built.
int point_in(const graph::Chain& chain, int steps, int point);

class RigBuilder {
public:
    /// `wake` is called on the builder's thread when there is a rig to take.
    RigBuilder(graph::Engine& engine, std::function<void()> wake);
    ~RigBuilder();

    /// Replaces an order that has not been begun, and stops one for other material.
    void order(RigPlan plan);
    [[nodiscard]] std::optional<Rig> take();

private:
    void serve(const std::stop_token& closing);
    [[nodiscard]] Rig build(const graph::Builder& builder, const RigPlan& plan, bool whole_bin);

    graph::Engine& engine_;
    std::function<void()> wake_;
    /// The thread's own.
    Rig last_;
    timeline::ClipChains chains_;

    std::mutex mutex_;
    std::condition_variable_any ordered_;
    std::optional<RigPlan> next_;
    std::pair<int, graph::Input> material_;
    std::stop_source material_stop_;
    std::optional<Rig> built_;
    std::jthread thread_;
};

} // namespace bp::session
