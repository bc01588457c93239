// The workstation's window, from opening to closing.
#pragma once

#include "lessons/lesson.hpp"
#include "playback/player.hpp"
#include "timeline/files.hpp"

namespace bp::desktop {

struct Startup {
    timeline::Opened opened;
    /// What that was opened from, if a file.
    std::string path;
    /// Further files, for the bin.
    std::vector<std::string> other_files;
    /// Plugins' source folders.
    std::vector<std::string> watched;
    /// Left out, the one that was last chosen.
    std::optional<std::string> workspace;
    /// The one to show.
    project::Id delivery{};
    std::optional<lessons::Lesson> lesson;
    int page = 1;
    /// That page, with its controls set.
    lessons::Scene scene;
    std::optional<lessons::Language> language;
    bool play = true;
    bool loop = false;
    bool exit_at_end = false;
    /// If set, it is given the window's pixels once all is drawn, and the window closes.
    std::function<void(const Plane<const std::uint32_t>&)> take_screenshot;
    /// For what the user should read even if the window has gone.
    std::function<void(const graph::Message&)> tell;
};

/// Throws a Failure if there is no display or device, or, in a run that ends by itself, if the
/// chain cannot be built.
playback::Statistics run_window(graph::Engine& engine, const Startup& startup,
                                const std::stop_token& stop);

} // namespace bp::desktop
