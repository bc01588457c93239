// The lessons that come with Backporch, and an engine to read them with.
#pragma once

#include "graph/engine.hpp"
#include "lessons/lesson.hpp"
#include "support/files.hpp"
#include <algorithm>

namespace bp::test {

inline graph::Engine::Options engine_for_lessons() {
    return {.budget_bytes = std::size_t{512} << 20,
            .retention = graph::Retention::everything,
            .plugins = {build_folder() / "bin/plugins", {}}};
}

inline std::filesystem::path shipped_path(const std::string& id) {
    return source_folder() / "assets/lessons" / (id + ".lesson");
}

inline std::vector<std::string> shipped_ids() {
    std::vector<std::string> ids;
    for (const auto& entry : std::filesystem::directory_iterator(shipped_path("").parent_path())) {
        if (entry.path().extension() == lessons::lesson_files.extension) {
            ids.push_back(entry.path().stem());
        }
    }
    std::ranges::sort(ids);
    return ids;
}

inline lessons::Lesson shipped_lesson(const std::string& id) {
    const host::Registry registry(engine_for_lessons().plugins);
    return lessons::load_lesson(registry, shipped_path(id));
}

} // namespace bp::test
