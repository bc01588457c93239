// The node that adds up the sound tracks.
#include "signal/decibels.hpp"
#include "signal/sound_resampler.hpp"
#include "timeline/plan.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

namespace bp::timeline {
namespace {

using project::Clip;
using project::Piece;
using signal::SoundResampler;

/// A resampler takes some milliseconds to make, and every edit makes a new mix.
std::shared_ptr<const SoundResampler> shared_resampler(int from_rate, int to_rate) {
    static std::mutex mutex;
    static std::map<std::pair<int, int>, std::weak_ptr<const SoundResampler>> made;
    const std::lock_guard lock(mutex);
    auto resampler = made[{from_rate, to_rate}].lock();
    if (!resampler) {
        resampler = std::make_shared<const SoundResampler>(from_rate, to_rate);
        made[{from_rate, to_rate}] = resampler;
    }
    return resampler;
}

class SoundMix final : public Node {
public:
    SoundMix(Setup& setup, PlanRef plan)
        : plan_(std::move(plan)), rate_(plan_->output.sound->rate) {
        plan_->declare(setup);
        setup.makes_sound = true;
        setup.passes_frames = plan_->output.has_frames();
        for (const Layer& layer : plan_->layers) {
            std::vector<Voice>& voices = voices_.emplace_back();
            for (std::size_t index = 0; index < layer.supplies.size(); ++index) {
                voices.push_back(voice_of(setup, layer, index, voices));
            }
        }
    }

    void request_sound(const Call& call) const override {
        each_part(call.samples(),
                  [&](const Part& part) { call.need_sound(part.supply.input, source_for(part)); });
    }

    [[nodiscard]] Frame render_sound(const Call& call) const override {
        NewFrame result = call.new_sound(plan_->output.sound->channels);
        each_part(call.samples(), [&](const Part& part) {
            const Frame source = call.fetch_sound(part.supply.input, source_for(part));
            if (const auto damage = source.damage()) {
                result.mark_damaged(fmt::format("{}: {}", *part.supply.name, *damage));
            }
            add(part, source, result, part.samples.first - call.samples().first);
        });
        return result;
    }

private:
    /// How a clip's samples lie on the timeline's.
    struct Voice {
        bool is_silent = false;
        /// These two are the same instant.
        std::int64_t record = 0;
        std::int64_t source = 0;
        std::shared_ptr<const SoundResampler> varispeed;
    };
    /// A clip's share of one piece of a request.
    struct Part {
        const Clip& clip;
        const Supply& supply;
        const Voice& voice;
        const Piece& piece;
        bool is_outgoing;
        Span samples;
    };

    [[nodiscard]] std::int64_t sample_of(Rational frame) const {
        return (frame / plan_->output.rate * rate_).round();
    }

    [[nodiscard]] Voice voice_of(const Setup& setup, const Layer& layer, std::size_t index,
                                 const std::vector<Voice>& earlier) const {
        const Clip& clip = layer.track->clips[index];
        const Supply& supply = layer.supplies[index];
        // At 29.97 the two sides of a mere split could round differently, and click.
        if (const Clip* last = index > 0 ? &layer.track->clips[index - 1] : nullptr;
            last != nullptr && last->end() == clip.start && last->medium == clip.medium &&
            last->speed == clip.speed && last->source_at(clip.start) == clip.in) {
            return earlier.back();
        }
        Voice voice{clip.speed == 0, sample_of(clip.start), sample_of(clip.in - supply.origin)};
        const std::int64_t played = std::abs((clip.speed * rate_).round());
        if (played != rate_ && !voice.is_silent) {
            voice.is_silent =
                played < SoundResampler::lowest_rate || played > SoundResampler::highest_rate;
            voice.varispeed =
                voice.is_silent ? nullptr : shared_resampler(static_cast<int>(played), rate_);
            setup.note(voice.is_silent ? "sound at so extreme a speed is silent"
                                       : "sound at another speed changes its pitch, as on tape");
        }
        return voice;
    }

