// Media that vanishes, shrinks or grows while it is open.
#include "base/failure.hpp"
#include "base/text.hpp"
#include "mishaps.hpp"
#include "support/chain.hpp"

#include <fstream>

namespace bp::test {
namespace {

namespace fs = std::filesystem;

struct Kind {
    const char* name;
    const char* file;
    const char* making;
};

/// Notes what a medium holds, and then opens it afresh.
struct OpenMedia : testing::TestWithParam<Kind> {
    void SetUp() override {
        const Outcome made =
            backporch(joined({"render", "-o", path}, base::split(GetParam().making, ' ')));
        ASSERT_EQ(made.status, 0) << made.err;
        fs::copy_file(path, scratch / (std::string("twin-") + GetParam().file));
        expected = ending_of(Chain::open(scratch / (std::string("twin-") + GetParam().file)));
        chain = Chain::open(path);
    }
    static std::string ending_of(const Chain& medium) {
        const Stream& stream = medium.stream();
        return samples_of(stream.has_frames()
                              ? medium.frame(stream.frames - 1)
                              : medium.sound({stream.sound->samples - 100, stream.sound->samples}));
    }

    Scratch scratch;
    std::string path = scratch / GetParam().file;
    std::string expected;
    std::optional<Chain> chain;
};

TEST_P(OpenMedia, KeepTheirLengthWhenTheyGrowAndPlayOnWhenTheyVanish) {
    const std::string bytes = read_file(path);
    std::ofstream(path, std::ios::app | std::ios::binary) << bytes;
    fs::remove(path);
    EXPECT_TRUE(ending_of(*chain) == expected);
}

TEST_P(OpenMedia, SayThatTheyHaveShrunk) {
    fs::resize_file(path, fs::file_size(path) / 3);
    EXPECT_THAT(failure_of([&] { ending_of(*chain); }),
                AllOf(HasSubstr(GetParam().file), HasSubstr("has become shorter")));
}

#define BARS "--from bars:standard=625,frames=4"
constexpr std::array kinds{Kind{"y4m", "a.y4m", BARS},
                           Kind{"wav", "a.wav", "--from bars:frames=100"},
                           Kind{"mov", "a.mov", BARS},
                           Kind{"mxf", "a.mxf", BARS},
                           Kind{"mkv", "a.mkv", BARS},
                           Kind{"ts", "a.ts", "--from bars:standard=625,frames=30 --to ts"},
                           Kind{"dv", "a.dv", BARS},
                           Kind{"dv100", "a.dif", "--from bars:frames=4 --to dv100"},
                           Kind{"cvbs", "a.cvbs", BARS " -f composite-encode"},
                           Kind{"sdi", "a.sdi", BARS " -f sdi-encode"},
                           Kind{"sdis", "a.sdis", BARS " -f sdi-encode"}};
#undef BARS
INSTANTIATE_TEST_SUITE_P(All, OpenMedia, testing::ValuesIn(kinds),
                         [](const auto& each) { return each.param.name; });

TEST(OpenSequence, MarksAnImageThatVanishes) {
    const Scratch scratch;
    backporch({"render", "--from", "bars:standard=625,frames=3", "-o", scratch / "a%d.png"});
    const Chain chain = Chain::open(scratch / "a%d.png");
    fs::remove(scratch / scratch.names().back());
    EXPECT_TRUE(chain.frame(2).damage());
    EXPECT_FALSE(chain.frame(1).damage());
}

/// Does the deed when the render first writes.
Outcome render_meanwhile(const Scratch& disk, const std::string& input,
                         const std::function<void()>& deed) {
    const Mishaps mishaps(disk.path());
    mishaps.order("hold");
    mishaps.order("unreached");
    Process render({program_path(), "render", input, "--threads", "1", "-o", disk / "out.y4m"});
    mishaps.await_taking("unreached");
    deed();
    mishaps.lift("hold");
    return render.wait();
}

TEST(RenderOfChangingMedia, IsWholeOrIsNotThere) {
    for (const char* name : {"a.y4m", "a.mov"}) {
        const Scratch media;
        const std::string path = media / name;
        ffmpeg({"-f", "lavfi", "-i", "testsrc2=s=160x120:d=12", path});
        // x264 need not make the same bytes twice.
        const std::string original = read_file(path);
        ASSERT_EQ(backporch({"render", path, "-o", media / "whole.y4m"}).status, 0);

        const Scratch disk;
        const Outcome shrunk = render_meanwhile(disk, path, [&] { fs::resize_file(path, 1000); });
        EXPECT_EQ(shrunk.status, 3);
        EXPECT_THAT(shrunk.err, AllOf(HasSubstr(path), HasSubstr("has become shorter")));
        EXPECT_THAT(disk.names(), IsEmpty());

        write_file(path, original);
        const Outcome gone = render_meanwhile(disk, path, [&] {
            fs::resize_file(path, 2 * fs::file_size(path));
            fs::remove(path);
        });
        EXPECT_EQ(gone.status, 0) << gone.err;
        EXPECT_TRUE(read_file(disk / "out.y4m") == read_file(media / "whole.y4m"));
    }
}

} // namespace
} // namespace bp::test
