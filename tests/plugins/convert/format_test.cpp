// `format`, as the host adds it for a node's needs and as a user adds it.
#include "drawings.hpp"
#include "support/files.hpp"
#include "support/process.hpp"

#include <cmath>

namespace bp::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// A step that does nothing but require a stream, as a sink would.
PluginPtr requiring(const std::function<void(Stream&)>& change) {
    struct Fussy : Node {
        Fussy(Setup& setup, const std::function<void(Stream&)>& change_stream) {
            Stream wanted = setup.input();
            change_stream(wanted);
            setup.require(wanted);
        }
    };
    return define<Fussy>({.id = "fussy"}, change);
}

PluginPtr requiring_picture(const std::function<void(PictureFormat&)>& change) {
    return requiring([change](Stream& stream) { stream = changed(stream, change); });
}

PluginPtr requiring_rows(int height, Scan scan) {
    return requiring_picture([=](PictureFormat& format) {
        format.height = height;
        format.scan = scan;
    });
}

Chain numbered_rows(const Stream& stream) {
    return grey(stream, [](std::int64_t, int, int y) { return 100 + y; });
}

/// The rows of numbered_rows() at the top and the bottom; -36 is black.
std::vector<int> outer_rows(const Chain& chain) {
    const Frame frame = chain.frame(0);
    const int last = chain.stream().picture().height - 1;
    return {code_at(frame, 0, 5, 0) - 100, code_at(frame, 0, 5, 1) - 100,
            code_at(frame, 0, 5, last - 1) - 100, code_at(frame, 0, 5, last) - 100};
}

TEST(Format, RoundsToFewerBitsAndKeepsClearOfReservedCodes) {
    const Chain ramp =
        grey(resized(stream_of("1080p25"), 1024, 2), [](auto, int x, int) { return x; });
    const Frame eight = ramp.then("format:pixels=yuv422p").frame(0);
    const Frame sixteen = ramp.then("format:pixels=yuv422p16").frame(0);
    for (int code = 0; code < 1024; ++code) {
        ASSERT_EQ(code_at(eight, 0, code, 1), std::clamp((code + 2) / 4, 1, 254));
        ASSERT_EQ(code_at(sixteen, 0, code, 1), code * 64);
    }
}

TEST(Format, SubsamplesChromaFieldByField) {
    const Chain source = Chain::draw({stream_of("576i25"), [](std::int64_t, int, int x, int y) {
                                          return (y % 2 == 0 ? 200 : 800) + (x == 700 ? 1 : 0);
                                      }});
    const Chain subsampled = source.then("format:pixels=yuv420p10");
    for (const Chain& chain : {subsampled, subsampled.then("format:pixels=yuv422p10")}) {
        for (const int y : {0, 1, 100, 101, 286, 287}) {
            EXPECT_EQ(code_at(chain.frame(0), 1, 50, y), y % 2 == 0 ? 200 : 800);
        }
    }
    EXPECT_TRUE(samples_of(subsampled.then("format:pixels=yuv422p10").frame(0)) ==
                samples_of(source.frame(0)));
}

TEST(Format, MakesTheSameRgbAsZimg) {
    const Scratch scratch;
    const auto wave = [](std::int64_t, int plane, int x, int y) {
        const double swing = (plane == 0 ? 250 : 70) * std::sin((x / (5.0 + plane)) + (y / 7.0));
        return static_cast<int>(512 + swing);
    };
    const Chain source = Chain::draw({resized(stream_of("1080p25"), 256, 16), wave});
    write_file(scratch / "in.yuv", samples_of(source.frame(0)));
    const std::string theirs = ffmpeg(
        {"-f", "rawvideo", "-pix_fmt", "yuv422p10le", "-s", "256x16", "-i", scratch / "in.yuv",
         "-vf", "zscale=min=709:rin=limited:cin=left:r=full:f=spline36,format=gbrp", "-f",
         "rawvideo", "-"});
    ASSERT_EQ(theirs.size(), 3 * 256 * 16);
    const Chain ours = source.then("format:pixels=rgb8");
    EXPECT_THAT(ours.notices(), HasSubstr("clipped"));
    const Frame frame = ours.frame(0);
    for (int plane = 0; plane < 3; ++plane) {
        const int their_row = (((plane + 2) % 3) * 16) + 8;
        for (int x = 12; x < 244; ++x) {
            ASSERT_NEAR(code_at(frame, plane, x, 8),
                        static_cast<std::uint8_t>(theirs[(their_row * 256) + x]), 1);
        }
    }
}

TEST(Format, ChangesTheFieldOrderByMovingOneLine) {
    const Stream top_first = stream_of("576i25", 2);
    const PluginPtr dv = requiring_rows(576, Scan::bottom_first);
    EXPECT_THAT(pictures_shown(counting(top_first).then(dv)), ElementsAre(0, 1, 2, 3));
    EXPECT_THAT(outer_rows(numbered_rows(top_first).then(dv)), ElementsAre(1, 0, 573, 574));
    EXPECT_THAT(flat(top_first).then(dv).notices(), HasSubstr("moves by one line"));

    const Stream bottom_first = stream_of("486i29.97", 2);
    EXPECT_THAT(pictures_shown(counting(bottom_first).then("format:scan=tff")),
                ElementsAre(0, 1, 2, 3));
    EXPECT_THAT(outer_rows(numbered_rows(bottom_first).then("format:scan=tff")),
                ElementsAre(1, 2, 485, 484));
}

