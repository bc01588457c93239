// The `vbi-carry` step, which takes the data services to the standard that `convert` makes.
#include "base/text.hpp"
#include "sdi/data_packets.hpp"
#include "sdi/descriptions.hpp"
#include "signal/rate_change.hpp"
#include "signal/standards.hpp"
#include "vbi-data/converting/passage.hpp"
#include "vbi-data/packets/readings.hpp"
#include "vbi-data/plugins.hpp"
#include "vbi-data/wide_screen/meanings.hpp"
#include "vbi/carrier.hpp"
#include "vbi/converting.hpp"

#include <fmt/core.h>

namespace bp::vbi {
namespace {

constexpr Parameter target_parameter{.id = "to",
                                     .type = Type::text,
                                     .label = "Standard",
                                     .fallback = "576i25",
                                     .help = "The standard or raster that the services go to."};

Passage passage_for(const Setup& setup) {
    const Stream source = setup.input();
    const signal::Standard target = signal::raster_named(setup.text(target_parameter));
    Stream made{.rate = target.rate};
    made.set_format(target.picture());
    const analogue::Scanning* const before = scanning_of(source);
    const analogue::Scanning* const after = scanning_of(made);
    const bool keeps_frames = source.rate == target.rate && !source.variable_rate();
    return {.slices = Slices(setup),
            .name = target.title(),
            .rate = target.rate,
            .is_interlaced = target.scan != Scan::progressive,
            .scanning = after,
            .keeps_frames = keeps_frames,
            .keeps_lines = keeps_frames && after != nullptr && after == before};
}

class CarryStep final : public Node {
public:
    explicit CarryStep(Setup& setup) : passage_(passage_for(setup)) {
        const Stream& source = passage_.source();
        setup.output = {.frames = (source.time_of(source.frames) * passage_.rate).ceil(),
                        .rate = passage_.rate,
                        .sound = source.sound};
        setup.output.set_format(DataFormat{"vbi-services"});
    }

    void request(const Call& call) const override {
        const Span frames = frames_with_captions(passage_, call.frame_number());
        for (std::int64_t frame = frames.first; frame < frames.end; ++frame) {
            for (int input = 0; input < call.input_count(); ++input) {
                call.need_frame(input, frame);
            }
        }
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const std::int64_t shown =
            signal::frame_on_show(passage_.source(), passage_.rate, call.frame_number());
        NewFrame result = call.new_frame({});
        // Neither is of use here, and the host is not to warn of the one or spread the other.
        result.remove_side(BP_RECORD_TIMECODE);
        result.remove_side(BP_RECORD_DAMAGE);
        result.remove_side(BP_RECORD_USER_BITS);
        if (const auto bits = call.fetch_frame(0, shown).side<UserBits>()) {
            result.set_side(*bits);
        }

        Cargo cargo;
        const Span frames = passage_.frames_of(call.frame_number());
        for (std::int64_t frame = frames.first; frame < frames.end; ++frame) {
            sort_lines(call, frame, cargo);
            sort_packets(call.fetch_frame(0, frame), frame == shown, cargo);
        }
        carry_captions(call, passage_, cargo);
        carry_vitc(call, passage_, cargo, result);
        carry_teletext(call, passage_, cargo);

        set_vbi_lines(result, cargo.lines);
        sdi::set_packets(result, cargo.packets);
        const std::vector losses(cargo.losses.begin(), cargo.losses.end());
        result.set_side_bytes(losses_record, base::join(losses, "\n"), BP_SIDE_OF_SAMPLES);
        return result;
    }

private:
    /// Passes the lines that stay true, and reports those that no one carries. `convert` itself
    /// makes the WSS for the new shape.
    void sort_lines(const Call& call, std::int64_t frame, Cargo& cargo) const {
        const std::vector<Reading> readings = passage_.slices.lines_at(call, frame);
        for (const VbiLine& line : vbi_lines_of(call.fetch_frame(0, frame))) {
            const auto read = std::ranges::find(readings, line.line, &Reading::line);
            const bool is_read = read != readings.end();
            const bool is_of_shape =
                passage_.scanning == &analogue::scanning_625 &&
                (line.line == wss::line || (is_read && read->service == Service::wss));
            if (passage_.keeps_lines && !is_of_shape) {
                cargo.lines.push_back(line);
            } else if (!is_read) {
                cargo.losses.insert(dropped("unknown data in the vertical interval"));
            }
        }
        for (const Reading& reading : readings) {
            if (passage_.must_move(reading) || reading.line == wss::line) {
                report(reading, cargo);
            }
        }
    }

    void report(const Reading& reading, Cargo& cargo) const {
        if (reading.service == Service::vps) {
            cargo.losses.insert(dropped("VPS"));
        } else if (reading.service == Service::test_signal) {
            cargo.losses.insert(dropped("a test line"));
        } else if (reading.service == Service::unknown) {
            cargo.losses.insert(dropped("unknown data in the vertical interval"));
        } else if (reading.service == Service::wss && reading.is_faulty) {
            cargo.losses.insert("WSS that fails its check is dropped");
        } else if (reading.service == Service::wss &&
                   passage_.scanning != &analogue::scanning_625) {
            if (const std::string flags = wss::flags_text(wss::bits_in(reading)); !flags.empty()) {
                cargo.losses.insert(dropped("what WSS says beside the shape (" + flags + ")"));
            }
        }
    }

    /// Captions and teletext are left to those who carry them.
    void sort_packets(const Frame& frame, bool is_shown, Cargo& cargo) const {
        for (const sdi::Packet& packet : sdi::packets_of(frame)) {
            if (is_of_services(packet)) {
                continue;
            }
            if (!passage_.keeps_frames && packet.type() != sdi::AfdPacket::type) {
                cargo.losses.insert(fmt::format(
                    "ancillary packets {:02X}/{:02X} ({}) are dropped, as they belong "
                    "to frames of another rate",
                    packet.type().did, packet.type().sdid, sdi::title_of(packet.type())));
            } else if (is_shown) {
                cargo.packets.push_back(packet);
            }
        }
    }

    [[nodiscard]] std::string dropped(const std::string& what) const {
        return fmt::format("{} is dropped, as it has no place in {}", what, passage_.name);
    }

    Passage passage_;
};

} // namespace

PluginPtr carry_step() {
    return define<CarryStep>({.id = carry_step_id,
                              .title = "Carry the data services",
                              .summary =
                                  "Takes captions, teletext and VITC to the lines or packets "
                                  "of another standard, for convert.",
                              .flags = BP_AUXILIARY,
                              .parameters = {target_parameter}});
}

} // namespace bp::vbi
