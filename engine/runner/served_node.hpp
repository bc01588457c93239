// A node in this process. It is made when it is first needed, so a new process can take up any
// call.
#pragma once

#include "runner/relayed_call.hpp"

namespace bp::runner {

class ServedNode {
public:
    /// Throws a Failure.
    ServedNode(wire::Blueprint blueprint, host::Pools& pools, host::Workers& workers, Loans& loans);

    [[nodiscard]] const host::Surroundings& surroundings() const { return surroundings_; }
    [[nodiscard]] std::size_t plugin_index() const { return blueprint_.plugin; }

    void rank(const host::Plugin& plugin, RelayedCall& call) const;
    /// Concludes the call.
    void create(const host::PluginRef& plugin, RelayedCall& call);

    /// Gives that instance, making or forking it if need be, unless the status is other than BP_OK.
    bp_status instance(const host::PluginRef& plugin, std::uint64_t twin, RelayedCall& call,
                       void*& result);
    /// The node's own instance goes only after its twins.
    void destroy(std::uint64_t twin);

private:
    [[nodiscard]] host::Call::Setup setup_for(wire::Creation& creation) const;

    wire::Blueprint blueprint_;
    std::vector<std::unique_ptr<host::Output>> inputs_;
    host::Notices notices_;
    host::Surroundings surroundings_;
    std::map<host::Need, Frame> held_;

    std::recursive_mutex mutex_;
    std::optional<host::Instance> own_;
    std::map<std::uint64_t, host::Instance> twins_;
    bool is_dismissed_ = false;
};

} // namespace bp::runner
