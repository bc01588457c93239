// Comparing clips and probe points.
#include "support/chain.hpp"
#include "support/files.hpp"
#include "support/findings.hpp"
#include "support/matchers.hpp"

#include <backporch/plot.hpp>

namespace bp::test {
namespace {

TEST(Ssim, AgreesWithFfmpeg) {
    const Scratch scratch;
    for (const char* pixels : {"yuv420p", "yuv422p10", "yuv444p16"}) {
        ffmpeg({"-y", "-f", "lavfi", "-i", "testsrc2=s=330x250:d=0.2", "-pix_fmt", pixels,
                "-strict", "-1", scratch / "a.y4m"});
        ffmpeg({"-y", "-i", scratch / "a.y4m", "-vf", "gblur=sigma=1.5,noise=alls=9", "-pix_fmt",
                pixels, "-strict", "-1", scratch / "b.y4m"});
        // Its assembly counts windows past the right edge.
        const std::string log =
            run({"ffmpeg", "-nostdin", "-cpuflags", "0", "-i", scratch / "b.y4m", "-i",
                 scratch / "a.y4m", "-lavfi", "ssim", "-f", "null", "-"})
                .err;
        const Findings found(
            {"measure", scratch / "b.y4m", "-m", "ssim:reference=" + scratch / "a.y4m"});
        for (const auto& [key, label] : {std::pair<const char*, std::string>("ssim_y", "SSIM Y:"),
                                         {"ssim_cb", " U:"},
                                         {"ssim_cr", " V:"},
                                         {"ssim", " All:"}}) {
            EXPECT_NEAR(found.number(key), std::stod(log.substr(log.rfind(label) + label.size())),
                        1e-5)
                << pixels << key;
        }
    }
}

TEST(Meters, CompareTwoProbePoints) {
    const Arguments call{"measure",
                         "--from",
                         "bars:standard=576i25,type=100/0/100/0,frames=2",
                         "-f",
                         "legalise:composite=pal",
                         "-m",
                         "psnr",
                         "--against"};
    const auto against = [&](const char* point) {
        Arguments whole = call;
        whole.emplace_back(point);
        return whole;
    };
    EXPECT_TRUE(Findings(against("0")).json["values"]["psnr_y_db"].is_null());
    EXPECT_LT(Findings(against("0")).number("psnr_cb_db"), 40);
    EXPECT_TRUE(Findings(against("1")).json["values"]["psnr_db"].is_null());
    Arguments second = against("0");
    second.insert(second.end(), {"--frames", "1:2"});
    EXPECT_EQ(Findings(second).number("worst_frame"), 1);
    EXPECT_THAT(backporch(against("2")).err, HasSubstr("no probe point 2"));
}

TEST(Compare, ShowsTheDifferenceAWipeOrBoth) {
    const Scratch scratch;
    for (const auto& [name, luma] : {std::pair("a.y4m", "100"), {"b.y4m", "103"}}) {
        ffmpeg({"-f", "lavfi", "-i",
                std::string("color=s=64x32:d=0.04,format=yuv420p,lutyuv=u=128:v=128:y=") + luma,
                scratch / name});
    }
    const auto compared = [&](const std::string& parameters) {
        return Chain::open(scratch / "b.y4m")
            .scope("compare:reference=" + scratch / "a.y4m" + parameters)
            .frame(0);
    };
    const Frame difference = compared(",gain=10");
    EXPECT_EQ(code_at(difference, 0, 5, 5), 126 + 30);
    EXPECT_EQ(code_at(difference, 1, 5, 5), 128);
    // 20 log (255 / 3)
    EXPECT_THAT(std::string(Legend::of(difference).entries.at(1).text.view()),
                HasSubstr("PSNR 38.59 dB"));
    const Frame wipe = compared(",mode=wipe,position=25");
    EXPECT_EQ(code_at(wipe, 0, 14, 5), 100);
    EXPECT_EQ(code_at(wipe, 0, 16, 5), 103);
    const Frame both = compared(",mode=side-by-side");
    EXPECT_EQ(code_at(both, 0, 60, 5), 100);
    EXPECT_EQ(code_at(both, 0, 127, 5), 103);
}

} // namespace
} // namespace bp::test
