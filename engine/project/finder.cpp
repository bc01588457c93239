#include "project/finder.hpp"

#include "base/numbered_name.hpp"
#include "base/text.hpp"

#include <fmt/core.h>

#include <climits>
#include <deque>

namespace bp::project {
namespace {

namespace fs = std::filesystem;

constexpr int deepest_folder = 3;
constexpr int most_names = 100'000;

bool ends_in(const std::string& path, std::initializer_list<std::string_view> extensions) {
    const std::string extension = base::lower_case(fs::path(path).extension().string());
    return std::ranges::find(extensions, extension) != extensions.end();
}

bool is_sidecar(const std::string& path) {
    return ends_in(path,
                   {".edl", ".otio", ".bproj", ".json", ".xml", ".xmp", ".txt", ".srt", ".scc",
                    ".csv", ".ale", ".cdl", ".md5", ".mhl", ".log", ".html", ".pdf", ".thm"});
}

bool is_only_sound(const std::string& path) {
    return ends_in(path,
                   {".wav", ".bwf", ".aif", ".aiff", ".flac", ".mp3", ".m4a", ".aac", ".ogg"});
}

} // namespace

bool is_present(const std::string& path) {
    std::error_code unknown;
    const fs::path whole(path);
    const bool is_pattern = base::numbered_name(whole).has_value();
    return whole.is_absolute() && (fs::exists(whole, unknown) ||
                                   (is_pattern && fs::is_directory(whole.parent_path(), unknown)));
}

bool may_be_media(const fs::path& file) {
    return !file.filename().string().starts_with('.') && !is_sidecar(file);
}

std::string file_name_of(const std::string& path) {
    const std::size_t end = path.find_last_not_of("/\\");
    const std::string whole = path.substr(0, end + 1);
    return whole.substr(whole.find_last_of("/\\") + 1);
}

Finder::Finder(fs::path folder) : folder_(std::move(folder)) {}

void Finder::list_files() {
    std::deque<File> folders{{folder_, 0}};
    for (int seen = 0; !folders.empty() && seen < most_names; folders.pop_front()) {
        const File folder = folders.front();
        std::error_code error;
        for (fs::directory_iterator each(folder.path, error), end; each != end && seen < most_names;
             each.increment(error), ++seen) {
            const fs::path name = base::lower_case(each->path().filename().string());
            std::error_code unknown;
            if (!may_be_media(name)) {
                continue;
            }
            if (!each->is_directory(unknown)) {
                files_.emplace(name, File{each->path(), folder.depth});
                files_.emplace(name.stem(), File{each->path(), folder.depth});
            } else if (folder.depth < deepest_folder) {
                folders.push_back({each->path(), folder.depth + 1});
            }
        }
    }
}

std::vector<std::string> Finder::named(const std::string& name, const Medium& medium) const {
    std::map<std::pair<bool, int>, std::set<std::string>> by_fitness;
    const auto [first, end] = files_.equal_range(base::lower_case(name));
    for (const auto& [key, file] : std::ranges::subrange(first, end)) {
        const bool is_other_kind = is_only_sound(file.path) == medium.has_pictures;
        by_fitness[{is_other_kind, file.depth}].insert(file.path);
    }
    if (by_fitness.empty()) {
        return {};
    }
    const std::set<std::string>& best = by_fitness.begin()->second;
    return {best.begin(), best.end()};
}

std::vector<std::string> Finder::find(const Medium& medium) {
    // The path's own last folders tell cards with the same file names apart.
    std::string path = medium.path;
    std::ranges::replace(path, '\\', '/');
    for (std::size_t from = 0; from < path.size() && path.size() < PATH_MAX;
         from = std::min(path.find('/', from), path.size()) + 1) {
        const std::string inside = (folder_ / path.substr(from)).lexically_normal();
        if (is_present(inside)) {
            return {inside};
        }
    }
    if (!std::exchange(is_listed_, true)) {
        list_files();
    }
    for (const std::string& name : {file_name_of(path), medium.name, medium.reel}) {
        if (std::vector<std::string> files = named(name, medium); !files.empty()) {
            return files;
        }
    }
    return {};
}

Relinking relink(Project& project, const fs::path& folder) {
    Finder finder(folder);
    Relinking outcome;
    for (Medium& medium : project.bin) {
        const bool is_made = medium.is_black || (medium.path.empty() && medium.reader);
        if (is_made || is_present(medium.path)) {
            continue;
        }
        const std::vector<std::string> files = finder.find(medium);
        ++(files.size() == 1 ? outcome.found : outcome.missing);
        if (files.size() == 1) {
            medium.path = files.front();
        } else if (!files.empty()) {
            outcome.doubts.push_back(fmt::format("{} stays offline, as it could be {} or {}",
                                                 medium.name, files[0], files[1]));
        }
    }
    return outcome;
}

} // namespace bp::project
