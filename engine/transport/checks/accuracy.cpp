// A wrong PCR leaves the line and the next returns to it. A lost packet moves all later ones by a
// whole packet's time. At a variable rate there is no line.
#include "transport/checks/accuracy.hpp"

#include "signal/median.hpp"
#include "transport/clock.hpp"

#include <algorithm>
#include <cmath>

namespace bp::transport {
namespace {

using Link = PcrPoint::Link;
using Deviations = std::vector<std::optional<Deviation>>;

constexpr std::size_t fewest_points = 6;

double quantile(std::vector<double> values, double share) {
    const auto place =
        values.begin() + std::lround(std::floor(share * static_cast<double>(values.size() - 1)));
    std::ranges::nth_element(values, place);
    return *place;
}

struct Point {
    double x = 0;
    double y = 0;
};

Point between(const PcrPoint& from, const PcrPoint& to) {
    return {static_cast<double>(to.place.position - from.place.position),
            static_cast<double>(to.ticks - from.ticks)};
}

std::vector<Point> points_of(std::span<const PcrPoint> stretch) {
    std::vector<Point> points(stretch.size());
    std::ranges::transform(stretch, points.begin(),
                           [&](const PcrPoint& each) { return between(stretch.front(), each); });
    return points;
}

/// Those that lie near a line of medians, which a few wrong ones cannot move.
std::vector<Point> trusted_among(const std::vector<Point>& points) {
    const std::size_t half = points.size() / 2;
    std::vector<double> values(half);
    for (std::size_t index = 0; index < half; ++index) {
        values[index] =
            (points[index + half].y - points[index].y) / (points[index + half].x - points[index].x);
    }
    const double slope = signal::median_of(values);
    values.resize(points.size());
    std::ranges::transform(points, values.begin(), [&](Point at) { return at.y - (slope * at.x); });
    const double offset = signal::median_of(values);
    for (double& value : values) {
        value = std::abs(value - offset);
    }
    const double furthest = std::max(4 * quantile(values, 0.75), 3.0);
    std::vector<Point> trusted;
    for (std::size_t index = 0; index < points.size(); ++index) {
        if (values[index] <= furthest) {
            trusted.push_back(points[index]);
        }
    }
    return trusted;
}

/// By least squares.
class Line {
public:
    explicit Line(const std::vector<Point>& points) : count_(static_cast<double>(points.size())) {
        for (const Point& at : points) {
            centre_ = {centre_.x + (at.x / count_), centre_.y + (at.y / count_)};
        }
        for (const Point& at : points) {
            spread_ += (at.x - centre_.x) * (at.x - centre_.x);
            slope_ += (at.x - centre_.x) * (at.y - centre_.y);
        }
        slope_ /= spread_;
        for (const Point& at : points) {
            variance_ += error_of(at) * error_of(at) / (count_ - 2);
        }
    }

    [[nodiscard]] double error_of(Point at) const {
        return at.y - centre_.y - (slope_ * (at.x - centre_.x));
    }
    /// How far the jitter may have moved the line itself.
    [[nodiscard]] double doubt_at(double x) const {
        const double leverage = (1 / count_) + ((x - centre_.x) * (x - centre_.x) / spread_);
        return 3.5 * std::sqrt(variance_ * leverage);
    }

private:
    double count_;
    Point centre_;
    double spread_ = 0;
    double slope_ = 0;
    double variance_ = 0;
};

/// Whether a point is so far from between its neighbours that no line is close to all three.
bool defies_any_line(const std::vector<Point>& points, std::size_t index) {
    if (index == 0 || index + 1 == points.size()) {
        return false;
    }
    const Point before = points[index - 1];
    const Point after = points[index + 1];
    const double share = (points[index].x - before.x) / (after.x - before.x);
    return std::abs(points[index].y - std::lerp(before.y, after.y, share)) > 2 * pcr_tolerance;
}

void fit(std::span<const PcrPoint> stretch, std::span<std::optional<Deviation>> deviations) {
    if (stretch.size() < fewest_points) {
        return;
    }
    const std::vector<Point> points = points_of(stretch);
    const Line line(trusted_among(points));
    for (std::size_t index = 0; index < points.size(); ++index) {
        const double error = line.error_of(points[index]);
        const double excess = std::abs(error) - pcr_tolerance;
        deviations[index] = {error, excess > line.doubt_at(points[index].x) ||
                                        (excess > 0 && defies_any_line(points, index))};
    }
}

/// Jitter leaves each PCR about as far from its neighbour as from the line. At a variable rate the
/// errors add up, and neighbours stay together. The statistic of Durbin and Watson is 2 for the
/// first, and falls towards 0 for the second as the points grow in number.
bool scatters_without_drift(std::span<const PcrPoint> run) {
    constexpr std::size_t fewest = 80;
    constexpr double least_statistic = 1.2;
    if (run.size() < fewest) {
        return false;
    }
    const std::vector<Point> points = points_of(run);
    const Line line(points);
    double errors = 0;
    double changes = 0;
    double before = line.error_of(points.front());
    for (const Point& at : points) {
        const double error = line.error_of(at);
        errors += error * error;
        changes += (error - before) * (error - before);
        before = error;
    }
    return changes >= least_statistic * errors;
}

class Window {
public:
    explicit Window(std::span<const PcrPoint> points)
        : points_(points), is_upset_(points.front().upsets != points.back().upsets),
          surprises_(points.size() + 1) {
        std::vector<double> ratios;
        std::size_t stuffed = 0;
        for (std::size_t index = 1; index < points.size(); ++index) {
            const Point step = between(points[index - 1], points[index]);
            stuffed += points[index].nulls > points[index - 1].nulls ? 1 : 0;
            if (points[index].link != Link::broken) {
                ratios.push_back(step.y / step.x);
            }
        }
        is_stuffed_ = 4 * stuffed >= points.size();
        packet_ticks_ =
            ratios.size() + 1 < fewest_points ? 0 : signal::median_of(std::move(ratios));
        std::vector<double> sizes;
        for (std::size_t index = 1; index < points.size(); ++index) {
            const Point step = between(points[index - 1], points[index]);
            const bool is_broken = points[index].link == Link::broken;
            surprises_[index] = is_broken ? 0 : step.y - (packet_ticks_ * step.x);
            sizes.push_back(std::abs(surprises_[index]));
        }
        noise_ = signal::median_of(std::move(sizes));
    }

