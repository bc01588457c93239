// The `dv100` source.
#include "base/text.hpp"
#include "dif/sound.hpp"
#include "dv100/embedded_sound.hpp"
#include "dv100/plugins.hpp"
#include "dv100/video/concealment.hpp"
#include "signal/names.hpp"
#include "signal/overrides.hpp"
#include "signal/resampler.hpp"

#include <fmt/core.h>

namespace bp::dv100 {
namespace {

constexpr Parameter conceal_parameter{
    .id = "conceal",
    .type = Type::on_off,
    .label = "Conceal",
    .fallback = "on",
    .help = "Makes up for lost macroblocks and samples. Either way they are reported."};
constexpr Parameter width_parameter{
    .id = "width",
    .type = Type::choice,
    .label = "Width",
    .fallback = "coded",
    .choices = "coded|full",
    .help = "full filters the lines up to 1920 or 1280 samples, as a deck's output does."};
constexpr Parameter sound_parameter{
    .id = "sound",
    .type = Type::choice,
    .label = "Sound",
    .fallback = "auto",
    .choices = "auto|dif",
    .help = "auto takes the container's tracks if it has any; dif always takes the eight channels "
            "inside the frames."};

/// How many frames away a lost macroblock is still looked for.
constexpr int farthest_reference = 4;

class Source final : public Node {
public:
    explicit Source(Setup& setup)
        : opening_(examine_opening(setup)), system_(*opening_.system),
          frames_(setup.input().frames), conceals_(setup.is_on(conceal_parameter)),
          has_own_rate_(setup.input().rate == system_.rate() && !setup.input().variable_rate()) {
        declare_pictures(setup);
        declare_timecode(setup);
        declare_sound(setup);
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame packet = call.input();
        const dif::Picture picture(system_, usable_bytes(packet, system_));
        NewFrame frame = call.new_frame(coded_.shapes());
        const Planes<std::uint8_t> planes = planes_to_write(frame);
        const Losses losses = decode_picture(picture, &planes, workers_of(call));
        const bool is_mended = conceals_ && !losses.lost.empty();
        if (is_mended) {
            conceal(call, planes, losses);
        }
        if (widener_) {
            frame = widened(call, frame);
        } else {
            set_packet(frame, bytes_in(packet));
        }
        if (is_mended && !widener_) {
            frame.set_side_bytes(mended_record, bytes_of_array(losses.lost), BP_SIDE_OF_SAMPLES);
        }
        set_damage(frame, damage_of(call.frame_number(), packet, picture, losses));
        label(call, picture, frame);
        check_flags(call, picture, frame);
        return frame;
    }

    void request_sound(const Call& call) const override { sound_->request(call); }
    [[nodiscard]] Frame render_sound(const Call& call) const override {
        return sound_->render(call);
    }

private:
    [[nodiscard]] Scan scan_of(const dif::VideoControl& control) const {
        if (system_.is_paired()) {
            return Scan::progressive;
        }
        return control.starts_with_field_1 ? Scan::top_first : Scan::bottom_first;
    }

    void declare_pictures(Setup& setup) {
        constexpr Origin stated = Origin::from_file;
        coded_ = format_of(system_);
        coded_.origins = {stated, stated, stated, stated, stated, stated, stated};
        coded_.scan = scan_of(opening_.control.value_or(dif::VideoControl()));
        coded_.origins.scan = opening_.control || system_.is_paired() ? stated : Origin::assumed;
        const PictureFormat tagged = Packets::of(setup.input())->picture;
        PictureFormat format = signal::with_overrides(coded_, setup);
        if (tagged.origins.scan == stated && format.origins.scan == stated &&
            tagged.scan != format.scan) {
            setup.warn(
                fmt::format("its container says {0}, but its frames say {1}, which is taken; "
                            "--from dv100:scan={0} overrules them",
                            signal::name_of(tagged.scan), signal::name_of(format.scan)));
        }
        if (setup.text(width_parameter) == "full") {
            PictureFormat full = coded_;
            full.width = format.width = system_.height * 16 / 9;
            widener_.emplace(coded_, full,
                             signal::Placement{signal::Axis::filling(coded_.width, full.width),
                                               signal::Axis::filling(full.height, full.height)});
        }
        output_ = format;
        Packets::decode(setup.output, format);
    }

    /// A container's timecode comes first. The subcode labels the frames only if it starts alike.
    void declare_timecode(Setup& setup) {
        const std::optional<Timecode> own = has_own_rate_ ? opening_.timecode : std::nullopt;
        std::optional<Timecode>& start = setup.output.timecode;
        if (own && start && own != start) {
            setup.note(fmt::format("its container's timecode, {}, is taken rather than the {} of "
                                   "its subcode",
                                   start->to_string(), own->to_string()));
        }
        labels_frames_ = has_own_rate_ && (!start || start == own);
        start = start ? start : own;
    }

    void declare_sound(Setup& setup) {
        const bool is_forced = setup.text(sound_parameter) == "dif";
        if (is_forced && !has_own_rate_) {
            throw Refusal(
                "its rate is not that of its system, so the frames' own sound does not fit");
        }
        if (!has_own_rate_ || (setup.output.sound && !is_forced)) {
            return;
        }
        const EmbeddedSound sound(setup, opening_, conceals_);
        expects_no_sound_ = sound.is_absent() && !is_forced;
        if (!expects_no_sound_) {
            setup.output.sound = sound_.emplace(sound).format();
            setup.makes_sound = true;
        }
    }

