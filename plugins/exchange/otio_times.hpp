// The rate of an OpenTimelineIO tree, and how long each of its items is.
#pragma once

#include "exchange/otio_objects.hpp"

#include <map>

namespace bp::exchange {

/// The frame rate that most items count in. Throws a Failure if none has one.
Rational usual_rate(const Json& top);

/// Answers in frames at one rate. It knows items by their addresses, so they must outlive it.
class ItemTimes {
public:
    explicit ItemTimes(Rational rate) : rate_(rate) {}

    const Stretch& trimmed_range(const Json& item);
    double length_of(const Json& item) { return trimmed_range(item).length; }

    /// OpenTimelineIO's EDL reader keeps a track's first record timecode as a range that starts
    /// that long before the track, and is no longer than it.
    std::optional<double> record_start_of(const Json& track);
    double earliest_record_start(const Json::array_t& tracks);

private:
    double natural_length(const Json& item);

    Rational rate_;
    std::map<const Json*, Stretch> ranges_;
};

} // namespace bp::exchange
