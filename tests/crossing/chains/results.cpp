#include "crossing/chains/results.hpp"

#include "conformance/hashes.hpp"
#include "graph/feed.hpp"

#include <fmt/core.h>

#include <random>

namespace bp::test {
namespace {

struct Wish {
    std::string name;
    graph::NodeRef node;
    graph::Task task;
    graph::Ticket ticket;
};

/// The first few and the last, where a step that changes the length goes wrong.
std::vector<std::int64_t> frames_to_make(const Stream& stream, std::int64_t first_few) {
    std::vector<std::int64_t> frames;
    for (std::int64_t frame = 0; frame < std::min(first_few, stream.frames - 1); ++frame) {
        frames.push_back(frame);
    }
    frames.push_back(stream.frames - 1);
    return frames;
}

std::vector<Wish> wishes_for(const Nodes& nodes) {
    std::vector<Wish> wishes;
    const graph::NodeRef& last = nodes.points.back();
    const Stream& stream = last->stream();
    for (const std::int64_t frame : frames_to_make(stream, 4)) {
        if (stream.has_frames()) {
            wishes.push_back({fmt::format("frame {}", frame), last, graph::Task::frame(frame)});
        }
        if (const Span samples = stream.samples_of({frame, frame + 1}); samples.count() > 0) {
            wishes.push_back({fmt::format("sound {}", frame), last, graph::Task::sound(samples)});
        }
    }
    if (nodes.scope) {
        for (const std::int64_t frame : frames_to_make(nodes.scope->stream(), 1)) {
            wishes.push_back(
                {fmt::format("scope {}", frame), nodes.scope, graph::Task::frame(frame)});
        }
    }
    return wishes;
}

} // namespace

Results results_of(const Course& course, const Manner& manner) {
    graph::Engine engine(own_plugins_only(manner.threads));
    const Nodes nodes = nodes_of(engine, course);
    std::vector<Wish> wishes = wishes_for(nodes);
    if (manner.seed) {
        std::ranges::shuffle(wishes, std::mt19937(*manner.seed));
        for (Wish& wish : wishes) {
            wish.ticket = engine.scheduler.request(wish.node, wish.task);
        }
    }
    Results results;
    for (Wish& wish : wishes) {
        const graph::Ticket ticket = wish.ticket ? std::exchange(wish.ticket, {})
                                                 : engine.scheduler.request(wish.node, wish.task);
        results.emplace(wish.name, attempt([&] { return conformance::hash_of(ticket.wait()); }));
    }
    if (nodes.meter) {
        results.emplace(
            "meter", attempt([&] { return conformance::hash_of(feed(engine, nodes.meter, {})); }));
    }
    return results;
}

} // namespace bp::test
