// Memory that another process could map: pieces of one sparse, nameless file.
#pragma once

#include <cstddef>
#include <cstdint>

namespace bp::host {

class SharedMemory {
public:
    struct Piece {
        std::byte* data = nullptr;
        std::size_t size = 0;
        /// In the file; -1 if a limit on file sizes kept the piece out of it.
        std::int64_t offset = -1;
    };

    SharedMemory();
    SharedMemory(const SharedMemory&) = delete;
    SharedMemory& operator=(const SharedMemory&) = delete;
    ~SharedMemory();

    [[nodiscard]] int descriptor() const { return descriptor_; }

    /// `size` is a whole number of pages. The data is null if there is no memory.
    Piece map(std::size_t size);
    /// Gives the pages back to the system. The piece stays valid, and reads as zeros.
    static void empty(const Piece& piece);
    static void unmap(const Piece& piece);

    static std::size_t page_size();

private:
    int descriptor_;
    std::int64_t end_ = 0;
};

} // namespace bp::host