TEST(Format, Crops486LinesTo480AndPadsThemBack) {
    const Stream stream = stream_of("486i29.97", 2);
    const Chain dv = numbered_rows(stream).then(requiring_rows(480, Scan::bottom_first));
    EXPECT_THAT(outer_rows(dv), ElementsAre(4, 5, 482, 483));
    EXPECT_THAT(dv.notices(), HasSubstr("cropped"));

    const Chain padded = dv.then(requiring_rows(486, Scan::bottom_first));
    EXPECT_THAT(outer_rows(padded), ElementsAre(-36, -36, -36, -36));
    EXPECT_EQ(code_at(padded.frame(0), 0, 5, 4), 104);
    EXPECT_EQ(code_at(padded.frame(0), 0, 5, 483), 583);

    const PluginPtr mpeg = requiring_rows(480, Scan::top_first);
    EXPECT_THAT(outer_rows(numbered_rows(stream).then(mpeg)), ElementsAre(5, 6, 483, 484));
    EXPECT_THAT(pictures_shown(counting(stream).then(mpeg)), ElementsAre(0, 1, 2, 3));
}

TEST(Format, SqueezesToACodedWidthAndKeepsTheAfd) {
    const Chain chain =
        grey(stream_of("1080i25"), [](std::int64_t, int x, int) { return 20 + (x / 2); })
            .then(tagging([](std::int64_t) { return Afd{9, 1}; }))
            .then(requiring_picture([](PictureFormat& format) { format.width = 1440; }));
    EXPECT_EQ(chain.stream().picture().aspect, Rational(16, 9));
    for (const int x : {30, 720, 1400}) {
        EXPECT_NEAR(code_at(chain.frame(0), 0, x, 500), 19.5 + ((x + 0.5) * 2 / 3), 0.6);
    }
    EXPECT_EQ(chain.frame(0).side<Afd>().value().code, 9);
}

TEST(Format, ResamplesSoundAndLeavesThePictures) {
    const Chain source = Chain::generate("bars:standard=576i25,frames=25");
    const Chain chain = source.then(requiring([](Stream& stream) { stream.sound->rate = 32000; }));
    EXPECT_EQ(chain.stream().sound.value().samples, 32000);
    EXPECT_EQ(chain.stream(), source.then("format:sound-rate=32000").stream());
    EXPECT_TRUE(samples_of(chain.frame(0)) == samples_of(source.frame(0)));
    // Every second sample at 32 kHz falls on every third at 48 kHz.
    const Frame before = source.sound({3000, 3300});
    const Frame after = chain.sound({2000, 2200});
    EXPECT_GT(std::ranges::max(before.channel(1)), 0.05);
    for (std::size_t n = 0; n < 100; ++n) {
        ASSERT_NEAR(after.channel(1)[2 * n], before.channel(1)[3 * n], 1e-5);
    }
}

TEST(Format, WithNoParametersChangesNothing) {
    const Chain source = numbered_rows(stream_of("576i25"));
    EXPECT_EQ(source.then("format").stream(), source.stream());
    EXPECT_TRUE(samples_of(source.then("format").frame(0)) == samples_of(source.frame(0)));
}

TEST(Format, NeverScalesOrRetimesButNamesTheMissingStep) {
    const Chain hd = flat(stream_of("1080i25"));
    const auto sd = requiring([](Stream& stream) { stream = stream_of("576i25"); });
    EXPECT_THAT(refusal_of(hd, sd), HasSubstr("add -f convert:to=576i25"));
    EXPECT_THAT(refusal_of(flat(stream_of("720p50")), sd), HasSubstr("add -f convert:to=576i25"));
    EXPECT_THAT(refusal_of(hd, requiring_rows(1080, Scan::progressive)),
                HasSubstr("progressive pictures are needed"));
    EXPECT_THAT(refusal_of(hd, requiring_picture([](auto& format) { format.width = 1916; })),
                HasSubstr("never cropped or scaled"));
    EXPECT_THAT(refusal_of(flat(stream_of("576i25")),
                           requiring_picture([](auto& format) { format.aspect = {16, 9}; })),
                HasSubstr("convert:to=576i25,aspect=16:9"));
}

TEST(Format, RefusesParametersThatMakeNoSense) {
    const Chain source = flat(stream_of("576i25"));
    EXPECT_THAT(refusal_of(source, "format:pixels=nv12"), HasSubstr("no pixel format 'nv12'"));
    EXPECT_THAT(refusal_of(source, "format:pixels=rgb8,matrix=bt709"), HasSubstr("no matrix"));
}

} // namespace
} // namespace bp::test
