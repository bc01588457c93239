#include "ffmpeg-read/file.hpp"

#include "transport/mending.hpp"

#include <backporch/error.hpp>

#include <algorithm>
#include <cerrno>
#include <fcntl.h>
#include <sys/stat.h>
#include <system_error>
#include <unistd.h>

namespace bp::reading {
namespace {

std::int64_t checked(std::int64_t got) {
    if (got < 0) {
        throw std::system_error(static_cast<int>(-got), std::generic_category(),
                                "it cannot be read");
    }
    return got;
}

} // namespace

File::File(std::string path) : path_(std::move(path)) {
    // Without O_NONBLOCK, opening a pipe would wait for a writer.
    descriptor_ = ::open(path_.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor_ < 0) {
        const int error = errno;
        if (error == ENOENT && path_.find("://") != std::string::npos) {
            throw Refusal("it is an address, and only local files are read");
        }
        throw Refusal("it cannot be opened: " + std::generic_category().message(error));
    }
    struct stat status{};
    if (::fstat(descriptor_, &status) != 0 || !S_ISREG(status.st_mode)) {
        ::close(descriptor_);
        throw Refusal("it is not a regular file; pipes and devices cannot be read in any order");
    }
    size_ = status.st_size;
}

File::~File() {
    ::close(descriptor_);
}

std::int64_t File::try_read_raw(std::int64_t position,
                                std::span<std::uint8_t> bytes) const noexcept {
    // A file that is still being written keeps the length that it had when it was opened.
    const auto wanted = std::clamp<std::int64_t>(size_ - position, 0, std::ssize(bytes));
    std::int64_t done = 0;
    while (done < wanted) {
        const auto got = ::pread(descriptor_, &bytes[done], wanted - done, position + done);
        if (got == 0) {
            has_shrunk_ = true;
            break;
        }
        if (got < 0 && errno != EINTR) {
            return -errno;
        }
        done += std::max<std::int64_t>(got, 0);
    }
    return done;
}

auto File::raw_reader() const {
    return [this](std::int64_t position, std::span<std::uint8_t> bytes) {
        return checked(try_read_raw(position, bytes));
    };
}

bool File::start_mending() {
    is_mending_ = transport::can_be_mended(raw_reader(), size_);
    return is_mending_;
}

std::int64_t File::try_read(std::int64_t position, std::span<std::uint8_t> bytes) const noexcept {
    if (!is_mending_ || position < 0) {
        return try_read_raw(position, bytes);
    }
    try {
        return transport::read_mended(raw_reader(), position, bytes);
    } catch (const std::system_error& error) {
        return -error.code().value();
    } catch (const std::exception&) {
        return -ENOMEM;
    }
}

std::vector<std::uint8_t> File::read(std::int64_t position, std::int64_t count) const {
    std::vector<std::uint8_t> bytes(std::clamp<std::int64_t>(size_ - position, 0, count));
    bytes.resize(checked(try_read(position, bytes)));
    require_whole();
    return bytes;
}

void File::require_whole() const {
    if (has_shrunk_) {
        throw std::runtime_error("the file has become shorter since it was opened");
    }
}

} // namespace bp::reading