    template <typename Visit> void each_part(Span samples, const Visit& visit) const {
        const auto end_of = [this](const Piece& piece) { return sample_of(piece.frames.end); };
        for (std::size_t index = 0; index < plan_->layers.size(); ++index) {
            const Layer& layer = plan_->layers[index];
            for (auto piece = std::ranges::upper_bound(layer.pieces, samples.first, {}, end_of);
                 piece != layer.pieces.end() && sample_of(piece->frames.first) < samples.end;
                 ++piece) {
                const Span part{std::max(samples.first, sample_of(piece->frames.first)),
                                std::min(samples.end, end_of(*piece))};
                for (const int clip :
                     {piece->to, piece->is_transition() ? piece->from : Piece::nothing}) {
                    if (clip != Piece::nothing &&
                        is_heard(layer.supplies[clip], voices_[index][clip])) {
                        visit(Part{layer.track->clips[clip], layer.supplies[clip],
                                   voices_[index][clip], *piece, clip != piece->to, part});
                    }
                }
            }
        }
    }

    static bool is_heard(const Supply& supply, const Voice& voice) {
        if (!supply.fault.empty()) {
            throw Refusal(supply.fault);
        }
        return supply.node && !voice.is_silent;
    }

    static Span played_span(const Part& part) {
        return {part.samples.first - part.voice.record, part.samples.end - part.voice.record};
    }

    static Span source_for(const Part& part) {
        const Voice& voice = part.voice;
        const Span span =
            voice.varispeed ? voice.varispeed->input_for(played_span(part)) : played_span(part);
        return part.clip.speed < 0 ? Span{voice.source - span.end, voice.source - span.first}
                                   : Span{voice.source + span.first, voice.source + span.end};
    }

    /// One channel, at the clip's speed.
    static std::vector<float> played(const Part& part, std::span<const float> source) {
        std::vector<float> samples(source.begin(), source.end());
        if (part.clip.speed < 0) {
            std::ranges::reverse(samples);
        }
        if (!part.voice.varispeed) {
            return samples;
        }
        std::vector<float> result(part.samples.count());
        part.voice.varispeed->run({samples.data(), 0, static_cast<int>(samples.size()), 1},
                                  played_span(part),
                                  {result.data(), 0, static_cast<int>(result.size()), 1});
        return result;
    }

    [[nodiscard]] std::vector<float> gains_of(const Part& part) const {
        const double frames_a_sample = plan_->output.rate.to_double() / rate_;
        const auto gain_at = [&](std::int64_t sample) {
            const double frame = static_cast<double>(sample) * frames_a_sample;
            const double progress = std::clamp(part.piece.progress_at(frame), 0.0, 1.0);
            double fade =
                !part.piece.is_transition() ? 1 : (part.is_outgoing ? 1 - progress : progress);
            if (part.piece.kind == project::Transition::Kind::power) {
                fade = std::sin(fade * std::numbers::pi / 2);
            }
            const double decibels =
                part.clip.gain_db.at(frame - static_cast<double>(part.clip.start));
            return static_cast<float>(fade * signal::amplitude_of(decibels));
        };
        std::vector<float> gains(part.samples.count(), gain_at(part.samples.first));
        const bool is_steady = !part.piece.is_transition() && part.clip.gain_db.keys().empty();
        for (std::int64_t index = 0; !is_steady && index < std::ssize(gains); ++index) {
            gains[index] = gain_at(part.samples.first + index);
        }
        return gains;
    }

    void add(const Part& part, const Frame& source, const NewFrame& result,
             std::int64_t offset) const {
        const int channels = source.plane<float>(0).height;
        const signal::Routing routing = part.clip.routing.spelled_out(channels);
        const std::vector<float> gains = gains_of(part);
        for (int output = 0; output < std::ssize(routing.outputs); ++output) {
            for (const int input : routing.outputs[output]) {
                if (input >= channels) {
                    continue;
                }
                const std::vector<float> samples = played(part, source.channel(input));
                const std::span<float> sum = result.write_channel(output).subspan(offset);
                for (std::size_t index = 0; index < samples.size(); ++index) {
                    sum[index] += samples[index] * gains[index];
                }
            }
        }
    }

    PlanRef plan_;
    int rate_;
    /// As the layers' supplies.
    std::vector<std::vector<Voice>> voices_;
};

} // namespace

PluginPtr sound_mix(const PlanRef& plan) {
    return define<SoundMix>({.id = "timeline"}, plan);
}

} // namespace bp::timeline
