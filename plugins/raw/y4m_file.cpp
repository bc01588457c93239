#include "raw/y4m_file.hpp"

#include <fmt/core.h>

namespace bp::raw {
namespace {

constexpr std::size_t longest_line = 4096;
constexpr auto bare_line_bytes = static_cast<std::int64_t>(y4m_frame_line.size());

bool is_frame_line(std::string_view line) {
    return line == y4m_frame_line || (line.starts_with("FRAME ") && line.ends_with('\n'));
}

/// From the I tag of a FRAME line, whose first letter says how the frame is shown.
Scan scan_of_frame(std::string_view line) {
    const auto shows = [line](std::string_view tag) { return line.find(tag) != line.npos; };
    if (shows(" It") || shows(" IT")) {
        return Scan::top_first;
    }
    return shows(" Ib") || shows(" IB") ? Scan::bottom_first : Scan::progressive;
}

/// Every bit that is set in any sample. The lanes let the compiler keep it in vector registers.
std::uint16_t bits_used(std::span<const std::uint16_t> samples) {
    constexpr std::size_t block = 32;
    std::array<std::uint16_t, block> lanes{};
    const std::size_t whole = samples.size() - (samples.size() % block);
    for (std::size_t at = 0; at < whole; at += block) {
#pragma GCC unroll 32
        for (std::size_t lane = 0; lane < block; ++lane) {
            lanes[lane] |= samples[at + lane];
        }
    }
    std::uint16_t bits = 0;
    for (const std::uint16_t value : lanes) {
        bits |= value;
    }
    for (const std::uint16_t value : samples.subspan(whole)) {
        bits |= value;
    }
    return bits;
}

/// Later steps index tables by code, so none may exceed the depth. True if any did.
bool clamp_to_depth(const NewFrame& frame, const PictureFormat& format) {
    if (format.depth == 8 || format.depth == 16) {
        return false;
    }
    const auto largest = static_cast<std::uint16_t>(format.max_code());
    bool clamped = false;
    for (int index = 0; index < frame.plane_count(); ++index) {
        const auto plane = frame.write<std::uint16_t>(index);
        for (int y = 0; y < plane.height; ++y) {
            const auto row = plane.row(y);
            if (bits_used(row) > largest) {
                std::ranges::replace_if(row, [=](auto code) { return code > largest; }, largest);
                clamped = true;
            }
        }
    }
    return clamped;
}

} // namespace

std::optional<std::string> read_y4m_line(const base::InputFile& file) {
    const std::string start = file.read(0, longest_line);
    if (!start.starts_with(y4m_magic)) {
        return std::nullopt;
    }
    return start.substr(0, start.find('\n'));
}

Y4mFile::Y4mFile(const Setup& setup) : file_(setup.path()) {
    const auto line = read_y4m_line(file_);
    if (!line) {
        throw Refusal("it does not start with YUV4MPEG2, so it is no Y4M file");
    }
    first_start_ = std::ssize(*line) + 1;
    if (first_start_ > file_.size() || line->size() == longest_line) {
        throw Refusal("its Y4M header has no end");
    }
    header_ = parse_y4m_header(*line);
    for (const PlaneShape& shape : header_.picture.shapes()) {
        sample_bytes_ += std::int64_t{shape.width} * shape.height * shape.sample_bytes;
    }

    frames_ = (file_.size() - first_start_) / (bare_line_bytes + sample_bytes_);
    if (!is_evenly_spaced()) {
        walk_frames(setup);
    }
    if (frames_ == 0) {
        throw Refusal(fmt::format("it ends before its first frame, which needs {} bytes for {}x{}",
                                  sample_bytes_, header_.picture.width, header_.picture.height));
    }
    if (start_of(frames_) < file_.size()) {
        setup.report_damage(
            fmt::format("the file ends within frame {}, which is dropped", frames_));
    }
    if (header_.mixed_scan) {
        header_.picture.scan = scan_of_frame(frame_line_at(first_start_));
        setup.warn("its frames differ in interlacing; all are taken to be like the first");
    }
}

std::int64_t Y4mFile::start_of(std::int64_t frame) const {
    return starts_.empty() ? first_start_ + (frame * (bare_line_bytes + sample_bytes_))
                           : starts_.at(frame);
}

/// A line that is spoilt is taken to have been a bare one.
std::string Y4mFile::frame_line_at(std::int64_t offset) const {
    const std::string bytes = file_.read(offset, longest_line);
    const std::string line = bytes.substr(0, bytes.find('\n') + 1);
    return is_frame_line(line) ? line : std::string(y4m_frame_line);
}

/// Parameters on any line would shift all later ones, so a look at a few saves a seek to every
/// frame. Each line is checked when its frame is read.
bool Y4mFile::is_evenly_spaced() const {
    constexpr std::int64_t most_looks = 32;
    const std::int64_t step = (frames_ / most_looks) + 1;
    for (std::int64_t frame = frames_ - 1; frame >= 0; frame -= step) {
        if (file_.read(start_of(frame), y4m_frame_line.size()) != y4m_frame_line) {
            return false;
        }
    }
    return frame_line_at(first_start_) == y4m_frame_line;
}

void Y4mFile::walk_frames(const Setup& setup) {
    for (std::int64_t start = first_start_; start <= file_.size();) {
        setup.stop_if_cancelled();
        starts_.push_back(start);
        start += std::ssize(frame_line_at(start)) + sample_bytes_;
    }
    frames_ = std::ssize(starts_) - 1;
}

Frame Y4mFile::read(const Call& call) const {
    const std::int64_t start = start_of(call.frame_number());
    const std::int64_t size = start_of(call.frame_number() + 1) - start;
    std::string line(size - sample_bytes_, '\0');
    NewFrame frame = call.new_frame(header_.picture.shapes());

    base::Pieces pieces;
    pieces.add(line.data(), line.size());
    pieces.add(frame);
    if (file_.read(start, std::move(pieces)) != size) {
        throw std::runtime_error("the file has become shorter since it was opened");
    }
    if (clamp_to_depth(frame, header_.picture)) {
        frame.mark_damaged(fmt::format("it has samples beyond {} bits", header_.picture.depth));
    }
    if (!is_frame_line(line)) {
        frame.mark_damaged("its FRAME marker is missing");
    }
    if (header_.timecode) {
        frame.set_side(*header_.timecode + call.frame_number());
    }
    return frame;
}

} // namespace bp::raw
