// The steps of docs/guide-editor.md, on a clip whose every part can be measured afterwards.
#include "job.hpp"

#include <cmath>
#include <numbers>

namespace bp::test {
namespace {

struct EditorsJob : Job {
    /// From the top: a mark that moves 16 samples a field, one that stands at sample 960, and 75%
    /// green, which is out of gamut in frames 8 to 12. Frames 20 to 25 are black. It has four mono
    /// tracks, and states no matrix or aspect.
    void make_clip() const {
        const std::string luma = "if(lt(Y,7),300+400*exp(-pow((X-if(lt(Y,3),200+16*N,960))/24,2)),"
                                 "if(between(N,16,25),200,534))";
        const auto chroma = [](const std::string& green) {
            return "'if(lt(Y,7)+between(N,40,51),512,if(between(N,16,25),100," + green + "))'";
        };
        Arguments words{"-f", "lavfi", "-i",
                        "nullsrc=s=1920x10:r=50:d=1.2,format=yuv422p10le,geq=i=n:lum='if(between(N,"
                        "40,51),64," +
                            luma + ")':cb=" + chroma("253") + ":cr=" + chroma("207") +
                            ",scale=1920:1080:flags=neighbor,tinterlace=interleave_top,setsar=0"};
        for (std::size_t track = 0; track < peaks.size(); ++track) {
            words.insert(words.end(),
                         {"-f", "lavfi", "-i",
                          "aevalsrc=" + std::to_string(peaks.at(track)) + "*sin(2*PI*t*" +
                              std::to_string(1000 + (50 * track)) + "):s=48000:d=1.2"});
        }
        for (const char* input : {"0", "1", "2", "3", "4"}) {
            words.insert(words.end(), {"-map", input});
        }
        words.insert(words.end(), {"-c:v", "prores", "-flags", "+ildct", "-top", "1", "-c:a",
                                   "pcm_s24le", "-timecode", "10:00:00:00", programme});
        ffmpeg(words);
    }

    static void read_the_format(const Window& window) {
        window.await("status", "1920x1080i25; top field first; 16:9 (assumed); 10-bit 4:2:2; bt709 "
                               "(assumed); limited range; 4 ch, 48 kHz; from 10:00:00:00");
        // A flag that the pictures contradict is found out.
        window.click("parameter:scan");
        window.click("choice:bff");
        window.await("status", "bottom field first (overridden)", false);
        window.click("qc");
        window.await("verdict", "fail");
        EXPECT_TRUE(window.find("event:field-order"));
        window.keys({"ctrl+z"});
    }

    static void choose_a_profile(const Window& window) {
        window.click("qc-settings");
        window.click("parameter:profile");
        window.click("choice:ebu-live");
        window.click("qc-settings");
        window.await("undo", "Change the QC settings");
        window.await("settled", "yes");
        window.await("verdict", "fail");
        // The black stretch is no freeze.
        window.await("events", "2");
    }

    static void deal_with_the_events(const Window& window) {
        window.keys({"Home", "F8"});
        window.await("selected-event", "gamut");
        window.await("tile0.marking", "gamut-marks");
        EXPECT_THAT(std::stoi(window.value("frame")), AllOf(testing::Ge(8), testing::Le(12)));
        window.click("tool:Legalise its frames");
        window.await("undo", "Legalise");
        window.await("settled", "yes");
        window.await("events", "1");
        window.keys({"F8"});
        window.await("selected-event", "black");
        window.keys({"F6"});
        window.await("undo", "Accept an event");
        window.type("end of part one");
        window.await("verdict", "pass");
    }

    static void add_the_letterbox(const Window& window) {
        window.click("edit");
        window.keys({"Home"});
        window.click("add-delivery");
        window.click("choice:625 letterbox");
        window.await("delivery-afd", "1010", false);
        window.await("delivery-note1", "across 720 samples, each field apart", false);
        window.click("field:WSS");
        EXPECT_THAT(window.colour_at("tile3.body", 0.5, 0.15), is_near(0, 0, 0));
    }

    static void add_the_pan_scan(const Window& window) {
        window.click("add-delivery");
        window.click("choice:625 pan-scan");
        window.await("delivery-note1", "pan-scan", false);
        window.await("settled", "yes");
        window.drag("tile2.body", -120);
        window.await("undo", "Change the framing");
        window.type("+10");
        window.await("frame", "10");
        window.await("settled", "yes");
        window.drag("tile2.body", 120);
        window.point("key:Pan:0");
        window.xdotool({"mousemove_relative", "3", "0", "click", "3"});
        window.click("choice:Eased");
    }

    static void set_sound_and_range(const Window& window) {
        window.keys({"Home"});
        window.type("+3");
        window.keys({"i"});
        window.click("delivery:625 pan-scan");
        window.click("field:Range");
        window.click("choice:From in to out");
        EXPECT_FALSE(window.find("dropped"));
        window.click("delivery:625 letterbox");
        window.click("route-fewer");
        window.await("dropped", "Channel 4 is dropped");
    }

    /// The centre of the mark on that row.
    static double mark_on(const DecodedPlane& luma, int row) {
        double weight = 0;
        double moment = 0;
        for (int x = 20; x < luma.width - 20; ++x) {
            const double height = std::max(luma.at(x, row) - 330, 0);
            weight += height;
            moment += height * x;
        }
        return moment / weight;
    }

