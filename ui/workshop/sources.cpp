#include "workshop/sources.hpp"

#include "host/places.hpp"
#include "signal/failure.hpp"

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

} // namespace

bool holds_sources(const fs::path& folder) {
    std::error_code unknown;
    return fs::is_regular_file(folder / "CMakeLists.txt", unknown);
}

fs::path built_place(const fs::path& path) {
    return holds_sources(path) ? path / "build" : path;
}

std::size_t state_of_sources(const fs::path& folder) {
    constexpr int most_files = 10'000;
    std::size_t state = 0;
    int count = 0;
    std::error_code error;
    std::error_code unknown;
    for (fs::recursive_directory_iterator
             each(folder, fs::directory_options::skip_permission_denied, error),
         end;
         !error && each != end; each.increment(error)) {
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
            state += std::hash<std::string>()(host::file_identity(path));
        }
    }
    return state;
}

host::Transcript build_sources(const fs::path& folder, bool afresh,
                               const std::stop_token& stop) try {
    const auto should_stop = [&stop] { return stop.stop_requested(); };
    const fs::path build = folder / "build";
    std::error_code unknown;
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
