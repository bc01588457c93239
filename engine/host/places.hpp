// Where plugins are looked for, and how they are run.
#pragma once

#include "host/log.hpp"

#include <chrono>
#include <filesystem>
#include <optional>
#include <vector>

namespace bp::host {

using Seconds = std::chrono::duration<double>;

/// `plugins`, beside the program.
std::filesystem::path own_plugin_folder();
/// The one in the user's XDG data folder, and those of BACKPORCH_PLUGIN_PATH.
std::vector<std::filesystem::path> users_plugin_places();

/// Changes when the file does: its full path, size and time.
std::string file_identity(const std::filesystem::path& path);

struct Loading {
    /// The installation's plugins, which run in this process.
    std::filesystem::path own_folder = own_plugin_folder();
    /// Other folders, and single files. The first plugin of a kind and ID is the one used.
    std::vector<std::filesystem::path> places = users_plugin_places();
    /// A file that comes before all others, and is examined afresh.
    std::filesystem::path on_trial;
    /// The others too, for a debugger.
    bool in_process = false;
    /// How long a call in another process may take.
    Seconds patience{10};

    /// What every byte of a new frame starts as in another process, if not just anything.
    std::optional<std::uint8_t> filling;
    Log::Listener tell;
};

} // namespace bp::host
