// The classes that a plugin derives from. A node's constructor takes a Setup&.
#pragma once

#include <backporch/call.hpp>

#include <memory>

namespace bp {

class NodeBase {
public:
    NodeBase() = default;
    NodeBase(const NodeBase&) = delete;
    NodeBase& operator=(const NodeBase&) = delete;
    virtual ~NodeBase() = default;

    /// Names what a frame needs. It may run beside any other call, so it reads only what the
    /// constructor fixed.
    virtual void request(const Call& call) const {
        for (int input = 0; input < call.input_count(); ++input) {
            call.need_frame(input, call.frame_number());
        }
    }
    /// The same for a run of sound.
    virtual void request_sound(const Call& /*call*/) const {}

    /// Does the call's task. Plugins override the functions of the classes below instead.
    virtual Frame run(const Call& call) = 0;
};

/// A pure node: a function of its parameters, the frame number and its inputs. It runs on many
/// workers at once and never blocks.
class Node : public NodeBase {
public:
    [[nodiscard]] virtual Frame render(const Call& call) const { return call.input(); }
    [[nodiscard]] virtual Frame render_sound(const Call& call) const {
        return call.fetch_sound(0, call.samples());
    }

    Frame run(const Call& call) final {
        return call.handle()->task == BP_TASK_SOUND ? render_sound(call) : render(call);
    }
};

/// A node with state, or one that blocks on files. See bp_sequential.
class SequentialNode : public NodeBase {
public:
    virtual Frame render(const Call& call) = 0;
    virtual Frame render_sound(const Call& call) { return call.fetch_sound(0, call.samples()); }

    [[nodiscard]] virtual std::int64_t restart_point(std::int64_t /*frame*/) const { return 0; }
    /// See bp_sequential::can_leap.
    [[nodiscard]] virtual bool can_leap() const { return false; }
    /// The next frame will be call.frame_number().
    virtual void reset(const Call& call) = 0;
    /// Another instance, sharing only what is constant. It may run beside any other call.
    [[nodiscard]] virtual std::unique_ptr<SequentialNode> fork() const = 0;

    Frame run(const Call& call) final {
        return call.handle()->task == BP_TASK_SOUND ? render_sound(call) : render(call);
    }
};

/// A sink or a meter: given every frame in order, on a thread where it may block, then drained.
/// If the work fails or is cancelled, it is destroyed without a drain.
class Consumer : public NodeBase {
public:
    virtual void consume(const Call& call) = 0;
    virtual void drain(const Call& call) = 0;

    Frame run(const Call& call) final {
        if (call.handle()->task == BP_TASK_DRAIN) {
            drain(call);
        } else {
            consume(call);
        }
        return {};
    }
};

} // namespace bp
