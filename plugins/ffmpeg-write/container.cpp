#include "ffmpeg-write/container.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <array>

namespace bp::ffmpeg_write {
namespace {

constexpr std::array containers{
    Container{.wrapper = Wrapper::mov,
              .name = "MOV",
              .extensions = "mov",
              .muxer = "mov",
              .codecs = "prores|v210|ffv1|h264|mpeg2|dv|dv50",
              .variable_rate = true,
              .timecode = true,
              .speaker_labels = true,
              .takes_packets = true},
    Container{.wrapper = Wrapper::mxf,
              .name = "MXF",
              .extensions = "mxf",
              .muxer = "mxf",
              .codecs = "mpeg2|prores|h264|dv|dv50",
              .timecode = true,
              .sound_in_frames = true,
              .takes_packets = true},
    Container{.wrapper = Wrapper::mkv,
              .name = "MKV",
              .extensions = "mkv",
              .muxer = "matroska",
              .codecs = "ffv1|prores|v210|h264|mpeg2|dv|dv50",
              .variable_rate = true,
              .timecode = true,
              .takes_packets = true},
    Container{.wrapper = Wrapper::mp4,
              .name = "MP4",
              .extensions = "mp4|m4v",
              .muxer = "mp4",
              .codecs = "h264|mpeg2",
              .variable_rate = true,
              .timecode = true,
              .speaker_labels = true},
    Container{.wrapper = Wrapper::avi,
              .name = "AVI",
              .extensions = "avi",
              .muxer = "avi",
              .codecs = "ffv1|v210|dv|dv50",
              .timecode = true,
              .speaker_labels = true,
              .takes_packets = true},
    Container{.wrapper = Wrapper::dv,
              .name = "DV",
              .extensions = "dv|dif",
              .muxer = "dv",
              .codecs = "dv|dv50",
              .timecode = true,
              .sound_in_frames = true,
              .takes_packets = true},
    Container{.wrapper = Wrapper::ts,
              .name = "MPEG-TS",
              .extensions = "ts|m2t",
              .muxer = "mpegts",
              .codecs = "mpeg2|h264",
              .speaker_labels = true},
    Container{.wrapper = Wrapper::mpg,
              .name = "MPEG-PS",
              .extensions = "mpg|mpeg",
              .muxer = "vob", // The one named "mpeg" writes MPEG-1 packs.
              .codecs = "mpeg2",
              .speaker_labels = true},
    Container{.wrapper = Wrapper::png,
              .name = "PNG",
              .extensions = "png",
              .muxer = nullptr,
              .codecs = "png"},
};

bool lists(std::string_view list, std::string_view word) {
    const auto words = base::split(list, '|');
    return std::ranges::find(words, word) != words.end();
}

} // namespace

const Container* container_for(const std::string& path) {
    const std::string extension = base::lower_case(path.substr(path.rfind('.') + 1));
    const auto* found = std::ranges::find_if(containers, [&](const Container& container) {
        return lists(container.extensions, extension);
    });
    return found == containers.end() ? nullptr : found;
}

const std::string& container_extensions() {
    static const std::string all = [] {
        std::vector<std::string> extensions;
        extensions.reserve(containers.size());
        for (const Container& container : containers) {
            extensions.emplace_back(container.extensions);
        }
        return base::join(extensions, "|");
    }();
    return all;
}

std::string extensions_that_hold(std::string_view codec) {
    std::vector<std::string> extensions;
    for (const Container& container : containers) {
        if (lists(container.codecs, codec)) {
            extensions.push_back("." + base::split(container.extensions, '|').front());
        }
    }
    return base::join(extensions, ", ");
}

} // namespace bp::ffmpeg_write
