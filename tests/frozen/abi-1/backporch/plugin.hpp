// The header that a C++ plugin includes. It turns node classes into the C tables of abi.h.
#pragma once

#include <backporch/node.hpp>
#include <backporch/rows.hpp>

#include <functional>

namespace bp {

/// The fields are those of bp_plugin.
struct Description {
    const char* id = "";
    const char* kind = BP_KIND_STEP;
    const char* title = "";
    const char* summary = "";
    const char* extensions = "";
    std::uint32_t flags = 0;
    std::vector<Parameter> parameters;
    int (*rank)(const Setup&) = nullptr;
    const char* codecs = "";
};

namespace detail {

/// The one place where exceptions become statuses.
template <typename Body> bp_status guarded(bp_call* call, const Body& body) noexcept {
    try {
        body();
        return BP_OK;
    } catch (const Interruption& interruption) {
        return interruption.cancelled ? BP_CANCELLED : BP_AGAIN;
    } catch (const Refusal& refusal) {
        call->host->explain(call, refusal.what());
        return BP_REFUSED;
    } catch (const std::exception& failure) {
        call->host->explain(call, failure.what());
    } catch (...) {
        call->host->explain(call, "it threw something that is not a std::exception");
    }
    return BP_FAILED;
}

inline bp_status request(void* node, bp_call* call) {
    return guarded(call, [&] {
        const auto& base = *static_cast<const NodeBase*>(node);
        if (call->task == BP_TASK_SOUND) {
            base.request_sound(Call(call));
        } else {
            base.request(Call(call));
        }
    });
}

inline bp_status run(void* node, bp_call* call) {
    return guarded(call, [&] {
        if (const Frame result = static_cast<NodeBase*>(node)->run(Call(call))) {
            call->host->deliver(call, result.handle());
        }
    });
}

inline const SequentialNode& sequential(const void* node) {
    return static_cast<const SequentialNode&>(*static_cast<const NodeBase*>(node));
}

inline const void* sequential_extension(const bp_plugin* /*plugin*/, const char* id) {
    static constexpr bp_sequential table{
        sizeof(bp_sequential),
        [](const void* node, std::int64_t frame) { return sequential(node).restart_point(frame); },
        [](void* node, bp_call* call) {
            auto& instance = static_cast<SequentialNode&>(*static_cast<NodeBase*>(node));
            return guarded(call, [&] { instance.reset(Call(call)); });
        },
        [](const void* node, bp_call* call, void** twin) {
            return guarded(
                call, [&] { *twin = static_cast<NodeBase*>(sequential(node).fork().release()); });
        },
        [](const void* node) { return sequential(node).can_leap() ? 1 : 0; }};
    return std::string_view(id) == BP_EXTENSION_SEQUENTIAL ? &table : nullptr;
}

} // namespace detail

/// Owns one plugin's C table.
class Plugin {
public:
    using Factory = std::function<std::unique_ptr<NodeBase>(Setup&)>;

    Plugin(Description description, Factory factory, bool sequential)
        : description_(std::move(description)), factory_(std::move(factory)) {
        parameters_.reserve(description_.parameters.size());
        for (const Parameter& parameter : description_.parameters) {
            parameter_list_.push_back(&parameters_.emplace_back(parameter.flat()));
        }
        table_ = {.size = sizeof(bp_plugin),
                  .id = description_.id,
                  .kind = description_.kind,
                  .title = description_.title,
                  .summary = description_.summary,
                  .extensions = description_.extensions,
                  .flags = description_.flags,
                  .parameter_count = static_cast<std::int32_t>(parameters_.size()),
                  .parameters = parameter_list_.data(),
                  .context = this,
                  .rank = description_.rank == nullptr ? nullptr : rank,
                  .create = create,
                  .destroy = [](void* node) { delete static_cast<NodeBase*>(node); },
                  .request = detail::request,
                  .run = detail::run,
                  .extension = sequential ? detail::sequential_extension : nullptr,
                  .codecs = description_.codecs};
    }
    Plugin(const Plugin&) = delete;
    Plugin& operator=(const Plugin&) = delete;

    [[nodiscard]] const bp_plugin* table() const { return &table_; }

private:
    static const Plugin& owner(const bp_plugin* table) {
        return *static_cast<const Plugin*>(table->context);
    }

    static std::int32_t rank(const bp_plugin* table, bp_call* call) {
        int score = 0;
        detail::guarded(call, [&] { score = owner(table).description_.rank(Setup(call)); });
        return score;
    }

    static bp_status create(const bp_plugin* table, bp_call* call, void** node) {
        return detail::guarded(call, [&] {
            Setup setup(call);
            std::unique_ptr<NodeBase> made = owner(table).factory_(setup);
            const int flags = (setup.makes_sound ? BP_MAKES_SOUND : 0) |
                              (setup.passes_frames ? BP_PASSES_FRAMES : 0);
            call->host->declare_stream(call, FlatStream(setup.output).view(),
                                       static_cast<std::uint32_t>(flags));
            *node = made.release();
        });
    }

    Description description_;
    Factory factory_;
    std::vector<bp_parameter> parameters_;
    std::vector<const bp_parameter*> parameter_list_;
    bp_plugin table_{};
};

using PluginPtr = std::shared_ptr<const Plugin>;

/// Describes a node class. Its constructor gets the Setup, then any `extras`.
template <typename NodeClass, typename... Extras>
PluginPtr define(Description description, const Extras&... extras) {
    const auto factory = [extras...](Setup& setup) {
        return std::make_unique<NodeClass>(setup, extras...);
    };
    return std::make_shared<Plugin>(std::move(description), factory,
                                    std::is_base_of_v<SequentialNode, NodeClass>);
}

/// Owns a shared object's plugins.
class Module {
public:
    explicit Module(std::vector<PluginPtr> plugins) : plugins_(std::move(plugins)) {
        for (const PluginPtr& plugin : plugins_) {
            tables_.push_back(plugin->table());
        }
        table_ = {sizeof(bp_module), BP_ABI_VERSION, static_cast<std::int32_t>(tables_.size()),
                  tables_.data()};
    }
    [[nodiscard]] const bp_module* table() const { return &table_; }

private:
    std::vector<PluginPtr> plugins_;
    std::vector<const bp_plugin*> tables_;
    bp_module table_{};
};

} // namespace bp

/// Exports the results of bp::define. Use it once in a shared object, outside any namespace.
#define BP_MODULE(...)                                                                             \
    extern "C" const bp_module* backporch_module(void) {                                           \
        static const bp::Module exported(std::vector<bp::PluginPtr>{__VA_ARGS__});                 \
        return exported.table();                                                                   \
    }
