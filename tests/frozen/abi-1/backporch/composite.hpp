// The records of composite.h as C++ types, byte for byte.
#pragma once

#include <backporch/composite.h>
#include <backporch/frame.hpp>

namespace bp {

struct CompositeFacts {
    static constexpr const char* record_id = BP_RECORD_COMPOSITE_FACTS;

    Rational aspect{4, 3};
    Origin aspect_origin = Origin::assumed;
    std::int32_t has_setup = 0;
    Origin setup_origin = Origin::assumed;
    std::int32_t is_steady = 0;

    static CompositeFacts of(const Stream& stream) {
        const auto found = stream.records.find(record_id);
        return found == stream.records.end() ? CompositeFacts{}
                                             : record_from<CompositeFacts>(found->second);
    }

    void attach_to(Stream& stream) const { stream.records[record_id] = bytes_of(*this); }
};
static_assert(sizeof(CompositeFacts) == sizeof(bp_composite_facts));

struct VbiLine {
    using Samples = std::array<std::int16_t, BP_VBI_SAMPLES>;

    std::int32_t line = 0;
    std::int16_t first = 0;
    std::int16_t end = BP_VBI_SAMPLES;
    std::uint32_t flags = 0;
    Samples y{};
    Samples cb{};
    Samples cr{};
};
static_assert(sizeof(VbiLine) == sizeof(bp_vbi_line));

inline std::vector<VbiLine> vbi_lines_of(const Frame& frame) {
    return array_from<VbiLine>(frame.side_bytes(BP_RECORD_VBI_LINES).value_or(""));
}

inline void set_vbi_lines(NewFrame& frame, const std::vector<VbiLine>& lines) {
    if (lines.empty()) {
        frame.remove_side(BP_RECORD_VBI_LINES);
    } else {
        frame.set_side_bytes(BP_RECORD_VBI_LINES, bytes_of_array(lines), BP_SIDE_OF_RATE);
    }
}

} // namespace bp
