#include "transport/mending.hpp"

namespace bp::transport {
namespace {

/// Packets are sought in blocks at fixed places, each with enough around it to find sync.
constexpr std::int64_t block_bytes = 16 << 10;
constexpr std::int64_t lookahead_bytes = std::int64_t{8} * protected_bytes;

void mend_packet(std::span<std::uint8_t> bytes, bool is_surely_a_packet) {
    constexpr std::uint8_t error_flag = 0x80;
    receive(bytes, {protected_bytes, true}, [&](const Arrival& arrival) {
        if (arrival.corrected_bytes > 0) {
            std::ranges::copy(arrival.packet.bytes(), bytes.begin());
        } else if (arrival.is_beyond_repair && is_surely_a_packet) {
            bytes[1] |= error_flag;
        }
    });
}

/// Wrong sync bytes hide packets from the search, so the gaps beside the runs are tried too.
void mend_packets(std::span<std::uint8_t> bytes) {
    const std::vector<Run> runs = find_runs(bytes, {protected_bytes});
    std::int64_t done = 0;
    for (const Run& run : runs) {
        const std::int64_t end = run.start + (run.packets * protected_bytes);
        const std::int64_t last = &run == &runs.back() ? std::ssize(bytes) : end;
        for (std::int64_t at = done + ((run.start - done) % protected_bytes);
             at + protected_bytes <= last; at += protected_bytes) {
            mend_packet(bytes.subspan(at), at >= run.start && at < end);
        }
        done = end;
    }
}

} // namespace

bool can_be_mended(const Survey::Read& read, std::int64_t size) {
    std::vector<std::uint8_t> head(block_bytes);
    head.resize(read(0, head));
    return find_packet_size(head).value_or(protected_bytes) == protected_bytes &&
           has_dvb_parity(sample_packets(read, size));
}

std::int64_t read_mended(const Survey::Read& read, std::int64_t offset,
                         std::span<std::uint8_t> bytes) {
    std::vector<std::uint8_t> block;
    std::int64_t done = 0;
    while (done < std::ssize(bytes)) {
        const std::int64_t at = offset + done;
        const std::int64_t end = ((at / block_bytes) + 1) * block_bytes;
        const std::int64_t start = std::max<std::int64_t>(end - block_bytes - lookahead_bytes, 0);
        block.resize(end + lookahead_bytes - start);
        block.resize(read(start, block));
        const std::int64_t count =
            std::min({end - at, start + std::ssize(block) - at, std::ssize(bytes) - done});
        if (count <= 0) {
            break;
        }
        mend_packets(block);
        std::copy_n(block.begin() + (at - start), count, bytes.begin() + done);
        done += count;
    }
    return done;
}

} // namespace bp::transport
