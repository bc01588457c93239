#include "workshop/sources.hpp"

#include "base/failure.hpp"
#include "base/text_file.hpp"
#include "host/places.hpp"

#include <algorithm>
#include <set>
#include <thread>

namespace bp::workshop {
namespace {

namespace fs = std::filesystem;

/// Renders and an editor's swap files must not set off a build.
bool is_source(const fs::path& file) {
    static const std::set<std::string> extensions{".c",   ".cc",  ".cpp", ".cxx", ".h",    ".hh",
                                                  ".hpp", ".hxx", ".inc", ".inl", ".cmake"};
    return extensions.contains(file.extension()) || file.filename() == "CMakeLists.txt";
}

std::vector<fs::path> sources_in(const fs::path& folder) {
    constexpr int most_files = 10'000;
    std::vector<fs::path> sources;
    int count = 0;
    std::error_code error;
    std::error_code unknown;
    const auto options = fs::directory_options::skip_permission_denied;
    for (fs::recursive_directory_iterator each(folder, options, error), end; !error && each != end;
         each.increment(error)) {
        const fs::path& path = each->path();
        const bool is_built =
            path == folder / "build" ||
            (each->is_directory(unknown) && fs::exists(path / "CMakeCache.txt", unknown));
        if (is_built || path.filename().string().starts_with('.')) {
            each.disable_recursion_pending();
        } else if (++count > most_files) {
            throw Failure::refused("it holds over " + std::to_string(most_files) +
                                   " files, which is too many to watch");
        } else if (is_source(path)) {
            sources.push_back(path);
        }
    }
    return sources;
}

/// The build folder of a project that was copied or moved would go on building the original.
bool is_configured_elsewhere(const fs::path& folder) {
    constexpr std::string_view key = "CMAKE_HOME_DIRECTORY:INTERNAL=";
    const std::string cache =
        attempt([&] {
            return base::read_text_file(folder / "build/CMakeCache.txt", 16).text;
        }).value_or("");
    std::error_code unknown;
    return std::ranges::any_of(base::lines_of(cache), [&](std::string_view line) {
        return line.starts_with(key) && !fs::equivalent(line.substr(key.size()), folder, unknown);
    });
}

} // namespace

bool holds_sources(const fs::path& folder) {
    std::error_code unknown;
    return fs::is_regular_file(folder / "CMakeLists.txt", unknown);
}

fs::path built_place(const fs::path& path) {
    return holds_sources(path) ? path / "build" : path;
}

std::size_t state_of_sources(const fs::path& folder) {
    std::size_t state = 0;
    for (const fs::path& file : sources_in(folder)) {
        state += std::hash<std::string>()(host::file_identity(file));
    }
    return state;
}

std::string why_out_of_date(const fs::path& folder) {
    std::error_code unknown;
    std::optional<fs::file_time_type> built;
    for (const auto& entry : fs::directory_iterator(folder / "build", unknown)) {
        if (entry.path().extension() == ".so") {
            built = std::max(built, std::optional(entry.last_write_time(unknown)));
        }
    }
    if (!built) {
        return "it has not been built";
    }
    for (const fs::path& file :
         attempt([&] { return sources_in(folder); }).value_or(std::vector<fs::path>())) {
        const bool is_code = file.extension() != ".cmake" && file.extension() != ".txt";
        if (is_code && fs::last_write_time(file, unknown) > built) {
            return file.filename().string() + " is newer than what was built";
        }
    }
    return "";
}

host::Transcript build_sources(const fs::path& folder, bool afresh,
                               const std::stop_token& stop) try {
    const auto should_stop = [&stop] { return stop.stop_requested(); };
    const fs::path build = folder / "build";
    std::error_code unknown;
    if (is_configured_elsewhere(folder)) {
        for (const char* made : {"CMakeCache.txt", "CMakeFiles", "Makefile", "build.ninja"}) {
            fs::remove_all(build / made, unknown);
        }
    }
    if (!fs::exists(build / "Makefile", unknown) && !fs::exists(build / "build.ninja", unknown)) {
        host::Transcript configured =
            host::run_program({"cmake", "-S", folder, "-B", build}, should_stop);
        if (!configured.has_succeeded) {
            return configured;
        }
    }
    std::vector<std::string> command{"cmake", "--build", build, "--parallel",
                                     std::to_string(std::thread::hardware_concurrency())};
    if (afresh) {
        command.emplace_back("--clean-first");
    }
    return host::run_program(command, should_stop);
} catch (const Failure& failure) {
    return {false, std::string("error: ") + failure.what()};
}

} // namespace bp::workshop
