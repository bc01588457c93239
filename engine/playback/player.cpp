#include "playback/player.hpp"

namespace bp::playback {
namespace {

/// Enough to ride out a slow frame, and few enough that a change of parameter is soon seen.
/// Play starts with little in hand, and then saves up for work that comes in bursts, such as the
/// coding of a group of pictures.
constexpr double first_seconds_ahead = 0.3;
constexpr double most_seconds_ahead = 0.7;
constexpr std::size_t fewest_ahead = 3;
constexpr std::size_t most_ahead = 20;
constexpr double longest_cue_seconds = 1;
/// While scrubbing, a frame gets this long to arrive before it is given up for a newer one.
constexpr double patience_seconds = 0.25;
/// In frames. One who goes back by no more will probably go on that way.
constexpr std::int64_t longest_step_back = 60;
/// In reverse, a frame is asked for so many frames ahead, and so many apart.
constexpr std::int64_t scouting_reach = 60;
constexpr std::int64_t scouting_pace = 12;
constexpr double sound_interval_seconds = 0.05;
/// The first touch of a page can cost more than the picture written to it, above all in a virtual
/// machine. Playing forwards has little use for the cache, so there it grows only slowly.
constexpr std::size_t least_cache_bytes = std::size_t{96} << 20;
constexpr double cache_bytes_a_second = 8 << 20;

/// Unlike Stream::samples_of, it leaves out sound that outlasts the pictures.
Span samples_during(const Stream& stream, std::int64_t frame) {
    const Span all = stream.samples_of({frame, frame + 1});
    const std::int64_t end = (stream.time_of(frame + 1) * stream.sound->rate).round();
    return {all.first,
            std::clamp(end, all.first, std::min(all.end, all.first + stream.sound->rate))};
}

} // namespace

bool Player::Bundle::is_ready() const {
    return std::ranges::all_of(tickets,
                               [](const graph::Ticket& each) { return each.result() != nullptr; });
}

Player::Player(graph::Engine& engine, Speaker& speaker, std::function<void()> wake)
    : sound(engine.scheduler, speaker), engine_(engine), wake_(std::move(wake)),
      preroll_(engine.scheduler, wake_) {}

void Player::set_feeds(const graph::NodeRef& clock, std::vector<Feed> feeds) {
    clock_ = clock;
    transport.set_stream(clock ? clock->stream() : Stream());
    sound.set_node(clock);
    if (!clock) {
        still_.reset();
        ahead_.clear();
        transport.stop();
    }
    std::erase_if(shown_, [&](const auto& entry) {
        return std::ranges::find(feeds, entry.first, &Feed::name) == feeds.end();
    });
    if (feeds != *feeds_) {
        feeds_ = std::make_shared<const std::vector<Feed>>(std::move(feeds));
    }
}

const Result<Frame>* Player::shown(const std::string& name) const {
    const auto found = shown_.find(name);
    return found == shown_.end() ? nullptr : &found->second;
}

bool Player::is_settled() const {
    return still_ && still_->feeds == feeds_ && still_course_ == transport.course() &&
           still_->taken == still_->tickets.size();
}

bool Player::update(double now) {
    next_update_.reset();
    if (course_ != transport.course()) {
        change_course(now);
    }
    if (transport.stream().frames == 0) {
        return false;
    }
    return transport.is_playing() ? update_playing(now) : update_still(now);
}

Player::Bundle Player::ask_for(const Moment& moment) {
    Bundle bundle{moment, feeds_, {}};
    const bool playing = transport.is_playing();
    // In playback only a whole bundle is of use, so only its last result wakes anybody.
    const auto to_come = std::make_shared<std::atomic<std::size_t>>(feeds_->size());
    const auto arrived = [to_come, playing, wake = wake_] {
        if (--*to_come == 0 || !playing) {
            wake();
        }
    };
    for (const Feed& feed : *feeds_) {
        const Stream& stream = feed.node->stream();
        const std::int64_t frame = transport.frame_in(stream, moment.frame);
        const auto task = feed.role == Feed::Role::sound
                              ? graph::Task::sound(samples_during(stream, frame))
                              : graph::Task::frame(frame);
        // If scopes gave way in playback, later pictures would starve them.
        const bool can_wait = feed.role == Feed::Role::scope && !playing;
        bundle.tickets.push_back(engine_.scheduler.request(
            feed.node, task, can_wait ? graph::Priority::scopes : graph::Priority::viewer,
            arrived));
    }
    return bundle;
}

bool Player::take_results(Bundle& bundle) {
    std::size_t done = 0;
    for (std::size_t i = 0; i < bundle.tickets.size(); ++i) {
        if (const auto* result = bundle.tickets[i].result()) {
            shown_.insert_or_assign((*bundle.feeds)[i].name, *result);
            ++done;
        }
    }
    return std::exchange(bundle.taken, done) != done;
}

void Player::change_course(double now) {
    course_ = transport.course();
    ahead_.clear();
    preroll_.stop();
    upcoming_.reset();
    started_at_.reset();
    seconds_before_ = statistics_.seconds;
    engine_.pools->set_ceiling(std::nullopt);
    const std::int64_t back = still_ ? still_->moment.frame - transport.frame() : 0;
    const bool goes_back = transport.speed() < 0 || (back > 0 && back <= longest_step_back);
    engine_.scheduler.expect_far_jumps(!goes_back);
    scouts_.clear();
    if (!transport.is_playing() || transport.stream().frames == 0) {
        sound.stop();
        return;
    }
    still_.reset();
    sound.cue(transport);
    cued_at_ = now;
    bytes_at_cue_ = std::max(engine_.pools->resident(), least_cache_bytes);
    shown_until_ = 0;
    upcoming_ = {transport.frame(), 0, transport.seconds_on(transport.frame())};
}

bool Player::update_still(double now) {
    bool changed = still_ && take_results(*still_);
    if (still_ && still_->feeds == feeds_ && still_course_ == transport.course()) {
        return changed;
    }
    if (still_ && !still_->is_ready() && now < still_asked_at_ + patience_seconds) {
        next_update_ = still_asked_at_ + patience_seconds;
        return changed;
    }
    still_ = ask_for({.frame = transport.frame()});
    still_course_ = transport.course();
    still_asked_at_ = now;
    return take_results(*still_) || changed;
}

bool Player::update_playing(double now) {
    if (transport.speed() > 0) {
        const auto growth = static_cast<std::size_t>((now - cued_at_) * cache_bytes_a_second);
        engine_.pools->set_ceiling(bytes_at_cue_ + growth);
    }
    preroll_.update(transport);
    if (!started_at_) {
        ask_ahead(0);
        const bool all_ready =
            std::ranges::all_of(ahead_, &Bundle::is_ready) && preroll_.is_ready();
        const double deadline = cued_at_ + longest_cue_seconds;
        if (!all_ready && (now < deadline || !ahead_.front().is_ready())) {
            next_update_ = std::max(deadline, now + sound_interval_seconds);
            // The first picture need not wait for the others.
            return ahead_.front().is_ready() && take_results(ahead_.front());
        }
        started_at_ = now;
    }
    const double elapsed = now - *started_at_;
    statistics_.seconds = seconds_before_ + elapsed;
    sound.update(elapsed);
    const bool changed = show_next(elapsed);
    ask_ahead(elapsed);
    scout_backwards();
    if (ahead_.empty() && !changed && elapsed >= shown_until_) {
        transport.stop();
        next_update_ = now;
        return true;
    }
    const double due = ahead_.empty() ? shown_until_ : ahead_.front().moment.start;
    const bool awaits_work = due <= elapsed && !ahead_.empty() && !ahead_.front().is_ready();
    const double for_sound = now + sound_interval_seconds;
    next_update_ = awaits_work ? for_sound : std::min(*started_at_ + due, for_sound);
    return changed;
}

/// A frame that is late is still shown, unless a later one is both ready and late itself.
bool Player::show_next(double elapsed) {
    const auto is_over = [elapsed](const Bundle& bundle) { return bundle.moment.end <= elapsed; };
    while (ahead_.size() > 1 && is_over(ahead_[1]) && (upcoming_ || ahead_.size() > 2)) {
        // The first has had the most work done on it, so without a ready one it is kept.
        ahead_.erase(ahead_.begin() + (ahead_[1].is_ready() ? 0 : 1));
        ++statistics_.frames_dropped;
    }
    if (ahead_.empty() || ahead_.front().moment.start > elapsed || !ahead_.front().is_ready()) {
        return false;
    }
    Bundle& bundle = ahead_.front();
    take_results(bundle);
    transport.arrive(bundle.moment.frame);
    shown_until_ = bundle.moment.end;
    ++statistics_.frames_shown;
    bool has_scopes = false;
    bool all_drawn = true;
    for (std::size_t i = 0; i < bundle.tickets.size(); ++i) {
        if ((*bundle.feeds)[i].role == Feed::Role::scope) {
            has_scopes = true;
            all_drawn = all_drawn && bundle.tickets[i].result()->has_value();
        }
    }
    statistics_.scope_updates += has_scopes && all_drawn ? 1 : 0;
    ahead_.pop_front();
    return true;
}

/// A group of pictures must be decoded from its start before its end can be shown.
void Player::scout_backwards() {
    const std::int64_t frame = std::max<std::int64_t>(transport.frame() - scouting_reach, 0) /
                               scouting_pace * scouting_pace;
    if (transport.speed() != -1 || !clock_ || !clock_->stream().has_frames() ||
        scouts_.contains(frame)) {
        return;
    }
    scouts_.erase(scouts_.upper_bound(transport.frame()), scouts_.end());
    scouts_[frame] =
        engine_.scheduler.request(clock_, graph::Task::frame(frame), graph::Priority::scopes);
}

void Player::ask_ahead(double elapsed) {
    const double seconds_ahead = std::min(first_seconds_ahead + (elapsed / 2), most_seconds_ahead);
    while (upcoming_ && ahead_.size() < most_ahead &&
           (ahead_.size() < fewest_ahead || upcoming_->start < elapsed + seconds_ahead)) {
        const Moment moment = *upcoming_;
        upcoming_.reset();
        if (const auto next = transport.after(moment.frame)) {
            upcoming_ = {*next, moment.end, moment.end + transport.seconds_on(*next)};
        }
        if (moment.end <= elapsed && upcoming_) {
            ++statistics_.frames_dropped;
        } else {
            ahead_.push_back(ask_for(moment));
        }
    }
}

} // namespace bp::playback
