#include "base/assets.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"

#include <dlfcn.h>
#include <fmt/core.h>
#include <link.h>

#include <map>
#include <set>

namespace bp::base {
namespace {

namespace fs = std::filesystem;

/// The plugin or the program that this code is linked into.
fs::path own_binary() {
    static const int anchor = 0;
    Dl_info info{};
    link_map* map = nullptr;
    const bool is_library =
        dladdr1(&anchor, &info, reinterpret_cast<void**>(&map), RTLD_DL_LINKMAP) != 0 &&
        map->l_name[0] != '\0';
    std::error_code unknown;
    // A copy of a plugin in memory has no path.
    const fs::path library = is_library ? fs::canonical(map->l_name, unknown) : fs::path();
    return library.empty() ? fs::canonical("/proc/self/exe", unknown) : library;
}

} // namespace

fs::path shipped_folder() {
    std::error_code unknown;
    for (fs::path above = own_binary(); above.has_relative_path(); above = above.parent_path()) {
        if (fs::path folder = above.parent_path() / "share/backporch";
            fs::is_directory(folder, unknown)) {
            return folder;
        }
    }
    return "/usr/share/backporch";
}

fs::path user_folder(const char* variable, const char* under_home) {
    const char* configured = std::getenv(variable);
    const char* home = std::getenv("HOME");
    const fs::path folder = configured != nullptr && configured[0] == '/'
                                ? configured
                                : fs::path(home != nullptr ? home : "/") / under_home;
    return folder / "backporch";
}

void keep_the_newest(const fs::path& folder, std::size_t most) {
    std::error_code unknown;
    std::multimap<fs::file_time_type, fs::path> files;
    for (const auto& entry : fs::directory_iterator(folder, unknown)) {
        files.emplace(entry.last_write_time(unknown), entry.path());
    }
    for (; files.size() > most; files.erase(files.begin())) {
        fs::remove(files.begin()->second, unknown);
    }
}

std::vector<fs::path> AssetKind::files() const {
    std::vector<fs::path> all;
    for (const fs::path& place : {users_folder(), shipped_folder() / folder}) {
        std::error_code absent;
        for (const auto& entry : fs::directory_iterator(place, absent)) {
            if (lower_case(entry.path().extension().string()) == extension) {
                all.push_back(entry.path());
            }
        }
    }
    return all;
}

std::vector<std::string> AssetKind::names() const {
    std::set<std::string> all;
    for (const fs::path& file : files()) {
        all.insert(file.stem());
    }
    return {all.begin(), all.end()};
}

fs::path AssetKind::find(const std::string& name) const {
    const std::string word = lower_case(trimmed(name));
    for (const fs::path& file : files()) {
        if (lower_case(file.stem().string()) == word) {
            return file;
        }
    }
    if (std::error_code unknown; fs::is_regular_file(name, unknown)) {
        return name;
    }
    throw Failure::refused(fmt::format("'{}' is neither a {} nor a file{} There are {}.", name,
                                       noun, did_you_mean(word, names()), join(names(), ", ")));
}

fs::path AssetKind::shipped(const std::string& name) const {
    return shipped_folder() / folder / (name + extension);
}

fs::path AssetKind::users_folder() const {
    return user_folder("XDG_CONFIG_HOME", ".config") / folder;
}

} // namespace bp::base
