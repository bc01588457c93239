// Where the samples of all frames live: libavutil pools over shared memory, under one budget.
#pragma once

#include "host/shared_memory.hpp"

#include <atomic>
#include <map>
#include <memory>
#include <mutex>
#include <optional>

struct AVBufferPool;
struct AVBufferRef;

namespace bp::host {

/// Returns to its pool when the last owner lets go.
using Buffer = std::shared_ptr<const SharedMemory::Piece>;

/// Safe on any thread. It lives as long as any of its buffers.
class Pools : public std::enable_shared_from_this<Pools> {
public:
    explicit Pools(std::size_t budget) : budget_(budget) {}
    Pools(const Pools&) = delete;
    Pools& operator=(const Pools&) = delete;
    ~Pools();

    /// Null if the system has no memory. Work in flight is never refused for the budget's sake:
    /// the cache makes room instead.
    Buffer take(std::size_t size);

    /// Raised where frames are so large that too few would fit.
    [[nodiscard]] std::size_t budget() const;
    /// Holds the budget down for a while; nothing lifts that.
    void set_ceiling(std::optional<std::size_t> bytes) { ceiling_ = bytes.value_or(budget_); }
    [[nodiscard]] std::size_t largest_buffer() const { return largest_buffer_; }
    /// Bytes in frames, cached or in flight.
    [[nodiscard]] std::size_t in_use() const { return in_use_; }
    /// The same, with the idle buffers that still hold pages.
    [[nodiscard]] std::size_t resident() const { return resident_; }
    [[nodiscard]] int descriptor() const { return memory_.descriptor(); }

private:
    struct Block;
    struct SizeClass {
        AVBufferPool* pool = nullptr;
        int idle_with_pages = 0;
    };

    static AVBufferRef* allocate(void* pools, std::size_t size);
    void give_back(AVBufferRef* reference);
    void empty_idle_buffers();

    std::mutex mutex_;
    SharedMemory memory_;
    std::map<std::size_t, SizeClass> classes_;
    std::size_t budget_;
    std::atomic<std::size_t> ceiling_ = budget_;
    std::atomic<std::size_t> largest_buffer_ = 1;
    std::atomic<std::size_t> in_use_ = 0;
    std::atomic<std::size_t> resident_ = 0;
};

} // namespace bp::host
