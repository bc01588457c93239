#include "runner/served_node.hpp"

namespace bp::runner {

ServedNode::ServedNode(wire::Blueprint blueprint, host::Pools& pools, host::Workers& workers,
                       Loans& loans)
    : blueprint_(std::move(blueprint)),
      surroundings_{pools, workers, notices_, wire::settings_from(blueprint_.settings), {}},
      held_(loans.borrow(blueprint_.held)) {
    for (const wire::Records& records : blueprint_.inputs) {
        inputs_.push_back(std::make_unique<host::Output>(wire::stream_of(records)));
        surroundings_.inputs.push_back(inputs_.back().get());
    }
}

host::Call::Setup ServedNode::setup_for(wire::Creation& creation) const {
    host::Call::Setup setup{.path = blueprint_.path};
    if (blueprint_.wanted) {
        setup.wanted = std::make_unique<host::Output>(wire::stream_of(*blueprint_.wanted));
    }
    setup.add_input = [this, &creation](const std::string& step, int input) {
        const auto found = blueprint_.added.find({step, input});
        if (found == blueprint_.added.end()) {
            creation.addition = creation.addition.value_or(wire::Addition(step, input));
            return -1;
        }
        return found->second;
    };
    return setup;
}

void ServedNode::rank(const host::Plugin& plugin, RelayedCall& call) const {
    host::Call::Setup setup = setup_for(call.answer.creation);
    call.setup = &setup;
    call.answer.rank = plugin.functions.rank(plugin.self, &call);
    call.setup = nullptr;
}

void ServedNode::create(const host::PluginRef& plugin, RelayedCall& call) {
    const std::lock_guard lock(mutex_);
    wire::Creation& creation = call.answer.creation;
    host::Call::Setup setup = setup_for(creation);
    call.setup = &setup;
    call.held = held_;
    void* made = nullptr;
    const bp_status status = plugin->functions.create(plugin->self, &call, &made);
    if (status == BP_OK) {
        own_ = host::own_instance(plugin, made);
    }
    call.conclude(status);
    call.setup = nullptr;
    for (const auto& [input, stream] : setup.wishes) {
        creation.wishes[input] = wire::records_of(stream);
    }
    if (setup.declared) {
        creation.declared = wire::records_of(*setup.declared);
        creation.flags = setup.flags;
    }
    if (const auto& sequential = plugin->sequential; sequential && status == BP_OK) {
        const std::int64_t inherited = inputs_.empty() ? 0 : inputs_.front()->stream.frames;
        const auto point = [&](std::int64_t frame) {
            return sequential->restart_point(made, frame);
        };
        creation.restarts =
            host::Restarts::of(setup.declared ? setup.declared->frames : inherited, point).runs;
        creation.can_leap = sequential->can_leap != nullptr && sequential->can_leap(made) != 0;
    }
}

bp_status ServedNode::instance(const host::PluginRef& plugin, std::uint64_t twin, RelayedCall& call,
                               void*& result) {
    const std::lock_guard lock(mutex_);
    if (!own_) {
        RelayedCall again(surroundings_, {}, call.answer.order, call.line, call.loans);
        create(plugin, again);
        if (again.answer.status != BP_OK) {
            throw Failure::failed("it could not be made again: " + again.answer.explanation);
        }
    }
    if (twin != 0 && !twins_.contains(twin)) {
        void* made = nullptr;
        if (const bp_status status = plugin->sequential->fork(own_->get(), &call, &made);
            status != BP_OK) {
            return status;
        }
        twins_[twin] = host::own_instance(plugin, made);
    }
    result = twin == 0 ? own_->get() : twins_[twin].get();
    return BP_OK;
}

void ServedNode::destroy(std::uint64_t twin) {
    const std::lock_guard lock(mutex_);
    twins_.erase(twin);
    is_dismissed_ = is_dismissed_ || twin == 0;
    if (is_dismissed_ && twins_.empty()) {
        own_.reset();
    }
}

} // namespace bp::runner
