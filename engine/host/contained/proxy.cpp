#include "host/contained/proxy.hpp"

#include "host/contained/card_table.hpp"
#include "host/contained/keeper.hpp"

namespace bp::host {
namespace {

using wire::Verb;

struct Proxy : CardTable {
    using CardTable::CardTable;

    std::size_t index = 0;
    std::shared_ptr<const Code> code;
    /// Of all the file's pure nodes.
    std::shared_ptr<Keeper> shared_keeper;

    static const Proxy& of(const bp_plugin* plugin) {
        return static_cast<const Proxy&>(*static_cast<const CardTable*>(plugin->context));
    }
    [[nodiscard]] bool is_consumer() const {
        return is_consuming_kind(card.kind, !card.codecs.empty());
    }
    [[nodiscard]] bool has_state() const { return card.is_sequential || is_consumer(); }

    /// Opening and closing a long file take longer than a frame.
    [[nodiscard]] Seconds patience_with(const Call& call) const {
        constexpr int times_for_a_file = 6;
        const bool is_of_a_file = (card.flags & BP_USES_PATH) != 0 &&
                                  (call.task == BP_TASK_SETUP || call.task == BP_TASK_DRAIN);
        return code->loading.patience * (is_of_a_file ? times_for_a_file : 1);
    }
};

/// What create() and fork() give the engine.
struct Remote {
    const Proxy& proxy;
    /// A node with state has its own, so that no other's fault can take that state away.
    std::shared_ptr<Keeper> keeper;
    std::shared_ptr<Pattern> node;
    std::uint64_t twin = 0;
    std::uint64_t process_with_state = 0;
    Restarts restarts;
    bool can_leap = false;

    [[nodiscard]] Errand errand(Verb verb, const Call& call) const {
        return {.verb = verb,
                .node = node,
                .twin = twin,
                .call = &call,
                .patience = proxy.patience_with(call)};
    }
};

std::uint64_t new_id() {
    static std::atomic<std::uint64_t> last = 0;
    return ++last;
}

/// Tells the host's side of the call what the plugin told the other.
struct Repeater {
    Call& call;

