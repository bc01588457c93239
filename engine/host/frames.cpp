#include "host/frames.hpp"

#include "host/call.hpp"

namespace bp::host {

namespace {

void release_frame(const bp_frame* frame) {
    if (frame != nullptr && --frame->references == 0) {
        delete frame;
    }
}

bp_plane plane(const bp_frame* frame, std::int32_t index) {
    const bool exists = index >= 0 && index < std::ssize(frame->planes);
    return exists ? frame->planes[index] : bp_plane{};
}

const void* side_data(const bp_frame* frame, const char* id, std::size_t* size) {
    const auto found = frame->side.find(std::string_view(id));
    if (found == frame->side.end() || !found->second.bytes) {
        return nullptr;
    }
    if (size != nullptr) {
        *size = found->second.bytes->size();
    }
    return found->second.bytes->data();
}

void set_side_data(bp_frame* frame, bp_record record, std::uint32_t flags) {
    SideRecord& entry = frame->side[record.id];
    const auto* bytes = static_cast<const char*>(record.data);
    entry.bytes = bytes == nullptr ? nullptr : std::make_shared<std::string>(bytes, record.size);
    entry.flags = flags;
    entry.fresh = true;
}

} // namespace

bool is_possible(const PlaneShape& shape) {
    constexpr auto limit = static_cast<double>(largest_frame_bytes);
    const double row_bytes = static_cast<double>(shape.width) * shape.sample_bytes;
    return shape.width >= 0 && shape.height >= 0 && shape.sample_bytes > 0 && row_bytes <= limit &&
           row_bytes * shape.height <= limit;
}

std::ptrdiff_t stride_of(const PlaneShape& shape) {
    const std::ptrdiff_t bytes = std::ptrdiff_t{shape.width} * shape.sample_bytes;
    return (bytes + BP_ALIGNMENT - 1) / BP_ALIGNMENT * BP_ALIGNMENT;
}

std::optional<std::size_t> bytes_of_frame(std::span<const PlaneShape> shapes) {
    if (shapes.size() > BP_MAX_PLANES || !std::ranges::all_of(shapes, is_possible)) {
        return std::nullopt;
    }
    std::size_t bytes = 0;
    for (const PlaneShape& shape : shapes) {
        bytes += stride_of(shape) * shape.height;
    }
    return bytes > largest_frame_bytes ? std::nullopt : std::optional(bytes);
}

bp_frame* allocate_frame(Pools& pools, std::span<const PlaneShape> shapes) {
    const std::optional<std::size_t> bytes = bytes_of_frame(shapes);
    // The spare row end lets a vector load start at the last sample.
    Buffer buffer = bytes ? pools.take(*bytes + BP_ALIGNMENT) : nullptr;
    if (!buffer) {
        return nullptr;
    }
    auto frame = std::make_unique<bp_frame>();
    std::byte* next = buffer->data;
    for (const PlaneShape& shape : shapes) {
        frame->planes.push_back({next, stride_of(shape), shape});
        next += stride_of(shape) * shape.height;
    }
    frame->buffer = std::move(buffer);
    return frame.release();
}

bp_frame* share_samples(const bp_frame& frame, SideData side) {
    return new bp_frame{.buffer = frame.buffer,
                        .planes = frame.planes,
                        .side = std::move(side),
                        .published = frame.published};
}

Frame adopt(const bp_frame* handle) {
    Frame frame(&host_table(), handle);
    release_frame(handle);
    return frame;
}

void add_frame_functions(bp_host& table) {
    table.derive_frame = [](const bp_frame* frame) { return share_samples(*frame, frame->side); };
    table.retain_frame = [](const bp_frame* frame) { ++frame->references; };
    table.release_frame = release_frame;
    table.plane_count = [](const bp_frame* frame) {
        return static_cast<std::int32_t>(frame->planes.size());
    };
    table.plane = plane;
    table.side_data = side_data;
    table.set_side_data = set_side_data;
}

} // namespace bp::host
