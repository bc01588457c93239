// Lines for frequency response, pulse response and the timing of the components.
#include "base/text.hpp"
#include "patterns/designs.hpp"
#include "patterns/wave_parameters.hpp"

#include <fmt/core.h>

namespace bp::patterns {
namespace {

/// In megahertz. The SD ones are those of ITU-T J.63, lines 18 and 280.
std::array<double, 6> packet_frequencies(const Video& video) {
    if (video.has_525_lines()) {
        return {0.5, 1, 2, 3, 3.58, 4.2};
    }
    if (video.is_sd()) {
        return {0.5, 1, 2, 4, 4.8, 5.8};
    }
    const double step = video.bandwidth_mhz() / 6;
    return {step, 2 * step, 3 * step, 4 * step, 5 * step, 6 * step};
}

/// Waves swing from -1 to 1. The line has seven equal parts: the flag, and the packets.
double multiburst_at(int x, const Video& video) {
    const double part = video.format.width / 7.0;
    const auto index = static_cast<std::size_t>(x / part);
    const double within = x - (static_cast<double>(index) * part);
    const double rise = part / 12;
    const double envelope = gate(within, rise, part - rise, rise);
    if (index == 0) {
        return envelope * (1 - (2 * edge(within - (part / 2), rise)));
    }
    const double frequency = packet_frequencies(video).at(index - 1) / video.sampling_mhz();
    return envelope * std::sin(2 * pi * frequency * (within - (part / 2)));
}

constexpr double bowtie_luma_mhz = 0.5;
constexpr double bowtie_chroma_mhz = 0.502;

/// How far the null moves, in samples, when chroma is that late.
double null_shift(const Video& video, double delay_ns) {
    const double lever = bowtie_chroma_mhz / (bowtie_chroma_mhz - bowtie_luma_mhz);
    return lever * delay_ns / 1000 * video.sampling_mhz();
}

/// The delays that have a mark, in nanoseconds: at most five on each side of zero.
std::vector<int> bowtie_marks(const Video& video) {
    const double reach_ns = 0.45 * video.format.width / null_shift(video, 1);
    int step = 5;
    while (reach_ns / step >= 6) {
        step *= 2;
    }
    const auto count = static_cast<int>(reach_ns / step);
    std::vector<int> marks;
    marks.reserve((2 * count) + 1);
    for (int mark = -count; mark <= count; ++mark) {
        marks.push_back(mark * step);
    }
    return marks;
}

/// Pulses where the null would lie for each delay, and under them the figures.
void add_bowtie_scale(Still& picture, const Video& video) {
    const PictureFormat& format = video.format;
    const std::vector<int> marks = bowtie_marks(video);
    const auto place_of = [&](int delay) {
        return (format.width / 2.0) + null_shift(video, delay);
    };
    picture.add_band(format.height * 9 / 10, [&](int x) {
        double level = 0;
        for (const int delay : marks) {
            level += (delay == 0 ? 1 : 0.75) * pulse(x - place_of(delay), 2 * video.t_samples());
        }
        return grey(level);
    });
    picture.add_band(format.height, [](int /*x*/) { return black; });

    const lettering::Typeface face(lettering::Font::medium, format.height / 36.0, format);
    for (const int delay : marks) {
        const std::string figure = (delay > 0 ? "+" : "") + base::figure_text(delay, 0);
        picture.add_label({face, delay == 0 ? "0 ns" : figure, place_of(delay),
                           format.height * 0.93, grey(0.75)});
    }
}

/// One line all the way down, designed anew for each frame since its parameters take keyframes.
class Tuned final : public Picture {
public:
    using Design = Still::Line (*)(const Context&, const Video&, double swing);

    Tuned(const Order& order, Design design)
        : video_(order.video), swing_(order.swing), design_(design),
          first_(video_.format, design(order.workers, video_, swing_)) {}

    void draw(const NewFrame& frame, std::int64_t number) const override {
        first_.draw(frame, number);
    }