    /// EN 300 294: elements of 200 ns from 11 µs, 53 before the data and then six to a bit.
    static std::string wide_screen_bits(const DecodedPlane& luma, int row) {
        std::string bits;
        for (int bit = 0; bit < 4; ++bit) {
            const double microseconds = 11 + (0.2 * (53 + (6 * bit) + 1.5));
            bits += luma.at(static_cast<int>(microseconds * 13.5) - 132, row) > 400 ? '1' : '0';
        }
        return bits;
    }

    void expect_the_first_tracks(const std::string& path, std::size_t count) const {
        const std::string bytes = ffmpeg({"-i", path, "-t", "1", "-f", "f32le", "-"});
        ASSERT_EQ(bytes.size(), 48000 * count * sizeof(float));
        std::vector<float> samples(48000 * count);
        std::memcpy(samples.data(), bytes.data(), bytes.size());
        for (std::size_t channel = 0; channel < count; ++channel) {
            double product = 0;
            for (std::size_t index = 0; index < 48000; ++index) {
                const auto turns = static_cast<double>((1000 + (50 * channel)) * index) / 48000;
                product +=
                    samples[(index * count) + channel] * std::sin(2 * std::numbers::pi * turns);
            }
            EXPECT_NEAR(product / 24000, peaks.at(channel), 1e-4) << path << ' ' << channel;
        }
    }

    void expect_a_letterbox(const std::string& path) const {
        EXPECT_THAT(ffprobe({"-show_streams", path}),
                    AllOf(HasSubstr("nb_frames=30\n"), HasSubstr("height=608"),
                          HasSubstr("timecode=10:00:00:00")));
        constexpr int interval = 32;
        const DecodedPlane luma(path, 2, "y", 720);
        EXPECT_EQ(wide_screen_bits(luma, interval), "1101");
        for (const int row : {71, 504}) {
            EXPECT_NEAR(luma.at(600, interval + row), 64, 8) << row;
        }
        EXPECT_NEAR(luma.at(600, interval + 72), 300, 8);
        for (const int field : {0, 1}) {
            EXPECT_NEAR(mark_on(luma, interval + 120 + field),
                        ((200.5 + (16 * (4 + field))) * 720 / 1920) - 0.5, 0.1);
        }
        // 75% green by the matrix of BT.601.
        EXPECT_NEAR(luma.at(600, interval + 503), 450, 8);
        EXPECT_NEAR(DecodedPlane(path, 2, "u", 360).at(180, 480), 289, 3);
        EXPECT_NEAR(DecodedPlane(path, 2, "v", 360).at(180, 480), 231, 3);
        // Red was at -57% here.
        const double red = ((DecodedPlane(path, 10, "y", 720).at(360, 480) - 64) / 876.0) +
                           (1.402 * (DecodedPlane(path, 10, "v", 360).at(180, 480) - 512) / 896);
        EXPECT_GT(red, -0.05);
        expect_the_first_tracks(path, 3);
    }

    void expect_a_pan_scan(const std::string& path) const {
        EXPECT_THAT(ffprobe({"-show_streams", path}),
                    AllOf(HasSubstr("nb_frames=27\n"), HasSubstr("height=576"),
                          HasSubstr("display_aspect_ratio=4:3"), HasSubstr("color_space=smpte170m"),
                          HasSubstr("timecode=10:00:00:03")));
        for (const int frame : {3, 6, 14}) {
            const DecodedPlane luma(path, frame - 3, "y", 720);
            for (const int field : {0, 1}) {
                const double part = std::min((frame + (field / 2.0)) / 10, 1.0);
                const double left = 480 * part * part * (3 - (2 * part));
                EXPECT_NEAR(mark_on(luma, 280 + field), ((960.5 - left) / 2) - 0.5, 0.1) << frame;
            }
        }
        expect_the_first_tracks(path, 4);
    }

    std::array<double, 4> peaks{0.07, 0.07, 0.04, 0.02};
    std::string programme = screen.scratch / "programme.mov";
};

TEST_F(EditorsJob, ChecksAnHdClipAndDeliversALetterboxAndAPanScan) {
    make_clip();
    Window window(screen, {programme});
    window.keys({"k"});
    read_the_format(window);
    choose_a_profile(window);
    deal_with_the_events(window);
    add_the_letterbox(window);
    add_the_pan_scan(window);
    set_sound_and_range(window);

    window.keys({"ctrl+s"});
    window.type(screen.scratch / "programme.bproj");
    window.await("modified", "no");
    window.keys({"ctrl+r"});
    window.await("delivery-qc", "pass");
    window.await("state:625 letterbox", "checked");
    window.await("state:625 pan-scan", "checked");
    Desk::quit_cleanly(window);

    expect_a_letterbox(screen.scratch / "programme-625-letterbox.mov");
    expect_a_pan_scan(screen.scratch / "programme-625-pan-scan.mov");
    for (const std::string name : {"625-letterbox", "625-pan-scan"}) {
        const std::string again = screen.scratch / (name + ".mov");
        const Outcome outcome = backporch(
            {"render", screen.scratch / "programme.bproj", "--delivery", name, "-o", again});
        EXPECT_THAT(outcome.out, testing::ContainsRegex("QC +pass"));
        EXPECT_TRUE(read_file(again) == read_file(screen.scratch / ("programme-" + name + ".mov")));
    }
}

} // namespace
} // namespace bp::test
