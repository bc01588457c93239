#include "sdi/receiver/examination.hpp"

#include "sdi/descriptions.hpp"
#include "sdi/edh.hpp"
#include "sdi/kernels.hpp"
#include "sdi/receiver/sound.hpp"

#include <fmt/core.h>

#include "sdi/data_packets.hpp"
#include <algorithm>

namespace bp::sdi {
namespace {

using FaultKind = Fault::Kind;

class Examiner {
public:
    Examiner(const ReadWords& frame, const std::optional<ReadWords>& next, Samples& sound)
        : frame_(frame), next_(next), raster_(frame.raster()), sound_(raster_, found_, sound) {}

    Examination component(bool expects_edh) {
        for (int line = 1; line <= raster_.lines(); ++line) {
            check_reference(line, true);
            check_line_number(line);
            check_reference(line, false);
            read_space(line, Space::horizontal);
            if (raster_.timing_of(line, true).is_blanked) {
                read_space(line, Space::vertical);
            } else if (has_reserved_code(frame_.active(line))) {
                found_.add_fault(FaultKind::trs, line,
                                 fmt::format("line {}: the picture has a reserved code", line));
            }
            check_crc(line);
        }
        check_payload_ids();
        const bool has_edh =
            expects_edh || std::ranges::count(found_.counts, edh::type, &PacketCount::type) > 0;
        for (int field = 0; field < 2 && has_edh && raster_.family == Family::sd; ++field) {
            check_edh(field);
        }
        sound_.finish();
        return std::move(found_);
    }

    Examination composite() {
        const int place = place_in_sequence(frame_);
        if (next_ && place_in_sequence(*next_) != (place + 1) % raster_.sequence_frames()) {
            found_.add_fault(FaultKind::line_number, raster_.lines(),
                             "the colour sequence breaks after this frame", true);
        }
        for (int line = 1; line <= raster_.lines(); ++line) {
            const Words words = frame_.line(line).subspan(composite_reference_word(raster_),
                                                          composite_reference_words);
            if (!is_all_ones(words[0]) || !std::ranges::all_of(words.subspan(1, 3), is_all_zeros)) {
                found_.add_fault(FaultKind::trs, line,
                                 fmt::format("line {}: its timing reference is missing", line));
            } else if (const Word proper = composite_id_of(raster_, place, line);
                       words.back() != proper) {
                found_.add_fault(FaultKind::line_number, line,
                                 fmt::format("line {}: its ID is {:03X}, not {:03X}", line,
                                             words.back(), proper));
            }
        }
        return std::move(found_);
    }

private:
    [[nodiscard]] bool has_reserved_code(Words words) const {
        return kernels_.has_reserved_code(words.data(), static_cast<int>(words.size()));
    }

    void check_reference(int line, bool is_end) {
        const Word* const start = &frame_.line(line)[is_end ? 0 : raster_.sav_word()];
        const char* problem = nullptr;
        bool is_corrected = false;
        for (int stream = 0; stream < raster_.streams(); ++stream) {
            const Lane<const Word> words{start + stream, reference_words, raster_.streams()};
            const std::optional<Timing> timing = Timing::from(words[3]);
            if (!is_all_ones(words[0]) || !is_all_zeros(words[1]) || !is_all_zeros(words[2])) {
                problem = "does not start with 3FF 000 000";
            } else if (!timing) {
                problem = "has more than one wrong bit";
            } else if (!raster_.accepts(*timing, line, is_end)) {
                problem = "has the flags of another place";
            } else {
                is_corrected = is_corrected || (timing->word() ^ words[3]) >= lowest_sample;
            }
        }
        if (problem != nullptr || is_corrected) {
            found_.add_fault(
                FaultKind::trs, line,
                fmt::format("line {}: {} {}", line, is_end ? "EAV" : "SAV",
                            problem != nullptr ? problem : "has a wrong bit, which is corrected"),
                problem == nullptr);
        }
    }

    void check_line_number(int line) {
        const Words words = frame_.line(line).subspan(raster_.line_number_word());
        for (int stream = 0; stream < raster_.streams() && raster_.has_line_numbers(); ++stream) {
            const std::array own{words[stream], words[raster_.streams() + stream]};
            if (own != line_number_words(line)) {
                const int number = line_number_in(own[0], own[1]);
                found_.add_fault(FaultKind::line_number, line,
                                 number == line
                                     ? fmt::format("line {}: its number has a wrong bit", line)
                                     : fmt::format("line {}: it is numbered {}", line, number));
                return;
            }
        }
    }

    /// The CRC of a line's picture comes after the EAV that ends it, and so with the next line.
    void check_crc(int line) {
        const bool is_last = line == raster_.lines();
        if (raster_.family != Family::hd || (is_last && !next_)) {
            return;
        }
        const Words following = is_last ? next_->line(1) : frame_.line(line + 1);
        const std::array proper = line_crc_words_for(raster_, frame_.active(line), following);
        const Words said = following.subspan(raster_.line_crc_word(), proper.size());
        for (const int stream : {1, 0}) {
            if (said[stream] != proper.at(stream) || said[stream + 2] != proper.at(stream + 2)) {
                found_.add_fault(FaultKind::crc, line,
                                 fmt::format("line {}: the CRC of {} is wrong", line,
                                             stream == 0 ? "chroma" : "luma"));
            }
        }
    }

