// The description of what flows between two nodes.
#pragma once

#include <backporch/error.hpp>
#include <backporch/formats.hpp>
#include <backporch/timecode.hpp>

#include <cstring>
#include <map>
#include <optional>
#include <string>
#include <type_traits>

namespace bp {

template <typename Record> std::string_view bytes_of(const Record& record) {
    static_assert(std::is_trivially_copyable_v<Record>);
    return {reinterpret_cast<const char*>(&record), sizeof record};
}

/// Bytes that an older writer left out read as zero.
template <typename Record> Record record_from(std::string_view bytes) {
    static_assert(std::is_trivially_copyable_v<Record>);
    std::array<char, sizeof(Record)> whole{};
    bytes.copy(whole.data(), whole.size());
    Record record;
    std::memcpy(static_cast<void*>(&record), whole.data(), whole.size());
    return record;
}

template <typename Item> std::string_view bytes_of_array(const std::vector<Item>& items) {
    static_assert(std::is_trivially_copyable_v<Item>);
    const char* data = items.empty() ? "" : reinterpret_cast<const char*>(items.data());
    return {data, items.size() * sizeof(Item)};
}

template <typename Item> std::vector<Item> array_from(std::string_view bytes) {
    std::vector<Item> items(bytes.size() / sizeof(Item));
    bytes.copy(reinterpret_cast<char*>(items.data()), items.size() * sizeof(Item));
    return items;
}

/// Frames or samples from `first` up to but not including `end`.
struct Span {
    std::int64_t first = 0;
    std::int64_t end = 0;

    [[nodiscard]] constexpr std::int64_t count() const { return end - first; }
    [[nodiscard]] constexpr bool contains(std::int64_t at) const { return at >= first && at < end; }
    friend constexpr auto operator<=>(Span, Span) = default;
};

class Stream {
public:
    std::int64_t frames = 0;
    Rational rate{25};
    /// Only at a variable rate: when each frame starts, and then the end, in ticks from 0.
    std::vector<std::int64_t> frame_times;
    Rational tick{1};

    /// The record id of the frames' format; empty if there is only sound.
    std::string kind;
    std::optional<SoundFormat> sound;
    std::optional<Timecode> timecode;
    /// All other records, the frames' format among them.
    std::map<std::string, std::string> records;

    /// Sets the kind and format of the frames.
    template <typename Format> void set_format(const Format& format) {
        records.erase(kind);
        kind = Format::record_id;
        records[kind] = bytes_of(format);
    }

    /// Nothing if the frames are of another kind.
    template <typename Format> [[nodiscard]] std::optional<Format> format() const {
        const auto found = records.find(kind);
        if (kind != Format::record_id || found == records.end()) {
            return std::nullopt;
        }
        return record_from<Format>(found->second);
    }

    /// Refuses a stream that holds no pictures.
    [[nodiscard]] PictureFormat picture() const {
        if (const auto found = format<PictureFormat>()) {
            return *found;
        }
        throw Refusal("it needs pictures, but its input is " + kind_name());
    }

    /// "picture", "composite" and so on, for messages.
    [[nodiscard]] std::string kind_name() const {
        const std::size_t start = kind.find('.') + 1;
        return kind.empty() ? "only sound" : kind.substr(start, kind.find('/') - start);
    }

    /// The planes of every frame; empty where the kind does not fix them.
    [[nodiscard]] std::vector<PlaneShape> shapes() const {
        if (const auto found = format<PictureFormat>()) {
            return found->shapes();
        }
        if (const auto found = format<CompositeFormat>()) {
            return found->shapes();
        }
        if (const auto found = format<RasterFormat>()) {
            return found->shapes();
        }
        return {};
    }

    [[nodiscard]] bool has_frames() const { return !kind.empty(); }
    [[nodiscard]] bool variable_rate() const { return !frame_times.empty(); }

