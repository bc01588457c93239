// Frames: counted references to samples that the host allocated.
#pragma once

#include <backporch/stream.hpp>

#include <span>
#include <utility>

namespace bp {

/// A view of one plane. It does not keep the frame alive.
template <typename Sample> struct Plane {
    Sample* data = nullptr;
    std::ptrdiff_t stride = 0; ///< In samples.
    int width = 0;
    int height = 0;

    [[nodiscard]] std::span<Sample> row(int y) const {
        return {data + (y * stride), static_cast<std::size_t>(width)};
    }
    [[nodiscard]] Sample& at(int x, int y) const { return data[(y * stride) + x]; }

    /// Every second row: parity 0 is the top field.
    [[nodiscard]] Plane field(int parity) const {
        return {data + (parity * stride), stride * 2, width, (height + 1 - parity) / 2};
    }
};

/// Calls `body` with a std::uint8_t or a std::uint16_t, whichever holds the picture's samples.
template <typename Body> decltype(auto) with_sample_type(const PictureFormat& format, Body body) {
    return format.depth > 8 ? body(std::uint16_t{}) : body(std::uint8_t{});
}

class Frame {
public:
    Frame() = default;
    /// Takes a reference of its own.
    Frame(const bp_host* host, const bp_frame* handle) : host_(host), handle_(handle) {
        if (handle_ != nullptr) {
            host_->retain_frame(handle_);
        }
    }
    Frame(const Frame& other) : Frame(other.host_, other.handle_) {}
    Frame(Frame&& other) noexcept
        : host_(other.host_), handle_(std::exchange(other.handle_, nullptr)) {}
    Frame& operator=(Frame other) noexcept {
        std::swap(host_, other.host_);
        std::swap(handle_, other.handle_);
        return *this;
    }
    ~Frame() {
        if (handle_ != nullptr) {
            host_->release_frame(handle_);
        }
    }

    explicit operator bool() const { return handle_ != nullptr; }
    [[nodiscard]] const bp_host* host() const { return host_; }
    [[nodiscard]] const bp_frame* handle() const { return handle_; }

    [[nodiscard]] int plane_count() const { return host_->plane_count(handle_); }
    [[nodiscard]] bp_plane raw_plane(int index) const { return host_->plane(handle_, index); }

    template <typename Sample> [[nodiscard]] Plane<const Sample> plane(int index) const {
        return typed_plane<const Sample>(index);
    }
    /// Of a run of sound.
    [[nodiscard]] std::span<const float> channel(int index) const {
        return plane<float>(0).row(index);
    }

    [[nodiscard]] std::optional<std::string_view> side_bytes(const char* id) const {
        std::size_t size = 0;
        const void* data = host_->side_data(handle_, id, &size);
        if (data == nullptr) {
            return std::nullopt;
        }
        return std::string_view(static_cast<const char*>(data), size);
    }
    template <typename Record> [[nodiscard]] std::optional<Record> side() const {
        const auto bytes = side_bytes(Record::record_id);
        return bytes ? std::optional(record_from<Record>(*bytes)) : std::nullopt;
    }
    [[nodiscard]] std::optional<std::string_view> damage() const {
        return side_bytes(BP_RECORD_DAMAGE);
    }

protected:
    template <typename Sample> [[nodiscard]] Plane<Sample> typed_plane(int index) const {
        const bp_plane raw = raw_plane(index);
        constexpr auto sample_bytes = static_cast<std::ptrdiff_t>(sizeof(Sample));
        if (raw.shape.sample_bytes != sample_bytes) {
            throw std::logic_error("a plane is missing, or was read with the wrong sample type");
        }
        return {static_cast<Sample*>(raw.data), raw.stride / sample_bytes, raw.shape.width,
                raw.shape.height};
    }

private:
    const bp_host* host_ = nullptr;
    const bp_frame* handle_ = nullptr;
};

/// A frame that has not been delivered yet.
class NewFrame : public Frame {
public:
    /// Takes over the caller's reference.
    NewFrame(const bp_host* host, bp_frame* handle) : Frame(host, handle), writable_(handle) {
        if (handle == nullptr) {
            throw std::runtime_error("there is not enough memory for a frame");
        }
        host->release_frame(handle);
    }

    /// The same samples, not to be written, with side data that may be changed.
    static NewFrame derived_from(const Frame& frame) {
        return {frame.host(), frame.host()->derive_frame(frame.handle())};
    }

    template <typename Sample> [[nodiscard]] Plane<Sample> write(int index) const {
        return typed_plane<Sample>(index);
    }
    [[nodiscard]] std::span<float> write_channel(int index) const {
        return write<float>(0).row(index);
    }

    void set_side_bytes(const char* id, std::string_view bytes, std::uint32_t flags) {
        host()->set_side_data(writable_, {id, bytes.empty() ? "" : bytes.data(), bytes.size()},
                              flags);
    }
    template <typename Record> void set_side(const Record& record) {
        set_side_bytes(Record::record_id, bytes_of(record), Record::side_flags);
    }
    void remove_side(const char* id) { host()->set_side_data(writable_, {id, nullptr, 0}, 0); }
    void mark_damaged(std::string_view what) {
        set_side_bytes(BP_RECORD_DAMAGE, what, BP_SIDE_SPREADS);
    }

private:
    bp_frame* writable_;
};

} // namespace bp
