#include "host/registry.hpp"

#include "base/text.hpp"
#include "host/contained/examination.hpp"
#include "host/contained/proxy.hpp"
#include "host/deferred.hpp"

#include <fmt/core.h>

#include <future>
#include <set>

namespace bp::host {
namespace {

namespace fs = std::filesystem;

/// A file keeps its own name, so that a link may be pointed at another build.
std::string whole_path(const fs::path& file) {
    std::error_code unknown;
    const fs::path whole = fs::absolute(file, unknown);
    return fs::weakly_canonical(whole.parent_path(), unknown) / whole.filename();
}

/// A folder that cannot be listed stands for itself, and is then refused.
std::set<std::string> files_at(const fs::path& place) {
    std::error_code error;
    if (!fs::exists(place, error)) {
        return {};
    }
    std::set<std::string> files;
    for (fs::directory_iterator each(place, error), end; !error && each != end;
         each.increment(error)) {
        if (each->path().extension() == ".so") {
            files.insert(whole_path(each->path()));
        }
    }
    return error ? std::set{whole_path(place)} : files;
}

Contents contents_or_refusal(const std::function<Contents()>& load) {
    const Result<Contents> contents = attempt(load);
    return contents ? *contents : Contents{.refusals = {contents.error().what()}};
}

} // namespace

Registry::Registry(Loading loading)
    : loading_(std::move(loading)), log_(std::make_shared<Log>(loading_.tell)),
      places_(loading_.places) {
    for (const std::string& path : files_at(loading_.own_folder)) {
        if (loading_.on_trial.empty() || path != whole_path(loading_.on_trial)) {

            own_files_.push_back(
                {path, true, contents_or_refusal([&] { return load_own(path, loading_); })});
        }
    }
    if (!scan(Haste::at_once)) {
        publish();
    }
}

std::shared_ptr<const Registry::Catalogue> Registry::catalogue() const {
    const std::lock_guard lock(mutex_);
    return catalogue_;
}

bool Registry::refresh() {
    const std::lock_guard lock(scanning_);
    return scan(Haste::when_still);
}

bool Registry::look_again() {
    const std::lock_guard lock(scanning_);
    return scan(Haste::afresh);
}

bool Registry::add_place(const fs::path& place) {
    const std::lock_guard lock(scanning_);
    const bool is_new = std::ranges::count(places_, place) == 0;
    if (is_new) {
        places_.insert(places_.begin(), place);
    }
    const bool has_changed = scan(Haste::at_once);
    if (is_new && !has_changed) {
        publish();
    }
    return has_changed || is_new;
}

/// Those that are gone keep their rank while their plugins run.
std::vector<std::string> Registry::find_files() const {
    std::vector<std::string> found;
    const auto add = [&](const std::string& path) {
        if (std::ranges::count(found, path) == 0 &&
            std::ranges::count(own_files_, path, &PluginFile::path) == 0) {
            found.push_back(path);
        }
    };
    if (!loading_.on_trial.empty()) {
        add(whole_path(loading_.on_trial));
    }
    for (const fs::path& place : places_) {
        std::set<std::string> files = files_at(place);
        for (const PluginFile& file : other_files_) {
            const bool is_here = file.path == whole_path(place) ||
                                 file.path == whole_path(place / fs::path(file.path).filename());
            if (is_here && !file.contents.plugins.empty()) {
                files.insert(file.path);
            }
        }
        std::ranges::for_each(files, add);
    }
    return found;
}

bool Registry::scan(Haste haste) {
    std::vector<PluginFile> files;
    std::map<std::string, std::string> states;
    std::map<std::size_t, std::future<Contents>> loads;
    for (const std::string& path : find_files()) {
        const auto known = std::ranges::find(other_files_, path, &PluginFile::path);
        PluginFile file = known != other_files_.end() ? *known : PluginFile{path};
        const std::string& state = states[path] = file_identity(path);
        const bool is_due = haste != Haste::when_still || state == states_seen_[path];
        const bool is_retried = haste == Haste::afresh && !file.contents.refusals.empty();
        if (is_due && (state != file.state || is_retried)) {
            file.state = state;
            // Side by side, as one that hangs takes long.
            loads[files.size()] = std::async(
                std::launch::async, [this, file, is_retried] { return load(file, is_retried); });
        }
        if (!file.state.empty()) {
            files.push_back(std::move(file));
        }
    }
    for (auto& [index, contents] : loads) {
        adopt(files[index], contents.get());
    }
    const bool has_changed = !loads.empty() || files.size() != other_files_.size();
    states_seen_ = std::move(states);
    other_files_ = std::move(files);
    if (has_changed) {
        publish();
    }
    return has_changed;
}

Contents Registry::load(const PluginFile& file, bool afresh) const {
    return contents_or_refusal([&] {
        const auto code = std::make_shared<Code>(file.path, file.state, loading_, log_, closers_);
        if (!loading_.in_process) {
            return proxies_for(code, examine(code, afresh || !loading_.on_trial.empty()));
        }
        const Plugin::Home home{file.path, file.state, nullptr, Plugin::Trust::in_process};
        if (version() == 0) {
            return load_library(file.path, home);
        }
        // The loader knows a library by its name, so that of a copy is never used again.
        const std::string copy = code->readable_path();
        code->copy.release();
        return load_library(copy, home);
    });
}

void Registry::adopt(PluginFile& file, Contents contents) {
    const bool was_running = !file.contents.plugins.empty();
    const bool is_worse =
        !contents.refusals.empty() && contents.plugins.size() < file.contents.plugins.size();
    const std::string name = fs::path(file.path).filename();
    file.is_superseded = is_worse;
    if (is_worse) {
        file.contents.refusals = {base::join(contents.refusals, "; ") +
                                  "; the last good build goes on running"};
    } else {
        file.contents = std::move(contents);
        file.reloads += was_running ? 1 : 0;
    }
    if (version() == 0) {
        return;
    }
    for (const std::string& refusal : file.contents.refusals) {
        log_->add({Log::Line::Kind::fault, name, refusal});
    }
    if (!is_worse && !file.contents.plugins.empty()) {
        log_->add({Log::Line::Kind::event, name, was_running ? "reloaded" : "loaded"});
    }
}

void Registry::publish() {
    Catalogue next{version() + 1, places_, own_files_, {}};
    const auto after_trial = other_files_.begin() + (loading_.on_trial.empty() ? 0 : 1);
    next.files.insert(next.files.begin(), other_files_.begin(), after_trial);
    next.files.insert(next.files.end(), after_trial, other_files_.end());
    std::map<std::pair<std::string, std::string>, PluginRef> by_name;
    for (PluginFile& file : next.files) {
        std::erase_if(file.contents.plugins, [&](const PluginRef& plugin) {
            const auto [first, is_new] = by_name.try_emplace({plugin->kind, plugin->id}, plugin);
            if (!is_new) {
                file.contents.refusals.push_back(
                    fmt::format("the {} '{}' is already provided by {}", plugin->kind, plugin->id,
                                first->second->home.path));
            }
            return !is_new;
        });
    }
    for (const auto& [name, plugin] : by_name) {
        next.plugins.push_back(plugin);
    }
    for (const PluginRef& before : plugins()) {
        const auto now = by_name.find({before->kind, before->id});
        if (now != by_name.end() && now->second->home.path != before->home.path) {
            log_->add({Log::Line::Kind::fault, before->id,
                       "it now comes from " + now->second->home.path});
        }
    }
    // The old one goes after the lock, as ending its processes takes a moment.
    auto swapped = std::make_shared<const Catalogue>(std::move(next));
    const std::lock_guard lock(mutex_);
    catalogue_.swap(swapped);
}

std::vector<Registry::Rejection> Registry::rejections() const {
    std::vector<Rejection> all;
    for (const auto known = catalogue(); const PluginFile& file : known->files) {
        for (const std::string& refusal : file.contents.refusals) {
            all.push_back({file.path, refusal});
        }
    }
    return all;
}

std::vector<PluginRef> Registry::of_kind(std::string_view kind) const {
    std::vector<PluginRef> found;
    std::ranges::copy_if(catalogue()->plugins, std::back_inserter(found),
                         [kind](const PluginRef& plugin) { return plugin->kind == kind; });
    return found;
}

PluginRef Registry::get(std::string_view kind, const std::string& id) const {
    std::vector<std::string> known;
    for (const PluginRef& plugin : of_kind(kind)) {
        if (plugin->id == id) {
            return plugin;
        }
        if (!plugin->is_auxiliary()) {
            known.push_back(plugin->id);
        }
    }
    for (const PluginRef& plugin : plugins()) {
        if (plugin->id == id) {
            throw Failure::refused(fmt::format("'{}' is a {}, not a {}", id, plugin->kind, kind));
        }
    }
    throw Failure::refused(fmt::format("there is no {0} '{1}'{2} The {0}s are: {3}.", kind, id,
                                       base::did_you_mean(id, known),
                                       known.empty() ? "none" : base::join(known, ", ")));
}

} // namespace bp::host
