#include "interface/files/word_file.hpp"

#include "sdi/serial.hpp"

#include <algorithm>

namespace bp::sdi {
namespace {

/// Before a serial place, for the descrambler to settle, and after it for its wide reads.
constexpr int spare_bytes = 8;

std::int64_t byte_of_bit(std::int64_t bit) {
    return bit >> 3;
}

void keep_ten_bits(std::span<Word> words) {
    for (Word& word : words) {
        word &= all_ones;
    }
}

} // namespace

std::string WordFile::bytes_at(std::int64_t offset, std::int64_t size) const {
    const std::int64_t before = std::clamp<std::int64_t>(-offset, 0, size);
    std::string bytes = file_.read(std::max<std::int64_t>(offset, 0), size - before);
    bytes.insert(0, before, '\0');
    bytes.resize(size);
    return bytes;
}

void WordFile::read(std::int64_t place, std::span<Word> words) const {
    if (layer_ == Layer::serial) {
        const std::int64_t first = byte_of_bit(place) - spare_bytes;
        deserialise(
            bytes_at(first, (std::ssize(words) * word_bits / 8) + (std::int64_t{3} * spare_bytes)),
            place - (8 * first), words);
        return;
    }
    const std::size_t before = std::min<std::size_t>(place < 0 ? (1 - place) / 2 : 0, words.size());
    base::Pieces pieces;
    pieces.add(words.data() + before, words.subspan(before).size_bytes());
    const std::int64_t bytes =
        before < words.size()
            ? file_.read(place + (2 * std::ssize(words.first(before))), std::move(pieces))
            : 0;
    std::ranges::fill(words.first(before), 0);
    std::ranges::fill(words.subspan(before + (bytes / 2)), 0);
    keep_ten_bits(words);
}

void WordFile::read(std::int64_t place, std::span<const std::span<Word>> runs) const {
    base::Pieces pieces;
    std::int64_t length = 0;
    for (const std::span<Word> run : runs) {
        pieces.add(run.data(), run.size_bytes());
        length += std::ssize(run) * word();
    }
    if (layer_ == Layer::parallel && place >= 0 && file_.read(place, std::move(pieces)) == length) {
        std::ranges::for_each(runs, keep_ten_bits);
        return;
    }
    for (const std::span<Word> run : runs) {
        read(place, run);
        place += std::ssize(run) * word();
    }
}

std::optional<std::int64_t> WordFile::find_preamble(std::int64_t from, std::int64_t count) const {
    if (layer_ == Layer::serial) {
        const std::int64_t first = byte_of_bit(from) - spare_bytes;
        const auto bit = find_serial_preamble(
            bytes_at(first, (count / 8) + (std::int64_t{2} * spare_bytes)), from - (8 * first));
        return bit ? std::optional(*bit + (8 * first)) : std::nullopt;
    }
    // An 8-bit path may have left the two lowest bits of 3FF at anything.
    constexpr std::string_view rest("\x03\0\0\0\0", 5);
    const std::string bytes = bytes_at(from, count + std::ssize(rest));
    for (std::size_t at = bytes.find(rest, 1); at != std::string::npos;
         at = bytes.find(rest, at + 1)) {
        if (static_cast<std::uint8_t>(bytes[at - 1]) >= 0xFC) {
            return from + static_cast<std::int64_t>(at) - 1;
        }
    }
    return std::nullopt;
}

std::optional<Reference> WordFile::find(std::int64_t from, std::int64_t end) const {
    end = std::min(end, size());
    // It grows, so that little is read in vain where references are close together.
    std::int64_t stretch = std::int64_t{16} * word();
    const std::int64_t longest = std::int64_t{16'384} * word();
    for (from = std::max<std::int64_t>(from, 0); from < end;
         from += std::exchange(stretch, std::min(4 * stretch, longest))) {
        const std::optional<std::int64_t> place =
            find_preamble(from, std::min(stretch, end - from));
        if (!place || *place >= end) {
            continue;
        }
        std::array<Word, 10> words{};
        read(*place, words);
        if (words[3] != 0) {
            return Reference{*place, 1, {words[3], words[4], words[5]}};
        }
        return words[4] != 0 ? Reference{*place, 0, {words[4]}}
                             : Reference{*place - word(), 2, {words[5], words[7], words[9]}};
    }
    return std::nullopt;
}

} // namespace bp::sdi
