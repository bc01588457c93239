// The `dvb-channel` step: a transport stream as a receiver gives it back.
#include "base/text.hpp"
#include "dvb/coding/link.hpp"
#include "dvb/coding/theory.hpp"
#include "dvb/parameters.hpp"
#include "dvb/plugins.hpp"
#include "dvb/reception.hpp"
#include "transport/carriage.hpp"
#include "transport/framing.hpp"

#include <fmt/core.h>

namespace bp::dvb {
namespace {

using transport::Carriage;
using transport::packet_bytes;
using transport::Position;

/// The choices are in the order of the enumeration.
template <typename Choice> Choice choice_of(const Setup& setup, const Parameter& parameter) {
    const std::vector<std::string> choices = base::split(parameter.choices, '|');
    return static_cast<Choice>(std::ranges::find(choices, setup.text(parameter)) - choices.begin());
}

LinkSettings settings_of(const Setup& setup) {
    System system{.modulation = choice_of<Modulation>(setup, modulation_parameter)};
    if (setup.has(code_rate_parameter) && system.has_inner_code()) {
        system.code_rate = choice_of<CodeRate>(setup, code_rate_parameter);
    } else if (setup.has(code_rate_parameter)) {
        setup.warn(fmt::format("code-rate is not used: {} is DVB-C, which has no inner code",
                               setup.text(modulation_parameter)));
    }
    return {.system = system,
            .is_interleaved = setup.is_on(interleave_parameter),
            .burst_bytes = static_cast<int>(setup.integer(burst_parameter)),
            .burst_period = setup.integer(burst_period_parameter),
            .seed = static_cast<std::uint32_t>(setup.integer(seed_parameter))};
}

constexpr PacketBytes null_packet = [] {
    PacketBytes packet{transport::sync_byte, transport::null_pid >> 8, 0xFF, 0x10};
    std::fill(packet.begin() + transport::header_bytes, packet.end(), 0xFF);
    return packet;
}();

Position position_of(const Frame& frame) {
    if (const auto position = frame.side<Position>()) {
        return *position;
    }
    throw Refusal("a frame of its input does not say where it lies in the transport stream");
}

PacketBytes packet_to_send(const Call& call, const transport::Arrival& arrival) {
    PacketBytes packet{};
    std::ranges::copy(arrival.packet.bytes(), packet.begin());
    if (!arrival.packet.has_sync() || arrival.is_beyond_repair) {
        call.warn("packets that come in with a wrong sync byte, or beyond their parity's repair, "
                  "are sent with a right sync byte and the error flag");
        packet[0] = transport::sync_byte;
        packet[1] |= error_flag;
    }
    return packet;
}

void attach_symbols(std::span<const Symbol> symbols, NewFrame& frame) {
    const auto coded = [](float part) {
        return static_cast<std::int16_t>(std::clamp(part * ReceivedSymbol::unit, -32e3F, 32e3F));
    };
    std::vector<ReceivedSymbol> record;
    record.reserve(symbols.size());
    for (const Symbol symbol : symbols) {
        record.push_back({coded(symbol.i), coded(symbol.q)});
    }
    frame.set_side_bytes(ReceivedSymbol::record_id, bytes_of_array(record), Reception::side_flags);
}

class ChannelStep final : public Node {
public:
    explicit ChannelStep(Setup& setup)
        : carriage_(Carriage::required_of(setup.input())),
          framing_{carriage_.packet_size, carriage_.trailer == transport::Trailer::dvb_parity},
          frames_(setup.input().frames), link_(settings_of(setup)),
          required_ebn0_db_(required_ebn0_db(link_.settings().system)) {
        if (carriage_.packet_size != packet_bytes) {
            setup.note(fmt::format("of each {} bytes, only the packet's 188 are sent",
                                   carriage_.packet_size));
        }
        Carriage{.bitrate = carriage_.bitrate}.describe(setup.output);
    }

