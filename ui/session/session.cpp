#include "session/session.hpp"

#include <fmt/core.h>

namespace bp::session {
namespace {

constexpr double news_interval_seconds = 0.15;

playback::Feed::Role role_of(const View& view) {
    using Role = playback::Feed::Role;
    if (std::holds_alternative<View::Scope>(view.what)) {
        return Role::scope;
    }
    const auto* raw = std::get_if<View::Raw>(&view.what);
    return raw != nullptr && *raw == View::Raw::sound ? Role::sound : Role::picture;
}

} // namespace

Session::Session(graph::Engine& of, playback::Speaker& speaker, const std::function<void()>& wake)
    : engine(of), player(of, speaker, wake), tell_news_([this, wake] {
          if (!has_news_.exchange(true)) {
              wake();
          }
      }),
      overview_(of, tell_news_), builder_(of, wake) {}

void Session::open(graph::Input input, bool then_play) {
    document.set_input(std::move(input));
    player.transport.stop();
    player.transport.seek(0);
    player.transport.clear_marks();
    player.transport.show_field(std::nullopt);
    pin.reset();
    ++openings_;
    play_when_open_ = then_play;
}

Showing Session::look(View view) {
    const std::string name = wanted_.emplace_back(std::move(view)).name;
    const std::vector<View>& built = rig_.plan.views;
    const auto found = std::ranges::find(built, name, &View::name);
    if (found == built.end() || found->what.index() != wanted_.back().what.index()) {
        return {};
    }
    if (const auto& node = rig_.nodes[found - built.begin()]; !node) {
        return {.failure = node.error().what()};
    }
    const graph::Result<Frame>* shown = player.shown(name);
    if (shown == nullptr) {
        return {};
    }
    return *shown ? Showing{.frame = **shown} : Showing{.failure = shown->error().what()};
}

void Session::order_views() {
    RigPlan plan{document.recipe(), std::exchange(wanted_, {}), openings_};
    if (plan != ordered_) {
        ordered_ = plan;
        builder_.order(std::move(plan));
    }
}

bool Session::update(double now) {
    bool changed = false;
    if (std::optional<Rig> rig = builder_.take()) {
        adopt(std::move(*rig));
        changed = true;
    }
    // A redraw since the last rig has shown that the views have their final sizes.
    if (play_when_open_ && !changed && is_built()) {
        play_when_open_ = false;
        if (!chain().points.empty()) {
            player.transport.play();
        }
    }
    changed = player.update(now) || changed;
    if (has_news_ && now >= next_news_) {
        has_news_ = false;
        next_news_ = now + news_interval_seconds;
        changed = changed || !player.transport.is_playing();
    }
    return changed;
}

std::optional<double> Session::next_update() const {
    const std::optional<double> for_player = player.next_update();
    return has_news_ ? std::min(for_player.value_or(next_news_), next_news_) : for_player;
}

void Session::adopt(Rig rig) {
    if (rig.plan.recipe.input.path != rig_.plan.recipe.input.path) {
        player.set_feeds(nullptr, {});
        player.transport.clear_marks();
        player.transport.seek(0);
    }
    rig_ = std::move(rig);
    std::vector<playback::Feed> feeds;
    for (std::size_t i = 0; i < rig_.nodes.size(); ++i) {
        if (const View& view = rig_.plan.views[i]; rig_.nodes[i]) {
            feeds.push_back({view.name, *rig_.nodes[i], role_of(view)});
        }
    }
    const bool is_empty = chain().points.empty();
    player.set_feeds(is_empty ? nullptr : chain().points.back(), std::move(feeds));
}

bool Session::is_settled() const {
    return is_built() && !play_when_open_ && !has_news_ && overview_.content().is_complete &&
           (chain().points.empty() || player.is_settled());
}

int Session::resolve(int point) const {
    return point == Tile::output ? document.step_count() : std::min(point, document.step_count());
}

graph::NodeRef Session::node_at(int point) const {
    const std::vector<graph::NodeRef>& points = chain().points;
    if (resolve(point) < std::ssize(points)) {
        return points[resolve(point)];
    }
    // A step that has just been added is not built yet.
    return chain().failure || points.empty() ? nullptr : points.back();
}

std::int64_t Session::frame_at(int point) const {
    const graph::NodeRef node = node_at(point);
    const playback::Transport& transport = player.transport;
    return node ? transport.frame_in(node->stream(), transport.frame()) : transport.frame();
}

graph::Spec Session::spec_of(Link link) const {
    const graph::Recipe& recipe = document.recipe();
    if (link > 0) {
        return recipe.steps.at(link - 1).spec;
    }
    const graph::NodeRef source = node_at(0);
    return recipe.input.reader.value_or(graph::Spec{source ? source->plugin->id : "", {}});
}

host::PluginRef Session::plugin_of(Link link) const {
    const auto plugins = engine.registry.of_kind(link == 0 ? BP_KIND_SOURCE : BP_KIND_STEP);
    const auto found = std::ranges::find(plugins, spec_of(link).id, &host::Plugin::id);
    return found == plugins.end() ? nullptr : *found;
}

std::vector<graph::Message> Session::messages() const {
    std::vector<graph::Message> all;
    const auto add = [&all](const graph::NodeRef& node) {
        for (graph::Message& message : messages_up_to(node)) {
            if (std::ranges::find(all, message) == all.end()) {
                all.push_back(std::move(message));
            }
        }
    };
    if (!chain().points.empty()) {
        add(chain().points.back());
    }
    for (const auto& node : rig_.nodes) {
        node.map(add);
    }
    for (const auto& [path, reason] : engine.registry.rejections()) {
        all.push_back({graph::Message::Level::warning, fmt::format("{}: {}", path, reason)});
    }
    return all;
}

Overview::Content Session::overview(draw::Size thumbnail, int thumbnails) {
    overview_.order({node_at(0), thumbnail, thumbnails});
    return overview_.content();
}

bool Session::can_export() const {
    return !chain().failure && !chain().points.empty() && rig_.plan.recipe == document.recipe() &&
           (!exporting || exporting->outcome() != nullptr);
}

void Session::start_export(Span frames, graph::Destination destination) {
    const Export::Job job{chain().points.front(), chain().output(), frames, std::move(destination)};
    exporting = std::make_unique<Export>(engine, job, tell_news_);
}

} // namespace bp::session
