// The steps of docs/guide-teacher.md, judged by the pixels that a class would see.
#include "job.hpp"

#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>

namespace bp::test {
namespace {

/// Pixels of the screen, in reading order.
struct PixelRun {
    explicit PixelRun(const std::string& rgb) {
        for (std::size_t at = 0; at + 2 < rgb.size(); at += 3) {
            const auto part = [&](int index) {
                return static_cast<unsigned char>(rgb[at + index]);
            };
            const double level = (0.299 * part(0)) + (0.587 * part(1)) + (0.114 * part(2));
            luma.push_back(level);
            chroma.emplace_back(0.493 * (part(2) - level), 0.877 * (part(0) - level));
        }
    }

    [[nodiscard]] double contrast() const {
        return std::ranges::max(luma) - std::ranges::min(luma);
    }
    [[nodiscard]] int stripes() const {
        int count = 0;
        for (std::size_t x = 1; x < luma.size(); ++x) {
            count += luma[x - 1] < 128 && luma[x] >= 128 ? 1 : 0;
        }
        return count;
    }
    [[nodiscard]] std::complex<double> colour() const {
        return std::reduce(chroma.begin(), chroma.end()) / static_cast<double>(chroma.size());
    }
    /// The least and the most that a pixel's hue is turned from that colour's, in degrees.
    [[nodiscard]] std::pair<double, double> turns_from(std::complex<double> reference) const {
        std::vector<double> turns;
        turns.reserve(chroma.size());
        for (const std::complex<double> each : chroma) {
            turns.push_back(std::arg(each / reference) * 180 / std::numbers::pi);
        }
        return {std::ranges::min(turns), std::ranges::max(turns)};
    }

    std::vector<double> luma;
    std::vector<std::complex<double>> chroma;
};

struct TeachersJob : Job {
    /// From one place of a tile to another, in fractions of it.
    [[nodiscard]] PixelRun pixels_of(const Window& window, const std::string& tile,
                                     std::array<double, 4> sides) const {
        window.await("settled", "yes");
        const auto [left, top] = window.place_of("tile:" + tile, sides[0], sides[1]);
        const auto [right, bottom] = window.place_of("tile:" + tile, sides[2], sides[3]);
        const std::string size =
            std::to_string(right - left + 1) + 'x' + std::to_string(bottom - top + 1);
        return PixelRun(
            ffmpeg({"-f", "x11grab", "-draw_mouse", "0", "-video_size", size, "-i",
                    screen.display + '+' + std::to_string(left) + ',' + std::to_string(top),
                    "-frames", "1", "-pix_fmt", "rgb24", "-f", "rawvideo", "-"}));
    }
    [[nodiscard]] PixelRun across(const Window& window, const std::string& tile) const {
        return pixels_of(window, tile, {0.02, 0.5, 0.98, 0.5});
    }
    [[nodiscard]] PixelRun down_the_yellow(const Window& window, const std::string& tile) const {
        return pixels_of(window, tile, {0.2, 0.2, 0.2, 0.8});
    }

    void sweep_through_nyquist(const Window& window) const {
        // Sampled at 3 MHz, 2.5 MHz comes back as 0.5.
        window.await("reading:frequency", "2.50 MHz");
        const double stripes_a_mhz = across(window, "close-before").stripes() / 2.5;
        ASSERT_GT(stripes_a_mhz, 10);
        const auto expect_mhz = [&](double mhz) {
            EXPECT_NEAR(across(window, "close-after").stripes(), mhz * stripes_a_mhz, 1.5) << mhz;
        };
        expect_mhz(0.5);
        const auto lower_to = [&](const std::string& reading) {
            window.keys(Arguments(14, "Down"));
            window.await("reading:frequency", reading);
        };
        lower_to("1.80 MHz");
        expect_mhz(1.2);
        lower_to("1.10 MHz");
        expect_mhz(1.1);
        window.click("control:prefilter:1");
        window.await("reading:prefilter", "On");
        expect_mhz(1.1);
        window.click("control:frequency", 0.999);
        window.await("reading:frequency", "2.80 MHz");
        EXPECT_LT(across(window, "close-after").contrast(), 4);
        window.await("caption:wave", "line ", false);
        window.await("caption:spectrum", "spectrum", false);
        window.click("tool:Reset the page");
        window.await("reading:frequency", "2.50 MHz");
        window.await("reading:prefilter", "Off");
    }

