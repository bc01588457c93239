#include "dv100/assembly.hpp"

#include <algorithm>

namespace bp::dv100 {
namespace {

constexpr int id_bytes = 3;
// Table 29.
constexpr int status_concealed = 0b0110;
constexpr int status_error = 0b1111;

void set_status(std::span<std::uint8_t> block, int status) {
    block[3] = static_cast<std::uint8_t>((status << 4) | (block[3] & 0x0F));
}

/// Grey, with every area ended at once.
void write_lost_macroblock(std::span<std::uint8_t> block) {
    block[3] = 1;
    set_status(block, status_error);
    for (const int start : area_starts) {
        block[start] = 0;
        block[start + 1] = 0x06;
    }
}

} // namespace

Assembly::Assembly(const dif::System& system, int half, std::span<std::uint8_t> packet)
    : system_(system), half_(half), packet_(packet) {
    std::ranges::fill(packet, 0xFF);
    for (int sequence = 0; sequence < system.sequences(); ++sequence) {
        dif::BlockId id{(2 * half) + (sequence / system.channel_sequences()),
                        sequence % system.channel_sequences()};
        for (int place = 0; place < dif::sequence_blocks; ++place) {
            id.slot = dif::Slot::at(place);
            id.write(block((sequence * dif::sequence_blocks) + place));
        }
    }
}

std::span<std::uint8_t> Assembly::block(int index) const {
    return packet_.subspan(std::size_t{dif::block_bytes} * index, dif::block_bytes);
}

void Assembly::put(int sequence, int offset, const dif::Pack& pack) const {
    std::ranges::copy(pack, &packet_[(sequence * dif::sequence_bytes) + offset]);
}

void Assembly::copy_other_vaux(const dif::Picture& from) const {
    for (int sequence = 0; sequence < system_.sequences(); ++sequence) {
        for (int number = 0; number < dif::vaux_packs; ++number) {
            const dif::Pack pack = dif::pack_at(from.sequence(sequence), dif::vaux_offset(number));
            const bool is_ours = dif::type_of(pack) == dif::PackType::video_source ||
                                 dif::type_of(pack) == dif::PackType::video_control;
            if (!is_ours && from.has(sequence, {dif::Section::vaux, number / 15})) {
                put(sequence, dif::vaux_offset(number), pack);
            }
        }
    }
}

/// Tables 8 and 10.
void Assembly::write_subcode(int sequence, const Labels& labels) const {
    const bool is_first_half =
        2 * (sequence % system_.channel_sequences()) < system_.channel_sequences();
    const dif::Pack timecode =
        dif::TimecodePack{labels.timecode, labels.user_bits.flags}.pack(labels.user_bits.groups);
    for (int number = 0; number < dif::subcode_packs; ++number) {
        const int offset = dif::subcode_offset(number);
        const int application = number % 6 == 0 || number == 11 ? dif::Header().application : 7;
        std::uint8_t* const id = &packet_[(sequence * dif::sequence_bytes) + offset - 3];
        id[0] = static_cast<std::uint8_t>((is_first_half ? 0x80 : 0) | (application << 4) | 0x0F);
        id[1] = static_cast<std::uint8_t>(0xF0 | number);
        if (number % 6 == 3 || (is_first_half && number % 6 == 5) ||
            (number == 0 && labels.repeats_timecode)) {
            put(sequence, offset, timecode);
        } else if (is_first_half && number % 6 == 4) {
            put(sequence, offset, dif::groups_pack(labels.user_bits.groups));
        }
    }
}

void Assembly::write_labels(const Labels& labels) const {
    const bool is_50_hz = system_.is_50_hz;
    const dif::VideoSource video{is_50_hz, system_.is_paired() ? dif::VideoSource::dv100_720
                                                               : dif::VideoSource::dv100_1080};

    for (int sequence = 0; sequence < system_.sequences(); ++sequence) {
        dif::Header{.is_50_hz = is_50_hz}.write(block(sequence * dif::sequence_blocks));
        write_subcode(sequence, labels);
        put(sequence, dif::vaux_offset(dif::video_source_place(sequence)), video.pack());
        put(sequence, dif::vaux_offset(dif::video_source_place(sequence) + 1),
            labels.control.pack());
        if (labels.samples == 0) {
            continue;
        }
        const int group = 2 * sequence / system_.channel_sequences();
        const dif::AudioSource audio{
            .samples = labels.samples, .mode = group % 2, .is_50_hz = is_50_hz};
        const dif::AudioControl forward{.speed = is_50_hz ? 100 : 120};
        put(sequence, dif::aaux_offset(dif::audio_source_place(sequence)), audio.pack());
        put(sequence, dif::aaux_offset(dif::audio_source_place(sequence) + 1), forward.pack());
    }
}

void Assembly::flag(const LossMap& mended) const {
    for (const dif::Segment& segment : dif::segments_of(system_, half_)) {
        for (int member = 0; member < dif::segment_macroblocks; ++member) {
            if (mended.has_lost(segment.places.at(member))) {
                set_status(block(segment.block + member), status_concealed);
            }
        }
    }
}

void Assembly::copy_segments(const dif::Picture& from, const LossMap& mended) const {
    // Both lists are in the order of the places, which are the same in both halves.
    const auto& sources = dif::segments_of(system_, from.half());
    const auto& targets = dif::segments_of(system_, half_);
    for (std::size_t index = 0; index < sources.size(); ++index) {
        const bool is_copied = std::ranges::none_of(
            sources[index].places, [&](const dif::Place& place) { return mended.has_lost(place); });
        for (int member = 0; member < dif::segment_macroblocks; ++member) {
            const int source = sources[index].block + member;
            const std::span<std::uint8_t> target = block(targets[index].block + member);
            if (!is_copied) {
                set_status(target, dif::Status::of(from.block(source)).is_concealed()
                                       ? status_concealed
                                       : 0);
            } else if (!from.has(source)) {
                write_lost_macroblock(target);
            } else {
                std::ranges::copy(from.block(source).subspan(id_bytes), target.begin() + id_bytes);
                if (!from.header(source / dif::sequence_blocks).has_video) {
                    set_status(target, status_error);
                }
            }
        }
    }
}

} // namespace bp::dv100
