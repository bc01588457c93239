#include "analogue/identify.hpp"

#include "analogue/burst.hpp"
#include "analogue/secam.hpp"
#include "analogue/wss.hpp"

namespace bp::analogue {
namespace {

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
    Identity best;
    double largest = 0;
    for (const char* name : {"ntsc", "ntsc-4.43", "pal-m", "pal", "pal-n"}) {
        const System& system = system_named(name);
        if (system.scanning->lines != scanning.lines) {
            continue;
        }
        const Subcarrier subcarrier = find_subcarrier(signal.chroma, sync, system);
        if (subcarrier.burst_millivolts > largest) {
            largest = subcarrier.burst_millivolts;
            best = {&system, colour_frame_of(subcarrier, system).place};
        }
    }
    if (best.system == &system_named("pal") &&
        (wss::read(signal.luma, sync).value_or(0) & wss::helper) != 0) {
        best.system = &system_named("palplus");
    }
    return best;
}

} // namespace bp::analogue
