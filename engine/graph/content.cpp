#include "graph/content.hpp"

#include <fmt/core.h>

namespace bp::graph {
namespace {

/// Written so that the compiler makes vectors of it.
std::uint16_t all_bits(std::span<const std::uint16_t> row) {
    constexpr std::size_t block = BP_ALIGNMENT / sizeof(std::uint16_t);
    std::array<std::uint16_t, block> lanes{};
    for (; row.size() >= block; row = row.subspan(block)) {
#pragma GCC unroll 32
        for (std::size_t lane = 0; lane < block; ++lane) {
            lanes[lane] |= row[lane];
        }
    }
    std::uint16_t bits = 0;
    for (const std::span<const std::uint16_t> part : {row, std::span<const std::uint16_t>(lanes)}) {
        for (const std::uint16_t code : part) {
            bits |= code;
        }
    }
    return bits;
}

std::optional<std::string> code_fault(const Frame& frame, int depth) {
    const int most = (1 << depth) - 1;
    for (int index = 0; depth > 8 && depth < 16 && index < frame.plane_count(); ++index) {
        const auto plane = frame.plane<std::uint16_t>(index);
        for (int y = 0; y < plane.height; ++y) {
            const auto row = plane.row(y);
            if (all_bits(row) > most) {
                const auto bad = std::ranges::find_if(row, [&](int code) { return code > most; });
                return fmt::format("it delivered a value out of range: {} at {}, {} of plane {}, "
                                   "where {} bits hold up to {}",
                                   *bad, bad - row.begin(), y, index, depth, most);
            }
        }
    }
    return std::nullopt;
}

std::optional<std::string> sound_fault(const Frame& sound, std::int64_t first) {
    for (int channel = 0; channel < sound.raw_plane(0).shape.height; ++channel) {
        const auto samples = sound.channel(channel);
        const auto bad =
            std::ranges::find_if(samples, [](float each) { return !std::isfinite(each); });
        if (bad != samples.end()) {
            return fmt::format("it delivered a value out of range: {} at sample {} of channel {}",
                               std::isnan(*bad) ? "NaN" : "infinity",
                               first + (bad - samples.begin()), channel + 1);
        }
    }
    return std::nullopt;
}

bool is_possible(const bp_timecode& code) {
    const Timecode made(code.count, code.base, code.drop_frame != 0);
    return made.base() == code.base && made.count() == code.count &&
           made.drop_frame() == (code.drop_frame != 0);
}

} // namespace

std::optional<std::string> content_fault(const Stream& stream, const host::Task& task,
                                         const Frame& frame) {
    if (const auto bytes = frame.side_bytes(BP_RECORD_TIMECODE);
        bytes && !is_possible(record_from<bp_timecode>(*bytes))) {
        return "it delivered a timecode that cannot exist";
    }
    if (task.is_sound()) {
        return sound_fault(frame, task.span.first);
    }
    if (const auto picture = stream.format<PictureFormat>()) {
        return code_fault(frame, picture->depth);
    }
    constexpr int word_bits = 10;
    return stream.format<RasterFormat>() ? code_fault(frame, word_bits) : std::nullopt;
}

} // namespace bp::graph
