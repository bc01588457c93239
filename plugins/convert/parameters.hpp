// The parameters of `convert`, apart from those of GOST R 53540, and what they choose.
#pragma once

#include "convert/geometry.hpp"
#include "convert/plan.hpp"

#include <backporch/call.hpp>

namespace bp::convert {

Parameter standard_parameter();
inline constexpr Parameter aspect_parameter{
    .id = "aspect",
    .type = Type::choice,
    .label = "Aspect",
    .fallback = "auto",
    .choices = "auto|4:3|16:9",
    .help = "The shape of the new frame. auto is 16:9 for HD and for a wide anamorphic picture, "
            "and otherwise 4:3. In the unified raster of GOST R 53540 it is the shape of the "
            "picture inside."};
inline constexpr Parameter fit_parameter{
    .id = "fit",
    .type = Type::choice,
    .label = "Fit",
    .fallback = "auto",
    .choices = "auto|letterbox|letterbox-14:9|pan-scan|zoom|anamorphic|pillarbox",
    .help = "letterbox and pillarbox show the whole picture between bars; auto does too, but "
            "first crops what the source's WSS, AFD or pan-scan allows; letterbox-14:9 crops it to "
            "14:9; "
            "pan-scan and zoom crop it to fill the frame; anamorphic squeezes it to fill the "
            "frame."};
inline constexpr Parameter x_parameter{
    .id = "x",
    .label = "Pan",
    .fallback = "0",
    .minimum = -1,
    .maximum = 1,
    .keyframes = true,
    .help = "At -1 the left edges of picture and frame meet, at 1 the right."};
inline constexpr Parameter y_parameter{
    .id = "y",
    .label = "Tilt",
    .fallback = "0",
    .minimum = -1,
    .maximum = 1,
    .keyframes = true,
    .help = "At -1 the top edges of picture and frame meet, at 1 the bottom."};
inline constexpr Parameter scale_parameter{
    .id = "scale",
    .label = "Scale",
    .unit = "×",
    .fallback = "1",
    .minimum = 0.25,
    .maximum = 16,
    .keyframes = true,
    .help = "Magnifies the picture from the size that the fit gives it."};
inline constexpr Parameter offsets_parameter{
    .id = "offsets",
    .type = Type::on_off,
    .label = "Follow pan-scan",
    .fallback = "on",
    .help = "Where the picture is cropped, the frame follows the pan-scan offsets of an MPEG-2 "
            "source. Pan and Tilt move it on from there."};

inline constexpr Parameter aperture_parameter{
    .id = "aperture",
    .type = Type::choice,
    .label = "Aperture",
    .fallback = "digital",
    .choices = "digital|analogue",
    .help = "An SD picture spans all 720 samples, or the analogue line: 702 with 625 lines and "
            "714 with 525."};
inline constexpr Parameter motion_parameter{
    .id = "motion",
    .type = Type::choice,
    .label = "Motion",
    .fallback = "auto",
    .choices = "auto|repeat|blend|compensate",
    .help =
        "How the rate is changed: by showing the last picture, by blending four, or by following "
        "motion. auto repeats where that is even, for 3:2 pulldown and at a variable rate, and "
        "otherwise blends."};
inline constexpr Parameter deinterlace_parameter{
    .id = "deinterlace",
    .type = Type::choice,
    .label = "Deinterlace",
    .fallback = "auto",
    .choices = "auto|on|off",
    .help = "off scales each field apart, which auto does only from interlaced HD to interlaced SD "
            "at the same rate. Blending and compensating always deinterlace."};
inline constexpr Parameter twitter_parameter{
    .id = "twitter-filter",
    .type = Type::choice,
    .label = "Twitter filter",
    .fallback = "auto",
    .choices = "auto|on|off",
    .help = "Softens thin lines that would flicker when interlaced. auto does so unless the source "
            "is interlaced and no sharper, or its frames are only split into fields."};
inline constexpr Parameter colours_parameter{
    .id = "colours",
    .type = Type::choice,
    .label = "Colours",
    .fallback = "auto",
    .choices = "auto|source|bt601-525|bt601-625|ntsc-1953|smpte240m|bt709|bt2020|p3-d65|"
               "bt2100-pq|bt2100-hlg",
    .help = "The primaries, transfer curve and matrix of the result. auto is those of the "
            "standard; source keeps the input's, which is the way to scale HDR."};
inline constexpr Parameter primaries_parameter{
    .id = "primaries",
    .type = Type::choice,
    .label = "Primaries",
    .fallback = "keep",
    .choices = "keep|convert",
    .help = "Among BT.601, SMPTE 240M and BT.709, keep changes only the matrix, so that bars stay "
            "bars. Other primaries are always converted."};
inline constexpr Parameter source_colours_parameter{
    .id = "source-colours",
    .type = Type::choice,
    .label = "Source colours",
    .fallback = "auto",
    .choices = "auto|bt601-525|bt601-625|ntsc-1953|smpte240m|bt709|bt2020|p3-d65|bt2100-pq|"
               "bt2100-hlg",
    .help = "The primaries and transfer curve of an input that is untagged or wrongly tagged, and "
            "its matrix too if that was only assumed."};

signal::Standard chosen_standard(const Setup& setup);
/// Fit::whole for auto.
Fit chosen_fit(const Setup& setup);
std::optional<Rational> asked_aspect(const Setup& setup);
Wishes wishes_of(const Setup& setup);
/// `field` counts in order of time.
Shot shot_at(const Call& call, int field);

} // namespace bp::convert
