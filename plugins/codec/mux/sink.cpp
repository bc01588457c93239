// The `ts` sink.
#include "base/files.hpp"
#include "base/text.hpp"
#include "codec/mpeg2/settings.hpp"
#include "codec/mux/multiplex.hpp"
#include "codec/plugins.hpp"
#include "signal/relay.hpp"
#include "signal/writing.hpp"
#include "transport/carriage.hpp"
#include "transport/reed_solomon.hpp"

#include <fmt/core.h>

namespace bp::codec {
namespace {

using transport::Carriage;
using transport::packet_bytes;

constexpr Parameter size_parameter{.id = "packet-size",
                                   .type = Type::choice,
                                   .label = "Packet size",
                                   .unit = "bytes",
                                   .fallback = "188",
                                   .choices = "188|204",
                                   .help =
                                       "204 adds the Reed-Solomon parity of DVB to each packet."};

/// A stream that exists is written as it is.
void refuse_multiplex_parameters(const Setup& setup) {
    for (const Parameter& parameter : multiplex_parameters()) {
        if (setup.text(parameter) != parameter.fallback) {
            throw Refusal(fmt::format("its input is a transport stream already, so it takes no {}",
                                      parameter.id));
        }
    }
}

int multiplexed_input(const Setup& setup) {
    if (Carriage::of(setup.input())) {
        refuse_multiplex_parameters(setup);
        return 0;
    }
    signal::require_fixed_rate(setup.input());
    Spec multiplexer = signal::relayed("multiplex", setup, multiplex_parameters());
    multiplexer.set("watch", "off"); // The sink sees the frames and the sound for itself.
    return setup.add_input(multiplexer.to_string());
}

class TransportSink final : public Consumer {
public:
    explicit TransportSink(Setup& setup)
        : input_(setup.input()), source_(multiplexed_input(setup)),
          carriage_(Carriage::required_of(setup.input(source_))),
          frames_(setup.input(source_).frames), adds_parity_(setup.text(size_parameter) == "204"),
          file_(setup.path()) {
        if (carriage_.packet_size != packet_bytes &&
            carriage_.trailer != transport::Trailer::dvb_parity) {
            setup.warn(fmt::format("the {} bytes beside each packet are dropped",
                                   carriage_.packet_size - packet_bytes));
        }
    }

    void request(const Call& call) const override {
        // The pictures and the sound themselves tell of their damage.
        call.need_frame(0, call.frame_number());
        if (const Span samples = input_.samples_of({call.frame_number(), call.frame_number() + 1});
            samples.count() > 0) {
            call.need_sound(0, samples);
        }
        call.need_frame(source_, call.frame_number());
    }

    void consume(const Call& call) override {
        if (source_ != 0) {
            signal::warn_of_lost_side_data(call, input_, "MPEG-TS", true);
        }
        write(call.input(source_), call);
    }

    /// The sound is sent for a while after the last picture.
    void drain(const Call& call) override {
        std::vector<Frame> tail;
        for (std::int64_t frame = input_.frames; frame < frames_; ++frame) {
            call.need_frame(source_, frame);
        }
        for (std::int64_t frame = input_.frames; frame < frames_; ++frame) {
            tail.push_back(call.fetch_frame(source_, frame));
        }
        for (const Frame& frame : tail) {
            write(frame, call);
        }
        file_.close();
    }

private:
    void write(const Frame& frame, const Call& call) const {
        constexpr int stamped_size = 192;
        if (frame.side<transport::Position>().value_or(transport::Position()).has_stray_bytes !=
            0) {
            throw Refusal(
                "the stream has bytes outside its packets here; the meter ts shows where");
        }
        const transport::Bytes bytes = bytes_in(frame);
        const std::size_t size = carriage_.packet_size;
        std::string written;
        std::array<std::uint8_t, transport::protected_bytes> word{};
        for (std::size_t at = 0; at + size <= bytes.size(); at += size) {
            const std::size_t skipped = size == stamped_size ? size - packet_bytes : 0;
            std::ranges::copy(bytes.subspan(at + skipped, size - skipped), word.begin());
            if (carriage_.trailer == transport::Trailer::dvb_parity) {
                mend(word, call);
            }
            if (adds_parity_) {
                transport::add_parity(word);
            }
            written.append(reinterpret_cast<const char*>(word.data()),
                           adds_parity_ ? word.size() : packet_bytes);
        }
        file_.write(written);
    }

    static void mend(transport::Codeword word, const Call& call) {
        const std::optional<int> mended = transport::correct(word);
        if (!mended) {
            word[0] = transport::sync_byte;
            word[1] |= 0x80;
            call.report_damage(
                "packets that their parity cannot mend are written with the error flag");
        } else if (*mended > 0) {
            call.note("wrong bytes are mended by the packets' parity");
        }
    }

    Stream input_;
    int source_;
    Carriage carriage_;
    std::int64_t frames_;
    bool adds_parity_;
    base::OutputFile file_;
};

/// What MPEG-2 has no level for is left to the FFmpeg writer, which warns of it.
int rank(const Setup& setup) {
    if (!base::lower_case(setup.path()).ends_with(".ts")) {
        return 0;
    }
    if (!Carriage::of(setup.output)) {
        mpeg2_settings(setup, {});
    }
    return 60;
}

} // namespace

PluginPtr transport_sink() {
    std::vector<Parameter> parameters = multiplex_parameters();
    parameters.insert(parameters.begin() + 1, size_parameter);
    return define<TransportSink>(
        {.id = "ts",
         .kind = BP_KIND_SINK,
         .title = "Transport stream writer",
         .summary =
             "Writes MPEG-2 pictures and Layer II sound as a DVB transport stream of constant "
             "rate, in packets of 188 or 204 bytes.",
         .extensions = "ts",
         .flags = BP_USES_PATH,
         .parameters = std::move(parameters),
         .rank = rank});
}

} // namespace bp::codec
