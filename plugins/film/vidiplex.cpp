// Vidiplex: two programmes of one standard in the alternate fields of one signal.
#include "film/detect/survey.hpp"
#include "film/fields.hpp"
#include "film/plugins.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::film {
namespace {

constexpr Parameter with_parameter{
    .id = "with",
    .type = Type::clip,
    .label = "Join with",
    .help = "The clip for the second fields. Without it, the step splits its input."};
constexpr Parameter programme_parameter{
    .id = "programme",
    .type = Type::choice,
    .label = "Programme",
    .fallback = "1",
    .choices = "1|2",
    .help = "The one to split out: that of the first fields in time, or of the second."};
constexpr Parameter sound_parameter{
    .id = "sound",
    .type = Type::choice,
    .label = "Sound",
    .fallback = "halves",
    .choices = "halves|input",
    .help = "halves gives each programme half of the channels. input leaves the input's sound."};

int channels_of(const Stream& stream) {
    return stream.sound ? stream.sound->channels : 0;
}

/// Refuses another standard, and has the host adapt the rest.
void require_alike(const Setup& setup) {
    const Stream first = setup.input(0);
    Stream second = setup.input(1);
    PictureFormat format = first.picture();
    const PictureFormat other = second.picture();
    if (format.width != other.width || format.height != other.height || first.rate != second.rate ||
        second.variable_rate()) {
        throw Refusal(
            fmt::format("with: the programmes must be of one standard, but they are {} and "
                        "{}{}; convert one of them first",
                        signal::raster_name(first), signal::raster_name(second),
                        second.variable_rate() ? " at a variable rate" : ""));
    }
    if (format.aspect != other.aspect) {
        setup.warn(fmt::format("the second programme is {}, but the signal is flagged {}",
                               other.aspect.to_string(':'), format.aspect.to_string(':')));
    }
    // Each field keeps its own lines, whatever the order.
    format.scan = other.scan;
    format.aspect = other.aspect;
    format.origins = other.origins;
    second.set_format(format);
    if (first.sound && second.sound && setup.text(sound_parameter) == "halves") {
        second.sound->rate = first.sound->rate;
    }
    setup.require(second, 1);
}

class Joining final : public Node {
public:
    explicit Joining(Setup& setup)
        : format_(steady_pictures(setup)), programmes_{setup.input(0), setup.input(1)} {
        require_alike(setup);
        if (!format_.is_interlaced()) {
            format_.scan = usual_order(format_);
            format_.origins.scan = Origin::made;
        }
        setup.output.set_format(format_);
        setup.output.frames = std::max(programmes_[0].frames, programmes_[1].frames);
        setup.note(fmt::format("two programmes are joined, {}; each loses half of its lines",
                               signal::in_words(format_.scan)));
        if (programmes_[0].frames != programmes_[1].frames) {
            setup.warn(fmt::format("the programmes have {} and {} frames; the shorter one ends "
                                   "in black",
                                   programmes_[0].frames, programmes_[1].frames));
        }
        declare_sound(setup);
    }

    void request(const Call& call) const override {
        for (int input = 0; input < 2; ++input) {
            if (call.frame_number() < programmes_[input].frames) {
                call.need_frame(input, call.frame_number());
            }
        }
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const auto picture = [&](int input) {
            return call.frame_number() < programmes_[input].frames
                       ? call.input(input)
                       : signal::black_picture(call, format_);
        };
        return woven(call, format_.scan, picture(0), picture(1));
    }

    [[nodiscard]] Frame render_sound(const Call& call) const override {
        NewFrame result = call.new_sound(2 * half_);
        for (int input = 0; input < 2; ++input) {
            for (int channel = 0; channel < channels_of(programmes_[input]); ++channel) {
                const Frame sound = call.fetch_sound(input, call.samples());
                std::ranges::copy(sound.channel(channel),
                                  result.write_channel((input * half_) + channel).begin());
            }
        }
        return result;
    }

private:
    /// The halves are equal, so that they can be told apart again.
    void declare_sound(Setup& setup) {
        if (setup.text(sound_parameter) == "input") {
            if (programmes_[1].sound) {
                setup.warn("the sound of the second programme is dropped");
            }
            return;
        }
        half_ = std::max(channels_of(programmes_[0]), channels_of(programmes_[1]));
        if (half_ == 0) {
            return;
        }
        const SoundFormat first = *programmes_[programmes_[0].sound ? 0 : 1].sound;
        const SoundFormat second = programmes_[1].sound.value_or(first);
        const bool is_pcm = first.depth > 0 && second.depth > 0;
        setup.output.sound = SoundFormat{.samples = std::max(first.samples, second.samples),
                                         .rate = first.rate,
                                         .channels = 2 * half_,
                                         .depth = is_pcm ? std::max(first.depth, second.depth) : 0};
        setup.makes_sound = true;
        setup.note(fmt::format("the sound of the second programme starts at channel {} of {}",
                               half_ + 1, 2 * half_));
    }

    PictureFormat format_;
    std::array<Stream, 2> programmes_;
    int half_ = 0;
};

class Splitting final : public Node {
public:
    explicit Splitting(Setup& setup)
        : format_(steady_pictures(setup)),
          programme_(static_cast<int>(setup.integer(programme_parameter))) {
        if (!format_.is_interlaced()) {
            throw Refusal("the input is flagged progressive, so it has no fields to split; give "
                          "its reader scan=tff or scan=bff, or name a second programme to join "
                          "with=FILE");
        }
        setup.note(fmt::format("programme {} is split out of the {} fields; the lines between "
                               "are interpolated",
                               programme_ + 1,
                               parity_of(format_.scan, programme_) == 0 ? "top" : "bottom"));
        const int channels = channels_of(setup.input());
        if (channels == 0 || setup.text(sound_parameter) == "input") {
            return;
        }
        if (channels % 2 == 1) {
            setup.note("the number of sound channels is odd, so all are kept");
            return;
        }
        half_ = channels / 2;
        setup.output.sound->channels = half_;
        setup.output.sound->layout = 0;
        setup.makes_sound = true;
        setup.note(fmt::format("its sound is channels {} to {} of {}; sound=input keeps all",
                               (programme_ * half_) + 1, (programme_ + 1) * half_, channels));
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        return filled_in(call, format_, call.input(), parity_of(format_.scan, programme_));
    }

    [[nodiscard]] Frame render_sound(const Call& call) const override {
        const Frame sound = call.fetch_sound(0, call.samples());
        NewFrame result = call.new_sound(half_);
        for (int channel = 0; channel < half_; ++channel) {
            std::ranges::copy(sound.channel((programme_ * half_) + channel),
                              result.write_channel(channel).begin());
        }
        return result;
    }

private:
    PictureFormat format_;
    /// From 0.
    int programme_;
    int half_ = 0;
};

std::unique_ptr<NodeBase> make_vidiplex(Setup& setup) {
    if (setup.input_count() > 1) {
        return std::make_unique<Joining>(setup);
    }
    return std::make_unique<Splitting>(setup);
}

} // namespace

PluginPtr vidiplex_step() {
    return std::make_shared<Plugin>(
        Description{.id = "vidiplex",
                    .title = "Vidiplex",
                    .summary = "Joins two programmes in alternate fields, or splits one out again.",
                    .parameters = {with_parameter, programme_parameter, sound_parameter}},
        make_vidiplex, false);
}

} // namespace bp::film
