// Time labels after SMPTE ST 12-1. Drop-frame is a way of labelling, separate from the rate.
#pragma once

#include <backporch/abi.h>
#include <backporch/rational.hpp>
#include <backporch/records.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <string>
#include <string_view>

namespace bp {

class Timecode {
public:
    static constexpr const char* record_id = BP_RECORD_TIMECODE;
    static constexpr std::uint32_t side_flags = BP_SIDE_OF_RATE;

    struct Label {
        int hours = 0;
        int minutes = 0;
        int seconds = 0;
        int frames = 0;
    };

    constexpr Timecode() = default;

    /// `count` frames after midnight, wrapping at 24 hours. Only multiples of 30 can drop frames.
    constexpr Timecode(std::int64_t count, int base, bool drop_frame)
        : base_(std::max(base, 1)), drop_frame_(drop_frame && base_ % 30 == 0 ? 1 : 0) {
        const std::int64_t day = frames_in_ten_minutes() * 6 * 24;
        count_ = ((count % day) + day) % day;
    }

    /// Labels in a second at this frame rate.
    static constexpr int base_for(Rational rate) {
        return static_cast<int>(std::clamp<std::int64_t>(rate.round(), 1, 100'000));
    }

    /// Nothing if no such label exists.
    static constexpr std::optional<Timecode> from_label(Label label, int base, bool drop_frame) {
        const int skipped = Timecode(0, base, drop_frame).skipped_labels();
        const bool in_range = std::min({label.hours, label.minutes, label.seconds}) >= 0 &&
                              label.hours < 24 && label.minutes < 60 && label.seconds < 60 &&
                              label.frames >= 0 && label.frames < base;
        const bool dropped =
            label.seconds == 0 && label.minutes % 10 != 0 && label.frames < skipped;
        if (!in_range || dropped || (drop_frame && skipped == 0)) {
            return std::nullopt;
        }
        const std::int64_t minutes = (label.hours * 60) + label.minutes;
        const std::int64_t labels = (((minutes * 60) + label.seconds) * base) + label.frames;
        return Timecode(labels - (skipped * (minutes - (minutes / 10))), base, drop_frame);
    }

    /// Splits HH:MM:SS:FF or HH:MM:SS;FF into its numbers.
    static std::optional<Label> split(std::string_view text) {
        std::array<int, 4> parts{};
        for (int& part : parts) {
            const bool last = &part == &parts.back();
            const std::size_t length = last ? text.size() : text.find_first_of(":;");
            if (length == std::string_view::npos) {
                return std::nullopt;
            }
            const auto [end, error] = std::from_chars(text.data(), text.data() + length, part);
            if (error != std::errc{} || end != text.data() + length) {
                return std::nullopt;
            }
            text.remove_prefix(last ? length : length + 1);
        }
        return Label{parts[0], parts[1], parts[2], parts[3]};
    }

    /// A semicolon means drop-frame.
    static std::optional<Timecode> parse(std::string_view text, int base) {
        const auto label = split(text);
        const bool drop_frame = text.find(';') != std::string_view::npos;
        return label ? from_label(*label, base, drop_frame) : std::nullopt;
    }

    [[nodiscard]] constexpr std::int64_t count() const { return count_; }
    [[nodiscard]] constexpr int base() const { return base_; }
    [[nodiscard]] constexpr bool drop_frame() const { return drop_frame_ != 0; }

    [[nodiscard]] constexpr Label label() const {
        const std::int64_t skipped = skipped_labels();
        const std::int64_t short_minute = (std::int64_t{base_} * 60) - skipped;
        const std::int64_t tens = count_ / frames_in_ten_minutes();
        const std::int64_t rest = count_ % frames_in_ten_minutes();
        const std::int64_t units = std::max<std::int64_t>(rest - skipped, 0) / short_minute;
        const std::int64_t labels = count_ + (skipped * ((9 * tens) + units));
        const auto seconds = static_cast<int>(labels / base_);
        return {seconds / 3600, seconds / 60 % 60, seconds % 60, static_cast<int>(labels % base_)};
    }

    [[nodiscard]] std::string to_string() const {
        const auto two = [](int value) { return (value < 10 ? "0" : "") + std::to_string(value); };
        const Label parts = label();
        return two(parts.hours) + ':' + two(parts.minutes) + ':' + two(parts.seconds) +
               (drop_frame() ? ';' : ':') + two(parts.frames);
    }

    /// Frames forward from `start` to this label, across midnight if need be.
    [[nodiscard]] constexpr std::int64_t since(Timecode start) const {
        return (*this + -start.count_).count_;
    }

    friend constexpr Timecode operator+(Timecode start, std::int64_t frames) {
        return {start.count_ + frames, start.base_, start.drop_frame()};
    }
    friend constexpr bool operator==(Timecode, Timecode) = default;

private:
    [[nodiscard]] constexpr int skipped_labels() const { return drop_frame() ? base_ / 15 : 0; }
    [[nodiscard]] constexpr std::int64_t frames_in_ten_minutes() const {
        return (std::int64_t{base_} * 600) - (std::int64_t{9} * skipped_labels());
    }

    std::int64_t count_ = 0;
    std::int32_t base_ = 25;
    std::int32_t drop_frame_ = 0;
};
static_assert(sizeof(Timecode) == sizeof(bp_timecode));

} // namespace bp