    void draw_for(const Call& call, const NewFrame& frame) const override {
        Still(video_.format, design_(call, video_, swing_)).draw(frame, call.frame_number());
    }

private:
    Video video_;
    double swing_;
    Design design_;
    Still first_;
};

double cycles_a_sample(const Context& settings, const Parameter& frequency, const Video& video) {
    const double mhz = settings.number(frequency);
    if (mhz > video.sampling_mhz() / 2) {
        throw Refusal(fmt::format("{} is {:g}, but {} holds frequencies only up to {:g} MHz",
                                  frequency.id, mhz, video.name, video.sampling_mhz() / 2));
    }
    return mhz / video.sampling_mhz();
}

Still::Line sine_line(const Context& settings, const Video& video, double swing) {
    const double frequency = cycles_a_sample(settings, frequency_parameter, video);
    // The middle of the line stands still while the frequency changes.
    const double middle = video.format.width / 2.0;
    return [=](int x) { return grey(0.5 + (swing * std::cos(2 * pi * frequency * (x - middle)))); };
}

Still::Line sweep_line(const Context& settings, const Video& video, double swing) {
    const double start = cycles_a_sample(settings, sweep_start_parameter, video);
    const double stop = settings.has(sweep_stop_parameter)
                            ? cycles_a_sample(settings, sweep_stop_parameter, video)
                            : 0.5;
    const double width = video.format.width;
    return [=](int x) {
        const double phase = (2 * pi * start * x) + (pi * (stop - start) * x * x / width);
        return grey(0.5 + (swing * std::cos(phase)));
    };
}

/// The 2T pulse's width in samples.
double pulse_width(const Context& settings, const Video& video) {
    if (!settings.has(pulse_parameter)) {
        return 2 * video.t_samples();
    }
    // The spectrum of a pulse two samples wide ends at half the sampling rate.
    const double least_ns = 2000 / video.sampling_mhz();
    if (settings.number(pulse_parameter) < least_ns) {
        throw Refusal(fmt::format("pulse-ns is {:g}, but {} holds no pulse shorter than {:g} ns",
                                  settings.number(pulse_parameter), video.name,
                                  std::ceil(least_ns)));
    }
    return settings.number(pulse_parameter) / 1000 * video.sampling_mhz();
}

Still::Line pulse_and_bar_line(const Context& settings, const Video& video, double /*swing*/) {
    const double width = video.format.width;
    const double two_t = pulse_width(settings, video);
    const double long_pulse = (video.has_525_lines() ? 12.5 : 20) * video.t_samples();
    // In magenta, a subcarrier as large as the luma is still a legal colour.
    const Triple peak = with_subcarrier(video.format.matrix, 0.5, 0.5, 60.7);
    // The peaks lie on samples that have chroma.
    return [=](int x) {
        const double bar =
            pulse_edge(x - (width / 2), two_t) - pulse_edge(x - (0.9 * width), two_t);
        const double luma =
            pulse(x - (0.35 * width), two_t) + bar - pulse(x - (0.7 * width), two_t);
        return mix(grey(luma), peak, pulse(x - (0.2 * width), long_pulse));
    };
}

} // namespace

PicturePtr multiburst(const Order& order) {
    return std::make_unique<Still>(order.video.format, [&](int x) {
        return grey(0.5 + (order.swing * multiburst_at(x, order.video)));
    });
}

PicturePtr sine(const Order& order) {
    return std::make_unique<Tuned>(order, sine_line);
}

PicturePtr sweep(const Order& order) {
    return std::make_unique<Tuned>(order, sweep_line);
}

PicturePtr pulse_and_bar(const Order& order) {
    return std::make_unique<Tuned>(order, pulse_and_bar_line);
}

PicturePtr bowtie(const Order& order) {
    const Video& video = order.video;
    const signal::Affine to_rgb = signal::encoding(video.format.matrix).inverse();
    auto picture = std::make_unique<Still>(video.format);
    picture->add_band(video.format.height * 4 / 5, [&](int x) {
        // 350 mV peak to peak in each component, and in phase at the centre.
        const double microseconds = (x - (video.format.width / 2.0)) / video.sampling_mhz();
        const double luma = std::sin(2 * pi * bowtie_luma_mhz * microseconds) / 4;
        const double chroma = std::sin(2 * pi * bowtie_chroma_mhz * microseconds) / 4;
        return to_rgb({0.5 + luma, chroma, chroma});
    });
    add_bowtie_scale(*picture, video);
    return picture;
}

} // namespace bp::patterns
