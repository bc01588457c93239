#include "vbi/signal_writer.hpp"

#include "analogue/sync.hpp"

#include <fmt/core.h>

#include "vbi/claims.hpp"
#include "vbi/drawing.hpp"
#include <algorithm>
#include <cmath>
#include <numeric>

namespace bp::vbi {
namespace {

using namespace analogue;

constexpr double least_rate_mhz = 12;

/// It goes round the end of the run, as reading does.
void store(std::span<const float> millivolts, std::span<std::int16_t> run, std::int64_t first) {
    const std::int64_t start = ((first % std::ssize(run)) + std::ssize(run)) % std::ssize(run);
    const std::size_t fitting = std::min<std::size_t>(millivolts.size(), run.size() - start);
    write_millivolts(millivolts.first(fitting), run.data() + start);
    write_millivolts(millivolts.subspan(fitting), run.data());
}

} // namespace

void warn_of_replaced(const Call& call, const std::vector<int>& lines) {
    if (!lines.empty()) {
        call.warn(fmt::format("what {} carried is replaced", named_lines(lines)));
    }
}

SignalWriter::SignalWriter(const Input& input)
    : input_(input), writer_(*input.system, input.samples_per_us()) {
    if (input.samples_per_us() < least_rate_mhz) {
        throw Refusal(fmt::format("{:.4g} million samples a second are too few to insert lines; "
                                  "add the step timebase before it",
                                  input.samples_per_us()));
    }
}

Frame SignalWriter::write(const Call& call, const Frame& frame,
                          std::span<const VbiLine> lines) const {
    const std::vector<Timing> timings =
        timings_of(call, frame, std::ranges::any_of(lines, has_colour));
    if (timings.empty()) {
        NewFrame result = NewFrame::derived_from(frame);
        result.mark_damaged("it has no field sync, so nothing is inserted");
        return result;
    }
    NewFrame result = call.copy_of(frame);
    std::vector<int> replaced;
    for (const VbiLine& line : lines) {
        const Timing& timing = timings.at(line.line - 1);
        const bool is_taken =
            carries_something(Signal(frame, input_.scanning()).luma, line, timing);
        if (is_taken) {
            replaced.push_back(line.line);
        }
        write_line(is_taken ? unconfined(line, input_.scanning()) : line, timing, result);
    }
    warn_of_replaced(call, replaced);
    analogue::set_line_timings(result, timings);
    return result;
}

std::vector<SignalWriter::Timing> SignalWriter::timings_of(const Call& call, const Frame& frame,
                                                           bool needs_subcarrier) const {
    std::vector<Timing> timings = analogue::line_timings_of(frame);
    if (timings.empty()) {
        const Sync sync = find_sync(Signal(frame, input_.scanning()).luma, *input_.system,
                                    input_.facts.is_steady != 0);
        if (!sync.is_found || !sync.has_fields) {
            return {};
        }
        std::ranges::transform(sync.lines, std::back_inserter(timings),
                               [&](const Sync::Line& line) { return Timing{line, sync.depth}; });
    }
    if (needs_subcarrier && !timings[0].has_subcarrier) {
        lock_to_burst(call, frame, timings);
    }
    return timings;
}

void SignalWriter::lock_to_burst(const Call& call, const Frame& frame,
                                 std::vector<Timing>& timings) const {
    const System& system = *input_.system;
    Sync sync{.depth = timings[0].sync_depth, .is_found = true, .has_fields = true};
    std::ranges::transform(timings, std::back_inserter(sync.lines), &Timing::sync);
    const Subcarrier found =
        system.colour != Colour::secam
            ? find_subcarrier(Signal(frame, input_.scanning()).chroma, sync, system)
            : Subcarrier{};
    for (int line = 1; line <= input_.scanning().lines; ++line) {
        const Subcarrier::Line free_running{system.phase_at(call.frame_number(), line)};
        timings[line - 1].subcarrier = found.burst_millivolts > 0 ? found[line] : free_running;
        timings[line - 1].has_subcarrier = true;
    }
}

bool SignalWriter::carries_something(const Run& luma, const VbiLine& line,
                                     const Timing& timing) const {
    // Captions belong on a line of the picture.
    if (input_.scanning().lines == 525 && input_.scanning().row_of(line.line)) {
        return false;
    }
    const Interval time = writer_.time_of(line);
    std::vector<float> millivolts(static_cast<std::size_t>(time.length() * luma.per_us()));
    luma.read(std::llround(timing.sync.start + (time.from * luma.per_us())), millivolts);
    const double mean =
        std::reduce(millivolts.begin(), millivolts.end()) / static_cast<double>(millivolts.size());
    constexpr double faintest_millivolts = 25;
    return mean - timing.sync.blanking > faintest_millivolts;
}

void SignalWriter::write_line(const VbiLine& line, const Timing& timing,
                              const NewFrame& result) const {
    const auto origin = static_cast<std::int64_t>(std::floor(timing.sync.start));
    const LineClock clock{timing.sync.start - static_cast<double>(origin), input_.samples_per_us()};
    const Interval time = writer_.time_of(line);
    const int first = clock.column_after(time.from);
    const int count = clock.column_after(time.to) - first;
    const Signal signal(result, input_.scanning());

    Row luma(first + count, 0);
    const std::span part = luma.inner().subspan(first, count);
    Row chroma(signal.is_split() ? luma.size() : 0, 0);
    writer_.write(line, {clock, timing.sync.blanking, timing.subcarrier}, luma,
                  signal.is_split() ? chroma : luma);
    store(part, result.write<std::int16_t>(0).row(0), origin + first);
    if (signal.is_split()) {
        store(chroma.inner().subspan(first, count), result.write<std::int16_t>(1).row(0),
              origin + first);
    }
}

} // namespace bp::vbi
