// The `format` step: the same pictures and sound in the form that the next node takes.
#include "convert/format_rules.hpp"
#include "convert/resample_frame.hpp"
#include "convert/steps.hpp"
#include "signal/former_packet.hpp"
#include "signal/names.hpp"
#include "signal/sound_resampler.hpp"
#include "vbi/row_watch.hpp"

namespace bp::convert {
namespace {

constexpr Parameter pixels{
    .id = "pixels",
    .type = Type::text,
    .label = "Pixels",
    .choices = "yuv420p|yuv420p10|yuv411p|yuv411p10|yuv422p|yuv422p10|yuv444p|yuv444p10|"
               "yuv444p16|rgb8|rgb10|rgb16",
    .help = "Colour model, chroma sampling and depth."};
constexpr Parameter matrix{.id = "matrix",
                           .type = Type::choice,
                           .label = "Matrix",
                           .choices = "bt601|bt709|bt2020|smpte240",
                           .help = "The Y'CbCr matrix to convert to."};
constexpr Parameter range{.id = "range",
                          .type = Type::choice,
                          .label = "Range",
                          .choices = "limited|full",
                          .help = "Full range has no room below black or above white."};
constexpr Parameter siting{.id = "siting",
                           .type = Type::choice,
                           .label = "Chroma siting",
                           .choices = "left|centre|top-left",
                           .help = "Where subsampled chroma is to lie. Left out, new 4:2:2 and "
                                   "4:1:1 are co-sited, and 4:2:0 follows the input."};
constexpr Parameter scan{.id = "scan",
                         .type = Type::choice,
                         .label = "Scan",
                         .choices = "progressive|tff|bff",
                         .help = "A change of field order moves the picture by one line. To or "
                                 "from progressive, only the flag changes."};
constexpr Parameter sound_rate{.id = "sound-rate",
                               .type = Type::integer,
                               .label = "Sound rate",
                               .unit = "Hz",
                               .minimum = 8'000,
                               .maximum = 192'000,
                               .help = "The sample rate to convert the sound to."};

/// The value that a choice names, or `unchanged` if it was left out.
template <typename Enum>
Enum chosen(const Setup& setup, const Parameter& parameter, Enum unchanged,
            std::initializer_list<Enum> values) {
    for (const Enum value : values) {
        if (signal::name_of(value) == setup.text(parameter)) {
            return value;
        }
    }
    return unchanged;
}

PictureFormat picture_from_parameters(const Setup& setup) {
    PictureFormat to = setup.input().picture();
    if (setup.has(pixels)) {
        to = signal::with_pixels(to, setup.text(pixels));
    }
    if (to.is_rgb() && setup.has(matrix)) {
        throw Refusal("RGB has no matrix; give pixels=yuv444p10 or the like as well");
    }
    to.matrix = chosen(setup, matrix, to.matrix,
                       {Matrix::bt601, Matrix::bt709, Matrix::bt2020, Matrix::smpte240});
    to.range = chosen(setup, range, to.range, {Range::limited, Range::full});
    to.siting = chosen(setup, siting, to.siting, {Siting::left, Siting::centre, Siting::top_left});
    to.scan =
        chosen(setup, scan, to.scan, {Scan::progressive, Scan::top_first, Scan::bottom_first});
    return to;
}

Stream stream_from_parameters(const Setup& setup) {
    Stream wanted = setup.input();
    const auto is_given = [&](const Parameter& parameter) { return setup.has(parameter); };
    if (std::ranges::any_of(std::array{pixels, matrix, range, siting, scan}, is_given)) {
        wanted.set_format(picture_from_parameters(setup));
    }
    if (setup.has(sound_rate) && wanted.sound) {
        wanted.sound->rate = static_cast<std::int32_t>(setup.integer(sound_rate));
    }
    return wanted;
}

Origins origins_after(const PictureFormat& from, const PictureFormat& to) {
    const Origins& old = from.origins;
    return {.scan = from.scan == to.scan ? old.scan : Origin::made,
            .matrix = from.matrix == to.matrix ? old.matrix : Origin::made,
            .primaries = from.primaries == to.primaries ? old.primaries : Origin::made,
            .transfer = from.transfer == to.transfer ? old.transfer : Origin::made,
            .range = from.range == to.range ? old.range : Origin::made,
            .siting = from.siting == to.siting ? old.siting : Origin::made,
            .aspect = from.aspect == to.aspect ? old.aspect : Origin::made};
}

void note_losses(const Setup& setup, const PictureFormat& from, const PictureFormat& to) {
    if (to.is_rgb() && !from.is_rgb()) {
        setup.note("colours outside the range of the RGB codes are clipped");
    } else if (to.range == Range::full && from.range == Range::limited) {
        setup.note("values below black and above white are clipped at full range");
    }
    if (to.height < from.height) {
        setup.note("6 of the 486 lines are cropped");
    } else if (to.height == from.height && from.is_interlaced() && from.scan != to.scan) {
        setup.note(to.is_interlaced()
                       ? "the picture moves by one line, which is lost, to keep the fields in order"
                       : "the two fields are flagged as one picture, not deinterlaced");
    }
}

class Format final : public Node {
public:
    explicit Format(Setup& setup) {
        const Stream input = setup.input();
        const std::optional<Stream> required = setup.wanted();
        setup.output = required ? *required : stream_from_parameters(setup);
        check_adaptable(input, setup.output);
        if (const auto from = input.format<PictureFormat>()) {
            plan_picture(setup, *from);
        }
        if (setup.output.sound && setup.output.sound->rate != input.sound->rate) {
            SoundFormat& result = *setup.output.sound;
            sound_.emplace(input.sound->rate, result.rate);
            result.samples = sound_->length_of(input.sound->samples);
            result.depth = 0;
        }
        setup.passes_frames = resamplers_.empty();
        setup.makes_sound = sound_.has_value();
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame source = call.input();
        if (rows_) {
            rows_->warn(call, call.frame_number(), fate_of_rows_);
        }
        std::vector<Part> parts;
        parts.reserve(resamplers_.size());
        for (const signal::Resampler& resampler : resamplers_) {
            parts.push_back({resampler, source});
        }
        NewFrame result = resample_frame(call, to_, parts);
        // On a timeline of mixed depths, an encoder can then still copy what is untouched.
        if (source.raw_plane(0).shape.width == to_.width) {
            signal::keep_former_packet(source, result);
        }
        // It stays true at another coded size, but the host cannot know that.
        if (const auto afd = source.side<Afd>()) {
            result.set_side(*afd);
        }
        return result;
    }

