// What all OpenTimelineIO objects share: schema, times, metadata.
#pragma once

#include "project/json.hpp"

namespace bp::exchange {

using project::Fields;
using project::Json;

/// In frames of the timeline, which need not be whole.
struct Stretch {
    double start = 0;
    double length = 0;

    [[nodiscard]] double end() const { return start + length; }
};

/// In lower case, without its version, and by its present name: "track" for "Sequence.1".
std::string schema_of(const Json& object);
/// The exact rate that a RationalTime's stands for.
Rational rate_of(const Json& time);
double frames_of(const Json& time, Rational rate);
std::optional<Stretch> range_of(Fields& fields, const char* key, Rational rate);
/// The simplest fraction that is as near as a double can tell, or else the nearest 10,000th.
Rational fraction_near(double value);

/// Our own part of the metadata; an empty object if there is none.
Json own_metadata(const Json& object);
/// All that was not asked for, to be handed back. Empty if that says nothing.
std::string foreign_of(const Fields& fields, const Json& more = Json::object());

} // namespace bp::exchange
