// The `dv100` sink.
#include "base/text.hpp"
#include "dif/sound.hpp"
#include "dv100/assembly.hpp"
#include "dv100/embedded_sound.hpp"
#include "dv100/plugins.hpp"
#include "dv100/video/picture_encoder.hpp"
#include "signal/former_packet.hpp"
#include "signal/names.hpp"
#include "signal/standards.hpp"
#include "signal/writing.hpp"

#include <fmt/core.h>

#include <charconv>

namespace bp::dv100 {
namespace {

constexpr Parameter quality_parameter{
    .id = "quality",
    .type = Type::choice,
    .label = "Quality",
    .fallback = "normal",
    .choices = "fast|normal|best",
    .help = "How hard it searches for the least error. The size is always the same."};
constexpr Parameter copy_parameter{
    .id = "copy",
    .type = Type::on_off,
    .label = "Copy",
    .fallback = "on",
    .help = "DV100 frames that no step has changed are copied, and so lose nothing."};
constexpr Parameter start_parameter{
    .id = "timecode",
    .type = Type::text,
    .label = "Timecode",
    .help = "Of the first frame, such as 10:00:00:00. Left out, the frames keep their own."};
constexpr Parameter user_bits_parameter{
    .id = "user-bits",
    .type = Type::text,
    .label = "User bits",
    .help = "Eight hexadecimal digits, group 8 first. Left out, the frames keep their own."};
constexpr Parameter subcode_parameter{
    .id = "subcode",
    .type = Type::choice,
    .label = "Subcode",
    .fallback = "standard",
    .choices = "standard|ffmpeg",
    .help = "ffmpeg repeats the timecode in the one place where FFmpeg looks, which the standard "
            "reserves."};
constexpr Parameter tracks_parameter{.id = "tracks",
                                     .type = Type::choice,
                                     .label = "Sound tracks",
                                     .fallback = "auto",
                                     .choices = "auto|pairs|mono",
                                     .help = "How a container's own copy of the sound is divided."};

const dif::System& system_for(const Stream& stream) {
    const PictureFormat picture = stream.picture();
    for (const dif::System& system : dif::systems()) {
        if (system.is_dv100() && system.height == picture.height && system.rate() == stream.rate) {
            return system;
        }
    }
    const bool is_50_hz = (stream.rate / 25).den() == 1;
    const char* const advice = picture.height == 720 ? (is_50_hz ? "720p50" : "720p59.94")
                                                     : (is_50_hz ? "1080i25" : "1080i29.97");
    throw Refusal(fmt::format("DV100 is 1080i25, 1080i29.97, 720p50 or 720p59.94, not {}; add "
                              "-f convert:to={}",
                              signal::raster_name(stream), advice));
}

/// Has the host bring the input into the form that is coded.
const dif::System& fit_input(const Setup& setup) {
    Stream stream = setup.input();
    signal::require_fixed_rate(stream);
    const dif::System& system = system_for(stream);
    const PictureFormat given = stream.picture();
    PictureFormat wanted = format_of(system);
    wanted.origins = given.origins;
    wanted.scan = system.is_paired() ? wanted.scan : given.scan;
    // Files of the coded width often claim square samples.
    wanted.aspect = given.width == wanted.width ? given.aspect : wanted.aspect;
    stream.set_format(wanted);
    if (stream.sound) {
        stream.sound->rate = sound_rate;
    }
    setup.require(stream);
    return system;
}

Quality quality_of(const Setup& setup) {
    const std::string name = setup.text(quality_parameter);
    if (name == "normal") {
        return Quality::normal;
    }
    return name == "fast" ? Quality::fast : Quality::best;
}

std::optional<UserBits> given_user_bits(const Setup& setup) {
    if (!setup.has(user_bits_parameter)) {
        return std::nullopt;
    }
    std::string digits = setup.text(user_bits_parameter);
    std::erase_if(digits, [](char each) { return each == ' ' || each == ':'; });
    UserBits bits;
    const char* const end = digits.data() + digits.size();
    if (digits.size() != 8 || std::from_chars(digits.data(), end, bits.groups, 16).ptr != end) {
        throw Refusal(fmt::format("'{}' are no user bits; write eight hexadecimal digits",
                                  setup.text(user_bits_parameter)));
    }
    return bits;
}

class Sink final : public Node {
public:
    explicit Sink(Setup& setup)
        : system_(fit_input(setup)), input_(setup.input()), encoder_(system_, quality_of(setup)),
          copies_(setup.is_on(copy_parameter)), user_bits_(given_user_bits(setup)),
          repeats_timecode_(setup.text(subcode_parameter) == "ffmpeg") {
        find_start(setup);
        if (!system_.is_paired() && !input_.picture().is_interlaced()) {
            setup.note(
                "DV100 has no flag for progressive 1080, so it will read as top field first");
        }
        if (system_.is_paired() && input_.frames % 2 == 1 && channels() > sound_channels / 2) {
            setup.warn("at 720p, channels 5 to 8 lie in every second picture, and after an odd "
                       "number the last of them have no place inside the frames");
        }
        const CodecFormat codec{codec_name, "", sound_channels, sound_depth};
        PictureFormat coded = input_.picture();
        coded.origins = {};
        coded.scan = coded.is_interlaced() ? coded.scan : format_of(system_).scan;
        if (const Rational tagged = std::exchange(coded.aspect, {16, 9});
            !signal::same_shape(tagged, coded.aspect)) {
            setup.warn(fmt::format("the pictures have the coded width, so they are written as they "
                                   "are, which makes them 16:9, though they are tagged {}",
                                   tagged.to_string(':')));
        }
        Packets{codec, coded}.describe(setup.output);
    }

