// The PALplus encoder's additions to PAL.
#pragma once

#include "composite/encode/modulators.hpp"
#include "composite/palplus/bands.hpp"

namespace bp::composite::palplus {

inline constexpr Parameter mode_parameter{
    .id = "palplus-mode",
    .type = Type::choice,
    .label = "PALplus mode",
    .fallback = "auto",
    .choices = "auto|film|camera",
    .help = "Film filters frames, and camera fields. Auto is film for progressive pictures."};
inline constexpr Parameter colour_plus_parameter{
    .id = "colour-plus",
    .type = Type::on_off,
    .label = "Colour Plus",
    .fallback = "on",
    .help = "Lets PALplus share fine detail and colour between two fields that are alike."};

class Sender {
public:
    Sender(const Setup& setup, const Grid& grid, const PictureFormat& picture);

    /// Of what letterbox() makes. In the rows of the helper, luma is the helper about mid-grey.
    [[nodiscard]] PictureFormat format() const;
    /// With what line 23 is to say of it.
    [[nodiscard]] std::pair<Frame, wss::Bits> letterbox(const Call& call,
                                                        const Frame& picture) const;

private:
    void share_between_fields(const Plane<float>& plane, bool is_luma) const;

    PictureFormat picture_;
    bool is_film_;
    bool has_colour_plus_;
    Bands bands_;
    Fir fine_detail_;
};

/// PAL's, with the helper and lines 23 and 623.
std::unique_ptr<Modulator> modulator(const System& system, std::int64_t frame, double sch_degrees,
                                     wss::Bits signalling);

} // namespace bp::composite::palplus
