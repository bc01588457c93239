// Two DV100 tapes are cut, broadcast in PAL, received, and recorded from SDI. FFmpeg makes the
// tapes, and FFmpeg and libzvbi read the recording.
#include "plugins/vbi/peers.hpp"

#include <fmt/core.h>

#include <cmath>

namespace bp::test {
namespace {

constexpr int frames_cut = 14;
constexpr int recorded_rows = 608;

/// The sources' timecodes, 01:00:00:00 and 02:00:00:00, are frames 90000 and 180000.
constexpr const char* cut_project = R"({
  "format": "backporch-project", "version": 1, "rate": "25/1", "start": "09:59:59:20",
  "bin": [{"id": 1, "name": "a", "path": "a.mov"}, {"id": 2, "name": "b", "path": "b.mov"}],
  "tracks": [
    {"kind": "video", "clips": [
      {"id": 3, "medium": 1, "start": 0, "length": 5, "in": 90004},
      {"id": 4, "medium": 2, "start": 5, "length": 6, "in": 180002},
      {"id": 5, "medium": 1, "start": 11, "length": 3, "in": 90000}]},
    {"kind": "sound", "clips": [
      {"id": 6, "medium": 1, "start": 0, "length": 7, "in": 90004},
      {"id": 7, "medium": 2, "start": 7, "length": 7, "in": 180004}]}]})";

/// The same cuts and letterbox, for FFmpeg.
constexpr const char* cut_pictures =
    "[0:v]split[a][c];[a]trim=start_frame=4:end_frame=9[p];[1:v]trim=start_frame=2:end_frame=8[q];"
    "[c]trim=end_frame=3[r];[p][q][r]concat=3,setpts=N/25/TB,"
    "scale=720:432:in_color_matrix=bt709:out_color_matrix=bt601,format=yuv444p,pad=720:576:0:72";
constexpr const char* cut_sound = "[0:a]atrim=start_sample=7680:end_sample=21120[p];"
                                  "[1:a]atrim=start_sample=7680:end_sample=21120[q];"
                                  "[p][q]concat=2:0:1";

/// Bars with a square that moves, and sound that never repeats, so that any slip shows.
void record_tape(const std::string& path, int hour, const std::string& turn) {
    const std::string graph =
        fmt::format("smptehdbars=1440x1080:d=0.44,{}[bars];color=white:240x240[square];"
                    "[bars][square]overlay=100*n:300:shortest=1,format=yuv422p[out0];"
                    "aevalsrc=sin({}000*t*(1+t))/4|sin({}700*t*(1+t))/8:s=48000:d=0.44[out1]",
                    turn, hour, hour);
    ffmpeg({"-f", "lavfi", "-i", graph, "-vf", "setfield=tff,setdar=16/9", "-c:v", "dvvideo",
            "-c:a", "pcm_s16le", "-timecode", fmt::format("0{}:00:00:00", hour), path});
}

/// Of the parts of two frames of 8-bit 4:4:4 that a PAL line shows, in dB.
double psnr_of_plane(std::string_view one, std::string_view other, int frame, int plane) {
    double squares = 0;
    int count = 0;
    for (int y = 2; y < 574; ++y) {
        const std::size_t row = ((((frame * std::size_t{3}) + plane) * 576) + y) * 720;
        for (std::size_t at = row + 16; at < row + 704; ++at, ++count) {
            squares += std::pow(
                static_cast<std::uint8_t>(one.at(at)) - static_cast<std::uint8_t>(other.at(at)), 2);
        }
    }
    return 10 * std::log10(255.0 * 255 * count / squares);
}

std::string ffmpeg_of_tapes(const Scratch& folder, const char* graph, const char* form) {
    return ffmpeg({"-i", folder / "a.mov", "-i", folder / "b.mov", "-filter_complex", graph,
                   "-fps_mode", "passthrough", "-f", form, "-"});
}

void expect_pictures(const Scratch& folder, const std::string& recording) {
    const std::string wanted = ffmpeg_of_tapes(folder, cut_pictures, "rawvideo");
    const std::string got =
        ffmpeg({"-i", recording, "-vf", "crop=720:576:0:32,format=yuv444p", "-f", "rawvideo", "-"});
    ASSERT_EQ(got.size(), std::size_t{frames_cut} * 3 * 720 * 576);
    ASSERT_EQ(wanted.size(), got.size());
    for (int frame = 0; frame < frames_cut; ++frame) {
        for (int plane = 0; plane < 3; ++plane) {
            EXPECT_GT(psnr_of_plane(got, wanted, frame, plane), 33) << frame << ", plane " << plane;
        }
    }
}

void expect_sound(const Scratch& folder, const std::string& recording) {
    const std::string got = ffmpeg({"-i", recording, "-f", "s24le", "-"});
    EXPECT_EQ(got.size(), frames_cut * 1920 * 2 * 3);
    EXPECT_TRUE(got == ffmpeg_of_tapes(folder, cut_sound, "s24le"));
}

