#include "host/places.hpp"

#include "base/assets.hpp"
#include "base/numbered_name.hpp"
#include "base/text.hpp"

#include <fmt/core.h>

#include <sys/stat.h>

namespace bp::host {
namespace {

namespace fs = std::filesystem;

std::string state_of(const fs::path& file) {
    struct stat status{};
    stat(file.c_str(), &status);
    return fmt::format("|{}|{}|{}.{}", status.st_ino, status.st_size, status.st_mtim.tv_sec,
                       status.st_mtim.tv_nsec);
}

} // namespace

fs::path own_plugin_folder() {
    std::error_code ignored;
    return fs::read_symlink("/proc/self/exe", ignored).parent_path() / "plugins";
}

std::vector<fs::path> users_plugin_places() {
    std::vector<fs::path> places{base::user_folder("XDG_DATA_HOME", ".local/share") / "plugins"};
    const char* more = std::getenv("BACKPORCH_PLUGIN_PATH");
    for (const std::string& place : base::split(more == nullptr ? "" : more, ':')) {
        if (!place.empty()) {
            places.emplace_back(place);
        }
    }
    return places;
}

std::string file_identity(const fs::path& path) {
    std::error_code ignored;
    const fs::path whole = fs::absolute(path, ignored);
    const bool is_pattern = !fs::exists(whole, ignored) && base::numbered_name(whole).has_value();
    if (!is_pattern && !fs::is_directory(whole, ignored)) {
        return whole.string() + state_of(whole);
    }
    // An image sequence changes with any file in its folder.
    std::size_t sum = 0;
    for (fs::directory_iterator each(is_pattern ? whole.parent_path() : whole, ignored), end;
         each != end; each.increment(ignored)) {
        sum += std::hash<std::string>()(each->path().string() + state_of(each->path()));
    }
    return fmt::format("{}|{}", whole.string(), sum);
}

} // namespace bp::host
