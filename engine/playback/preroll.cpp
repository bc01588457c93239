#include "playback/preroll.hpp"

namespace bp::playback {
namespace {

constexpr int seconds_ahead = 8;
/// Each holds a decoder, and a source has only a few.
constexpr std::size_t most_cues = 4;

} // namespace

void Preroll::set_cues(std::vector<timeline::Cue> cues, Rational rate) {
    cues_ = std::move(cues);
    rate_ = rate;
}

void Preroll::update(const Transport& transport) {
    const std::int64_t now = (transport.stream().time_of(transport.frame()) * rate_).floor();
    const std::int64_t horizon =
        transport.speed() == 1 ? now + (rate_ * seconds_ahead).ceil() : now;
    decltype(asked_) wanted;
    bool is_waiting = false;
    for (auto cue = std::ranges::upper_bound(cues_, now, {}, &timeline::Cue::frame);
         cue != cues_.end() && cue->frame <= horizon && wanted.size() < most_cues; ++cue) {
        const std::pair key(cue->source.get(), cue->source_frame);
        graph::Ticket ticket = asked_[key];
        // One at a time, so that the nearest is not slowed by the next.
        if (!ticket && !is_waiting) {
            ticket = scheduler_.request(cue->source, graph::Task::frame(cue->source_frame),
                                        graph::Priority::cue, wake_);
        }
        if (ticket) {
            is_waiting = is_waiting || ticket.result() == nullptr;
            wanted[key] = ticket;
        }
    }
    asked_ = std::move(wanted);
}

bool Preroll::is_ready() const {
    return std::ranges::all_of(asked_,
                               [](const auto& each) { return each.second.result() != nullptr; });
}

} // namespace bp::playback
