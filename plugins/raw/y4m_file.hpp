// An open YUV4MPEG2 file: where its frames lie, and reading one.
#pragma once

#include "base/files.hpp"
#include "raw/y4m_header.hpp"

#include <backporch/call.hpp>

namespace bp::raw {

/// The header without its newline; nothing if this is no Y4M file.
std::optional<std::string> read_y4m_line(const base::InputFile& file);

/// Constant once open, so any number of threads may read frames from it.
class Y4mFile {
public:
    explicit Y4mFile(const Setup& setup);

    [[nodiscard]] const Y4mHeader& header() const { return header_; }
    [[nodiscard]] std::int64_t frames() const { return frames_; }
    /// The call's frame, marked if it is damaged.
    [[nodiscard]] Frame read(const Call& call) const;

private:
    [[nodiscard]] std::int64_t start_of(std::int64_t frame) const;
    [[nodiscard]] std::string frame_line_at(std::int64_t offset) const;
    [[nodiscard]] bool is_evenly_spaced() const;
    void walk_frames(const Setup& setup);

    base::InputFile file_;
    Y4mHeader header_;
    std::int64_t first_start_ = 0;
    std::int64_t sample_bytes_ = 0; ///< Of one frame.
    std::int64_t frames_ = 0;
    /// Where each FRAME line starts, and then the end. Empty if all those lines are bare.
    std::vector<std::int64_t> starts_;
};

} // namespace bp::raw
