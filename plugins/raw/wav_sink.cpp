// Writes all of a stream's sound as WAVE.
#include "base/files.hpp"
#include "raw/plugins.hpp"
#include "raw/wav_header.hpp"

#include "signal/writing.hpp"

#include <fmt/core.h>

#include <bit>

namespace bp::raw {
namespace {

constexpr Parameter depth_parameter{
    .id = "depth",
    .type = Type::choice,
    .label = "Depth",
    .fallback = "auto",
    .choices = "auto|16|24|float",
    .help = "Bits in a sample. auto takes the smallest that holds the sound exactly."};

WavFormat sound_to_write(const Setup& setup) {
    const Stream stream = setup.input();
    if (!stream.sound) {
        throw Refusal("WAV holds only sound, and the input has none");
    }
    WavFormat format{.sound = *stream.sound};
    const int depth = format.sound.depth;
    const int exact = depth == 0 || depth > 24 ? 32 : (depth > 16 ? 24 : 16);
    const std::string asked = setup.text(depth_parameter);
    format.bits = asked == "auto" ? exact : (asked == "float" ? 32 : std::stoi(asked));
    if (format.bits < exact) {
        setup.note(fmt::format("the sound is rounded to {} bits", format.bits));
    }
    if (stream.timecode) {
        format.time_reference =
            (stream.timecode->count() / stream.rate * format.sound.rate).round();
    }
    return format;
}

class WavSink : public Consumer {
public:
    explicit WavSink(const Setup& setup)
        : stream_(setup.input()), format_(sound_to_write(setup)), quantiser_(format_.bits),
          file_(setup.path()) {
        if (stream_.has_frames()) {
            setup.note("WAV holds only sound, so the frames are not written");
        }
        file_.write(wav_header(format_));
    }

    void request(const Call& call) const override {
        if (const Span samples = samples_of(call); samples.count() > 0) {
            call.need_sound(0, samples);
        }
    }

    void consume(const Call& call) override {
        if (const Span samples = samples_of(call); samples.count() > 0) {
            write(call.fetch_sound(0, samples).plane<float>(0));
        }
    }

    void drain(const Call& call) override {
        file_.write(std::string(format_.data_bytes() % 2, '\0'));
        file_.close();
        quantiser_.warn_of_clipping(call);
    }

private:
    [[nodiscard]] Span samples_of(const Call& call) const {
        return stream_.samples_of({call.frame_number(), call.frame_number() + 1});
    }

    void write(const Plane<const float>& sound) {
        constexpr std::size_t enough_to_write = 1 << 20;
        std::string bytes;
        for (int at = 0; at < sound.width; ++at) {
            for (int channel = 0; channel < sound.height; ++channel) {
                const float sample = sound.at(at, channel);
                const std::int32_t word =
                    format_.is_float() ? std::bit_cast<std::int32_t>(sample) : quantiser_(sample);
                put_little_endian(bytes, word, format_.bits / 8);
            }
            if (bytes.size() >= enough_to_write) {
                file_.write(std::exchange(bytes, {}));
            }
        }
        file_.write(bytes);
    }

    Stream stream_;
    WavFormat format_;
    signal::Quantiser quantiser_;
    base::OutputFile file_;
};

} // namespace

PluginPtr wav_sink() {
    return define<WavSink>({.id = "wav",
                            .kind = BP_KIND_SINK,
                            .title = "WAVE writer",
                            .summary = "Writes every sound channel, with the timecode as a "
                                       "Broadcast Wave time reference.",
                            .extensions = "wav",
                            .flags = BP_USES_PATH,
                            .parameters = {depth_parameter}});
}

} // namespace bp::raw
