// The processor time that a frame of 1080i costs in each tile of the window, and in the demo.
#include "draw/nodes.hpp"
#include "support/chain.hpp"

#include <benchmark/benchmark.h>

#include <random>

namespace bp::test {
namespace {

constexpr std::int64_t endless = 100'000'000;

/// Gives one frame under every number, so that the source costs nothing and no cache helps.
class Hold : public Node {
public:
    Hold(Setup& setup, Frame frame) : frame_(std::move(frame)) { setup.output.frames = endless; }

    void request(const Call& /*call*/) const override {}
    [[nodiscard]] Frame render(const Call& /*call*/) const override { return frame_; }

private:
    Frame frame_;
};

Chain held(const Chain& chain) {
    return chain.then(define<Hold>({.id = "hold"}, chain.frame(0)));
}

/// The demo with grain of 2% peak to peak, because clean pictures flatter a scope.
Chain grainy_picture(int depth, int width) {
    const Chain demo = Chain::generate("demo");
    const Frame scene = demo.frame(125);
    Stream stream = demo.stream();
    PictureFormat format = stream.picture();
    const int scene_width = std::exchange(format.width, width);
    format.depth = depth;
    stream.set_format(format);

    std::minstd_rand random;
    return held(Chain::draw({stream, [&](std::int64_t /*frame*/, int plane, int x, int y) {
                                 const int grain = static_cast<int>(random() % 19) - 9;
                                 const int code = code_at(scene, plane, x * scene_width / width, y);
                                 return (code + grain) >> (10 - depth);
                             }}));
}

void make_frames(benchmark::State& state, const Chain& chain) {
    std::int64_t frame = 0;
    benchmark::DoNotOptimize(chain.frame(frame++));
    while (state.KeepRunning()) {
        benchmark::DoNotOptimize(chain.frame(frame++));
    }
}

Chain picture_for(const benchmark::State& state) {
    return grainy_picture(static_cast<int>(state.range(0)), static_cast<int>(state.range(1)));
}

void scope_tile(benchmark::State& state, const char* scope) {
    make_frames(state, picture_for(state).scope(scope).then(draw::plot_painter({{480, 300}})));
}

void picture_tile(benchmark::State& state) {
    make_frames(state, picture_for(state).then(draw::picture_painter({{896, 504}})));
}

void legalise_strictly(benchmark::State& state) {
    make_frames(state, picture_for(state).then("legalise:limits=strict"));
}

/// A scope that returns pictures, or with `is_step` a step, on the demo in SD.
void in_a_lesson(benchmark::State& state, const char* spec, bool is_step) {
    const Chain picture = held(Chain::generate("demo").then("convert:to=576i25,fit=zoom"));
    make_frames(state, (is_step ? picture.then(spec) : picture.scope(spec))
                           .then(draw::picture_painter({{450, 300}})));
}

void demo_source(benchmark::State& state) {
    make_frames(state, Chain::generate("demo:frames=" + std::to_string(endless)));
}

void in_milliseconds(benchmark::internal::Benchmark* benchmark) {
    benchmark->MeasureProcessCPUTime()->Unit(benchmark::kMillisecond);
}

/// As a master and as DVCPRO HD have them.
void on_both_rasters(benchmark::internal::Benchmark* benchmark) {
    in_milliseconds(benchmark->ArgNames({"bits", "width"})->Args({10, 1920})->Args({8, 1440}));
}

BENCHMARK_CAPTURE(scope_tile, luma, "waveform")->Apply(on_both_rasters);
BENCHMARK_CAPTURE(scope_tile, ycbcr_parade, "waveform:mode=ycbcr")->Apply(on_both_rasters);
BENCHMARK_CAPTURE(scope_tile, rgb_parade, "waveform:mode=rgb")->Apply(on_both_rasters);
BENCHMARK_CAPTURE(scope_tile, vectorscope, "vectorscope")->Apply(on_both_rasters);
BENCHMARK_CAPTURE(scope_tile, histogram, "histogram")->Apply(on_both_rasters);
BENCHMARK_CAPTURE(scope_tile, diamond, "gamut")->Apply(on_both_rasters);
BENCHMARK_CAPTURE(scope_tile, arrowhead, "gamut:mode=arrowhead")->Apply(on_both_rasters);
BENCHMARK_CAPTURE(scope_tile, lightning, "lightning")->Apply(on_both_rasters);
BENCHMARK_CAPTURE(scope_tile, cie, "cie")->Apply(on_both_rasters);
BENCHMARK_CAPTURE(scope_tile, spectrum, "spectrum")->Apply(on_both_rasters);
BENCHMARK(legalise_strictly)->Apply(on_both_rasters);
BENCHMARK(picture_tile)->Apply(on_both_rasters);
BENCHMARK_CAPTURE(in_a_lesson, dct, "dct", true)->Apply(in_milliseconds);
BENCHMARK_CAPTURE(in_a_lesson, dct_basis, "dct-basis", false)->Apply(in_milliseconds);
BENCHMARK_CAPTURE(in_a_lesson, dct_block, "dct-block", false)->Apply(in_milliseconds);
BENCHMARK_CAPTURE(in_a_lesson, scanning_25, "scanning", false)->Apply(in_milliseconds);
BENCHMARK_CAPTURE(in_a_lesson, scanning_576, "scanning:lines=576", false)->Apply(in_milliseconds);
BENCHMARK(demo_source)->Apply(in_milliseconds);

} // namespace
} // namespace bp::test
