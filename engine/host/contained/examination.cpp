#include "host/contained/examination.hpp"

#include "base/assets.hpp"
#include "host/contained/keeper.hpp"

#include <fmt/core.h>

#include <fstream>
#include <sstream>

namespace bp::host {
namespace {

namespace fs = std::filesystem;

/// What it holds for, and the result.
using Entry = std::pair<std::string, wire::Description>;

constexpr std::size_t most_entries = 256;

fs::path entry_path(const Plugin::Home& home, const Loading& loading) {
    const std::string pair = home.path + '\n' + runner_of(loading).string();
    return base::user_folder("XDG_CACHE_HOME", ".cache") / "plugins" /
           fmt::format("{:016x}", std::hash<std::string>()(pair));
}

std::string conditions_of(const Plugin::Home& home, const Loading& loading) {
    // The loader's cache changes whenever a library is installed or removed.
    return fmt::format("{}\n{}\n{}\n{}", home.build, file_identity(runner_of(loading)),
                       file_identity("/etc/ld.so.cache"), loading.patience.count());
}

} // namespace

/// An entry starts with a hash of the rest, so that a damaged one is not believed.
std::optional<wire::Description> recall(const Plugin::Home& home, const Loading& loading) try {
    std::ostringstream file;
    file << std::ifstream(entry_path(home, loading), std::ios::binary).rdbuf();
    const auto [hash, bytes] =
        wire::Reader(file.view()).next<std::pair<std::size_t, std::string>>();
    if (hash != std::hash<std::string>()(bytes)) {
        return std::nullopt;
    }
    auto [conditions, description] = wire::Reader(bytes).next<Entry>();
    return conditions == conditions_of(home, loading) ? std::optional(std::move(description))
                                                      : std::nullopt;
} catch (const Failure&) {
    return std::nullopt;
}

/// Without a cache it is only slower.
void remember(const Plugin::Home& home, const Loading& loading,
              const wire::Description& description) {
    wire::Writer entry;
    entry.put(Entry(conditions_of(home, loading), description));
    wire::Writer file;
    file.put(std::pair(std::hash<std::string>()(entry.bytes), entry.bytes));
    const fs::path path = entry_path(home, loading);
    std::error_code ignored;
    fs::create_directories(path.parent_path(), ignored);
    base::keep_the_newest(path.parent_path(), most_entries);
    const fs::path temporary = fmt::format("{}.{}", path.string(), gettid());
    std::ofstream(temporary, std::ios::binary) << file.bytes;
    fs::rename(temporary, path, ignored);
}

wire::Description examine(const std::shared_ptr<const Code>& code, bool afresh) {
    const Plugin::Home home{code->path, code->build};
    if (std::optional<wire::Description> known =
            afresh ? std::nullopt : recall(home, code->loading)) {
        return *std::move(known);
    }
    Keeper keeper(code);
    const Result<Reply> reply = keeper.wait_for({.patience = code->loading.patience});
    // A library that it lacks may be installed tomorrow, and a process be easier to start.
    if (reply && reply->answer.status != BP_OK) {
        throw Failure::refused(reply->answer.explanation);
    }
    if (!reply && keeper.processes() == 0) {
        throw Failure(reply.error());
    }
    wire::Description description =
        reply ? reply->answer.description
              : wire::Description{.refusals = {reply.error().in("as it was loaded").what()}};
    remember(home, code->loading, description);
    return description;
}

} // namespace bp::host
