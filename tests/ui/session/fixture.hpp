// A session without a window.
#pragma once

#include "session/editor.hpp"
#include "session/filing.hpp"
#include "session/links.hpp"
#include "support/trial.hpp"

#include <gtest/gtest.h>

namespace bp::test {

struct NoSpeaker : playback::Speaker {
    bool start(int /*rate*/) override { return false; }
    void stop() override {}
    void queue(std::span<const float> /*samples*/) override {}
    [[nodiscard]] std::int64_t backlog() const override { return 0; }
};

struct Session : testing::Test {
    /// With a generator and the steps after it.
    void start(const std::vector<std::string>& specs) {
        const graph::Recipe recipe = recipe_of(specs);
        timeline::Opened opened =
            timeline::open_project(graph::Builder(trial.engine), recipe.input);
        for (const graph::Recipe::Step& step : recipe.steps) {
            opened.project.steps.push_back({project::IdSource(opened.project)(), step.spec});
        }
        start_with(session, opened, "", false);
    }

    /// Redraws, as a window would, until nothing more changes.
    session::Showing settled_at(int point) {
        for (;; now += 1) {
            const bool was_settled = session.is_settled();
            session::Showing showing = session.look({"view", point, session::View::Raw::frames});
            session.order_views();
            if (was_settled && session.is_settled() && session.renders.running() == nullptr) {
                return showing;
            }
            session.update(now);
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
    }

    Scratch scratch;
    Trial trial;
    NoSpeaker speaker;
    session::Session session{trial.engine, speaker, [] {}};
    session::Editor editor{session};
    double now = 0;
};

} // namespace bp::test
