#include "composite/tiles/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "composite/tiles/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bp::composite::tiles::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// Each lane has a tile of its own.
constexpr hn::CappedTag<float, tile_block> floats;
constexpr int lanes = static_cast<int>(hn::MaxLanes(floats));
using Real = hn::Vec<decltype(floats)>;

struct Complex {
    Real re;
    Real im;
};
using Upright = std::array<Complex, height>;
using Tile = PerBin<Upright>;

HWY_INLINE Real all(float value) {
    return hn::Set(floats, value);
}

HWY_INLINE Complex sum(Complex a, Complex b) {
    return {a.re + b.re, a.im + b.im};
}

HWY_INLINE Complex difference(Complex a, Complex b) {
    return {a.re - b.re, a.im - b.im};
}

HWY_INLINE Complex turned(Complex a, std::complex<float> turn) {
    const Real re = all(turn.real());
    const Real im = all(turn.imag());
    return {hn::NegMulAdd(a.im, im, a.re * re), hn::MulAdd(a.re, im, a.im * re)};
}

HWY_INLINE Real power(Complex a) {
    return hn::MulAdd(a.re, a.re, a.im * a.im);
}

HWY_INLINE Complex load(const Spectra& spectra, int bin, int tile) {
    return {hn::Load(floats, &spectra[2 * bin][tile]),
            hn::Load(floats, &spectra[(2 * bin) + 1][tile])};
}

HWY_INLINE void store(Complex value, Spectra& spectra, int bin, int tile) {
    hn::Store(value.re, floats, &spectra[2 * bin][tile]);
    hn::Store(value.im, floats, &spectra[(2 * bin) + 1][tile]);
}

void analyse(const Model& model, const Dealt& in, std::complex<float> turn, int tiles,
             Spectra& out) {
    constexpr int together = 3;
    for (int tile = 0; tile < tiles; tile += lanes) {
        for (int first = 0; first < bins; first += together) {
            std::array<Real, 2 * together> sums;
            sums.fill(all(0));
#pragma GCC unroll 32
            for (int x = 0; x < width; ++x) {
                const Real sample = hn::LoadU(floats, &in[x % hop][tile + (x / hop)]);
#pragma GCC unroll 6
                for (int part = 0; part < 2 * together; ++part) {
                    sums[part] =
                        hn::MulAdd(sample, all(model.analysis[(2 * first) + part][x]), sums[part]);
                }
            }
#pragma GCC unroll 3
            for (int bin = 0; bin < together; ++bin) {
                store(turned({sums[2 * bin], sums[(2 * bin) + 1]}, turn), out, first + bin, tile);
            }
        }
    }
}

void synthesise(const Model& model, const Spectra& in, std::complex<float> turn, int tiles,
                Dealt& out) {
    constexpr int together = 8;
    for (auto& samples : out) {
        samples[0] = 0;
    }
    for (int tile = 0; tile < tiles; tile += lanes) {
        std::array<Real, 2 * bins> parts;
        for (int bin = 0; bin < bins; ++bin) {
            const Complex value = turned(load(in, bin, tile), std::conj(turn));
            parts[2 * bin] = value.re;
            parts[(2 * bin) + 1] = value.im;
        }
        // The later halves come first, and the earlier halves are added to their neighbours'.
        for (int first = width - together; first >= 0; first -= together) {
            std::array<Real, together> sums;
            sums.fill(all(0));
#pragma GCC unroll 18
            for (int part = 0; part < 2 * bins; ++part) {
#pragma GCC unroll 8
                for (int x = 0; x < together; ++x) {
                    sums[x] =
                        hn::MulAdd(parts[part], all(model.synthesis[part][first + x]), sums[x]);
                }
            }
#pragma GCC unroll 8
            for (int x = 0; x < together; ++x) {
                float* to = &out[(first + x) % hop][tile + (first / hop)];
                hn::StoreU(first < hop ? sums[x] + hn::LoadU(floats, to) : sums[x], floats, to);
            }
        }
    }
}

HWY_INLINE std::array<Complex, 4> transform_four(Complex a, Complex b, Complex c, Complex d) {
    const Complex even_sum = sum(a, c);
    const Complex even = difference(a, c);
    const Complex odd_sum = sum(b, d);
    const Complex odd = difference(b, d);
    return {sum(even_sum, odd_sum), Complex{even.re + odd.im, even.im - odd.re},
            difference(even_sum, odd_sum), Complex{even.re - odd.im, even.im + odd.re}};
}

/// The Fourier transform of 16 values, as four of four and four more.
HWY_INLINE void transform(const Upright& in, Upright& out) {
    constexpr float near = 0.92387953F;
    constexpr float half = 0.70710678F;
    constexpr float far = 0.38268343F;
    constexpr std::array<std::complex<float>, 10> turns{{{1, 0},
                                                         {near, -far},
                                                         {half, -half},
                                                         {far, -near},
                                                         {0, -1},
                                                         {-far, -near},
                                                         {-half, -half},
                                                         {-near, -far},
                                                         {-1, 0},
                                                         {-near, far}}};
    Upright middle;
#pragma GCC unroll 4
    for (int start = 0; start < 4; ++start) {
        const auto four = transform_four(in[start], in[start + 4], in[start + 8], in[start + 12]);
#pragma GCC unroll 4
        for (int index = 0; index < 4; ++index) {
            middle[(4 * index) + start] =
                start * index == 0 ? four[index] : turned(four[index], turns[start * index]);
        }
    }
#pragma GCC unroll 4
    for (int start = 0; start < 4; ++start) {
        const Complex* from = &middle[4 * start];
        const auto four = transform_four(from[0], from[1], from[2], from[3]);
#pragma GCC unroll 4
        for (int index = 0; index < 4; ++index) {
            out[start + (4 * index)] = four[index];
        }
    }
}

