// The `codec` step: pictures as they are after one generation of a codec, or many.
#include "base/text.hpp"
#include "codec/mpeg2/settings.hpp"
#include "codec/plugins.hpp"
#include "mpeg2/coded_picture.hpp"
#include "signal/former_packet.hpp"
#include "signal/relay.hpp"

#include <fmt/core.h>

namespace bp::codec {
namespace {

constexpr Parameter codec_parameter{
    .id = "codec",
    .type = Type::text,
    .label = "Codec",
    .fallback = "mpeg2",
    .choices = "mpeg2|dv25|dv50|dv100|prores",
    .help = "One of these or any other codec plugin. A plugin takes its own parameters after a "
            "colon, as in dv100:quality=best."};
constexpr Parameter generations_parameter{.id = "generations",
                                          .type = Type::integer,
                                          .label = "Generations",
                                          .fallback = "1",
                                          .minimum = 1,
                                          .maximum = 20,
                                          .help = "How often the pictures are coded and decoded."};
constexpr Parameter shift_parameter{
    .id = "gop-shift",
    .type = Type::integer,
    .label = "GOP shift",
    .unit = "frames",
    .fallback = "0",
    .minimum = 0,
    .maximum = longest_group,
    .help = "How far the groups of each MPEG-2 generation lie from those of the next, as after an "
            "edit. At 0 a picture keeps its type, and later generations lose little."};
constexpr Parameter size_parameter{
    .id = "size",
    .type = Type::choice,
    .label = "Size",
    .fallback = "input",
    .choices = "input|coded",
    .help = "A codec may hold fewer samples or lines than it is given. input brings the pictures "
            "back to their size, so that they can be compared."};

constexpr std::array<std::string_view, 4> intra_codecs{"dv", "dv25", "dv50", "prores"};

bool is_changed(const Setup& setup, const Parameter& parameter) {
    return setup.text(parameter) != parameter.fallback;
}

void refuse_mpeg2_parameters(const Setup& setup, const Spec& codec) {
    std::vector<Parameter> parameters = mpeg2_parameters();
    parameters.push_back(shift_parameter);
    for (const Parameter& parameter : parameters) {
        if (is_changed(setup, parameter)) {
            throw Refusal(
                fmt::format("{} is for mpeg2, but the codec is {}", parameter.id, codec.id));
        }
    }
}

/// Each generation holds about four groups of pictures at a time.
void check_memory(const Setup& setup) {
    constexpr double most_gigabytes = 6;
    const PictureFormat picture = setup.input().picture();
    const std::int64_t frames =
        std::min<std::int64_t>(grouping_for(setup).length, setup.input().frames);
    const double gigabytes = 4 * 1.5e-9 * picture.width * picture.height *
                             static_cast<double>(frames * setup.integer(generations_parameter));
    if (gigabytes > most_gigabytes) {
        throw Refusal(fmt::format(
            "so many generations of so long a GOP would take about {:.0f} GB, and the limit is {}",
            std::ceil(gigabytes), most_gigabytes));
    }
}

/// The steps of one generation, where `later` more are to follow.
std::vector<Spec> generation_of(const Setup& setup, const Spec& codec, std::int64_t later) {
    const bool is_intra = std::ranges::count(intra_codecs, codec.id) > 0;
    if ((is_intra || codec.id == "mpeg2") && !codec.values.empty()) {
        throw Refusal(fmt::format(
            "{} takes no parameters after a colon; part the step's own with commas", codec.id));
    }
    if (codec.id == "mpeg2") {
        check_memory(setup);
        Spec encoder = signal::relayed("mpeg2-encode", setup, mpeg2_parameters());
        const std::int64_t lead =
            later * setup.integer(shift_parameter) % grouping_for(setup).length;
        encoder.set("lead", std::to_string(lead));
        return {encoder, {"mpeg2-decode", {}}};
    }
    refuse_mpeg2_parameters(setup, codec);
    if (is_intra) {
        return {{"intra-generation", {{"codec", codec.id == "dv" ? "dv25" : codec.id}}}};
    }
    return {{"bare-pictures", {}},
            {"packets-encode", {{"with", codec.to_string()}}},
            {"packets-decode", {}}};
}

/// A decoder knows of the pictures only what its packets have room for.
PictureFormat with_tags_of(PictureFormat decoded, const PictureFormat& coded) {
    decoded.scan = coded.scan;
    decoded.aspect = coded.aspect;
    decoded.origins = coded.origins;
    return decoded;
}

/// Those of 486 that are not among the 480: four above and two below.
void copy_outer_lines(const Frame& from, const NewFrame& to) {
    for (int index = 0; index < from.plane_count(); ++index) {
        const bp_plane plane = from.raw_plane(index);
        const int lines_a_row = from.raw_plane(0).shape.height / plane.shape.height;
        for (const int line : {0, 1, 2, 3, 484, 485}) {
            const std::ptrdiff_t start = line / lines_a_row * plane.stride;
            std::copy_n(static_cast<const char*>(plane.data) + start, plane.stride,
                        static_cast<char*>(to.raw_plane(index).data) + start);
        }
    }
}

class CodecStep final : public Node {
public:
    explicit CodecStep(Setup& setup) {
        const PictureFormat given = setup.input().picture();
        const Spec codec = Spec::parse(setup.text(codec_parameter));
        for (std::int64_t later = setup.integer(generations_parameter) - 1; later >= 0; --later) {
            for (const Spec& step : generation_of(setup, codec, later)) {
                decoded_ = setup.add_input(step.to_string(), decoded_);
            }
        }
        sized_ = decoded_;
        if (setup.text(size_parameter) == "input") {
            sized_ = setup.add_input("bare-pictures:keep-packets=on", decoded_);
            signal::require_size_of_input(setup, sized_);
            if (const int lines = setup.input(decoded_).picture().height; lines < given.height) {
                setup.note(fmt::format("the codec holds {} of the {} lines; the others go round it",
                                       lines, given.height));
                uncoded_ = setup.add_input("bare-pictures:keep-packets=on");
                Stream wanted = setup.input(uncoded_);
                wanted.set_format(setup.input(sized_).picture());
                setup.require(wanted, uncoded_);
            }
        }
        setup.output.set_format(with_tags_of(setup.input(sized_).picture(), given));
    }

