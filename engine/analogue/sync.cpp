#include "analogue/sync.hpp"

#include "analogue/smoothing.hpp"
#include "signal/median.hpp"

#include <fmt/core.h>

#include <numeric>

namespace bp::analogue {
namespace {

constexpr int group_lines = 25;
constexpr double least_depth = 20;
constexpr Interval tip_time{0.8, 3.9};
constexpr Interval porch_time{5.2, 9.0};

/// What some neighbouring lines have in common.
struct Group {
    /// From the nominal 0H.
    double offset = 0;
    double tip = 0;
    double porch = 0;

    [[nodiscard]] double depth() const { return porch - tip; }
    [[nodiscard]] double slice() const { return (porch + tip) / 2; }
};

/// Here a *slot* is a line by its place in the run, from 0, before its number is known.
class SyncFinder {
public:
    SyncFinder(const Run& run, const System& system)
        : run_(run), scanning_(*system.scanning),
          sync_(Sync::nominal(system, std::ssize(run.codes()))), period_(sync_[1].length),
          origin_(sync_[1].start) {}

    Sync find() {
        find_groups();
        for (int slot = 0; slot < scanning_.lines; ++slot) {
            offsets_.push_back(find_edge(slot));
        }
        sync_.lost_lines = static_cast<int>(std::ranges::count(offsets_, std::optional<double>()));
        if (sync_.lost_lines > scanning_.lines * 3 / 4) {
            return sync_;
        }
        rough_ = smoothed(offsets_, std::pow(0.1 * run_.per_us(), 2));
        find_fields();
        measure_levels();
        if (depth_ > least_depth && depth_ * depth_ > 2 * edge_noise_) {
            place_lines();
        }
        return sync_;
    }

private:
    [[nodiscard]] int samples_in(double microseconds) const {
        return static_cast<int>(std::lround(microseconds * run_.per_us()));
    }
    [[nodiscard]] double nominal_start(int slot) const { return origin_ + (slot * period_); }
    [[nodiscard]] double rough_start(int slot) const { return nominal_start(slot) + rough_[slot]; }
    [[nodiscard]] int line_in(int slot) const {
        return ((slot - first_slot_ + scanning_.lines) % scanning_.lines) + 1;
    }

    /// In the mean of many lines, nothing stays as low for as long as sync does.
    [[nodiscard]] Group fold(int first_slot) const {
        constexpr int step = 2;
        const auto length = static_cast<int>(period_);
        std::vector<float> line(length + samples_in(10));
        std::vector<float> total(line.size());
        int count = 0;
        for (int slot = first_slot; slot < first_slot + group_lines; slot += step, ++count) {
            run_.read(std::llround(nominal_start(slot)), line);
            std::ranges::transform(total, line, total.begin(), std::plus());
        }
        std::vector<double> sums(total.size() + 1);
        std::inclusive_scan(total.begin(), total.end(), sums.begin() + 1, std::plus(), 0.0);
        const auto mean = [&](int at, int from, int to) {
            return (sums[at + to] - sums[at + from]) / ((to - from) * count);
        };
        const int width = samples_in(sync_us);
        int lowest = 0;
        for (int at = 1; at < length; ++at) {
            lowest =
                sums[at + width] - sums[at] < sums[lowest + width] - sums[lowest] ? at : lowest;
        }
        // The first 2 us are low in field sync too.
        return {1.0 * lowest, mean(lowest, samples_in(0.5), samples_in(2)),
                mean(lowest, samples_in(porch_time.from), samples_in(porch_time.to))};
    }

    void find_groups() {
        std::vector<double> depths;
        for (int slot = 0; slot < scanning_.lines; slot += group_lines) {
            depths.push_back(groups_.emplace_back(fold(slot)).depth());
        }
        const double usual = std::max(signal::median_of(depths), std::ranges::max(depths) * 0.8);
        const auto misfit = [&](const Group& group) { return std::abs(group.depth() - usual); };
        Group last = std::ranges::min(groups_, {}, misfit);
        last.offset = std::remainder(last.offset, period_);
        for (Group& group : groups_) {
            group.offset = last.offset + std::remainder(group.offset - last.offset, period_);
            // Broad pulses spoil the levels of a group, and a gap in the signal its place as well.
            group = misfit(group) > usual / 2 ? last : group;
            group.porch = misfit(group) > usual / 8 ? group.tip + last.depth() : group.porch;
            last = group;
        }
    }