constexpr int opposite(int y) {
    return (height - y) % height;
}

/// The frequencies of a bin, up to the middle one, that stand for a pair of mirror images.
constexpr int pairs_in(int bin) {
    return bin == bins / 2 ? (height / 2) + 1 : height;
}

struct Strengths {
    Real luma;
    Real chroma;
};

HWY_INLINE Strengths strengths_of(const Model& model, const Tile& tile) {
    Strengths found{all(least_luma), all(least_chroma)};
    for (int bin = 0; bin <= bins / 2; ++bin) {
        const int image = bins - 1 - bin;
        // The middle bin meets each of its pairs twice.
        const float share = bin == image ? 0.5F : 1;
        Strengths sums{all(0), all(0)};
#pragma GCC unroll 16
        for (int y = 0; y < height; ++y) {
            const Real one = power(tile[bin][y]);
            const Real other = power(tile[image][opposite(y)]);
            sums.luma += hn::MulAdd(one, all(model.luma_evidence[bin][y]),
                                    other * all(model.luma_evidence[image][opposite(y)]));
            sums.chroma += hn::Min(one, other) * (all(model.chroma_evidence[bin][y]) +
                                                  all(model.chroma_evidence[image][opposite(y)]));
        }
        found = {hn::MulAdd(sums.luma, all(share), found.luma),
                 hn::MulAdd(sums.chroma, all(share), found.chroma)};
    }
    return found;
}

HWY_INLINE Complex without_luma(Complex own, Complex image, Real image_total, Real shared,
                                Real scale) {
    return {hn::NegMulAdd(hn::NegMulAdd(shared, image.re, image_total * own.re), scale, own.re),
            hn::NegMulAdd(hn::MulAdd(shared, image.im, image_total * own.im), scale, own.im)};
}

HWY_INLINE void keep_chroma(const Model& model, Tile& tile) {
    const Strengths strengths = strengths_of(model, tile);
    for (int bin = 0; bin <= bins / 2; ++bin) {
        const int image = bins - 1 - bin;
        for (int y = 0; y < pairs_in(bin); ++y) {
            const Complex one = tile[bin][y];
            const Complex other = tile[image][opposite(y)];
            const Real usual = strengths.chroma * all(model.chroma[bin][y]);
            const Real chroma = hn::MulAdd(usual, all(model.chroma_floor),
                                           hn::Sqrt(usual * hn::Min(power(one), power(other))));
            const Real one_luma = strengths.luma * all(model.luma[bin][y]);
            const Real other_luma = strengths.luma * all(model.luma[image][opposite(y)]);
            const Real one_total = chroma + one_luma;
            const Real other_total = chroma + other_luma;
            const Real shared = chroma * all(model.kinship[bin][y]);
            const Real scale = all(1) / hn::NegMulAdd(shared, shared, one_total * other_total);
            tile[bin][y] = without_luma(one, other, other_total, shared, one_luma * scale);
            tile[image][opposite(y)] =
                without_luma(other, one, one_total, shared, other_luma * scale);
        }
    }
}

void separate(const Model& model, const Column<const Spectra>& in, int tiles,
              const Column<Spectra>& out) {
    Tile frequencies;
    Upright values;
    for (int tile = 0; tile < tiles; tile += lanes) {
        for (int bin = 0; bin < bins; ++bin) {
#pragma GCC unroll 16
            for (int y = 0; y < height; ++y) {
                const Complex value = load(*in[y], bin, tile);
                values[y] = {value.re * all(model.window[y]), value.im * all(model.window[y])};
            }
            transform(values, frequencies[bin]);
        }
        keep_chroma(model, frequencies);
        for (int bin = 0; bin < bins; ++bin) {
            // A second transform gives the rows back in reverse.
            transform(frequencies[bin], values);
#pragma GCC unroll 16
            for (int y = 0; y < height; ++y) {
                const Real weight = all(model.window[y]);
                const Complex value = values[opposite(y)];
                const Complex earlier = load(*out[y], bin, tile);
                store({hn::MulAdd(value.re, weight, earlier.re),
                       hn::MulAdd(value.im, weight, earlier.im)},
                      *out[y], bin, tile);
            }
        }
    }
}

} // namespace

Kernels kernel_table() {
    return {analyse, separate, synthesise};
}

} // namespace bp::composite::tiles::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bp::composite::tiles {

HWY_EXPORT(kernel_table);

Kernels kernels() {
    return HWY_DYNAMIC_DISPATCH(kernel_table)();
}

} // namespace bp::composite::tiles
#endif
