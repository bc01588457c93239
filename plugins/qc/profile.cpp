#include "qc/profile.hpp"

#include "base/assets.hpp"
#include "base/failure.hpp"
#include "base/settings_file.hpp"
#include "base/text.hpp"

#include <fmt/core.h>

#include <variant>

namespace bp::qc {
namespace {

using base::number_in;
using base::plain_value;
using base::switch_in;

struct Key {
    const char* name;
    std::variant<std::string Profile::*, bool Profile::*, double Profile::*,
                 std::optional<double> Profile::*, std::optional<LevelRange> Profile::*>
        member;
    /// Those that may follow the number, in lower case and separated by '|'.
    const char* units = "";
    double least = 0;
    double most = 0;
};

constexpr const char* frames = "frames|frame";
constexpr double most_frames = 1'000'000;

const std::array keys{Key{"title", &Profile::title},
                      Key{"luma", &Profile::luma},
                      Key{"rgb", &Profile::rgb},
                      Key{"area", &Profile::area_percent, "%", 0, 100},
                      Key{"total-range", &Profile::total_range},
                      Key{"black", &Profile::black_frames, frames, 1, most_frames},
                      Key{"black-level", &Profile::black_percent, "%", 0, 50},
                      Key{"freeze", &Profile::freeze_frames, frames, 2, most_frames},
                      Key{"freeze-noise", &Profile::freeze_noise_percent, "%", 0, 10},
                      Key{"field-order", &Profile::field_order},
                      Key{"timecode", &Profile::timecode},
                      Key{"format-change", &Profile::format_change},
                      Key{"loudness", &Profile::loudness_lufs, "lufs|lkfs", -60, 0},
                      Key{"loudness-tolerance", &Profile::loudness_tolerance_lu, "lu|db", 0, 60},
                      Key{"true-peak", &Profile::true_peak_dbtp, "dbtp|db", -60, 20},
                      Key{"short-term", &Profile::short_term_lufs, "lufs|lkfs", -60, 0},
                      Key{"silence", &Profile::silence_frames, frames, 1, most_frames},
                      Key{"silence-level", &Profile::silence_dbfs, "dbfs|db", -150, 0},
                      Key{"clipping", &Profile::clipping_samples, "samples|sample", 1, 1000},
                      Key{"phase", &Profile::phase_frames, frames, 1, most_frames},
                      Key{"phase-correlation", &Profile::phase_correlation, "", -1, 1}};

void read(const Key& /*key*/, std::string_view value, std::string& title) {
    const std::string words = base::title_in(value);
    title = words.empty() ? title : words;
}

void read(const Key& /*key*/, std::string_view value, bool& is_on) {
    const std::optional<bool> typed = switch_in(plain_value(value));
    if (!typed) {
        throw Failure::refused(fmt::format("'{}' is neither on nor off", value));
    }
    is_on = *typed;
}

void read(const Key& key, std::string_view value, double& number) {
    number = number_in(plain_value(value), key.units);
    if (number < key.least || number > key.most) {
        throw Failure::refused(
            fmt::format("{} is outside the range {} to {}", number, key.least, key.most));
    }
    const std::string_view units = key.units;
    if ((units.starts_with("frames") || units.starts_with("samples")) &&
        number != std::floor(number)) {
        throw Failure::refused(fmt::format("{} is not a whole number", number));
    }
}

void read(const Key& /*key*/, std::string_view value, LevelRange& range) {
    const std::string text = plain_value(value);
    const std::size_t middle = text.find("to");
    const auto level_of = [is_percent = text.ends_with('%')](const std::string& end) {
        return is_percent ? number_in(end, "%") / 100
                          : LevelRange::level_of_code(number_in(end, ""));
    };
    if (middle != std::string::npos) {
        range = {level_of(text.substr(0, middle)), level_of(text.substr(middle + 2))};
    }
    if (middle == std::string::npos || std::abs(range.low) > 0.4 ||
        std::abs(range.high - 1) > 0.4) {
        throw Failure::refused(
            fmt::format("'{}' is not a range from near black to near white, such as "
                        "'20 to 984' in 10-bit codes or '-1% to 103%'",
                        value));
    }
}

template <typename Value>
void read(const Key& key, std::string_view value, std::optional<Value>& setting) {
    if (switch_in(plain_value(value)) == false) {
        setting.reset();
    } else {
        read(key, value, setting.emplace());
    }
}

} // namespace

void read_profile(const std::string& path, Profile& profile) {
    std::vector<std::string> names(keys.size());
    std::ranges::transform(keys, names.begin(), &Key::name);
    base::read_settings_file(path, names, [&](std::size_t place, std::string_view rest) {
        const Key& key = keys.at(place);
        const bool is_text = std::holds_alternative<std::string Profile::*>(key.member);
        const std::string_view value = is_text ? rest : base::without_comment(rest);
        std::visit([&](auto member) { read(key, value, profile.*member); }, key.member);
    });
}

std::string LevelRange::to_string() const {
    return base::figure_text(100 * low, 1) + "% to " + base::figure_text(100 * high, 1) + '%';
}

Parameter profile_parameter() {
    static const std::string names = base::join(base::qc_profiles.names(), "|");
    return {.id = "profile",
            .type = Type::text,
            .label = "Profile",
            .fallback = base::default_qc_profile,
            .choices = names.c_str(),
            .help = "The limits: a profile's name, or the path of its file."};
}

Profile profile_of(const Setup& setup) {
    return for_the_host([&] {
        const std::filesystem::path path = base::qc_profiles.find(setup.text(profile_parameter()));
        Profile profile;
        read_profile(base::qc_profiles.shipped(base::default_qc_profile), profile);
        profile.title = path.stem();
        read_profile(path, profile);
        profile.path = std::filesystem::absolute(path);
        return profile;
    });
}

} // namespace bp::qc
