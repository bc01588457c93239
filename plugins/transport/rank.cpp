#include "transport/rank.hpp"

#include "base/files.hpp"
#include "transport/framing.hpp"
#include "transport/pes.hpp"
#include "transport/programs.hpp"

#include <set>

namespace bp::transport {
namespace {

Bytes bytes_of_text(const std::string& text) {
    return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

/// What some parts of a file hold.
class Probe {
public:
    explicit Probe(Framing framing) : framing_(framing) {}

    void look_at(Bytes bytes) {
        bytes_ += std::ssize(bytes);
        assemblers_.clear();
        receive_all(
            bytes, framing_, true, [&](const Arrival& arrival) { take(arrival); },
            [](std::int64_t /*stray*/) {});
    }

    /// Another format may hold a few packets, or bytes that look like them.
    [[nodiscard]] bool is_convincing() const {
        return 2 * packets_ * framing_.packet_size > bytes_ &&
               (multiplex_.stream_id || 2 * packets_in_order_ > packets_);
    }

    [[nodiscard]] bool has_audio_or_video() const {
        const auto plays = [&](const Component& component) {
            return component.is_audio_or_video() && pes_pids_.contains(component.pid);
        };
        return has_mpeg_stream_ ||
               std::ranges::any_of(multiplex_.programs, [&](const Program& each) {
                   return std::ranges::any_of(each.components, plays);
               });
    }

private:
    void take(const Arrival& arrival) {
        const Packet& packet = arrival.packet;
        const int pid = packet.pid();
        packets_ += packet.has_sync() ? 1 : 0;
        if (!arrival.is_sound()) {
            return;
        }
        const int last = std::exchange(counters_[pid], packet.counter());
        packets_in_order_ += pid == null_pid || packet.counter() == (last + 1) % 16 ? 1 : 0;
        if (const auto header = PesHeader::of(packet)) {
            // Without tables, it takes one whole PES packet to have something to play.
            const bool is_second = !pes_pids_.insert(pid).second;
            has_mpeg_stream_ = has_mpeg_stream_ || (is_second && header->is_audio_or_video());
        }
        assemblers_[pid].take(packet, [&](Bytes section, bool is_whole) {
            constexpr int most_changes = 256;
            if (is_whole && section[0] == (pid == pat_pid ? table::pat : table::pmt) &&
                changes_ < most_changes &&
                catalogue_.add(pid, section) == Catalogue::Outcome::changed) {
                multiplex_ = Multiplex::of(catalogue_);
                ++changes_;
            }
        });
    }

    Framing framing_;
    std::int64_t bytes_ = 0;
    std::int64_t packets_ = 0;
    std::int64_t packets_in_order_ = 0;
    std::map<int, int> counters_;
    std::map<int, SectionAssembler> assemblers_;
    Catalogue catalogue_;
    Multiplex multiplex_;
    int changes_ = 0;
    std::set<int> pes_pids_;
    bool has_mpeg_stream_ = false;
};

} // namespace

int rank_stream(const Setup& setup) {
    constexpr int below_ffmpeg = 5;
    constexpr int above_ffmpeg = 20;
    constexpr std::int64_t glance_bytes = std::int64_t{64} << 10;
    constexpr std::int64_t part_bytes = std::int64_t{1} << 20;
    constexpr std::int64_t parts = 8;
    const base::InputFile file(setup.path());
    const auto packet_size = find_packet_size(bytes_of_text(file.read(0, glance_bytes)));
    if (!packet_size) {
        return 0;
    }
    Probe probe({*packet_size});
    for (std::int64_t offset = 0; offset < file.size() && !probe.has_audio_or_video();
         offset += std::max(file.size() / parts, part_bytes)) {
        probe.look_at(bytes_of_text(file.read(offset, part_bytes)));
    }
    if (!probe.is_convincing()) {
        return 0;
    }
    return probe.has_audio_or_video() ? below_ffmpeg : above_ffmpeg;
}

} // namespace bp::transport
