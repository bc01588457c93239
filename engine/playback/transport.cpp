#include "playback/transport.hpp"

#include <utility>

namespace bp::playback {
namespace {

/// The frame whose start is nearest. It is one past the last at the end of the stream.
std::int64_t edge_near(const Stream& stream, Rational moment) {
    const std::int64_t frame = std::clamp<std::int64_t>(stream.frame_at(moment), 0, stream.frames);
    const bool is_late =
        frame < stream.frames && 2 * moment > stream.time_of(frame) + stream.time_of(frame + 1);
    return frame + (is_late ? 1 : 0);
}

} // namespace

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
    const bool has_stayed = carried_ && carried_->frame == frame_;
    const Rational moment = has_stayed ? carried_->moment : old.time_of(frame_);
    frame_ = inside(stream.frame_at(moment));
    carried_ = {frame_, moment};
    const project::Marks moved = marks_in(stream);
    if (in_) {
        in_->frame = *moved.in;
    }
    if (end_) {
        end_->frame = *moved.end;
    }
    ++course_;
}

void Transport::seek(std::int64_t frame) {
    frame_ = inside(frame);
    carried_.reset();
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

void Transport::mark_in(std::optional<Rational> moment) {
    in_ = {frame_, moment.value_or(stream_.time_of(frame_))};
    if (end_ && end_->frame <= frame_) {
        end_.reset();
    }
    course_ += looping_ ? 1 : 0;
}

void Transport::mark_out(std::optional<Rational> moment) {
    end_ = {frame_ + 1, moment.value_or(stream_.time_of(frame_ + 1))};
    if (in_ && in_->frame > frame_) {
        in_.reset();
    }
    course_ += looping_ ? 1 : 0;
}

project::Marks Transport::marks() const {
    return {in_ ? std::optional(in_->frame) : std::nullopt,
            end_ ? std::optional(end_->frame) : std::nullopt};
}

project::Marks Transport::marks_in(const Stream& other) const {
    project::Marks marks;
    if (in_) {
        const std::int64_t last = std::max<std::int64_t>(other.frames - 1, 0);
        marks.in = std::min(edge_near(other, in_->moment), last);
    }
    if (end_) {
        marks.end = std::max(edge_near(other, end_->moment), marks.in.value_or(0) + 1);
    }
    return marks;
}

Span Transport::marked() const {
    return {in_ ? in_->frame : 0, end_ ? end_->frame : stream_.frames};
}

void Transport::set_marks(project::Marks marks) {
    const auto place_of = [this](std::optional<std::int64_t> frame, std::int64_t highest) {
        return frame && *frame <= highest ? std::optional(Place{*frame, stream_.time_of(*frame)})
                                          : std::nullopt;
    };
    in_ = place_of(marks.in, stream_.frames - 1);
    end_ = place_of(marks.end, stream_.frames);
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
