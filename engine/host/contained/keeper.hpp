// Keeps a process for a plugin's code: gives it orders, watches it, and replaces it when it dies.
#pragma once

#include "host/contained/inquest.hpp"

#include <list>
#include <thread>

namespace bp::host {

/// A node, as any process could make it again.
struct Pattern {
    std::uint64_t id = 0;
    wire::Blueprint blueprint;
    /// What create() read.
    std::map<Need, Frame> held;
    /// The keeper's own: the last of its processes to be told of it.
    std::uint64_t known_to = 0;
};

struct Reply {
    wire::Answer answer;
    Frame delivered;
    /// Counts the keeper's processes from 1.
    std::uint64_t process = 0;
    bool has_lost_state = false;
};

struct Errand {
    wire::Verb verb = wire::Verb::describe;
    std::shared_ptr<Pattern> node;
    std::uint64_t twin = 0;
    /// Null to describe and to destroy. It lasts until `then`.
    const Call* call = nullptr;
    /// The process that holds the state that it needs; 0 for any.
    std::uint64_t process = 0;
    /// It takes one of the workers' places, and waits for one.
    bool needs_a_worker = false;
    Seconds patience{};
    /// Called once, on the keeper's thread. It must not own the keeper.
    std::function<void(Result<Reply>)> then;
};

/// A process's death fails the call that caused it. The others are made again in a new one.
class Keeper {
public:
    explicit Keeper(std::shared_ptr<const Code> code);
    /// Waits until its nodes are destroyed.
    ~Keeper();
    /// One whose last owner does not wait.
    static std::shared_ptr<Keeper> make(const std::shared_ptr<const Code>& code);

    /// From any thread. It never waits.
    void send(Errand errand);
    [[nodiscard]] Result<Reply> wait_for(Errand errand);
    /// How many it has started.
    [[nodiscard]] std::uint64_t processes() const { return process_; }

private:
    using Clock = std::chrono::steady_clock;
    struct Active {
        Errand errand;
        Seconds age{};
        std::optional<Seconds> cancelled_at;
    };

    void serve();
    void sleep();
    void dispatch_waiting();
    void dispatch(Errand& errand);
    void listen();
    void take(wire::Answer& answer);
    void take(const wire::BufferWanted& wanted) { connection_->grant(wanted); }
    void take(wire::Logged& logged);
    void watch(Seconds elapsed);
    void hold_inquest();
    void end_process(std::uint64_t culprit, const Failure& failure);
    void note_casualty(const Errand& errand, const std::string& cause) const;
    void close_down();

    const std::shared_ptr<const Code> code_;
    const Descriptor doorbell_;
    std::mutex mutex_;
    std::list<Errand> inbox_;
    std::atomic<bool> is_closing_ = false;
    std::atomic<std::uint64_t> process_ = 0;

    // The thread's own.
    Inquest inquest_;
    std::optional<Connection> connection_;
    std::uint64_t last_order_ = 0;
    std::list<Errand> waiting_;
    std::map<std::uint64_t, Active> active_;

    std::jthread thread_;
};

} // namespace bp::host
