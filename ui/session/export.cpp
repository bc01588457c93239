#include "session/export.hpp"

namespace bp::session {

Export::Export(graph::Engine& engine, Job job, std::function<void()> wake)
    : job_(std::move(job)), wake_(std::move(wake)),
      thread_([this, &engine](const std::stop_token& stop) { run(engine, stop); }) {}

void Export::run(graph::Engine& engine, const std::stop_token& stop) {
    const auto progress = [this](const graph::NodeRef& /*sink*/, std::int64_t done) {
        frames_done_ = done;
        wake_();
    };
    const bool is_whole = job_.frames.count() == job_.last->stream().frames;
    try {
        const graph::Report report =
            graph::render(engine, job_.last, is_whole ? std::nullopt : std::optional(job_.frames),
                          job_.destination, {stop, graph::Priority::background, progress});
        outcome_ = report.messages;
        std::ranges::copy(damage_messages(report, *job_.source, job_.last->stream()),
                          std::back_inserter(*outcome_));
    } catch (const graph::Failure& failure) {
        outcome_ = tl::unexpected(failure);
    } catch (const std::exception& error) {
        outcome_ = tl::unexpected(graph::Failure::failed(error.what()));
    }
    finished_ = true;
    wake_();
}

} // namespace bp::session
