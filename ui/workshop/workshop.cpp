#include "workshop/workshop.hpp"

#include "base/failure.hpp"
#include "base/text_file.hpp"
#include "workshop/sources.hpp"

namespace bp::workshop {
namespace {

namespace fs = std::filesystem;

/// Looking, unlike being told, also works for folders that do not exist yet and across a network.
constexpr std::chrono::milliseconds between_looks{120};

/// Without the progress of the build tools, and with names as they are in the folder.
std::vector<std::string> telling_lines(const std::string& text, const fs::path& folder) {
    constexpr std::size_t most_lines = 500;
    const std::string prefix = (folder / "").string();
    std::vector<std::string> lines;
    for (const std::string_view each : base::lines_of(text)) {
        std::string line(each.substr(0, host::Log::longest_line));
        for (std::size_t at = 0; (at = line.find(prefix, at)) != std::string::npos;) {
            line.erase(at, prefix.size());
        }
        const bool is_progress = line.empty() || line.starts_with('[') || line.starts_with("-- ") ||
                                 line.starts_with("gmake") || line.starts_with("make") ||
                                 line.starts_with("ninja: ");
        if (!is_progress && lines.size() < most_lines) {
            lines.push_back(std::move(line));
        }
    }
    return lines;
}

} // namespace

Workshop::Workshop(host::Registry& registry, std::function<void()> wake)
    : registry_(registry), wake_(std::move(wake)),
      thread_([this](const std::stop_token& closing) { serve(closing); }) {
    registry_.log().set_wake(wake_);
}

Workshop::~Workshop() {
    registry_.log().set_wake({});
}

void Workshop::watch(const fs::path& path) {
    std::error_code unknown;
    const fs::path whole = fs::weakly_canonical(fs::absolute(path, unknown) / ".", unknown);
    const fs::path place = fs::is_directory(path, unknown) ? fs::canonical(whole, unknown) : path;
    const std::lock_guard lock(mutex_);
    if (holds_sources(place) && std::ranges::count(builds_, place, &Build::folder) == 0) {
        builds_.push_back({place});
    }
    errands_.emplace_back([this, place] {
        sources_.erase(place);
        registry_.add_place(built_place(place));
        awaited_.push_back(built_place(place));
    });
    asked_.notify_one();
}

void Workshop::stop_building(const fs::path& folder) {
    const std::lock_guard lock(mutex_);
    std::erase_if(builds_, [&](const Build& build) { return build.folder == folder; });
}

void Workshop::look_again() {
    const std::lock_guard lock(mutex_);
    errands_.emplace_back([this] {
        sources_.clear();
        registry_.look_again();
    });
    asked_.notify_one();
}

std::vector<Build> Workshop::builds() const {
    const std::lock_guard lock(mutex_);
    return builds_;
}

bool Workshop::is_at_work() const {
    const std::lock_guard lock(mutex_);
    return !errands_.empty() || !arrivals_.empty() ||
           std::ranges::count(builds_, Build::State::at_work, &Build::state) > 0;
}

std::vector<host::PluginRef> Workshop::take_arrivals() {
    const std::lock_guard lock(mutex_);
    return std::exchange(arrivals_, {});
}

void Workshop::serve(const std::stop_token& closing) {
    std::unique_lock lock(mutex_);
    while (!closing.stop_requested()) {
        const bool is_asked =
            asked_.wait_for(lock, closing, between_looks, [this] { return !errands_.empty(); });
        const std::function<void()> errand = is_asked ? errands_.front() : [] {};
        lock.unlock();
        errand();
        const bool has_changed = registry_.refresh();
        note_arrivals();
        lock.lock();
        if (is_asked) {
            errands_.pop_front();
        }
        lock.unlock();
        if (has_changed || is_asked) {
            wake_();
        }
        for (const Build& build : builds()) {
            follow(build.folder, closing);
        }
        lock.lock();
    }
}

void Workshop::follow(const fs::path& folder, const std::stop_token& closing) {
    Sources& sources = sources_[folder];
    const Result<std::size_t> state = attempt([&] { return state_of_sources(folder); });
    // An editor saves in several steps.
    const bool is_still = std::exchange(sources.seen, state.value_or(0)) == state.value_or(0);
    if (!is_still || sources.built == sources.seen) {
        return;
    }
    sources.built = sources.seen;
    tell(folder, [](Build& build) { build.state = Build::State::at_work; });
    const auto start = std::chrono::steady_clock::now();
    const host::Transcript transcript =
        state ? build_sources(folder, sources.changed_meanwhile, closing)
              : host::Transcript{false, std::string("error: ") + state.error().what()};
    const host::Seconds time = std::chrono::steady_clock::now() - start;
    sources.changed_meanwhile =
        attempt([&] { return state_of_sources(folder); }).value_or(0) != sources.built;
    if (transcript.has_succeeded) {
        registry_.add_place(built_place(folder));
        note_arrivals();
    }
    tell(folder, [&](Build& build) {
        build = {folder, transcript.has_succeeded ? Build::State::succeeded : Build::State::failed,
                 telling_lines(transcript.text, folder), time};
        if (!transcript.has_succeeded && build.lines.empty()) {
            const std::vector<std::string_view> all = base::lines_of(transcript.text);
            build.lines.assign(all.begin(), all.end());
        }
    });
}

void Workshop::tell(const fs::path& folder, const std::function<void(Build&)>& change) {
    {
        const std::lock_guard lock(mutex_);
        if (const auto found = std::ranges::find(builds_, folder, &Build::folder);
            found != builds_.end()) {
            change(*found);
        }
    }
    wake_();
}

void Workshop::note_arrivals() {
    std::erase_if(awaited_, [this](const fs::path& place) {
        // What an older build holds may be about to go.
        for (const Build& build : builds()) {
            if (built_place(build.folder) == place && !sources_[build.folder].built) {
                return false;
            }
        }
        std::vector<host::PluginRef> found;
        for (const host::PluginRef& plugin : registry_.plugins()) {
            const fs::path file = plugin->home.path;
            std::error_code unknown;
            if (!plugin->is_own() && (fs::equivalent(file, place, unknown) ||
                                      fs::equivalent(file.parent_path(), place, unknown))) {
                found.push_back(plugin);
            }
        }
        const std::lock_guard lock(mutex_);
        arrivals_.insert(arrivals_.end(), found.begin(), found.end());
        return !found.empty();
    });
}

} // namespace bp::workshop
