#include "composite/files/cvbs_frames.hpp"
#include "signal/median.hpp"

#include <bit>

static_assert(std::endian::native == std::endian::little);

namespace bp::composite {
namespace {

/// Within this, a frame is taken to be where it was expected. Finer errors are the timebase's.
constexpr double slack_us = 2;

/// In samples, from the lines that follow each other in the run.
double line_length_of(const Sync& sync, double expected) {
    const auto lines = static_cast<int>(sync.lines.size());
    const int apart = lines / 4;
    std::vector<double> lengths;
    for (int line = 1; line + apart <= lines; ++line) {
        const double length = (sync[line + apart].start - sync[line].start) / apart;
        if (length > 0) {
            lengths.push_back(length);
        }
    }
    return lengths.empty() ? expected : signal::median_of(lengths);
}

/// A file at a system's own rate has whole frames, even if its lines wander.
std::int64_t whole_frame(double samples, const Scanning& scanning, std::int64_t file_samples) {
    for (const System& system : systems()) {
        const double miss = std::abs(samples - system.frame_samples);
        if (system.scanning->lines == scanning.lines && miss < 200 &&
            file_samples % system.frame_samples == 0) {
            return system.frame_samples;
        }
    }
    return std::llround(samples);
}

std::optional<Sighting> sight(const SampleFile& file, std::int64_t at, double line_length,
                              const Scanning& scanning) {
    const System& usual = usual_system(scanning);
    std::int64_t length = std::llround(line_length * scanning.lines);
    const double per_us = line_length / scanning.line_us();
    // The last line may be missing.
    if (static_cast<double>(file.samples() - length) < -line_length ||
        per_us < least_samples_per_us * 1.01 || per_us > most_samples_per_us * 0.99) {
        return std::nullopt;
    }
    at = std::max<std::int64_t>(std::min(at, file.samples() - length), 0);
    const Sync rough = find_sync(Run(file.read(at, length), scanning), usual);
    if (!rough.is_found || !rough.has_fields) {
        return std::nullopt;
    }
    length =
        whole_frame(line_length_of(rough, line_length) * scanning.lines, scanning, file.samples());
    if (std::abs(static_cast<double>(length) / (line_length * scanning.lines) - 1) > 0.005) {
        return std::nullopt;
    }
    at += placing_of(file.read(at, length), usual).miss.value_or(0);
    at += at < -length / 50 ? length : 0;
    at -= at + length > file.samples() + (length / 50) ? length : 0;
    const std::vector<std::int16_t> codes = file.read(at, length);
    const Signal signal{Run(codes, scanning)};
    return Sighting{at, length, &scanning,
                    identify(signal, find_sync(signal.luma, usual), scanning)};
}

} // namespace

void SampleFile::read(std::int64_t first, std::span<std::int16_t> codes) const {
    const auto count = static_cast<std::int64_t>(codes.size());
    const auto fetch = [&](std::int64_t from, std::span<std::int16_t> part) {
        const std::int64_t skipped = std::clamp<std::int64_t>(-from, 0, std::ssize(part));
        base::Pieces pieces;
        pieces.add(part.data() + skipped, part.size_bytes() - (2 * skipped));
        const std::int64_t got = file_.read(2 * (from + skipped), std::move(pieces)) / 2;
        std::ranges::fill(part.first(skipped), 0);
        std::ranges::fill(part.subspan(skipped + got), 0);
    };
    const std::int64_t before = std::clamp<std::int64_t>(-first, 0, count);
    const std::int64_t after =
        std::clamp<std::int64_t>(first + count - samples(), 0, count - before);
    fetch(first + count, codes.first(before));
    fetch(first + before, codes.subspan(before, count - before - after));
    fetch(first - after, codes.last(after));
    if (is_inverted_) {
        std::ranges::for_each(codes,
                              [](std::int16_t& code) { code = static_cast<std::int16_t>(~code); });
    }
}

std::vector<std::int16_t> SampleFile::read(std::int64_t first, std::int64_t count) const {
    std::vector<std::int16_t> codes(count);
    read(first, codes);
    return codes;
}

bool is_big_endian(const SampleFile& file) {
    const std::vector<std::int16_t> codes =
        file.read(file.samples() / 4, std::min<std::int64_t>(file.samples() / 2, 400'000));
    const auto swapped = [](std::int16_t code) {
        return static_cast<std::int16_t>(std::rotl(static_cast<std::uint16_t>(code), 8));
    };
    std::int64_t roughness = 0;
    std::int64_t when_swapped = 0;
    for (std::size_t x = 1; x < codes.size(); ++x) {
        roughness += std::abs(codes[x] - codes[x - 1]);
        when_swapped += std::abs(swapped(codes[x]) - swapped(codes[x - 1]));
    }
    // The codes of an 8-bit capture are smoother that way too, and right as they are.
    const bool has_low_bits =
        std::ranges::any_of(codes, [](int code) { return (code & 255) % 255 != 0; });
    return has_low_bits && 2 * when_swapped < roughness;
}

std::optional<Sighting> first_sighting(const Context& context, const SampleFile& file) {
    constexpr int parts = 8;
    constexpr std::int64_t probe_samples = 600'000;
    const std::int64_t probe = std::min(probe_samples, file.samples());
    std::optional<Sighting> first;
    for (int part = 0; part < parts && part * probe < file.samples(); ++part) {
        context.stop_if_cancelled();
        const std::int64_t spread = std::max(part * probe, part * (file.samples() / parts));
        const std::int64_t at = std::min(spread, file.samples() - probe);
        const std::optional<double> line_length = find_line_length(file.read(at, probe));
        for (const Scanning* scanning : {&scanning_625, &scanning_525}) {
            const auto seen = line_length ? sight(file, at, *line_length, *scanning) : std::nullopt;
            if (seen && seen->identity.system != nullptr) {
                return seen;
            }
            first = first ? first : seen;
        }
    }
    return first;
}

Placing placing_of(std::span<const std::int16_t> codes, const System& system) {
    const Run run(codes, *system.scanning);
    const Sync sync = find_sync(run, system);
    if (!sync.is_found || !sync.has_fields) {
        return {std::nullopt, sync.fault()};
    }
    // Line 1 itself may have been cut off.
    constexpr int line = 12;
    const double start = sync[line].start - ((line - 1) * sync[line].length) - system.origin;
    const double nearest = std::remainder(start, static_cast<double>(codes.size()));
    return {std::abs(nearest) < slack_us * run.per_us() ? 0 : std::llround(nearest), sync.fault()};
}

FramePlaces::FramePlaces(std::int64_t frame_samples)
    : frame_samples_(frame_samples), landmarks_{{0, 0}} {}

FramePlaces::FramePlaces(const Context& context, const SampleFile& file, const Sighting& sighting,
                         const System& system)
    : frame_samples_(sighting.frame_samples), landmarks_{{0, sighting.start}} {
    walk(context, file, system, 1);
    walk(context, file, system, -1);
}

/// A stride is doubled while frames turn up near where they are expected, and halved when not.
void FramePlaces::walk(const Context& context, const SampleFile& file, const System& system,
                       int direction) {
    constexpr std::int64_t longest_stride = 512;
    std::int64_t frame = 0;
    std::int64_t start = landmarks_.at(0);
    auto period = static_cast<double>(frame_samples_);
    for (std::int64_t stride = 1;;) {
        context.stop_if_cancelled();
        const std::int64_t room = direction > 0 ? file.samples() - start - frame_samples_ : start;
        stride = std::min(stride,
                          static_cast<std::int64_t>((static_cast<double>(room) / period) + 0.01));
        if (stride < 1) {
            return;
        }
        const std::int64_t expected =
            start + std::llround(period * static_cast<double>(direction * stride));
        const std::optional<std::int64_t> miss =
            placing_of(file.read(expected, frame_samples_), system).miss;
        const bool is_near = std::abs(miss.value_or(0)) < frame_samples_ / 20;
        if (!is_near && stride > 1) {
            stride /= 2;
            continue;
        }
        if (is_near) {
            period +=
                static_cast<double>(direction * miss.value_or(0)) / static_cast<double>(stride);
            const auto usual = static_cast<double>(frame_samples_);
            period = std::clamp(period, 0.98 * usual, 1.02 * usual);
        }
        frame += direction * stride;
        start = expected + miss.value_or(0);
        landmarks_[frame] = start;
        stride = std::min(2 * stride, longest_stride);
    }
}

std::int64_t FramePlaces::start_of(std::int64_t frame) const {
    const auto next = landmarks_.upper_bound(frame);
    const auto last = next == landmarks_.begin() ? next : std::prev(next);
    if (next == landmarks_.end() || next == last) {
        return last->second + ((frame - last->first) * frame_samples_);
    }
    return last->second +
           ((next->second - last->second) * (frame - last->first) / (next->first - last->first));
}

std::int64_t FramePlaces::frame_from(std::int64_t sample) const {
    const auto& [known, start] =
        sample > landmarks_.begin()->second ? *landmarks_.rbegin() : *landmarks_.begin();
    std::int64_t frame = known + ((sample - start) / frame_samples_);
    while (start_of(frame) >= sample) {
        --frame;
    }
    while (start_of(frame) < sample) {
        ++frame;
    }
    return frame;
}

} // namespace bp::composite