void expect_timecode(const std::string& recording) {
    EXPECT_EQ(ffprobe({"-select_streams", "v", "-show_entries", "stream_tags=timecode", "-of",
                       "default=nw=1:nk=1", recording}),
              "09:59:59:20\n");
    std::string labels;
    for (int frame = 0; frame < frames_cut; ++frame) {
        labels += frame < 5 ? fmt::format("09:59:59:{}\n", 20 + frame)
                            : fmt::format("10:00:00:{:02}\n", frame - 5);
    }
    EXPECT_EQ(ffprobe({"-f", "lavfi", "-i", "movie=" + recording + ",readvitc", "-show_entries",
                       "frame_tags=lavfi.readvitc.tc_str", "-of", "default=nw=1:nk=1"}),
              labels);
}

/// The top rows of a frame are lines 7, 320, 8, 321 and so on.
Capture interval_of(std::string_view luma, int frame) {
    Capture capture(625);
    for (int row = 0; row < 2 * Capture::field_rows; ++row) {
        const std::size_t start = ((frame * std::size_t{recorded_rows}) + row) * Capture::width;
        std::ranges::copy(luma.substr(start, Capture::width),
                          capture.line((row % 2 == 0 ? 7 : 320) + (row / 2)).begin());
    }
    return capture;
}

void expect_signalling(const std::string& recording) {
    const std::string luma =
        ffmpeg({"-i", recording, "-vf", "format=yuv422p,extractplanes=y", "-f", "rawvideo", "-"});
    ZvbiSlicer slicer(625, VBI_SLICED_TELETEXT_B | VBI_SLICED_WSS_625);
    const std::unique_ptr<vbi_decoder, decltype(&vbi_decoder_delete)> receiver(vbi_decoder_new(),
                                                                               vbi_decoder_delete);
    // It decodes only what somebody listens for.
    vbi_event_handler_register(
        receiver.get(), VBI_EVENT_TTX_PAGE, [](vbi_event*, void*) {}, nullptr);
    std::vector<int> shapes;
    for (int frame = 0; frame < frames_cut; ++frame) {
        std::vector<vbi_sliced> lines = slicer.slice(interval_of(luma, frame));
        for (const vbi_sliced& line : lines) {
            if (line.id == VBI_SLICED_WSS_625) {
                shapes.push_back(line.data[0] & 0xF);
            }
        }
        vbi_decode(receiver.get(), lines.data(), static_cast<int>(lines.size()), frame / 25.0);
    }
    // ETSI EN 300 294: a 16:9 letterbox in the centre, with its parity bit.
    EXPECT_EQ(shapes, std::vector(frames_cut, 0b1011));

    const auto page = std::make_unique<vbi_page>();
    ASSERT_TRUE(vbi_fetch_vt_page(receiver.get(), page.get(), 0x100, VBI_ANY_SUBNO, VBI_WST_LEVEL_1,
                                  25, 0));
    std::string row;
    for (const vbi_char& cell : std::span(page->text).subspan(std::size_t{3} * page->columns, 40)) {
        row += static_cast<char>(cell.unicode);
    }
    EXPECT_EQ(row, "From two tapes, over the air, and to SDI");
}

TEST(Crossing, TakesDv100ThroughAnEditPalAndSdiToAFile) {
    const Scratch folder;
    record_tape(folder / "a.mov", 1, "null");
    record_tape(folder / "b.mov", 2, "hflip");
    write_file(folder / "cut.bproj", cut_project);
    write_file(folder / "index.tti",
               "PN,10000\nPS,8000\nOL,3,From two tapes, over the air, and to SDI\n");
    const std::string recording = folder / "recording.mov";

    const Outcome sent = backporch({"render", folder / "cut.bproj",
                                    "-f",     "convert:to=576i25,aspect=4:3,fit=letterbox",
                                    "-f",     "wss",
                                    "-f",     "vitc",
                                    "-f",     "teletext:file=" + (folder / "index.tti"),
                                    "-f",     "composite-encode:system=pal",
                                    "-f",     "channel:snr-db=38,gain-db=-2",
                                    "-f",     "composite-decode",
                                    "-f",     "sdi-encode",
                                    "-o",     folder / "air.sdi"});
    ASSERT_EQ(sent.status, 0) << sent.err;
    const Outcome recorded = backporch({"render", folder / "air.sdi", "-f", "vbi-rows", "--to",
                                        "ffmpeg:codec=v210", "-o", recording});
    ASSERT_EQ(recorded.status, 0) << recorded.err;

    EXPECT_EQ(Findings({"info", folder / "a.mov"}).json["reader"], "dv100");
    const Findings line({"measure", folder / "air.sdi", "-m", "sdi"});
    EXPECT_THAT(line.events(), IsEmpty());
    EXPECT_EQ(line.text("timecode_last"), "10:00:00:08");
    expect_pictures(folder, recording);
    expect_sound(folder, recording);
    expect_timecode(recording);
    expect_signalling(recording);
}

} // namespace
} // namespace bp::test
