#include "sdi/channel_status.hpp"

#include "base/text.hpp"
#include "sdi/crc.hpp"

#include <algorithm>

namespace bp::sdi::audio {
namespace {

struct Meaning {
    int byte;
    std::uint8_t mask;
    std::uint8_t value;
    const char* words;
};

constexpr std::array meanings{
    Meaning{0, 0xC0, 0x80, "48 kHz"},        Meaning{0, 0xC0, 0x40, "44.1 kHz"},
    Meaning{0, 0xC0, 0xC0, "32 kHz"},        Meaning{0, 0x20, 0x20, "unlocked"},
    Meaning{1, 0x0F, 0x02, "stereo"},        Meaning{1, 0x0F, 0x04, "mono"},
    Meaning{1, 0x0F, 0x08, "two channels"},  Meaning{2, 0x3F, 0x2C, "24 bits"},
    Meaning{2, 0x3F, 0x0C, "20 bits"},       Meaning{2, 0x3F, 0x04, "up to 24 bits"},
    Meaning{2, 0x3F, 0x28, "20 bits"},       Meaning{2, 0x3F, 0x08, "16 bits"},
    Meaning{0, 0x1C, 0x04, "no emphasis"},   Meaning{0, 0x1C, 0x0C, "50/15 µs emphasis"},
    Meaning{0, 0x1C, 0x1C, "J.17 emphasis"},
};

} // namespace

ChannelStatus ChannelStatus::usual() {
    ChannelStatus status{{0x85, 0x08, 0x2C}};
    status.bytes.back() = channel_status_crc(std::span(status.bytes).first(23));
    return status;
}

bool ChannelStatus::has_wrong_crc() const {
    const bool is_least = bytes == std::array<std::uint8_t, bits / 8>{1};
    return is_professional() && !is_least &&
           bytes.back() != channel_status_crc(std::span(bytes).first(23));
}

std::string ChannelStatus::to_string() const {
    std::vector<std::string> parts{is_professional() ? "professional" : "consumer",
                                   is_pcm() ? "PCM" : "not PCM"};
    for (const Meaning& meaning : meanings) {
        if (is_professional() && (bytes.at(meaning.byte) & meaning.mask) == meaning.value) {
            parts.emplace_back(meaning.words);
        }
    }
    if (has_wrong_crc()) {
        parts.emplace_back("wrong CRC");
    }
    return base::join(parts, ", ");
}

} // namespace bp::sdi::audio
