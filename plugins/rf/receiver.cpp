// The `rf-receive` step: a composite signal and its sound from the channel.
#include "analogue/run.hpp"
#include "rf/block_filter.hpp"
#include "rf/parameters.hpp"
#include "rf/plugins.hpp"
#include "rf/radio.hpp"
#include "rf/sound_receiver.hpp"

#include <fmt/core.h>

#include <atomic>

namespace bp::rf {
namespace {

/// The gain control makes up for no weaker a vision carrier than this.
constexpr double least_carrier_gain = 0.05;

void warn_of_mismatch(const Setup& setup, const System& sent, const System& own) {
    if (sent.polarity != own.polarity) {
        setup.warn(fmt::format("systems {} and {} modulate in opposite senses, so the received "
                               "signal is upside down",
                               sent.title, own.title));
    }
    if (sent.sound_hz != own.sound_hz) {
        setup.warn(fmt::format("system {} has its sound at {:g} MHz, but a receiver of system {} "
                               "looks for it at {:g} MHz",
                               sent.title, sent.sound_mhz(), own.title, own.sound_mhz()));
    } else if (sent.has_fm() != own.has_fm()) {
        setup.warn(fmt::format("a receiver of system {} cannot detect the {} sound of system {}",
                               own.title, sent.has_fm() ? "FM" : "AM", sent.title));
    }
}

/// One worker's filter and vision detector.
class Detector {
public:
    /// An envelope has harmonics, so it is found at twice the rate, and `halver` then takes them
    /// out. Without that, the detector is synchronous.
    Detector(const Passband& passband, const std::optional<analogue::Interpolator>& halver)
        : halver_(halver), filter_(passband, halver ? 2 : 1) {}

    /// In codes, for a hop from one of the frame's own samples.
    std::span<float> detect(const Frame& signal, int first) {
        const auto start = static_cast<std::size_t>(Radio::margin + first - block::lead);
        const auto real = signal.plane<std::int16_t>(0).row(0).subspan(start);
        const auto imaginary = signal.plane<std::int16_t>(1).row(0).subspan(start);
        const std::size_t count = std::min<std::size_t>(real.size(), block::size);
        float* const input = parts_of(filter_.input());
        for (std::size_t n = 0; n < count; ++n) {
            input[2 * n] = real[n];
            input[(2 * n) + 1] = imaginary[n];
        }
        std::ranges::fill(filter_.input().subspan(count), 0);
        const float* const passed = parts_of(filter_.run());
        if (halver_) {
            kernels().magnitudes(passed, 2 * block::size, envelope_.data());
            halver_->run(envelope_.data(), 2 * block::lead, 2, result_);
        } else {
            for (std::size_t n = 0; n < block::hop; ++n) {
                result_[n] = passed[2 * (block::lead + n)];
            }
        }
        return result_;
    }

private:
    const std::optional<analogue::Interpolator>& halver_;
    BlockFilter filter_;
    std::array<float, std::size_t{2} * block::size> envelope_{};
    std::array<float, block::hop> result_{};
};

class Receiver final : public Node {
public:
    explicit Receiver(Setup& setup)
        : radio_(Radio::of(setup.input())), system_(receiver_for(setup, radio_)),
          modulation_(system_.polarity, system_.depth,
                      analogue::system_named(radio_.composite.system.view())
                          .levels_for(CompositeFacts::of(setup.input()))) {
        warn_of_mismatch(setup, system_named(radio_.system.view()), system_);
        if (setup.text(detector_parameter) == "envelope") {
            halver_ = analogue::Interpolator::sinc(32, 0.25);
        }
        if (const auto given = setup.input().sound) {
            sound_.emplace(setup, system_, *given);
        }
        setup.output.set_format(radio_.composite);
        setup.output.records.erase(Radio::record_id);
    }

    void request(const Call& call) const override { call.need_frame(0, call.frame_number()); }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame signal = call.input();
        const Tuning tuning{&system_, call.number(mistune_parameter), call.is_on(slope_parameter),
                            call.is_on(trap_parameter)};
        const Passband passband([&](double mhz) { return tuning.response(mhz); },
                                radio_.samples_per_us());
        const double carrier = std::max(passband.gain_at_carrier(), least_carrier_gain);
        const auto gain =
            static_cast<float>(1 / (Radio::unit * carrier * modulation_.per_millivolt));
        const auto offset = static_cast<float>(modulation_.blanking / modulation_.per_millivolt);
        NewFrame result = call.new_frame(radio_.composite.shapes());
        std::atomic_bool clips = false;
        in_hops(call, radio_.composite.frame_samples, [&] {
            return [&, own = std::make_unique<Detector>(passband, halver_)](int first, int count) {
                const std::span video = own->detect(signal, first).first(count);
                std::ranges::transform(video, video.begin(),
                                       [=](float code) { return (code * gain) - offset; });
                if (analogue::write_millivolts(video, result.write<std::int16_t>(0).data + first)) {
                    clips = true;
                }
            };
        });
        if (clips) {
            call.warn(analogue::clipping_warning);
        }
        result.set_side(Reception{system_.name, tuning.mistune_mhz, tuning.has_slope ? 1 : 0,
                                  tuning.has_trap ? 1 : 0});
        return result;
    }

    void request_sound(const Call& call) const override {
        if (sound_) {
            sound_->request(call);
        }
    }

    [[nodiscard]] Frame render_sound(const Call& call) const override {
        return sound_ ? sound_->render(call) : Node::render_sound(call);
    }

private:
    Radio radio_;
    const System& system_;
    Modulation modulation_;
    std::optional<analogue::Interpolator> halver_;
    std::optional<SoundReceiver> sound_;
};

} // namespace

PluginPtr receive_step() {
    return define<Receiver>(
        {.id = "rf-receive",
         .title = "Receiver",
         .summary = "The second half of rf: detects the vision and the sound of a channel.",
         .flags = BP_AUXILIARY,
         .parameters = receiver_parameters()});
}

} // namespace bp::rf
