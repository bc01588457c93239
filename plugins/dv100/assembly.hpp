// Puts a picture's packet together: all that surrounds the macroblocks, and those that are copied.
#pragma once

#include "dif/picture.hpp"
#include "dv100/video/concealment.hpp"

namespace bp::dv100 {

struct Labels {
    /// At 25 or 30 a second.
    Timecode timecode;
    UserBits user_bits;
    /// It is also put into the first sync block, which Table 10 reserves.
    bool repeats_timecode = false;
    dif::VideoControl control;
    /// 0 if there is no sound.
    int samples = 0;
};

class Assembly {
public:
    /// Gives every block its ID, and fills the rest with ones.
    Assembly(const dif::System& system, int half, std::span<std::uint8_t> packet);

    /// The VAUX packs that the standard does not define, such as a camera's date and time.
    void copy_other_vaux(const dif::Picture& from) const;
    void write_labels(const Labels& labels) const;

    /// Copies the segments that have none of `mended`. An absent block becomes a flagged one.
    void copy_segments(const dif::Picture& from, const LossMap& mended) const;
    /// Gives those macroblocks the STA of concealed ones.
    void flag(const LossMap& mended) const;

private:
    [[nodiscard]] std::span<std::uint8_t> block(int index) const;
    void write_subcode(int sequence, const Labels& labels) const;
    void put(int sequence, int offset, const dif::Pack& pack) const;

    const dif::System& system_;
    int half_;
    std::span<std::uint8_t> packet_;
};

} // namespace bp::dv100
