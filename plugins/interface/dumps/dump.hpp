// Files that hold ancillary data and nothing else.
#pragma once

#include "base/files.hpp"
#include "sdi/packet.hpp"

#include "interface/dumps/bits.hpp"
#include "interface/dumps/store.hpp"
#include <backporch/call.hpp>

namespace bp::sdi {

inline constexpr Parameter dump_rate_parameter{
    .id = "rate",
    .type = Type::text,
    .label = "Frame rate",
    .unit = "frames/s",
    .help = "Without it, the rate is found from the file or assumed."};

/// As typed, or else `found` in the file, or else the `usual` one with a note.
Rational dump_rate(const Setup& setup, std::optional<Rational> found, Rational usual);
/// Sets the output of a source.
void declare_dump(Setup& setup, std::int64_t frames, Rational rate, const char* coding);
void declare_dump(Setup& setup, PacketStore& store, const char* coding);
Frame dump_frame(const Call& call, const std::vector<Packet>& packets);

/// A file that is read from start to end, a large piece at a time.
class Scanner {
public:
    explicit Scanner(const std::string& path) : file_(path) {}

    /// Fewer bytes at the end of the file. They last until the next call.
    std::string_view peek(std::size_t size);
    void skip(std::size_t size) { next_ += size; }

private:
    base::InputFile file_;
    std::string buffer_;
    std::int64_t buffer_start_ = 0;
    std::size_t next_ = 0;
};

} // namespace bp::sdi
