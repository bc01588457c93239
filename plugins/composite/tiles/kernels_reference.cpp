#include "composite/tiles/kernels.hpp"

#include <numbers>

namespace bp::composite::tiles {
namespace {

using Bin = std::complex<float>;
using Tile = PerBin<std::array<Bin, height>>;

Bin value_at(const Spectra& spectra, int bin, int tile) {
    return {spectra[2 * bin][tile], spectra[(2 * bin) + 1][tile]};
}

void set_value(Spectra& spectra, int bin, int tile, Bin value) {
    spectra[2 * bin][tile] = value.real();
    spectra[(2 * bin) + 1][tile] = value.imag();
}

void analyse(const Model& model, const Dealt& in, Bin turn, int tiles, Spectra& out) {
    for (int tile = 0; tile < tiles; ++tile) {
        for (int bin = 0; bin < bins; ++bin) {
            Bin sum;
            for (int x = 0; x < width; ++x) {
                const Bin weight(model.analysis[2 * bin][x], model.analysis[(2 * bin) + 1][x]);
                sum += weight * in[x % hop][tile + (x / hop)];
            }
            set_value(out, bin, tile, sum * turn);
        }
    }
}

Tile transformed(const Tile& in, float direction) {
    Tile out{};
    for (int to = 0; to < height; ++to) {
        for (int from = 0; from < height; ++from) {
            const auto steps = static_cast<float>(to * from % height);
            const Bin turn =
                std::polar(1.0F, direction * 2 * std::numbers::pi_v<float> * steps / height);
            for (int bin = 0; bin < bins; ++bin) {
                out[bin][to] += in[bin][from] * turn;
            }
        }
    }
    return out;
}

Tile chroma_of(const Model& model, const Tile& in) {
    const auto mirrored = [](const auto& table, int bin, int y) {
        return table[bins - 1 - bin][(height - y) % height];
    };
    const auto weaker = [&](int bin, int y) {
        return std::min(std::norm(in[bin][y]), std::norm(mirrored(in, bin, y)));
    };
    float luma_strength = least_luma;
    float chroma_strength = least_chroma;
    for (int bin = 0; bin < bins; ++bin) {
        for (int y = 0; y < height; ++y) {
            luma_strength += std::norm(in[bin][y]) * model.luma_evidence[bin][y];
            chroma_strength += weaker(bin, y) * model.chroma_evidence[bin][y];
        }
    }
    Tile out{};
    for (int bin = 0; bin < bins; ++bin) {
        for (int y = 0; y < height; ++y) {
            const float usual = chroma_strength * model.chroma[bin][y];
            const float chroma = std::sqrt(usual * weaker(bin, y)) + (model.chroma_floor * usual);
            const float luma = luma_strength * model.luma[bin][y];
            const float image = chroma + (luma_strength * mirrored(model.luma, bin, y));
            const float shared = chroma * model.kinship[bin][y];
            const Bin rest = (image * in[bin][y]) - (shared * std::conj(mirrored(in, bin, y)));
            out[bin][y] =
                in[bin][y] - (rest * (luma / (((chroma + luma) * image) - (shared * shared))));
        }
    }
    return out;
}

void separate(const Model& model, const Column<const Spectra>& in, int tiles,
              const Column<Spectra>& out) {
    for (int tile = 0; tile < tiles; ++tile) {
        Tile values{};
        for (int bin = 0; bin < bins; ++bin) {
            for (int y = 0; y < height; ++y) {
                values[bin][y] = value_at(*in[y], bin, tile) * model.window[y];
            }
        }
        values = transformed(chroma_of(model, transformed(values, -1)), 1);
        for (int bin = 0; bin < bins; ++bin) {
            for (int y = 0; y < height; ++y) {
                set_value(*out[y], bin, tile,
                          value_at(*out[y], bin, tile) + (values[bin][y] * model.window[y]));
            }
        }
    }
}

void synthesise(const Model& model, const Spectra& in, Bin turn, int tiles, Dealt& out) {
    out = {};
    for (int tile = 0; tile < tiles; ++tile) {
        for (int bin = 0; bin < bins; ++bin) {
            const Bin value = value_at(in, bin, tile) * std::conj(turn);
            for (int x = 0; x < width; ++x) {
                out[x % hop][tile + (x / hop)] +=
                    (value.real() * model.synthesis[2 * bin][x]) +
                    (value.imag() * model.synthesis[(2 * bin) + 1][x]);
            }
        }
    }
}

} // namespace

Kernels reference_kernels() {
    return {analyse, separate, synthesise};
}

} // namespace bp::composite::tiles
