#include "camera/kernels.hpp"
#include "camera/settings.hpp"
#include "support/targets.hpp"

#include <gtest/gtest.h>

#include <random>

namespace bp::camera {
namespace {

using Row = std::vector<float>;

Row random_row(std::mt19937& random, int count) {
    std::uniform_real_distribution<float> level(-0.7F, 1.3F);
    Row row(count);
    std::ranges::generate(row, [&] { return level(random); });
    return row;
}

Plan random_plan(std::mt19937& random) {
    const auto between = [&](double low, double high) {
        return std::uniform_real_distribution(low, high)(random);
    };
    Settings settings{.input_law = *Law::of(Transfer::bt709),
                      .exposure = std::exp2(between(-6, 9)),
                      .gains = {between(0, 4), 1, between(0, 4)},
                      .knee = between(0.3, 1),
                      .knee_slope = between(0, 1),
                      .law = {.gamma = between(1, 3)},
                      .white_clip = between(0.5, 4)};
    settings.matrix.gain[1][0] = between(-1, 1);
    return settings.plan(Matrix::bt601);
}

TEST(CameraKernels, GradeExactlyAsTheReferenceDoes) {
    std::mt19937 random(1);
    test::on_every_target([&] {
        for (const int count : {0, 1, 7, 16, 33, 500, 721}) {
            const Plan plan = random_plan(random);
            std::array fast{random_row(random, count), random_row(random, count),
                            random_row(random, count)};
            std::array plain = fast;
            EXPECT_EQ(
                grade(plan, {fast[0].data(), fast[1].data(), fast[2].data()}, count),
                grade_plainly(plan, {plain[0].data(), plain[1].data(), plain[2].data()}, count));
            EXPECT_EQ(fast, plain);
        }
    });
}

TEST(CameraKernels, WeighExactlyAsTheReferenceDoes) {
    std::mt19937 random(2);
    test::on_every_target([&] {
        for (const int count : {1, 7, 16, 33, 721}) {
            const Row first = random_row(random, count + 1);
            const Row second = random_row(random, count);
            const std::array terms{Term{first.data() + 1, 0.3F}, Term{second.data(), -1.7F}};
            Row fast(count);
            Row plain(count);
            weigh(terms, 0.1F, fast);
            weigh_plainly(terms, 0.1F, plain);
            EXPECT_EQ(fast, plain);
        }
    });
}

} // namespace
} // namespace bp::camera