    void request(const Call& call) const override {
        call.need_frame(0, call.frame_number());
        call.need_frame(0, first_of_pair(call));
        if (input_.sound) {
            call.need_sound(0, samples_of(call));
        }
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame picture = call.input();
        const Frame sound = input_.sound ? call.fetch_sound(0, samples_of(call)) : Frame();
        NewFrame packet = new_packet(call, system_.bytes());
        const std::span<std::uint8_t> bytes = packet.write<std::uint8_t>(0).row(0);
        const Assembly assembly(system_, half_of(call), bytes);
        const dif::VideoControl control = write_pictures(call, picture, assembly, bytes);
        const Frame first = call.fetch_frame(0, first_of_pair(call));
        assembly.write_labels({label_of(call, first),
                               user_bits_.value_or(first.side<UserBits>().value_or(UserBits())),
                               repeats_timecode_, control,
                               sound ? static_cast<int>(samples_of(call).count()) : 0});
        if (sound) {
            write_sound(call, sound, bytes);
        }
        set_damage(packet, picture.damage().value_or(""));
        return packet;
    }

private:
    [[nodiscard]] int channels() const { return input_.sound ? input_.sound->channels : 0; }
    [[nodiscard]] int half_of(const Call& call) const {
        return static_cast<int>(call.frame_number() % system_.pictures_in_frame());
    }
    /// A pair has one subcode (Table 10, note 4).
    [[nodiscard]] std::int64_t first_of_pair(const Call& call) const {
        return call.frame_number() - half_of(call);
    }
    [[nodiscard]] Span samples_of(const Call& call) const {
        return usual_samples_of(call.frame_number() / system_.pictures_in_frame(), system_);
    }

    void find_start(Setup& setup) {
        const int base = Timecode::base_for(system_.rate());
        std::optional<Timecode>& start = setup.output.timecode;
        keeps_labels_ = !setup.has(start_parameter);
        if (!keeps_labels_) {
            start = Timecode::parse(base::trimmed(setup.text(start_parameter)), base);
            if (!start) {
                throw Refusal(fmt::format("'{}' is no timecode at {} frames a second; write one "
                                          "such as 10:00:00:00",
                                          setup.text(start_parameter), base));
            }
        } else if (start && start->base() != base) {
            setup.warn(
                fmt::format("the timecode {} does not fit the rate, so the subcode starts at 0",
                            start->to_string()));
        }
        start_ = start && start->base() == base ? *start : Timecode(0, base, false);
    }

    [[nodiscard]] Timecode label_of(const Call& call, const Frame& picture) const {
        const std::optional<Timecode> own = keeps_labels_ ? picture.side<Timecode>() : std::nullopt;
        const Timecode label =
            own && own->base() == start_.base() ? *own : start_ + first_of_pair(call);
        const int pictures = system_.pictures_in_frame();
        if (label.count() % pictures != 0) {
            call.warn("at 720p the subcode counts pairs of pictures, which here start on odd "
                      "labels; it is one picture early");
        }
        return {label.count() / pictures, label.base() / pictures, label.drop_frame()};
    }

