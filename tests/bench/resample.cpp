// The resampler alone, on one thread: a frame of 1080i to a 576i letterbox, and the like.
#include "../engine/signal/owned_picture.hpp"
#include "signal/names.hpp"
#include "signal/standards.hpp"

#include <benchmark/benchmark.h>

#include <random>

namespace bp::signal {
namespace {

constexpr std::array fields{Rows::top_field, Rows::bottom_field};

PictureFormat picture_of(const char* standard, const char* pixels) {
    return with_pixels(standard_named(standard).picture(), pixels);
}

void resample_frames(benchmark::State& state, const PictureFormat& from, const PictureFormat& to,
                     const Axis& down) {
    std::minstd_rand random;
    const test::OwnedPicture source(
        from, [&](int, int, int) { return static_cast<int>(random()) & from.max_code(); });
    const test::OwnedPicture target(to);
    const Axis across = Axis::filling(from.width, to.width);
    const Resampler top(from, to, {across, down, fields[0], fields[0]});
    const Resampler bottom(from, to, {across, down, fields[1], fields[1]});
    while (state.KeepRunning()) {
        top.run(source.planes(), target.planes());
        bottom.run(source.planes(), target.planes());
    }
}

void letterbox(benchmark::State& state, const char* pixels, int width) {
    PictureFormat from = picture_of("1080i25", pixels);
    from.width = width;
    resample_frames(state, from, picture_of("576i25", "yuv422p10"), {-180, 2.5, 72, 504});
}
BENCHMARK_CAPTURE(letterbox, 8_bit, "yuv422p", 1920)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(letterbox, 10_bit, "yuv422p10", 1920)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(letterbox, 16_bit, "yuv422p16", 1920)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(letterbox, dvcpro_hd, "yuv422p", 1440)->Unit(benchmark::kMillisecond);

void reformat(benchmark::State& state, const char* pixels) {
    resample_frames(state, picture_of("1080i25", "yuv422p10"), picture_of("1080i25", pixels),
                    Axis::filling(1080, 1080));
}
BENCHMARK_CAPTURE(reformat, to_8_bit, "yuv422p")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(reformat, to_420, "yuv420p")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(reformat, to_rgb, "rgb8")->Unit(benchmark::kMillisecond);

/// What a moving zoom adds to each frame: new filters for both fields.
void design_zoom(benchmark::State& state) {
    const PictureFormat from = picture_of("1080i25", "yuv422p10");
    const PictureFormat to = picture_of("576i25", "yuv422p10");
    while (state.KeepRunning()) {
        for (const Rows rows : fields) {
            const Placement zoomed{{300.3, 1.6181, 0, 720}, {80.7, 1.5169, 0, 576}, rows, rows};
            benchmark::DoNotOptimize(Resampler(from, to, zoomed));
        }
    }
}
BENCHMARK(design_zoom)->Unit(benchmark::kMillisecond);

} // namespace
} // namespace bp::signal
