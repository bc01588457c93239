// What lies behind a frame's handle.
#pragma once

#include "host/pools.hpp"

#include <backporch/frame.hpp>

#include <map>
#include <span>
#include <string>
#include <vector>

namespace bp::host {

struct SideRecord {
    /// Null for a record that was removed, and is not to be passed on.
    std::shared_ptr<const std::string> bytes;
    std::uint32_t flags = 0;
    /// Set by the plugin that holds the frame, as against inherited.
    bool fresh = false;
};
using SideData = std::map<std::string, SideRecord, std::less<>>;

} // namespace bp::host

struct bp_frame {
    mutable std::atomic<int> references = 1;
    bp::host::Buffer buffer;
    std::vector<bp_plane> planes;
    bp::host::SideData side;
    /// The samples have been through a delivery, so they are not new.
    bool published = false;
};

namespace bp::host {

constexpr std::size_t largest_frame_bytes = std::size_t{2} << 30;

bool is_possible(const PlaneShape& shape);
std::ptrdiff_t stride_of(const PlaneShape& shape);
/// Nothing if no frame can have these planes.
std::optional<std::size_t> bytes_of_frame(std::span<const PlaneShape> shapes);

/// Null if the shapes are impossible or there is no memory. The caller owns one reference.
bp_frame* allocate_frame(Pools& pools, std::span<const PlaneShape> shapes);
/// The same samples, with other side data. The caller owns one reference.
bp_frame* share_samples(const bp_frame& frame, SideData side);

/// Takes over the caller's reference.
Frame adopt(const bp_frame* handle);

/// Fills in the functions of bp_host that take a frame and no call.
void add_frame_functions(bp_host& table);

} // namespace bp::host
