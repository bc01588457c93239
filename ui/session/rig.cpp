#include "session/rig.hpp"

#include "graph/stimulus.hpp"

#include <fmt/core.h>

namespace bp::session {
namespace {

using graph::NodeRef;

NodeRef monitored_node(const RigPlan& plan, const timeline::Shelf& shelf) {
    const project::Medium* medium = find(plan.project->bin, plan.monitored);
    const Result<NodeRef>* node = medium != nullptr ? shelf.find(*medium) : nullptr;
    return node != nullptr ? value_or_throw(*node) : nullptr;
}

NodeRef input_of(const Rig& rig, int point) {
    if (point >= 0) {
        return point < std::ssize(rig.chain.points) ? rig.chain.points[point] : rig.chain.output();
    }
    NodeRef node = value_or_throw(rig.monitored);
    if (!node) {
        throw Failure::refused("");
    }
    return node;
}

NodeRef node_for(const graph::Builder& builder, const Rig& rig, const View& view) {
    NodeRef input = input_of(rig, view.point);
    if (const auto* picture = std::get_if<draw::PictureView>(&view.what)) {
        return view_of(builder, input, *picture, view.overlay);
    }
    if (const auto* scope = std::get_if<draw::ScopeView>(&view.what)) {
        const auto points =
            view.point < 0
                ? std::span<const NodeRef>(&input, 1)
                : std::span(rig.chain.points)
                      .first(std::min<std::size_t>(view.point + 1, rig.chain.points.size()));
        const host::PluginRef plugin = builder.engine().registry.get(BP_KIND_SCOPE, scope->spec.id);
        return view_of(builder, subject_for(builder, *plugin, scope->spec, points), *scope,
                       view.against ? input_of(rig, *view.against) : nullptr);
    }
    const bool wants_sound = std::get<View::Raw>(view.what) == View::Raw::sound;
    if (wants_sound ? !input->stream().sound : !input->stream().has_frames()) {
        throw Failure::refused(wants_sound ? "there is no sound" : "there is only sound");
    }
    return input;
}

} // namespace

std::pair<int, graph::Input> RigPlan::material() const {
    const project::Medium* sole = project ? find(project->bin, project->sole) : nullptr;
    return {opening, sole != nullptr ? timeline::input_of(*sole) : graph::Input{}};
}

RigBuilder::RigBuilder(graph::Engine& engine, std::function<void()> wake)
    : engine_(engine), wake_(std::move(wake)),
      thread_([this](const std::stop_token& closing) { serve(closing); }) {}

RigBuilder::~RigBuilder() {
    const std::lock_guard lock(mutex_);
    next_.reset();
    material_stop_.request_stop();
}

void RigBuilder::order(RigPlan plan) {
    const std::lock_guard lock(mutex_);
    if (std::exchange(material_, plan.material()) != material_) {
        std::exchange(material_stop_, {}).request_stop();
    }
    next_ = std::move(plan);
    ordered_.notify_one();
}

std::optional<Rig> RigBuilder::take() {
    const std::lock_guard lock(mutex_);
    return std::exchange(built_, std::nullopt);
}

Rig RigBuilder::build(const graph::Builder& builder, const RigPlan& plan, bool whole_bin) {
    Rig rig = last_;
    rig.plan = plan;
    // Nodes whose plugins are the same are found again, with their frames.
    const bool has_other_plugins = plan.plugins != last_.plan.plugins;
    const bool is_reopened = plan.opening != last_.plan.opening || has_other_plugins;
    if (has_other_plugins) {
        chains_ = {};
    }
    if (is_reopened || plan.project != last_.plan.project || !last_.is_complete) {
        auto shelf = is_reopened ? std::make_shared<timeline::Shelf>()
                                 : std::make_shared<timeline::Shelf>(*last_.shelf);
        if (shelf->stock(builder, *plan.project, whole_bin) || is_reopened) {
            rig.shelf = shelf;
        }
        rig.is_complete = whole_bin || shelf->holds_all_of(*plan.project);
    }
    const bool is_new = rig.shelf != last_.shelf || plan.project != last_.plan.project;
    if (is_new) {
        const auto programme =
            attempt([&] { return compile(builder, plan.project, *rig.shelf, chains_, ""); });
        rig.programme = programme.value_or(timeline::Programme{});
        rig.chain = {{}, programme ? std::nullopt : std::optional(programme.error())};
    }
    if (rig.programme.node && (is_new || plan.delivery != last_.plan.delivery)) {
        rig.chain =
            build_output(builder, rig.programme, find(plan.project->deliveries, plan.delivery));
    }
    rig.monitored = attempt([&] { return monitored_node(plan, *rig.shelf); });
    rig.nodes.clear();
    for (const View& view : plan.views) {
        rig.nodes.push_back(attempt([&] { return node_for(builder, rig, view); }));
    }
    return rig;
}

void RigBuilder::serve(const std::stop_token& closing) {
    std::unique_lock lock(mutex_);
    while (ordered_.wait(lock, closing, [this] { return next_.has_value(); })) {
        const RigPlan plan = *std::exchange(next_, std::nullopt);
        const std::stop_token stop = material_stop_.get_token();
        // The programme is shown before the rest of the bin is opened.
        const bool whole_bin = plan.opening == last_.plan.opening && last_.plan.project;
        lock.unlock();
        Result<Rig> rig =
            attempt([&] { return build(graph::Builder(engine_, stop), plan, whole_bin); });
        if (rig && !stop.stop_requested()) {
            last_ = *rig;
        }
        lock.lock();
        if (rig && !stop.stop_requested()) {
            next_ = rig->is_complete || next_ ? next_ : plan;
            built_ = *std::move(rig);
            wake_();
        }
    }
}

} // namespace bp::session
