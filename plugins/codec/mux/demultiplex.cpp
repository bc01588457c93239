// What is left of the multiplexer's stream, back to groups of pictures and to sound.
//
// Like a receiver, it drops the packets that are flagged as wrong. The timetable tells it whose
// they were, so that every loss is reported, even of sixteen in a row.
#include "codec/mpeg2/stamps.hpp"
#include "codec/mux/sound.hpp"
#include "codec/plugins.hpp"
#include "transport/carriage.hpp"
#include "transport/pes.hpp"

namespace bp::codec {
namespace {

using transport::Packet;
using transport::PesHeader;

/// Empty unless it starts with a whole PES header.
transport::Bytes after_pes_header(transport::Bytes pes) {
    const auto header = PesHeader::of(pes);
    return header ? header->data() : transport::Bytes();
}

/// Gathers the packets of one group.
class GroupGatherer {
public:
    GroupGatherer(const Timetable& timetable, Span frames)
        : timetable_(timetable), frames_(frames), group_(frames.count()) {
        for (std::int64_t place = 0; place < frames.count(); ++place) {
            group_[place].summary = {.shown = -1, .coded = frames.first + place};
        }
    }

    void take(const std::optional<Packet>& packet) {
        const bool starts = packet && packet->starts_unit();
        if (!packet || (starts && !start_picture(packet->payload()))) {
            ++group_[current_.value_or(0)].lost_packets;
        } else if (current_) {
            const transport::Bytes bytes =
                starts ? after_pes_header(packet->payload()) : packet->payload();
            group_[*current_].bytes.insert(group_[*current_].bytes.end(), bytes.begin(),
                                           bytes.end());
        }
    }

    Group finish() && {
        std::int64_t unclaimed = frames_.first;
        for (GroupPicture& picture : group_) {
            picture.summary.bytes = static_cast<std::int32_t>(picture.bytes.size());
            picture.summary.type = type_in(picture.bytes);
            picture.summary.buffer_bits = buffer_bits_in(picture.bytes, timetable_.video_bitrate);
            if (picture.summary.shown < 0) {
                while (is_claimed(unclaimed)) {
                    ++unclaimed;
                }
                picture.summary.shown = unclaimed;
                picture.lost_packets = std::max(picture.lost_packets, 1);
            }
        }
        return std::move(group_);
    }

private:
    [[nodiscard]] bool is_claimed(std::int64_t shown) const {
        return std::ranges::any_of(
            group_, [shown](const GroupPicture& each) { return each.summary.shown == shown; });
    }

    /// The picture of the group that is decoded at that time; it may lie outside.
    [[nodiscard]] std::int64_t place_at(std::int64_t stamp) const {
        const std::int64_t since =
            (stamp - timetable_.decoding_stamp(frames_.first)) & (transport::stamp_modulus - 1);
        return (Rational(since, transport::stamp_rate) * timetable_.pictures.rate).round();
    }

    bool start_picture(transport::Bytes pes) {
        const auto header = PesHeader::of(pes);
        const auto pts = header ? header->pts() : std::nullopt;
        const auto dts = header ? header->decoding_time() : std::nullopt;
        if (!pts || !dts) {
            return false;
        }
        const std::int64_t shown = place_at(*pts) - 1;
        const std::int64_t coded = place_at(*dts);
        if (shown < 0 || shown >= frames_.count() || coded >= frames_.count() ||
            coded <= current_ || is_claimed(frames_.first + shown)) {
            return false;
        }
        current_ = coded;
        group_[coded].summary.shown = frames_.first + shown;
        return true;
    }

    const Timetable& timetable_;
    Span frames_;
    Group group_;
    std::optional<std::int64_t> current_;
};

Timetable timetable_of(const Stream& stream) {
    const auto found = stream.records.find(Timetable::record_id);
    const bool has_one = found != stream.records.end() && transport::Carriage::of(stream);
    const auto timetable = record_from<Timetable>(has_one ? found->second : "");
    if (!has_one || timetable.frames() != stream.frames) {
        throw Refusal("it needs the whole stream that multiplex makes");
    }
    return timetable;
}

class Demultiplexer final : public Node {
public:
    explicit Demultiplexer(Setup& setup) : timetable_(timetable_of(setup.input())) {
        setup.output = {};
        timetable_.pictures.describe(setup.output);
        if (timetable_.channels > 0) {
            setup.output.sound = SoundFormat{
                .samples = timetable_.samples, .rate = sound_rate, .channels = timetable_.channels};
            setup.makes_sound = true;
        }
    }

