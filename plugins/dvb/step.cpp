// The `dvb` step: a programme through a multiplexer, a channel and a receiver.
#include "dvb/parameters.hpp"
#include "dvb/plugins.hpp"
#include "dvb/reception.hpp"
#include "mpeg2/coded_picture.hpp"
#include "signal/coding.hpp"
#include "signal/relay.hpp"
#include "transport/carriage.hpp"

#include <fmt/core.h>

namespace bp::dvb {
namespace {

constexpr Parameter bitrate_parameter{
    .id = "bitrate",
    .type = Type::text,
    .label = "Bit rate",
    .unit = "bit/s",
    .choices = "1M|2M|4M|8M|15M",
    .help = "Of the MPEG-2 pictures. Left out, it is 4M for SD and 15M for HD."};
constexpr Parameter gop_parameter{
    .id = "gop",
    .type = Type::integer,
    .label = "GOP length",
    .unit = "frames",
    .minimum = 1,
    .maximum = 120,
    .help = "A loss shows until the next I-picture. Left out, it is 12, or 15 at 30 and 60 Hz."};
constexpr Parameter output_parameter{
    .id = "output",
    .type = Type::choice,
    .label = "Output",
    .fallback = "auto",
    .choices = "auto|stream",
    .help = "auto gives pictures for pictures. stream gives the received transport stream, to be "
            "measured or written."};

int add_multiplexer(const Setup& setup) {
    if (transport::Carriage::of(setup.input())) {
        if (setup.has(bitrate_parameter) || setup.has(gop_parameter)) {
            throw Refusal("its input is a transport stream already, so it takes no bitrate or gop");
        }
        return 0;
    }
    const std::int64_t usual = setup.input().picture().height >= 720 ? 15'000'000 : 4'000'000;
    Spec multiplexer = signal::relayed("multiplex", setup, {gop_parameter});
    multiplexer.set("watch", setup.text(output_parameter) == "stream" ? "on" : "off");
    multiplexer.set("video-bitrate",
                    std::to_string(signal::bitrate_in(setup, bitrate_parameter).value_or(usual)));
    return setup.add_input(multiplexer.to_string());
}

class WholeLink final : public Node {
public:
    explicit WholeLink(Setup& setup)
        : received_(setup.add_input(
              signal::relayed("dvb-channel", setup, channel_parameters()).to_string(),
              add_multiplexer(setup))) {
        if (transport::Carriage::of(setup.input()) || setup.text(output_parameter) == "stream") {
            setup.output = setup.input(received_);
            return;
        }
        decoded_ = setup.add_input("mpeg2-decode", setup.add_input("demultiplex", received_));
        const Stream decoded = setup.input(*decoded_);
        setup.output.set_format(decoded.picture());
        setup.output.sound = decoded.sound;
        setup.makes_sound = decoded.sound.has_value();
        if (const auto given = setup.input().sound; given && decoded.sound) {
            given_samples_each_ = {given->rate, decoded.sound->rate};
        }
    }

    void request(const Call& call) const override {
        call.need_frame(received_, call.frame_number());
        if (decoded_) {
            call.need_frame(0, call.frame_number());
            call.need_frame(*decoded_, call.frame_number());
        }
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        if (!decoded_) {
            return call.input(received_);
        }
        const Frame decoded = call.input(*decoded_);
        NewFrame frame = call.copy_of(decoded);
        if (const auto coded = mpeg2::CodedPicture::of(decoded)) {
            coded->attach_to(frame);
        }
        copy_reception(call.input(received_), frame);
        signal::take_damage(frame, {decoded, call.input()});
        if (frame.side<Reception>().value_or(Reception()).counts.miscorrected_packets > 0) {
            call.report_damage(
                "some packets were mended wrongly, and spoil pictures or sound unmarked");
        }
        return frame;
    }

    void request_sound(const Call& call) const override {
        call.need_sound(decoded_.value_or(0), call.samples());
        // The result takes on its damage.
        call.need_sound(0, {(given_samples_each_ * call.samples().first).floor(),
                            (given_samples_each_ * call.samples().end).ceil()});
    }

    [[nodiscard]] Frame render_sound(const Call& call) const override {
        return call.fetch_sound(decoded_.value_or(0), call.samples());
    }

private:
    int received_;
    std::optional<int> decoded_;
    Rational given_samples_each_ = 1;
};

} // namespace

PluginPtr link_step() {
    std::vector<Parameter> parameters = channel_parameters();
    parameters.insert(parameters.end(), {bitrate_parameter, gop_parameter, output_parameter});
    return define<WholeLink>(
        {.id = "dvb",
         .title = "DVB link",
         .summary =
             "Codes pictures and sound as a transport stream, sends it by DVB-S or DVB-C through "
             "a noisy channel, and decodes what arrives.",
         .parameters = std::move(parameters)});
}

} // namespace bp::dvb
