// Builds the chain and the views on it, on a thread of its own, as opening a file may take long.
#pragma once

#include "draw/nodes.hpp"
#include "graph/recipe.hpp"

#include <thread>
#include <variant>

namespace bp::session {

/// Something that the window wants to see at a probe point.
struct View {
    struct Scope {
        graph::Spec spec;
        draw::PlotStyle style;

        friend bool operator==(const Scope&, const Scope&) = default;
    };
    /// The point's own frames, or its sound.
    enum class Raw { frames, sound };

    std::string name;
    int point = 0;
    std::variant<draw::PictureView, Scope, Raw> what;

    friend bool operator==(const View&, const View&) = default;
};

struct RigPlan {
    graph::Recipe recipe;
    std::vector<View> views;
    /// While this and the input stay the same, the source is not looked at again.
    int opening = 0;

    friend bool operator==(const RigPlan&, const RigPlan&) = default;
};

struct Rig {
    RigPlan plan;
    graph::Chain chain;
    /// One for each view.
    std::vector<graph::Result<graph::NodeRef>> nodes;
};

class RigBuilder {
public:
    /// `wake` is called on the builder's thread when there is a rig to take.
    RigBuilder(graph::Engine& engine, std::function<void()> wake);
    ~RigBuilder();

    /// Replaces an order that has not been begun, and stops one for another input.
    void order(RigPlan plan);
    [[nodiscard]] std::optional<Rig> take();

private:
    void serve(const std::stop_token& closing);

    graph::Engine& engine_;
    std::function<void()> wake_;
    std::mutex mutex_;
    std::condition_variable_any ordered_;
    std::optional<RigPlan> next_;
    graph::Input input_;
    std::stop_source input_stop_;
    std::optional<Rig> built_;
    std::jthread thread_;
};

} // namespace bp::session