    void conceal(const Call& call, const Planes<std::uint8_t>& planes, const Losses& losses) const {
        Concealment concealment(system_, planes, losses.lost);
        for (int distance = 1; distance <= farthest_reference && concealment.wants_references();
             ++distance) {
            std::vector<std::int64_t> numbers{call.frame_number() - distance,
                                              call.frame_number() + distance};
            std::erase_if(numbers,
                          [this](std::int64_t each) { return each < 0 || each >= frames_; });
            std::ranges::for_each(numbers, [&](std::int64_t each) { call.need_frame(0, each); });
            std::vector<Frame> packets(numbers.size());
            std::ranges::transform(numbers, packets.begin(),
                                   [&](std::int64_t each) { return call.fetch_frame(0, each); });
            std::vector<NewFrame> decoded;
            std::vector<Reference> references;
            for (const Frame& packet : packets) {
                const NewFrame& frame = decoded.emplace_back(call.new_frame(coded_.shapes()));
                const Planes<std::uint8_t> own = planes_to_write(frame);
                const dif::Picture picture(system_, usable_bytes(packet, system_));
                const Losses lost_there = decode_picture(picture, &own, workers_of(call));
                references.push_back({planes_in(frame), {system_, lost_there.lost}});
            }
            concealment.take_from(references, workers_of(call));
        }
        concealment.finish();
    }

    [[nodiscard]] NewFrame widened(const Call& call, const Frame& coded) const {
        constexpr int bands = 4;
        NewFrame full = call.new_frame(output_.shapes());
        call.parallel_for(bands, [&](int band) {
            widener_->run(signal::planes_of(coded), signal::planes_of(full), band, bands);
        });
        return full;
    }

    [[nodiscard]] std::string damage_of(std::int64_t number, const Frame& packet,
                                        const dif::Picture& picture, const Losses& losses) const {
        std::vector<std::string> parts;
        if (const dif::System* other = foreign_system(packet, system_)) {
            parts.push_back(fmt::format("it is {}, unlike the first frame", other->name));
        } else if (std::string fault = picture.structure_fault(); !fault.empty()) {
            parts.push_back(std::move(fault));
        }
        const auto count_of = [](std::size_t count) {
            return fmt::format("{} macroblock{}", count, count == 1 ? "" : "s");
        };
        if (!losses.lost.empty()) {
            parts.push_back(count_of(losses.lost.size()) +
                            (conceals_ ? " lost and concealed" : " lost"));
        }
        if (losses.concealed > 0) {
            parts.push_back("the deck concealed " + count_of(losses.concealed));
        }
        // After a break, reports count on from the start, but a deck is cued by what is on the
        // tape.
        const auto label = parts.empty() ? std::nullopt : picture.timecode();
        if (label && opening_.timecode && label->since(*opening_.timecode + number) > 1 &&
            (*opening_.timecode + number).since(*label) > 1) {
            parts.push_back("on tape " + label->to_string());
        }
        return base::join(parts, ", ");
    }

    void label(const Call& call, const dif::Picture& picture, NewFrame& frame) const {
        if (const auto bits = picture.user_bits()) {
            frame.set_side(*bits);
        }
        if (const auto own = labels_frames_ ? picture.timecode() : std::nullopt) {
            frame.set_side(*own + (opening_.marks_halves ? 0 : call.frame_number() % 2));
        }
    }

    void check_flags(const Call& call, const dif::Picture& picture, NewFrame& frame) const {
        if (expects_no_sound_ && dif::source_of(picture)) {
            call.warn("only some of its frames have sound; --from dv100:sound=dif reads it");
        }
        const auto sound_pack =
            sound_ ? dif::aaux(picture, 0, dif::PackType::audio_control) : std::nullopt;
        if (sound_pack && dif::AudioControl::of(*sound_pack).has_emphasis) {
            call.warn("its sound is flagged as pre-emphasised, which is not undone");
        }
        const auto pack = picture.vaux(dif::PackType::video_control);
        const dif::VideoControl control =
            pack ? dif::VideoControl::of(*pack) : opening_.control.value_or(dif::VideoControl());
        if (!control.has_both_fields || (system_.is_paired() && !control.starts_with_field_1)) {
            call.warn("some frames ask for a field or a picture to be shown twice or out of turn; "
                      "they are given as they are coded");
        }
        if (const Scan scan = scan_of(control);
            scan != coded_.scan && output_.origins.scan != Origin::overridden) {
            call.warn(fmt::format("some frames are {0}, but all are treated as {1} like the first; "
                                  "for those, use --from dv100:scan={0}",
                                  signal::name_of(scan), signal::name_of(coded_.scan)));
            frame.set_side_bytes(BP_RECORD_ORIGINAL_FORMAT,
                                 fmt::format("{}, {}", system_.name, signal::name_of(scan)), 0);
        }
    }

    Opening opening_;
    const dif::System& system_;
    std::int64_t frames_;
    bool conceals_;
    /// A container may hold 720p at a film's rate, where the sound and the subcode do not apply.
    bool has_own_rate_;
    PictureFormat coded_;
    PictureFormat output_;
    std::optional<signal::Resampler> widener_;
    bool labels_frames_ = false;
    std::optional<EmbeddedSound> sound_;
    bool expects_no_sound_ = false;
};

} // namespace

PluginPtr source() {
    std::vector<Parameter> parameters{conceal_parameter, width_parameter, sound_parameter};
    std::ranges::copy(signal::override_parameters(), std::back_inserter(parameters));
    return define<Source>({.id = "dv100",
                           .kind = BP_KIND_SOURCE,
                           .title = "DVCPRO HD reader",
                           .summary = "Decodes DV100 after ITU-R BT.1620, raw or in a container, "
                                      "and reports and conceals its damage.",
                           .parameters = std::move(parameters),
                           .codecs = codec_name});
}

} // namespace bp::dv100
