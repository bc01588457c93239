// The inner loops of the tile filter. They work on all the tiles along a line side by side.
#pragma once

#include "composite/tiles/model.hpp"

namespace bp::composite::tiles {

inline constexpr int most_tiles = 64;
/// The number of tiles must be a multiple of this.
inline constexpr int tile_block = 8;

/// A line, dealt out so that [x][tile] is its sample `hop` x tile + x.
struct alignas(64) Dealt : std::array<std::array<float, most_tiles + tile_block>, hop> {};
/// [2 x bin][tile] is a real part, and [2 x bin + 1][tile] its imaginary part.
struct alignas(64) Spectra : std::array<std::array<float, most_tiles>, 2 * bins> {};

template <typename Item> using Column = std::array<Item*, height>;

struct Kernels {
    /// The bins are multiplied by `turn`.
    void (*analyse)(const Model&, const Dealt& in, std::complex<float> turn, int tiles,
                    Spectra& out);
    /// Adds the chroma of a row of tiles to `out`.
    void (*separate)(const Model&, const Column<const Spectra>& in, int tiles,
                     const Column<Spectra>& out);
    /// Undoes analyse(), but for the first and the last `hop` samples.
    void (*synthesise)(const Model&, const Spectra& in, std::complex<float> turn, int tiles,
                       Dealt& out);
};

/// The fastest that this processor runs.
Kernels kernels();
/// Plain loops, which define the results.
Kernels reference_kernels();

} // namespace bp::composite::tiles
