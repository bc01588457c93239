#include "runner/loans.hpp"

#include <fmt/core.h>

#include <sys/mman.h>

namespace bp::runner {
namespace {

using Trespass = wire::LastWords::Trespass;

/// Addresses on each side of a buffer that nothing else may take.
constexpr std::size_t moat = 1 << 20;
constexpr std::size_t most_idle_mappings = 1024;
/// Fills what is left of a plane's first page.
constexpr std::byte canary{0xC5};

std::size_t whole_pages(std::size_t size) {
    const std::size_t page = host::SharedMemory::page_size();
    return (size + page - 1) / page * page;
}

std::size_t end_of(const wire::PlacedPlane& plane) {
    return plane.start + (plane.stride * plane.shape.height);
}

std::pair<std::size_t, std::size_t> extent_of(const wire::PlacedPlane& plane) {
    return {plane.start, end_of(plane)};
}

std::size_t first_page_of(const wire::PlacedPlane& plane) {
    return plane.start - (plane.start % host::SharedMemory::page_size());
}

/// Each plane ends with a page, between guards of a few rows. Returns the size of the whole.
std::size_t lay_out(std::span<const PlaneShape> shapes, std::vector<wire::PlacedPlane>& planes) {
    constexpr std::size_t guard_rows = 4;
    std::size_t size = 0;
    for (const PlaneShape& shape : shapes) {
        const std::ptrdiff_t stride = host::stride_of(shape);
        const std::size_t guard = whole_pages(std::min(guard_rows * stride, moat) + 1);
        const std::size_t bytes = stride * shape.height;
        const std::size_t end = size + guard + whole_pages(bytes);
        planes.push_back({end - bytes, stride, shape});
        size = end + guard;
    }
    return std::max(size, whole_pages(1));
}

std::byte* map_between_moats(const wire::Loan& loan) {
    void* reserved = mmap(nullptr, loan.size + (2 * moat), PROT_NONE,
                          MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    void* data = reserved == MAP_FAILED
                     ? MAP_FAILED
                     : mmap(static_cast<std::byte*>(reserved) + moat, loan.size, PROT_READ,
                            MAP_SHARED | MAP_FIXED | MAP_POPULATE, wire::frame_memory, loan.offset);
    if (data == MAP_FAILED) {
        throw Failure::failed(std::strerror(errno)).in("a frame cannot be mapped");
    }
    return static_cast<std::byte*>(data);
}

/// The guard that an offset lies in belongs to the nearest plane.
void blame_plane(const std::vector<wire::PlacedPlane>& planes, std::size_t offset,
                 wire::LastWords& words) {
    std::size_t nearest = std::numeric_limits<std::size_t>::max();
    for (int index = 0; index < std::ssize(planes); ++index) {
        const bool is_after = offset >= planes[index].start;
        const std::size_t distance =
            is_after ? offset - end_of(planes[index]) : planes[index].start - offset;
        if (distance < nearest) {
            nearest = distance;
            words.plane = index;
            words.trespass = is_after ? Trespass::after_plane : Trespass::before_plane;
        }
    }
}

} // namespace

std::map<host::Need, Frame> Loans::borrow(const wire::LentFrames& frames) {
    std::map<host::Need, Frame> all;
    for (const auto& [need, frame] : frames) {
        all[need] = wire::frame_from(frame, buffer_of(frame.loan, false));
    }
    return all;
}

host::Buffer Loans::buffer_of(const wire::Loan& loan, bool is_for_writing) {
    const View view(loan.offset, is_for_writing);
    const std::lock_guard lock(mutex_);
    if (!mappings_.contains(view)) {
        unmap_idle();
        std::byte* data = map_between_moats(loan);
        mappings_[view].piece = {data, loan.size, loan.offset};
    }
    Mapping& mapping = mappings_[view];
    ++mapping.loans;
    return std::shared_ptr<Borrowed>(
        new Borrowed{mapping.piece, loan, view},
        [this](Borrowed* ended) { end_loan(*std::unique_ptr<Borrowed>(ended)); });
}

void Loans::end_loan(const Borrowed& borrowed) {
    const std::lock_guard lock(mutex_);
    Mapping& mapping = mappings_.at(borrowed.view);
    --mapping.loans;
    if (closes_each_frame()) {
        close(mapping);
    }
    line_.give_back(borrowed.loan.id);
}

/// That catches a write through a stale pointer, but costs more than all else here. So it is done
/// for a check, and for the first frames, where such a fault would mostly show.
bool Loans::closes_each_frame() const {
    constexpr std::uint64_t first_frames = 64;
    return filling_ || last_ticket_ <= first_frames;
}

void Loans::unmap_idle() {
    if (mappings_.size() < most_idle_mappings) {
        return;
    }
    std::erase_if(mappings_, [](const auto& entry) {
        const host::SharedMemory::Piece& piece = entry.second.piece;
        return entry.second.loans == 0 && munmap(piece.data - moat, piece.size + (2 * moat)) == 0;
    });
}

bp_frame* Loans::new_frame(std::span<const PlaneShape> shapes) try {
    if (!host::bytes_of_frame(shapes)) {
        return nullptr;
    }
    wire::LentFrame flat;
    wire::BufferWanted wanted{.size = lay_out(shapes, flat.planes)};
    std::future<wire::Loan> granted;
    {
        const std::lock_guard lock(mutex_);
        wanted.ticket = ++last_ticket_;
        granted = wanted_[wanted.ticket].get_future();
    }
    line_.send(wanted);
    flat.loan = granted.get();
    if (flat.loan.size == 0) {
        return nullptr;
    }
    const Frame frame = wire::frame_from(flat, buffer_of(flat.loan, true));
    {
        const std::lock_guard lock(mutex_);
        open(mappings_.at({flat.loan.offset, true}), flat.planes);
    }
    return host::share_samples(*frame.handle(), {});
} catch (const Failure&) {
    return nullptr;
}

void Loans::take(const wire::Grant& grant) {
    const std::lock_guard lock(mutex_);
    wanted_.extract(grant.ticket).mapped().set_value(grant.loan);
}

void Loans::open(Mapping& mapping, const std::vector<wire::PlacedPlane>& planes) {
    const bool is_open = std::ranges::equal(mapping.open_planes, planes, {}, extent_of, extent_of);
    if (!is_open) {
        close(mapping);
        mapping.open_planes = planes;
    }
    for (const wire::PlacedPlane& plane : planes) {
        std::byte* const data = mapping.piece.data;
        const std::size_t first = first_page_of(plane);
        if (!is_open &&
            mprotect(data + first, end_of(plane) - first, PROT_READ | PROT_WRITE) != 0) {
            throw Failure::failed(std::strerror(errno));
        }
        std::fill(data + first, data + plane.start, canary);
        if (filling_) {
            std::fill(data + plane.start, data + end_of(plane), static_cast<std::byte>(*filling_));
        }
    }
}

void Loans::close(Mapping& mapping) {
    if (!std::exchange(mapping.open_planes, {}).empty()) {
        mprotect(mapping.piece.data, mapping.piece.size, PROT_READ);
    }
}

wire::LentFrame Loans::seal(const bp_frame& frame) {
    const auto& borrowed = static_cast<const Borrowed&>(*frame.buffer);
    const std::lock_guard lock(mutex_);
    Mapping& mapping = mappings_.at(borrowed.view);
    const std::vector<wire::PlacedPlane> planes = mapping.open_planes;
    if (closes_each_frame()) {
        close(mapping);
    }
    for (std::size_t index = 0; index < planes.size(); ++index) {
        const std::byte* data = mapping.piece.data;
        if (std::any_of(data + first_page_of(planes[index]), data + planes[index].start,
                        [](std::byte each) { return each != canary; })) {
            throw Failure::failed(
                fmt::format("it wrote outside the frame, before the start of plane {}", index));
        }
    }
    return wire::lent(frame, borrowed.loan);
}

void Loans::explain(wire::LastWords& words) {
    // Another thread may have it for a moment, or this one for good.
    const std::unique_lock lock(mutex_, std::chrono::seconds(1));
    if (!lock) {
        return;
    }
    for (const auto& [view, mapping] : mappings_) {
        const auto start = reinterpret_cast<std::uintptr_t>(mapping.piece.data);
        if (words.address < start - moat || words.address >= start + mapping.piece.size + moat) {
            continue;
        }
        const bool is_inside = words.address - start < mapping.piece.size;
        words.trespass = is_inside ? Trespass::read_only : Trespass::beyond;
        if (is_inside) {
            blame_plane(mapping.open_planes, words.address - start, words);
        }
    }
}

} // namespace bp::runner
