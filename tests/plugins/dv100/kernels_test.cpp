// The kernels against the plain ones on every target, and the plain ones against the standard.
#include "dv100/video/picture_encoder.hpp"
#include "streams.hpp"
#include "support/targets.hpp"

#include <rapidcheck/gtest.h>

#include <bitset>
#include <numbers>
#include <random>

namespace bp::test {
namespace {

using namespace dv100;

void in_turn(int count, const std::function<void(int)>& body) {
    for (int index = 0; index < count; ++index) {
        body(index);
    }
}

Word word_for(int run, int level) {
    return words().at(run).at((2 * std::abs(level)) + (level < 0 ? 1 : 0));
}

TEST(Codes, AreThoseOfTable28) {
    const auto spelt = [](int run, int level) {
        const Word word = word_for(run, level);
        return std::bitset<32>(word.bits).to_string().substr(32 - word.length);
    };
    EXPECT_EQ(spelt(0, 1), "000");
    EXPECT_EQ(spelt(1, -1), "01111");
    EXPECT_EQ(spelt(0, 11), "11011110");
    EXPECT_EQ(spelt(14, 1), "1111000110");
    EXPECT_EQ(spelt(1, 10), "11111001010");
    EXPECT_EQ(spelt(1, -17), "1111101111111");
    EXPECT_EQ(spelt(0, 23), "1111111"
                            "00010111"
                            "0");
    EXPECT_EQ(spelt(2, 12), "11111001111"
                            "111010100");
    EXPECT_EQ(spelt(62, -255), "1111110111101"
                               "1111111111111111");
}

TEST(Codes, ReadBackForEveryRunAndLevel) {
    for (int run = 0; run < 63; ++run) {
        for (int level = -most_level; level <= most_level; level += level == -1 ? 2 : 1) {
            const Word word = word_for(run, level);
            const std::uint64_t bits = std::uint64_t{word.bits} << (64 - word.length);
            const Code first = code_in(static_cast<std::uint16_t>(bits >> 48));
            const Code second =
                first.level != 0 ? Code{0, 0, first.level}
                                 : code_in(static_cast<std::uint16_t>(bits << first.length >> 48));
            ASSERT_EQ(first.length + second.length, word.length) << run << ", " << level;
            ASSERT_EQ(first.advance + second.advance, run + 1);
            ASSERT_EQ(second.level, level);
        }
    }
}

/// The formula of 4.2.1.
double sample_by_formula(const Macroblock& macroblock, const Weights& weights, int block, int x,
                         int y) {
    const auto basis = [](int frequency, int place) {
        return (frequency == 0 ? std::sqrt(0.125) : 0.5) *
               std::cos(std::numbers::pi * frequency * ((2 * place) + 1) / 16);
    };
    double sum = 128 + (macroblock.dc.at(block) / 2.0);
    for (int index = 1; index < coefficients; ++index) {
        const int level = macroblock.levels.at(Spectrum::index_of(index % 8, block, index / 8));
        const double coefficient =
            level * macroblock.steps.at(block) * weights.of_block(block).at(index) / 32.0;
        sum += std::floor(coefficient + 0.5) * basis(index % 8, x) * basis(index / 8, y);
    }
    return std::clamp(sum, 0.0, 255.0);
}

Macroblock any_macroblock(std::mt19937& random, int most_step, int most_size) {
    Macroblock macroblock;
    for (int block = 0; block < macroblock_blocks; ++block) {
        macroblock.dc.at(block) = static_cast<std::int16_t>((random() % 512) - 256);
        macroblock.steps.at(block) = static_cast<std::int16_t>(1 + (random() % most_step));
        for (auto count = random() % 20; count > 0; --count) {
            macroblock.levels.at((8 * block) + spectrum_scan.at(1 + (random() % 63))) =
                static_cast<std::int16_t>((random() % ((2 * most_size) + 1)) - most_size);
        }
    }
    return macroblock;
}

RC_GTEST_PROP(InverseDct, FollowsTheFormula, (unsigned seed)) {
    std::mt19937 random(seed);
    const Weights& weights =
        weights_of(system_named(seed % 2 == 0 ? "DV100 720/50p" : "DV100 1080/50i"));
    const Macroblock macroblock = any_macroblock(random, 6, 4);
    Tile tile;
    RC_ASSERT(reference_decode_kernels().reconstruct(macroblock, spread_weights(weights), tile));
    for (int index = 0; index < std::ssize(tile); ++index) {
        const double exact =
            sample_by_formula(macroblock, weights, index / 8 % 8, index % 8, index / 64);
        RC_ASSERT(std::abs(tile.at(index) - exact) < 0.85);
    }
}

RC_GTEST_PROP(Kernels, ReconstructAsThePlainOneDoes, (unsigned seed)) {
    std::mt19937 random(seed);
    const Spectrum weights = spread_weights(weights_of(system_named("DV100 720/50p")));
    const Macroblock macroblock = any_macroblock(random, std::array{8, 40, 416}.at(seed % 3),
                                                 std::array{3, 20, 255}.at(seed / 3 % 3));
    Tile plain;
    const bool is_possible = reference_decode_kernels().reconstruct(macroblock, weights, plain);
    on_every_target([&] {
        Tile quick;
        RC_ASSERT(decode_kernels().reconstruct(macroblock, weights, quick) == is_possible);
        RC_ASSERT(quick == plain);
    });
}

/// Noise with some blocks ended early, so that every pass has bits, and some blocks none at all.
TEST(Kernels, ReadAnyBytesAsThePlainOneDoes) {
    std::mt19937 random(370);
    std::array<int, 2> outcomes{};
    for (int turn = 0; turn < 10000; ++turn) {
        std::vector<std::uint8_t> bytes(segment_bytes + read_beyond_segment);
        std::ranges::generate(bytes, [&] {
            const auto kept = turn % 2 == 0 ? 0xFF : random();
            return random() & kept;
        });
        for (int block = 0; block < segment_blocks; ++block) {
            if (static_cast<int>(random() % 10) < turn % 7) {
                bytes.at((block / 8 * dif::block_bytes) + area_starts.at(block % 8) + 1) = 0x06;
            }
        }
        Macroblocks plain;
        const bool is_read = reference_decode_kernels().read(bytes.data(), plain);
        ++outcomes.at(is_read ? 1 : 0);
        on_every_target([&] {
            Macroblocks quick;
            ASSERT_EQ(decode_kernels().read(bytes.data(), quick), is_read) << turn;
            ASSERT_TRUE(!is_read || quick == plain) << turn;
        });
    }
    EXPECT_GT(std::ranges::min(outcomes), 300);
}

struct OwnPicture {
    explicit OwnPicture(const dif::System& of)
        : system(of), samples(2 * system.width * system.height) {}

