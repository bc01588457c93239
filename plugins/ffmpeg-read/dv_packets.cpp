#include "ffmpeg-read/dv_packets.hpp"

#include "dif/picture.hpp"

#include <fmt/core.h>

namespace bp::reading {
namespace {

std::string damage_of(const dif::Picture& picture) {
    const auto [lost, concealed] = dif::count_by_status(picture);
    if (lost > 0) {
        return fmt::format("{} macroblocks are lost", lost);
    }
    return concealed > 0 ? fmt::format("the deck concealed {} macroblocks", concealed)
                         : picture.structure_fault();
}

} // namespace

libav::PacketPtr examine_dv(const AVPacket& packet, DecodedPicture& result) {
    result.packet.reset(libav::allocated(av_packet_clone(&packet)));
    result.damage = packet.size == 0 ? "it is missing" : "its DV header is lost";
    const dif::System* system = dif::identify(bytes_in(packet));
    if (system == nullptr) {
        return nullptr;
    }
    const dif::Picture picture(*system, bytes_in(packet));
    if (!dif::starts_sequence(picture.bytes())) {
        return nullptr;
    }
    result.damage = damage_of(picture);
    result.timecode = picture.timecode();
    // FFmpeg looks for the aspect and the field order in one place only.
    const int control_offset = dif::vaux_offset(dif::video_source_place(0) + 1);
    const dif::Pack there = dif::pack_at(picture.bytes(), control_offset);
    const dif::Pack control = picture.vaux(dif::PackType::video_control).value_or(there);
    if (picture.bytes().data() == packet.data && control == there) {
        return libav::PacketPtr(libav::allocated(av_packet_clone(&packet)));
    }
    libav::PacketPtr aligned = libav::new_packet();
    libav::check(av_new_packet(aligned.get(), system->bytes()), "a frame cannot be held");
    libav::check(av_packet_copy_props(aligned.get(), &packet), "a frame cannot be held");
    std::copy_n(picture.bytes().data(), system->bytes(), aligned->data);
    std::ranges::copy(control, aligned->data + control_offset);
    return aligned;
}

} // namespace bp::reading
