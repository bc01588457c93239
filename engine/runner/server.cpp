#include "runner/server.hpp"

#include "runner/last_words.hpp"

namespace bp::runner {

using wire::Verb;

Server::Server(Line& line, Loans& loans, std::vector<std::string> files, int threads)
    : line_(line), loans_(loans), files_(std::move(files)), workers_(threads) {}

void Server::serve() {
    while (std::optional<wire::ToProcess> message = line_.receive()) {
        std::visit([this](auto& each) { take(each); }, *message);
    }
    std::unique_lock lock(mutex_);
    done_.wait_for(lock, std::chrono::seconds(2), [this] { return works_.empty(); });
}

void Server::take(wire::Order& order) {
    const std::lock_guard lock(mutex_);
    if (order.blueprint) {
        nodes_[order.node] = std::make_shared<ServedNode>(*std::exchange(order.blueprint, {}),
                                                          unused_pools_, workers_, loans_);
    }
    Work& work = works_[order.id];
    if (const auto found = nodes_.find(order.node); found != nodes_.end()) {
        work.node = found->second;
    }
    work.order = std::move(order);
    threads_.post([this, &work] {
        const Responsibility responsibility(work.order.id);
        try {
            carry_out(work);
        } catch (const Failure& failure) {
            answer(work, {work.order.id, host::status_for(failure), failure.what()});
        }
    });
}

void Server::take(const wire::Cancellation& cancellation) {
    const std::lock_guard lock(mutex_);
    if (const auto found = works_.find(cancellation.order); found != works_.end()) {
        found->second.is_cancelled = true;
    }
}

const host::Contents& Server::contents() {
    const std::lock_guard lock(loading_);
    for (std::size_t index = 0; !contents_; ++index) {
        try {
            contents_ = host::load_library(files_[index], {});
        } catch (const Failure&) {
            if (index + 1 == files_.size()) {
                throw;
            }
        }
    }
    return *contents_;
}

void Server::carry_out(Work& work) {
    const wire::Order& order = work.order;
    if (order.verb == Verb::describe) {
        return answer(work, {.order = order.id, .description = wire::description_of(contents())});
    }
    if (order.verb == Verb::destroy) {
        forget(order.twin == 0 ? order.node : 0);
        if (work.node) {
            work.node->destroy(order.twin);
        }
        return answer(work, {order.id});
    }
    RelayedCall& call =
        work.call.emplace(work.node->surroundings(), order.task, order.id, line_, loans_);
    call.is_cancelled = [&work] { return work.is_cancelled.load(); };
    call.held = loans_.borrow(order.held);
    const host::PluginRef& plugin = contents().plugins.at(work.node->plugin_index());
    if (order.verb != Verb::rank && order.verb != Verb::create) {
        return call_instance(work, plugin);
    }
    if (order.verb == Verb::rank) {
        work.node->rank(*plugin, call);
    } else {
        work.node->create(plugin, call);
    }
    if (order.verb == Verb::rank || call.answer.status != BP_OK || call.answer.creation.addition) {
        forget(order.node);
        work.node->destroy(0);
    }
    answer(work, std::move(call.answer));
}

void Server::call_instance(Work& work, const host::PluginRef& plugin) {
    RelayedCall& call = *work.call;
    const Verb verb = work.order.verb;
    void* instance = nullptr;
    bp_status status = work.node->instance(plugin, work.order.twin, call, instance);
    if (status == BP_OK && verb == Verb::reset) {
        status = plugin->sequential->reset(instance, &call);
    } else if (status == BP_OK && (verb == Verb::request || !plugin->is_consumer())) {
        // As in the host, it is the node's own instance that names the needs.
        void* own = nullptr;
        work.node->instance(plugin, 0, call, own);
        status = call.request(*plugin, own);
    }
    if (status == BP_OK && verb == Verb::run && !call.failure_of(status)) {
        if (call.missing.empty()) {
            return run(work, *plugin, instance);
        }
        status = BP_AGAIN;
    }
    call.conclude(status);
    answer(work, std::move(call.answer));
}

void Server::run(Work& work, const host::Plugin& plugin, void* instance) {
    const auto start = std::chrono::steady_clock::now();
    work.call->run(plugin, instance, [this, &work, start](bp_status status) {
        const Responsibility responsibility(work.order.id);
        RelayedCall& call = *work.call;
        call.answer.spent = std::chrono::steady_clock::now() - start;
        // A sink may close its file only now, and a crash there must fail the render.
        if (status == BP_OK && call.task == BP_TASK_DRAIN) {
            work.node->destroy(0);
        }
        call.conclude(status);
        answer(work, std::move(call.answer));
    });
}

void Server::forget(std::uint64_t node) {
    const std::lock_guard lock(mutex_);
    nodes_.erase(node);
}

void Server::answer(Work& work, wire::Answer answer) {
    line_.send(std::move(answer), [&work] {
        work.call.reset();
        work.node.reset();
    });
    const std::lock_guard lock(mutex_);
    works_.erase(std::uint64_t{work.order.id});
    done_.notify_all();
}

} // namespace bp::runner
