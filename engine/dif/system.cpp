#include "dif/system.hpp"

#include "dif/packs.hpp"

#include <algorithm>
#include <array>

namespace bp::dif {
namespace {

constexpr std::array all{System{"DV25 525/60", Family::dv25_411, false, 720, 480, 1},
                         System{"DV25 625/50", Family::dv25_420, true, 720, 576, 1},
                         System{"DVCPRO 625/50", Family::dv25_411, true, 720, 576, 1},
                         System{"DV50 525/60", Family::dv50, false, 720, 480, 2},
                         System{"DV50 625/50", Family::dv50, true, 720, 576, 2},
                         System{"DV100 1080/60i", Family::dv100_1080, false, 1280, 1080, 4},
                         System{"DV100 1080/50i", Family::dv100_1080, true, 1440, 1080, 4},
                         System{"DV100 720/60p", Family::dv100_720, false, 960, 720, 2},
                         System{"DV100 720/50p", Family::dv100_720, true, 960, 720, 2}};

const System* system_of(const Header& header, int signal_type) {
    const bool is_consumer_625 = header.is_50_hz && header.application == 0;
    Family family = is_consumer_625 ? Family::dv25_420 : Family::dv25_411;
    switch (signal_type) {
    case VideoSource::dv25:
        break;
    case VideoSource::dv50:
        family = Family::dv50;
        break;
    case VideoSource::dv100_1080:
    case VideoSource::dv100_1035:
        family = Family::dv100_1080;
        break;
    case VideoSource::dv100_720:
        family = Family::dv100_720;
        break;
    default:
        return nullptr;
    }
    return std::ranges::find_if(all, [&](const System& system) {
        return system.family == family && system.is_50_hz == header.is_50_hz;
    });
}

/// Some writers get DSF or the source pack wrong; the sequences themselves tell which.
bool has_twelve_sequences(Bytes bytes) {
    for (std::size_t at = 0; at < std::min<std::size_t>(bytes.size(), 12 * sequence_bytes);
         at += sequence_bytes) {
        if (starts_sequence(bytes.subspan(at)) && BlockId::of(bytes.subspan(at))->sequence >= 10) {
            return true;
        }
    }
    return false;
}

} // namespace

std::span<const System> systems() {
    return all;
}

const System* identify(Bytes bytes) {
    constexpr int enough_votes = 3;
    std::array<int, all.size()> votes{};
    std::optional<Header> only_header;
    bool has_second_channel = false;
    while (bytes.size() >= head_bytes && std::ranges::max(votes) < enough_votes) {
        if (!starts_sequence(bytes)) {
            bytes = bytes.subspan(1);
            continue;
        }
        only_header = Header::of(bytes);
        has_second_channel = has_second_channel || BlockId::of(bytes)->channel % 2 == 1;
        if (const auto pack = find_vaux(bytes, PackType::video_source)) {
            const VideoSource source = VideoSource::of(*pack);
            Header header = *only_header;
            header.is_50_hz =
                header.is_50_hz == source.is_50_hz ? header.is_50_hz : has_twelve_sequences(bytes);
            if (const System* system = system_of(header, source.signal_type)) {
                ++votes.at(system - all.data());
            }
        }
        const bool is_next_in_step =
            bytes.size() > sequence_bytes && starts_sequence(bytes.subspan(sequence_bytes));
        bytes = bytes.subspan(is_next_in_step ? sequence_bytes : head_bytes);
    }
    if (const auto* most = std::ranges::max_element(votes); *most > 0) {
        return &all.at(most - votes.begin());
    }
    // Some writers of DV25 leave the pack out.
    return only_header && !has_second_channel ? system_of(*only_header, VideoSource::dv25)
                                              : nullptr;
}

} // namespace bp::dif
