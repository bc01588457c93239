#include "dv100/video/concealment.hpp"

#include "dv100/video/motion.hpp"

#include <algorithm>

namespace bp::dv100 {
namespace {

enum class Outcome : std::uint8_t { mended, unavailable, unmatched };

struct Source {
    const Reference* reference = nullptr;
    Match match;
};

/// With the mean of two sources, which may be the same.
void copy_from(const Source& one, const Source& other, const dif::Place& place,
               const Planes<std::uint8_t>& planes) {
    for (int plane = 0; plane < 3; ++plane) {
        const int shift = plane == 0 ? 0 : 1;
        // At an odd distance, chroma lies between two samples.
        const auto twice_at = [&](const Source& source, int x, int y) {
            const Plane<const std::uint8_t>& from = source.reference->planes.at(plane);
            const int luma_x = (x << shift) + source.match.across;
            const int right = std::min((luma_x + shift) >> shift, from.width - 1);
            return from.at(luma_x >> shift, y + source.match.down) +
                   from.at(right, y + source.match.down);
        };
        for (int y = place.y; y < place.y + place.height; ++y) {
            for (int x = place.x >> shift; x < (place.x + place.width) >> shift; ++x) {
                planes.at(plane).at(x, y) = static_cast<std::uint8_t>(
                    (twice_at(one, x, y) + twice_at(other, x, y) + 2) / 4);
            }
        }
    }
}

Outcome mend(const dif::Place& place, const LossMap& losses, std::span<const Reference> references,
             const Planes<std::uint8_t>& planes, Match& last_match) {
    const Surround surround(planes, losses, place);
    std::vector<Source> sources;
    for (const Reference& reference : references) {
        if (const auto match = surround.find_in(reference, last_match)) {
            sources.push_back({&reference, *match});
        }
    }
    if (sources.empty()) {
        return Outcome::unavailable;
    }
    std::erase_if(sources, [&](const Source& each) {
        return !surround.is_like(*each.reference, each.match);
    });
    if (sources.empty()) {
        return Outcome::unmatched;
    }
    std::ranges::stable_sort(sources, {}, [](const Source& each) { return each.match.error; });
    const Source& best = sources.front();
    last_match = best.match;
    // Two good matches have less noise together than either has alone.
    const bool are_alike = sources.back().match.error < 1.5 * best.match.error;
    copy_from(best, are_alike ? sources.back() : best, place, planes);
    return Outcome::mended;
}

/// Each sample is a mean of the nearest ones beyond the four sides, the nearer counting for more.
/// False if no side is there.
bool interpolate(const dif::Place& place, const LossMap& losses,
                 const Planes<std::uint8_t>& planes) {
    const std::array has_side{losses.is_whole(place.x - 1, place.y, 1, place.height),
                              losses.is_whole(place.x + place.width, place.y, 1, place.height),
                              losses.is_whole(place.x, place.y - 1, place.width, 1),
                              losses.is_whole(place.x, place.y + place.height, place.width, 1)};
    if (std::ranges::count(has_side, true) == 0) {
        return false;
    }
    for (int index = 0; index < 3; ++index) {
        const Plane<std::uint8_t>& plane = planes.at(index);
        const int shift = index == 0 ? 0 : 1;
        const int left = (place.x >> shift) - 1;
        const int right = (place.x + place.width) >> shift;
        const int top = place.y - 1;
        const int bottom = place.y + place.height;
        for (int y = top + 1; y < bottom; ++y) {
            for (int x = left + 1; x < right; ++x) {
                const std::array<std::pair<int, int>, 4> edges{
                    {{left, y}, {right, y}, {x, top}, {x, bottom}}};
                float sum = 0;
                float weights = 0;
                for (int side = 0; side < 4; ++side) {
                    const auto [column, row] = edges.at(side);
                    const int distance = (std::abs(column - x) << shift) + std::abs(row - y);
                    if (has_side.at(side)) {
                        sum += static_cast<float>(plane.at(column, row)) /
                               static_cast<float>(distance);
                        weights += 1 / static_cast<float>(distance);
                    }
                }
                plane.at(x, y) = static_cast<std::uint8_t>(std::lround(sum / weights));
            }
        }
    }
    return true;
}

void blacken(const dif::Place& place, const Planes<std::uint8_t>& planes) {
    for (int index = 0; index < 3; ++index) {
        const int shift = index == 0 ? 0 : 1;
        for (int y = place.y; y < place.y + place.height; ++y) {
            std::fill_n(&planes.at(index).at(place.x >> shift, y), place.width >> shift,
                        index == 0 ? 16 : 128);
        }
    }
}

} // namespace

LossMap::LossMap(const dif::System& system, std::span<const Loss> lost)
    : width_(system.width), height_(system.height), cells_(width_ * height_ / (cell * cell)) {
    for (const Loss& loss : lost) {
        set(loss.place, true);
    }
}

void LossMap::set(const dif::Place& place, bool is_lost) {
    for (int y = place.y / cell; y < (place.y + place.height) / cell; ++y) {
        std::fill_n(&cells_[(y * width_ + place.x) / cell], place.width / cell, is_lost ? 1 : 0);
    }
}

bool LossMap::is_whole(int x, int y, int width, int height) const {
    if (x < 0 || y < 0 || x + width > width_ || y + height > height_) {
        return false;
    }
    int lost = 0;
    for (int row = y / cell; row <= (y + height - 1) / cell; ++row) {
        for (int column = x / cell; column <= (x + width - 1) / cell; ++column) {
            lost |= cells_[(row * width_ / cell) + column];
        }
    }
    return lost == 0;
}

Concealment::Concealment(const dif::System& system, const Planes<std::uint8_t>& planes,
                         std::span<const Loss> lost)
    : planes_(planes), decoded_(system, lost), mended_(decoded_), waiting_(lost.size()) {
    std::ranges::transform(lost, waiting_.begin(), &Loss::place);
    std::ranges::sort(waiting_, {}, [](dif::Place place) { return std::pair(place.y, place.x); });
}

void Concealment::take_from(std::span<const Reference> references, const ForEach& for_each) {
    constexpr int bands = 4;
    const std::vector<dif::Place> places = std::exchange(waiting_, {});
    std::vector<Outcome> outcomes(places.size());
    for_each(bands, [&](int band) {
        Match last_match;
        for (auto at = places.size() * band / bands; at < places.size() * (band + 1) / bands;
             ++at) {
            outcomes[at] = mend(places[at], decoded_, references, planes_, last_match);
        }
    });
    for (std::size_t at = 0; at < places.size(); ++at) {
        if (outcomes[at] == Outcome::mended) {
            mended_.set(places[at], false);
        } else {
            (outcomes[at] == Outcome::unmatched ? unmatched_ : waiting_).push_back(places[at]);
        }
    }
}

void Concealment::finish() {
    std::vector<dif::Place> rest = std::exchange(unmatched_, {});
    rest.insert(rest.end(), waiting_.begin(), waiting_.end());
    waiting_.clear();
    const auto fill = [this](const dif::Place& place) {
        const bool is_filled = interpolate(place, mended_, planes_);
        mended_.set(place, !is_filled);
        return is_filled;
    };
    // The holes close from their edges.
    while (std::erase_if(rest, fill) > 0) {
        std::ranges::reverse(rest);
    }
    for (const dif::Place& place : rest) {
        blacken(place, planes_);
    }
}

} // namespace bp::dv100
