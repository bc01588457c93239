// An engine with the trial plugins beside the real ones, for tests of the engine itself.
#pragma once

#include "graph/recipe.hpp"
#include "support/files.hpp"

namespace bp::test {

/// Where the trial plugins run.
enum class Where { in_process, contained };

inline graph::Engine::Options trial_options(graph::Engine::Options options = {},
                                            Where where = Where::in_process) {
    options.plugins.in_process = where == Where::in_process;
    options.plugins.own_folder = build_folder() / "bin/plugins";
    options.plugins.places = {build_folder() / "tests/plugins"};
    return options;
}

/// A generator and the steps after it.
inline graph::Recipe recipe_of(const std::vector<std::string>& specs) {
    graph::Recipe recipe{.input = {.reader = Spec::parse(specs.front())}};
    for (const std::string& step : std::span(specs).subspan(1)) {
        recipe.steps.push_back({Spec::parse(step)});
    }
    return recipe;
}

struct Trial {
    explicit Trial(const graph::Engine::Options& options = {}, Where where = Where::in_process)
        : engine(trial_options(options, where)) {}

    graph::NodeRef chain(const std::vector<std::string>& specs) {
        return build(graph::Builder(engine), recipe_of(specs)).output();
    }
    Frame frame(const graph::NodeRef& node, std::int64_t number) {
        return engine.scheduler.request(node, graph::Task::frame(number)).wait();
    }
    /// The number that a trial plugin's flat picture stands for.
    int value(const graph::NodeRef& node, std::int64_t number) {
        return frame(node, number).plane<std::uint8_t>(0).at(0, 0);
    }

    graph::Engine engine;
};

} // namespace bp::test
