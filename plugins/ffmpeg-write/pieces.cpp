#include "ffmpeg-write/pieces.hpp"

#include "ffmpeg-write/codecs/codec.hpp"
#include "ffmpeg-write/fitting.hpp"
#include "ffmpeg-write/muxer.hpp"
#include "ffmpeg-write/picture_encoder.hpp"
#include "signal/writing.hpp"

#include <backporch/packets.hpp>
#include <fmt/core.h>

#include <mutex>

namespace bp::ffmpeg_write {
namespace {

constexpr const char* coded_ahead_record = "backporch.coded-ahead/1";

class PieceEncoder final : public Node {
public:
    explicit PieceEncoder(Setup& setup)
        : choices_(read_choices(setup)), stream_(fitted_stream(setup, choices_)) {
        const CodecTraits& codec = choices_.codec.traits();
        if (choices_.container.wrapper == Wrapper::png) {
            throw Refusal("a PNG sequence is written in one run");
        }
        if (!codec.codes_frames_alone) {
            throw Refusal(fmt::format("{} codes pictures from their neighbours", codec.name));
        }
        global_header_ = Muxer(choices_.container, stream_).wants_global_header();
        Packets{.codec = {.name = codec.id}, .picture = stream_.picture()}.describe(setup.output);
        setup.output.records[coded_ahead_record] = "yes";
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        // The writer will not see the side data that goes with the samples.
        signal::warn_of_lost_side_data(call, stream_, choices_.container.name);
        std::unique_ptr<PictureEncoder> encoder = idle_encoder(call);
        Frame coded;
        encoder->encode(call, [&](const AVPacket& packet) {
            const NewFrame frame = new_packet(call, packet.size);
            std::copy_n(packet.data, packet.size, frame.write<std::uint8_t>(0).data);
            coded = frame;
        });
        const std::lock_guard lock(mutex_);
        idle_.push_back(std::move(encoder));
        return coded;
    }

private:
    /// One with a single thread gives each packet at once.
    [[nodiscard]] std::unique_ptr<PictureEncoder> idle_encoder(const Call& call) const {
        std::unique_lock lock(mutex_);
        if (idle_.empty()) {
            lock.unlock();
            return std::make_unique<PictureEncoder>(call, choices_, stream_, global_header_, 1);
        }
        std::unique_ptr<PictureEncoder> encoder = std::move(idle_.back());
        idle_.pop_back();
        return encoder;
    }

    Choices choices_;
    Stream stream_;
    bool global_header_ = false;
    mutable std::mutex mutex_;
    mutable std::vector<std::unique_ptr<PictureEncoder>> idle_;
};

} // namespace

PluginPtr pieces_step() {
    return define<PieceEncoder>(
        {.id = "ffmpeg-pieces",
         .title = "Pieces for the FFmpeg writer",
         .summary = "Codes pictures as the FFmpeg writer would, in the jobs of a farm.",
         .flags = BP_AUXILIARY,
         .parameters = sink_parameters()});
}

bool is_coded_ahead(const Setup& setup) {
    return setup.input().records.contains(coded_ahead_record);
}

Stream given_stream(const Setup& setup) {
    Stream stream = setup.input();
    if (stream.records.erase(coded_ahead_record) > 0) {
        Packets::decode(stream, Packets::of(stream).value().picture);
    }
    return stream;
}

} // namespace bp::ffmpeg_write
