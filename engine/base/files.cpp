#include "base/files.hpp"

#include "base/text.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <system_error>

namespace bp::base {
namespace {

std::string with_reason(const char* failure) {
    const int code = errno;
    return std::string(failure) + ": " + lower_case(std::generic_category().message(code));
}

} // namespace

void Pieces::add(const void* data, std::size_t size) {
    if (size == 0) {
        return;
    }
    if (!empty() && static_cast<char*>(runs_.back().iov_base) + runs_.back().iov_len == data) {
        runs_.back().iov_len += size;
    } else {
        runs_.push_back({const_cast<void*>(data), size});
    }
}

void Pieces::add(const Frame& frame) {
    for (int index = 0; index < frame.plane_count(); ++index) {
        const bp_plane plane = frame.raw_plane(index);
        const std::size_t row_bytes = std::size_t(plane.shape.width) * plane.shape.sample_bytes;
        for (int y = 0; y < plane.shape.height; ++y) {
            add(static_cast<const char*>(plane.data) + (y * plane.stride), row_bytes);
        }
    }
}

std::span<const iovec> Pieces::batch() const {
    return std::span(runs_).subspan(next_, std::min<std::size_t>(runs_.size() - next_, IOV_MAX));
}

void Pieces::drop_front(std::size_t bytes) {
    while (bytes > 0) {
        iovec& run = runs_[next_];
        const std::size_t taken = std::min(bytes, run.iov_len);
        run = {static_cast<char*>(run.iov_base) + taken, run.iov_len - taken};
        bytes -= taken;
        next_ += run.iov_len == 0 ? 1 : 0;
    }
}

// Without O_NONBLOCK, opening a named pipe would wait for a writer.
InputFile::InputFile(const std::string& path)
    : descriptor_(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
    if (descriptor_ < 0) {
        throw Refusal(with_reason("it cannot be opened"));
    }
    struct stat facts{};
    if (fstat(descriptor_, &facts) != 0 || !S_ISREG(facts.st_mode)) {
        close(descriptor_);
        throw Refusal("it is not a regular file");
    }
    size_ = facts.st_size;
}

InputFile::~InputFile() {
    close(descriptor_);
}

std::string InputFile::read(std::int64_t offset, std::size_t size) const {
    std::string bytes(size, '\0');
    Pieces pieces;
    pieces.add(bytes.data(), size);
    bytes.resize(read(offset, std::move(pieces)));
    return bytes;
}

std::int64_t InputFile::read(std::int64_t offset, Pieces pieces) const {
    std::int64_t total = 0;
    while (!pieces.empty()) {
        const auto batch = pieces.batch();
        const ssize_t count =
            preadv(descriptor_, batch.data(), static_cast<int>(batch.size()), offset + total);
        if (count == 0 && offset + total < size_) {
            throw std::runtime_error("the file has become shorter since it was opened");
        }
        if (count == 0) {
            break;
        }
        if (count > 0) {
            pieces.drop_front(count);
            total += count;
        } else if (errno != EINTR) {
            throw std::runtime_error(with_reason("it cannot be read"));
        }
    }
    return total;
}

OutputFile::OutputFile(const std::string& path)
    : descriptor_(open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666)) {
    if (descriptor_ < 0) {
        throw std::runtime_error(with_reason("it cannot be created"));
    }
}

OutputFile::~OutputFile() {
    if (descriptor_ >= 0) {
        ::close(descriptor_);
    }
}

void OutputFile::write(std::string_view bytes) const {
    Pieces pieces;
    pieces.add(bytes.data(), bytes.size());
    write(std::move(pieces));
}

void OutputFile::write(Pieces pieces) const {
    while (!pieces.empty()) {
        const auto batch = pieces.batch();
        const ssize_t count = writev(descriptor_, batch.data(), static_cast<int>(batch.size()));
        if (count >= 0) {
            pieces.drop_front(count);
        } else if (errno != EINTR) {
            throw std::runtime_error(with_reason("it cannot be written"));
        }
    }
}

void OutputFile::close() {
    if (::close(std::exchange(descriptor_, -1)) != 0) {
        throw std::runtime_error(with_reason("it cannot be written"));
    }
}

} // namespace bp::base
