// Finds and loads plugins, and loads them again when their files change.
#pragma once

#include "host/io_threads.hpp"
#include "host/library.hpp"
#include "host/places.hpp"

#include <map>

namespace bp::host {

struct PluginFile {
    std::string path;
    /// It is part of the installation.
    bool is_own = false;
    /// Its plugins are those in use.
    Contents contents;
    /// The file has been spoilt or removed since, and its last good build is running.
    bool is_superseded = false;
    int reloads = 0;
    /// Its identity when it was last looked at.
    std::string state;
};

/// Safe on any thread. Its readers never wait for a file.
class Registry {
public:
    struct Rejection {
        std::string path;
        std::string reason;
    };

    explicit Registry(Loading loading);

    /// By kind, then ID.
    [[nodiscard]] std::vector<PluginRef> plugins() const { return catalogue()->plugins; }
    [[nodiscard]] std::vector<PluginRef> of_kind(std::string_view kind) const;
    /// Throws a Failure that suggests what was meant.
    [[nodiscard]] PluginRef get(std::string_view kind, const std::string& id) const;
    /// In the order in which they were looked for.
    [[nodiscard]] std::vector<PluginFile> files() const { return catalogue()->files; }
    [[nodiscard]] std::vector<Rejection> rejections() const;
    /// Where it looks, besides the installation.
    [[nodiscard]] std::vector<std::filesystem::path> places() const { return catalogue()->places; }
    /// Changes when any of the above does.
    [[nodiscard]] std::uint64_t version() const { return catalogue()->version; }

    [[nodiscard]] const Loading& loading() const { return loading_; }
    [[nodiscard]] Log& log() const { return *log_; }

    // These may block, and return true if anything has changed.
    /// Loads what is new or changed, once it is as it was at the call before.
    bool refresh();
    /// The same at once, and it examines refused files afresh.
    bool look_again();
    /// It comes before the other places.
    bool add_place(const std::filesystem::path& place);

private:
    struct Catalogue {
        std::uint64_t version = 0;
        std::vector<std::filesystem::path> places;
        std::vector<PluginFile> files;
        std::vector<PluginRef> plugins;
    };
    enum class Haste { when_still, at_once, afresh };

    [[nodiscard]] std::shared_ptr<const Catalogue> catalogue() const;
    bool scan(Haste haste);
    [[nodiscard]] std::vector<std::string> find_files() const;
    [[nodiscard]] Contents load(const PluginFile& file, bool afresh) const;
    void adopt(PluginFile& file, Contents contents);
    void publish();

    const Loading loading_;
    const std::shared_ptr<Log> log_;
    /// Before the plugins, as it outlasts them.
    const std::shared_ptr<IoThreads> closers_ = std::make_shared<IoThreads>();

    /// Guards the next four.
    std::mutex scanning_;
    std::vector<std::filesystem::path> places_;
    /// With all their plugins, also those that another file's hide.
    std::vector<PluginFile> own_files_;
    std::vector<PluginFile> other_files_;
    std::map<std::string, std::string> states_seen_;

    mutable std::mutex mutex_;
    std::shared_ptr<const Catalogue> catalogue_ = std::make_shared<const Catalogue>();
};

} // namespace bp::host
