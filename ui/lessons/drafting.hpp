// The text of a new lesson, from a chain and a layout.
#pragma once

#include "graph/recipe.hpp"
#include "lessons/text.hpp"
#include "session/layout.hpp"

#include <filesystem>

namespace bp::lessons {

struct Workspace {
    graph::Recipe recipe;
    /// As built from it.
    graph::Chain chain;
    session::Pane layout;
    std::int64_t frame = 0;
};

// These throw a Failure.
/// One page, with the viewers and scopes, and controls for parameters that have been set.
std::string draft_lesson(const host::Registry& registry, const Workspace& workspace,
                         const std::string& title, Language language);
/// Among the user's lessons.
std::filesystem::path path_for_title(const std::string& title);

} // namespace bp::lessons
