// The lessons that come with Backporch, and an engine to read them with.
#pragma once

#include "graph/engine.hpp"
#include "lessons/lesson.hpp"
#include "support/files.hpp"

namespace bp::test {

inline graph::Engine::Options engine_for_lessons() {
    return {.budget_bytes = std::size_t{512} << 20,
            .retention = graph::Retention::everything,
            .plugins = {build_folder() / "bin/plugins", {}}};
}

inline lessons::Lesson shipped_lesson(const std::string& id) {
    const host::Registry registry(engine_for_lessons().plugins);
    return lessons::load_lesson(registry, source_folder() / "assets/lessons" / (id + ".lesson"));
}

} // namespace bp::test
