// libFuzzer's target for the readers of composite files, and for what finds sync and colour.
//
// A frame is far larger than what a fuzzer can usefully change. So an input is the JSON of a TBC
// file, or else a list of edits to a valid signal.
#include "base/failure.hpp"
#include "composite/files/cvbs_frames.hpp"
#include "composite/files/tbc_notes.hpp"
#include "composite/measure/figures.hpp"

#include <sys/mman.h>
#include <unistd.h>

namespace {

using namespace bp;
using namespace bp::composite;
using Bytes = std::span<const std::uint8_t>;
using Codes = std::vector<std::int16_t>;

/// Two frames and a half of sync and burst, at a low rate.
Codes clean_signal(const System& system) {
    constexpr double per_us = 10;
    const Scanning& scanning = *system.scanning;
    Codes codes(static_cast<std::size_t>(2.5 * scanning.lines * scanning.line_us() * per_us));
    for (std::size_t x = 0; x < codes.size(); ++x) {
        const double us = static_cast<double>(x) / per_us;
        const auto half = static_cast<int>(2 * us / scanning.line_us());
        const double since = us - (half * scanning.line_us() / 2);
        const bool is_sync =
            since < scanning.width_us(scanning.pulse((half / 2 % scanning.lines) + 1, half % 2));
        const double carrier =
            since > 5.5 ? 4000 * std::sin(6.283185307 * system.subcarrier_mhz() * us) : 0;
        codes[x] = static_cast<std::int16_t>(is_sync ? -9000 : carrier);
    }
    return codes;
}

/// An edit is a kind, a place, a length and a value.
void edit(Bytes edits, Codes& codes) {
    constexpr std::size_t edit_bytes = 5;
    for (int turn = 0; turn < 12 && edits.size() >= edit_bytes && !codes.empty(); ++turn) {
        const std::size_t at = codes.size() * ((edits[1] << 8U) | edits[2]) >> 16U;
        const std::size_t length =
            std::min(std::size_t{edits[3]} << (edits[0] / 5U % 14), codes.size() - at);
        const std::span part = std::span(codes).subspan(at, length);
        const auto value = static_cast<std::int16_t>(edits[4] << 8U);
        const auto place = codes.begin() + static_cast<std::ptrdiff_t>(at);
        const int kind = edits[0] % 5;
        if (kind == 0) {
            codes.erase(place, place + std::ssize(part));
        } else if (kind == 1) {
            codes.insert(place, std::min<std::size_t>(length, 100'000), value);
        } else if (kind == 2) {
            std::ranges::fill(part, value);
        } else {
            for (std::size_t x = 0; x < part.size(); ++x) {
                const int noise = static_cast<std::int8_t>((x * x * 2654435761U) >> 13U) * edits[4];
                part[x] =
                    static_cast<std::int16_t>(kind == 3 ? part[x] + noise : part[x] * value / 8192);
            }
        }
        edits = edits.subspan(edit_bytes);
    }
}

void try_samples(const System& system, Bytes edits) {
    static const std::array clean{clean_signal(usual_system(scanning_525)),
                                  clean_signal(usual_system(scanning_625))};
    Codes codes = clean.at(system.scanning->lines / 625);
    edit(edits, codes);

    static const int descriptor = memfd_create("signal", 0);
    const std::string_view bytes = bytes_of_array(codes);
    if (ftruncate(descriptor, 0) != 0 ||
        pwrite(descriptor, bytes.data(), bytes.size(), 0) != std::ssize(bytes)) {
        std::abort();
    }
    const SampleFile file("/proc/self/fd/" + std::to_string(descriptor));
    const bp_host host{.cancelled = [](const bp_call*) { return 0; }};
    bp_call call{.host = &host};
    std::int64_t start = 0;
    std::int64_t length = 400'000;
    if (const std::optional<Sighting> sighting = first_sighting(Context(&call), file)) {
        const FramePlaces places(Context(&call), file, *sighting,
                                 usual_system(*sighting->scanning));
        start = places.start_of(places.frame_from(file.samples() / 4));
        length = sighting->frame_samples;
    }
    const Codes frame = file.read(start, length);
    std::ignore = measure(Signal(Run(frame, *system.scanning)), system);
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
    const Bytes input(data, size);
    constexpr std::size_t most_edit_bytes = 61;
    if (size > 0 && size <= most_edit_bytes && input[0] < systems().size()) {
        try_samples(systems()[input[0]], input.subspan(1));
    } else {
        std::ignore = tbc::parse_notes(std::string(input.begin(), input.end()));
    }
    return 0;
} catch (const Failure&) {
    return 0;
}
