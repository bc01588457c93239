// What the tests of the three guides share. They run on the smallest screen that is supported, so
// every control that they use must be in reach there.
#pragma once

#include "desk.hpp"

#include <cstring>

namespace bp::test {

/// One plane of 10-bit codes, as FFmpeg decodes it.
struct DecodedPlane {
    /// `plane` is y, u or v.
    DecodedPlane(const std::string& path, int frame, const std::string& plane, int columns)
        : width(columns) {
        const std::string filters =
            "select=eq(n\\," + std::to_string(frame) + "),extractplanes=" + plane;
        const std::string bytes = ffmpeg({"-i", path, "-vf", filters, "-frames", "1", "-pix_fmt",
                                          "gray10le", "-f", "rawvideo", "-"});
        codes.resize(bytes.size() / 2);
        std::memcpy(codes.data(), bytes.data(), bytes.size());
    }
    [[nodiscard]] int at(int x, int y) const { return codes.at((y * width) + x); }

    int width;
    std::vector<std::uint16_t> codes;
};

struct Job : testing::Test {
    static void type_into_slider(const Window& window, const std::string& id,
                                 const std::string& value) {
        window.point("parameter:" + id);
        window.xdotool({"keydown", "ctrl", "click", "1", "keyup", "ctrl"});
        window.type(value);
    }

    Screen screen{"1280x720"};
};

} // namespace bp::test
