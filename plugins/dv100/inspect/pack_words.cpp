#include "dv100/inspect/pack_words.hpp"

#include <fmt/format.h>

namespace bp::dv100 {
namespace {

using dif::PackType;

/// Nothing for a figure that is flagged as unknown.
std::optional<int> decimal_in(int byte, int tens_mask) {
    const int tens = (byte >> 4) & tens_mask;
    return (byte & 0x0F) > 9 || tens > 9 ? std::nullopt
                                         : std::optional((10 * tens) + (byte & 0x0F));
}

/// IEC 61834-4. The year has two digits.
std::string date_in(const dif::Pack& pack) {
    const auto day = decimal_in(pack[2], 3);
    const auto month = decimal_in(pack[3], 1);
    const auto year = decimal_in(pack[4], 15);
    if (!day || !month || !year) {
        return "";
    }
    return fmt::format("{}-{:02}-{:02}", *year + (*year < 70 ? 2000 : 1900), *month, *day);
}

std::string time_in(const dif::Pack& pack) {
    const auto seconds = decimal_in(pack[2], 7);
    const auto minutes = decimal_in(pack[3], 7);
    const auto hours = decimal_in(pack[4], 3);
    return seconds && minutes && hours
               ? fmt::format("{:02}:{:02}:{:02}", *hours, *minutes, *seconds)
               : "";
}

std::string describe(const dif::VideoSource& source) {
    using Source = dif::VideoSource;
    const int hertz = source.is_50_hz ? 50 : 60;
    switch (source.signal_type) {
    case Source::dv25:
        return fmt::format("{} Hz, 25 Mbit/s", hertz);
    case Source::dv50:
        return fmt::format("{} Hz, 50 Mbit/s", hertz);
    case Source::dv100_1080:
        return fmt::format("1080/{}i, 100 Mbit/s", hertz);
    case Source::dv100_720:
        return fmt::format("720/{}p, 100 Mbit/s", hertz);
    default:
        return fmt::format("{} Hz, reserved type {:05b}", hertz, source.signal_type);
    }
}

std::string describe(const dif::VideoControl& control, const dif::System& system) {
    const char* const unit = system.is_paired() ? "picture" : "field";
    return fmt::format(
        "{}, {} {} {}{}{}", control.display == 2 || control.display == 7 ? "16:9" : "4:3", unit,
        control.starts_with_field_1 ? 1 : 2, control.has_both_fields ? "first" : "twice",
        control.is_changed ? "" : ", a repeat",
        control.copy_control == 0 ? "" : ", copying restricted");
}

std::string describe(const std::optional<dif::AudioSource>& source) {
    if (!source) {
        return "impossible";
    }
    return fmt::format("{} samples, {:g} kHz, {} bits, {}{}", source->samples,
                       source->rate / 1000.0, source->is_twelve_bit ? 12 : 16,
                       source->is_locked ? "locked" : "unlocked",
                       source->mode == dif::AudioSource::invalid_mode ? ", invalid" : "");
}

std::string describe(const dif::AudioControl& control, const dif::System& system) {
    return fmt::format("{}, speed code {}{}{}{}", control.is_forward ? "forward" : "reverse",
                       control.speed, control.starts_recording ? ", recording starts" : "",
                       control.ends_recording ? ", recording ends" : "",
                       control.has_emphasis && system.is_dv100() ? ", emphasis" : "");
}

} // namespace

std::string in_hex(dif::Bytes bytes) {
    return fmt::format("{:02X}", fmt::join(bytes, " "));
}

std::string name_of(PackType type) {
    switch (type) {
    case PackType::timecode:
        return "Timecode";
    case PackType::binary_groups:
        return "User bits";
    case PackType::audio_source:
        return "Audio source";
    case PackType::audio_control:
        return "Audio control";
    case PackType::audio_date:
    case PackType::video_date:
        return "Recording date";
    case PackType::audio_time:
    case PackType::video_time:
        return "Recording time";
    case PackType::video_source:
        return "Video source";
    case PackType::video_control:
        return "Video control";
    case PackType::none:
        return "No information";
    default:
        return fmt::format("Type {:02X}h", static_cast<int>(type));
    }
}

std::string words_for(const dif::Pack& pack, const dif::System& system) {
    switch (dif::type_of(pack)) {
    case PackType::timecode: {
        const auto read = dif::TimecodePack::of(pack, system.is_50_hz);
        return read ? fmt::format("{}, group flags {:03b}", read->label.to_string(),
                                  read->group_flags)
                    : "no such label";
    }
    case PackType::binary_groups:
        return fmt::format("{:08X}", dif::groups_in(pack));
    case PackType::audio_source:
        return describe(dif::AudioSource::of(pack, system.is_50_hz));
    case PackType::audio_control:
        return describe(dif::AudioControl::of(pack), system);
    case PackType::audio_date:
    case PackType::video_date:
        return date_in(pack);
    case PackType::audio_time:
    case PackType::video_time:
        return time_in(pack);
    case PackType::video_source:
        return describe(dif::VideoSource::of(pack));
    case PackType::video_control:
        return describe(dif::VideoControl::of(pack), system);
    default:
        return "";
    }
}

std::string words_for(dif::Status status) {
    constexpr std::array methods{"", " from the frame before", " from the next frame", ""};
    std::string meaning = status.code == 0 ? "no error" : "reserved";
    if (status.is_concealed()) {
        meaning = fmt::format("concealed{}{}", methods.at(status.code / 2 % 4),
                              status.is_continuous() ? "" : ", apart from its segment");
    } else if (status.code % 8 == 7) {
        meaning = "error";
    }
    return fmt::format("{:04b}, {}", status.code, meaning);
}

std::string recording_time_of(const dif::Picture& picture) {
    const auto date = picture.vaux(PackType::video_date);
    const auto time = picture.vaux(PackType::video_time);
    const std::string day = date ? date_in(*date) : "";
    const std::string hour = time ? time_in(*time) : "";
    return day + (day.empty() || hour.empty() ? "" : " ") + hour;
}

} // namespace bp::dv100
