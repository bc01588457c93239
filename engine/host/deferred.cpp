#include "host/deferred.hpp"

#include "host/contained/card_table.hpp"
#include "host/contained/examination.hpp"

namespace bp::host {
namespace {

class Library {
public:
    explicit Library(Plugin::Home home) : home_(std::move(home)) {}

    /// Throws a Failure.
    const Plugin& plugin(std::size_t index) {
        const std::lock_guard lock(mutex_);
        if (!contents_) {
            if (file_identity(home_.path) != home_.build) {
                throw Failure::failed(home_.path + " has been replaced; start Backporch again");
            }
            contents_ = load_library(home_.path, home_);
        }
        return *contents_->plugins.at(index);
    }

private:
    Plugin::Home home_;
    std::mutex mutex_;
    std::optional<Contents> contents_;
};

struct Deferred : CardTable {
    using CardTable::CardTable;

    std::shared_ptr<Library> library;
    std::size_t index = 0;

    static const Deferred& of(const bp_plugin* plugin) {
        return static_cast<const Deferred&>(*static_cast<const CardTable*>(plugin->context));
    }
};

/// Null, with the call failed, if it cannot be loaded.
const Plugin* real_plugin(const bp_plugin* table, bp_call* call) {
    const Deferred& deferred = Deferred::of(table);
    const auto plugin = attempt([&] { return &deferred.library->plugin(deferred.index); });
    if (!plugin) {
        Call::of(call).fault(Failure::failed(plugin.error().what()));
        Call::of(call).log(plugin.error().what(), Log::Line::Kind::casualty);
    }
    return plugin.value_or(nullptr);
}

struct Wrapped {
    const Plugin& plugin;
    void* node = nullptr;

    static const Wrapped& of(const void* instance) {
        return *static_cast<const Wrapped*>(instance);
    }
};

std::int32_t rank(const bp_plugin* table, bp_call* call) {
    // It is then chosen, so that create() can say what is wrong.
    constexpr int last_resort = 1;
    const Plugin* plugin = real_plugin(table, call);
    return plugin == nullptr ? last_resort : plugin->functions.rank(plugin->self, call);
}

bp_status create(const bp_plugin* table, bp_call* call, void** instance) {
    const Plugin* plugin = real_plugin(table, call);
    void* node = nullptr;
    const bp_status status =
        plugin == nullptr ? BP_FAILED : plugin->functions.create(plugin->self, call, &node);
    *instance = status == BP_OK ? new Wrapped{*plugin, node} : nullptr;
    return status;
}

void destroy(void* instance) {
    const std::unique_ptr<Wrapped> wrapped(static_cast<Wrapped*>(instance));
    if (wrapped->plugin.functions.destroy != nullptr) {
        wrapped->plugin.functions.destroy(wrapped->node);
    }
}

bp_status request(void* instance, bp_call* call) {
    const auto& [plugin, node] = Wrapped::of(instance);
    return Call::of(call).request(plugin, node);
}

bp_status run(void* instance, bp_call* call) {
    const auto& [plugin, node] = Wrapped::of(instance);
    return plugin.functions.run(node, call);
}

constexpr bp_sequential sequential{
    sizeof(bp_sequential),
    [](const void* instance, std::int64_t frame) {
        const auto& [plugin, node] = Wrapped::of(instance);
        return plugin.sequential->restart_point(node, frame);
    },
    [](void* instance, bp_call* call) {
        const auto& [plugin, node] = Wrapped::of(instance);
        return plugin.sequential->reset(node, call);
    },
    [](const void* instance, bp_call* call, void** twin) {
        const auto& [plugin, node] = Wrapped::of(instance);
        void* made = nullptr;
        const bp_status status = plugin.sequential->fork(node, call, &made);
        *twin = status == BP_OK ? new Wrapped{plugin, made} : nullptr;
        return status;
    },
    [](const void* instance) {
        const auto& [plugin, node] = Wrapped::of(instance);
        return plugin.sequential->can_leap == nullptr ? 0 : plugin.sequential->can_leap(node);
    }};

} // namespace

Contents load_own(const std::string& path, const Loading& loading) {
    const Plugin::Home home{path, file_identity(path)};
    const std::optional<wire::Description> known = recall(home, loading);
    if (!known) {
        Contents contents = load_library(path, home);
        remember(home, loading, wire::description_of(contents));
        return contents;
    }
    const auto library = std::make_shared<Library>(home);
    Contents contents{.refusals = known->refusals};
    for (const wire::Card& card : known->cards) {
        const auto deferred = std::make_shared<Deferred>(card);
        deferred->library = library;
        deferred->index = contents.plugins.size();
        bp_plugin& table = deferred->table;
        table.rank = card.ranks ? rank : nullptr;
        table.create = create;
        table.destroy = destroy;
        table.request = request;
        table.run = run;
        table.extension = [](const bp_plugin* plugin, const char* id) {
            return Deferred::of(plugin).extension<sequential>(id);
        };
        contents.plugins.push_back(
            std::make_shared<Plugin>(&table, Plugin::Home{path, home.build, deferred}));
    }
    return contents;
}

} // namespace bp::host