    void raise_differential_phase(const Window& window) const {
        window.click("control:phase", 0);
        window.await("reading:phase", "0°");
        std::map<std::string, std::complex<double>> clean;
        for (const char* tile : {"ntsc", "simple", "delay", "secam"}) {
            clean[tile] = down_the_yellow(window, tile).colour();
            EXPECT_NEAR(std::arg(clean[tile]) * 180 / std::numbers::pi, 167, 3) << tile;
        }
        // What is left of SECAM's subcarrier ripples along the line, and evens out over a patch.
        const auto secam = [&] {
            return pixels_of(window, "secam", {0.15, 0.2, 0.28, 0.8}).colour();
        };
        const std::complex<double> clean_secam = secam();
        const PixelRun clean_edges = across(window, "secam");
        window.keys({"r"});
        window.await("reading:phase", "40°");

        // The screen clips what leaves the gamut, which takes a little off these angles.
        const auto ntsc = down_the_yellow(window, "ntsc").turns_from(clean["ntsc"]);
        EXPECT_NEAR(std::abs(ntsc.first), 27.7, 4);
        EXPECT_NEAR(ntsc.second, ntsc.first, 4);
        const auto simple = down_the_yellow(window, "simple").turns_from(clean["simple"]);
        EXPECT_NEAR(simple.first, -26.6, 6);
        EXPECT_NEAR(simple.second, 26.6, 6);
        const std::complex<double> paled =
            down_the_yellow(window, "delay").colour() / clean["delay"];
        EXPECT_LT(std::abs(paled - 0.895), 0.02);
        EXPECT_LT(std::abs((secam() / clean_secam) - 1.0), 0.02);
        const PixelRun edges = across(window, "secam");
        double fringe = 0;
        for (std::size_t x = 0; x < edges.chroma.size(); ++x) {
            fringe = std::max(fringe, std::abs(edges.chroma[x] - clean_edges.chroma.at(x)));
        }
        EXPECT_GT(fringe, 4);
    }

    static void pick_a_line(const Window& window) {
        window.click("tile:simple");
        window.await("title:line", "Simple PAL", false);
        window.await("caption:line", "PAL · line ", false);
        window.await("caption:vectors", window.value("caption:line"), false);
    }

    /// The top left picture is NTSC's, whose yellow has turned green.
    void expect_a_still(const std::string& path, std::complex<double> yellow) const {
        EXPECT_EQ(ffprobe({"-show_entries", "stream=width,height", "-of", "csv=p=0", path}),
                  "1920,1080\n");
        const auto crop = [&](const std::string& box) {
            return PixelRun(
                ffmpeg({"-i", path, "-vf", "format=rgb24,crop=" + box, "-f", "rawvideo", "-"}));
        };
        EXPECT_LT(std::abs(crop("1:40:260:200").colour() - yellow), 3);
        EXPECT_GT(crop("600:60:0:10").contrast(), 150) << "there is no title";
    }
};

TEST_F(TeachersJob, ShowsAliasingAndThenPalAgainstSecam) {
    Window window(screen, {"--workspace", "lessons", "--language", "en"});
    window.click("lesson:sampling");
    sweep_through_nyquist(window);
    window.keys({"Home"});
    window.click("lesson:colour-systems");
    raise_differential_phase(window);
    pick_a_line(window);
    const std::complex<double> yellow = down_the_yellow(window, "ntsc").colour();
    window.keys({"ctrl+e"});
    window.type(screen.scratch / "phase.png");
    window.await("export", "done");
    window.keys({"Escape"});
    Desk::quit_cleanly(window);
    expect_a_still(screen.scratch / "phase.png", yellow);
}

} // namespace
} // namespace bp::test
