// Between FFmpeg's pixel formats and colour tags and ours.
#pragma once

#include "libav/libav.hpp"

#include <backporch/formats.hpp>

#include <optional>

namespace bp::libav {

/// True if its first three components lie as our planes do, so that rows can be copied.
inline bool is_plain_planar(const AVPixFmtDescriptor& pixels) {
    constexpr std::uint64_t unusual = AV_PIX_FMT_FLAG_BE | AV_PIX_FMT_FLAG_FLOAT |
                                      AV_PIX_FMT_FLAG_HWACCEL | AV_PIX_FMT_FLAG_BAYER;
    if ((pixels.flags & unusual) != 0 || (pixels.flags & AV_PIX_FMT_FLAG_PLANAR) == 0 ||
        pixels.nb_components < 3) {
        return false;
    }
    const int depth = pixels.comp[0].depth;
    const auto is_plain = [depth](const AVComponentDescriptor& component) {
        return component.depth == depth && component.shift == 0 && component.offset == 0 &&
               component.step == (depth > 8 ? 2 : 1);
    };
    return depth >= 8 && depth <= 16 && std::all_of(pixels.comp, pixels.comp + 3, is_plain);
}

/// The planar format with these samples, or AV_PIX_FMT_NONE if FFmpeg has none.
inline AVPixelFormat pixel_format_of(const PictureFormat& format) {
    for (const AVPixFmtDescriptor* pixels = av_pix_fmt_desc_next(nullptr); pixels != nullptr;
         pixels = av_pix_fmt_desc_next(pixels)) {
        const bool is_rgb = (pixels->flags & AV_PIX_FMT_FLAG_RGB) != 0;
        if (is_plain_planar(*pixels) && pixels->nb_components == 3 && is_rgb == format.is_rgb() &&
            pixels->comp[0].depth == format.depth &&
            pixels->log2_chroma_w == format.chroma_shift_x &&
            pixels->log2_chroma_h == format.chroma_shift_y &&
            !std::string_view(pixels->name).starts_with("yuvj")) {
            return av_pix_fmt_desc_get_id(pixels);
        }
    }
    return AV_PIX_FMT_NONE;
}

/// Where FFmpeg's planar formats keep one of our planes: their RGB is in the order G, B, R.
constexpr int plane_index(const PictureFormat& format, int plane) {
    return format.is_rgb() ? (plane + 2) % 3 : plane;
}

// Tags to ours. Each gives nothing for a tag that is unspecified or that we cannot express.

constexpr std::optional<Matrix> matrix_of(AVColorSpace tag) {
    switch (tag) {
    case AVCOL_SPC_BT470BG:
        return Matrix::bt601;
    case AVCOL_SPC_RGB:
    case AVCOL_SPC_BT709:
    case AVCOL_SPC_FCC:
    case AVCOL_SPC_SMPTE170M:
    case AVCOL_SPC_SMPTE240M:
    case AVCOL_SPC_BT2020_NCL:
        return static_cast<Matrix>(tag);
    default:
        return std::nullopt;
    }
}

constexpr std::optional<Primaries> primaries_of(AVColorPrimaries tag) {
    const bool known = tag == AVCOL_PRI_BT709 || (tag > AVCOL_PRI_RESERVED && tag < AVCOL_PRI_NB);
    return known ? std::optional(static_cast<Primaries>(tag)) : std::nullopt;
}

/// H.273 gives BT.709's curve four code points; they all become Transfer::bt709.
constexpr std::optional<Transfer> transfer_of(AVColorTransferCharacteristic tag) {
    if (tag == AVCOL_TRC_BT709 || tag == AVCOL_TRC_SMPTE170M || tag == AVCOL_TRC_BT2020_10 ||
        tag == AVCOL_TRC_BT2020_12) {
        return Transfer::bt709;
    }
    const bool known = tag > AVCOL_TRC_RESERVED && tag < AVCOL_TRC_NB;
    return known ? std::optional(static_cast<Transfer>(tag)) : std::nullopt;
}

constexpr std::optional<Range> range_of(AVColorRange tag) {
    switch (tag) {
    case AVCOL_RANGE_MPEG:
        return Range::limited;
    case AVCOL_RANGE_JPEG:
        return Range::full;
    default:
        return std::nullopt;
    }
}

constexpr std::optional<Siting> siting_of(AVChromaLocation tag) {
    switch (tag) {
    case AVCHROMA_LOC_LEFT:
        return Siting::left;
    case AVCHROMA_LOC_CENTER:
        return Siting::centre;
    case AVCHROMA_LOC_TOPLEFT:
        return Siting::top_left;
    default:
        return std::nullopt;
    }
}

/// FFmpeg's muxers and demuxers both take the first letter for the field that is shown first.
constexpr std::optional<Scan> scan_of(AVFieldOrder tag) {
    switch (tag) {
    case AV_FIELD_PROGRESSIVE:
        return Scan::progressive;
    case AV_FIELD_TT:
    case AV_FIELD_TB:
        return Scan::top_first;
    case AV_FIELD_BB:
    case AV_FIELD_BT:
        return Scan::bottom_first;
    default:
        return std::nullopt;
    }
}

// Ours to tags.

/// BT.601's matrix has two code points; the primaries choose between them.
constexpr AVColorSpace colour_space_of(const PictureFormat& format) {
    const bool is_625 = format.matrix == Matrix::bt601 && format.primaries == Primaries::bt601_625;
    return is_625 ? AVCOL_SPC_BT470BG : static_cast<AVColorSpace>(format.matrix);
}

constexpr AVChromaLocation chroma_location_of(Siting siting) {
    switch (siting) {
    case Siting::centre:
        return AVCHROMA_LOC_CENTER;
    case Siting::top_left:
        return AVCHROMA_LOC_TOPLEFT;
    default:
        return AVCHROMA_LOC_LEFT;
    }
}

/// Sets the fields that have the same names in an AVFrame and an AVCodecContext.
template <typename Target> void set_common_tags(Target& target, const PictureFormat& format) {
    target.width = format.width;
    target.height = format.height;
    target.sample_aspect_ratio = to_av(format.sample_aspect());
    target.colorspace = colour_space_of(format);
    target.color_primaries = static_cast<AVColorPrimaries>(format.primaries);
    target.color_trc = static_cast<AVColorTransferCharacteristic>(format.transfer);
    target.color_range = format.range == Range::full ? AVCOL_RANGE_JPEG : AVCOL_RANGE_MPEG;
}

inline void describe(AVFrame& frame, const PictureFormat& format) {
    set_common_tags(frame, format);
    frame.format = pixel_format_of(format);
    frame.chroma_location = chroma_location_of(format.siting);
}

inline void describe(AVCodecContext& codec, const PictureFormat& format) {
    set_common_tags(codec, format);
    codec.pix_fmt = pixel_format_of(format);
    codec.chroma_sample_location = chroma_location_of(format.siting);
}

} // namespace bp::libav
