#include "host/contained/keeper.hpp"

#include "base/text.hpp"

#include <fmt/core.h>

#include <future>
#include <sys/eventfd.h>

namespace bp::host {
namespace {

using wire::Verb;

constexpr int watch_interval_ms = 50;
/// For a call to heed a cancellation, and for a process to leave.
constexpr Seconds grace{1};

bool is_cancelled(const Errand& errand) {
    return errand.call != nullptr && errand.call->is_cancelled && errand.call->is_cancelled();
}

void fail(const Errand& errand, const Failure& failure) {
    errand.then(tl::unexpected(failure));
}

} // namespace

Keeper::Keeper(std::shared_ptr<const Code> code)
    : code_(std::move(code)), doorbell_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)), inquest_(*code_) {
    if (!doorbell_) {
        throw Failure::failed(std::strerror(errno)).in("its process cannot be started");
    }
    thread_ = std::jthread([this] { serve(); });
}

Keeper::~Keeper() {
    is_closing_ = true;
    eventfd_write(doorbell_.number(), 1);
}

std::shared_ptr<Keeper> Keeper::make(const std::shared_ptr<const Code>& code) {
    return {new Keeper(code), [closers = code->closers](Keeper* keeper) {
                if (const std::shared_ptr<IoThreads> threads = closers.lock()) {
                    threads->post([keeper] { delete keeper; });
                } else {
                    delete keeper;
                }
            }};
}

void Keeper::send(Errand errand) {
    {
        const std::lock_guard lock(mutex_);
        inbox_.push_back(std::move(errand));
    }
    eventfd_write(doorbell_.number(), 1);
}

Result<Reply> Keeper::wait_for(Errand errand) {
    const auto promise = std::make_shared<std::promise<Result<Reply>>>();
    std::future<Result<Reply>> reply = promise->get_future();
    errand.then = [promise](Result<Reply> result) { promise->set_value(std::move(result)); };
    send(std::move(errand));
    return reply.get();
}

void Keeper::serve() {
    for (bool is_last_round = false; !is_last_round || !active_.empty() || !waiting_.empty();) {
        const Clock::time_point start = Clock::now();
        sleep();
        is_last_round = is_closing_;
        listen();
        // Time for which the whole program was stopped does not count.
        watch(std::min<Seconds>(Clock::now() - start, Seconds(0.5)));
        dispatch_waiting();
    }
    close_down();
}

void Keeper::sleep() {
    std::vector<pollfd> wanted{{doorbell_.number(), POLLIN, 0}};
    if (connection_) {
        std::ranges::copy(connection_->descriptors(), std::back_inserter(wanted));
    }
    const bool is_idle = active_.empty() && !is_closing_;
    poll(wanted.data(), wanted.size(), is_idle ? -1 : watch_interval_ms);
    if (eventfd_t rings = 0; wanted.front().revents != 0) {
        eventfd_read(doorbell_.number(), &rings);
    }
}

void Keeper::dispatch_waiting() {
    {
        const std::lock_guard lock(mutex_);
        waiting_.splice(waiting_.end(), inbox_);
    }
    const auto urgency_of = [](const Errand& errand) {
        return errand.needs_a_worker ? errand.call->urgency : decltype(Call::urgency)();
    };
    waiting_.sort([&](const Errand& one, const Errand& other) {
        return urgency_of(one) < urgency_of(other);
    });
    for (auto errand = waiting_.begin(); errand != waiting_.end();) {
        const auto working = std::ranges::count_if(
            active_, [](const auto& each) { return each.second.errand.needs_a_worker; });
        if (is_cancelled(*errand)) {
            fail(*errand, Failure::cancelled());
        } else if (errand->needs_a_worker &&
                   working >= errand->call->surroundings.workers.count()) {
            ++errand;
            continue;
        } else {
            dispatch(*errand);
        }
        errand = waiting_.erase(errand);
    }
}

void Keeper::dispatch(Errand& errand) try {
    const auto is_present = [this](std::uint64_t process) {
        return connection_ && process == process_;
    };
    if (errand.verb == Verb::destroy && !is_present(errand.node->known_to)) {
        return errand.then(Reply{});
    }
    if (errand.process != 0 && !is_present(errand.process)) {
        return errand.then(
            Reply{.answer = {.status = BP_FAILED,
                             .explanation = "its state was lost when its process ended"},
                  .has_lost_state = true});
    }
    if (!connection_) {
        connection_.emplace(*code_, errand.call != nullptr ? &errand.call->surroundings : nullptr);
        ++process_;
    }
    wire::Order order{.id = ++last_order_, .verb = errand.verb, .twin = errand.twin};
    if (errand.call != nullptr && errand.call->setup == nullptr) {
        order.task = errand.call->work;
        order.held = connection_->lend(errand.call->held);
    }
    if (Pattern* node = errand.node.get()) {
        order.node = node->id;
        if (node->known_to != process_) {
            order.blueprint = node->blueprint;
            order.blueprint->held = connection_->lend(node->held);
            node->known_to = process_;
        }
    }
    connection_->send(std::move(order));
    active_[last_order_].errand = std::move(errand);
} catch (const Failure& failure) {
    fail(errand, failure);
}

