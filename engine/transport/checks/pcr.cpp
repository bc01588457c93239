#include "transport/checks/pcr.hpp"

#include "base/text.hpp"
#include "transport/programs.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

namespace bp::transport {
namespace {

/// The PCRs before and after those that are judged, which help to place the line.
constexpr std::size_t points_before = 24;
constexpr std::size_t points_after = 8;
constexpr std::ptrdiff_t longest_run = 256;

} // namespace

bool PcrTrack::take(PcrPoint point) {
    ++totals_.pcrs;
    const std::optional<std::int64_t> last = std::exchange(last_pcr_, point.ticks);
    const std::int64_t step = last ? pcr_step(*last, point.ticks) : 0;
    point.link = last ? judge_step(point.place, step) : PcrPoint::Link::broken;
    const bool is_broken = point.link == PcrPoint::Link::broken;
    point.ticks = points_.empty() ? 0 : points_.back().ticks + (is_broken ? 0 : step);
    points_.push_back(point);
    if (is_broken || run_.back().upsets != point.upsets) {
        run_.clear();
    }
    run_.push_back(point);
    excuses_ = 0;
    if (points_.size() - judged_ == longest_delay) {
        judge_up_to(points_.size() - points_after);
        points_.erase(points_.begin(), points_.end() - points_before - points_after);
        judged_ = points_before;
        run_.erase(run_.begin(), run_.end() - std::min(std::ssize(run_), longest_run));
    }
    return last.has_value();
}

PcrPoint::Link PcrTrack::judge_step(Place place, std::int64_t step) {
    const Place before = points_.back().place;
    const std::int64_t packets = place.position - before.position;
    const double milliseconds = static_cast<double>(step) / millisecond;
    const bool is_long = step > longest_pcr_step;
    const bool is_jump = step < 0 || (is_long && !pace_.explains(packets, step));
    const bool is_fault = step < 0 || step > longest_pcr_step * (1 + excuses_);
    readings_.push_back({PcrReading::Kind::interval_ms, pid_, place, milliseconds, is_fault});
    // With enough digits for one tick too many.
    const auto size = [&] {
        return base::figure_text(milliseconds, std::abs(milliseconds - 100) < 0.1 ? 5 : 1);
    };
    if (is_fault && is_jump) {
        log_.raise(Rule::pcr, place.frame, [&] {
            return fmt::format(
                "2.3b: the PCR on PID {} jumps by {} ms without the discontinuity flag",
                pid_text(pid_), size());
        });
    } else if (is_fault) {
        const double in_time = static_cast<double>(longest_pcr_step) / static_cast<double>(step);
        const auto frames = static_cast<double>(place.frame - before.frame);
        log_.raise(Rule::pcr, before.frame + std::llround(in_time * frames), place.frame, [&] {
            return fmt::format("2.3a: PCRs on PID {} are {} ms apart", pid_text(pid_), size());
        });
    }
    if (is_jump) {
        return PcrPoint::Link::broken;
    }
    if (step > 0) {
        pace_.add(packets, step);
    }
    const bool is_first = totals_.intervals++ == 0;
    totals_.shortest_ms = is_first ? milliseconds : std::min(totals_.shortest_ms, milliseconds);
    totals_.longest_ms = std::max(totals_.longest_ms, milliseconds);
    return is_long ? PcrPoint::Link::long_step : PcrPoint::Link::plain;
}

void PcrTrack::judge_up_to(std::size_t end) {
    const std::vector<std::optional<Deviation>> deviations = deviations_of(points_, run_);
    for (; judged_ < end; ++judged_) {
        const std::optional<Deviation>& deviation = deviations[judged_];
        if (!deviation) {
            continue;
        }
        const Place place = points_[judged_].place;
        const double nanoseconds = deviation->ticks * 1e9 / pcr_rate;
        ++totals_.judged;
        totals_.worst_ns = std::max(totals_.worst_ns, std::abs(nanoseconds));
        readings_.push_back(
            {PcrReading::Kind::accuracy_ns, pid_, place, nanoseconds, deviation->is_fault});
        if (deviation->is_fault) {
            log_.raise(Rule::pcr_accuracy, place.frame, [&] {
                return fmt::format("a PCR on PID {} is out by {} ns", pid_text(pid_),
                                   base::figure_text(nanoseconds, 0));
            });
        }
    }
}

} // namespace bp::transport
