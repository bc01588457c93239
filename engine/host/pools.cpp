#include "host/pools.hpp"

extern "C" {
#include <libavutil/buffer.h>
}

#include <algorithm>
#include <bit>
#include <vector>

namespace bp::host {

namespace {

constexpr std::size_t fewest_frames = 12;

/// Sixteen sizes to the octave, so that frames of varying size can share buffers.
std::size_t rounded_size(std::size_t size) {
    const std::size_t step = std::max(std::bit_floor(size) / 16, SharedMemory::page_size());
    return std::max((size + step - 1) / step * step, step);
}

} // namespace

struct Pools::Block {
    SharedMemory::Piece piece;
    bool has_pages = false;

    static Block& of(const AVBufferRef* reference) {
        return *static_cast<Block*>(av_buffer_pool_buffer_get_opaque(reference));
    }
};

Pools::~Pools() {
    for (auto& [size, sized] : classes_) {
        av_buffer_pool_uninit(&sized.pool);
    }
}

std::size_t Pools::budget() const {
    return std::max(std::min(budget_, ceiling_.load()), largest_buffer() * fewest_frames);
}

AVBufferRef* Pools::allocate(void* pools, std::size_t size) {
    const SharedMemory::Piece piece = static_cast<Pools*>(pools)->memory_.map(size);
    if (piece.data == nullptr) {
        return nullptr;
    }
    const auto discard = [](void* opaque, std::uint8_t* /*data*/) {
        const std::unique_ptr<Block> block(static_cast<Block*>(opaque));
        SharedMemory::unmap(block->piece);
    };
    return av_buffer_create(reinterpret_cast<std::uint8_t*>(piece.data), size, discard,
                            new Block{piece}, 0);
}

Buffer Pools::take(std::size_t size) {
    size = rounded_size(size);
    const std::lock_guard lock(mutex_);
    SizeClass& sized = classes_[size];
    if (sized.pool == nullptr) {
        sized.pool = av_buffer_pool_init2(size, this, allocate, nullptr);
    }
    AVBufferRef* reference = sized.pool == nullptr ? nullptr : av_buffer_pool_get(sized.pool);
    if (reference == nullptr) {
        return nullptr;
    }
    Block& block = Block::of(reference);
    in_use_ += size;
    largest_buffer_ = std::max(largest_buffer(), size);
    if (block.has_pages) {
        --sized.idle_with_pages;
    } else {
        block.has_pages = true;
        resident_ += size;
        empty_idle_buffers();
    }
    return {&block.piece, [pools = shared_from_this(), reference](const SharedMemory::Piece*) {
                pools->give_back(reference);
            }};
}

void Pools::give_back(AVBufferRef* reference) {
    const std::lock_guard lock(mutex_);
    const std::size_t size = Block::of(reference).piece.size;
    in_use_ -= size;
    ++classes_[size].idle_with_pages;
    av_buffer_unref(&reference);
}

void Pools::empty_idle_buffers() {
    // The slack keeps a steady stream of frames from giving up pages that it needs again at once.
    if (resident() <= std::max(budget(), in_use()) + (budget() / 4)) {
        return;
    }
    for (auto& [size, sized] : classes_) {
        // A pool is a stack, and those without pages lie at its bottom.
        std::vector<AVBufferRef*> idle;
        while (sized.idle_with_pages > 0) {
            AVBufferRef* reference = av_buffer_pool_get(sized.pool);
            if (reference == nullptr) {
                break;
            }
            idle.push_back(reference);
            if (Block& block = Block::of(reference); block.has_pages) {
                SharedMemory::empty(block.piece);
                block.has_pages = false;
                resident_ -= size;
                --sized.idle_with_pages;
            }
        }
        for (AVBufferRef*& reference : idle) {
            av_buffer_unref(&reference);
        }
    }
}

} // namespace bp::host
