// The `rf-transmit` step: a composite signal and its sound on their carriers, with noise.
#include "analogue/run.hpp"
#include "analogue/seeds.hpp"
#include "rf/block_filter.hpp"
#include "rf/parameters.hpp"
#include "rf/plugins.hpp"
#include "rf/sound_sender.hpp"
#include "rf/spectrum.hpp"
#include "signal/decibels.hpp"
#include "signal/relay.hpp"

#include <fmt/core.h>

#include <atomic>

namespace bp::rf {
namespace {

const System& system_for(const Setup& setup, const analogue::Input& input) {
    const std::string name = setup.text(system_parameter);
    const System& system = name == "auto" ? usual_system(*input.system) : system_named(name);
    if (system.lines != input.scanning().lines) {
        throw Refusal(fmt::format("system {} has {} lines, but this signal has {}", system.title,
                                  system.lines, input.scanning().lines));
    }
    if (input.system->colour_mhz() > system.video_mhz) {
        setup.warn(fmt::format("the colour of {} lies beyond the {} MHz of system {}",
                               input.system->title, system.video_mhz, system.title));
    }
    return system;
}

Radio radio_for(const analogue::Input& input, const System& system) {
    // Below, the sound carrier does not fit. Above, the filters outgrow their blocks.
    if (input.samples_per_us() < 13.49 || input.samples_per_us() > 20.5) {
        throw Refusal(fmt::format("it takes signals of 13.5 to 20.5 million samples a second, not "
                                  "{:.4g}; add the step timebase before it",
                                  input.samples_per_us()));
    }
    Radio radio{input.format, system.name};
    radio.composite.runs = 1;
    return radio;
}

/// What is the same for all the blocks of a frame.
struct Job {
    analogue::Signal signal;
    Modulation modulation;
    Passband passband;
    SoundCarrier sound;
    /// The RMS of the real part, and of the imaginary.
    float noise = 0;
    std::array<std::uint32_t, 2> seeds{};
};

/// One worker's part of the work.
class Sender {
public:
    explicit Sender(const Job& job) : job_(job), filter_(job.passband) {}

    /// `first` counts from the start of the margin.
    void send(int first, int count, const NewFrame& result, char* envelope) {
        modulate(first - Radio::margin, envelope + first, count);
        job_.sound.add_to(first - Radio::margin, count, parts_[0].data(), parts_[1].data());
        for (int part = 0; part < 2; ++part) {
            Hop& samples = parts_.at(part);
            if (job_.noise > 0) {
                kernels_.noise(job_.seeds.at(part) + first, count, scratch_.data());
                std::ranges::transform(
                    samples, scratch_, samples.begin(),
                    [rms = job_.noise](float sample, float draw) { return sample + (rms * draw); });
            }
            clips_ |= kernels_.narrow(samples.data(), Radio::unit, count,
                                      result.write<std::int16_t>(part).data + first);
        }
    }

    [[nodiscard]] bool clips() const { return clips_; }

private:
    using Hop = std::array<float, block::hop>;

    void modulate(int first, char* envelope, int count) {
        job_.signal.read(first - block::lead, video_);
        const auto blanking = static_cast<float>(job_.modulation.blanking);
        const auto gain = static_cast<float>(job_.modulation.per_millivolt);
        const float* const video = video_.data();
        float* const input = parts_of(filter_.input());
        for (std::size_t n = 0; n < block::size; ++n) {
            input[2 * n] = blanking + (gain * video[n]);
            input[(2 * n) + 1] = 0;
        }
        const float* const vision = parts_of(filter_.run().subspan(block::lead));
        for (std::size_t n = 0; n < block::hop; ++n) {
            parts_[0][n] = vision[2 * n];
            parts_[1][n] = vision[(2 * n) + 1];
        }
        kernels().magnitudes(vision, block::hop, scratch_.data());
        std::transform(scratch_.begin(), scratch_.begin() + count, envelope, [](float size) {
            return static_cast<char>(
                static_cast<int>(std::min((size * Envelope::unit) + 0.5F, 255.0F)));
        });
    }

    const Job& job_;
    BlockFilter filter_;
    analogue::Row video_{block::size, 0};
    std::array<Hop, 2> parts_{};
    Hop scratch_{};
    analogue::Kernels kernels_ = analogue::kernels();
    bool clips_ = false;
};

double number_or(const Call& call, const Parameter& parameter, double usual) {
    return call.has(parameter) ? call.number(parameter) : usual;
}

class Transmitter final : public Node {
public:
    explicit Transmitter(Setup& setup)
        : input_(setup), system_(system_for(setup, input_)), radio_(radio_for(input_, system_)),
          sound_(setup, system_, radio_) {
        if (input_.format.runs == 2) {
            setup.note("luma and chroma are added, since one carrier takes both");
        }
        setup.output.set_format(DataFormat{"radio"});
        setup.output.records[Radio::record_id] = bytes_of(radio_);
    }

    void request(const Call& call) const override {
        call.need_frame(0, call.frame_number());
        sound_.request(call);
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame source = call.input();
        const double vestige = number_or(call, vestige_parameter, system_.vestige_mhz);
        const Job job = job_for(call, source, vestige);
        NewFrame result = call.new_frame(std::vector<PlaneShape>(2, {radio_.samples(), 1, 2}));
        std::string envelope(radio_.samples(), '\0');
        std::atomic_bool clips = false;
        in_hops(call, radio_.samples(), [&] {
            return [&, sender = std::make_unique<Sender>(job)](int first, int count) {
                sender->send(first, count, result, envelope.data());
                if (sender->clips()) {
                    clips = true;
                }
            };
        });
        if (clips) {
            call.warn("the channel goes beyond 4 times the peak carrier, and is clipped there");
        }
        result.set_side(Emission{radio_, vestige, spectrum_of(result)});
        result.set_side_bytes(
            Envelope::record_id,
            std::string_view(envelope).substr(Radio::margin, radio_.composite.frame_samples), 0);
        signal::take_damage(result, {source});
        return result;
    }

private:
    [[nodiscard]] Job job_for(const Call& call, const Frame& source, double vestige) const {
        const double sound_db = number_or(call, sound_ratio_parameter, system_.sound_db);
        const double depth = number_or(call, depth_parameter, 100 * system_.depth) / 100;
        Job job{.signal = {source, input_.scanning()},
                .modulation = {system_.polarity, depth, input_.levels()},
                .passband = {[&](double mhz) { return sent_response(system_, vestige, mhz); },
                             radio_.samples_per_us()},
                .sound = sound_.carrier(call, signal::amplitude_of(-sound_db))};
        if (call.has(noise_parameter)) {
            const double in_band = std::pow(10, -call.number(noise_parameter) / 10);
            job.noise = static_cast<float>(
                std::sqrt(in_band * radio_.samples_per_us() / system_.video_mhz / 2));
            job.seeds =
                analogue::seeds_from<2>({call.integer(seed_parameter), call.frame_number()});
        }
        return job;
    }

    analogue::Input input_;
    const System& system_;
    Radio radio_;
    SoundSender sound_;
};

} // namespace

PluginPtr transmit_step() {
    return define<Transmitter>(
        {.id = "rf-transmit",
         .title = "Transmitter",
         .summary = "The first half of rf: gives the channel at complex baseband.",
         .flags = BP_AUXILIARY,
         .parameters = transmitter_parameters()});
}

} // namespace bp::rf
