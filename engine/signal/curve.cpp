#include "signal/curve.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace bp {
namespace {

/// In the order of Curve::Shape.
constexpr std::array<std::string_view, 3> shape_names{"linear", "hold", "ease"};
constexpr std::int64_t farthest_frame = std::int64_t{1} << 40;

double number_from(std::string_view text) {
    if (const auto number = base::parse_number(base::trimmed(text))) {
        return *number;
    }
    throw Failure::refused(fmt::format("'{}' is not a number", text));
}

Curve::Shape shape_from(std::string_view text) {
    const auto* found = std::ranges::find(shape_names, base::lower_case(base::trimmed(text)));
    if (found == shape_names.end()) {
        throw Failure::refused(fmt::format("'{}' is not one of linear, hold, ease", text));
    }
    return static_cast<Curve::Shape>(found - shape_names.begin());
}

Curve::Key key_from(std::string_view text) {
    const std::size_t at = text.find('@');
    const std::string_view time = at == std::string_view::npos ? "" : text.substr(at + 1);
    const std::size_t colon = time.find(':');
    const auto frame = base::parse_integer(base::trimmed(time.substr(0, colon)));
    if (!frame || *frame < -farthest_frame || *frame > farthest_frame) {
        throw Failure::refused(
            fmt::format("'{}' is not a keyframe. Write VALUE@FRAME, as in -1@0~1@49.", text));
    }
    const bool has_shape = colon != std::string_view::npos;
    return {*frame, number_from(text.substr(0, at)),
            has_shape ? shape_from(time.substr(colon + 1)) : Curve::Shape::linear};
}

double shaped(double progress, Curve::Shape shape) {
    if (shape == Curve::Shape::ease) {
        return progress * progress * (3 - (2 * progress));
    }
    return shape == Curve::Shape::hold ? 0 : progress;
}

} // namespace

Curve::Curve() = default;

Curve::Curve(double constant) : constant_(constant) {}

bool operator==(const Curve& one, const Curve& other) {
    return one.keys_ == other.keys_ && (!one.keys_.empty() || one.constant_ == other.constant_) &&
           one.shots_ == other.shots_ && one.pace_ == other.pace_;
}

Curve Curve::parse(std::string_view text) {
    if (text.find_first_of("@~") == std::string_view::npos) {
        return Curve(number_from(text));
    }
    Curve curve;
    for (const std::string& part : base::split(text, '~')) {
        curve.keys_.push_back(key_from(part));
    }
    std::ranges::sort(curve.keys_, {}, &Key::frame);
    if (const auto twin = std::ranges::adjacent_find(curve.keys_, {}, &Key::frame);
        twin != curve.keys_.end()) {
        throw Failure::refused(fmt::format("frame {} has two keyframes", twin->frame));
    }
    return curve;
}

Curve Curve::spliced(std::vector<Shot> shots, double pace) {
    Curve curve;
    curve.shots_ = std::move(shots);
    curve.pace_ = pace;
    return curve;
}

std::string Curve::to_string() const {
    if (!shots_.empty()) {
        std::string text = fmt::format("pace {}", pace_);
        for (const Shot& shot : shots_) {
            text += fmt::format(", from {} {}", shot.from, shot.curve.to_string());
        }
        return text;
    }
    std::vector<std::string> parts;
    parts.reserve(keys_.size());
    for (const Key& key : keys_) {
        parts.push_back(fmt::format("{}@{}", key.value, key.frame));
        if (key.shape != Shape::linear) {
            parts.back() += fmt::format(":{}", shape_names.at(static_cast<int>(key.shape)));
        }
    }
    return keys_.empty() ? fmt::format("{}", constant_) : base::join(parts, "~");
}

double Curve::spliced_at(double frame) const {
    const double time = frame * pace_;
    const auto start_of = [](const Shot& shot) { return static_cast<double>(shot.from); };
    const auto after = std::ranges::upper_bound(shots_, time, {}, start_of);
    return (after == shots_.begin() ? after : std::prev(after))->curve.at(time);
}

double Curve::at(double frame) const {
    if (keys_.empty()) {
        return shots_.empty() ? constant_ : spliced_at(frame);
    }
    const auto time_of = [](const Key& key) { return static_cast<double>(key.frame); };
    const auto after = std::ranges::upper_bound(keys_, frame, {}, time_of);
    if (after == keys_.begin()) {
        return after->value;
    }
    const Key& before = *std::prev(after);
    if (after == keys_.end()) {
        return before.value;
    }
    const double progress = (frame - time_of(before)) / (time_of(*after) - time_of(before));
    return std::lerp(before.value, after->value, shaped(progress, before.shape));
}

bool Curve::has_key(std::int64_t frame) const {
    return std::ranges::binary_search(keys_, frame, {}, &Key::frame);
}

void Curve::set_key(Key key) {
    const auto place = std::ranges::lower_bound(keys_, key.frame, {}, &Key::frame);
    if (place != keys_.end() && place->frame == key.frame) {
        *place = key;
    } else {
        keys_.insert(place, key);
    }
}

void Curve::remove_key(std::int64_t frame) {
    constant_ = at(static_cast<double>(frame));
    std::erase_if(keys_, [frame](const Key& key) { return key.frame == frame; });
}

void Curve::move_key(std::int64_t from, std::int64_t to) {
    if (const auto found = std::ranges::find(keys_, from, &Key::frame); found != keys_.end()) {
        const Key moved{to, found->value, found->shape};
        keys_.erase(found);
        set_key(moved);
    }
}

void Curve::set_shape(std::int64_t frame, Shape shape) {
    if (const auto found = std::ranges::find(keys_, frame, &Key::frame); found != keys_.end()) {
        found->shape = shape;
    }
}

void Curve::key_value(std::int64_t frame, double value) {
    const auto after = std::ranges::upper_bound(keys_, frame, {}, &Key::frame);
    set_key({frame, value, after == keys_.begin() ? Shape::linear : std::prev(after)->shape});
}

void Curve::set_value(std::int64_t frame, double value) {
    if (keys_.empty()) {
        constant_ = value;
    } else {
        key_value(frame, value);
    }
}

void Curve::delay(std::int64_t frames) {
    for (Key& key : keys_) {
        key.frame += frames;
    }
}

} // namespace bp
