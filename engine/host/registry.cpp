#include "host/registry.hpp"

#include "signal/failure.hpp"
#include "signal/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <dlfcn.h>
#include <set>
#include <sys/stat.h>

namespace bp::host {

namespace fs = std::filesystem;

namespace {

std::string variable(const char* name) {
    const char* value = std::getenv(name);
    return value == nullptr ? "" : value;
}

std::shared_ptr<void> open_library(const fs::path& path) {
    // A plugin's own thread may still be on its way out of the code when the last node goes.
    void* handle = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
    if (handle == nullptr) {
        std::string reason = dlerror();
        if (const std::string prefix = path.string() + ": "; reason.starts_with(prefix)) {
            reason.erase(0, prefix.size());
        }
        throw Failure::refused("it is not a shared object that can be loaded (" + reason + ")");
    }
    return {handle, dlclose};
}

const bp_module& module_of(void* library) {
    auto* entry = reinterpret_cast<decltype(&backporch_module)>(dlsym(library, BP_MODULE_SYMBOL));
    const bp_module* exported = entry == nullptr ? nullptr : entry();
    if (exported == nullptr) {
        throw Failure::refused("it does not export " BP_MODULE_SYMBOL);
    }
    if (exported->abi_version != BP_ABI_VERSION) {
        throw Failure::refused(
            fmt::format("it was built for version {} of the plugin interface, and this is {}",
                        exported->abi_version, BP_ABI_VERSION));
    }
    return *exported;
}

std::string state_of(const fs::path& file) {
    struct stat status{};
    stat(file.c_str(), &status);
    return fmt::format("|{}|{}|{}.{}", status.st_ino, status.st_size, status.st_mtim.tv_sec,
                       status.st_mtim.tv_nsec);
}

} // namespace

std::vector<fs::path> plugin_folders() {
    std::error_code ignored;
    std::vector<fs::path> folders{fs::read_symlink("/proc/self/exe", ignored).parent_path() /
                                  "plugins"};
    if (const std::string data = variable("XDG_DATA_HOME"); !data.empty()) {
        folders.push_back(fs::path(data) / "backporch/plugins");
    } else if (const std::string home = variable("HOME"); !home.empty()) {
        folders.push_back(fs::path(home) / ".local/share/backporch/plugins");
    }
    for (const std::string& folder : signal::split(variable("BACKPORCH_PLUGIN_PATH"), ':')) {
        if (!folder.empty()) {
            folders.emplace_back(folder);
        }
    }
    return folders;
}

std::string file_identity(const fs::path& path) {
    std::error_code ignored;
    const fs::path whole = fs::absolute(path, ignored);
    const bool is_pattern = !fs::exists(whole, ignored) &&
                            whole.filename().string().find_first_of("%#") != std::string::npos;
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

Registry::Registry(const std::vector<fs::path>& folders) {
    std::set<fs::path> seen;
    for (const fs::path& folder : folders) {
        std::error_code missing;
        const fs::path real = fs::canonical(folder, missing);
        if (!missing && seen.insert(real).second) {
            load_folder(real);
        }
    }
    std::ranges::sort(plugins_, {},
                      [](const PluginRef& plugin) { return std::tie(plugin->kind, plugin->id); });
}

void Registry::load_folder(const fs::path& folder) {
    std::error_code error;
    std::set<fs::path> files;
    for (const auto& entry : fs::directory_iterator(folder, error)) {
        if (entry.path().extension() == ".so") {
            files.insert(entry.path());
        }
    }
    if (error) {
        rejections_.push_back({folder, error.message()});
    }
    for (const fs::path& file : files) {
        try {
            load_file(file);
        } catch (const Failure& failure) {
            rejections_.push_back({file, failure.what()});
        }
    }
}

void Registry::load_file(const fs::path& path) {
    const std::shared_ptr<void> library = open_library(path);
    const bp_module& exported = module_of(library.get());
    const Plugin::Home home{path, file_identity(path), library};
    for (int index = 0; index < exported.plugin_count; ++index) {
        try {
            add(std::make_shared<Plugin>(exported.plugins[index], home));
        } catch (const Failure& failure) {
            rejections_.push_back({path, failure.what()});
        }
    }
}

void Registry::add(PluginRef plugin) {
    for (const PluginRef& other : plugins_) {
        if (other->kind == plugin->kind && other->id == plugin->id) {
            throw Failure::refused(fmt::format("the {} '{}' is already provided by {}", other->kind,
                                               other->id, other->home.path));
        }
    }
    plugins_.push_back(std::move(plugin));
}

std::vector<PluginRef> Registry::of_kind(std::string_view kind) const {
    std::vector<PluginRef> found;
    std::ranges::copy_if(plugins_, std::back_inserter(found),
                         [kind](const PluginRef& plugin) { return plugin->kind == kind; });
    return found;
}

PluginRef Registry::get(std::string_view kind, const std::string& id) const {
    std::vector<std::string> known;
    for (const PluginRef& plugin : of_kind(kind)) {
        if (plugin->id == id) {
            return plugin;
        }
        known.push_back(plugin->id);
    }
    for (const PluginRef& plugin : plugins_) {
        if (plugin->id == id) {
            throw Failure::refused(fmt::format("'{}' is a {}, not a {}", id, plugin->kind, kind));
        }
    }
    throw Failure::refused(fmt::format("there is no {0} '{1}'{2} The {0}s are: {3}.", kind, id,
                                       signal::did_you_mean(id, known),
                                       known.empty() ? "none" : signal::join(known, ", ")));
}

} // namespace bp::host
