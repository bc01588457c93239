#include "host/call.hpp"

#include <fmt/core.h>

namespace bp::host {

std::optional<std::string> why_not_in(const Stream& stream, const Task& task) {
    if (task.is_sound()) {
        constexpr std::int64_t longest_run = std::int64_t{1} << 24;
        if (!stream.sound) {
            return "there is no sound";
        }
        if (task.span.count() < 0 || task.span.count() > longest_run) {
            return fmt::format("a run of sound has 0 to {} samples", longest_run);
        }
        return std::nullopt;
    }
    if (!stream.has_frames()) {
        return "there is only sound, and no picture";
    }
    if (!Span{0, stream.frames}.contains(task.span.first)) {
        return fmt::format("there is no frame {}: the frames are 0 to {}", task.span.first,
                           stream.frames - 1);
    }
    return std::nullopt;
}

bp_status status_for(const Failure& failure) {
    constexpr std::array statuses{BP_REFUSED, BP_FAILED, BP_CANCELLED};
    return statuses.at(static_cast<std::size_t>(failure.cause()));
}

Call::Call(const Surroundings& around, Task what)
    : bp_call{&host_table(), static_cast<std::int32_t>(what.kind), what.span.first,
              what.span.count()},
      surroundings(around), work(what) {}

const bp_frame* Call::need(const Need& wanted) {
    if (const auto found = held.find(wanted); found != held.end()) {
        return found->second.handle();
    }
    if (wanted.input < 0 || wanted.input >= std::ssize(surroundings.inputs)) {
        fault(Failure::failed(fmt::format("it has no input {} to read", wanted.input)));
    } else if (const auto why =
                   why_not_in(surroundings.inputs[wanted.input]->stream, wanted.task)) {
        fault(Failure::failed(fmt::format("it asked input {} in vain: {}", wanted.input, *why)));
    } else if (std::ranges::find(missing, wanted) == missing.end()) {
        missing.push_back(wanted);
    }
    return nullptr;
}

bp_status Call::request(const Plugin& plugin, void* node) {
    if (plugin.functions.request != nullptr) {
        return plugin.functions.request(node, this);
    }
    for (int input = 0; input < std::ssize(surroundings.inputs); ++input) {
        const Stream& stream = surroundings.inputs[input]->stream;
        if (work.is_sound() ? stream.sound.has_value() : stream.has_frames()) {
            need({input, work});
        }
    }
    return BP_OK;
}

void Call::run(const Plugin& plugin, void* node, std::function<void(bp_status)> then) {
    then_ = std::move(then);
    // finish() may come before run() has returned, so whichever is second ends the call.
    parts_left_ = 2;
    const bp_status status = plugin.functions.run(node, this);
    if (status != BP_LATER) {
        late_status_ = status;
        parts_left_ = 1;
    }
    end_part();
}

void Call::finish(bp_status status) {
    late_status_ = status;
    // What follows may destroy the node, which must not happen on the node's own thread.
    surroundings.workers.post([this] { end_part(); });
}

void Call::end_part() {
    if (--parts_left_ == 0) {
        std::exchange(then_, nullptr)(late_status_);
    }
}

void Call::log(std::string line, Log::Line::Kind kind) const {
    if (surroundings.log != nullptr) {
        const std::string frame = task == BP_TASK_FRAME ? fmt::format(", frame {}", first) : "";
        surroundings.log->add({kind, surroundings.name + frame, std::move(line)});
    }
}

void Call::fault(Failure failure) {
    if (!fault_) {
        fault_ = std::move(failure);
    }
}

std::optional<Failure> Call::failure_of(bp_status status) const {
    if (fault_) {
        return fault_;
    }
    const std::string reason = explanation_.empty() ? "it failed, giving no reason" : explanation_;
    switch (status) {
    case BP_OK:
        return std::nullopt;
    case BP_AGAIN:
        if (missing.empty() && (setup == nullptr || setup->wishes.empty())) {
            return Failure::failed("it asked to be called again, but named nothing that it needs");
        }
        return std::nullopt;
    case BP_REFUSED:
        return Failure::refused(reason);
    case BP_CANCELLED:
        return is_cancelled && is_cancelled() ? Failure::cancelled()
                                              : Failure::failed("it gave up unasked");
    default:
        return Failure::failed(reason);
    }
}

} // namespace bp::host