    /// Seconds from the start to a frame, which may be `frames` for the end.
    [[nodiscard]] Rational time_of(std::int64_t frame) const {
        if (!variable_rate()) {
            return frame / rate;
        }
        return tick * frame_times.at(static_cast<std::size_t>(frame));
    }

    /// The frame on show at a time; outside 0 to frames - 1 if the time is.
    [[nodiscard]] std::int64_t frame_at(Rational seconds) const {
        if (!variable_rate()) {
            return (seconds * rate).floor();
        }
        const std::int64_t ticks = (seconds / tick).floor();
        const auto next = std::upper_bound(frame_times.begin(), frame_times.end(), ticks);
        return next - frame_times.begin() - 1;
    }

    /// The sound that goes with some frames. The last frame takes all that is left.
    [[nodiscard]] Span samples_of(Span some_frames) const {
        if (!sound) {
            return {};
        }
        const auto start_of = [this, format = *sound](std::int64_t frame) {
            const std::int64_t exact = (time_of(frame) * format.rate).round();
            return frame >= frames ? format.samples : std::min(exact, format.samples);
        };
        return {start_of(some_frames.first), start_of(some_frames.end)};
    }

    /// A frame's label, counted from 00:00:00:00 if the stream has no timecode.
    [[nodiscard]] Timecode label_of(std::int64_t frame) const {
        return timecode.value_or(Timecode(0, Timecode::base_for(rate), false)) + frame;
    }

    friend bool operator==(const Stream&, const Stream&) = default;
};

/// A stream in the form that crosses the ABI.
class FlatStream {
public:
    explicit FlatStream(const Stream& stream) : records_(stream.records) {
        const bp_timing timing{stream.frames,
                               {stream.rate.num(), stream.rate.den()},
                               {stream.tick.num(), stream.tick.den()}};
        records_[BP_RECORD_TIMING] = bytes_of(timing);
        if (stream.variable_rate()) {
            records_[BP_RECORD_FRAME_TIMES] = bytes_of_array(stream.frame_times);
        }
        if (stream.has_frames()) {
            records_[BP_RECORD_KIND] = stream.kind;
        }
        if (stream.sound) {
            records_[BP_RECORD_SOUND] = bytes_of(*stream.sound);
        }
        if (stream.timecode) {
            records_[BP_RECORD_TIMECODE] = bytes_of(*stream.timecode);
        }
        for (const auto& [id, bytes] : records_) {
            items_.push_back({id.c_str(), bytes.data(), bytes.size()});
        }
    }
    FlatStream(const FlatStream&) = delete;
    FlatStream& operator=(const FlatStream&) = delete;

    [[nodiscard]] bp_records view() const { return {items_.data(), items_.size()}; }

    static Stream read(bp_records list) {
        Stream stream;
        for (std::size_t i = 0; i < list.count; ++i) {
            const bp_record& record = list.items[i];
            take(stream, record.id, {static_cast<const char*>(record.data), record.size});
        }
        return stream;
    }

private:
    static void take(Stream& stream, const std::string& id, std::string_view bytes) {
        if (id == BP_RECORD_TIMING) {
            const auto timing = record_from<bp_timing>(bytes);
            stream.frames = timing.frames;
            stream.rate = {timing.rate.num, timing.rate.den};
            stream.tick = timing.tick.den == 0 ? 1 : Rational(timing.tick.num, timing.tick.den);
        } else if (id == BP_RECORD_FRAME_TIMES) {
            stream.frame_times = array_from<std::int64_t>(bytes);
        } else if (id == BP_RECORD_KIND) {
            stream.kind = bytes;
        } else if (id == BP_RECORD_SOUND) {
            stream.sound = record_from<SoundFormat>(bytes);
        } else if (id == BP_RECORD_TIMECODE) {
            const auto code = record_from<bp_timecode>(bytes);
            stream.timecode = Timecode(code.count, code.base, code.drop_frame != 0);
        } else {
            stream.records[id] = bytes;
        }
    }

    std::map<std::string, std::string> records_;
    std::vector<bp_record> items_;
};

} // namespace bp