void Keeper::listen() try {
    if (!connection_) {
        return;
    }
    const bool is_alive = connection_->pump();
    while (std::optional<wire::ToHost> message = connection_->next_message()) {
        std::visit([this](auto& news) { take(news); }, message->news);
        for (const std::uint64_t loan : message->given_back) {
            connection_->take_back(loan);
        }
    }
    if (!is_alive) {
        hold_inquest();
    }
} catch (const std::exception& error) {
    end_process(0, Failure::failed(error.what()));
}

void Keeper::take(wire::Answer& answer) {
    auto entry = active_.extract(answer.order);
    if (!entry) {
        throw Failure::failed("it finished a call twice");
    }
    entry.mapped().errand.then(attempt([&] {
        Frame delivered = answer.delivered ? connection_->receive(*answer.delivered) : Frame();
        return Reply{std::move(answer), std::move(delivered), process_};
    }));
}

void Keeper::take(wire::Logged& logged) {
    const auto found = active_.find(logged.order);
    if (found != active_.end() && found->second.errand.call != nullptr) {
        found->second.errand.call->log(std::move(logged.text));
    }
}

void Keeper::watch(Seconds elapsed) {
    for (auto& [order, active] : active_) {
        active.age += elapsed;
        if (!active.cancelled_at && is_cancelled(active.errand)) {
            active.cancelled_at = active.age;
            connection_->send(wire::Cancellation{order});
        }
        if (active.age > active.errand.patience) {
            return end_process(
                order, Failure::failed(fmt::format(
                           "it hung: after {:g} s without an answer it was ended with SIGKILL "
                           "(--plugin-timeout allows longer)",
                           active.errand.patience.count())));
        }
        if (active.cancelled_at && active.age > *active.cancelled_at + grace) {
            note_casualty(active.errand, "it may have hung: it ignored a cancellation for a "
                                         "second, and was ended with SIGKILL");
            return end_process(order, Failure::cancelled());
        }
    }
}

void Keeper::hold_inquest() {
    const Death death = connection_->end();
    const std::uint64_t culprit = death.words ? death.words->order : 0;
    std::string cause = inquest_.cause_of(death);
    if (!active_.contains(culprit) && active_.size() > 1) {
        std::vector<std::string> frames;
        for (const auto& [order, active] : active_) {
            if (const Call* call = active.errand.call; call && call->task == BP_TASK_FRAME) {
                frames.push_back(std::to_string(call->first));
            }
        }
        cause += frames.size() > 1 ? "; it was at work on frames " + base::join(frames, ", ") : "";
    }
    if (is_closing_ && active_.empty() && death.status == 0) {
        if (const std::size_t kept = connection_->loans(); kept > 0) {
            code_->log->add({Log::Line::Kind::fault, code_->name(),
                             fmt::format("it leaks: it never released {} frame(s)", kept)});
        }
        connection_.reset();
    } else {
        end_process(culprit, Failure::failed(cause));
    }
}

/// Without a culprit, all that were at work are suspects.
void Keeper::end_process(std::uint64_t culprit, const Failure& failure) {
    connection_->end();
    connection_.reset();
    if (active_.empty()) {
        code_->log->add({Log::Line::Kind::fault, code_->name(), failure.what()});
    }
    const bool has_culprit = active_.contains(culprit);
    std::list<Errand> innocent;
    for (auto& [order, active] : std::exchange(active_, {})) {
        if (has_culprit && order != culprit) {
            innocent.push_back(std::move(active.errand));
        } else {
            if (failure.cause() != Failure::Cause::cancelled) {
                note_casualty(active.errand, failure.what());
            }
            fail(active.errand, failure);
        }
    }
    waiting_.splice(waiting_.begin(), innocent);
}

/// Nobody may be waiting for the call any more, as when playback has dropped its frame.
void Keeper::note_casualty(const Errand& errand, const std::string& cause) const {
    if (errand.call != nullptr) {
        errand.call->log(cause, Log::Line::Kind::casualty);
    }
}

void Keeper::close_down() {
    const auto deadline = Clock::now() + grace;
    if (connection_) {
        connection_->dismiss();
    }
    while (connection_ && Clock::now() < deadline) {
        sleep();
        listen();
    }
    if (connection_) {
        end_process(0, Failure::failed("it hung as it was closed, and was ended with SIGKILL"));
    }
}

} // namespace bp::host
