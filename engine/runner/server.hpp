// Takes the host's orders, and carries each out on a thread of its own.
#pragma once

#include "host/io_threads.hpp"
#include "host/library.hpp"
#include "runner/served_node.hpp"

namespace bp::runner {

class Server {
public:
    /// The first of the `files` that loads is the plugin.
    Server(Line& line, Loans& loans, std::vector<std::string> files, int threads);

    /// Until the host hangs up, and a moment more for what is still at work.
    void serve();

private:
    /// An order while it is carried out.
    struct Work {
        wire::Order order;
        std::shared_ptr<ServedNode> node;
        std::optional<RelayedCall> call;
        std::atomic<bool> is_cancelled = false;
    };

    void take(wire::Order& order);
    void take(const wire::Cancellation& cancellation);
    void take(const wire::Grant& grant) { loans_.take(grant); }

    /// Throws a Failure.
    const host::Contents& contents();

    void carry_out(Work& work);
    void call_instance(Work& work, const host::PluginRef& plugin);
    void run(Work& work, const host::Plugin& plugin, void* instance);
    void forget(std::uint64_t node);
    void answer(Work& work, wire::Answer answer);

    Line& line_;
    Loans& loans_;
    std::vector<std::string> files_;
    /// Calls must have some, though their frames come from the host's.
    host::Pools unused_pools_{0};
    host::Workers workers_;

    std::mutex loading_;
    std::optional<host::Contents> contents_;

    std::mutex mutex_;
    std::condition_variable done_;
    std::map<std::uint64_t, std::shared_ptr<ServedNode>> nodes_;
    std::map<std::uint64_t, Work> works_;

    host::IoThreads threads_;
};

} // namespace bp::runner
