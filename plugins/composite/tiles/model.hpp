// How luma and chroma are told apart. A field is cut into overlapping tiles, and each tile into its
// frequencies near the subcarrier. Chroma has two like sidebands, so the weaker of a frequency and
// its mirror image says how much chroma there can be; the rest says how much luma there is. A
// Wiener filter then shares each frequency out.
#pragma once

#include "analogue/system.hpp"

namespace bp::composite::tiles {

inline constexpr int width = 32;
inline constexpr int height = 16;
/// Tiles overlap by half, both ways.
inline constexpr int hop = width / 2;
/// The horizontal frequencies that are looked at. The middle one is the subcarrier.
inline constexpr int bins = 9;

template <typename Value> using PerBin = std::array<Value, bins>;
using Table = PerBin<std::array<float, height>>;

struct Model {
    explicit Model(const analogue::System& system);

    /// From samples to the real and the imaginary part of each bin, and back.
    std::array<std::array<float, width>, 2 * bins> analysis{};
    std::array<std::array<float, width>, 2 * bins> synthesis{};
    std::array<float, height> window{};

    // For each bin and vertical frequency.
    /// The usual shapes of the two power spectra.
    Table chroma{};
    Table luma{};
    /// What each frequency tells of their strength in this tile.
    Table chroma_evidence{};
    Table luma_evidence{};
    /// In PAL, how far a frequency follows its mirror image (U) or opposes it (V).
    Table kinship{};
    /// The share of the usual chroma that is expected whatever the mirror image shows.
    float chroma_floor = 0;
};

/// They keep the filter defined in an empty tile.
inline constexpr float least_luma = 1e-2F;
inline constexpr float least_chroma = 1e-5F;

} // namespace bp::composite::tiles
