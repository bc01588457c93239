// The records of records.h as C++ types, byte for byte.
#pragma once

#include <backporch/abi.h>
#include <backporch/rational.hpp>
#include <backporch/records.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <string_view>
#include <vector>

namespace bp {

/// Text inside a flat record. What does not fit is cut off.
template <std::size_t Size> class FixedText {
public:
    constexpr FixedText() = default;
    constexpr FixedText(std::string_view text) {
        std::copy_n(text.begin(), std::min(text.size(), Size - 1), letters_.begin());
    }
    constexpr FixedText(const char* text) : FixedText(std::string_view(text)) {}

    [[nodiscard]] constexpr std::string_view view() const {
        return {letters_.begin(), std::find(letters_.begin(), letters_.end(), '\0')};
    }
    friend constexpr bool operator==(const FixedText&, const FixedText&) = default;

private:
    std::array<char, Size> letters_{};
};

enum class Origin : std::int32_t { assumed, from_file, overridden, made };
enum class Scan : std::int32_t { progressive, top_first, bottom_first };
enum class Range : std::int32_t { limited, full };
enum class Siting : std::int32_t { left, centre, top_left };

// Code points of ITU-T H.273. Primaries and transfer may hold ones that are not named here.
enum class Matrix : std::int32_t {
    rgb = 0,
    bt709 = 1,
    fcc = 4,
    bt601 = 6,
    smpte240 = 7,
    bt2020 = 9
};
enum class Primaries : std::int32_t { bt709 = 1, bt601_625 = 5, bt601_525 = 6, bt2020 = 9 };
enum class Transfer : std::int32_t { bt709 = 1, linear = 8, srgb = 13, pq = 16, hlg = 18 };

struct Origins {
    Origin scan = Origin::made;
    Origin matrix = Origin::made;
    Origin primaries = Origin::made;
    Origin transfer = Origin::made;
    Origin range = Origin::made;
    Origin siting = Origin::made;
    Origin aspect = Origin::made;

    friend bool operator==(const Origins&, const Origins&) = default;
};

using PlaneShape = bp_plane_shape;

struct PictureFormat {
    static constexpr const char* record_id = BP_RECORD_PICTURE;

    std::int32_t width = 0;
    std::int32_t height = 0;
    std::int32_t depth = 10;
    std::int32_t chroma_shift_x = 1;
    std::int32_t chroma_shift_y = 0;
    Scan scan = Scan::progressive;
    Matrix matrix = Matrix::bt709;
    Primaries primaries = Primaries::bt709;
    Transfer transfer = Transfer::bt709;
    Range range = Range::limited;
    Siting siting = Siting::left;
    Origins origins;
    Rational aspect{16, 9};

    [[nodiscard]] constexpr bool is_rgb() const { return matrix == Matrix::rgb; }
    [[nodiscard]] constexpr bool is_interlaced() const { return scan != Scan::progressive; }
    [[nodiscard]] constexpr int sample_bytes() const { return depth > 8 ? 2 : 1; }
    [[nodiscard]] constexpr int max_code() const { return (1 << depth) - 1; }
    [[nodiscard]] constexpr Rational sample_aspect() const {
        return aspect * Rational(height, width);
    }
    [[nodiscard]] constexpr PlaneShape shape(int plane) const {
        const int shift_x = plane == 0 ? 0 : chroma_shift_x;
        const int shift_y = plane == 0 ? 0 : chroma_shift_y;
        return {(width + (1 << shift_x) - 1) >> shift_x, (height + (1 << shift_y) - 1) >> shift_y,
                sample_bytes()};
    }
    [[nodiscard]] std::vector<PlaneShape> shapes() const { return {shape(0), shape(1), shape(2)}; }

    friend bool operator==(const PictureFormat&, const PictureFormat&) = default;
};
static_assert(sizeof(PictureFormat) == sizeof(bp_picture_format));
static_assert(offsetof(PictureFormat, aspect) == offsetof(bp_picture_format, aspect));

/// code = zero + span x level. Levels run from 0 at black to 1 at white, and from -0.5 to 0.5 for
/// Cb and Cr (ITU-T H.273).
struct CodeScale {
    double zero = 0;
    double span = 1;

    static constexpr CodeScale of(const PictureFormat& format, int plane) {
        const bool chroma = plane > 0 && !format.is_rgb();
        const double step = 1 << (format.depth - 8);
        if (format.range == Range::full) {
            return {chroma ? 128 * step : 0, static_cast<double>(format.max_code())};
        }
        return chroma ? CodeScale{128 * step, 224 * step} : CodeScale{16 * step, 219 * step};
    }
};

struct CompositeFormat {
    static constexpr const char* record_id = BP_RECORD_COMPOSITE;

    FixedText<16> system;
    Rational sample_rate;
    std::int32_t frame_samples = 0;
    std::int32_t runs = 1;
    std::int32_t sequence_frames = 1;
    std::int32_t first_in_sequence = 0;

    [[nodiscard]] std::vector<PlaneShape> shapes() const {
        return std::vector<PlaneShape>(runs == 2 ? 2 : 1, PlaneShape{frame_samples, 1, 2});
    }
};
static_assert(sizeof(CompositeFormat) == sizeof(bp_composite_format));

struct RasterFormat {
    static constexpr const char* record_id = BP_RECORD_RASTER;

    FixedText<24> standard;
    std::int32_t line_words = 0;
    std::int32_t lines = 0;

    [[nodiscard]] std::vector<PlaneShape> shapes() const { return {{line_words, lines, 2}}; }
};
static_assert(sizeof(RasterFormat) == sizeof(bp_raster_format));

struct DataFormat {
    static constexpr const char* record_id = BP_RECORD_DATA;

    FixedText<48> type;
};
static_assert(sizeof(DataFormat) == sizeof(bp_data_format));

struct SoundFormat {
    static constexpr const char* record_id = BP_RECORD_SOUND;

    std::int64_t samples = 0;
    std::uint64_t layout = 0;
    std::int32_t rate = 48000;
    std::int32_t channels = 2;
    std::int32_t depth = 0;
    std::int32_t reserved = 0;

    friend bool operator==(const SoundFormat&, const SoundFormat&) = default;
};
static_assert(sizeof(SoundFormat) == sizeof(bp_sound_format));

struct Afd {
    static constexpr const char* record_id = BP_RECORD_AFD;
    static constexpr std::uint32_t side_flags = BP_SIDE_OF_GEOMETRY;

    std::int32_t code = 0;
    std::int32_t wide_frame = 0;
};
static_assert(sizeof(Afd) == sizeof(bp_afd));

struct Framing {
    static constexpr const char* record_id = BP_RECORD_FRAMING;
    static constexpr std::uint32_t side_flags = BP_SIDE_OF_SAMPLES;

    double left = 0;
    double top = 0;
    double width = 1;
    double height = 1;
    double travel_x = 0;
    double travel_y = 0;
    FixedText<24> x_parameter;
    FixedText<24> y_parameter;
};
static_assert(sizeof(Framing) == sizeof(bp_framing));

} // namespace bp