    void operator()(const Notice& notice) const {
        call.host->notice(&call, static_cast<std::int32_t>(notice.level), notice.text.c_str());
    }
    void operator()(const Findings::Value& value) const {
        if (call.findings != nullptr) {
            call.findings->set(value.key, value.figure);
        }
    }
    void operator()(const Event& event) const {
        const bp_event flat = event.flat();
        call.host->report_event(&call, &flat);
    }
    void operator()(const Check& check) const {
        const bp_check flat = check.flat();
        call.host->report_check(&call, &flat);
    }
    void operator()(const wire::GraphPoint& point) const {
        const bp_graph flat = point.graph.flat();
        call.host->report_point(&call, &flat, point.low, point.high);
    }
    void operator()(const wire::Reading& reading) const {
        call.host->publish(&call, reading.name.c_str(), reading.unit.c_str(), reading.value);
    }
};

bp_status repeat(Call& call, const Result<Reply>& reply) {
    if (!reply) {
        call.fault(reply.error());
        return BP_FAILED;
    }
    const wire::Answer& answer = reply->answer;
    for (const wire::Remark& remark : answer.remarks) {
        std::visit(Repeater{call}, remark);
    }
    for (const Need& need : answer.missing) {
        call.need(need);
    }
    call.explain(answer.explanation.c_str());
    call.delivered = reply->delivered;
    call.time_spent = answer.spent;
    call.has_lost_state = reply->has_lost_state;
    return answer.status == BP_LATER ? BP_FAILED : answer.status;
}

std::shared_ptr<Pattern> pattern_of(const Proxy& proxy, const Call& call,
                                    const std::map<wire::Addition, int>& added) {
    wire::Blueprint blueprint{.plugin = proxy.index,
                              .settings = wire::flat_settings(call.surroundings.settings),
                              .path = call.setup->path,
                              .added = added};
    for (const Output* input : call.surroundings.inputs) {
        blueprint.inputs.push_back(wire::records_of(input->stream));
    }
    if (call.setup->wanted) {
        blueprint.wanted = wire::records_of(call.setup->wanted->stream);
    }
    return std::make_shared<Pattern>(Pattern{new_id(), std::move(blueprint), call.held});
}

std::int32_t rank(const bp_plugin* plugin, bp_call* handle) {
    const Proxy& proxy = Proxy::of(plugin);
    const Call& call = Call::of(handle);
    const Result<Reply> reply =
        proxy.shared_keeper->wait_for({.verb = Verb::rank,
                                       .node = pattern_of(proxy, call, {}),
                                       .call = &call,
                                       .patience = proxy.code->loading.patience});
    if (!reply) {
        proxy.code->log->add({Log::Line::Kind::fault, proxy.card.id,
                              reply.error().in("looking at " + call.setup->path).what()});
    }
    return reply ? reply->answer.rank : 0;
}

void destroy(void* instance) {
    const std::unique_ptr<Remote> remote(static_cast<Remote*>(instance));
    const Code& code = *remote->proxy.code;
    const auto then = [log = code.log, id = remote->proxy.card.id](const Result<Reply>& reply) {
        if (!reply) {
            log->add({Log::Line::Kind::fault, id, reply.error().in("as it was destroyed").what()});
        }
    };
    remote->keeper->send({.verb = Verb::destroy,
                          .node = remote->node,
                          .twin = remote->twin,
                          .patience = code.loading.patience,
                          .then = then});
}

/// Each input that the plugin adds takes another round, as only this side can make it.
Result<Reply> create_with_additions(Remote& remote, Call& call) {
    constexpr std::size_t most_additions = 256;
    for (std::map<wire::Addition, int> added; added.size() <= most_additions;) {
        remote.node = pattern_of(remote.proxy, call, added);
        Result<Reply> reply = remote.keeper->wait_for(remote.errand(Verb::create, call));
        if (!reply || !reply->answer.creation.addition) {
            return reply;
        }
        const auto& [step, input] = *reply->answer.creation.addition;
        if (!added.emplace(wire::Addition(step, input), call.setup->add_input(step, input))
                 .second) {
            break;
        }
    }
    throw Failure::failed("it adds inputs without end");
}

bp_status create(const bp_plugin* plugin, bp_call* handle, void** instance) {
    const Proxy& proxy = Proxy::of(plugin);
    Call& call = Call::of(handle);
    const Result<bp_status> status = attempt([&] {
        auto remote = std::make_unique<Remote>(
            Remote{proxy, proxy.has_state() ? Keeper::make(proxy.code) : proxy.shared_keeper});
        const Result<Reply> reply = create_with_additions(*remote, call);
        const bp_status answered = repeat(call, reply);
        const wire::Creation creation = reply ? reply->answer.creation : wire::Creation{};
        for (const auto& [input, records] : creation.wishes) {
            call.setup->wishes[input] = wire::stream_of(records);
        }
        if (creation.declared) {
            call.setup->declared = wire::stream_of(*creation.declared);
            call.setup->flags = creation.flags;
        }
        remote->restarts.runs = creation.restarts;
        remote->can_leap = creation.can_leap;
        *instance = answered == BP_OK ? remote.release() : nullptr;
        return answered;
    });
    return status ? *status : repeat(call, tl::unexpected(status.error()));
}

/// The scheduler cannot wait, so for it the first run() does this too.
bp_status request(void* instance, bp_call* handle) {
    const auto& remote = *static_cast<const Remote*>(instance);
    Call& call = Call::of(handle);
    return remote.proxy.is_consumer()
               ? repeat(call, remote.keeper->wait_for(remote.errand(Verb::request, call)))
               : BP_OK;
}

bp_status run(void* instance, bp_call* handle) {
    auto& remote = *static_cast<Remote*>(instance);
    Call& call = Call::of(handle);
    const bool uses_state = remote.proxy.has_state() && !call.work.is_sound();
    Errand errand = remote.errand(Verb::run, call);
    errand.process = uses_state ? remote.process_with_state : 0;
    errand.needs_a_worker = !remote.proxy.has_state();
    errand.then = [&remote, &call, uses_state](Result<Reply> reply) {
        if (uses_state && reply && !reply->has_lost_state) {
            remote.process_with_state = reply->process;
        }
        call.finish(repeat(call, reply));
    };
    remote.keeper->send(std::move(errand));
    return BP_LATER;
}

bp_status reset(void* instance, bp_call* handle) {
    auto& remote = *static_cast<Remote*>(instance);
    Call& call = Call::of(handle);
    const Result<Reply> reply = remote.keeper->wait_for(remote.errand(Verb::reset, call));
    remote.process_with_state = reply ? reply->process : remote.process_with_state;
    return repeat(call, reply);
}

bp_status fork(const void* instance, bp_call* /*call*/, void** twin) {
    const auto& remote = *static_cast<const Remote*>(instance);
    *twin = new Remote{remote.proxy, remote.keeper, remote.node, new_id()};
    return BP_OK;
}

constexpr bp_sequential sequential{
    sizeof(bp_sequential),
    [](const void* instance, std::int64_t frame) {
        return static_cast<const Remote*>(instance)->restarts.at(frame);
    },
    reset, fork,
    [](const void* instance) { return static_cast<const Remote*>(instance)->can_leap ? 1 : 0; }};

} // namespace

Contents proxies_for(const std::shared_ptr<const Code>& code,
                     const wire::Description& description) {
    Contents contents{.refusals = description.refusals};
    const auto keeper = description.cards.empty() ? nullptr : Keeper::make(code);
    for (const wire::Card& card : description.cards) {
        const auto proxy = std::make_shared<Proxy>(card);
        proxy->index = contents.plugins.size();
        proxy->code = code;
        proxy->shared_keeper = keeper;
        bp_plugin& table = proxy->table;
        table.rank = card.ranks ? rank : nullptr;
        table.create = create;
        table.destroy = destroy;
        table.request = request;
        table.run = run;
        table.extension = [](const bp_plugin* plugin, const char* id) {
            return Proxy::of(plugin).extension<sequential>(id);
        };
        contents.plugins.push_back(std::make_shared<Plugin>(
            &proxy->table, Plugin::Home{code->path, code->build, proxy, Plugin::Trust::contained}));
    }
    return contents;
}

} // namespace bp::host