    template <typename Sample> Planes<Sample> planes() {
        const int size = system.width * system.height;
        const int half = system.width / 2;
        return {Plane<Sample>{samples.data(), system.width, system.width, system.height},
                Plane<Sample>{&samples[size], half, half, system.height},
                Plane<Sample>{&samples[size * 3 / 2], half, half, system.height}};
    }

    const dif::System& system;
    std::vector<std::uint8_t> samples;
};

/// Bands of ever harder content: flat, ramps, combed edges, and noise up to full scale.
OwnPicture trying_picture(const dif::System& system) {
    OwnPicture picture(system);
    std::mt19937 random(1620);
    for (const Plane<std::uint8_t>& plane : picture.planes<std::uint8_t>()) {
        for (int y = 0; y < plane.height; ++y) {
            for (int x = 0; x < plane.width; ++x) {
                const auto noise = static_cast<int>(random() % 256);
                const std::array kinds{y * 2,
                                       x + (noise % 3),
                                       ((x + (y % 2 * 5)) / 7 % 2) * 255,
                                       100 + (noise % 24),
                                       noise,
                                       noise % 2 * 255,
                                       (x + y) / 2 % 2 * 255};
                plane.at(x, y) = static_cast<std::uint8_t>(
                    kinds.at(((y / 48) + (x / 200)) % (1 + (7 * x / plane.width))));
            }
        }
    }
    return picture;
}

TEST(Kernels, EncodeAsThePlainOnesDo) {
    for (const auto& [name, quality] : {std::pair("DV100 1080/60i", Quality::normal),
                                        {"DV100 720/50p", Quality::fast},
                                        {"DV100 720/60p", Quality::best}}) {
        OwnPicture picture = trying_picture(system_named(name));
        const auto coded_with = [&, quality = quality](const EncodeKernels& kernels) {
            std::vector<std::uint8_t> bytes(picture.system.bytes());
            PictureEncoder(picture.system, quality, kernels)
                .encode(picture.planes<const std::uint8_t>(), 0, bytes, in_turn);
            return bytes;
        };
        const std::vector<std::uint8_t> plain = coded_with(reference_encode_kernels());
        on_every_target(
            [&, name = name] { EXPECT_TRUE(coded_with(encode_kernels()) == plain) << name; });
    }
}

void expect_to_conform(dif::Bytes segment) {
    Macroblocks macroblocks;
    const SegmentReading reading = read_segment(segment, dif::segment_macroblocks, macroblocks);
    for (int index = 0; index < segment_blocks; ++index) {
        const std::uint8_t* block = &segment[index / 8 * dif::block_bytes];
        const BlockHeader header = BlockHeader::of(block + area_starts.at(index % 8));
        ASSERT_EQ(reading.at(index / 8).at(index % 8).end, BlockReading::End::marked);
        ASSERT_TRUE(is_in_table_26(quantiser_of(block), header.block_class));
        ASSERT_GE(header.dc, -most_dc);
        ASSERT_TRUE(index % 8 == 0 || header.by_fields);
    }
    for (const Macroblock& macroblock : macroblocks) {
        Tile tile;
        ASSERT_TRUE(
            decode_kernels().reconstruct(macroblock, spread_weights(weights_of(hd_50i())), tile));
    }
}

TEST(Encoder, EndsEveryBlockAndKeepsToTable26WhateverItIsGiven) {
    OwnPicture picture = trying_picture(hd_50i());
    for (const Quality quality : {Quality::fast, Quality::normal, Quality::best}) {
        std::vector<std::uint8_t> bytes(hd_50i().bytes());
        PictureEncoder(hd_50i(), quality)
            .encode(picture.planes<const std::uint8_t>(), 0, bytes, in_turn);
        for (const dif::Segment& segment : dif::segments_of(hd_50i(), 0)) {
            ASSERT_NO_FATAL_FAILURE(
                expect_to_conform(std::span(bytes).subspan(offset_of(hd_50i(), 0, segment.block))));
        }
    }
}

TEST(Places, CoverEveryPictureOnce) {
    for (const dif::System& system : dif::systems()) {
        for (int half = 0; half < system.pictures_in_frame(); ++half) {
            std::vector<int> hits(system.width * system.height / 64);
            for (const dif::Segment& segment : dif::segments_of(system, half)) {
                for (const dif::Place& place : segment.places) {
                    for (int cell = 0; cell < place.width * place.height / 64; ++cell) {
                        const int across = place.width / 8;
                        ++hits.at((((place.y / 8) + (cell / across)) * system.width / 8) +
                                  (place.x / 8) + (cell % across));
                    }
                }
            }
            EXPECT_THAT(hits, testing::Each(1)) << system.name;
        }
    }
}

} // namespace
} // namespace bp::test
