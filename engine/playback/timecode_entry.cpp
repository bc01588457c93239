#include "playback/timecode_entry.hpp"

#include "base/text.hpp"

#include <fmt/core.h>

namespace bp::playback {
namespace {

using Fields = std::vector<int>;

/// From the frames leftwards. Empty if the text is no timecode.
Fields fields_of(std::string_view text) {
    std::string spaced;
    for (const char letter : text) {
        spaced += letter == '.' ? "00" : std::string(1, letter == ';' ? ':' : letter);
    }
    std::vector<std::string> parts = base::split(spaced, ':');
    if (parts.size() == 1) {
        parts.clear();
        for (std::size_t start = 0; start < spaced.size(); start += parts.back().size()) {
            parts.push_back(spaced.substr(start, (spaced.size() - start) % 2 == 1 ? 1 : 2));
        }
    }
    Fields fields;
    for (const std::string& part : parts) {
        const auto number = base::parse_integer(part);
        if (!number || *number < 0 || *number > 999 || parts.size() > 4) {
            return {};
        }
        fields.insert(fields.begin(), static_cast<int>(*number));
    }
    return fields;
}

tl::unexpected<Failure> refusal(const std::string& why) {
    return tl::unexpected(Failure::refused(why));
}

} // namespace

Result<std::int64_t> typed_frame(std::string_view typed, const Stream& stream, std::int64_t from) {
    std::string_view text = base::trimmed(typed);
    const bool is_move = text.starts_with('+') || text.starts_with('-');
    const int sign = text.starts_with('-') ? -1 : 1;
    text.remove_prefix(is_move ? 1 : 0);
    const Fields fields = fields_of(text);
    if (fields.empty()) {
        return refusal(fmt::format("'{}' is not a timecode", typed));
    }
    const Timecode now = stream.label_of(from);
    Timecode::Label label = is_move ? Timecode::Label() : now.label();
    const std::array slots{&label.frames, &label.seconds, &label.minutes, &label.hours};
    for (std::size_t i = 0; i < fields.size(); ++i) {
        *slots.at(i) = fields[i];
    }
    if (is_move) {
        const std::int64_t seconds = (((label.hours * 60) + label.minutes) * 60) + label.seconds;
        const std::int64_t frames = (seconds * now.base()) + label.frames;
        return std::clamp<std::int64_t>(from + (sign * frames), 0, stream.frames - 1);
    }
    const auto wanted = Timecode::from_label(label, now.base(), now.drop_frame());
    if (!wanted) {
        return refusal(fmt::format("there is no timecode {:02}:{:02}:{:02}{}{:02}", label.hours,
                                   label.minutes, label.seconds, now.drop_frame() ? ';' : ':',
                                   label.frames));
    }
    const std::int64_t frame = wanted->since(stream.label_of(0));
    if (frame >= stream.frames) {
        return refusal(fmt::format("{} is outside the clip", wanted->to_string()));
    }
    return frame;
}

} // namespace bp::playback
