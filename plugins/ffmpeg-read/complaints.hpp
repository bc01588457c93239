// Hears what FFmpeg logs about one of its objects. Much damage is reported in no other way.
#pragma once

#include <string>
#include <string_view>

namespace bp::reading {

class Complaints {
public:
    /// Says whether a message, given by its level and its printf format, means damage.
    using Filter = bool (*)(int level, std::string_view format);

    /// A codec's context must have its own address as `opaque`.
    Complaints(const void* object, Filter filter);
    Complaints(const Complaints&) = delete;
    Complaints& operator=(const Complaints&) = delete;
    ~Complaints();

    /// The first one since the last call; empty if there was none.
    std::string take();

private:
    const void* object_;
};

} // namespace bp::reading
