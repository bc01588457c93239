#include "analogue/insertion.hpp"

#include "analogue/secam.hpp"

#include <algorithm>
#include <numbers>

namespace bp::analogue {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;
constexpr double longest_line_us = 64;

double test_subcarrier_mhz(const System& system) {
    return (system.colour == Colour::secam ? system_named("pal") : system).subcarrier_mhz();
}

} // namespace

bool is_open_line(const System& system, int line) {
    const Scanning& scanning = *system.scanning;
    return line >= 1 && line <= scanning.lines && scanning.pulse(line, 0) != Pulse::broad &&
           scanning.pulse(line, 1) == Pulse::none && !secam::has_bottle(system, line);
}

bool has_colour(const VbiLine& line) {
    static constexpr VbiLine::Samples none{};
    return line.cb != none || line.cr != none;
}

LineWriter::LineWriter(const System& system, double samples_per_us)
    : system_(&system), filter_(Interpolator::sinc(
                            vbi_taps, std::min(samples_per_us / digital_samples_per_us, 1.0) / 2)),
      line_samples_(static_cast<int>(longest_line_us * samples_per_us)),
      oscillator_(full_turn * test_subcarrier_mhz(system) / samples_per_us, line_samples_) {}

Interval LineWriter::time_of(const VbiLine& line) const {
    const auto before = [&](int sample) {
        return (system_->scanning->digital_start + std::clamp(sample, 0, digital_width) - 0.5) /
               digital_samples_per_us;
    };
    return {before(line.first), before(std::max(line.first, line.end))};
}

void LineWriter::write(const VbiLine& line, const Place& place, Row& luma, Row& chroma) const {
    const Interval time = time_of(line);
    const int first = place.clock.column_after(time.from);
    const int count = place.clock.column_after(time.to) - first;
    const std::span levels = luma.inner().subspan(first, count);
    const std::span colour = chroma.inner().subspan(first, count);

    std::ranges::fill(colour, 0.0F);
    resample(line.y, system_->levels.white, place.clock, first, levels);
    for (float& level : levels) {
        level += static_cast<float>(place.blanking);
    }
    const bool is_test = (line.flags & BP_VBI_TEST_CHROMA) != 0;
    if (has_colour(line) && (is_test || system_->colour != Colour::secam)) {
        add_colour(line, place, first, colour);
    }
}

void LineWriter::add_colour(const VbiLine& line, const Place& place, int first,
                            std::span<float> chroma) const {
    const Levels& levels = system_->levels;
    const bool is_test = (line.flags & BP_VBI_TEST_CHROMA) != 0;
    const double u_unit = is_test ? levels.white : system_->u_per_cb() * levels.span();
    const double v_unit =
        is_test ? levels.white : system_->v_per_cr() * levels.span() * place.subcarrier.v_sign;
    std::vector<float> u(chroma.size());
    std::vector<float> v(chroma.size());
    resample(line.cb, u_unit, place.clock, first, u);
    resample(line.cr, v_unit, place.clock, first, v);

    std::vector<float> sines(line_samples_);
    std::vector<float> cosines(line_samples_);
    const double since_0h = full_turn * test_subcarrier_mhz(*system_) * place.clock.time(first);
    oscillator_.run(place.subcarrier.phase + since_0h, sines.data(), cosines.data());
    for (std::size_t x = 0; x < chroma.size(); ++x) {
        chroma[x] += (u[x] * sines[x]) + (v[x] * cosines[x]);
    }
}

void LineWriter::resample(const VbiLine::Samples& codes, double unit, const LineClock& clock,
                          int first, std::span<float> out) const {
    const auto scale = static_cast<float>(unit / BP_VBI_UNIT);
    Row samples(digital_width);
    std::ranges::transform(codes, samples.data(), [=](float code) { return code * scale; });
    const double start =
        (clock.time(first) * digital_samples_per_us) - system_->scanning->digital_start;
    filter_.run(samples.data(), start, digital_samples_per_us / clock.per_us, out);
}

} // namespace bp::analogue