    /// To the nearest sample: where a step from porch to tip fits best.
    [[nodiscard]] std::optional<double> find_edge(int slot) {
        const Group& group = groups_[slot / group_lines];
        const int before = samples_in(1);
        const int after = samples_in(2);
        const int reach = samples_in(4);
        const std::int64_t first =
            std::llround(nominal_start(slot) + group.offset) - reach - before;
        samples_.resize(before + (2 * reach) + after);
        sums_.resize(samples_.size() + 1);
        run_.read(first, samples_);
        const auto most = static_cast<float>(group.depth() * 0.75);
        const auto slice = static_cast<float>(group.slice());
        std::transform_inclusive_scan(
            samples_.begin(), samples_.end(), sums_.begin() + 1, std::plus(),
            [=](float sample) { return std::min(sample - slice, most); }, 0.0F);
        const auto high = [&](int at) { return sums_[at] - sums_[at - before]; };
        const auto low = [&](int at) { return sums_[at] - sums_[at + after]; };
        int best = before;
        float best_fit = high(best) + low(best);
        for (int at = before; at <= before + (2 * reach); ++at) {
            if (const float fit = high(at) + low(at); fit > best_fit) {
                best = at;
                best_fit = fit;
            }
        }
        if (group.depth() < least_depth || high(best) <= 0 || low(best) <= 0) {
            return std::nullopt;
        }
        return static_cast<double>(first + best) - 0.5 - nominal_start(slot);
    }

    void find_fields() {
        const int halves = 2 * scanning_.lines;
        std::vector<int> is_broad;
        samples_.resize(samples_in(14));
        for (int half = 0; half < halves; ++half) {
            run_.read(std::llround(rough_start(half / 2) + (half % 2 * period_ / 2)) +
                          samples_in(11),
                      samples_);
            const double mean = std::reduce(samples_.begin(), samples_.end()) /
                                static_cast<double>(samples_.size());
            is_broad.push_back(mean < groups_[half / 2 / group_lines].slice() ? 1 : 0);
        }
        int best = 0;
        for (int slot = 0; slot < scanning_.lines; ++slot) {
            int score = 0;
            for (const int first : scanning_.first_broad) {
                for (int pulse = -2; pulse < scanning_.broad_pulses + 2; ++pulse) {
                    const int sign = pulse >= 0 && pulse < scanning_.broad_pulses ? 1 : -1;
                    score += sign * is_broad[((2 * slot) + first + pulse + halves) % halves];
                }
            }
            first_slot_ = score > best ? slot : first_slot_;
            best = std::max(best, score);
        }
        sync_.has_fields = best > scanning_.broad_pulses + 1;
        sync_.has_odd_fields = sync_.has_fields && best < 2 * (scanning_.broad_pulses - 1);
        first_slot_ = sync_.has_fields ? first_slot_ : 0;
    }

    [[nodiscard]] double edge_level(double place) const { return run_.level(place, {-0.35, 0.35}); }

    void measure_levels() {
        Readings porches(scanning_.lines);
        std::vector<double> depths;
        std::vector<double> ripples;
        for (int slot = 0; slot < scanning_.lines; ++slot) {
            if (offsets_[slot] && scanning_.pulse(line_in(slot), 0) == Pulse::line) {
                const double start = rough_start(slot);
                porches[slot] = run_.level(start, porch_time);
                depths.push_back(*porches[slot] - run_.level(start, tip_time));
                ripples.push_back(edge_level(start + samples_in(1.5)) -
                                  edge_level(start + samples_in(3.2)));
            }
        }
        depth_ = signal::median_of(depths);
        const double usual_ripple = signal::median_of(ripples);
        std::ranges::for_each(ripples, [&](double& ripple) { ripple -= usual_ripple; });
        edge_noise_ = variance_of(ripples) / 2;
        std::ranges::for_each(depths, [&](double& depth) { depth -= depth_; });
        constexpr double least_noise = 0.1;
        const double level_noise = (variance_of(depths) / 2) + least_noise;
        // A dropout in the porch must not shift the whole line.
        for (int slot = 0, next = 0; slot < scanning_.lines; ++slot) {
            if (porches[slot] &&
                std::abs(depths[next++]) > (depth_ / 10) + (6 * std::sqrt(level_noise))) {
                porches[slot].reset();
            }
        }
        blanking_ = smoothed(porches, level_noise);
    }

