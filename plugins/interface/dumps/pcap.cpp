// The reader of ancillary data in a network capture (SMPTE ST 2110-40, RFC 8331).
#include "interface/dumps/capture.hpp"
#include "interface/dumps/rtp.hpp"
#include "interface/plugins.hpp"
#include "signal/file_source.hpp"

#include <fmt/core.h>

namespace bp::sdi {
namespace {

constexpr Parameter port_parameter{.id = "port",
                                   .type = Type::integer,
                                   .label = "UDP port",
                                   .minimum = 1,
                                   .maximum = 65535,
                                   .help =
                                       "Without it, the first flow that carries ancillary data."};

class PcapFile {
public:
    explicit PcapFile(Setup& setup) {
        Capture capture(setup.path());
        const std::int64_t port = setup.has(port_parameter) ? setup.integer(port_parameter) : 0;
        while (const std::optional<std::string_view> ip = capture.next()) {
            const std::optional<Datagram> datagram = datagram_in(*ip);
            if (datagram && (port == 0 || datagram->flow.second == port)) {
                add(*datagram);
            }
        }
        if (capture.is_damaged()) {
            setup.report_damage("a record is cut short or damaged, and the rest is not read");
        }
        report(setup);
    }

    [[nodiscard]] Frame read(const Call& call) const {
        return dump_frame(call, store_.packets_of(call.frame_number()));
    }

private:
    void add(const Datagram& datagram) {
        const bool has_data = !datagram.packets.empty() && datagram.packets[0].fault().empty();
        if (last_ ? datagram.flow != last_->flow : !has_data) {
            has_other_flows_ = has_other_flows_ || has_data;
            return;
        }
        const bool follows =
            !last_ || datagram.sequence == static_cast<std::uint16_t>(last_->sequence + 1);
        breaks_ += follows && datagram.is_whole ? 0 : 1;
        if (!last_ || (datagram.time != last_->time && !datagram.is_second_field)) {
            store_.start_frame(datagram.time);
        }
        for (const Packet& packet : datagram.packets) {
            store_.add(packet);
        }
        last_ = datagram;
    }

    void report(Setup& setup) {
        declare_dump(setup, store_, "Ancillary data, SMPTE ST 2110-40");
        if (breaks_ > 0) {
            setup.report_damage(
                fmt::format("datagrams are lost, out of order or cut short (breaks: {})", breaks_));
        }
        if (has_other_flows_) {
            setup.note(fmt::format(
                "it has other flows of ancillary data than that to port {}; port chooses one",
                last_->flow.second));
        }
    }

    PacketStore store_;
    std::optional<Datagram> last_;

    std::int64_t breaks_ = 0;
    bool has_other_flows_ = false;
};

int pcap_rank(const Setup& setup) {
    return Capture::is_one(base::InputFile(setup.path()).read(0, 4)) ? 100 : 0;
}

} // namespace

PluginPtr pcap_source() {
    return define<signal::FileSource<PcapFile>>(
        {.id = "pcap",
         .kind = BP_KIND_SOURCE,
         .title = "ST 2110-40 capture reader",
         .summary = "Reads the ancillary data of a network capture file.",
         .extensions = "pcap|pcapng|cap",
         .flags = BP_USES_PATH,
         .parameters = {port_parameter, dump_rate_parameter},
         .rank = pcap_rank});
}

} // namespace bp::sdi
