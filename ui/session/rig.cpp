#include "session/rig.hpp"

#include "graph/stimulus.hpp"
#include "graph/transport.hpp"
#include "session/layout.hpp"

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

NodeRef pictures_of(const graph::Builder& builder, const NodeRef& node) {
    const NodeRef pictures = as_pictures(builder, node);
    return pictures ? pictures : node;
}

/// The probe points that led from the source to a node, which may be of an earlier chain.
std::vector<NodeRef> points_up_to(NodeRef node, const NodeRef& source) {
    std::vector<NodeRef> points;
    for (; node->key != source->key; node = NodeRef(node->inputs.front())) {
        if (node->inputs.empty()) {
            throw Failure::refused("its stored trace is of another source; let it go");
        }
        if (node->adaptation.empty()) {
            points.insert(points.begin(), node);
        }
    }
    points.insert(points.begin(), source);
    return points;
}

NodeRef scope_for(const graph::Builder& builder, const Rig& rig, const View& view,
                  draw::ScopeView scope) {
    NodeRef input = input_of(rig, view.point);
    const host::PluginRef plugin = builder.engine().registry.get(BP_KIND_SCOPE, scope.spec.id);
    if (graph::looks_at_transport(plugin->id)) {
        input = as_transport(builder, input);
    }
    if (plugin->is_of_chain()) {
        const NodeRef source = input_of(rig, std::min(view.point, 0));
        const auto subject_at = [&](const NodeRef& node) {
            return subject_for(builder, *plugin, scope.spec, points_up_to(node, source));
        };
        input = subject_at(input);
        if (scope.stored) {
            scope.stored = {subject_at(scope.stored->input), 0};
        }
    }
    return view_of(builder, input, scope, view.against ? input_of(rig, *view.against) : nullptr);
}

NodeRef node_for(const graph::Builder& builder, const Rig& rig, const View& view) {
    NodeRef input = input_of(rig, view.point);
    if (const auto* picture = std::get_if<draw::PictureView>(&view.what)) {
        return view_of(builder, pictures_of(builder, input), *picture, view.overlay);
    }
    if (const auto* scope = std::get_if<draw::ScopeView>(&view.what)) {
        return scope_for(builder, rig, view, *scope);
    }
    const bool wants_sound = std::get<View::Raw>(view.what) == View::Raw::sound;
    input = input->stream().format<RasterFormat>() ? pictures_of(builder, input) : input;
    if (wants_sound ? !input->stream().sound : !input->stream().has_frames()) {
        throw Failure::refused(wants_sound ? "there is no sound" : "there is only sound");
    }
    return wants_sound ? input : pictures_of(builder, input);
}

} // namespace

int point_in(const graph::Chain& chain, int steps, int point) {
    if (point != Tile::signal && point != Tile::raster) {
        return point == Tile::output ? steps : std::min(point, steps);
    }
    const auto last =
        std::find_if(chain.points.rbegin(), chain.points.rend(), [point](const NodeRef& node) {
            return point == Tile::signal ? node->stream().format<CompositeFormat>().has_value()
                                         : node->stream().format<RasterFormat>().has_value();
        });
    const auto number = static_cast<int>(chain.points.rend() - last) - 1;
    return number < 0 ? steps : std::min(number, steps);
}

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
    std::vector<NodeRef> pictures;
    pictures.reserve(rig.chain.points.size());
    for (const NodeRef& point : rig.chain.points) {
        pictures.push_back(attempt([&] { return as_pictures(builder, point); }).value_or(nullptr));
    }
    rig.pictures = std::move(pictures);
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
