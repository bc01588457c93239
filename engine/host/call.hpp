// The host's side of one call into a plugin: what it may read, and what it answered.
#pragma once

#include "base/failure.hpp"
#include "host/findings.hpp"
#include "host/frames.hpp"
#include "host/log.hpp"
#include "host/notices.hpp"
#include "host/readings.hpp"
#include "host/settings.hpp"
#include "host/workers.hpp"

#include <chrono>
#include <functional>

namespace bp::host {

struct Task {
    enum class Kind : std::int32_t {
        setup = BP_TASK_SETUP,
        frame = BP_TASK_FRAME,
        sound = BP_TASK_SOUND,
        drain = BP_TASK_DRAIN
    };

    Kind kind = Kind::setup;
    /// One frame, or a run of samples.
    Span span;

    static Task frame(std::int64_t number) { return {Kind::frame, {number, number + 1}}; }
    static Task sound(Span samples) { return {Kind::sound, samples}; }

    [[nodiscard]] bool is_sound() const { return kind == Kind::sound; }
    friend auto operator<=>(const Task&, const Task&) = default;
};

/// A frame or a run of sound of one input.
struct Need {
    int input = 0;
    Task task;

    friend auto operator<=>(const Need&, const Need&) = default;
};

/// A stream, with its form for the ABI made once.
struct Output {
    explicit Output(Stream described) : stream(std::move(described)), flat(stream) {}

    Stream stream;
    FlatStream flat;
};

/// What all the calls of a node share. It outlives them.
struct Surroundings {
    Pools& pools;
    Workers& workers;
    Notices& notices;
    Settings settings;
    std::vector<const Output*> inputs;
    /// Where its lines and its numbers go, if anywhere, and the name that they go by.
    Log* log = nullptr;
    std::shared_ptr<Readings> readings;
    std::string name;
};

/// Why this is not a part of the stream that can be asked for, if it is not.
std::optional<std::string> why_not_in(const Stream& stream, const Task& task);

const bp_host& host_table();

bp_status status_for(const Failure& failure);

/// A call stays the same object through request(), run() and every run() after BP_AGAIN.
class Call : public bp_call {
public:
    /// Only while a node is being made.
    struct Setup {
        std::string path;
        std::unique_ptr<Output> wanted;
        /// Returns the new input's index, or throws a Failure.
        std::function<int(const std::string& step, int input)> add_input;

        std::optional<Stream> declared;
        std::uint32_t flags = 0;
        std::map<int, Stream> wishes;
    };

    Call(const Surroundings& around, Task what);
    Call(const Call&) = delete;
    Call& operator=(const Call&) = delete;

    static Call& of(bp_call* handle) { return *static_cast<Call*>(handle); }
    static const Call& of(const bp_call* handle) { return *static_cast<const Call*>(handle); }

    const Surroundings& surroundings;
    const Task work;
    std::function<bool()> is_cancelled;
    Setup* setup = nullptr;
    Findings* findings = nullptr;

    /// What has arrived, and what has been asked for and has not.
    std::map<Need, Frame> held;
    std::vector<Need> missing;
    Frame delivered;
    /// As the plugin's process measured it, without the wait for a turn there.
    std::optional<std::chrono::nanoseconds> time_spent;
    /// The lesser goes first, where calls wait for a plugin's process.
    std::pair<int, std::uint64_t> urgency;
    /// It failed only because its instance's state went with a process. A reset would mend that.
    bool has_lost_state = false;

    /// Null, with the need noted, if the call does not hold it yet.
    const bp_frame* need(const Need& wanted);
    /// Lets the plugin name its needs.
    bp_status request(const Plugin& plugin, void* node);
    /// Runs the task. `then` gets the status once the call has ended, which after BP_LATER is on
    /// a worker. It may destroy the call.
    void run(const Plugin& plugin, void* node, std::function<void(bp_status)> then);
    void finish(bp_status status);

    void explain(const char* text) { explanation_ = text == nullptr ? "" : text; }
    void log(std::string line, Log::Line::Kind kind = Log::Line::Kind::plugins_own) const;
    /// Fails the call, whatever the plugin returns. For a breach of the interface.
    void fault(Failure failure);
    /// Nothing for BP_OK, and for BP_AGAIN when there is something to wait for.
    [[nodiscard]] std::optional<Failure> failure_of(bp_status status) const;

private:
    void end_part();

    std::string explanation_;
    std::optional<Failure> fault_;
    std::function<void(bp_status)> then_;
    std::atomic<bp_status> late_status_ = BP_OK;
    std::atomic<int> parts_left_ = 0;
};

} // namespace bp::host
