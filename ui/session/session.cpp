#include "session/session.hpp"

#include "session/filing.hpp"
#include "session/links.hpp"

#include <fmt/core.h>

namespace bp::session {
namespace {

constexpr double news_interval_seconds = 0.15;

bool is_signal(const graph::NodeRef& node) {
    return node && node->stream().format<CompositeFormat>();
}

bool is_raster(const graph::NodeRef& node) {
    return node && node->stream().format<RasterFormat>();
}

playback::Feed::Role role_of(const View& view) {
    using Role = playback::Feed::Role;
    if (std::holds_alternative<draw::ScopeView>(view.what)) {
        return Role::scope;
    }
    const auto* raw = std::get_if<View::Raw>(&view.what);
    return raw != nullptr && *raw == View::Raw::sound ? Role::sound : Role::picture;
}

} // namespace

Session::Session(graph::Engine& of, playback::Speaker& speaker, const std::function<void()>& wake)
    : engine(of), player(of, speaker, wake), monitor_player(of, speaker, wake),
      tell_news_([this, wake] {
          if (!has_news_.exchange(true)) {
              wake();
          }
      }),
      plugins_version_(of.registry.version()), builder_(of, wake), overview(of, tell_news_),
      renders(tell_news_), review(*this, of, tell_news_), workshop(of.registry, tell_news_) {}

void Session::reopen(bool from_the_start, bool then_play) {
    ++openings_;
    reset_meters();
    play_when_open_ = then_play;
    if (!from_the_start) {
        return;
    }
    player.transport.stop();
    player.transport.seek(0);
    player.transport.clear_marks();
    player.transport.show_field(std::nullopt);
    pin.reset();
    previewed_ = monitored_ = Id::none;
    source_marks_.clear();
    selection = {.link = step_count()};
}

const ProjectRef& Session::cut() const {
    if (cut_of_ != document.project()) {
        cut_of_ = document.project();
        cut_ = is_opening() ? cut_of_ : timeline::laid_out(cut_of_, shelf());
    }
    return cut_;
}

bool Session::attempt_to(const std::function<void()>& work) {
    const auto outcome = attempt([&] {
        work();
        return true;
    });
    if (!outcome) {
        remark = outcome.error().what();
        remark[0] = remark.find(": ") == std::string::npos
                        ? static_cast<char>(std::toupper(remark[0]))
                        : remark[0];
    }
    return outcome.has_value();
}

void Session::preview(Id delivery) {
    previewed_ = delivery;
    if (delivery != Id::none) {
        focus(false);
        monitored_ = Id::none;
    }
}

const project::Delivery* Session::previewed() const {
    return find(project().deliveries, previewed_);
}

void Session::monitor(Id medium) {
    monitored_ = medium;
    focus(true);
}

const project::Medium* Session::monitored() const {
    return monitored_ == Id::none ? nullptr : find(project().bin, monitored_);
}

void Session::focus(bool on_monitor) {
    is_monitor_focused_ = on_monitor;
    playback::Transport& other = (is_monitor_focused() ? player : monitor_player).transport;
    if (other.is_playing()) {
        other.stop();
    }
}

Showing Session::look(View view) {
    const View& wanted = wanted_.emplace_back(std::move(view));
    const std::vector<View>& built = rig_.plan.views;
    const auto found = std::ranges::find(built, wanted.name, &View::name);
    if (found == built.end() || found->what.index() != wanted.what.index()) {
        return {};
    }
    if (const auto& node = rig_.nodes[found - built.begin()]; !node) {
        return {.failure = node.error().what()};
    }
    const Result<Frame>* shown = (found->point < 0 ? monitor_player : player).shown(wanted.name);
    if (shown == nullptr) {
        return {};
    }
    return *shown ? Showing{.frame = **shown} : Showing{.failure = shown->error().what()};
}

RigPlan Session::plan_with(std::vector<View> views) const {
    return {document.project(), previewed_, monitored_,
            std::move(views),   openings_,  plugins_version_};
}

const playback::SoundMeter* Session::meter_at(const std::string& name, int point) {
    const int number = resolve(point);
    const Showing shown = look({name + ".sound", number, View::Raw::sound});
    const graph::NodeRef node = is_raster(node_at(point)) ? pictures_at(point) : node_at(point);
    if (!node || !node->stream().sound) {
        return nullptr;
    }
    const std::string programme = project().quality.meter.get("channels").value_or("");
    std::erase_if(meters_, [&](const auto& each) {
        return each.first == number && !each.second.is_for(node, programme);
    });
    playback::SoundMeter& meter = meters_.try_emplace(number, node, programme).first->second;
    const playback::Transport& transport =
        (number == Tile::monitor ? monitor_player : player).transport;
    meter.follow(engine.scheduler, node, transport);
    if (transport.speed() != 1 && shown.frame) {
        meter.glance_at(shown.frame);
    }
    return &meter;
}

void Session::order_views() {
    // A meter that nobody looks at would miss sound, and then be wrong.
    std::erase_if(meters_, [this](const auto& each) {
        return meters_are_stale_ || std::ranges::none_of(wanted_, [&](const View& view) {
                   return view.point == each.first && role_of(view) == playback::Feed::Role::sound;
               });
    });
    meters_are_stale_ = false;

    if (RigPlan plan = plan_with(std::exchange(wanted_, {})); plan != ordered_) {
        ordered_ = plan;
        builder_.order(std::move(plan));
    }
}

/// A lone step or generator from a place that the user has just named is put to use.
bool Session::follow_plugins() {
    const std::vector<host::PluginRef> arrivals = workshop.take_arrivals();
    for (const host::PluginRef& plugin : arrivals) {
        const auto is_it = [&](const project::Step& step) { return step.spec.id == plugin->id; };
        if (arrivals.size() > 1) {
            break;
        }
        if (plugin->kind == BP_KIND_STEP && std::ranges::none_of(project().steps, is_it)) {
            add_step(*this, step_count(), {plugin->id, {}});
        } else if (plugin->kind == BP_KIND_SOURCE && !plugin->uses_path() &&
                   tuning_at(*this, 0).spec.id != plugin->id) {
            open_medium(*this, {.reader = Spec{plugin->id, {}}});
        }
    }
    const std::uint64_t version = engine.registry.version();
    return std::exchange(plugins_version_, version) != version || !arrivals.empty();
}

bool Session::update(double now) {
    bool changed = follow_plugins();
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
    // The deck without the keys first, as it may have to let go of the speaker.
    changed = (is_monitor_focused() ? player : monitor_player).update(now) || changed;
    changed = deck().update(now) || changed;
    // Thumbnails would take the decoders that stand ready at the coming cuts.
    overview.hold(player.transport.is_playing() && !programme().cues.empty());
    renders.update();
    review.update();
    if (has_news_ && now >= next_news_) {
        has_news_ = false;
        next_news_ = now + news_interval_seconds;
        changed = changed || !deck().transport.is_playing();
    }
    return gather_messages() || changed;
}

std::optional<double> Session::next_update() const {
    std::optional<double> next = has_news_ ? std::optional(next_news_) : std::nullopt;
    for (const auto also : {player.next_update(), monitor_player.next_update()}) {
        next = also && (!next || also < next) ? also : next;
    }
    return next;
}

void Session::feed(playback::Player& deck, const graph::NodeRef& clock) {
    std::vector<playback::Feed> feeds;
    for (std::size_t i = 0; i < rig_.nodes.size(); ++i) {
        const View& view = rig_.plan.views[i];
        if (rig_.nodes[i] && (view.point < 0) == (&deck == &monitor_player)) {
            feeds.push_back({view.name, *rig_.nodes[i], role_of(view)});
        }
    }
    deck.set_feeds(clock, std::move(feeds));
}

void Session::adopt(Rig rig) {
    const bool holds_playhead = sent_ && sent_->second == player.transport.course();
    const bool is_other_source = rig.plan.monitored != rig_.plan.monitored;
    if (is_other_source) {
        source_marks_[rig_.plan.monitored] = monitor_player.transport.marks();
        monitor_player.set_feeds(nullptr, {});
    }
    if (rig.plan.opening != rig_.plan.opening) {
        player.set_feeds(nullptr, {});
    }
    if (rig.shelf != rig_.shelf || rig.plan.material() != rig_.plan.material()) {
        cut_of_ = nullptr;
    }
    rig_version_ += rig.shelf != rig_.shelf || rig.programme.node != rig_.programme.node ? 1 : 0;
    const bool has_other_plugins = rig.plan.plugins != rig_.plan.plugins;
    rig_ = std::move(rig);
    if (has_other_plugins) {
        engine.forget_unused();
    }
    // The sound of a raster is heard through its decoder.
    const graph::NodeRef output = chain().points.empty() ? nullptr : chain().points.back();
    feed(player, is_raster(output) && rig_.pictures.back() ? rig_.pictures.back() : output);
    feed(monitor_player, rig_.monitored.value_or(nullptr));
    player.set_cues(programme().cues, programme().node ? programme().node->stream().rate : 1);
    if (is_other_source) {
        monitor_player.transport.set_marks(source_marks_[rig_.plan.monitored]);
        monitor_player.transport.seek(monitor_player.transport.marked().first);
    }
    if (holds_playhead && !player.transport.is_playing()) {
        seek(sent_->first);
    }
    notices_seen_ = 0;
}

bool Session::is_opening() const {
    return !rig_.plan.project || rig_.plan.material() != plan_with({}).material();
}

bool Session::is_current() const {
    return rig_.plan == plan_with(rig_.plan.views);
}

bool Session::is_built() const {
    return rig_.plan == ordered_ && is_current();
}

bool Session::is_settled() const {
    return is_built() && rig_.is_complete && !play_when_open_ && !has_news_ &&
           overview.is_complete() && !review.is_at_work() && !workshop.is_at_work() &&
           (chain().points.empty() || player.is_settled()) &&
           (!rig_.monitored.value_or(nullptr) || monitor_player.is_settled());
}

bool Session::gather_messages() {
    if (const std::uint64_t version = host::Notices::version();
        std::exchange(notices_seen_, version) == version) {
        return false;
    }
    std::vector<graph::NodeRef> ends(chain().points.end() - (chain().points.empty() ? 0 : 1),
                                     chain().points.end());
    for (const auto& node : rig_.nodes) {
        node.map([&](const graph::NodeRef& each) { ends.push_back(each); });
    }
    std::vector<graph::Message> all = graph::messages_up_to(ends);
    for (const auto& [path, reason] : engine.registry.rejections()) {
        all.push_back({graph::Message::Level::warning, fmt::format("{}: {}", path, reason)});
    }
    return std::exchange(messages_, all) != all;
}

int Session::step_count() const {
    const project::Delivery* delivery = previewed();
    return static_cast<int>(project().steps.size() +
                            (delivery != nullptr ? delivery->steps.size() : 0));
}

int Session::resolve(int point) const {
    if (point == Tile::monitor) {
        // Beside a delivery's result, an empty monitor shows what it is made from.
        const bool is_lent = monitored() == nullptr && previewed() != nullptr;
        return is_lent ? static_cast<int>(project().steps.size()) : point;
    }
    return point_in(chain(), step_count(), point);
}

graph::NodeRef Session::node_at(int point) const {
    if (resolve(point) == Tile::monitor) {
        return rig_.monitored.value_or(nullptr);
    }
    const std::vector<graph::NodeRef>& points = chain().points;
    if (resolve(point) < std::ssize(points)) {
        return points[resolve(point)];
    }
    // A step that has just been added is not built yet.
    return chain().failure || points.empty() ? nullptr : points.back();
}

graph::NodeRef Session::pictures_at(int point) const {
    graph::NodeRef node = node_at(point);
    if (!node || node->stream().format<PictureFormat>()) {
        return node;
    }
    const auto found = std::ranges::find(chain().points, node);
    return found == chain().points.end() ? nullptr
                                         : rig_.pictures.at(found - chain().points.begin());
}

std::optional<Pin> Session::pin_at(int point) const {
    if (!pin || pin->point == resolve(point)) {
        return pin;
    }
    const graph::NodeRef here = pictures_at(point);
    const graph::NodeRef there = pictures_at(pin->point);
    const bool shares_lines = (is_signal(node_at(point)) || is_raster(node_at(point))) && here &&
                              there &&
                              here->stream().picture().height == there->stream().picture().height;
    return shares_lines ? pin : std::nullopt;
}

std::int64_t Session::frame_at(int point) const {
    const graph::NodeRef node = node_at(point);
    const playback::Transport& transport =
        (resolve(point) == Tile::monitor ? monitor_player : player).transport;
    return node ? transport.frame_in(node->stream(), transport.frame()) : transport.frame();
}

void Session::stop() {
    play_when_open_ = false;
    player.transport.stop();
    monitor_player.transport.stop();
}

std::int64_t Session::playhead() const {
    const bool is_held =
        sent_ && sent_->second == player.transport.course() && !player.transport.is_playing();
    return is_held ? sent_->first : (node_at(0) ? frame_at(0) : 0);
}

void Session::seek(std::int64_t record) {
    record = std::clamp<std::int64_t>(record, 0, project::most_frames);
    if (const graph::NodeRef source = node_at(0)) {
        const Stream& own = source->stream();
        const Stream& output = player.transport.stream();
        const std::int64_t shown = std::min(record, own.frames - 1);
        // At another rate, the first frame that starts during this one is the one that shows it.
        const std::int64_t frame = output.frame_at(own.time_of(shown));
        const bool is_next_better = frame >= 0 && frame + 1 < output.frames &&
                                    output.time_of(frame) < own.time_of(shown) &&
                                    output.time_of(frame + 1) < own.time_of(shown + 1);
        player.transport.seek(frame + (is_next_better ? 1 : 0));
    }
    sent_ = {record, player.transport.course()};
}

void Session::step(std::int64_t frames) {
    if (!is_monitor_focused() && is_beyond_end()) {
        seek(playhead() + frames);
    } else {
        deck().transport.step(frames);
    }
}

bool Session::is_beyond_end() const {
    const graph::NodeRef source = node_at(0);
    return !source || playhead() >= source->stream().frames;
}

void Session::mark(project::Edge edge) {
    const bool is_in = edge == project::Edge::head;
    const graph::NodeRef source = is_monitor_focused() ? nullptr : node_at(0);
    std::optional<Rational> moment;
    if (source && !is_beyond_end()) {
        moment = source->stream().time_of(playhead() + (is_in ? 0 : 1));
    }
    if (is_in) {
        deck().transport.mark_in(moment);
    } else {
        deck().transport.mark_out(moment);
    }
}

project::Marks Session::marks() const {
    const graph::NodeRef source = node_at(0);
    const bool has_frames = source && player.transport.stream().frames > 0;
    return has_frames ? player.transport.marks_in(source->stream()) : project::Marks{};
}

} // namespace bp::session
