#include "dif/picture.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace bp::dif {
namespace {

/// Where blocks are found to run on in order.
struct Lock {
    std::int64_t offset = 0;
    int index = 0;
};

std::optional<Lock> find_lock(Bytes packet, const System& system, Lock from) {
    constexpr int run = 3;
    for (auto at = from.offset; at + (run * block_bytes) <= std::ssize(packet); ++at) {
        const auto index = index_of(packet.subspan(at), system);
        const auto follows = [&](int step) {
            return index_of(packet.subspan(at + (step * block_bytes)), system) == *index + step;
        };
        if (index && *index >= from.index && follows(1) && follows(2)) {
            return Lock{at, *index};
        }
    }
    return std::nullopt;
}

/// Blocks that are merely overwritten keep their places. Where bytes were lost or added, the
/// block before is dropped too, as the slip probably lies within it.
std::vector<std::uint8_t> realign(Bytes packet, const System& system) {
    std::vector<std::uint8_t> placed(system.bytes());
    const auto place_of = [&](int index) { return placed.begin() + (index * block_bytes); };
    const Lock end{std::ssize(packet), system.blocks()};
    for (Lock at; at.index < end.index;) {
        const Bytes rest = packet.subspan(at.offset);
        if (rest.size() >= block_bytes && index_of(rest, system) == at.index) {
            std::ranges::copy(rest.first(block_bytes), place_of(at.index));
            at = {at.offset + block_bytes, at.index + 1};
            continue;
        }
        const Lock earliest{std::max<std::int64_t>(at.offset - block_bytes + 1, 0), at.index};
        const Lock next = find_lock(packet, system, earliest).value_or(end);
        if (next.offset - at.offset == std::int64_t{next.index - at.index} * block_bytes) {
            std::ranges::copy(rest.first(next.offset - at.offset), place_of(at.index));
        } else if (at.index > 0) {
            std::fill_n(place_of(at.index - 1), block_bytes, 0);
        }
        at = next;
    }
    return placed;
}

/// Whether all of a sequence's IDs are as they should be. This is the usual case, and so is quick.
bool is_in_order(Bytes sequence, int index, const System& system) {
    static constexpr auto slots = [] {
        std::array<Slot, sequence_blocks> all;
        for (int place = 0; place < sequence_blocks; ++place) {
            all.at(place) = Slot::at(place);
        }
        return all;
    }();
    int differences = 0;
    for (int place = 0; place < sequence_blocks; ++place) {
        const std::uint8_t* id = &sequence[place * block_bytes];
        differences |= ((id[0] >> 5) ^ static_cast<int>(slots[place].section)) |
                       ((id[1] ^ sequence[1]) & 0xFC) | (id[2] ^ slots[place].number);
    }
    return differences == 0 && index_of(sequence, system) == index * sequence_blocks &&
           starts_sequence(sequence);
}

} // namespace

std::optional<int> index_of(Bytes block, const System& system) {
    const auto id = BlockId::of(block);
    const auto sequence = id ? system.sequence_of(*id) : std::nullopt;
    // Zeros are no header: its reserved bits are ones.
    if (!sequence || (block[0] | block[1] | block[2] | block[3]) == 0) {
        return std::nullopt;
    }
    return (*sequence * sequence_blocks) + id->slot.place();
}

Picture::Picture(const System& system, Bytes packet)
    : system_(system), packet_bytes_(std::ssize(packet)), bytes_(packet) {
    bool is_whole = packet_bytes_ == system.bytes();
    for (int index = 0; is_whole && index < system.sequences(); ++index) {
        is_whole = is_in_order(sequence(index), index, system);
    }
    if (!is_whole) {
        realigned_ = realign(packet, system);
        bytes_ = realigned_;
        find_absent();
    }
    int balance = 0;
    for (int index = 0; system.is_paired() && index < system.blocks(); index += sequence_blocks) {
        balance += has(index) ? (BlockId::of(block(index))->channel & 2) - 1 : 0;
    }
    half_ = balance > 0 ? 1 : 0;
}

