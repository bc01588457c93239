#include "its/measure/results.hpp"

#include "base/text.hpp"
#include "signal/decibels.hpp"
#include "signal/median.hpp"

#include <fmt/format.h>

#include <fmt/ranges.h>
#include <numbers>
#include <set>

namespace bp::its {
namespace {

constexpr double none = std::numeric_limits<double>::quiet_NaN();

constexpr const char* levels = "Bar and sync";
constexpr const char* pulses = "Pulses";
constexpr const char* linearity = "Non-linearity";
constexpr const char* packets = "Multiburst and noise";

constexpr std::array table{
    Quantity{"bar_mv", levels, "Bar", "mV", 1},
    Quantity{"bar_error_pct", levels, "Bar error", "%", 1},
    Quantity{"line_time_pct", levels, "Line-time distortion", "%", 1},
    Quantity{"bar_tilt_pct", levels, "Bar tilt", "%", 1},
    Quantity{"baseline_pct", levels, "Baseline distortion", "%", 1},
    Quantity{"sync_mv", levels, "Sync", "mV", 1},
    Quantity{"sync_error_pct", levels, "Sync error to bar", "%", 1},
    Quantity{"pulse_to_bar_pct", pulses, "2T pulse to bar", "%", 1},
    Quantity{"k_pulse_bar_pct", pulses, "K, pulse to bar", "%", 1},
    Quantity{"k2t_pct", pulses, "K, 2T", "%", 1},
    Quantity{"pulse_width_ns", pulses, "2T width", "ns", 0},
    Quantity{"chroma_gain_pct", pulses, "Chroma gain", "%", 1},
    Quantity{"pulse_chroma_gain_pct", pulses, "Chroma gain, by pulse", "%", 1},
    Quantity{"chroma_delay_ns", pulses, "Chroma delay", "ns", 1},
    Quantity{"luma_nonlinearity_pct", linearity, "Luma", "%", 1},
    Quantity{"diff_gain_pct", linearity, "Differential gain", "%", 2},
    Quantity{"diff_gain_plus_pct", linearity, "Diff. gain, above", "%", 2},
    Quantity{"diff_gain_minus_pct", linearity, "Diff. gain, below", "%", 2},
    Quantity{"diff_phase_deg", linearity, "Differential phase", "°", 2},
    Quantity{"diff_phase_plus_deg", linearity, "Diff. phase, above", "°", 2},
    Quantity{"diff_phase_minus_deg", linearity, "Diff. phase, below", "°", 2},
    Quantity{"chroma_gain_nonlinearity_pct", linearity, "Chroma gain steps", "%", 1},
    Quantity{"chroma_phase_nonlinearity_deg", linearity, "Chroma phase steps", "°", 1},
    Quantity{"intermodulation_pct", linearity, "Chroma into luma", "%", 1},
    Quantity{"flag_pct", packets, "Flag to bar", "%", 1},
    Quantity{"packet1_db", packets, "Packet 1", "dB", 2},
    Quantity{"packet2_db", packets, "Packet 2", "dB", 2},
    Quantity{"packet3_db", packets, "Packet 3", "dB", 2},
    Quantity{"packet4_db", packets, "Packet 4", "dB", 2},
    Quantity{"packet5_db", packets, "Packet 5", "dB", 2},
    Quantity{"packet6_db", packets, "Packet 6", "dB", 2},
    Quantity{"snr_db", packets, "SNR", "dB", 1},
    Quantity{"snr_weighted_db", packets, "SNR, weighted", "dB", 1},
    Quantity{"snr_bar_db", packets, "SNR, to bar", "dB", 1}};

std::string packet_key(std::size_t index) {
    return fmt::format("packet{}_db", index + 1);
}

double degrees_of(Phasor phasor) {
    return std::arg(phasor) * 180 / std::numbers::pi;
}

double snr_db_of(double signal, double noise_power) {
    // A hundredth of what rounding to 16 bits adds is the dust of arithmetic.
    constexpr double no_noise = 1e-6;
    return 10 * std::log10(signal * signal / (noise_power < no_noise ? 0 : noise_power));
}

} // namespace

std::span<const Quantity> quantities() {
    return table;
}

double k_mask(double distance) {
    return distance < 4 ? 6 - distance : std::max(3 - (distance / 4), 1.0);
}

std::string text_of(double value, const Quantity& quantity) {
    if (std::isnan(value)) {
        return "–";
    }
    return value == HUGE_VAL ? "∞" : base::figure_text(value, quantity.decimals);
}

Results::Results(const Observation& mean, const analogue::System& system) {
    const std::vector<TestLine>& known = known_lines(*system.scanning);
    const double white = system.levels.white;
    describe(mean, *system.scanning);
    if (mean.bar) {
        measure_bar(mean, *known.at(mean.bar.kind).composite);
        measure_staircase(mean.staircase.reading);
    }
    const double bar = (*this)["bar_mv"];
    if (mean.sync) {
        figures_["sync_mv"] = mean.sync->depth;
        figures_["sync_error_pct"] =
            100 * ((mean.sync->depth / (bar * system.levels.sync / white)) - 1);
    }
    if (mean.pulse) {
        measure_pulse(mean.pulse.reading, *known.at(mean.pulse.kind).composite);
    }
    if (mean.modulated_pulse) {
        const double gain = 100 * mean.modulated_pulse->peak_to_peak / bar;
        figures_["pulse_chroma_gain_pct"] = figures_["chroma_gain_pct"] = gain;
        // What is left of chroma below this may be noise, which has no place in time.
        constexpr double least_gain = 12;
        if (gain > least_gain) {
            figures_["chroma_delay_ns"] =
                1000 * mean.modulated_pulse->weighted_delay / mean.modulated_pulse->peak_to_peak;
        } else {
            missing.emplace_back("enough chroma in the modulated pulse to time it");
        }
    }
    if (mean.treads) {
        measure_treads(mean.treads);
    }
    if (mean.chroma_bar) {
        measure_chroma_bar(mean.chroma_bar, known.at(mean.chroma_bar.kind), white);
    }
    if (mean.multiburst) {
        measure_multiburst(mean.multiburst.reading);
    }
    if (mean.noise) {
        measure_noise(mean.noise.reading, white);
    }
}

double Results::operator[](std::string_view key) const {
    const auto found = figures_.find(key);
    return found == figures_.end() ? none : found->second;
}

std::string Results::title_of(const Quantity& quantity) const {
    for (std::size_t index = 0; index < packets_mhz.size(); ++index) {
        if (quantity.key == packet_key(index)) {
            return fmt::format("{:g} MHz", packets_mhz[index]);
        }
    }
    return quantity.title;
}

std::string Results::summary() const {
    if (set.empty()) {
        return "No test lines; the step its inserts them";
    }
    static const std::map<std::string, std::string> titles{
        {"itu", "ITU-T J.63"}, {"oirt", "OIRT"}, {"ntc7", "NTC-7"}, {"fcc", "FCC"}};
    return fmt::format("{}{} · line{} {:g} · {}", titles.at(set),
                       chroma_bar.empty() ? "" : ", G" + chroma_bar.substr(1),
                       lines.size() == 1 ? "" : "s", fmt::join(lines, ", "),
                       frames == 1 ? "one frame" : fmt::format("mean of {:.0f} frames", frames));
}

void Results::describe(const Observation& mean, const Scanning& scanning) {
    std::set<int> used;
    frames = std::max({mean.bar.frames, mean.multiburst.frames, mean.chroma_bar.frames});
    const auto note = [&](const auto& element, const char* name) {
        if (!element) {
            missing.emplace_back(name);
            return;
        }
        used.insert(element.line);
        if (element.frames < frames) {
            intermittent.push_back(fmt::format("{} in {:.0f}", name, element.frames));
        }
        set = set.empty() ? known_lines(scanning).at(element.kind).set : set;
    };
    note(mean.bar, "bar and staircase");
    note(mean.pulse, "2T pulse");
    note(mean.modulated_pulse, "modulated pulse");
    note(mean.treads, "subcarrier on the staircase");
    note(mean.multiburst, "multiburst");
    if (set != "fcc" || mean.chroma_bar) {
        note(mean.chroma_bar, "chroma bar");
    }
    if (mean.sync && !mean.noise) {
        missing.emplace_back("an empty line for noise");
    }
    lines.assign(used.begin(), used.end());
    noise_line = mean.noise ? mean.noise.line : none;
    if (set == "itu" && mean.multiburst.form != 0) {
        set = "oirt";
    }
    if (scanning.lines == 625 && mean.chroma_bar) {
        chroma_bar = mean.chroma_bar.form == 1 ? "g1" : "g2";
    }
}

void Results::measure_bar(const Observation& mean, const Composite& layout) {
    const double bar = mean.bar->middle;
    const auto& top = mean.bar->top;
    const double half = (layout.bar.time.length() / 2) - 1;
    double worst = 0;
    for (std::size_t index = 0; index < top.size(); ++index) {
        const double part = static_cast<double>(index) / (static_cast<double>(top.size()) - 1);
        bar_top.places.push_back(std::lerp(-half, half, part));
        bar_top.heights.push_back(100 * ((top.at(index) / bar) - 1));
        worst = std::max(worst, std::abs(bar_top.heights.back()));
    }
    figures_["bar_mv"] = bar;
    figures_["bar_error_pct"] = 100 * ((bar / layout.bar.level) - 1);
    figures_["line_time_pct"] = worst;
    figures_["bar_tilt_pct"] = 100 * (top.back() - top.front()) / bar;
    figures_["baseline_pct"] = 100 * mean.bar->baseline / bar;
}

void Results::measure_pulse(const PulseReading& reading, const Composite& layout) {
    t_us = layout.pulse.width_us / 2;
    // As far as the modulated pulse leaves room.
    const double reach = std::min(layout.modulated_pulse->peak_us - layout.pulse.peak_us -
                                      layout.modulated_pulse->width_us - 0.35,
                                  (1.0 * PulseReading::reach / fine_per_us) - 0.1);
    constexpr int near = 4;
    const Match peak =
        peak_of(std::span(reading.values).subspan(PulseReading::reach - near, (2 * near) + 1));
    std::vector<double> beside;
    for (int x = 0; x < std::ssize(reading.values); ++x) {
        const double time = (x - (PulseReading::reach - near + peak.time)) / fine_per_us;
        if (std::abs(time) <= reach) {
            pulse.places.push_back(time);
            pulse.heights.push_back(reading.values.at(x));
        }
        if (time <= reach && std::abs(time) > 5 * t_us) {
            beside.push_back(reading.values.at(x));
        }
    }
    const double baseline = signal::median_of(beside);
    const double height = peak.height - baseline;
    double k = 0;
    for (std::size_t x = 0; x < pulse.places.size(); ++x) {
        pulse.heights[x] = 100 * (pulse.heights[x] - baseline) / height;
        if (const double distance = std::abs(pulse.places[x]) / t_us; distance > 2) {
            k = std::max(k, std::abs(pulse.heights[x]) / k_mask(distance));
        }
    }
    for (const double corner : {-2 * t_us, 2 * t_us}) {
        k = std::max(k, std::abs(pulse.at(corner)) / k_mask(2));
    }
    const double bar = (*this)["bar_mv"];
    figures_["pulse_to_bar_pct"] = 100 * height / bar;
    figures_["k_pulse_bar_pct"] = 25 * std::abs((bar / height) - 1);
    figures_["k2t_pct"] = k;
    figures_["pulse_width_ns"] =
        1000 * (pulse.crossing(50, t_us).value_or(none) - pulse.crossing(50, -t_us).value_or(none));
}

void Results::measure_staircase(const StaircaseReading& reading) {
    for (std::size_t tread = 1; tread < reading.treads.size(); ++tread) {
        risers_mv.push_back(reading.treads.at(tread) - reading.treads.at(tread - 1));
    }
    const auto [smallest, largest] = std::ranges::minmax(risers_mv);
    figures_["luma_nonlinearity_pct"] = 100 * (largest - smallest) / largest;
}

void Results::measure_treads(const Mean<TreadsReading>& treads) {
    for (const Phasor phasor : std::span(treads->phasors).first(treads.form)) {
        tread_gains_pct.push_back(100 * (std::abs(phasor / treads->phasors[0]) - 1));
        tread_phases_deg.push_back(degrees_of(phasor / treads->phasors[0]));
    }
    const auto set_range = [&](const std::string& name, const char* unit, const auto& values) {
        const auto [least, most] = std::ranges::minmax(values);
        figures_[name + unit] = most - least;
        figures_[name + "_plus" + unit] = most;
        figures_[name + "_minus" + unit] = least;
    };
    set_range("diff_gain", "_pct", tread_gains_pct);
    set_range("diff_phase", "_deg", tread_phases_deg);
}

void Results::measure_chroma_bar(const Mean<ChromaBarReading>& bar, const TestLine& layout,
                                 double white) {
    const auto gain_of = [&](std::size_t step) {
        return 2 * std::abs(bar->phasors.at(step)) / layout.chroma_steps.at(step).peak_to_peak;
    };
    figures_["chroma_gain_pct"] = 100 * gain_of(2) * white / (*this)["bar_mv"];
    figures_["intermodulation_pct"] = 100 * bar->lift / (*this)["bar_mv"];
    if (bar.form == 1) {
        return;
    }
    figures_["chroma_gain_nonlinearity_pct"] =
        100 *
        std::max(std::abs((gain_of(0) / gain_of(1)) - 1), std::abs((gain_of(2) / gain_of(1)) - 1));
    const auto [least, most] = std::ranges::minmax(
        {degrees_of(bar->phasors[0]), degrees_of(bar->phasors[1]), degrees_of(bar->phasors[2])});
    figures_["chroma_phase_nonlinearity_deg"] = most - least;
}

void Results::measure_multiburst(const MultiburstReading& reading) {
    figures_["flag_pct"] = 100 * reading.flag / (*this)["bar_mv"];
    for (const PacketReading& packet : reading.packets) {
        const bool is_in_the_noise = packet.peak < 6 * packet.doubt;
        const double part =
            2 * (is_in_the_noise ? std::abs(packet.phasor) : packet.peak) / reading.flag;
        // Nothing can be told below this, and a script should still get a number.
        constexpr double floor_db = -80;
        const double decibels = signal::decibels_of(part);
        figures_[packet_key(packets_db.size())] = decibels < floor_db ? floor_db : decibels;
        packets_db.push_back((*this)[packet_key(packets_db.size())]);
        packets_pct.push_back(100 * part);
        packets_mhz.push_back(packet.mhz);
    }
}

void Results::measure_noise(const NoiseReading& reading, double white) {
    figures_["snr_db"] = snr_db_of(white, reading.power);
    figures_["snr_weighted_db"] = snr_db_of(white, reading.weighted);
    figures_["snr_bar_db"] = snr_db_of((*this)["bar_mv"], reading.power);
    for (std::size_t band = 0; band < reading.bands.size(); ++band) {
        if (!std::isnan(reading.bands.at(band))) {
            noise.places.push_back((static_cast<double>(band) + 0.5) * NoiseReading::band_mhz);
            noise.heights.push_back(
                10 * std::log10(std::max(reading.bands.at(band) / (white * white), 1e-15)));
        }
    }
}

} // namespace bp::its
