#include "conformance/hashes.hpp"

#include "host/contained/messages.hpp"
#include "host/frames.hpp"

namespace bp::conformance {
namespace {

void mix(std::size_t& hash, std::string_view bytes) {
    hash = (hash * 31) + std::hash<std::string_view>()(bytes);
}

} // namespace

std::size_t hash_of(const Frame& frame) {
    std::size_t hash = 0;
    for (const bp_plane& plane : frame.handle()->planes) {
        const auto* row = static_cast<const char*>(plane.data);
        for (int y = 0; y < plane.shape.height; ++y, row += plane.stride) {
            mix(hash,
                {row, static_cast<std::size_t>(plane.shape.width) * plane.shape.sample_bytes});
        }
    }
    for (const auto& [id, record] : frame.handle()->side) {
        mix(hash, id + *record.bytes);
    }
    return hash;
}

std::size_t hash_of(const host::Findings& findings) {
    host::wire::Writer found;
    found.put(findings.values());
    for (const Event& event : findings.events()) {
        found.put(event);
    }
    found.put(findings.checks());
    return std::hash<std::string_view>()(found.bytes);
}

} // namespace bp::conformance
