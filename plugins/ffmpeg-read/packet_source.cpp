// The `packets` source: a file's pictures as they are coded, with its sound.
#include "base/text.hpp"
#include "ffmpeg-read/coding.hpp"
#include "ffmpeg-read/media.hpp"
#include "ffmpeg-read/programs.hpp"
#include "ffmpeg-read/sound_reader.hpp"
#include "ffmpeg-read/sources.hpp"

namespace bp::reading {
namespace {

class PacketSource : public SequentialNode {
public:
    explicit PacketSource(Setup& setup)
        : media_(std::make_shared<const Media>(open_packets(setup))) {
        setup.output = media_->stream;
    }
    explicit PacketSource(std::shared_ptr<const Media> media) : media_(std::move(media)) {}

    Frame render(const Call& call) override {
        const int number = packet_shown_at(call.frame_number());
        if (number == FrameTable::none) {
            NewFrame nothing = new_packet(call, 0);
            nothing.mark_damaged("it is missing");
            return nothing;
        }
        if (!packets_) {
            packets_.emplace(*media_->container, media_->survey.lists, Purpose{.sound = false});
        }
        const libav::PacketPtr packet = packets_->get(0, number, false, call);
        const Bytes bytes = bytes_in(*packet);
        NewFrame frame = new_packet(call, bytes.size());
        std::copy_n(bytes.data(), bytes.size(), frame.write<std::uint8_t>(0).data);
        frame.set_side(PacketFlags{media_->survey.headers[number].key ? 1 : 0});
        if ((packet->flags & AV_PKT_FLAG_CORRUPT) != 0) {
            frame.mark_damaged("a part of it is missing");
        }
        return frame;
    }

    Frame render_sound(const Call& call) override {
        if (!sound_) {
            sound_.emplace(*media_->container, media_->survey, media_->sound,
                           *media_->stream.sound);
        }
        return sound_->read(call);
    }

    [[nodiscard]] std::int64_t restart_point(std::int64_t frame) const override { return frame; }
    void reset(const Call& /*call*/) override {}
    [[nodiscard]] std::unique_ptr<SequentialNode> fork() const override {
        return std::make_unique<PacketSource>(media_);
    }

private:
    [[nodiscard]] int packet_shown_at(std::int64_t frame) const {
        const auto& frames = media_->frames.frames;
        while (media_->container->gaps == Gaps::repeats && frame > 0 &&
               frames[frame].packet == FrameTable::none) {
            --frame;
        }
        return frames[frame].packet;
    }

    std::shared_ptr<const Media> media_;
    std::optional<PacketReader> packets_;
    std::optional<SoundReader> sound_;
};

int packet_rank(const Setup& setup) {
    const std::optional<Stream> wanted = setup.wanted();
    if (!wanted) {
        return 10;
    }
    const auto codecs = base::split(wanted->records.at(BP_RECORD_CODECS_WANTED), '|');
    return std::ranges::count(codecs, codec_in(setup.path())) > 0 ? 50 : 0;
}

} // namespace

PluginPtr packet_source() {
    return define<PacketSource>(
        {.id = "packets",
         .kind = BP_KIND_SOURCE,
         .title = "Packet reader",
         .summary = "Takes the coded pictures out of a file, with its sound, for a codec plugin to "
                    "decode or for another container to hold.",
         .flags = BP_USES_PATH | BP_CONTAINER,
         .parameters = {program_parameter},
         .rank = packet_rank});
}

} // namespace bp::reading
