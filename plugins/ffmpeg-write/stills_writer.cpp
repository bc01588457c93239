// Writes one still, or a numbered sequence of them.
#include "base/text.hpp"
#include "ffmpeg-write/fitting.hpp"
#include "ffmpeg-write/output_file.hpp"
#include "ffmpeg-write/picture_encoder.hpp"
#include "ffmpeg-write/writers.hpp"
#include "signal/writing.hpp"

#include "base/numbered_name.hpp"
#include <fmt/core.h>

namespace bp::ffmpeg_write {
namespace {

class StillsWriter final : public Consumer {
public:
    StillsWriter(const Setup& setup, const Choices& choices)
        : stream_(fitted_stream(setup, choices)), path_(setup.path()),
          pattern_(base::numbered_name(path_)), next_number_(choices.first_number),
          encoder_(setup, choices, stream_, false) {
        if (!pattern_ && stream_.frames > 1) {
            throw Refusal(fmt::format("a PNG file holds one picture, and there are {}; put a "
                                      "number into the name, as in shot.%04d.png, or choose one "
                                      "frame, as with --frames 0:1",
                                      stream_.frames));
        }
        if (stream_.sound) {
            setup.warn(fmt::format("PNG holds no sound, so it drops {}; a .wav would keep all",
                                   signal::channels_name(stream_.sound->channels)));
        }
        if (stream_.picture().is_interlaced()) {
            setup.note("PNG has no field order; each picture holds both fields, woven together");
        }
    }

    void consume(const Call& call) override {
        signal::warn_of_lost_side_data(call, stream_, "PNG");
        encoder_.encode(call, [this](const AVPacket& packet) { write(packet); });
    }

    void drain(const Call& call) override {
        encoder_.finish(call, [this](const AVPacket& packet) { write(packet); });
    }

private:
    void write(const AVPacket& packet) {
        OutputFile file(pattern_ ? pattern_->path_for(next_number_++) : path_);
        avio_write(file.io(), packet.data, packet.size);
        file.close();
    }

    Stream stream_;
    std::string path_;
    std::optional<base::NumberedName> pattern_;
    std::int64_t next_number_;
    PictureEncoder encoder_;
};

} // namespace

std::unique_ptr<Consumer> stills_writer(const Setup& setup, const Choices& choices) {
    return std::make_unique<StillsWriter>(setup, choices);
}

} // namespace bp::ffmpeg_write
