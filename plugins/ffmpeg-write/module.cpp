// The `ffmpeg` sink.
#include "ffmpeg-write/codecs/codec.hpp"
#include "ffmpeg-write/packet_track.hpp"
#include "ffmpeg-write/pieces.hpp"
#include "ffmpeg-write/writers.hpp"

#include <backporch/plugin.hpp>

namespace bp::ffmpeg_write {
namespace {

/// A .dv file of HD pictures is DVCPRO HD, for which any other sink should be preferred.
int rank(const Setup& setup) {
    const Container* container = container_for(setup.path());
    if (container == nullptr) {
        return 0;
    }
    const auto picture = setup.output.format<PictureFormat>();
    const bool is_hd = picture && picture->height >= 720;
    return container->wrapper == Wrapper::dv && is_hd ? 10 : 50;
}

std::unique_ptr<NodeBase> make_writer(const Setup& setup) {
    const Choices choices = read_choices(setup);
    if (&choices.codec == &already_coded() && choices.container.wrapper == Wrapper::dv) {
        return raw_packet_writer(setup);
    }
    const bool is_stills = choices.container.wrapper == Wrapper::png;
    return is_stills ? stills_writer(setup, choices) : movie_writer(setup, choices);
}

PluginPtr sink() {
    const Description description{
        .id = "ffmpeg",
        .kind = BP_KIND_SINK,
        .title = "FFmpeg writer",
        .summary = "Writes ProRes, v210, FFV1, H.264, MPEG-2, DV or PNG, with field order, aspect, "
                   "colour tags, timecode and sound. The extension chooses the container.",
        .extensions = container_extensions().c_str(),
        .flags = BP_USES_PATH | BP_CONTAINER,
        .parameters = sink_parameters(),
        .rank = rank};
    return std::make_shared<Plugin>(description, make_writer, false);
}

} // namespace
} // namespace bp::ffmpeg_write

BP_MODULE(bp::ffmpeg_write::sink(), bp::ffmpeg_write::pieces_step())
