#include "host/curve.hpp"

#include "host/failure.hpp"
#include "signal/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace bp::host {

namespace {

double number_from(std::string_view text) {
    if (const auto number = signal::parse_number(signal::trimmed(text))) {
        return *number;
    }
    throw Failure::refused(fmt::format("'{}' is not a number", text));
}

Curve::Key key_from(std::string_view text) {
    const std::size_t at = text.find('@');
    const auto frame = at == std::string_view::npos
                           ? std::nullopt
                           : signal::parse_integer(signal::trimmed(text.substr(at + 1)));
    if (!frame || *frame < 0) {
        throw Failure::refused(
            fmt::format("'{}' is not a keyframe. Write VALUE@FRAME, as in -1@0~1@49.", text));
    }
    return {*frame, number_from(text.substr(0, at))};
}

} // namespace

Curve Curve::parse(std::string_view text) {
    if (text.find_first_of("@~") == std::string_view::npos) {
        return Curve(number_from(text));
    }
    Curve curve;
    for (const std::string& part : signal::split(text, '~')) {
        const Key key = key_from(part);
        if (curve.has_key(key.frame)) {
            throw Failure::refused(fmt::format("frame {} has two keyframes", key.frame));
        }
        curve.set_key(key);
    }
    return curve;
}

std::string Curve::to_string() const {
    std::vector<std::string> parts;
    parts.reserve(keys_.size());
    for (const Key& key : keys_) {
        parts.push_back(fmt::format("{}@{}", key.value, key.frame));
    }
    return keys_.empty() ? fmt::format("{}", constant_) : signal::join(parts, "~");
}

double Curve::at(double frame) const {
    if (keys_.empty()) {
        return constant_;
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
    return std::lerp(before.value, after->value, progress);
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

void Curve::set_value(std::int64_t frame, double value) {
    if (keys_.empty()) {
        constant_ = value;
    } else {
        set_key({frame, value});
    }
}

} // namespace bp::host
