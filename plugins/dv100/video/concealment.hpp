// Makes up for lost macroblocks: from other pictures, following their motion, or else from what
// lies around them.
#pragma once

#include "dv100/video/picture_decoder.hpp"

namespace bp::dv100 {

/// Which parts of a picture are lost.
class LossMap {
public:
    LossMap(const dif::System& system, std::span<const Loss> lost);

    void set(const dif::Place& place, bool is_lost);
    /// Within the picture, and nowhere lost.
    [[nodiscard]] bool is_whole(int x, int y, int width, int height) const;
    [[nodiscard]] bool has_lost(const dif::Place& place) const {
        return !is_whole(place.x, place.y, place.width, place.height);
    }

private:
    static constexpr int cell = 8;

    int width_;
    int height_;
    std::vector<std::uint8_t> cells_;
};

struct Reference {
    Planes<const std::uint8_t> planes;
    LossMap losses;
};

class Concealment {
public:
    /// The planes outlive this.
    Concealment(const dif::System& system, const Planes<std::uint8_t>& planes,
                std::span<const Loss> lost);

    /// Some of what is lost is also lost in all the references so far.
    [[nodiscard]] bool wants_references() const { return !waiting_.empty(); }
    /// The earlier picture comes first.
    void take_from(std::span<const Reference> references, const ForEach& for_each);
    /// Fills what is left from its surroundings, or with black.
    void finish();

private:
    const Planes<std::uint8_t>& planes_;
    /// As it was decoded, and as it is now.
    LossMap decoded_;
    LossMap mended_;
    std::vector<dif::Place> waiting_;
    /// The references show something else there, as after a cut.
    std::vector<dif::Place> unmatched_;
};

} // namespace bp::dv100
