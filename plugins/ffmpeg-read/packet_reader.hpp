// Any packet by its number. Demuxers seek only roughly and then often guess at timestamps, so
// every packet that one yields is looked up in the list of its track.
#pragma once

#include "ffmpeg-read/packet_list.hpp"

#include <deque>

namespace bp::reading {

class PacketReader {
public:
    /// There is a list for each track of the container. Both outlive the reader.
    PacketReader(const Container& container, const std::vector<PacketList>& lists, Purpose purpose);

    /// Its PTS is its number. With `for_new_decoder`, see PacketList::restore_settings.
    libav::PacketPtr get(int track, int number, bool for_new_decoder, const Context& context);

private:
    /// What is known of one track. Recent packets are kept, so that tracks which lie side by side
    /// in the file are read in one pass.
    struct Lane {
        std::optional<int> next; ///< The number of the packet that the demuxer will yield.
        std::int64_t last_position = -1;
        int first_kept = 0;
        std::deque<libav::PacketPtr> kept;
        std::int64_t kept_bytes = 0;

        [[nodiscard]] bool holds(int number) const {
            return number >= first_kept && number < first_kept + std::ssize(kept);
        }
        void keep(int number, libav::PacketPtr packet, std::int64_t most_bytes);
    };

    void fetch(int track, int number, const Context& context);
    void rewind();
    bool seek(int track, int number);
    bool read_until(int track, int number, const Context& context);
    [[nodiscard]] std::optional<int> identify(int track, const Place& found) const;

    const Container& container_;
    const std::vector<PacketList>& lists_;
    Purpose purpose_;
    std::unique_ptr<Demuxer> demuxer_;
    std::vector<Lane> lanes_;
};

} // namespace bp::reading
