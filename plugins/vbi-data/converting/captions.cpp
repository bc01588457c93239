// Closed captions between line 21 and caption packets, and between frame rates.
#include "sdi/data_packets.hpp"
#include "signal/names.hpp"
#include "vbi-data/bits.hpp"
#include "vbi-data/captions/line.hpp"
#include "vbi-data/converting/passage.hpp"
#include "vbi-data/packets/carriage.hpp"

#include <fmt/core.h>

namespace bp::vbi {
namespace {

using sdi::CaptionPacket;
using sdi::CaptionPair;

constexpr captions::Pair idle{};

captions::Pair pair_in(const Reading& reading) {
    return {static_cast<std::uint8_t>(reading.bytes[0] & 0x7F),
            static_cast<std::uint8_t>(reading.bytes[1] & 0x7F)};
}

bool is_caption(const Reading& reading) {
    return reading.service == Service::captions && !reading.is_duplicate &&
           !(reading.is_faulty && reading.is_from_row);
}

bool is_caption_packet(const sdi::Packet& packet) {
    return packet.type() == CaptionPacket::type || packet.type() == sdi::Line21Packet::type;
}

bool is_708(const CaptionPair& pair) {
    return pair.kind > CaptionPair::Kind::field_2;
}

/// The fields of the services' clock that start during a frame of the target.
Span clock_fields_of(const Passage& passage, std::int64_t frame) {
    const Rational fields_a_frame = clock_rate_for(passage.rate) * 2 / passage.rate;
    return {(fields_a_frame * frame).ceil(), (fields_a_frame * (frame + 1)).ceil()};
}

/// Empty if the target can take the captions.
std::string obstacle_of(const Passage& passage) {
    const Stream& source = passage.source();
    if (source.variable_rate() || !CaptionPacket::suits(source.rate)) {
        return "their frame rate is none of television";
    }
    if (!CaptionPacket::suits(passage.rate)) {
        return passage.name + " has no way to carry them";
    }
    if (clock_rate_for(passage.rate) < clock_rate_for(source.rate)) {
        return fmt::format("{} sends {} pairs of bytes a second, not {}; write them to an .srt "
                           "file, and add the step captions after this one",
                           passage.name, signal::rate_name(clock_rate_for(passage.rate)),
                           signal::rate_name(clock_rate_for(source.rate)));
    }
    return "";
}

/// The pairs of CEA-608 in one field, which has a slot for one in each frame of its clock.
class FieldPairs {
public:
    FieldPairs(const Call& call, const Passage& passage, int field, Cargo& cargo)
        : call_(call), passage_(passage), field_(field), cargo_(cargo),
          slots_a_frame_(clock_rate_for(passage.source().rate) / passage.source().rate),
          stretch_(clock_rate_for(passage.rate) / clock_rate_for(passage.source().rate)) {}

    /// A faster clock has slots to spare. None comes between a command and its repeat, which a
    /// decoder would then obey twice.
    [[nodiscard]] captions::Pair in_target_slot(std::int64_t slot) const {
        constexpr int longest_run = 8;
        const std::int64_t latest = ((slot + 1) / stretch_).ceil() - 1;
        const captions::Pair pair = in_source_slot(latest);
        if (stretch_ == 1 || !pair.is_command()) {
            return (latest * stretch_).floor() == slot ? pair : idle;
        }
        std::int64_t first = latest;
        while (first > 0 && latest - first < longest_run && in_source_slot(first - 1) == pair) {
            --first;
        }
        const std::int64_t due = first + slot - (first * stretch_).floor();
        for (std::int64_t next = latest + 1; next <= due; ++next) {
            if (in_source_slot(next) != pair) {
                return idle;
            }
        }
        return pair;
    }

private:
    /// Senders differ in which frame has which pair, so those are counted through a whole cycle:
    /// two frames at 59.94, and four at 23.98.
    [[nodiscard]] captions::Pair in_source_slot(std::int64_t slot) const {
        const std::int64_t slots = slots_a_frame_.num();
        const std::int64_t first = slot / slots * slots_a_frame_.den();
        std::vector<captions::Pair> pairs;
        passage_.slices.for_each(call_, {first, first + slots_a_frame_.den()},
                                 [&](const Reading& reading) { add(reading, pairs); });
        while (std::ssize(pairs) > slots && std::ranges::count(pairs, idle) > 0) {
            pairs.erase(std::ranges::find(pairs, idle));
        }
        if (std::ssize(pairs) > slots) {
            cargo_.losses.insert(
                "closed captions that come faster than line 21 allows are dropped");
        }
        return slot % slots < std::ssize(pairs) ? pairs[slot % slots] : idle;
    }

    void add(const Reading& reading, std::vector<captions::Pair>& pairs) const {
        if (!is_caption(reading) || reading.field != field_) {
            return;
        }
        if (reading.is_faulty) {
            cargo_.losses.insert("closed captions that fail their check are dropped");
        }
        pairs.push_back(reading.is_faulty ? idle : pair_in(reading));
    }

