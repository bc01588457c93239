#include "crossing/chains/material.hpp"

#include "support/process.hpp"

namespace bp::test {

Material::Material() {
    add_foreign_clips();
    add_own_clips();
    add_texts();
}

void Material::add_foreign_clips() {
    const auto add = [this](const std::string& name, const std::string& graph, Arguments coding) {
        coding.insert(coding.begin(), {"-f", "lavfi", "-i", graph});
        coding.push_back(scratch_ / name);
        ffmpeg(coding);
        clips.push_back({scratch_ / name});
    };
    add("odd.mkv", "testsrc=97x61:r=24:d=0.25[out0];sine=r=44100:d=0.25[out1]",
        {"-c:v", "ffv1", "-pix_fmt", "yuv420p", "-c:a", "pcm_s16le"});
    add("variable.mkv", "testsrc2=64x48:d=0.24,setpts=N*N+N",
        {"-c:v", "ffv1", "-fps_mode", "passthrough"});
    add("hdr.mkv", "testsrc2=160x90:r=50:d=0.1",
        {"-c:v", "ffv1", "-pix_fmt", "yuv444p12", "-color_trc", "smpte2084", "-color_primaries",
         "bt2020", "-colorspace", "bt2020nc"});
    add("fields.mov", "testsrc2=176x144:r=30000/1001:d=0.33,setfield=bff",
        {"-c:v", "v210", "-field_order", "bb"});
    add("tiny.png", "testsrc=3x2", {"-frames:v", "1"});
    add("sound.wav", "sine=r=32000:d=0.2", {"-ac", "6"});
    add("small.ts", "testsrc2=176x144:d=0.28[out0];sine=r=48000:d=0.28[out1]",
        {"-c:v", "mpeg2video", "-bf", "2", "-muxrate", "1M"});
    clips.push_back({scratch_ / "small.ts", Spec{"ts", {}}});
    add("tape.dv", "testsrc2=720x480:r=30000/1001:d=0.13", {"-pix_fmt", "yuv411p"});
}

void Material::add_own_clips() {
    const auto add = [this](const std::string& name, const std::string& standard,
                            const std::string& step) {
        const Outcome outcome =
            backporch({"render", "--from", "pattern:type=zone-plate,frames=3,standard=" + standard,
                       "-f", step, "-o", scratch_ / name});
        if (outcome.status != 0) {
            throw std::runtime_error(outcome.err);
        }
        // Named, it need not be found again for each chain.
        clips.push_back({scratch_ / name, Spec{name.substr(name.find('.') + 1), {}}});
    };
    add("pal.cvbs", "576i25", "composite-encode");
    add("ntsc.tbc", "486i29.97", "composite-encode");
    add("625.sdi", "576i25", "sdi-encode");
    add("dv100.dv", "720p50", "burn-in");
    clips.back().reader.reset();
}

void Material::add_texts() {
    const auto add = [this](const std::string& name, std::string_view text) {
        write_file(scratch_ / name, text);
        texts.push_back(scratch_ / name);
    };
    add("words.srt", "1\n00:00:00,040 --> 00:00:00,200\nHi\n");
    add("words.scc", "Scenarist_SCC V1.0\n\n10:00:00:00\t9429 c8e9\n");
    add("page.tti", "PN,10000\nPS,8000\nOL,2,Index\n");
}

} // namespace bp::test
