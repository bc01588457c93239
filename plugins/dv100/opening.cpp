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

const dif::System* foreign_system(const Frame& packet, const dif::System& system) {
    const dif::System* found = dif::identify(bytes_in(packet));
    // DV25 is what is guessed where no source pack is left.
    const bool is_guess =
        found != nullptr && !found->is_dv100() && std::ssize(bytes_in(packet)) != found->bytes();
    return found == &system || is_guess ? nullptr : found;
}

dif::Bytes usable_bytes(const Frame& packet, const dif::System& system) {
    return foreign_system(packet, system) == nullptr ? bytes_in(packet) : dif::Bytes();
}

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

    bool has_second_half = false;
    for (const std::int64_t frame : frames_to_probe(setup, false)) {
        const Frame packet = setup.fetch_frame(0, frame);
        const dif::Picture picture(system, usable_bytes(packet, system));
        if (const auto pack = picture.vaux(dif::PackType::video_control);
            pack && !opening.control) {
            opening.control = dif::VideoControl::of(*pack);
        }
        if (const auto label = picture.timecode(); label && !opening.timecode) {
            opening.timecode = *label + -frame;
        }

        has_second_half = has_second_half || picture.half() == 1;
    }
    opening.marks_halves = has_second_half || !system.is_paired();

    return opening;
}

} // namespace bp::dv100
