// Real pictures of many kinds, from Debian's mate-backgrounds.
#pragma once

#include "support/process.hpp"

#include <array>

namespace bp::test {

/// From the most detailed to the smoothest.
inline constexpr std::array photographs{"abstract/Elephants", "nature/Blinds",   "nature/Dune",
                                        "nature/RainDrops",   "nature/LadyBird", "nature/Storm",
                                        "nature/Wood",        "nature/TwoWings"};

struct Pan {
    std::string photograph = photographs[0];
    int width = 1440;
    int height = 1080;
    std::string rate = "25";
    int frames = 1;
    /// In samples from one picture to the next. At 1080 lines each field is a picture.
    int across = 3;
    int down = 1;
};

/// Writes a pan across a photograph as 8-bit 4:2:2 in a Y4M file.
inline std::string write_pan(const Pan& pan, const std::string& path) {
    const bool has_fields = pan.height == 1080;
    const int pictures = pan.frames * (has_fields ? 2 : 1);
    const auto text = [](int number) { return std::to_string(number); };
    const std::string filters =
        "scale=" + text(pan.width + (pictures * pan.across)) + ':' +
        text(pan.height + (pictures * pan.down)) +
        ":flags=lanczos:out_range=tv:out_color_matrix=bt709,format=yuv444p,loop=-1:1,crop=" +
        text(pan.width) + ':' + text(pan.height) + ":n*" + text(pan.across) + ":n*" +
        text(pan.down) + (has_fields ? ",tinterlace=interleave_top" : "") +
        ",format=yuv422p,setdar=16/9,setpts=N/(" + pan.rate + ")/TB";
    ffmpeg({"-framerate", "1000", "-i", "/usr/share/backgrounds/mate/" + pan.photograph + ".jpg",
            "-vf", filters, "-frames:v", text(pan.frames), "-r", pan.rate, path});
    return path;
}

} // namespace bp::test
