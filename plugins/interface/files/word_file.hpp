// A file of parallel words or of serial bits, read from any place in it.
#pragma once

#include "base/files.hpp"
#include "sdi/raster.hpp"

namespace bp::sdi {

enum class Layer : std::uint8_t { parallel, serial };

/// A timing reference that was found in a file.
struct Reference {
    std::int64_t place = 0;
    /// 0 for that of a composite raster.
    int streams = 0;
    /// Its last word, and the two of its stream that follow.
    std::array<Word, 3> words{};
};

/// Places count bytes of a parallel file and bits of a serial one, as either may be lost singly.
class WordFile {
public:
    WordFile(const std::string& path, Layer layer) : file_(path), layer_(layer) {}

    [[nodiscard]] std::int64_t size() const { return file_.size() * places_a_byte(); }
    /// The places of one word.
    [[nodiscard]] int word() const { return layer_ == Layer::serial ? word_bits : sizeof(Word); }

    /// Beyond the ends of the file, the words are of no use.
    void read(std::int64_t place, std::span<Word> words) const;
    /// The same for runs that lie end to end in the file, in fewer calls of the system.
    void read(std::int64_t place, std::span<const std::span<Word>> runs) const;

    /// The first whose last 3FF lies from `from` up to `end`.
    [[nodiscard]] std::optional<Reference> find(std::int64_t from, std::int64_t end) const;

private:
    [[nodiscard]] int places_a_byte() const { return layer_ == Layer::serial ? 8 : 1; }
    /// With zeros for what lies outside the file.
    [[nodiscard]] std::string bytes_at(std::int64_t offset, std::int64_t size) const;
    [[nodiscard]] std::optional<std::int64_t> find_preamble(std::int64_t from,
                                                            std::int64_t count) const;

    base::InputFile file_;
    Layer layer_;
};

} // namespace bp::sdi
