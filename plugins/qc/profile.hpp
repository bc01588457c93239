// The limits that a programme is held to, as the files in assets/qc give them.
#pragma once

#include <backporch/call.hpp>

namespace bp::qc {

/// Black is 0 and white is 1.
struct LevelRange {
    double low = 0;
    double high = 1;

    [[nodiscard]] static constexpr double level_of_code(double ten_bit) {
        return (ten_bit - 64) / 876;
    }
    /// "−5.0% to 105.0%"
    [[nodiscard]] std::string to_string() const;
};

/// The preferred range of EBU R 103.
inline constexpr LevelRange r103_range{LevelRange::level_of_code(20),
                                       LevelRange::level_of_code(984)};

/// The lowest and highest codes of EBU R 103's total range. Those beyond are for timing references.
constexpr std::pair<int, int> total_range(const PictureFormat& format) {
    const int reserved = format.range == Range::full ? 0 : 1 << (format.depth - 8);
    return {reserved, format.max_code() - reserved};
}

/// A check that is switched off has nothing.
struct Profile {
    std::string title;
    std::string path;

    std::optional<LevelRange> luma;
    std::optional<LevelRange> rgb;
    double area_percent = 0;
    bool total_range = false;

    std::optional<double> black_frames;
    double black_percent = 0;
    std::optional<double> freeze_frames;
    double freeze_noise_percent = 0;
    bool field_order = false;
    bool timecode = false;
    bool format_change = false;

    std::optional<double> loudness_lufs;
    double loudness_tolerance_lu = 0;
    std::optional<double> true_peak_dbtp;
    std::optional<double> short_term_lufs;

    std::optional<double> silence_frames;
    double silence_dbfs = 0;
    std::optional<double> clipping_samples;
    std::optional<double> phase_frames;
    double phase_correlation = 0;
};

/// Changes what the file sets. Throws a Failure.
void read_profile(const std::string& path, Profile& profile);
/// Its choices are the profiles that there are when the plugin is loaded.
Parameter profile_parameter();
/// Throws a Refusal that names the file and the line.
Profile profile_of(const Setup& setup);

} // namespace bp::qc
