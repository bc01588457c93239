#include "ffmpeg-write/packet_track.hpp"

#include "dif/system.hpp"
#include "ffmpeg-write/output_file.hpp"
#include "ffmpeg-write/time_unit.hpp"
#include "libav/pictures.hpp"
#include "signal/writing.hpp"

#include <backporch/packets.hpp>
#include <fmt/core.h>

namespace bp::ffmpeg_write {
namespace {

constexpr std::string_view dv100_name = "dv100";

AVCodecID id_of(std::string_view name) {
    const AVCodecDescriptor* known = avcodec_descriptor_get_by_name(std::string(name).c_str());
    if (name == dv100_name) {
        return AV_CODEC_ID_DVVIDEO;
    }
    return known != nullptr ? known->id : AV_CODEC_ID_NONE;
}

/// 0 leaves it to the muxer.
unsigned tag_for(const CodecFormat& codec, const Container& container) {
    std::string_view tag = codec.tag.view();
    if (id_of(codec.name.view()) != AV_CODEC_ID_NONE) {
        tag = container.wrapper == Wrapper::mov && codec.name.view() == "prores" ? tag : "";
    } else if (tag.size() != 4 ||
               (container.wrapper != Wrapper::mov && container.wrapper != Wrapper::avi)) {
        throw Refusal(fmt::format("FFmpeg does not know the codec '{}', so it needs a tag of four "
                                  "letters, and a .mov or an .avi",
                                  codec.name.view()));
    }
    return tag.size() == 4 ? MKTAG(tag[0], tag[1], tag[2], tag[3]) : 0;
}

/// Throws if no reader could make the frame of it.
std::span<const std::uint8_t> writable_bytes(const Call& call, const Frame& packet,
                                             AVCodecID codec) {
    const auto bytes = bytes_in(packet);
    if (bytes.empty()) {
        throw std::runtime_error("the frame is missing, so it has no packet to copy");
    }
    if (call.frame_number() == 0 &&
        packet.side<PacketFlags>().value_or(PacketFlags()).is_key == 0) {
        throw Refusal("packets must start with a key frame, and this is none");
    }
    const dif::System* system = codec == AV_CODEC_ID_DVVIDEO ? dif::identify(bytes) : nullptr;
    if (codec == AV_CODEC_ID_DVVIDEO &&
        (system == nullptr || system->bytes() != std::ssize(bytes))) {
        throw std::runtime_error(
            "its packet is not a whole frame of DV; leave out --from packets to have it mended");
    }
    return bytes;
}

/// What a reader of packets has only assumed is better left unsaid.
void leave_out_assumptions(const Origins& origins, AVCodecContext& context) {
    if (origins.scan == Origin::assumed) {
        context.field_order = AV_FIELD_UNKNOWN;
    }
    if (origins.aspect == Origin::assumed) {
        context.sample_aspect_ratio = {0, 1};
    }
    if (origins.matrix == Origin::assumed) {
        context.colorspace = AVCOL_SPC_UNSPECIFIED;
        context.color_primaries = AVCOL_PRI_UNSPECIFIED;
        context.color_trc = AVCOL_TRC_UNSPECIFIED;
    }
    if (origins.range == Origin::assumed) {
        context.color_range = AVCOL_RANGE_UNSPECIFIED;
    }
}

class RawPacketWriter final : public Consumer {
public:
    explicit RawPacketWriter(const Setup& setup) : stream_(setup.input()) {
        const CodecFormat codec = Packets::of(stream_)->codec;
        if (id_of(codec.name.view()) != AV_CODEC_ID_DVVIDEO) {
            throw Refusal(fmt::format("a DV file cannot hold {}", codec.name.view()));
        }
        if (stream_.sound) {
            report_sound(setup, codec);
        }
        file_.emplace(setup.path());
    }