    void read_space(int line, Space space) {
        const Words words = frame_.line(line);
        if (space == Space::vertical && !has_reserved_code(frame_.active(line))) {
            return;
        }
        for (int stream = 0; stream < raster_.streams(); ++stream) {
            const Place place{.line = line,
                              .space = space,
                              .is_in_chroma = stream == 1,
                              .is_in_second_field = raster_.field_of(line) == 1,
                              .raster = &raster_};
            packets_.clear();
            if (!find_packets(lane_of(raster_, words, space, place.is_in_chroma), place,
                              packets_)) {
                found_.add_fault(
                    FaultKind::anc, line,
                    fmt::format("line {}: a packet runs over the end of its space", line));
            }
            for (std::size_t index = 0; index < packets_.size(); ++index) {
                if (!sound_.take(packets_[index],
                                 index + 1 < packets_.size() ? &packets_[index + 1] : nullptr)) {
                    found_.add_packet(packets_[index], base_);
                }
            }
        }
    }

    void check_payload_ids() {
        for (const Packet& packet : found_.packets) {
            const Parsed<PayloadId> id = PayloadId::from(packet);
            if (packet.type() != PayloadId::type || !packet.fault().empty() || !id) {
                continue;
            }
            const bool has_other_code =
                raster_.payload_code != 0 && id->code != raster_.payload_code;
            if (has_other_code || id->rate.value_or(raster_.rate) != raster_.rate ||
                id->sampling != 0) {
                found_.add_fault(FaultKind::anc, packet.place.line,
                                 fmt::format("line {}: the payload ID is not that of {} in 4:2:2",
                                             packet.place.line, raster_.name));
            }
        }
    }

    void check_edh(int field) {
        if (field == 1 && !next_) {
            return;
        }
        const edh::Coverage coverage = edh::coverage_of(raster_, field);
        const ReadWords& carrier = field == 0 ? frame_ : *next_;
        packets_.clear();
        find_packets(lane_of(raster_, carrier.line(coverage.packet_line), Space::horizontal, false),
                     {}, packets_);
        const auto packet = std::ranges::find(packets_, edh::type, &Packet::type);
        const std::optional<edh::Report> report =
            packet == packets_.end() ? std::nullopt : edh::report_in(*packet);
        if (!report) {
            found_.add_fault(
                FaultKind::edh, coverage.full_field.first,
                fmt::format("field {}: its EDH packet is missing or damaged, so it is not checked",
                            field + 1));
            return;
        }
        const edh::Checks own =
            edh::checks_of(raster_, field, [&](int line, bool is_of_next_frame) {
                return (is_of_next_frame ? carrier : frame_).line(line);
            });
        const bool is_picture_wrong =
            report->checks.active_picture && report->checks.active_picture != own.active_picture;
        if (is_picture_wrong ||
            (report->checks.full_field && report->checks.full_field != own.full_field)) {
            found_.add_fault(FaultKind::edh, coverage.full_field.first,
                             fmt::format("field {}: the CRC of the {} is wrong", field + 1,
                                         is_picture_wrong ? "active picture" : "full field"));
        }
        found_.edh_flags |= report->ancillary_flags | report->picture_flags | report->field_flags;
    }

    const ReadWords& frame_;
    const std::optional<ReadWords>& next_;
    const Raster& raster_;
    int base_ = Timecode::base_for(raster_.rate);
    Kernels kernels_ = kernels();
    Examination found_;
    SoundReader sound_;
    std::vector<Packet> packets_;
};

} // namespace

void Examination::add_fault(Fault::Kind kind, int line, const std::string& text, bool is_harmless) {
    faults.push_back({kind, is_harmless, static_cast<std::int16_t>(line), std::string_view(text)});
}

void Examination::add_packet(const Packet& packet, int base) {
    count(packet.type());
    packets.push_back(packet);
    if (const Description description = describe(packet, base); !description.fault.empty()) {
        add_fault(FaultKind::anc, packet.place.line,
                  fmt::format("line {}: packet {:02X}/{:02X}: {}", packet.place.line,
                              packet.type().did, packet.type().sdid, description.fault));
    }
}

void Examination::count(PacketType type) {
    const auto found = std::ranges::find(counts, type, &PacketCount::type);
    ++(found != counts.end() ? *found : counts.emplace_back(PacketCount{type})).count;
}

void Examination::mark_damage_on(NewFrame& frame) const {
    const auto first = std::ranges::find(faults, false, &Fault::is_harmless);
    if (first != faults.end()) {
        const auto others = std::ranges::count(faults, false, &Fault::is_harmless) - 1;
        frame.mark_damaged(fmt::format("{}{}", first->text.view(),
                                       others > 0 ? fmt::format(", and {} more", others) : ""));
    }
}

int place_in_sequence(const ReadWords& frame) {
    const Raster& raster = frame.raster();
    std::array<int, 4> votes{};
    for (int line = 1; line <= 7; ++line) {
        const Word id =
            frame.line(line)[composite_reference_word(raster) + composite_reference_words - 1];
        ++votes.at(bits_of(id, 1, 2) % raster.sequence_frames());
    }
    return static_cast<int>(std::ranges::max_element(votes) - votes.begin());
}

Examination examine(const ReadWords& frame, const std::optional<ReadWords>& next, bool expects_edh,
                    Samples& sound) {
    Examiner examiner(frame, next, sound);
    return frame.raster().is_composite() ? examiner.composite() : examiner.component(expects_edh);
}

} // namespace bp::sdi
