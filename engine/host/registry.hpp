// Finds and loads plugins.
#pragma once

#include "host/plugin.hpp"

#include <filesystem>

namespace bp::host {

/// Beside the program, in the user's XDG data folder, and in BACKPORCH_PLUGIN_PATH.
std::vector<std::filesystem::path> plugin_folders();

/// Changes when the file does: its full path, size and time.
std::string file_identity(const std::filesystem::path& path);

class Registry {
public:
    struct Rejection {
        std::string path;
        std::string reason;
    };

    /// Loads every .so in the folders. The first plugin of a kind and ID is the one used.
    explicit Registry(const std::vector<std::filesystem::path>& folders);

    /// By kind, then ID.
    [[nodiscard]] const std::vector<PluginRef>& plugins() const { return plugins_; }
    [[nodiscard]] std::vector<PluginRef> of_kind(std::string_view kind) const;
    /// Throws a Failure that suggests what was meant.
    [[nodiscard]] PluginRef get(std::string_view kind, const std::string& id) const;
    [[nodiscard]] const std::vector<Rejection>& rejections() const { return rejections_; }

private:
    void load_folder(const std::filesystem::path& folder);
    void load_file(const std::filesystem::path& path);
    void add(PluginRef plugin);

    std::vector<PluginRef> plugins_;
    std::vector<Rejection> rejections_;
};

} // namespace bp::host
