#include "playback/transport.hpp"

#include <utility>

namespace bp::playback {

void Transport::set_stream(const Stream& stream) {
    stream_ = stream;
    if (stream.frames == 0) {
        return;
    }
    const Stream old = std::exchange(counted_in_, stream);
    if (old.frames == stream.frames && old.rate == stream.rate &&
        old.frame_times == stream.frame_times) {
        return;
    }
    const auto moved = [&](std::int64_t frame) { return stream.frame_at(old.time_of(frame)); };
    frame_ = inside(moved(frame_));
    if (in_) {
        in_ = inside(moved(*in_));
    }
    if (end_) {
        end_ = std::max(inside(moved(*end_) - 1), in_.value_or(0)) + 1;
    }
    ++course_;
}

void Transport::seek(std::int64_t frame) {
    frame_ = inside(frame);
    ++course_;
}

void Transport::step(std::int64_t frames) {
    stop();
    seek(frame_ + frames);
}

void Transport::step_field(int direction) {
    const auto picture = stream_.format<PictureFormat>();
    if (!picture || !picture->is_interlaced()) {
        step(direction);
        return;
    }
    const std::int64_t wanted = (2 * frame_) + (field_ ? *field_ + direction : 0);
    const std::int64_t field = std::clamp<std::int64_t>(wanted, 0, (2 * stream_.frames) - 1);
    step((field / 2) - frame_);
    field_ = static_cast<int>(field % 2);
}

void Transport::show_field(std::optional<int> field) {
    field_ = field;
    ++course_;
}

void Transport::play() {
    if (!looping_ && frame_ + 1 >= stream_.frames) {
        frame_ = 0;
    }
    set_speed(1);
}

void Transport::shuttle(int direction) {
    const bool same_way = speed_ * direction > 0;
    set_speed(same_way ? std::clamp(2 * speed_, -top_speed, top_speed) : direction);
}

void Transport::mark_in() {
    in_ = frame_;
    if (end_ && *end_ <= frame_) {
        end_.reset();
    }
    course_ += looping_ ? 1 : 0;
}

void Transport::mark_out() {
    end_ = frame_ + 1;
    if (in_ > frame_) {
        in_.reset();
    }
    course_ += looping_ ? 1 : 0;
}

void Transport::set_marks(project::Marks marks) {
    in_ = marks.in < stream_.frames ? marks.in : std::nullopt;
    end_ = marks.end <= stream_.frames ? marks.end : std::nullopt;
}

void Transport::clear_marks() {
    in_.reset();
    end_.reset();
    course_ += looping_ ? 1 : 0;
}

void Transport::set_looping(bool looping) {
    looping_ = looping;
    ++course_;
}

std::optional<std::int64_t> Transport::after(std::int64_t frame) const {
    const std::int64_t next = frame + speed_;
    if (!looping_) {
        return inside(next) == frame ? std::nullopt : std::optional(inside(next));
    }
    const Span loop = marked();
    if (speed_ > 0) {
        return next >= loop.end ? loop.first : next;
    }
    return next < loop.first ? loop.end - 1 : next;
}

double Transport::seconds_on(std::int64_t frame) const {
    return (stream_.time_of(frame + 1) - stream_.time_of(frame)).to_double();
}

std::int64_t Transport::frame_in(const Stream& other, std::int64_t frame) const {
    const Rational start = stream_.time_of(frame);
    const Rational time = field_ == 1 ? (start + stream_.time_of(frame + 1)) / 2 : start;
    return std::clamp<std::int64_t>(other.frame_at(time), 0, other.frames - 1);
}

void Transport::set_speed(int speed) {
    speed_ = speed;
    ++course_;
}

std::int64_t Transport::inside(std::int64_t frame) const {
    return std::clamp<std::int64_t>(frame, 0, std::max<std::int64_t>(stream_.frames - 1, 0));
}

} // namespace bp::playback