    void request(const Call& call) const override {
        need(call, call.frame_number() - 1, call.frame_number() + 1);
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const std::int64_t first = position_of(call.input()).first_packet;
        const std::vector<Offer> own = offers_of(call, call.frame_number());
        Delivery delivery;
        if (!own.empty()) {
            std::vector<Offer> offers = neighbours(call, -1);
            std::ranges::reverse(offers);
            offers.insert(offers.end(), own.begin(), own.end());
            std::ranges::copy(neighbours(call, 1), std::back_inserter(offers));
            delivery = link_.carry(offers, first);
        }
        const std::string_view bytes = bytes_of_array(delivery.packets);
        NewFrame result = new_packet(call, bytes.size());
        std::ranges::copy(bytes, result.write<std::uint8_t>(0).data);
        result.set_side(Position{.first_packet = first});
        result.set_side(reception_of(call, delivery.counts));
        attach_symbols(delivery.some_symbols, result);
        if (delivery.counts.lost_packets > 0 || delivery.counts.miscorrected_packets > 0) {
            result.mark_damaged("packets were lost on the way");
        }
        return result;
    }

private:
    /// The frames from one to another, as far as there are any.
    void need(const Call& call, std::int64_t from, std::int64_t to) const {
        const std::int64_t last = std::min(std::max(from, to), frames_ - 1);
        for (auto frame = std::max<std::int64_t>(std::min(from, to), 0); frame <= last; ++frame) {
            call.need_frame(0, frame);
        }
    }

    [[nodiscard]] Conditions conditions_at(const Call& call, std::int64_t frame) const {
        constexpr double usual_margin_db = 3;
        const auto offset = static_cast<double>(frame - call.frame_number());
        return {call.has(ebn0_parameter) ? call.number(ebn0_parameter, offset)
                                         : required_ebn0_db_ + usual_margin_db,
                call.number(phase_noise_parameter, offset)};
    }

    [[nodiscard]] std::vector<Offer> offers_of(const Call& call, std::int64_t number) const {
        const Frame frame = call.fetch_frame(0, number);
        const Conditions conditions = conditions_at(call, number);
        std::vector<Offer> offers;
        const auto add_packet = [&](const transport::Arrival& arrival) {
            offers.push_back({packet_to_send(call, arrival), conditions});
        };
        const auto add_filling = [&](std::int64_t stray_bytes) {
            call.warn("bytes outside whole packets are not sent; null packets take their place");
            offers.insert(offers.end(), framing_.slots_in(stray_bytes), {null_packet, conditions});
        };
        transport::receive_all(bytes_in(frame), framing_, position_of(frame).has_stray_bytes != 0,
                               add_packet, add_filling);
        return offers;
    }

    /// The packets before this frame or after it, the nearest first. Outside the stream, a
    /// modulator sends null packets.
    [[nodiscard]] std::vector<Offer> neighbours(const Call& call, int direction) const {
        std::vector<Offer> found;
        std::int64_t frame = call.frame_number();
        for (std::uint64_t distance = 1; found.size() < Link::reach; ++distance) {
            if (!Span{0, frames_}.contains(frame + direction)) {
                break;
            }
            frame += direction;
            // Each wait starts the call again, so across empty frames it asks for ever more.
            if (std::has_single_bit(distance)) {
                need(call, frame, frame + (direction * static_cast<std::int64_t>(distance - 1)));
            }
            std::vector<Offer> more = offers_of(call, frame);
            if (direction < 0) {
                std::ranges::reverse(more);
            }
            found.insert(found.end(), more.begin(), more.end());
        }
        found.resize(Link::reach, {null_packet, conditions_at(call, frame)});
        return found;
    }

    [[nodiscard]] Reception reception_of(const Call& call, const Counts& counts) const {
        const LinkSettings& settings = link_.settings();
        const Conditions conditions = conditions_at(call, call.frame_number());
        return {.system = settings.system,
                .is_interleaved = settings.is_interleaved ? 1 : 0,
                .burst_bytes = settings.burst_bytes,
                .burst_period = settings.burst_period,
                .ebn0_db = conditions.ebn0_db,
                .required_ebn0_db = required_ebn0_db_,
                .phase_noise_deg = conditions.phase_noise_deg,
                .symbol_rate =
                    static_cast<double>(carriage_.bitrate) / settings.system.useful_bits(),
                .counts = counts};
    }

    Carriage carriage_;
    transport::Framing framing_;
    std::int64_t frames_;
    Link link_;
    double required_ebn0_db_;
};

} // namespace

PluginPtr channel_step() {
    return define<ChannelStep>(
        {.id = "dvb-channel",
         .title = "DVB channel",
         .summary = "Sends a transport stream over DVB-S or DVB-C with noise, and receives it.",
         .flags = BP_AUXILIARY,
         .parameters = channel_parameters()});
}

} // namespace bp::dvb
