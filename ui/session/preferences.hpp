// What the window remembers from one run to the next.
#pragma once

#include "session/layout.hpp"

#include <filesystem>
#include <map>

namespace bp::session {

struct Preferences {
    std::string workspace = workspace_names[0];
    /// Only those that the user has changed.
    std::map<std::string, Pane> layouts;
    double ui_scale = 1;
    /// The part of the window that the Edit workspace gives its tracks.
    double tracks_share = 0.36;
    /// Of the lessons. Empty until one is chosen.
    std::string language;
    /// The names of keys by the IDs of commands, where the user has changed them.
    std::map<std::string, std::string> keys;
    /// The latest first.
    std::vector<std::string> recent_files;

    void note_file(const std::string& path);
    friend bool operator==(const Preferences&, const Preferences&) = default;
};

/// `stored`, with all that differs between `before` and `after`.
Preferences with_changes(Preferences stored, const Preferences& before, const Preferences& after);

/// In the user's XDG configuration folder.
std::filesystem::path preferences_path();

/// The defaults if there is no such file. These throw a Failure that names the file.
Preferences load_preferences(const std::filesystem::path& path);
void save_preferences(const Preferences& preferences, const std::filesystem::path& path);

} // namespace bp::session