    void request_sound(const Call& call) const override {
        call.need_sound(0, sound_->input_for(call.samples()));
    }

    [[nodiscard]] Frame render_sound(const Call& call) const override {
        const Frame source = call.fetch_sound(0, sound_->input_for(call.samples()));
        const Plane<const float> channels = source.plane<float>(0);
        NewFrame result = call.new_sound(channels.height);
        sound_->run(channels, call.samples(), result.write<float>(0));
        return result;
    }

private:
    void plan_picture(Setup& setup, const PictureFormat& from) {
        to_ = setup.output.picture();
        to_.origins = origins_after(from, to_);
        setup.output.set_format(to_);
        if (setup.wanted() && from.is_interlaced() && !to_.is_interlaced()) {
            throw Refusal("progressive pictures are needed; add -f convert with a progressive "
                          "standard, or -f format:scan=progressive to keep the fields together");
        }
        note_losses(setup, from, to_);
        if (to_.height < from.height) {
            fate_of_rows_ = "is cropped; render to .srt or .scc to keep captions";
        } else if (from.is_interlaced() && to_.is_interlaced() && from.scan != to_.scan &&
                   to_.height == from.height) {
            fate_of_rows_ = "moves to other lines, where receivers do not look for it";
        }
        if (!fate_of_rows_.empty()) {
            rows_.emplace(setup);
        }
        if (changes_samples(from, to_)) {
            for (const signal::Placement& placement : adapting_placements(from, to_)) {
                resamplers_.emplace_back(from, to_, placement);
            }
        }
    }

    PictureFormat to_;
    std::optional<vbi::RowWatch> rows_;
    std::string_view fate_of_rows_;
    std::vector<signal::Resampler> resamplers_;
    std::optional<signal::SoundResampler> sound_;
};

} // namespace

PluginPtr format_step() {
    return define<Format>(
        {.id = "format",
         .title = "Format",
         .summary = "Changes depth, chroma sampling, matrix, range, field order or sound rate. It "
                    "is added by itself where a later step or the output needs it.",
         .flags = BP_ADAPTER,
         .parameters = {pixels, matrix, range, siting, scan, sound_rate}});
}

} // namespace bp::convert
