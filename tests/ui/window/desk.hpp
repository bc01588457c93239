// A display for one test, and the check that a window closed without a complaint from Vulkan.
#pragma once

#include "support/matchers.hpp"
#include "support/screen.hpp"

namespace bp::test {

inline auto is_near(int red, int green, int blue) {
    return testing::Pointwise(testing::DoubleNear(3), std::array{red, green, blue});
}

struct Desk : testing::Test {
    /// Two seconds of HD bars with tone, from 10:00:00:00.
    std::string bars() {
        std::string path = screen.scratch / "bars.mov";
        EXPECT_EQ(backporch({"render", "--from", "bars:frames=50", "--to", "ffmpeg:codec=mpeg2",
                             "-o", path})
                      .status,
                  0);
        return path;
    }
    static void quit_cleanly(Window& window) {
        const Outcome outcome = window.quit();
        EXPECT_EQ(outcome.status, 0);
        EXPECT_THAT(outcome.err,
                    HasSubstr("Insert instance layer \"VK_LAYER_KHRONOS_validation\""));
        EXPECT_THAT(outcome.out + outcome.err,
                    AllOf(Not(HasSubstr("VUID")), Not(HasSubstr("Validation "))));
    }

    Screen screen;
};

} // namespace bp::test