    /// Its own, or a former one that still gives its samples, the two reserved codes aside.
    [[nodiscard]] std::optional<dif::Bytes> packet_behind(const Call& call,
                                                          const Frame& picture) const {
        const std::string_view former =
            picture.side_bytes(signal::former_packet_record).value_or("");
        const dif::Bytes bytes(reinterpret_cast<const std::uint8_t*>(former.data()), former.size());
        if (dif::identify(bytes) != &system_) {
            return packet_of(picture);
        }
        const NewFrame decoded = call.new_frame(format_of(system_).shapes());
        const Planes<std::uint8_t> planes = planes_to_write(decoded);
        bool is_same = decode_picture({system_, bytes}, &planes, workers_of(call)).lost.empty();
        const auto allowed = [](int code) { return std::clamp(code, 1, 254); };
        for (int plane = 0; plane < 3; ++plane) {
            const Plane<const std::uint8_t> given = picture.plane<std::uint8_t>(plane);
            for (int y = 0; y < system_.height && is_same; ++y) {
                is_same =
                    std::ranges::equal(planes.at(plane).row(y), given.row(y), {}, allowed, allowed);
            }
        }
        return is_same ? std::optional(bytes) : std::nullopt;
    }

    /// Returns the flags that go with them.
    [[nodiscard]] dif::VideoControl write_pictures(const Call& call, const Frame& picture,
                                                   const Assembly& assembly,
                                                   std::span<std::uint8_t> bytes) const {
        const auto losses = array_from<Loss>(picture.side_bytes(mended_record).value_or(""));
        const auto packet = copies_ ? packet_behind(call, picture) : std::nullopt;
        const bool is_copied = packet && dif::identify(*packet) == &system_;
        const LossMap mended(system_, losses);
        if (!is_copied || !losses.empty()) {
            encoder_.encode(planes_in(picture), half_of(call), bytes, workers_of(call));
        }
        dif::VideoControl control =
            is_copied ? copy(call, {system_, *packet}, mended, assembly) : dif::VideoControl();
        if (!losses.empty()) {
            assembly.flag(mended);
        }
        if (!system_.is_paired()) {
            control.starts_with_field_1 = input_.picture().scan != Scan::bottom_first;
        }
        return control;
    }

    [[nodiscard]] dif::VideoControl copy(const Call& call, const dif::Picture& original,
                                         const LossMap& mended, const Assembly& assembly) const {
        call.note("DV100 frames that nothing has changed are copied, not coded again");
        assembly.copy_segments(original, mended);
        assembly.copy_other_vaux(original);
        if (const auto pack = dif::aaux(original, 0, dif::PackType::audio_control);
            pack && dif::AudioControl::of(*pack).has_emphasis) {
            call.warn("the flag that the sound is pre-emphasised is not written");
        }
        const auto pack = original.vaux(dif::PackType::video_control);
        const dif::VideoControl control = pack ? dif::VideoControl::of(*pack) : dif::VideoControl();
        // In the other half of a pair, what it says of that pair is no longer true.
        return original.half() == half_of(call)
                   ? control
                   : dif::VideoControl{.copy_control = control.copy_control};
    }

    void write_sound(const Call& call, const Frame& sound, std::span<std::uint8_t> bytes) const {
        signal::Quantiser quantiser(sound_depth);
        std::vector<std::int16_t> samples;
        const int groups = dif::groups_in_picture(system_);
        for (int group = 0; group < groups; ++group) {
            const int channel = (half_of(call) * groups) + group;
            samples.clear();
            for (const float sample :
                 channel < channels() ? sound.channel(channel) : std::span<const float>()) {
                samples.push_back(static_cast<std::int16_t>(quantiser(sample)));
            }
            dif::write_group(samples, system_, group, bytes);
        }
        quantiser.warn_of_clipping(call);
    }

    const dif::System& system_;
    Stream input_;
    PictureEncoder encoder_;
    bool copies_;
    std::optional<UserBits> user_bits_;
    bool repeats_timecode_;
    Timecode start_;
    bool keeps_labels_ = true;
};

/// It is the writer of HD as raw DV. Containers have other codecs that are more usual.
int rank(const Setup& setup) {
    const std::string path = base::lower_case(setup.path());
    const auto picture = setup.output.format<PictureFormat>();
    const bool is_raw = path.ends_with(".dv") || path.ends_with(".dif");
    return is_raw && picture && picture->height >= 720 ? 60 : 0;
}

} // namespace

PluginPtr sink() {
    return define<Sink>({.id = "dv100",
                         .kind = BP_KIND_SINK,
                         .title = "DVCPRO HD writer",
                         .summary =
                             "Codes DV100 after ITU-R BT.1620, with eight sound channels and "
                             "timecode, raw or into MOV, MXF or AVI.",
                         .extensions = "dv|dif|mov|mxf|avi",
                         .parameters = {quality_parameter, copy_parameter, start_parameter,
                                        user_bits_parameter, subcode_parameter, tracks_parameter},
                         .rank = rank,
                         .codecs = codec_name});
}

} // namespace bp::dv100
