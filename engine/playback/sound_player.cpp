#include "playback/sound_player.hpp"

#include <cmath>

namespace bp::playback {
namespace {

constexpr int blocks_a_second = 25;
constexpr int blocks_asked_ahead = 10;
constexpr int blocks_queued = 5;
/// Beyond the first, blocks are stretched by a sample; beyond the second, it jumps. ITU-R BT.1359
/// puts the threshold of noticing at 45 ms.
constexpr double slip_seconds = 0.005;
constexpr double jump_seconds = 0.030;

float sample_at(std::span<const float> samples, double place) {
    const auto before = static_cast<std::size_t>(place);
    const float after = samples[std::min(before + 1, samples.size() - 1)];
    return std::lerp(samples[before], after, static_cast<float>(place - std::floor(place)));
}

} // namespace

void SoundPlayer::set_node(graph::NodeRef node) {
    node_ = std::move(node);
    if (rate_ != 0 && (!node_ || !node_->stream().sound || node_->stream().sound->rate != rate_)) {
        stop();
    }
}

void SoundPlayer::cue(const Transport& transport) {
    stop();
    if (!node_ || !node_->stream().sound || transport.speed() != 1 ||
        !speaker_.start(node_->stream().sound->rate)) {
        return;
    }
    rate_ = node_->stream().sound->rate;
    const auto sample_of = [&](std::int64_t frame) {
        return (transport.stream().time_of(frame) * rate_).round();
    };
    next_sample_ = sample_of(transport.frame());
    loop_.reset();
    if (transport.is_looping()) {
        const std::int64_t first = sample_of(transport.marked().first);
        loop_ = {first, std::max(sample_of(transport.marked().end), first + 1)};
    }
    next_heard_ = 0;
    drift_ = 0;
    ask_ahead(0);
}

void SoundPlayer::stop() {
    blocks_.clear();
    if (std::exchange(rate_, 0) != 0) {
        speaker_.stop();
    }
}

void SoundPlayer::update(double seconds) {
    if (rate_ == 0) {
        return;
    }
    const std::int64_t now = std::llround(seconds * rate_);
    while (!blocks_.empty() && speaker_.backlog() < blocks_queued * rate_ / blocks_a_second) {
        const Block& block = blocks_.front();
        if (block.heard.end > now) {
            if (block.ticket.result() == nullptr) {
                break;
            }
            send(block, block.heard.first - (now + speaker_.backlog() + speaker_.latency()));
        }
        blocks_.pop_front();
    }
    ask_ahead(now);
}

void SoundPlayer::ask_ahead(std::int64_t now) {
    while (blocks_.size() < blocks_asked_ahead) {
        std::int64_t count = std::max(rate_ / blocks_a_second, 1);
        if (loop_ && next_sample_ < loop_->end) {
            count = std::min(count, loop_->end - next_sample_);
        }
        const Span heard{next_heard_, next_heard_ + count};
        if (heard.end > now) {
            const auto task = graph::Task::sound({next_sample_, next_sample_ + count});
            blocks_.push_back({heard, scheduler_.request(node_, task, graph::Priority::sound)});
        }
        next_heard_ += count;
        next_sample_ += count;
        if (loop_ && next_sample_ >= loop_->end) {
            next_sample_ = loop_->first;
        }
    }
}

/// If queued as it is, the block would be heard `early` samples too soon.
void SoundPlayer::send(const Block& block, std::int64_t early) {
    drift_ += (static_cast<double>(early) - drift_) / 8;
    const std::int64_t count = block.heard.count();
    std::int64_t jump = 0;
    std::int64_t stretch = 0;
    if (speaker_.backlog() == 0 || std::abs(drift_) > jump_seconds * rate_) {
        jump = std::max(early, -count);
        drift_ = static_cast<double>(early - jump);
    } else if (std::abs(drift_) > slip_seconds * rate_ && count > 2) {
        stretch = drift_ > 0 ? 1 : -1;
    }
    std::vector<float> samples(2 * (count + jump + stretch));
    // Sound that failed stays silent; the pictures' slate says why.
    if (const auto& sound = *block.ticket.result(); sound && !muted) {
        const int last = sound->plane<float>(0).height - 1;
        const int left = std::min(2 * pair, last - (last % 2));
        const std::vector<float> silence(count);
        const auto heard = [&](int channel) {
            const bool is_silenced = !solo && silenced.contains(channel);
            return is_silenced ? std::span(silence)
                               : sound->channel(std::min(solo.value_or(channel), last));
        };
        const std::array sides{heard(left), heard(std::min(left + 1, last))};
        const double step = stretch == 0 ? 1
                                         : static_cast<double>(count - 1) /
                                               static_cast<double>(count - 1 + stretch);
        for (std::int64_t i = std::max<std::int64_t>(jump, 0); i < count + jump + stretch; ++i) {
            samples[2 * i] = sample_at(sides[0], static_cast<double>(i - jump) * step);
            samples[(2 * i) + 1] = sample_at(sides[1], static_cast<double>(i - jump) * step);
        }
    }
    speaker_.queue(samples);
}

} // namespace bp::playback
