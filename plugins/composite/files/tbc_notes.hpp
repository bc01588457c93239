// The JSON beside a .tbc file, as ld-decode and vhs-decode write it.
#pragma once

#include "composite/grid.hpp"

namespace bp::composite::tbc {

/// The codes of blanking, black and white.
struct Codes {
    double blanking;
    double black;
    double white;

    /// Those of SMPTE 244M and EBU Tech 3280, at 16 bits.
    static Codes usual(const Scanning& scanning, bool has_setup) {
        return scanning.lines == 625 ? Codes{16384, 16384, 54016}
                                     : Codes{15360, has_setup ? 18048.0 : 15360, 51200};
    }
};

/// Of a separate chroma file.
inline constexpr int chroma_zero = 32767;

struct Field {
    bool is_first = true;
    /// It stands in for one that the capture lacks.
    bool is_padding = false;
    /// In the colour sequence, from 1.
    int phase = 1;
    int dropouts = 0;
};

struct Notes {
    const System* system = nullptr;
    int width = 0;
    int height = 0;
    bool is_subcarrier_locked = false;
    std::optional<bool> is_widescreen;
    /// A key of our own, so that a chroma file left from an earlier render is not taken up.
    std::optional<bool> has_chroma_file;
    /// Blanking is NaN if it is not told.
    Codes codes{};
    std::vector<Field> fields;

    [[nodiscard]] std::int64_t field_samples() const { return std::int64_t{width} * height; }
    /// A frame is that many samples from the start of its first field, without the padding.
    [[nodiscard]] int frame_samples() const {
        return is_subcarrier_locked ? system->frame_samples : width * system->scanning->lines;
    }
};

/// Throws a Failure.
Notes parse_notes(std::string_view text);
/// 0H is at `zero_column` of line 1.
std::string format_notes(const Notes& notes, double zero_column);

/// "name_chroma.tbc" for "name.tbc".
std::string chroma_path(const std::string& luma_path);

} // namespace bp::composite::tbc
