// The Highway kernels against the plain ones, on seeded random rows.
#include "analogue/filters.hpp"
#include "composite/tiles/kernels.hpp"
#include "support/matchers.hpp"
#include "support/targets.hpp"

#include <random>

namespace bp::test {
namespace {

namespace tiles = composite::tiles;
using Floats = std::vector<float>;

Floats random_floats(std::mt19937& random, std::size_t count) {
    std::uniform_real_distribution<float> spread(-1100, 1100);
    Floats values(count);
    std::ranges::generate(values, [&] { return spread(random); });
    return values;
}

TEST(AnalogueKernels, GiveTheSameResultsAsThePlainOnes) {
    on_every_target([] {
        std::mt19937 random(470);
        for (int turn = 0; turn < 200; ++turn) {
            const int count = static_cast<int>(random() % 200);
            const int taps = 4 * (1 + static_cast<int>(random() % 10));
            const Floats in = random_floats(random, 900);
            const Floats weights = random_floats(random, taps * (analogue::Polyphase::phases + 1));
            const analogue::Walk walk{static_cast<std::int64_t>(random()),
                                      static_cast<std::int64_t>(3 * random())};
            const std::array rows{in.data(), &in[7], &in[301]};
            const auto seed = static_cast<std::uint32_t>(random());
            const auto results_of = [&](const analogue::Kernels& kernels) {
                std::vector<Floats> all(4, Floats(count));
                std::vector<std::int16_t> codes(count);
                kernels.convolve(in.data(), weights.data(), taps - 1, count, all[0].data());
                kernels.interpolate(in.data(), {weights.data(), taps}, walk, count, all[1].data());
                kernels.mix(rows.data(), weights.data(), 3, count, all[2].data());
                kernels.noise(seed, count, all[3].data());
                const bool clips = kernels.narrow(in.data(), 29.9F, count, codes.data());
                return std::tuple(all, codes, clips);
            };
            ASSERT_EQ(results_of(analogue::kernels()), results_of(analogue::reference_kernels()))
                << turn;
        }
    });
}

/// A row of tiles through all three kernels, as samples again.
Floats chroma_by(const tiles::Kernels& kernels, const tiles::Model& model, const Floats& field) {
    constexpr int count = 24;
    std::vector<tiles::Spectra> spectra(tiles::height);
    std::vector<tiles::Spectra> sums(tiles::height);
    tiles::Column<const tiles::Spectra> in{};
    tiles::Column<tiles::Spectra> out{};
    tiles::Dealt dealt{};
    auto sample = field.begin();
    for (int y = 0; y < tiles::height; ++y) {
        for (auto& part : dealt) {
            std::ranges::generate(part, [&] { return *sample++; });
        }
        kernels.analyse(model, dealt, std::polar(1.0F, static_cast<float>(y)), count, spectra[y]);
        in[y] = &spectra[y];
        out[y] = &sums[y];
    }
    kernels.separate(model, in, count, out);
    Floats chroma;
    for (int y = 0; y < tiles::height; ++y) {
        kernels.synthesise(model, sums[y], std::polar(1.0F, static_cast<float>(y)), count, dealt);
        for (const auto& part : dealt) {
            chroma.insert(chroma.end(), part.begin() + 1, part.begin() + count);
        }
    }
    return chroma;
}

TEST(TileKernels, AgreeWithThePlainOnesToAFractionOfACode) {
    std::mt19937 random(1700);
    for (const char* system : {"ntsc", "pal", "pal-m"}) {
        const tiles::Model model(analogue::system_named(system));
        const Floats field =
            random_floats(random, tiles::height * sizeof(tiles::Dealt) / sizeof(float));
        const Floats expected = chroma_by(tiles::reference_kernels(), model, field);
        EXPECT_GT(std::ranges::max(expected), 50);
        on_every_target([&] {
            EXPECT_THAT(chroma_by(tiles::kernels(), model, field),
                        testing::Pointwise(testing::FloatNear(0.01F), expected));
        });
    }
}

} // namespace
} // namespace bp::test
