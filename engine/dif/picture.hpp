// The blocks of one picture, each in its place even if bytes were lost or added.
#pragma once

#include "dif/packs.hpp"
#include "dif/system.hpp"

namespace bp::dif {

class Picture {
public:
    /// The packet outlives this. It may be of any size.
    Picture(const System& system, Bytes packet);
    Picture(const Picture&) = delete;
    Picture& operator=(const Picture&) = delete;

    [[nodiscard]] const System& system() const { return system_; }
    /// As many as the system has. Blocks that are not there are zeros.
    [[nodiscard]] Bytes bytes() const { return bytes_; }
    [[nodiscard]] Bytes block(int index) const {
        return bytes_.subspan(std::size_t{block_bytes} * index, block_bytes);
    }
    [[nodiscard]] Bytes sequence(int index) const {
        return bytes_.subspan(std::size_t{sequence_bytes} * index, sequence_bytes);
    }
    /// It is there, with the ID that it should have.
    [[nodiscard]] bool has(int block) const { return absent_.empty() || !absent_[block]; }
    [[nodiscard]] bool has(int sequence, Slot slot) const {
        return has((sequence * sequence_blocks) + slot.place());
    }
    /// Where the header is lost, nothing is flagged as invalid.
    [[nodiscard]] Header header(int sequence) const;
    /// At 720p, 1 if it is on channels 2 and 3.
    [[nodiscard]] int half() const { return half_; }

    /// What is wrong with its size, its IDs or the labels at its two ends; empty if nothing is.
    [[nodiscard]] std::string structure_fault() const;

    // These go by the majority of the copies.
    [[nodiscard]] std::optional<Pack> subcode(PackType type) const;
    [[nodiscard]] std::optional<Pack> vaux(PackType type) const;
    /// It counts pictures.
    [[nodiscard]] std::optional<Timecode> timecode() const;
    [[nodiscard]] std::optional<UserBits> user_bits() const;

    /// Every copy.
    [[nodiscard]] std::vector<Pack> subcode_copies(PackType type) const;

private:
    void find_absent();

    const System& system_;
    std::int64_t packet_bytes_;
    std::vector<std::uint8_t> realigned_;
    Bytes bytes_;
    /// Empty if all are there.
    std::vector<bool> absent_;
    int half_ = 0;
};

/// The place of a block in its picture, by its ID.
std::optional<int> index_of(Bytes block, const System& system);

/// What the IDs and the STA say of a picture's macroblocks.
struct MacroblockCount {
    int damaged = 0;
    int concealed = 0;
};
MacroblockCount count_by_status(const Picture& picture);

/// The block is absent, its sequence is flagged as invalid, or its STA says so.
bool is_flagged_lost(const Picture& picture, int block);

} // namespace bp::dif
