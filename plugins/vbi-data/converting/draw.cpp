// The `vbi-draw` step, which does what a set-top box does for its analogue output.
#include "vbi-data/captions/line.hpp"
#include "vbi-data/converting/passage.hpp"
#include "vbi-data/packets/readings.hpp"
#include "vbi-data/plugins.hpp"
#include "vbi/carrier.hpp"
#include "vbi/converting.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace bp::vbi {
namespace {

captions::Pair pair_to_draw(const Reading& reading) {
    return {static_cast<std::uint8_t>(reading.bytes[0] & 0x7F),
            static_cast<std::uint8_t>(reading.bytes[1] & 0x7F)};
}

/// What one field has of one service.
std::vector<Reading> part_of(std::vector<Reading> readings, Service service, int field) {
    std::erase_if(readings, [=](const Reading& reading) {
        return reading.service != service || reading.field != field;
    });
    return readings;
}

class DrawStep final : public Node {
public:
    explicit DrawStep(const Setup& setup) : carrier_(pictures_of(setup)), slices_(setup) {}

    /// Most frames have no packets, and need not be sliced.
    void request(const Call& call) const override { call.need_frame(0, call.frame_number()); }

    [[nodiscard]] Frame render(const Call& call) const override {
        Frame picture = call.input();
        Cargo cargo{.packets = sdi::packets_of(picture)};
        if (std::erase_if(cargo.packets, is_of_services) == 0) {
            return picture;
        }
        cargo.lines = vbi_lines_of(picture);
        const std::vector<Reading> on_lines = slices_.lines_at(call, call.frame_number());
        const std::vector<Reading> in_packets = readings_in_packets(picture);
        for (const int field : {0, 1}) {
            const auto is_free = [&](Service service) {
                return !gives_way(part_of(in_packets, service, field),
                                  part_of(on_lines, service, field), cargo);
            };
            if (is_free(Service::captions)) {
                draw_captions(part_of(in_packets, Service::captions, field), field, cargo);
            }
            if (is_free(Service::teletext)) {
                draw_rows(picture, field, cargo);
            }
        }
        if (has_708_captions(picture)) {
            cargo.losses.insert("CTA-708 captions are dropped, as no line carries them");
        }
        for (const std::string& loss : cargo.losses) {
            call.warn(loss);
        }
        NewFrame result = NewFrame::derived_from(picture);
        set_vbi_lines(result, cargo.lines);
        sdi::set_packets(result, cargo.packets);
        return result;
    }

private:
    static Carrier pictures_of(const Setup& setup) {
        std::ignore = setup.input().picture();
        return Carrier(setup);
    }

    /// A service that is on the lines already stays as it is.
    static bool gives_way(const std::vector<Reading>& in_packets,
                          const std::vector<Reading>& on_lines, Cargo& cargo) {
        if (std::ranges::all_of(on_lines, &Reading::is_faulty)) {
            return false;
        }
        for (const Reading& reading : in_packets) {
            const bool is_idle =
                reading.service == Service::captions && pair_to_draw(reading) == captions::Pair{};
            if (!is_idle && std::ranges::count(on_lines, reading.bytes, &Reading::bytes) == 0) {
                cargo.losses.insert(fmt::format("{} dropped in favour of what is on the lines",
                                                reading.service == Service::captions
                                                    ? "captions in packets are"
                                                    : "teletext in packets is"));
            }
        }
        return true;
    }

    void draw_captions(const std::vector<Reading>& readings, int field, Cargo& cargo) const {
        captions::Pair chosen;
        for (const Reading& reading : readings) {
            if (reading.is_faulty) {
                cargo.losses.insert("closed captions that fail their check are dropped");
            } else if (chosen == captions::Pair{}) {
                chosen = pair_to_draw(reading);
            } else if (pair_to_draw(reading) != captions::Pair{}) {
                cargo.losses.insert(
                    "closed captions that come faster than line 21 allows are dropped");
            }
        }
        const int line = captions::usual_line(carrier_.scanning(), field);
        if (!readings.empty() && !cargo.has_line(line)) {
            cargo.lines.push_back(captions::draw(chosen, carrier_.scanning(), line));
        } else if (chosen != captions::Pair{}) {
            cargo.losses.insert(
                fmt::format("closed captions are dropped, as line {} is not free", line));
        }
    }

    void draw_rows(const Frame& picture, int field, Cargo& cargo) const {
        std::vector<sdi::SubtitlePacket::Line> rows;
        for (const sdi::Packet& packet : sdi::packets_of(picture)) {
            if (packet.type() != sdi::SubtitlePacket::type) {
                continue;
            }
            const auto content = sdi::SubtitlePacket::from(packet);
            if (!content || !packet.fault().empty()) {
                cargo.losses.insert("teletext in damaged OP-47 packets is dropped");
                continue;
            }
            std::ranges::copy_if(content->lines, std::back_inserter(rows), [=](const auto& row) {
                return analogue::scanning_625.field_of(row.line) == field;
            });
        }
        if (carrier_.scanning().lines == 625) {
            draw_teletext(rows, field, cargo);
        } else if (!rows.empty()) {
            cargo.losses.insert("teletext is dropped, as it is carried only on 625 lines");
        }
    }

    Carrier carrier_;
    Slices slices_;
};

} // namespace

PluginPtr draw_step() {
    return define<DrawStep>(
        {.id = draw_step_id,
         .title = "Packets to lines",
         .summary = "Moves the captions and teletext of a compressed file or of SDI packets to "
                    "their lines of the vertical interval."});
}

} // namespace bp::vbi
