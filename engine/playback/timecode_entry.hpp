// Timecode as editors type it.
#pragma once

#include "base/failure.hpp"

#include <backporch/stream.hpp>

namespace bp::playback {

/// The frame that `typed` means when the playhead is at `from`. Digits replace the fields of the
/// present label from the right, a full stop is 00, and a sign makes it a move.
Result<std::int64_t> typed_frame(std::string_view typed, const Stream& stream, std::int64_t from);

} // namespace bp::playback
