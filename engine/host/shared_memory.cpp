#include "host/shared_memory.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

namespace bp::host {

namespace {

/// Growing any file past this limit raises a signal, even a file in memory.
bool within_file_limit(std::int64_t size) {
    rlimit limit{};
    return getrlimit(RLIMIT_FSIZE, &limit) == 0 && static_cast<rlim_t>(size) <= limit.rlim_cur;
}

} // namespace

SharedMemory::SharedMemory() : descriptor_(memfd_create("backporch-frames", MFD_CLOEXEC)) {}

SharedMemory::~SharedMemory() {
    if (descriptor_ >= 0) {
        close(descriptor_);
    }
}

SharedMemory::Piece SharedMemory::map(std::size_t size) {
    const std::int64_t end = end_ + static_cast<std::int64_t>(size);
    const bool in_file = within_file_limit(end) && ftruncate(descriptor_, end) == 0;
    constexpr int access = PROT_READ | PROT_WRITE;
    void* data = in_file ? mmap(nullptr, size, access, MAP_SHARED, descriptor_, end_)
                         : mmap(nullptr, size, access, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (data == MAP_FAILED) {
        return {};
    }
    const Piece piece{static_cast<std::byte*>(data), size, in_file ? end_ : -1};
    end_ = in_file ? end : end_;
    return piece;
}

void SharedMemory::empty(const Piece& piece) {
    madvise(piece.data, piece.size, MADV_REMOVE);
}

void SharedMemory::unmap(const Piece& piece) {
    empty(piece);
    munmap(piece.data, piece.size);
}

std::size_t SharedMemory::page_size() {
    return static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

} // namespace bp::host
