// Writes one still, or a numbered sequence of them.
#include "ffmpeg-write/fitting.hpp"
#include "ffmpeg-write/output_file.hpp"
#include "ffmpeg-write/picture_encoder.hpp"
#include "ffmpeg-write/writers.hpp"
#include "signal/text.hpp"
#include "signal/writing.hpp"

#include <fmt/core.h>

namespace bp::ffmpeg_write {
namespace {

/// A path whose file name has a place for a number.
struct Pattern {
    std::string before;
    std::size_t digits = 1; ///< At least.
    std::string after;

    [[nodiscard]] std::string path_for(std::int64_t number) const {
        return fmt::format("{}{:0{}}{}", before, number, digits, after);
    }
};

/// The last %d, %04d or #### in the file's name. One # alone is taken for part of the name.
std::optional<Pattern> pattern_in(const std::string& path) {
    constexpr std::int64_t most_digits = 20;
    const std::size_t name = path.rfind('/') + 1;
    for (std::size_t at = path.size(); at-- > name;) {
        if (at > name && path.compare(at - 1, 2, "##") == 0) {
            const std::size_t first = path.find_last_not_of('#', at) + 1;
            return Pattern{path.substr(0, first), at + 1 - first, path.substr(at + 1)};
        }
        const std::size_t letter = path.find_first_not_of("0123456789", at + 1);
        if (path[at] == '%' && letter != std::string::npos && path[letter] == 'd') {
            const auto digits = signal::parse_integer(path.substr(at + 1, letter - at - 1));
            return Pattern{
                path.substr(0, at),
                std::size_t(std::clamp<std::int64_t>(digits.value_or(1), 1, most_digits)),
                path.substr(letter + 1)};
        }
    }
    return std::nullopt;
}

class StillsWriter final : public Consumer {
public:
    StillsWriter(const Setup& setup, const Choices& choices)
        : stream_(fitted_stream(setup, choices)), path_(setup.path()), pattern_(pattern_in(path_)),
          next_number_(choices.first_number), encoder_(setup, choices, stream_, false) {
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
    std::optional<Pattern> pattern_;
    std::int64_t next_number_;
    PictureEncoder encoder_;
};

} // namespace

std::unique_ptr<Consumer> stills_writer(const Setup& setup, const Choices& choices) {
    return std::make_unique<StillsWriter>(setup, choices);
}

} // namespace bp::ffmpeg_write
