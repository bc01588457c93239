#include "ffmpeg-read/complaints.hpp"

#include "base/text.hpp"
#include "libav/libav.hpp"

#include <cstdarg>
#include <cstdio>
#include <map>
#include <mutex>
#include <utility>

namespace bp::reading {
namespace {

struct Listener {
    Complaints::Filter filter = nullptr;
    std::array<char, 160> first{};
};

struct Listeners {
    std::mutex mutex;
    std::map<const void*, Listener> by_object;
};

/// Never destroyed, since FFmpeg may log until the process ends.
Listeners& listeners() {
    static auto* const all = new Listeners;
    return *all;
}

/// Each of a decoder's threads logs as a copy of its context, in which `opaque` names the original.
const void* owner_of(const void* object) {
    const bool is_codec =
        object != nullptr && *static_cast<const AVClass* const*>(object) == avcodec_get_class();
    return is_codec ? static_cast<const AVCodecContext*>(object)->opaque : object;
}

void hear(void* object, int level, const char* format, std::va_list arguments) {
    if (level <= AV_LOG_INFO) {
        const std::scoped_lock lock(listeners().mutex);
        const auto found = listeners().by_object.find(owner_of(object));
        if (found != listeners().by_object.end() && found->second.first[0] == '\0' &&
            found->second.filter(level, format)) {
            std::va_list copy;
            va_copy(copy, arguments);
            std::vsnprintf(found->second.first.data(), found->second.first.size(), format, copy);
            va_end(copy);
        }
    }
    av_log_default_callback(object, level, format, arguments);
}

} // namespace

Complaints::Complaints(const void* object, Filter filter) : object_(object) {
    static std::once_flag installed;
    std::call_once(installed, av_log_set_callback, hear);
    const std::scoped_lock lock(listeners().mutex);
    listeners().by_object[object_] = {.filter = filter};
}

Complaints::~Complaints() {
    const std::scoped_lock lock(listeners().mutex);
    listeners().by_object.erase(object_);
}

std::string Complaints::take() {
    const std::scoped_lock lock(listeners().mutex);
    const auto text = std::exchange(listeners().by_object[object_].first, {});
    return std::string(base::trimmed(text.data()));
}

} // namespace bp::reading
