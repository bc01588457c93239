#include "owned_picture.hpp"
#include "signal/colour.hpp"
#include "signal/resample_kernels.hpp"
#include "signal/sound_resampler.hpp"
#include "support/targets.hpp"

#include <gtest/gtest.h>
#include <hwy/targets.h>
#include <rapidcheck/gtest.h>

#include <cmath>
#include <numbers>
#include <numeric>
#include <random>

namespace bp::signal {
namespace {

using test::OwnedPicture;

constexpr double turn = 2 * std::numbers::pi;

/// Evenly from `lowest` to `highest`, whatever the size of the test case.
int any(int lowest, int highest) {
    return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(lowest, highest + 1));
}

PictureFormat any_format(int smallest_side = 1) {
    PictureFormat format{
        .width = any(smallest_side, 150),
        .height = any(smallest_side, smallest_side + 30),
        .depth = *rc::gen::element(8, 10, 12, 16),
        .matrix = *rc::gen::element(Matrix::rgb, Matrix::bt601, Matrix::bt709, Matrix::bt2020),
        .range = *rc::gen::element(Range::limited, Range::full),
        .siting = *rc::gen::element(Siting::left, Siting::centre, Siting::top_left)};
    format.chroma_shift_x = format.is_rgb() ? 0 : any(0, 2);
    format.chroma_shift_y = format.is_rgb() ? 0 : any(0, 1);
    return format;
}

Placement filling(const PictureFormat& from, const PictureFormat& to, Rows rows = Rows::all) {
    return {Axis::filling(from.width, to.width), Axis::filling(from.height, to.height), rows, rows};
}

/// Noise with long runs of the two extreme codes, which make the largest sums.
auto noise(int highest, int seed) {
    return [highest, random = std::minstd_rand(seed)](int, int x, int y) mutable {
        const int code = static_cast<int>(random() % (highest + 1));
        return (x / 40) % 2 == 0 ? code : highest * (((x / 3) + (y / 3)) % 2);
    };
}

using test::on_every_target;

template <typename Item> std::vector<Item> random_row(int count, int lowest, int highest) {
    std::vector<Item> row(count);
    auto code = noise(highest - lowest, any(1, 1'000'000));
    for (int x = 0; x < count; ++x) {
        row[x] = static_cast<Item>(lowest + code(0, x, 0));
    }
    return row;
}

Filter any_filter(int count) {
    const double step = any(20, 700) / 100.0;
    return design_filter({40 + (any(0, 4) / 4.0), step, count, std::max(step, 1.0)}, Lobes::five);
}

RC_GTEST_PROP(Filter, HasUnityGainAndIsCentredOnItsPlace, ()) {
    const SamplePoints points{any(-500, 500) / 100.0, any(10, 900) / 100.0, 20,
                              any(100, 900) / 100.0};
    const Filter filter = design_filter(points, *rc::gen::element(Lobes::four, Lobes::five));
    for (int i = 0; i < points.count; ++i) {
        int sum = 0;
        double centre = 0;
        for (int tap = 0; tap < filter.padded_taps; ++tap) {
            sum += filter.weights_of(i)[tap];
            centre += filter.weights_of(i)[tap] * (filter.starts[i] + tap) / 16384.0;
        }
        RC_ASSERT(sum == 16384);
        RC_ASSERT(std::abs(centre - (points.first + (i * points.step))) < 0.01 * points.stretch);
    }
}

template <typename Code> void check_filter_down(int depth) {
    const int width = any(1, 200);
    const int padded = round_up(width, column_block);
    const Filter filter = any_filter(1);
    std::vector<std::vector<Code>> rows(filter.taps);
    std::vector<const Code*> starts;
    for (std::vector<Code>& row : rows) {
        row = random_row<Code>(padded, 0, (1 << depth) - 1);
        starts.push_back(row.data());
    }
    const std::span<const Code* const> taps(starts);
    const Scaling scaling = code_scaling(depth, narrow_precision);
    std::vector<std::int16_t> expected(width);
    reference::filter_down(taps, filter.weights_of(0), scaling, std::span(expected));
    on_every_target([&] {
        std::vector<std::int16_t> result(padded);
        simd::filter_down(taps, filter.weights_of(0), scaling, std::span(result).first(width));
        result.resize(width);
        RC_ASSERT(result == expected);
    });
}

RC_GTEST_PROP(Kernels, FilterDownMatchesTheReference, ()) {
    check_filter_down<std::uint8_t>(8);
    check_filter_down<std::uint16_t>(any(9, deepest_narrow_code));
}

RC_GTEST_PROP(Kernels, FilterAcrossMatchesTheReference, ()) {
    const Filter filter = any_filter(any(1, 100));
    const auto row =
        random_row<std::int16_t>(filter.starts.back() + filter.padded_taps, -32768, 32767);
    std::vector<std::int16_t> expected(filter.count);
    reference::filter_across(row.data(), filter, expected.data());
    on_every_target([&] {
        std::vector<std::int16_t> result(filter.starts.size());
        simd::filter_across(row.data(), filter, result.data());
        result.resize(filter.count);
        RC_ASSERT(result == expected);
    });
}

template <typename Code> void check_mix(int depth) {
    const int width = any(1, 200);
    const int padded = round_up(width, column_block);
    const int shift = narrow_precision.gain_bits + narrow_precision.bits - depth;
    const Mix mix{{any(-18000, 18000), any(-18000, 18000), any(-18000, 18000)},
                  {any(0, 1 << 28), shift},
                  any(0, 4),
                  (1 << depth) - any(1, 5)};
    const auto a = random_row<std::int16_t>(padded, -32768, 32767);
    const auto b = random_row<std::int16_t>(padded, -32768, 32767);
    const auto c = random_row<std::int16_t>(padded, -32768, 32767);
    const MixRows<std::int16_t> rows{a.data(), b.data(), c.data()};
    std::vector<Code> expected(width);
    reference::mix_rows(rows, mix, std::span(expected));
    on_every_target([&] {
        std::vector<Code> result(padded);
        simd::mix_rows(rows, mix, std::span(result).first(width));
        result.resize(width);
        RC_ASSERT(result == expected);
    });
}

RC_GTEST_PROP(Kernels, MixMatchesTheReference, ()) {
    check_mix<std::uint8_t>(8);
    check_mix<std::uint16_t>(any(9, deepest_narrow_code));
}

RC_GTEST_PROP(Resampler, CopiesEveryCodeWhenNothingChanges, ()) {
    const PictureFormat format = any_format();
    const OwnedPicture source(format, noise(format.max_code(), 1));
    const OwnedPicture target(format);
    Resampler(format, format, filling(format, format)).run(source.planes(), target.planes());
    RC_ASSERT(target.codes() == source.codes());
}

RC_GTEST_PROP(Resampler, KeepsAFlatColourBetweenAnyFormats, ()) {
    const PictureFormat from = any_format();
    const PictureFormat to = any_format();
    Triple codes = rgb_to_codes(from)({any(5, 95) / 100.0, any(5, 95) / 100.0, any(5, 95) / 100.0});
    std::ranges::transform(codes, codes.begin(), [](double code) { return std::round(code); });
    const OwnedPicture source(from,
                              [&](int plane, int, int) { return static_cast<int>(codes[plane]); });
    const OwnedPicture target(to);
    for (const Rows rows : {Rows::top_field, Rows::bottom_field}) {
        Resampler(from, to, filling(from, to, rows)).run(source.planes(), target.planes());
    }
    const Triple expected = codes_to_codes(from, to)(codes);
    // The gains of the vector kernels have 13 bits, which shows at a depth of 12.
    const double tolerance = to.depth == 12 ? 0.85 : 0.6;
    double worst = 0;
    target.each_sample([&](int plane, int x, int y) {
        worst = std::max(worst, std::abs(target.at(plane, x, y) - expected[plane]));
    });
    RC_ASSERT(worst < tolerance);
}

RC_GTEST_PROP(Resampler, WritesEverySampleAlikeInAnyNumberOfBands, ()) {
    const PictureFormat from = any_format();
    const PictureFormat to = any_format();
    const auto any_axis = [](int source, int target) {
        return Axis{any(-100, 100 * source) / 100.0, any(5, 600) / 100.0, any(0, target),
                    any(0, target)};
    };
    const Resampler resampler(from, to,
                              {any_axis(from.width, to.width), any_axis(from.height, to.height),
                               *rc::gen::element(Rows::all, Rows::top_field, Rows::bottom_field)});
    const OwnedPicture source(from, noise(from.max_code(), 1));
    const OwnedPicture whole(to, noise(to.max_code(), 2));
    const OwnedPicture banded(to, noise(to.max_code(), 3));
    resampler.run(source.planes(), whole.planes());
    const int bands = any(2, 9);
    for (int band = bands - 1; band >= 0; --band) {
        resampler.run(source.planes(), banded.planes(), band, bands);
    }
    RC_ASSERT(banded.codes() == whole.codes());
}

/// Where a sample lies among the luma samples.
std::pair<double, double> place_of(const PictureFormat& format, int plane, int x, int y) {
    const int across = plane == 0 ? 1 : 1 << format.chroma_shift_x;
    const int down = plane == 0 ? 1 : 1 << format.chroma_shift_y;
    return {(x * across) + (format.siting == Siting::centre ? (across - 1) / 2.0 : 0),
            (y * down) + (format.siting == Siting::top_left ? 0 : (down - 1) / 2.0)};
}

RC_GTEST_PROP(Resampler, PutsChromaWhereItsSitingSays, ()) {
    PictureFormat from = any_format(100);
    PictureFormat to = any_format(100);
    to.width = from.width;
    to.height = from.height;
    to.depth = from.depth = 12;
    to.matrix = from.matrix = Matrix::bt709;
    to.range = from.range;
    const auto slope = [](const PictureFormat& format, int plane, int x, int y) {
        const auto [across, down] = place_of(format, plane, x, y);
        return static_cast<int>(100 + (plane == 1 ? 24 * across : 24 * down));
    };
    const OwnedPicture source(from,
                              [&](int plane, int x, int y) { return slope(from, plane, x, y); });
    const OwnedPicture target(to);
    for (const Rows rows : {Rows::top_field, Rows::bottom_field}) {
        Resampler(from, to, filling(from, to, rows)).run(source.planes(), target.planes());
    }
    const int x = to.shape(1).width / 2;
    const int y = (to.shape(1).height / 2) + any(0, 1);
    RC_ASSERT(std::abs(target.at(1, x, y) - slope(to, 1, x, y)) <= 1);
    RC_ASSERT(std::abs(target.at(2, x, y) - slope(to, 2, x, y)) <= 1);
}

/// A quarter of a second of a sine, resampled in runs of `run` samples.
std::vector<float> resampled_tone(double hertz, int from, int to, int run) {
    const SoundResampler resampler(from, to);
    std::vector<float> result(to / 4);
    for (int first = 0; first < std::ssize(result); first += run) {
        const Span samples{first, std::min<std::int64_t>(first + run, std::ssize(result))};
        const Span needed = resampler.input_for(samples);
        std::vector<float> input;
        for (std::int64_t n = needed.first; n < needed.end; ++n) {
            input.push_back(
                static_cast<float>(std::sin(turn * hertz * static_cast<double>(n) / from)));
        }
        resampler.run({input.data(), 0, static_cast<int>(input.size()), 1}, samples,
                      {&result[first], 0, static_cast<int>(samples.count()), 1});
    }
    return result;
}

TEST(SoundResampler, KeepsLevelPitchAndPhaseToNineTenthsOfNyquist) {
    for (const auto& [from, to] : {std::pair{44100, 48000},
                                   {32000, 48000},
                                   {96000, 48000},
                                   {48000, 44100},
                                   {47952, 48001}}) {
        for (const double hertz : {997.0, 0.45 * std::min(from, to)}) {
            const std::vector<float> result = resampled_tone(hertz, from, to, 1920);
            double worst = 0;
            for (int n = 0; n < std::ssize(result); ++n) {
                worst = std::max(worst, std::abs(result[n] - std::sin(turn * hertz * n / to)));
            }
            EXPECT_LT(worst, 3e-5) << hertz << " Hz from " << from << " to " << to;
        }
    }
}

TEST(SoundResampler, RemovesWhatWouldAlias) {
    for (const double hertz : {24100.0, 30000.0, 47000.0}) {
        EXPECT_LT(std::ranges::max(resampled_tone(hertz, 96000, 48000, 1920)), 1.2e-5) << hertz;
    }
}

TEST(SoundResampler, GivesTheSameSamplesInRunsOfAnyLength) {
    EXPECT_EQ(resampled_tone(997, 44100, 48000, 37), resampled_tone(997, 44100, 48000, 12000));
}

TEST(SoundResampler, KeepsTheLengthAndRefusesAbsurdRates) {
    EXPECT_EQ(SoundResampler(44100, 48000).length_of(44100 * 3), 48000 * 3);
    EXPECT_THROW(SoundResampler(1, 48000), Refusal);
    EXPECT_THROW(SoundResampler(48000, 2'000'000'000), Refusal);
}

} // namespace
} // namespace bp::signal