    void request(const Call& call) const override {
        need(call, timetable_.frames_with_group(call.frame_number()));
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        GroupGatherer gatherer(timetable_,
                               timetable_.pictures.grouping.frames_of(call.frame_number()));
        for_each_packet(call, timetable_.frames_with_group(call.frame_number()), Slot::Use::video,
                        [&](const Slot& /*slot*/, const std::optional<Packet>& packet) {
                            gatherer.take(packet);
                        });
        return frame_of(std::move(gatherer).finish(), call);
    }

    void request_sound(const Call& call) const override {
        need(call, timetable_.frames_with_sound(frames_to_decode(call.samples(), timetable_)));
    }

    [[nodiscard]] Frame render_sound(const Call& call) const override {
        const Span frames = frames_to_decode(call.samples(), timetable_);
        std::vector units(timetable_.tracks(),
                          std::vector<std::optional<Bytes>>(frames.count(), Bytes()));
        for_each_packet(call, timetable_.frames_with_sound(frames), Slot::Use::sound,
                        [&](const Slot& slot, const std::optional<Packet>& packet) {
                            const std::int64_t frame =
                                slot.index / timetable_.packets_of_sound_frame(slot.track);
                            if (frames.contains(frame)) {
                                join(units[slot.track][frame - frames.first], packet);
                            }
                        });
        NewFrame sound = call.new_sound(timetable_.channels);
        sound.remove_side(BP_RECORD_DAMAGE);
        for (int track = 0; track < timetable_.tracks(); ++track) {
            std::vector<Bytes> coded;
            for (const std::optional<Bytes>& unit : units[track]) {
                const transport::Bytes bytes = unit ? after_pes_header(*unit) : transport::Bytes();
                coded.emplace_back(bytes.begin(), bytes.end());
            }
            if (!decode_sound(coded, track, timetable_, call, sound)) {
                sound.mark_damaged("sound was lost on the way");
            }
        }
        return sound;
    }

private:
    static void need(const Call& call, Span frames) {
        for (std::int64_t frame = frames.first; frame < frames.end; ++frame) {
            call.need_frame(0, frame);
        }
    }

    /// A frame of sound that lacks a packet is lost whole.
    static void join(std::optional<Bytes>& unit, const std::optional<Packet>& packet) {
        if (unit && packet) {
            unit->insert(unit->end(), packet->payload().begin(), packet->payload().end());
        } else {
            unit.reset();
        }
    }

    /// `take` gets the slot, and its packet unless that is lost.
    template <typename Take>
    void for_each_packet(const Call& call, Span frames, Slot::Use use, const Take& take) const {
        for (std::int64_t number = frames.first; number < frames.end; ++number) {
            const Frame frame = call.fetch_frame(0, number);
            transport::Bytes rest = bytes_in(frame);
            const std::vector<Slot> slots = timetable_.slots_of(number);
            if (rest.size() != slots.size() * transport::packet_bytes) {
                throw std::runtime_error(
                    "the stream has gained or lost bytes since it was multiplexed");
            }
            for (const Slot& slot : slots) {
                const Packet packet(rest);
                rest = rest.subspan(transport::packet_bytes);
                const int pid = use == Slot::Use::video ? video_pid : first_sound_pid + slot.track;
                const bool is_whole =
                    packet.has_sync() && !packet.has_error() && packet.pid() == pid;
                if (slot.use == use) {
                    take(slot, is_whole ? std::optional(packet) : std::nullopt);
                }
            }
        }
    }

    Timetable timetable_;
};

} // namespace

PluginPtr demultiplexer() {
    return define<Demultiplexer>(
        {.id = "demultiplex",
         .title = "Demultiplexer",
         .summary = "Takes the multiplexer's stream apart again, and reports what was lost of it.",
         .flags = BP_AUXILIARY});
}

} // namespace bp::codec
