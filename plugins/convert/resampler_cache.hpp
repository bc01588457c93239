// The resamplers last used, so that filters are designed only while the framing moves.
#pragma once

#include "signal/resampler.hpp"

#include <deque>
#include <mutex>
#include <optional>

namespace bp::convert {

/// Safe for many threads. A resampler depends only on its placement, so the cache never shows.
class ResamplerCache {
public:
    ResamplerCache(const PictureFormat& from, const PictureFormat& to) : from_(from), to_(to) {}

    [[nodiscard]] signal::Resampler get(const signal::Placement& placement) const {
        if (const auto found = find(placement)) {
            return *found;
        }
        const signal::Resampler made(from_, to_, placement);
        const std::scoped_lock lock(mutex_);
        if (entries_.size() == capacity) {
            entries_.pop_front();
        }
        entries_.push_back({placement, made});
        return made;
    }

private:
    /// Either field of the source may go to either field of the target.
    static constexpr std::size_t capacity = 4;

    struct Entry {
        signal::Placement placement;
        signal::Resampler resampler;
    };

    [[nodiscard]] std::optional<signal::Resampler> find(const signal::Placement& placement) const {
        const std::scoped_lock lock(mutex_);
        const auto found = std::ranges::find(entries_, placement, &Entry::placement);
        return found == entries_.end() ? std::nullopt : std::optional(found->resampler);
    }

    PictureFormat from_;
    PictureFormat to_;
    mutable std::mutex mutex_;
    mutable std::deque<Entry> entries_;
};

} // namespace bp::convert