    [[nodiscard]] Deviations deviations(std::span<const PcrPoint> run) const {
        std::optional<Deviations> found;
        if (packet_ticks_ > 0) {
            found = with_few_surprises();
        }
        if (packet_ticks_ > 0 && !found && is_stuffed_ && !is_upset_) {
            found = with_coarse_jitter(run);
        }
        return found && !is_rounding(*found) ? *found : Deviations(points_.size());
    }

private:
    [[nodiscard]] bool is_large(double ticks) const { return std::abs(ticks) > packet_ticks_ / 4; }
    [[nodiscard]] bool is_whole_packets(double ticks) const {
        return std::abs(std::remainder(ticks, packet_ticks_)) <= (2 * pcr_tolerance) + (6 * noise_);
    }

    /// The step to that point is undone by the next.
    [[nodiscard]] bool is_displaced(std::size_t index) const {
        const double surprise = surprises_[index];
        return is_large(surprise) && !is_large(surprise + surprises_[index + 1]) &&
               !(is_upset_ && is_whole_packets(surprise));
    }

    /// The clock moves, once and for good, and no loss of packets or change of rate explains it.
    [[nodiscard]] bool is_shift(std::size_t index) const {
        return !is_upset_ && points_[index].link == Link::plain &&
               !is_whole_packets(surprises_[index]) && !is_large(surprises_[index - 1]) &&
               !is_large(surprises_[index + 1]);
    }

    [[nodiscard]] std::optional<Deviations> with_few_surprises() const {
        const std::size_t count = points_.size();
        const std::size_t large =
            std::ranges::count_if(surprises_, [&](double each) { return is_large(each); });
        std::vector<std::size_t> cuts;
        std::vector<std::size_t> slips;
        for (std::size_t index = 1; index < count; ++index) {
            if (is_displaced(index)) {
                ++index;
            } else if (is_large(surprises_[index])) {
                slips.push_back(index);
                cuts.push_back(index);
                continue;
            }
            if (index < count && points_[index].link == Link::broken) {
                cuts.push_back(index);
            }
        }
        // Only the loss of a null packet leaves no other sign.
        const std::size_t most_unexplained = is_stuffed_ ? std::max<std::size_t>(count / 16, 2) : 0;
        if (large > std::max<std::size_t>(count / 4, 2) ||
            (!is_upset_ && slips.size() > most_unexplained)) {
            return std::nullopt;
        }
        Deviations found = fitted(cuts);
        for (const std::size_t index : slips) {
            if (is_shift(index)) {
                found[index] = {surprises_[index], true};
            }
        }
        return found;
    }

    /// As after a multiplexer that moves packets and leaves their PCRs as they were.
    [[nodiscard]] std::optional<Deviations>
    with_coarse_jitter(std::span<const PcrPoint> run) const {
        std::vector<std::size_t> cuts;
        for (std::size_t index = 1; index < points_.size(); ++index) {
            if (points_[index].link == Link::broken) {
                cuts.push_back(index);
            }
        }
        const Deviations found = fitted(cuts);
        const std::size_t near = std::ranges::count_if(
            found, [](const auto& each) { return each && std::abs(each->ticks) <= millisecond; });
        const bool is_jitter = 10 * near >= 9 * found.size() || scatters_without_drift(run);
        return is_jitter ? std::optional(found) : std::nullopt;
    }

    [[nodiscard]] Deviations fitted(std::vector<std::size_t> cuts) const {
        Deviations found(points_.size());
        cuts.push_back(points_.size());
        std::size_t start = 0;
        for (const std::size_t end : cuts) {
            fit(points_.subspan(start, end - start), std::span(found).subspan(start));
            start = end;
        }
        return found;
    }

    /// A multiplexer with no set rate takes its PCRs from the pictures' times, at 90 kHz. If the
    /// pictures are all of one size, that looks like jitter.
    [[nodiscard]] bool is_rounding(const Deviations& found) const {
        constexpr std::int64_t step = pcr_rate / stamp_rate;
        const auto is_round = [&](const PcrPoint& each) {
            return (each.ticks - points_.front().ticks) % step == 0;
        };
        const auto is_slight_fault = [](const std::optional<Deviation>& each) {
            return each && each->is_fault && std::abs(each->ticks) < step;
        };
        return !is_stuffed_ && std::ranges::all_of(points_, is_round) &&
               std::ranges::any_of(found, is_slight_fault);
    }

    std::span<const PcrPoint> points_;
    bool is_upset_;
    bool is_stuffed_ = false;
    double packet_ticks_ = 0;
    /// By how much the step to each point is longer than its packets make it.
    std::vector<double> surprises_;
    double noise_ = 0;
};

} // namespace

std::vector<std::optional<Deviation>> deviations_of(std::span<const PcrPoint> points,
                                                    std::span<const PcrPoint> run) {
    return points.size() < fewest_points ? Deviations(points.size())
                                         : Window(points).deviations(run);
}

} // namespace bp::transport
