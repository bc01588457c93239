#include "session/rig.hpp"

#include <fmt/core.h>

namespace bp::session {
namespace {

using graph::NodeRef;

NodeRef node_for(const graph::Builder& builder, const View& view, const NodeRef& input) {
    if (const auto* picture = std::get_if<draw::PictureView>(&view.what)) {
        const auto identity =
            fmt::format("{}x{} {} {} {} {} {}", picture->size.width, picture->size.height,
                        static_cast<int>(picture->fields), picture->left, picture->top,
                        picture->width, picture->height);
        return builder.make({.plugin = graph::built_in(draw::picture_painter(*picture), identity),
                             .inputs = {input}});
    }
    if (const auto* scope = std::get_if<View::Scope>(&view.what)) {
        const draw::PlotStyle& style = scope->style;
        const auto identity =
            fmt::format("{}x{} {}", style.size.width, style.size.height, style.ui_scale);
        return builder.make({.plugin = graph::built_in(draw::plot_painter(style), identity),
                             .inputs = {builder.add(BP_KIND_SCOPE, scope->spec, input)}});
    }
    const bool wants_sound = std::get<View::Raw>(view.what) == View::Raw::sound;
    if (wants_sound ? !input->stream().sound : !input->stream().has_frames()) {
        throw graph::Failure::refused(wants_sound ? "there is no sound" : "there is only sound");
    }
    return input;
}

Rig build_rig(const graph::Builder& builder, RigPlan plan, const Rig& last) {
    Rig rig{std::move(plan), {}, {}};
    const bool same_source = rig.plan.recipe.input == last.plan.recipe.input &&
                             rig.plan.opening == last.plan.opening && !last.chain.points.empty();
    rig.chain =
        graph::build(builder, rig.plan.recipe, same_source ? last.chain.points.front() : nullptr);
    for (const View& view : rig.plan.views) {
        try {
            const bool exists = view.point < std::ssize(rig.chain.points);
            const NodeRef input = exists ? rig.chain.points[view.point] : rig.chain.output();
            rig.nodes.emplace_back(node_for(builder, view, input));
        } catch (const graph::Failure& failure) {
            rig.nodes.emplace_back(tl::unexpected(failure));
        } catch (const std::exception& error) {
            rig.nodes.emplace_back(tl::unexpected(graph::Failure::failed(error.what())));
        }
    }
    return rig;
}

} // namespace

RigBuilder::RigBuilder(graph::Engine& engine, std::function<void()> wake)
    : engine_(engine), wake_(std::move(wake)),
      thread_([this](const std::stop_token& closing) { serve(closing); }) {}

RigBuilder::~RigBuilder() {
    const std::lock_guard lock(mutex_);
    next_.reset();
    input_stop_.request_stop();
}

void RigBuilder::order(RigPlan plan) {
    const std::lock_guard lock(mutex_);
    if (std::exchange(input_, plan.recipe.input) != plan.recipe.input) {
        std::exchange(input_stop_, {}).request_stop();
    }
    next_ = std::move(plan);
    ordered_.notify_one();
}

std::optional<Rig> RigBuilder::take() {
    const std::lock_guard lock(mutex_);
    return std::exchange(built_, std::nullopt);
}

void RigBuilder::serve(const std::stop_token& closing) {
    Rig last;
    std::unique_lock lock(mutex_);
    while (ordered_.wait(lock, closing, [this] { return next_.has_value(); })) {
        RigPlan plan = *std::exchange(next_, std::nullopt);
        const std::stop_token stop = input_stop_.get_token();
        lock.unlock();
        Rig rig = build_rig(graph::Builder(engine_, stop), std::move(plan), last);
        if (!stop.stop_requested()) {
            last = rig;
        }
        lock.lock();
        if (!stop.stop_requested()) {
            built_ = std::move(rig);
            wake_();
        }
    }
}

} // namespace bp::session
