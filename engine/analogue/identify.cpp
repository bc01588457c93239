#include "analogue/identify.hpp"

#include "analogue/burst.hpp"
#include "analogue/secam.hpp"
#include "analogue/wss.hpp"

namespace bp::analogue {
namespace {

/// The size of the bursts at a system's frequency, or 0 if they do not swing as that system's do.
double burst_millivolts(const Run& chroma, const Sync& sync, const System& system) {
    const Lines lines = colour_lines(*system.scanning, 0);
    Phasor with_next;
    Phasor with_second;
    double power = 0;
    std::array<Phasor, 2> earlier{};
    for (int line = lines.first; line <= lines.last; ++line) {
        const Phasor burst = chroma.phasor(sync[line].start, burst_time, system.subcarrier_mhz());
        with_next += burst * std::conj(earlier[0]);
        with_second += burst * std::conj(earlier[1]);
        power += std::norm(burst);
        earlier = {burst, earlier[0]};
    }
    const bool swings = std::abs(with_next) < std::abs(with_second) / 2;
    const bool is_steady = std::abs(with_second) > power / 4;
    return is_steady && swings == (system.colour == Colour::pal)
               ? 2 * std::sqrt(std::abs(with_second) / lines.count())
               : 0;
}

bool has_bottles(const Run& chroma, const Sync& sync, const secam::Sequence& sequence) {
    double sum = 0;
    const Lines lines = secam::bottle_lines[0];
    for (int line = lines.first; line <= lines.last; ++line) {
        const double mhz = sequence[line].bottle_level > 0 ? secam::highest_mhz : secam::lowest_mhz;
        sum += 2 * std::abs(chroma.phasor(sync[line].start, {40, 43}, mhz));
    }
    return sum / lines.count() > sync.depth * 0.8;
}

} // namespace

Identity identify(const Signal& signal, const Sync& sync, const Scanning& scanning) {
    if (!sync.is_found) {
        return {};
    }
    if (const auto sequence =
            scanning.lines == 625 ? secam::Sequence::find(signal.chroma, sync) : std::nullopt) {
        return {&system_named(has_bottles(signal.chroma, sync, *sequence) ? "secam-v" : "secam"),
                sequence->place()};
    }
    const System* best = nullptr;
    double largest = 0;
    for (const char* name : {"ntsc", "ntsc-4.43", "pal-m", "pal", "pal-n"}) {
        const System& system = system_named(name);
        const double size = system.scanning->lines == scanning.lines
                                ? burst_millivolts(signal.chroma, sync, system)
                                : 0;
        if (size > largest && wakes_colour(size, sync.depth)) {
            largest = size;
            best = &system;
        }
    }
    if (best == nullptr) {
        return {};
    }
    if (best->name == "pal" && (wss::read(signal.luma, sync).value_or(0) & wss::helper) != 0) {
        best = &system_named("palplus");
    }
    return {best, colour_frame_of(find_subcarrier(signal.chroma, sync, *best), *best).place};
}

} // namespace bp::analogue
