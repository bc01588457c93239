// The `rf-sound` step. A frame is a row of floats at carrier_rate: for FM the frequency of the
// sound carrier in parts of full deviation, and for AM its size.
#include "rf/audio.hpp"
#include "rf/parameters.hpp"
#include "rf/plugins.hpp"
#include "rf/radio.hpp"

#include <cmath>
#include <numbers>

namespace bp::rf {
namespace {

using std::numbers::pi;

/// The samples of the result that are made at once.
constexpr int piece = 400;

/// Flat to 100 kHz on each side of the carrier, and 60 dB down from 200 kHz.
analogue::Interpolator selective_filter(double samples_per_us) {
    return analogue::Interpolator::sinc(static_cast<int>(38 * samples_per_us),
                                        0.15 / samples_per_us);
}

class SoundDetector final : public Node {
public:
    explicit SoundDetector(Setup& setup)
        : radio_(Radio::of(setup.input())), system_(receiver_for(setup, radio_)),
          a_frame_(static_cast<int>((carrier_rate / setup.input().rate).round())),
          stride_(1.0 * radio_.composite.frame_samples / a_frame_),
          filter_(selective_filter(radio_.samples_per_us())) {
        const int longest = static_cast<int>((piece + 1) * stride_) + (2 * filter_.reach()) + 2;
        sines_.resize(longest);
        cosines_.resize(longest);
        analogue::Oscillator(2 * pi * system_.sound_mhz() / radio_.samples_per_us(), longest)
            .run(0, sines_.data(), cosines_.data());
        setup.output.set_format(DataFormat{"detected-sound"});
        setup.output.records.erase(Radio::record_id);
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame signal = call.input();
        NewFrame result = call.new_frame({{a_frame_, 1, sizeof(float)}});
        call.parallel_for((a_frame_ + piece - 1) / piece, [&](int index) {
            const int first = index * piece;
            detect(signal, first,
                   result.write_channel(0).subspan(first, std::min(piece, a_frame_ - first)));
        });
        // A damaged picture does no harm to the sound.
        result.remove_side(BP_RECORD_DAMAGE);
        return result;
    }

private:
    using Parts = std::array<std::array<float, piece + 1>, 2>;

    /// The sound carrier alone, from a place among the frame's samples. Its phase has any offset.
    [[nodiscard]] Parts tuned(const Frame& signal, double place, int count) const {
        const int first = static_cast<int>(place) - filter_.reach();
        const int length = static_cast<int>((count - 1) * stride_) + (2 * filter_.reach()) + 2;
        const std::int16_t* const real = signal.plane<std::int16_t>(0).data + first;
        const std::int16_t* const imaginary = signal.plane<std::int16_t>(1).data + first;
        std::vector<float> mixed(length);
        Parts parts{};
        for (int part = 0; part < 2; ++part) {
            const std::int16_t* const along = part == 0 ? real : imaginary;
            const std::int16_t* const across = part == 0 ? imaginary : real;
            const float sign = part == 0 ? 1 : -1;
            for (int n = 0; n < length; ++n) {
                mixed[n] = (static_cast<float>(along[n]) * cosines_[n]) +
                           (sign * static_cast<float>(across[n]) * sines_[n]);
            }
            filter_.run(mixed.data(), place - first, stride_,
                        std::span(parts.at(part)).first(count));
        }
        return parts;
    }

    void detect(const Frame& signal, int first, std::span<float> out) const {
        // A frequency is the turn between the phases half a sample before and after.
        const double place = Radio::margin + ((first - (system_.has_fm() ? 0.5 : 0)) * stride_);
        const Parts parts = tuned(signal, place, static_cast<int>(out.size()) + 1);
        const auto at = [&](std::size_t n) { return std::complex(parts[0].at(n), parts[1].at(n)); };
        for (std::size_t n = 0; n < out.size(); ++n) {
            out[n] = system_.has_fm()
                         ? std::arg(at(n + 1) * std::conj(at(n))) *
                               static_cast<float>(carrier_rate / (2 * pi * system_.deviation_hz))
                         : std::abs(at(n)) / Radio::unit;
        }
    }

    Radio radio_;
    const System& system_;
    int a_frame_;
    /// The channel's samples to one of the result.
    double stride_;
    analogue::Interpolator filter_;
    std::vector<float> sines_;
    std::vector<float> cosines_;
};

} // namespace

PluginPtr sound_detector_step() {
    return define<SoundDetector>({.id = "rf-sound",
                                  .title = "Sound detector",
                                  .summary = "Serves rf: detects the sound carrier of a channel.",
                                  .flags = BP_AUXILIARY,
                                  .parameters = {receiver_parameter}});
}

} // namespace bp::rf
