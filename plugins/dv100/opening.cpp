#include "dv100/opening.hpp"

#include "dv100/plugins.hpp"

#include <fmt/core.h>

namespace bp::dv100 {
namespace {

const dif::System& find_system(const Setup& setup) {
    for (const bool from_all_over : {false, true}) {
        for (const std::int64_t frame : frames_to_probe(setup, from_all_over)) {
            if (const dif::System* system = dif::identify(bytes_in(setup.fetch_frame(0, frame)))) {
                return *system;
            }
        }
    }
    throw Refusal("its pictures are called DV, but no frame header can be found in them");
}

} // namespace

std::vector<std::int64_t> frames_to_probe(const Setup& setup, bool from_all_over) {
    // Ten pictures of 720p hold the sequence of five frames of sound.
    const std::int64_t wanted = from_all_over ? 24 : 10;
    const std::int64_t frames = setup.input().frames;
    const std::int64_t count = std::min(wanted, frames);
    std::vector<std::int64_t> numbers;
    for (std::int64_t index = 0; index < count; ++index) {
        numbers.push_back(from_all_over ? ((index + 1) * frames / count) - 1 : index);
        setup.need_frame(0, numbers.back());
    }
    return numbers;
}

Opening examine_opening(const Setup& setup) {
    const std::optional<Packets> packets = Packets::of(setup.input());
    const std::string_view codec = packets ? packets->codec.name.view() : "nothing";
    if (codec != codec_name && codec != "dvvideo") {
        throw Refusal(fmt::format("its pictures are coded as {}, not as DV100; the ffmpeg reader "
                                  "takes those",
                                  codec));
    }
    Opening opening{&find_system(setup)};
    const dif::System& system = *opening.system;
    if (!system.is_dv100()) {
        throw Refusal(
            fmt::format("it is {}, not DV100; the ffmpeg reader takes that", system.name));
    }
    std::array<int, 2> votes{};
    bool has_second_half = false;
    for (const std::int64_t frame : frames_to_probe(setup, false)) {
        const Frame packet = setup.fetch_frame(0, frame);
        const dif::Picture picture(system, bytes_in(packet));
        if (const auto pack = picture.vaux(dif::PackType::video_control);
            pack && !opening.control) {
            opening.control = dif::VideoControl::of(*pack);
        }
        if (const auto label = picture.timecode(); label && !opening.timecode) {
            opening.timecode = *label + -frame;
        }
        votes.at((picture.half() + frame) % 2) += picture.has(0) ? 1 : 0;
        has_second_half = has_second_half || picture.half() == 1;
    }
    opening.marks_halves = has_second_half || !system.is_paired();
    opening.first_half = has_second_half && votes[1] > votes[0] ? 1 : 0;
    return opening;
}

} // namespace bp::dv100
