#include "analogue/run.hpp"

#include <fmt/core.h>

#include <numbers>

namespace bp::analogue {
namespace {

std::int64_t wrapped(std::int64_t index, std::int64_t size) {
    return index >= 0 && index < size ? index : ((index % size) + size) % size;
}

} // namespace

void Run::read(std::int64_t first, std::span<float> millivolts) const {
    while (!millivolts.empty()) {
        const std::span rest = codes_.subspan(wrapped(first, std::ssize(codes_)));
        const std::size_t count = std::min(rest.size(), millivolts.size());
        for (std::size_t x = 0; x < count; ++x) {
            millivolts[x] = static_cast<float>(rest[x]) * (1 / codes_per_millivolt);
        }
        millivolts = millivolts.subspan(count);
        first = 0;
    }
}

/// Visits each sample's weighted code, and returns what makes millivolts of their sum.
template <typename Visit> double Run::weigh(double start, Interval time, const Visit& visit) const {
    const double centre = start + (time.middle() * per_us_);
    const double reach = time.length() * per_us_ / 2;
    const double per_reach = 1 / reach;
    const auto first = static_cast<std::int64_t>(std::ceil(centre - reach));
    double weights = 0;
    for (std::int64_t at = first; static_cast<double>(at) < centre + reach; ++at) {
        const double place = (static_cast<double>(at) - centre) * per_reach;
        const double weight = (1 - (place * place)) * (1 - (place * place));
        visit(weight * codes_[wrapped(at, std::ssize(codes_))]);
        weights += weight;
    }
    return 1 / (weights * codes_per_millivolt);
}

double Run::level(double start, Interval time) const {
    double sum = 0;
    const double scale = weigh(start, time, [&](double code) { sum += code; });
    return sum * scale;
}

Phasor Run::phasor(double start, Interval time, double mhz) const {
    // Goertzel's recurrence, which ends with the phase of the last sample.
    const double step = 2 * std::numbers::pi * mhz / per_us_;
    const Phasor turn = std::polar(1.0, step);
    double last = 0;
    double earlier = 0;
    const double scale = weigh(start, time, [&](double code) {
        earlier = std::exchange(last, (code - earlier) + (2 * turn.real() * last));
    });
    const double end = std::ceil(start + (time.to * per_us_)) - 1 - start;
    return (last - (std::conj(turn) * earlier)) *
           std::polar(2 * scale, (std::numbers::pi / 2) - (step * end));
}

Signal::Signal(const Frame& frame, const Scanning& scanning)
    : luma(frame.plane<std::int16_t>(0).row(0), scanning),
      chroma(frame.plane<std::int16_t>(frame.plane_count() - 1).row(0), scanning) {}

void Signal::read(std::int64_t first, Row& row) const {
    luma.read(first, row);
    if (is_split()) {
        Row colour(row.size(), row.margin());
        chroma.read(first, colour);
        std::ranges::transform(row.with_margins(), colour.with_margins(),
                               row.with_margins().begin(), std::plus());
    }
}

bool write_millivolts(std::span<const float> millivolts, std::int16_t* codes) {
    return kernels().narrow(millivolts.data(), codes_per_millivolt,
                            static_cast<int>(millivolts.size()), codes);
}

Input::Input(const Setup& setup) {
    const Stream stream = setup.input();
    const auto found = stream.format<CompositeFormat>();
    if (!found) {
        const bool has_pictures = stream.format<PictureFormat>() || stream.format<RasterFormat>();
        throw Refusal(fmt::format("it needs a composite signal, but its input is {}{}",
                                  stream.kind_name(),
                                  has_pictures ? "; add the step composite-encode before it" : ""));
    }
    format = *found;
    facts = CompositeFacts::of(stream);
    system = &system_named(format.system.view());
    if (samples_per_us() < least_samples_per_us || samples_per_us() > most_samples_per_us) {
        throw Refusal(
            fmt::format("it takes signals of {} to {} million samples a second, not {:.4g}",
                        least_samples_per_us, most_samples_per_us, samples_per_us()));
    }
}

void Input::require_room_for_colour() const {
    if (samples_per_us() < 2.8 * system->colour_mhz()) {
        throw Refusal(fmt::format(
            "{:.4g} million samples a second are too few to work on the colour of {}; add the "
            "step timebase before it",
            samples_per_us(), system->title));
    }
}

} // namespace bp::analogue
