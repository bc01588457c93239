#include "host/contained/code.hpp"

#include "base/failure.hpp"
#include "host/library.hpp"

#include <fmt/core.h>

#include <cstring>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/sendfile.h>

namespace bp::host {
namespace {

Descriptor copy_in_memory(const std::string& path, const std::string& name) {
    constexpr std::size_t bytes_at_a_time = 1 << 24;
    const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
    Descriptor copy(memfd_create(name.substr(0, 200).c_str(), MFD_CLOEXEC));
    ssize_t count = 0;
    do {
        count = sendfile(copy.number(), file.number(), nullptr, bytes_at_a_time);
    } while (count > 0);
    if (count < 0) {
        throw Failure::failed(std::strerror(errno)).in("it cannot be copied");
    }
    return copy;
}

} // namespace

Code::Code(std::string file, std::string state, Loading how, std::shared_ptr<Log> lines,
           std::weak_ptr<IoThreads> threads)
    : path(std::move(file)), build(std::move(state)), loading(std::move(how)),
      log(std::move(lines)), closers(std::move(threads)) {
    require_whole_library(path);
    copy = copy_in_memory(path, name());
    if (!is_still_in_its_file()) {
        throw Failure::refused("it changed while it was being read");
    }
}

std::string Code::readable_path() const {
    return fmt::format("/proc/{}/fd/{}", getpid(), copy.number());
}

} // namespace bp::host
