// The Highway kernels against the plain ones.
#include "qc/kernels.hpp"
#include "qc/legal_range.hpp"
#include "signal/sound_levels.hpp"
#include "support/matchers.hpp"

#include <rapidcheck/gtest.h>

#include <random>

namespace bp::test {
namespace {

constexpr int padded = 256;

template <typename Sample> std::vector<Sample> noise(int bits) {
    std::mt19937 random(*rc::gen::arbitrary<unsigned>());
    std::vector<Sample> samples(padded);
    std::ranges::generate(samples, [&] { return static_cast<Sample>(random() % (1U << bits)); });
    return samples;
}

template <typename Sample> void compare_row_kernels(int depth) {
    const int count = *rc::gen::inRange(1, 200);
    std::array<std::vector<Sample>, 6> rows;
    std::ranges::generate(rows, [depth] { return noise<Sample>(depth); });
    const std::array<const Sample*, 3> now{rows[0].data(), rows[1].data(), rows[2].data()};
    const std::array<const Sample*, 3> before{rows[3].data(), rows[4].data(), rows[5].data()};
    const auto results = [&](const qc::Kernels& kernels) {
        std::vector out(9, std::vector<std::uint16_t>(padded, 100));
        kernels.of<Sample>().survey(now[0], before[0], std::max(depth - 12, 0), count,
                                    {out[0].data(), out[1].data(), out[2].data(), out[3].data()});
        kernels.of<Sample>().weave(now, before, depth - 8, count,
                                   {out[4].data(), out[5].data(), out[6].data(), out[7].data()});
        kernels.of<Sample>().blend(now, {5, 10, 1}, depth, count, out[8].data());
        std::ranges::for_each(out, [count](auto& row) { row.resize(count); });
        return out;
    };
    RC_ASSERT(results(qc::kernels()) == results(qc::reference_kernels()));
}

RC_GTEST_PROP(Kernels, OfRowsMatchTheReference, ()) {
    compare_row_kernels<std::uint8_t>(8);
    compare_row_kernels<std::uint16_t>(*rc::gen::element(10, 12, 16));
}

RC_GTEST_PROP(Kernels, OfGamutMatchTheReference, ()) {
    const int count = *rc::gen::inRange(1, 200);
    const std::array rows{noise<std::uint16_t>(15), noise<std::uint16_t>(15),
                          noise<std::uint16_t>(15)};
    const qc::GamutRule rule{
        {2048, 16384, 16384},
        {{{16384, 0, 25226}, {16384, -3001, -7499}, {16384, 29724, 0}, {16384, 0, 0}}},
        {2000, 2000, 2000, 5000},
        {11000, 11000, 11000, 9000}};
    const auto results = [&](const qc::Kernels& kernels) {
        qc::GamutTally tally;
        std::vector<std::int16_t> flags(padded);
        kernels.judge({&rows[0][8], &rows[1][8], &rows[2][8]}, rule, count, tally, flags.data());
        flags.resize(count);
        return std::pair(tally, flags);
    };
    RC_ASSERT(results(qc::kernels()) == results(qc::reference_kernels()));
}

RC_GTEST_PROP(Kernels, OfTheLegaliserMatchTheReference, ()) {
    const qc::LegalRange range({}, {qc::r103_range, false, signal::Composite::pal, {-0.2, 1.1}});
    const std::array rows{noise<std::uint16_t>(10), noise<std::uint16_t>(10),
                          noise<std::uint16_t>(10), noise<std::uint16_t>(10)};
    const auto results = [&](qc::ExcessKernel kernel) {
        std::vector<float> excess(padded);
        kernel({rows[0].data(), rows[1].data(), rows[2].data(), rows[3].data()}, range.sieve(),
               padded, excess.data());
        return excess;
    };
    RC_ASSERT(std::ranges::equal(results(qc::excess_kernel()), results(qc::reference_excess_kernel),
                                 [](float a, float b) { return std::abs(a - b) < 1e-5; }));
}

RC_GTEST_PROP(Kernels, OfTruePeakMatchTheReference, ()) {
    const std::vector<std::uint8_t> bytes = noise<std::uint8_t>(8);
    std::vector<float> samples;
    std::ranges::transform(bytes, std::back_inserter(samples),
                           [](float each) { return (each - 128) / 256; });
    const int count = *rc::gen::inRange(1, 150);
    RC_ASSERT(std::abs(signal::peak_kernel()(samples.data(), &samples[200], count) -
                       signal::reference_peak_kernel(samples.data(), &samples[200], count)) <
              1e-5F);
}

} // namespace
} // namespace bp::test
