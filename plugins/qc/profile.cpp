#include "qc/profile.hpp"

#include "signal/assets.hpp"
#include "signal/failure.hpp"
#include "signal/text.hpp"
#include "signal/text_file.hpp"

#include <fmt/core.h>

#include <set>
#include <variant>

namespace bp::qc {
namespace {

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

std::string replaced(std::string text, std::string_view from, std::string_view to) {
    for (std::size_t at = text.find(from); at != std::string::npos;
         at = text.find(from, at + to.size())) {
        text.replace(at, from.size(), to);
    }
    return text;
}

/// Without what word processors and other languages do to numbers.
std::string plain(std::string_view value) {
    std::string text = signal::lower_case(value);
    for (const auto& [from, to] : {std::pair("\u2212", "-"),
                                   {"\u2013", "-"},
                                   {"\u00A0", " "},
                                   {"\u00B1", ""},
                                   {"\t", " "},
                                   {"\"", ""}}) {
        text = replaced(text, from, to);
    }
    return std::string(signal::trimmed(text));
}

double number_in(std::string_view text, std::string_view units) {
    text = signal::trimmed(text);
    const std::size_t end = std::min(text.find_first_not_of("+-.,0123456789"), text.size());
    const std::string unit(signal::trimmed(text.substr(end)));
    std::string digits(
        text.substr(text.starts_with('+') ? 1 : 0, end - (text.starts_with('+') ? 1 : 0)));
    // "1,500" is 1.5 to some and 1500 to others.
    if (const std::size_t comma = digits.find(',');
        comma != std::string::npos && digits.size() - comma != 4) {
        digits[comma] = '.';
    }
    const std::optional<double> number = signal::parse_number(digits);
    const std::vector<std::string> known = signal::split(units, '|');
    if (!number || (!unit.empty() && std::ranges::count(known, unit) == 0)) {
        throw Failure::refused(
            fmt::format("'{}' is not a number{}", text, known.empty() ? "" : " in " + known[0]));
    }
    return *number;
}

std::optional<bool> switch_in(const std::string& text) {
    if (text == "on" || text == "yes" || text == "true") {
        return true;
    }
    return text == "off" || text == "no" || text == "false" ? std::optional(false) : std::nullopt;
}

void read(const Key& /*key*/, std::string_view value, std::string& title) {
    // "Spec #4" has no comment.
    const std::string words =
        replaced(std::string(value.substr(0, value.find(" # "))), "\u00A0", " ");
    std::string_view bare = signal::trimmed(words);
    if (bare.size() > 1 && bare.starts_with('"') && bare.ends_with('"')) {
        bare = bare.substr(1, bare.size() - 2);
    }
    title = bare.empty() ? title : std::string(bare);
}

void read(const Key& /*key*/, std::string_view value, bool& is_on) {
    const std::optional<bool> typed = switch_in(plain(value));
    if (!typed) {
        throw Failure::refused(fmt::format("'{}' is neither on nor off", value));
    }
    is_on = *typed;
}

void read(const Key& key, std::string_view value, double& number) {
    number = number_in(plain(value), key.units);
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
    const std::string text = plain(value);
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
    if (switch_in(plain(value)) == false) {
        setting.reset();
    } else {
        read(key, value, setting.emplace());
    }
}

const Key& key_named(std::string name) {
    std::ranges::replace(name, '_', '-');
    std::ranges::replace(name, ' ', '-');
    std::vector<std::string> known;
    for (const Key& key : keys) {
        if (known.emplace_back(key.name) == name) {
            return key;
        }
    }
    throw Failure::refused("there is no setting '" + name + "'" +
                           signal::did_you_mean(name, known));
}

void read_line(std::string_view line, std::set<const Key*>& seen, Profile& profile) {
    const std::size_t equals = line.find('=');
    if (equals == std::string_view::npos) {
        throw Failure::refused("it is not of the form 'name = value'");
    }
    const Key& key = key_named(plain(line.substr(0, equals)));
    if (!seen.insert(&key).second) {
        throw Failure::refused(fmt::format("'{}' is set twice", key.name));
    }
    std::string_view value = line.substr(equals + 1);
    const bool is_text = std::holds_alternative<std::string Profile::*>(key.member);
    value = signal::trimmed(value.substr(0, is_text ? value.size() : value.find_first_of("#;")));
    std::visit([&](auto member) { read(key, value, profile.*member); }, key.member);
}

void read_file(const std::string& path, Profile& profile) try {
    const signal::TextFile file = signal::read_text_file(path, 1);
    std::set<const Key*> seen;
    int number = 0;
    for (const std::string_view line : signal::lines_of(file.text)) {
        ++number;
        const std::string words = plain(line);
        try {
            if (!words.empty() && !words.starts_with('#') && !words.starts_with(';')) {
                read_line(line, seen, profile);
            }
        } catch (const Failure& failure) {
            throw failure.in(fmt::format("line {}", number));
        }
    }
    if (seen.empty()) {
        throw Failure::refused("it holds no settings");
    }
} catch (const Failure& failure) {
    throw failure.in(path);
}

} // namespace

std::string LevelRange::to_string() const {
    return signal::figure_text(100 * low, 1) + "% to " + signal::figure_text(100 * high, 1) + '%';
}

Parameter profile_parameter() {
    static const std::string names = signal::join(signal::qc_profiles.names(), "|");
    return {.id = "profile",
            .type = Type::text,
            .label = "Profile",
            .fallback = signal::default_qc_profile,
            .choices = names.c_str(),
            .help = "The limits: a profile's name, or the path of its file."};
}

Profile profile_of(const Setup& setup) {
    return for_the_host([&] {
        const std::filesystem::path path =
            signal::qc_profiles.find(setup.text(profile_parameter()));
        Profile profile;
        read_file(signal::qc_profiles.shipped(signal::default_qc_profile), profile);
        profile.title = path.stem();
        read_file(path, profile);
        profile.path = std::filesystem::absolute(path);
        return profile;
    });
}

} // namespace bp::qc