    const Call& call_;
    const Passage& passage_;
    int field_;
    Cargo& cargo_;
    Rational slots_a_frame_;
    Rational stretch_;
};

/// What the source has around one frame of the target.
struct FoundCaptions {
    FoundCaptions(const Call& call, const Passage& passage) {
        const Span frames = frames_with_captions(passage, call.frame_number());
        for (std::int64_t frame = frames.first; frame < frames.end; ++frame) {
            for (const Reading& reading : passage.slices.at(call, frame)) {
                if (is_caption(reading) && passage.must_move(reading)) {
                    fields.at(reading.field) = true;
                    has_lines = has_lines || !reading.is_from_packet;
                    has_text = has_text || pair_in(reading) != idle;
                }
            }
            for (const sdi::Packet& packet : sdi::packets_of(call.fetch_frame(0, frame))) {
                has_packets = has_packets || is_caption_packet(packet);
                if (const auto content = CaptionPacket::from(packet);
                    packet.type() == CaptionPacket::type && content) {
                    add_708(*content, passage, frame, call.frame_number());
                }
            }
        }
    }

    /// Those of a source frame are spread evenly over its time.
    void add_708(CaptionPacket content, const Passage& passage, std::int64_t source_frame,
                 std::int64_t frame) {
        std::erase_if(content.pairs, std::not_fn(is_708));
        has_text = has_text || !content.pairs.empty();
        has_services = has_services || content.services > 0;
        const std::int64_t count = std::ssize(content.pairs);
        for (std::int64_t index = 0; index < count; ++index) {
            const Rational middle((2 * index) + 1, 2 * count);
            const Rational time = (source_frame + middle) / passage.source().rate;
            if ((time * passage.rate).floor() == frame) {
                pairs_708.push_back(content.pairs[index]);
            }
        }
    }

    std::array<bool, 2> fields{};
    bool has_lines = false;
    bool has_packets = false;
    bool has_text = false;
    bool has_services = false;
    std::vector<CaptionPair> pairs_708;
};

void add_packet(const Passage& passage, const FoundCaptions& found, CaptionPacket content,
                Cargo& cargo) {
    content.pairs.insert(content.pairs.end(), found.pairs_708.begin(), found.pairs_708.end());
    if (std::ssize(content.pairs) > CaptionPacket::room_at(passage.rate)) {
        cargo.losses.insert("some CTA-708 captions find no room at the new rate, and are dropped");
    }
    if (found.has_services) {
        cargo.losses.insert("the list of caption services in the caption packets is dropped");
    }
    cargo.packets.push_back(content.packet());
}

} // namespace

Span frames_with_captions(const Passage& passage, std::int64_t frame) {
    if (passage.keeps_frames) {
        return passage.frames_of(frame);
    }
    const Rational clock = clock_rate_for(passage.rate);
    const Span fields = clock_fields_of(passage, frame);
    return passage.frames_during(
        std::min(frame / passage.rate, fields.first / 2 / clock),
        std::max((frame + 1) / passage.rate, (fields.end + 1) / 2 / clock));
}

void carry_captions(const Call& call, const Passage& passage, Cargo& cargo) {
    const FoundCaptions found(call, passage);
    const bool passes_packets = passage.keeps_frames && found.has_packets;
    if (passes_packets) {
        std::ranges::copy_if(sdi::packets_of(call.input()), std::back_inserter(cargo.packets),
                             is_caption_packet);
    }
    const bool is_on_lines = passage.scanning != nullptr;
    if (!found.fields[0] && !found.fields[1] && (passes_packets || !found.has_packets)) {
        return;
    }
    if (passes_packets && !is_on_lines) {
        if (found.has_lines && found.has_text) {
            cargo.losses.insert("line-21 captions are dropped in favour of the caption packets");
        }
        return;
    }
    if (const std::string obstacle = obstacle_of(passage); !obstacle.empty()) {
        if (found.has_text) {
            cargo.losses.insert("closed captions are dropped, as " + obstacle);
        }
        return;
    }
    CaptionPacket content{passage.rate, static_cast<std::uint16_t>(call.frame_number()), {}};
    const Span fields = clock_fields_of(passage, call.frame_number());
    for (std::int64_t number = fields.first; number < fields.end; ++number) {
        const auto field = static_cast<int>(number % 2);
        const captions::Pair pair =
            FieldPairs(call, passage, field, cargo).in_target_slot(number / 2);
        content.pairs.push_back({static_cast<CaptionPair::Kind>(field),
                                 {with_parity(pair.first), with_parity(pair.second)}});
        const int line = is_on_lines ? captions::usual_line(*passage.scanning, field) : 0;
        if (is_on_lines && found.fields.at(field) && !cargo.has_line(line)) {
            cargo.lines.push_back(captions::draw(pair, *passage.scanning, line));
        }
    }
    if (!passes_packets && (found.has_packets || !is_on_lines)) {
        add_packet(passage, found, content, cargo);
    }
}

} // namespace bp::vbi
