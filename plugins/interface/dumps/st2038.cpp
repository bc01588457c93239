// The reader of ancillary data in a transport stream (SMPTE ST 2038).
#include "interface/dumps/dump.hpp"
#include "interface/plugins.hpp"
#include "signal/file_source.hpp"

#include <fmt/core.h>

#include "interface/dumps/pes.hpp"
#include <algorithm>

namespace bp::sdi {
namespace {

constexpr Parameter pid_parameter{.id = "pid",
                                  .type = Type::integer,
                                  .label = "PID",
                                  .minimum = 0,
                                  .maximum = 8190,
                                  .help = "Without it, the first that carries ancillary data."};

constexpr std::size_t transport_bytes = transport::packet_bytes;

/// Nothing unless they start with one.
std::optional<transport::Packet> packet_in(std::string_view bytes) {
    if (bytes.size() < transport_bytes) {
        return std::nullopt;
    }
    const transport::Packet packet(
        {reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()});
    return packet.has_sync() ? std::optional(packet) : std::nullopt;
}

class St2038File {
public:
    explicit St2038File(Setup& setup) {
        Scanner file(setup.path());
        Demultiplexer demultiplexer(
            setup.has(pid_parameter) ? std::optional(static_cast<int>(setup.integer(pid_parameter)))
                                     : std::nullopt);
        std::int64_t stray_bytes = 0;
        for (std::string_view bytes = file.peek(transport_bytes); !bytes.empty();
             bytes = file.peek(transport_bytes)) {
            const std::optional<transport::Packet> packet = packet_in(bytes);
            if (packet) {
                std::ranges::for_each(demultiplexer.take(*packet),
                                      [&](const Unit& unit) { add(unit); });
            }
            stray_bytes += packet ? 0 : 1;
            file.skip(packet ? transport_bytes : 1);
        }
        declare_dump(setup, store_, "Ancillary data, SMPTE ST 2038");
        if (stray_bytes > 0) {
            setup.report_damage(fmt::format("{} bytes are outside transport packets", stray_bytes));
        }
        if (const std::int64_t breaks = broken_units_ + demultiplexer.breaks(); breaks > 0) {
            setup.report_damage(fmt::format("packets are lost or cut short (breaks: {})", breaks));
        }
    }

    [[nodiscard]] Frame read(const Call& call) const {
        return dump_frame(call, store_.packets_of(call.frame_number()));
    }

private:
    /// The two fields of a frame may have times of their own, but their lines go on rising.
    void add(const Unit& unit) {
        broken_units_ += unit.is_whole ? 0 : 1;
        for (const Packet& packet : unit.packets) {
            // After a gap they say nothing.
            constexpr std::int64_t longest_field = 2000;
            const bool is_later =
                packet.place.line <= last_line_ || std::abs(unit.time - last_time_) > longest_field;
            if (store_.is_empty() || (unit.time != last_time_ && is_later)) {
                store_.start_frame(static_cast<std::uint32_t>(unit.time));
            }
            last_time_ = unit.time;
            last_line_ = packet.place.line;
            store_.add(packet);
        }
    }

    PacketStore store_;

    std::int64_t last_time_ = 0;
    int last_line_ = 0;
    std::int64_t broken_units_ = 0;
};

/// A stream with pictures is left to the reader of those, unless this one is asked for.
int st2038_rank(const Setup& setup) {
    const std::string bytes = base::InputFile(setup.path()).read(0, 400 * transport_bytes);
    Demultiplexer all(std::nullopt);
    bool has_data = false;
    for (std::string_view rest = bytes; const auto packet = packet_in(rest);
         rest.remove_prefix(transport_bytes)) {
        has_data = !all.take(*packet).empty() || has_data;
    }
    const bool has_pictures = bytes.find(std::string_view("\0\0\x01\xE0", 4)) != std::string::npos;
    return has_data && !has_pictures ? 100 : 0;
}

} // namespace

PluginPtr st2038_source() {
    return define<signal::FileSource<St2038File>>(
        {.id = "st2038",
         .kind = BP_KIND_SOURCE,
         .title = "ST 2038 reader",
         .summary = "Reads the ancillary data of a transport stream.",
         .flags = BP_USES_PATH,
         .parameters = {pid_parameter, dump_rate_parameter},
         .rank = st2038_rank});
}

} // namespace bp::sdi
