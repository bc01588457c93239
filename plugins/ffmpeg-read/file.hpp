// A local file, read by position.
#pragma once

#include <atomic>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace bp::reading {

using Bytes = std::span<const std::uint8_t>;

/// Any number of threads may read at once.
class File {
public:
    /// Refuses all but a regular file.
    explicit File(std::string path);
    File(const File&) = delete;
    File& operator=(const File&) = delete;
    ~File();

    [[nodiscard]] const std::string& path() const { return path_; }
    [[nodiscard]] std::int64_t size() const { return size_; }

    /// If it is a transport stream with DVB parity, it is read mended from now on. Returns whether
    /// it is. No other thread may have the file yet.
    bool start_mending();

    /// The number of bytes read, which is short only at the end of the file; or minus an errno.
    std::int64_t try_read(std::int64_t position, std::span<std::uint8_t> bytes) const noexcept;
    /// Short at the end of the file.
    [[nodiscard]] std::vector<std::uint8_t> read(std::int64_t position, std::int64_t count) const;
    /// Throws if any read has met the end too early. To FFmpeg that looks like damage.
    void require_whole() const;

private:
    std::int64_t try_read_raw(std::int64_t position, std::span<std::uint8_t> bytes) const noexcept;
    [[nodiscard]] auto raw_reader() const;

    std::string path_;
    int descriptor_ = -1;
    std::int64_t size_ = 0;
    bool is_mending_ = false;
    mutable std::atomic<bool> has_shrunk_ = false;
};

} // namespace bp::reading
