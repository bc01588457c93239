// The steps of docs/guide-engineer.md, with the code that it prints.
#include "job.hpp"

#include <cmath>

namespace bp::test {
namespace {

struct EngineersJob : Job {
    /// The guide's blocks of C++, counted from 0.
    static std::string code_in_guide(int number) {
        const std::string guide = read_file(source_folder() / "docs/guide-engineer.md");
        const std::string fence = "```cpp\n";
        std::size_t start = 0;
        for (int block = 0; block <= number; ++block) {
            start = guide.find(fence, start) + fence.size();
        }
        return guide.substr(start, guide.find("```", start) - start);
    }

    /// Saves the template with this in place of its loop along a row, and waits for the reload.
    void rebuild_with(const Window& window, const std::string& code) {
        std::string text = first_source;
        const std::size_t start = text.find("for (float& level");
        write_file(source, text.replace(start, text.find('}', start) + 1 - start, code));
        window.await("plugin:sharpen.so.reloads", std::to_string(++reloads));
        window.await("build", "built");
    }

    void see_the_conversion_and_remove_it(const Window& window) const {
        window.await("build", "built");
        EXPECT_THAT(window.value("link2.adapter"), HasSubstr("16-bit RGB to 16-bit 4:4:4"));
        window.click("link1");
        window.keys({"Delete"});
        window.await("arguments", pattern + " -f sharpen --plugins", false);
        EXPECT_FALSE(window.find("link1.adapter"));
        window.click("link1");
        type_into_slider(window, "gain", "1.08");
        window.await("arguments", "-f sharpen:gain=1.08", false);
    }

    /// The finest packet of the multiburst is a flat grey at this size.
    static int grey_in(const Window& window, double x) {
        return window.colour_at("tile0.body", x, 0.6)[1];
    }

    static void compare_with_the_source(const Window& window) {
        window.await("tile2.caption", "DC 0.6", false);
        EXPECT_NEAR(grey_in(window, 0.9), 138, 2);
        window.keys({"b"});
        window.await("tile2.caption", "DC 0.00", false);
        EXPECT_NEAR(grey_in(window, 0.9), 128, 2);
        window.keys({"b"});

        window.click("tile0.more");
        window.click("tile0.wipe");
        window.click("tile0.more");
        EXPECT_NEAR(grey_in(window, 0.46), 128, 3);
        EXPECT_NEAR(grey_in(window, 0.9), 138, 2);

        window.click("tile1.point");
        window.click("choice:Source");
        window.click("tile1.point");
        window.click("choice:Output");
        window.click("tile1.kind");
        window.type("Compare");

        window.await("tile1.legend", "Difference ×8", false);
    }

    void live_through_faults(const Window& window) {
        rebuild_with(window, code_in_guide(1) + code_in_guide(0));
        window.keys({"Right", "Right"});
        window.await("tile0.slate", "sharpen, frame 5: ", false);
        EXPECT_THAT(window.value("tile0.slate"), HasSubstr("SIGABRT"));
        window.keys({"Right"});
        window.await("tile0.slate", "sharpen, frame 6: ", false);
        EXPECT_THAT(window.value("tile0.slate"), HasSubstr("NaN"));
        window.keys({"Right"});
        EXPECT_NEAR(grey_in(window, 0.9), 128, 2);
        window.await("arguments", "-f sharpen:gain=1.08", false);
        rebuild_with(window, code_in_guide(0));
    }

    void expect_three_taps_in(const std::string& path, const std::string& legend) const {
        const std::string plain = screen.scratch / "plain.y4m";
        ASSERT_EQ(backporch({"render", "--from", pattern, "--frames", ":1", "-o", plain}).status,
                  0);
        const DecodedPlane before(plain, 0, "y", 1920);
        const DecodedPlane after(path, 0, "y", 1920);
        double squares = 0;
        for (int x = 1; x < 1919; ++x) {
            squares += std::pow(after.at(x, 9) - before.at(x, 9), 2);
            const int detail = (2 * before.at(x, 9)) - before.at(x - 1, 9) - before.at(x + 1, 9);
            ASSERT_NEAR(after.at(x, 9), before.at(x, 9) + (0.08 * detail / 4), 0.51) << x;
        }
        const std::string label = "Y: PSNR ";
        EXPECT_NEAR(std::stod(legend.substr(legend.find(label) + label.size())),
                    10 * std::log10(1023.0 * 1023 * 1920 / squares), 0.01);
        EXPECT_LT(std::ranges::min(after.codes), 50);
        EXPECT_GT(std::ranges::max(after.codes), 955);
    }

    std::string pattern = "pattern:amplitude=100,frames=8";
    std::string folder = screen.scratch / "sharpen";
    std::string source = folder + "/sharpen.cpp";
    std::string first_source;
    int reloads = 0;
};

TEST_F(EngineersJob, TakesAFilterFromAnIdeaToATest) {
    ASSERT_EQ(backporch({"plugins", "new", folder}).status, 0);
    first_source = read_file(source);
    Window window(screen, {"--watch", folder, "--from", pattern, "-f", "format:pixels=rgb16"});
    see_the_conversion_and_remove_it(window);
    EXPECT_THAT(backporch({"plugins", "show", "sharpen", "--plugins", folder}).out,
                HasSubstr("takes keyframes"));
    window.keys({"k", "Home", "Right", "Right", "Right"});
    compare_with_the_source(window);

    rebuild_with(window, code_in_guide(0));
    const std::string flat_at_dc = "DC 0.00 dB · peak ";
    window.await("tile2.caption", flat_at_dc, false);
    const std::string caption = window.value("tile2.caption");
    EXPECT_NEAR(std::stod(caption.substr(caption.find(flat_at_dc) + flat_at_dc.size())),
                20 * std::log10(1.08), 0.05);
    EXPECT_EQ(window.value("frame"), "3");
    window.await("settled", "yes");
    const std::string legend = window.value("tile1.legend");
    window.await("link1.time", "ms", false);
    live_through_faults(window);

    window.click("button:Save as a test");
    window.await("saved-test", "Added experiment-1 to tests.cmake");
    window.keys({"ctrl+e"});
    window.type(screen.scratch / "sharp.y4m");
    window.await("export", "done");
    window.click("button:Close");
    window.await("settled", "yes");
    Desk::quit_cleanly(window);

    expect_three_taps_in(screen.scratch / "sharp.y4m", legend);
    // The template's own test is of its old filter, and so must now fail.
    const std::string tested = run({"ctest", "--test-dir", folder + "/build"}).out;
    for (const char* result :
         {"conformance [. ]+Passed", "experiment-1 [. ]+Passed", "6-dB-down [. *]+Failed"}) {
        EXPECT_THAT(tested, testing::ContainsRegex(result));
    }
    std::string tests = read_file(folder + "/tests.cmake");
    write_file(folder + "/tests.cmake", tests.replace(tests.find("gain=1.08"), 9, "gain=1.09"));
    ASSERT_EQ(run({"cmake", folder + "/build"}).status, 0);
    EXPECT_NE(run({"ctest", "--test-dir", folder + "/build", "-R", "experiment"}).status, 0);
}

} // namespace
} // namespace bp::test