    void request(const Call& call) const override {
        for (const int input : {0, decoded_, sized_, uncoded_}) {
            call.need_frame(input, call.frame_number());
        }
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame sized = call.input(sized_);
        NewFrame frame = call.copy_of(sized);
        if (uncoded_ != 0) {
            copy_outer_lines(call.input(uncoded_), frame);
        }
        if (const auto coded = mpeg2::CodedPicture::of(call.input(decoded_))) {
            coded->attach_to(frame);
        }
        if (const auto packet = packet_of(sized)) {
            set_packet(frame, *packet);
        }
        signal::take_damage(frame, {call.input(), sized});
        return frame;
    }

private:
    int decoded_ = 0;
    int sized_ = 0;
    /// The input in the form of the result, where lines have to be taken from it.
    int uncoded_ = 0;
};

constexpr Parameter keep_parameter{.id = "keep-packets",
                                   .type = Type::on_off,
                                   .label = "Keep packets",
                                   .fallback = "off",
                                   .help =
                                       "Leaves each picture the packet that it was decoded from."};

/// An encoder would copy the packet that a picture came from, and has no use for the sound.
class BareStep final : public Node {
public:
    explicit BareStep(Setup& setup) {
        setup.passes_frames = setup.is_on(keep_parameter);
        setup.output.sound.reset();
        setup.output.timecode.reset();
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        NewFrame frame = NewFrame::derived_from(call.input());
        frame.remove_side(BP_RECORD_PACKET);
        frame.remove_side(signal::former_packet_record);
        return frame;
    }
};

} // namespace

PluginPtr codec_step() {
    std::vector<Parameter> parameters{codec_parameter};
    std::ranges::copy(mpeg2_parameters(), std::back_inserter(parameters));
    parameters.insert(parameters.end(), {generations_parameter, shift_parameter, size_parameter});
    return define<CodecStep>(
        {.id = "codec",
         .title = "Codec",
         .summary =
             "Codes the pictures and decodes them again, with MPEG-2, DV, ProRes or any codec "
             "plugin, for one generation or many. The sound is left alone.",
         .parameters = std::move(parameters)});
}

PluginPtr bare_step() {
    return define<BareStep>(
        {.id = "bare-pictures",
         .title = "Bare pictures",
         .summary = "Gives the pictures without their sound, timecode or packets.",
         .flags = BP_AUXILIARY,
         .parameters = {keep_parameter}});
}

} // namespace bp::codec
