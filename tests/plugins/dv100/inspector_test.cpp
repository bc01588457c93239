// The inspector and the overlays.
#include "streams.hpp"
#include "support/findings.hpp"

#include <backporch/table.hpp>

namespace bp::test {
namespace {

std::string tables_of(const std::string& path, const std::string& scope) {
    const Outcome outcome = backporch({"scope", path, "-s", scope, "--force", "-o", path + ".txt"});
    return outcome.status == 0 ? read_file(path + ".txt") : outcome.err;
}

TEST(Inspector, DecodesPacksAndCoefficients) {
    const Scratch scratch;
    // Across each block, half a cycle of a cosine: its one AC coefficient is 40 x 4 x sqrt(2).
    ffmpeg({"-f", "lavfi", "-i", "color=s=1440x1080:r=25", "-vf",
            "format=yuv422p,geq='150.5+40*cos(PI*(2*mod(X,8)+1)/16)':128:128,setdar=16/9",
            "-frames:v", "1", scratch / "a.y4m"});
    const std::string path = scratch / "a.dv";
    render(scratch / "a.y4m", path, {"--to", "dv100:timecode=12:34:56:07,user-bits=0BADCAFE"});
    EXPECT_THAT(tables_of(path, "dif:block=1"),
                AllOf(HasSubstr("Subcode block 0"), HasSubstr("Pack 3\tTimecode: 12:34:56:07"),
                      HasSubstr("Pack 4\tUser bits: 0BADCAFE")));
    EXPECT_THAT(tables_of(path, "dif:block=5"),
                HasSubstr("Pack 39\tVideo source: 1080/50i, 100 Mbit/s"));
    EXPECT_THAT(tables_of(path, "dif:block=7199"), HasSubstr("leaves the block spare"));
    // Line 21 is the top row, which lies in sequence 11 of channel 0.
    const std::string macroblock = tables_of(path, "dif:line=21,sample=40");
    EXPECT_THAT(macroblock, AllOf(HasSubstr("Video block 10"), HasSubstr("channel 0, sequence 11"),
                                  HasSubstr("16×16 at sample 32, row 0")));
    std::istringstream figures(macroblock.substr(macroblock.find('\n', macroblock.find("Y0: "))));
    int dc = 0;
    int first = 0;
    figures >> dc >> first;
    EXPECT_EQ(dc, 8 * (150 - 128));
    EXPECT_NEAR(first, 226, 2);
    EXPECT_THAT(tables_of(path, "dif:line=5"), HasSubstr("is not in the picture"));
    EXPECT_THAT(tables_of(path, "waveform"), HasSubstr("only as .png"));
    EXPECT_EQ(backporch({"scope", path, "-s", "dif", "--size", "160x160", "-o", scratch / "a.png"})
                  .status,
              0);
}

/// Where FFmpeg's picture changes when a macroblock's first DC does, the overlay must mark it.
void expect_marks_where_ffmpeg_has_it(const Arguments& coding, const char* name) {
    const dif::System& system = system_named(name);
    const Scratch scratch;
    const std::string path = scratch / "a.dv";
    Arguments arguments{"-f",
                        "lavfi",
                        "-i",
                        "color=gray:s=720x" + std::to_string(system.height) +
                            ":r=" + system.rate().to_string(),
                        "-frames:v",
                        "1"};
    arguments.insert(arguments.end(), coding.begin(), coding.end());
    arguments.push_back(path);
    ffmpeg(arguments);
    std::string bytes = read_file(path);
    const auto& segments = dif::segments_of(system, 0);
    std::vector<dif::Place> changed;
    for (std::size_t index = 0; index < 5 * segments.size(); index += 7) {
        const std::size_t at =
            offset_of(system, 0, segments[index / 5].block + static_cast<int>(index % 5));
        bytes[at + 3] = static_cast<char>(bytes[at + 3] | 0x20);
        bytes[at + 4] = 0x50;
        changed.push_back(segments[index / 5].places.at(index % 5));
    }
    write_file(path, bytes);
    const Chain chain = Chain::open(path);
    const Frame marked = chain.scope("dif-status").frame(0);
    const std::string theirs = pictures_by_ffmpeg(path);
    for (const dif::Place& place : changed) {
        ASSERT_GT(bytes_in(theirs)[(720 * (place.y + 2)) + place.x + 2], 190)
            << name << ' ' << place.x << ',' << place.y;
        ASSERT_NE(code_at(marked, 0, place.x + 2, place.y + 2),
                  code_at(chain.frame(0), 0, place.x + 2, place.y + 2));
    }
    const Findings found({"measure", path, "-m", "dif"});
    EXPECT_EQ(found.text("system"), name);
    EXPECT_EQ(found.number("concealed_macroblocks"), changed.size());
}

TEST(Overlays, PlaceTheMacroblocksOfDv25AndDv50AsFfmpegDoes) {
    expect_marks_where_ffmpeg_has_it({"-pix_fmt", "yuv411p"}, "DV25 525/60");
    expect_marks_where_ffmpeg_has_it({"-pix_fmt", "yuv420p"}, "DV25 625/50");
    expect_marks_where_ffmpeg_has_it({"-pix_fmt", "yuv411p"}, "DVCPRO 625/50");
    expect_marks_where_ffmpeg_has_it({"-pix_fmt", "yuv422p"}, "DV50 525/60");
    expect_marks_where_ffmpeg_has_it({"-pix_fmt", "yuv422p"}, "DV50 625/50");
}

TEST(Overlays, ShowWhereFieldsAndBitsAreUsed) {
    const Scratch scratch;
    // Flat on the left, and on the right fields that differ.
    ffmpeg(
        {"-f", "lavfi", "-i", "color=s=1440x1080:r=25", "-vf",
         "format=yuv422p,geq='if(lt(X,1008),128,60+100*mod(Y,2)+95*random(1))':128:128,setdar=16/9",
         "-frames:v", "1", scratch / "a.y4m"});
    render(scratch / "a.y4m", scratch / "a.dv");
    const Chain chain = Chain::open(scratch / "a.dv");
    const auto legend_of = [](const Chain& of, const char* scope) {
        std::string all;
        for (const LegendEntry& entry : Legend::of(of.scope(scope).frame(0)).entries) {
            all += std::string(entry.text.view()) + '|';
        }
        return all;
    };
    EXPECT_THAT(legend_of(chain, "dif-mode"), HasSubstr("frame: 70%|field: 30%"));
    EXPECT_THAT(legend_of(chain, "dif-bits"), HasSubstr("up to 256: 70%"));
    EXPECT_THAT(legend_of(chain, "dif-status"), HasSubstr("No macroblock is lost"));
    const Frame steps = chain.scope("dif-quantiser").frame(0);
    EXPECT_LT(code_at(steps, 1, 700, 500), code_at(steps, 1, 20, 500));
    EXPECT_THAT(legend_of(chain.then("format:pixels=yuv444p"), "dif-bits"),
                HasSubstr("No DIF blocks"));
    EXPECT_THAT(backporch({"measure", scratch / "a.y4m", "-m", "dif"}).err,
                HasSubstr("no DIF blocks"));
}

} // namespace
} // namespace bp::test
