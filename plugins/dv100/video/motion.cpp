#include "dv100/video/motion.hpp"

#include <algorithm>
#include <numeric>

namespace bp::dv100 {
namespace {

// How far the coarse search reaches, and in what steps.
constexpr int reach_across = 32;
constexpr int reach_down = 16;
constexpr int coarse_step = 4;
/// For each sample of distance, so that flat parts do not wander.
constexpr double error_of_distance = 0.01;

double summed_deviation(const std::vector<int>& codes) {
    const double mean =
        std::reduce(codes.begin(), codes.end()) / std::max(static_cast<double>(codes.size()), 1.0);
    double sum = 0;
    for (const int code : codes) {
        sum += std::abs(code - mean);
    }
    return sum;
}

} // namespace

Surround::Surround(const Planes<std::uint8_t>& planes, const LossMap& losses,
                   const dif::Place& place)
    : planes_(planes), place_(place) {
    const auto add = [&](int x, int y) {
        if (losses.is_whole(x, y, side, side)) {
            squares_.push_back({x, y});
        }
    };
    for (int x = place.x; x < place.x + place.width; x += side) {
        add(x, place.y - side);
        add(x, place.y + place.height);
    }
    for (int y = place.y; y < place.y + place.height; y += side) {
        add(place.x - side, y);
        add(place.x + place.width, y);
    }
}

bool Surround::is_like(const Reference& reference, const Match& match) const {
    for (int plane = 0; plane < 3; ++plane) {
        const int shift = plane == 0 ? 0 : 1;
        std::vector<int> codes;
        double error = 0;
        for (const auto [left, top] : squares_) {
            if (!reference.losses.is_whole(left + match.across, top + match.down, side, side)) {
                continue;
            }
            for (int at = 0; at < side * side; at += 1 << shift) {
                const int x = left + (at % side);
                const int y = top + (at / side);
                codes.push_back(planes_.at(plane).at(x >> shift, y));
                error += std::abs(codes.back() - reference.planes.at(plane).at(
                                                     (x + match.across) >> shift, y + match.down));
            }
        }
        // The codes that noise may add.
        constexpr double leeway = 2;
        if (error >
            (1.2 * summed_deviation(codes)) + (leeway * static_cast<double>(codes.size()))) {
            return false;
        }
    }
    return true;
}

std::optional<Match> Surround::match_at(const Reference& reference, int across, int down) const {
    if (!reference.losses.is_whole(place_.x + across, place_.y + down, place_.width,
                                   place_.height)) {
        return std::nullopt;
    }
    int sum = 0;
    int compared = 0;
    for (const auto [x, y] : squares_) {
        if (!reference.losses.is_whole(x + across, y + down, side, side)) {
            continue;
        }
        // Side by side in one row, so that the compiler makes vectors of the sum.
        std::array<std::uint8_t, side * side> own;
        std::array<std::uint8_t, side * side> other;
        for (int row = 0; row < side; ++row) {
            std::memcpy(&own[side * row], &planes_[0].at(x, y + row), side);
            std::memcpy(&other[side * row], &reference.planes[0].at(x + across, y + down + row),
                        side);
        }
        for (std::size_t at = 0; at < own.size(); ++at) {
            sum += std::abs(own[at] - other[at]);
        }
        ++compared;
    }
    const bool is_still = across == 0 && down == 0;
    if (!is_still && 2 * compared <= std::ssize(squares_)) {
        return std::nullopt;
    }
    const double distance = std::abs(across) + std::abs(down);
    return Match{across, down,
                 (sum / (1.0 * side * side * std::max(compared, 1))) +
                     (error_of_distance * distance)};
}

std::optional<Match> Surround::find_in(const Reference& reference, const Match& hint) const {
    std::optional<Match> best = match_at(reference, 0, 0);
    if (!best || squares_.empty()) {
        return best;
    }
    const auto consider = [&](int across, int down) {
        const auto match = match_at(reference, across, down);
        if (match && (!best || match->error < best->error)) {
            best = match;
        }
    };
    const auto look_around = [&](int step) {
        const Match centre = best.value_or(Match());
        for (int turn = 0; turn < 9; ++turn) {
            consider(centre.across + (step * ((turn % 3) - 1)),
                     centre.down + (step * ((turn / 3) - 1)));
        }
    };
    // The hint may be from the picture on the other side.
    consider(hint.across, hint.down);
    consider(-hint.across, -hint.down);
    look_around(1);
    for (int down = -reach_down; down <= reach_down; down += coarse_step) {
        for (int across = -reach_across; across <= reach_across; across += coarse_step) {
            consider(across, down);
        }
    }
    for (const int step : {2, 1, 1}) {
        look_around(step);
    }
    return best;
}

} // namespace bp::dv100
