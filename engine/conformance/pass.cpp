#include "conformance/pass.hpp"

#include "conformance/hashes.hpp"
#include "conformance/specimen.hpp"
#include "graph/feed.hpp"
#include "graph/staging.hpp"
#include "graph/stimulus.hpp"

#include <fmt/core.h>

#include <fstream>
#include <random>
#include <set>
#include <sstream>

namespace bp::conformance {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;
using graph::Task;

constexpr int several_threads = 4;

std::vector<Task> tasks_of(const graph::Node& node, std::int64_t frames) {
    const Stream& stream = node.stream();
    std::vector<Task> tasks;
    std::set<std::int64_t> numbers;
    for (std::int64_t frame = 0; frame < std::min(frames, stream.frames); ++frame) {
        numbers.insert(frame);
    }
    // The end is where a step that changes the length goes wrong.
    const std::int64_t last = stream.frames - 1;
    const auto& sequential = node.plugin->sequential;
    if (!sequential || last - sequential->restart_point(node.instance.get(), last) < 4 * frames) {
        numbers.insert(last);
    }
    for (const std::int64_t frame : numbers) {
        if (stream.has_frames()) {
            tasks.push_back(Task::frame(frame));
        }
        const Span samples = stream.samples_of({frame, frame + 1});
        if (samples.count() > 0 && !node.passes_on(Task::sound(samples))) {
            tasks.push_back(Task::sound(
                {samples.first, std::min(samples.end, samples.first + stream.sound->rate)}));
        }
    }
    return tasks;
}

std::string name_of(const Task& task) {
    return fmt::format("{} {}", task.is_sound() ? "the sound from sample" : "frame",
                       task.span.first);
}

} // namespace

Pass::Pass(host::Loading loading, Way way, std::stop_token stop)
    : way_(way), stop_(std::move(stop)),
      engine_({.threads = way == Way::all_at_once ? several_threads : 1,
               .retention = way == Way::all_at_once ? graph::Retention::everything
                                                    : graph::Retention::what_is_read_twice,
               .plugins = std::move(loading)}),
      builder_(engine_, stop_) {}

graph::NodePlan Pass::plan_for(const std::string& kind, const Case& trial) const {
    graph::NodePlan plan{engine_.registry.get(kind, trial.spec.id), trial.spec};
    if (kind == BP_KIND_SOURCE) {
        plan.file = trial.file;
        return plan;
    }
    plan.inputs = {trial.file.empty() ? specimen(builder_, trial.input)
                                      : builder_.open({trial.file})};
    if (trial.through) {
        plan.inputs = {builder_.add(BP_KIND_STEP, *trial.through, plan.inputs.front())};
    }
    if (const host::ParameterInfo* clip = plan.plugin->clip_parameter();
        clip != nullptr && !trial.spec.get(clip->id)) {
        plan.against = plan.inputs.front();
    }
    return plan;
}

Outcome Pass::run(const std::string& kind, const Case& trial) {
    Outcome outcome;
    graph::NodePlan plan = plan_for(kind, trial);
    // It is never committed, and so leaves nothing behind.
    std::optional<graph::Staging> staging;
    if (plan.plugin->is_consumer() && plan.plugin->uses_path()) {
        const auto& extensions = plan.plugin->extensions;
        const std::string name = "backporch-check." + (extensions.empty() ? "out" : extensions[0]);
        plan.staged_file =
            staging.emplace(fs::temp_directory_path() / name, true, std::vector<std::string>())
                .path();
    }
    graph::NodeRef node;
    heard_at_ = Clock::now();
    try {
        if (!plan.inputs.empty()) {
            plan.inputs = {subject_for(builder_, *plan.plugin, plan.spec, plan.inputs)};
        }
        node = builder_.make(plan);
        outcome.is_adapted = !node->inputs.empty() && !node->inputs.front()->adaptation.empty();
        if (node->plugin->is_consumer()) {
            feed(node, fs::path(plan.staged_file).parent_path(), outcome);
        } else if (node->plugin->is_of_projects()) {
            // It has no frames of its own: the project is a record of its stream.
            for (const auto& [id, bytes] : node->stream().records) {
                outcome.hashes["the record " + id] = std::hash<std::string_view>()(bytes);
            }
        } else {
            make_frames(node, trial.frames, outcome);
        }
    } catch (const Failure& failure) {
        if (failure.cause() == Failure::Cause::cancelled) {
            throw;
        }
        // A sink may find only at the end that there was nothing for it to write.
        const bool may_refuse = !node || node->plugin->is_consumer();
        const bool is_refused = may_refuse && failure.cause() == Failure::Cause::refused;
        (is_refused ? outcome.refusal : outcome.fault) = failure.what();
        outcome.has_hung = Clock::now() - heard_at_ >= registry().loading().patience;
    }
    return outcome;
}

void Pass::make_frames(const graph::NodeRef& node, std::int64_t frames, Outcome& outcome) {
    std::vector<Task> tasks = tasks_of(*node, frames);
    if (way_ == Way::shuffled && tasks.size() > 1) {
        std::mt19937 random(tasks.size());
        for (const std::vector<Task> in_order = tasks; tasks == in_order;) {
            std::ranges::shuffle(tasks, random);
        }
    }
    std::map<Task, graph::Ticket> tickets;
    if (way_ == Way::all_at_once) {
        // With their inputs at hand, the calls are sure to overlap.
        for (const graph::NodeRef& input : node->inputs) {
            for (const Task& task : tasks_of(*input, frames)) {
                std::ignore = engine_.scheduler.request(input, task).wait(stop_);
            }
        }
        for (const Task& task : tasks) {
            tickets[task] = engine_.scheduler.request(node, task);
        }
    }
    for (const Task& task : tasks) {
        heard_at_ = Clock::now();
        const graph::Ticket ticket =
            tickets.contains(task) ? tickets[task] : engine_.scheduler.request(node, task);
        outcome.hashes[name_of(task)] = hash_of(ticket.wait(stop_));
    }
}

void Pass::feed(const graph::NodeRef& node, const fs::path& folder, Outcome& outcome) {
    const auto hear = [this](const graph::NodeRef& /*consumer*/, std::int64_t /*done*/) {
        heard_at_ = Clock::now();
    };
    outcome.hashes["what it found"] =
        hash_of(graph::feed(engine_, node, {.stop = stop_, .progress = hear}));
    std::error_code none;
    for (const auto& entry : fs::directory_iterator(folder, none)) {
        std::ostringstream bytes;
        bytes << std::ifstream(entry.path(), std::ios::binary).rdbuf();
        outcome.hashes["the file " + entry.path().filename().string()] =
            std::hash<std::string_view>()(bytes.view());
    }
}

} // namespace bp::conformance