void Picture::find_absent() {
    absent_.resize(system_.blocks());
    for (int index = 0; index < system_.blocks(); ++index) {
        absent_[index] = index_of(block(index), system_) != index;
    }
}

Header Picture::header(int sequence) const {
    return has(sequence * sequence_blocks) ? Header::of(this->sequence(sequence))
                                           : Header{.is_50_hz = system_.is_50_hz};
}

std::string Picture::structure_fault() const {
    const std::int64_t surplus = packet_bytes_ - system_.bytes();
    if (packet_bytes_ == 0) {
        return "it is missing";
    }
    if (surplus != 0) {
        return fmt::format("it has {} bytes too {}", std::abs(surplus),
                           surplus > 0 ? "many" : "few");
    }
    int count = 0;
    for (int index = 0; index < std::ssize(absent_); ++index) {
        const bool is_spare = Slot::at(index % sequence_blocks).section == Section::video &&
                              !system_.holds_macroblocks(index / sequence_blocks);
        count += absent_[index] && !is_spare ? 1 : 0;
    }
    if (count > 0) {
        return fmt::format("{} of its blocks have a wrong ID", count);
    }
    const auto first = sequence_label(sequence(0), system_.is_50_hz);
    const auto last = sequence_label(sequence(system_.sequences() - 1), system_.is_50_hz);
    if (first && last && first != last) {
        return fmt::format("it is made of two frames, {} and {}", first->to_string(),
                           last->to_string());
    }
    return "";
}

std::vector<Pack> Picture::subcode_copies(PackType type) const {
    std::vector<Pack> packs;
    for (int index = 0; index < system_.sequences(); ++index) {
        for (int number = 0; number < subcode_packs && header(index).has_subcode; ++number) {
            const Pack pack = pack_at(sequence(index), subcode_offset(number));
            if (type_of(pack) == type && has(index, {Section::subcode, number / 6})) {
                packs.push_back(pack);
            }
        }
    }
    return packs;
}

std::optional<Pack> Picture::subcode(PackType type) const {
    return commonest(subcode_copies(type));
}

std::optional<Pack> Picture::vaux(PackType type) const {
    std::vector<Pack> packs;
    for (int index = 0; index < system_.sequences(); ++index) {
        const bool is_there = has(index, {Section::vaux, 0}) && has(index, {Section::vaux, 2});
        if (const auto pack = is_there ? find_vaux(sequence(index), type) : std::nullopt) {
            packs.push_back(*pack);
        }
    }
    return commonest(std::move(packs));
}

std::optional<Timecode> Picture::timecode() const {
    std::vector<Pack> packs = subcode_copies(PackType::timecode);
    while (const auto pack = commonest(packs)) {
        if (const auto read = TimecodePack::of(*pack, system_.is_50_hz)) {
            const int pictures = system_.pictures_in_frame();
            return Timecode((read->label.count() * pictures) + half_, read->label.base() * pictures,
                            read->label.drop_frame());
        }
        std::erase(packs, *pack);
    }
    return std::nullopt;
}

std::optional<UserBits> Picture::user_bits() const {
    const auto groups = subcode(PackType::binary_groups);
    if (!groups) {
        return std::nullopt;
    }
    const auto label =
        TimecodePack::of(subcode(PackType::timecode).value_or(Pack{}), system_.is_50_hz);
    return UserBits{groups_in(*groups), label ? label->group_flags : 0};
}

bool is_flagged_lost(const Picture& picture, int block) {
    return !picture.has(block) || !picture.header(block / sequence_blocks).has_video ||
           Status::of(picture.block(block)).is_error();
}

MacroblockCount count_by_status(const Picture& picture) {
    MacroblockCount count;
    for (int sequence = 0; sequence < picture.system().sequences(); ++sequence) {
        if (!picture.system().holds_macroblocks(sequence)) {
            continue;
        }
        for (int number = 0; number < video_blocks; ++number) {
            const int block = (sequence * sequence_blocks) + Slot{Section::video, number}.place();
            if (is_flagged_lost(picture, block)) {
                ++count.damaged;
            } else if (Status::of(picture.block(block)).is_concealed()) {
                ++count.concealed;
            }
        }
    }
    return count;
}

} // namespace bp::dif