    /// The sound is asked for so that its damage is reported.
    void request(const Call& call) const override {
        const std::int64_t frame = call.frame_number();
        call.need_frame(0, frame);
        if (const Span samples = stream_.samples_of({frame, frame + 1}); samples.count() > 0) {
            call.need_sound(0, samples);
        }
    }

    void consume(const Call& call) override {
        const Frame packet = call.input();
        const auto bytes = writable_bytes(call, packet, AV_CODEC_ID_DVVIDEO);
        avio_write(file_->io(), bytes.data(), static_cast<int>(bytes.size()));
        file_->check(0);
    }

    void drain(const Call& /*call*/) override { file_->close(); }

private:
    void report_sound(const Setup& setup, const CodecFormat& codec) const {
        const SoundFormat& sound = *stream_.sound;
        if (codec.sound_channels == 0) {
            setup.warn("a DV file holds only what sound is already inside its frames");
            return;
        }
        if (sound.channels > codec.sound_channels) {
            setup.warn(fmt::format("this DV file holds {}, so {} dropped; a .mov would keep all",
                                   signal::channels_name(codec.sound_channels),
                                   signal::channel_range_is(codec.sound_channels, sound.channels)));
        }
        if (sound.depth == 0 || sound.depth > codec.sound_depth) {
            setup.note(fmt::format("the sound is rounded to {} bits", codec.sound_depth));
        }
        const Rational excess =
            Rational(sound.samples, sound.rate) - stream_.time_of(stream_.frames);
        if (excess > Rational(2, sound.rate)) {
            setup.warn(fmt::format("DV holds no sound after the last picture, so {:.1f} ms are "
                                   "dropped",
                                   1000 * excess.to_double()));
        }
    }

    Stream stream_;
    std::optional<OutputFile> file_;
};

} // namespace

PacketTrack::PacketTrack(const Container& container, const Stream& stream)
    : stream_(stream), unit_(time_unit(stream)), context_(libav::new_codec(nullptr)) {
    const Packets packets = *Packets::of(stream);
    libav::describe(*context_, packets.picture);
    context_->codec_type = AVMEDIA_TYPE_VIDEO;
    context_->codec_id = id_of(packets.codec.name.view());
    context_->codec_tag = tag_for(packets.codec, container);
    context_->field_order = field_order_of(packets.picture.scan, container.wrapper);
    context_->time_base = libav::to_av(unit_);
    context_->framerate = libav::to_av(stream.rate);
    leave_out_assumptions(packets.picture.origins, *context_);
    if (!packets.settings.empty()) {
        context_->extradata = static_cast<std::uint8_t*>(
            libav::allocated(av_mallocz(packets.settings.size() + AV_INPUT_BUFFER_PADDING_SIZE)));
        context_->extradata_size = static_cast<int>(packets.settings.size());
        std::ranges::copy(packets.settings, context_->extradata);
    }
}

void PacketTrack::write(const Call& call, const PacketTaker& take) const {
    const auto ticks_to = [this](std::int64_t frame) {
        return (stream_.time_of(frame) / unit_).round();
    };
    const Frame frame = call.input();
    const auto bytes = writable_bytes(call, frame, context_->codec_id);
    const libav::PacketPtr packet = libav::new_packet();
    libav::check(av_new_packet(packet.get(), static_cast<int>(bytes.size())),
                 "a packet cannot be allocated");
    std::copy_n(bytes.data(), bytes.size(), packet->data);
    packet->pts = ticks_to(call.frame_number());
    packet->dts = packet->pts;
    packet->duration = ticks_to(call.frame_number() + 1) - packet->pts;
    const bool is_key = frame.side<PacketFlags>().value_or(PacketFlags()).is_key != 0;
    packet->flags |= is_key ? AV_PKT_FLAG_KEY : 0;
    take(*packet);
}

std::unique_ptr<Consumer> raw_packet_writer(const Setup& setup) {
    return std::make_unique<RawPacketWriter>(setup);
}

} // namespace bp::ffmpeg_write