    /// Lines are compared with those a group away, as some next to a jump are lost and bridged.
    [[nodiscard]] bool has_a_jump() const {
        constexpr double largest_us = 6;
        constexpr int apart = group_lines + 1;
        for (const Lines& field : scanning_.fields) {
            for (int line = field.first + apart; line + apart <= field.last; ++line) {
                const double bend =
                    sync_[line - apart].start + sync_[line + apart].start - (2 * sync_[line].start);
                if (std::abs(std::remainder(bend, period_ * scanning_.lines)) >
                    largest_us * run_.per_us()) {
                    return true;
                }
            }
        }
        return false;
    }

    /// Each 0H is where the smoothed edge is half-way down.
    void place_lines() {
        const double span = 0.1 * run_.per_us();
        std::vector<double> slopes;
        for (int slot = 0; slot < scanning_.lines; slot += 4) {
            slopes.push_back(
                (edge_level(rough_start(slot) - span) - edge_level(rough_start(slot) + span)) /
                (2 * span));
        }
        const double slope = std::max(signal::median_of(slopes), depth_ / (2 * run_.per_us()));
        for (int slot = 0; slot < scanning_.lines; ++slot) {
            const double slice = blanking_[slot] - (depth_ / 2);
            for (int turn = 0; turn < 3 && offsets_[slot]; ++turn) {
                const double miss = edge_level(nominal_start(slot) + *offsets_[slot]) - slice;
                *offsets_[slot] += std::clamp(miss / slope, -3 * span, 3 * span);
            }
        }
        constexpr double least_error = 0.02;
        const std::vector<double> offsets =
            smoothed(offsets_, (edge_noise_ / (slope * slope)) + (least_error * least_error));
        for (int slot = 0; slot < scanning_.lines; ++slot) {
            // A jump, as where a tape's heads change, is no change of speed.
            const double gain = slot + 1 < scanning_.lines ? offsets[slot + 1] - offsets[slot] : 0;
            sync_.lines[line_in(slot) - 1] = {nominal_start(slot) + offsets[slot],
                                              period_ + (std::abs(gain) < run_.per_us() ? gain : 0),
                                              blanking_[slot]};
        }
        sync_.jumps = has_a_jump();
        sync_.depth = depth_;
        sync_.is_found = true;
    }

    const Run& run_;
    const Scanning& scanning_;
    Sync sync_;
    double period_;
    double origin_;
    std::vector<Group> groups_;
    Readings offsets_;
    std::vector<double> rough_;
    int first_slot_ = 0;
    std::vector<double> blanking_;
    double depth_ = 0;
    /// The variance of edge_level().
    double edge_noise_ = 0;
    std::vector<float> samples_;
    std::vector<float> sums_;
};

} // namespace

Sync Sync::nominal(const System& system, std::int64_t frame_samples) {
    Sync sync{.depth = system.levels.sync};
    const double length = static_cast<double>(frame_samples) / system.scanning->lines;
    for (int line = 0; line < system.scanning->lines; ++line) {
        sync.lines.push_back({system.origin + (line * length), length, 0});
    }
    return sync;
}

std::string Sync::fault() const {
    if (!is_found) {
        return "no sync";
    }
    if (lost_lines > std::ssize(lines) / 20) {
        return "some lines have no sync";
    }
    if (jumps) {
        return "line sync jumps";
    }
    if (has_odd_fields) {
        return "the fields are not in their proper order";
    }
    return has_fields ? "" : "no field sync";
}

Sync find_sync(const Run& run, const System& system, bool is_steady) {
    Sync sync = SyncFinder(run, system).find();
    const Scanning& scanning = *system.scanning;
    const double period = static_cast<double>(run.codes().size()) / scanning.lines;
    for (int field = 0; field < 2 && is_steady; ++field) {
        std::vector<double> origins;
        for (int line = scanning.fields.at(field).first; line <= scanning.fields.at(field).last;
             ++line) {
            origins.push_back(sync[line].start - (line * period));
        }
        const double origin = signal::median_of(origins);
        for (int line = 1; line <= scanning.lines; ++line) {
            if (scanning.field_of(line) == field) {
                sync.lines[line - 1] = {origin + (line * period), period, sync[line].blanking};
            }
        }
    }
    return sync;
}

} // namespace bp::analogue
