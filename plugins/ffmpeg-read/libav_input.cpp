#include "ffmpeg-read/libav_input.hpp"

#include "ffmpeg-read/recognise.hpp"

#include "base/text.hpp"

#include <fmt/core.h>

#include <filesystem>

namespace bp::reading {
namespace {

constexpr int buffer_bytes = 32 << 10;
/// libavformat reads whatever is longer than its buffer straight into the packet.
constexpr int skimming_buffer_bytes = 1 << 10;

int refuse_other_files(AVFormatContext* /*context*/, AVIOContext** /*io*/, const char* /*url*/,
                       int /*flags*/, AVDictionary** /*options*/) {
    return AVERROR(EPERM);
}

} // namespace

void LibavInput::Close::operator()(AVIOContext* io) const {
    av_freep(static_cast<void*>(&io->buffer));
    avio_context_free(&io);
}

LibavInput::LibavInput(std::shared_ptr<const File> file, const AVInputFormat& format, int flags,
                       bool will_skim)
    : file_(std::move(file)) {
    const int size = will_skim ? skimming_buffer_bytes : buffer_bytes;
    io_.reset(libav::allocated(avio_alloc_context(
        static_cast<std::uint8_t*>(libav::allocated(av_malloc(size))), size, 0, this,
        [](void* self, std::uint8_t* bytes, int count) {
            return static_cast<LibavInput*>(self)->read({bytes, static_cast<std::size_t>(count)});
        },
        nullptr,
        [](void* self, std::int64_t offset, int whence) {
            return static_cast<LibavInput*>(self)->seek(offset, whence);
        })));

    libav::Dictionary options;
    options.set("protocol_whitelist", "none");
    options.set("pattern_type", "none");
    options.set("scan_all_pmts", "1");
    options.set("fix_teletext_pts", "0"); // It would make up stamps from the PCR.
    options.set("probesize", "50000000");
    if (is_one_of(format, {"wav", "w64"})) {
        options.set("max_size", "131072"); // Fewer packets to list.
    }
    // FFmpeg parses names, so it is shown only the extension.
    const std::string name =
        "file" + base::lower_case(std::filesystem::path(file_->path()).extension().string());

    AVFormatContext* context = libav::allocated(avformat_alloc_context());
    context->pb = io_.get();
    context->flags |= flags;
    context->io_open = refuse_other_files;
    const int result = avformat_open_input(&context, name.c_str(), &format, options.address());
    if (result < 0) {
        throw Refusal(fmt::format("it cannot be read as {}: {}",
                                  format.long_name != nullptr ? format.long_name : format.name,
                                  result == AVERROR_EOF ? "it ends within its header"
                                                        : "its header is damaged or unsupported"));
    }
    context_.reset(context);
}

void LibavInput::explore() {
    // A failure leaves tracks without a format, and those are reported one by one.
    avformat_find_stream_info(context_.get(), nullptr);
}

void LibavInput::skim(int bytes, std::vector<Span> hollows) {
    skimmed_bytes_ = std::max(bytes, skimming_buffer_bytes);
    hollows_ = std::move(hollows);
}

std::size_t LibavInput::bytes_to_fetch(std::span<std::uint8_t> bytes) const {
    if (!skimmed_bytes_) {
        return bytes.size();
    }
    const auto hollow = std::ranges::upper_bound(hollows_, position_, {}, &Span::end);
    if (hollow != hollows_.end() && hollow->contains(position_) &&
        position_ + std::ssize(bytes) <= hollow->end) {
        return 0;
    }
    const bool fills_buffer = std::less_equal()(io_->buffer, bytes.data()) &&
                              std::less()(bytes.data(), io_->buffer + io_->buffer_size);
    return fills_buffer ? bytes.size() : std::min(bytes.size(), *skimmed_bytes_);
}

int LibavInput::read(std::span<std::uint8_t> bytes) {
    bytes = bytes.first(std::clamp<std::int64_t>(file_->size() - position_, 0, std::ssize(bytes)));
    const std::span<std::uint8_t> fetched = bytes.first(bytes_to_fetch(bytes));
    const std::int64_t got = file_->try_read(position_, fetched);
    if (got < 0) {
        return static_cast<int>(got);
    }
    const std::int64_t count = got == std::ssize(fetched) ? std::ssize(bytes) : got;
    position_ += count;
    return count == 0 ? AVERROR_EOF : static_cast<int>(count);
}

std::int64_t LibavInput::seek(std::int64_t offset, int whence) {
    if ((whence & AVSEEK_SIZE) != 0) {
        return file_->size();
    }
    if ((whence & ~AVSEEK_FORCE) != SEEK_SET || offset < 0) {
        return AVERROR(EINVAL);
    }
    position_ = offset;
    return position_;
}

} // namespace bp::reading
