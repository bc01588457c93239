#include "dv100/inspect/frames.hpp"

#include "dif/sound.hpp"

#include <fmt/core.h>

namespace bp::dv100 {
namespace {

/// For a packet that is too damaged to tell.
const dif::System* likeliest_system(std::int64_t packet_bytes, const Stream& stream) {
    const PictureFormat format = stream.picture();
    const dif::System* best = nullptr;
    for (const dif::System& system : dif::systems()) {
        const bool suits = system.width == format.width && system.height == format.height &&
                           system.rate() == stream.rate;
        if (suits && (best == nullptr ||
                      (system.bytes() == packet_bytes && best->bytes() != packet_bytes))) {
            best = &system;
        }
    }
    return best;
}

} // namespace

std::unique_ptr<dif::Picture> blocks_of(const Frame& frame, const Stream& stream) {
    const auto packet = packet_of(frame);
    if (!packet) {
        return nullptr;
    }
    const dif::System* system = dif::identify(*packet);
    if (system == nullptr || (!system->is_dv100() && system->height != stream.picture().height &&
                              system->bytes() != std::ssize(*packet))) {
        system = likeliest_system(std::ssize(*packet), stream);
    }
    return system == nullptr ? nullptr : std::make_unique<dif::Picture>(*system, *packet);
}

std::vector<Health> health_of_blocks(const dif::Picture& picture, const Context& context) {
    std::vector<Health> health(picture.system().blocks(), Health::good);
    for (const dif::Segment& segment : dif::segments_of(picture.system(), picture.half())) {
        for (int block = segment.block; block < segment.block + dif::segment_macroblocks; ++block) {
            if (dif::is_flagged_lost(picture, block)) {
                health[block] = picture.has(block) ? Health::flagged : Health::absent;
            } else if (dif::Status::of(picture.block(block)).is_concealed()) {
                health[block] = Health::concealed;
            }
        }
    }
    if (picture.system().is_dv100()) {
        for (const Loss& loss : decode_picture(picture, nullptr, workers_of(context)).lost) {
            health[loss.block] = loss.health;
        }
    }
    return health;
}

std::string structure_words(const dif::Picture& picture) {
    std::string fault = picture.structure_fault();
    const std::vector<dif::Pack> labels = picture.subcode_copies(dif::PackType::timecode);
    const auto agreeing = std::ranges::count(labels, dif::commonest(labels).value_or(dif::Pack{}));
    if (fault.empty() && agreeing < std::ssize(labels)) {
        fault = fmt::format("only {} of its {} timecode packs agree", agreeing, labels.size());
    }
    return fault;
}

std::int64_t lost_samples(const dif::Picture& picture, int group, const dif::AudioSource& source) {
    std::vector<std::int16_t> samples(source.samples);
    std::int64_t lost = 0;
    for (int channel = 0; channel < (source.is_twelve_bit ? 2 : 1); ++channel) {
        dif::read_group(picture, group, source, channel == 1, samples);
        lost += std::ranges::count(samples, dif::bad_sample);
    }
    return lost;
}

std::uint32_t colour_of(Health health) {
    switch (health) {
    case Health::good:
        return 0;
    case Health::concealed:
        return concealed_colour;
    case Health::absent:
        return absent_colour;
    default:
        return lost_colour;
    }
}

const char* words_for(Health health) {
    constexpr std::array words{"good",
                               "concealed by the deck",
                               "lost: its block is missing",
                               "lost: it is flagged as an error",
                               "lost: it holds the error code",
                               "lost: no picture has such coefficients"};
    return words.at(static_cast<std::size_t>(health));
}

} // namespace bp::dv100
