#include "ffmpeg-read/picture_reader.hpp"

#include "ffmpeg-read/dv_packets.hpp"

#include <fmt/core.h>

namespace bp::reading {
namespace {

constexpr Purpose only_pictures{.sound = false};
/// A picture is given up when so many later ones have come out, or later packets gone in.
constexpr std::size_t most_overtaking = 4;
constexpr int most_packets_late = 64;
/// After damage, threads are tried again when so many frames have been whole.
constexpr int whole_before_haste = 100;

/// For codecs whose packets stand alone.
DecodedPicture decode_alone(Decoder& decoder, const AVPacket& packet) {
    DecodedPicture result;
    if (decoder.context().codec_id != AV_CODEC_ID_DVVIDEO) {
        decoder.send(&packet);
    } else if (const libav::PacketPtr aligned = examine_dv(packet, result)) {
        decoder.send(aligned.get());
    } else {
        return result;
    }
    result.picture = decoder.receive();
    if (!result.picture) {
        decoder.send(nullptr);
        result.picture = decoder.receive();
    }
    const bool flagged = result.picture && result.picture->decode_error_flags != 0;
    if (std::string said = decoder.take_damage(); result.damage.empty()) {
        result.damage = said.empty() && flagged ? "the decoder found errors" : std::move(said);
    }
    if (result.damage.empty() && (packet.flags & AV_PKT_FLAG_CORRUPT) != 0) {
        result.damage = "a part of it is missing";
    }
    decoder.flush();
    return result;
}

} // namespace

DecodedPicture first_picture_of(const Container& container, const Survey& survey,
                                const Context& context) {
    constexpr int most_tries = 1000;
    const Track& track = container.tracks[0];
    PacketReader packets(container, survey.lists, only_pictures);
    Decoder decoder(track, {context.worker_count()});
    const int first = first_key_of(survey);
    const int end = std::min(survey.lists[0].count(), first + most_tries);
    DecodedPicture found;
    CaptionStore captions(track, survey);
    for (int number = first; number < end && !found.picture; ++number) {
        const libav::PacketPtr packet = packets.get(0, number, number == first, context);
        if (is_intra_only(track.codec())) {
            found = decode_alone(decoder, *packet);
            continue;
        }
        captions.take(*packet);
        found.captions.append(captions.of(number));
        decoder.send(packet.get());
        found.picture = decoder.receive();
        if (!found.picture && number + 1 == end) {
            decoder.send(nullptr);
            found.picture = decoder.receive();
        }
    }
    if (!found.picture) {
        const std::string cause = found.damage.empty() ? decoder.take_damage() : found.damage;
        throw Refusal(end == 0 ? "it holds no whole picture"
                               : fmt::format("its pictures cannot be decoded{}{}",
                                             cause.empty() ? "" : ": ", cause));
    }
    found.coded_rate = libav::from_av(decoder.context().framerate);
    return found;
}

PictureReader::PictureReader(const Container& container, const Survey& survey,
                             const FrameTable& table)
    : container_(container), survey_(survey), table_(table),
      packets_(container, survey.lists, only_pictures), captions_(container.tracks[0], survey) {}

DecodedPicture PictureReader::read(int frame, const Context& context) {
    const FrameTable::Entry& entry = table_.frames[frame];
    // If this is cancelled halfway, the next call starts afresh.
    const bool follows = std::exchange(next_frame_, std::nullopt) == frame;
    DecodedPicture result;
    if (entry.packet == FrameTable::none) {
        result.damage = container_.gaps == Gaps::losses ? "it is missing" : "";
    } else if (is_intra_only(container_.tracks[0].codec())) {
        result = read_alone(frame, context);
    } else {
        result = read_predicted(frame, follows, context);
    }
    if (result.damage.empty() && entry.follows_loss) {
        result.damage = "it is predicted from a lost picture";
    } else if (result.damage.empty() && !result.picture && entry.packet != FrameTable::none) {
        result.damage = "it cannot be decoded";
    }
    next_frame_ = frame + 1;
    return result;
}

void PictureReader::leap_to(int frame) {
    if (next_frame_) {
        next_frame_ = leapt_to_ = frame;
    }
}

DecodedPicture PictureReader::read_alone(int frame, const Context& context) {
    const libav::PacketPtr packet = packets_.get(0, table_.frames[frame].packet, true, context);
    if (decoder_) {
        if (DecodedPicture result = decode_alone(*decoder_, *packet); result.damage.empty()) {
            return result;
        }
    }
    // What a decoder leaves unwritten shows through from its earlier pictures; a new one has none.
    decoder_.emplace(container_.tracks[0], Decoding{context.worker_count()});
    return decode_alone(*decoder_, *packet);
}

/// How damage is concealed depends on what the decoder has seen, and H.264's withholds the last
/// pictures of a file after a fresh start. So a frame that is not plainly whole is always decoded
/// from the same, earlier place, however it was reached.
DecodedPicture PictureReader::read_predicted(int frame, bool follows, const Context& context) {
    const FrameTable::Entry& entry = table_.frames[frame];
    const Manner fastest = fastest_manner_for(container_.tracks[0], context.worker_count());
    const bool may_hasten = manner_ == Manner::careful && fastest == Manner::hasty &&
                            entry.restart == frame && whole_in_a_row_ >= whole_before_haste;
    if (!follows || !decoder_ || may_hasten) {
        start_at(entry.key_packet, fastest, context);
    }
    const auto is_whole = [&entry](const DecodedPicture& decoded) {
        return decoded.picture && decoded.damage.empty() && !entry.follows_loss;
    };
    DecodedPicture result = read_on(frame, context);
    if (manner_ == Manner::hasty && (met_damage_ || !is_whole(result))) {
        start_at(entry.key_packet, Manner::careful, context);
        result = read_on(frame, context);
    }
    if (is_whole(result)) {
        ++whole_in_a_row_;
        return result;
    }
    whole_in_a_row_ = 0;
    constexpr int steps_back = 2;
    int start = entry.restart;
    for (int step = 0; step < steps_back && start > 0; ++step) {
        start = table_.frames[start - 1].restart;
    }
    if (first_packet_ == table_.frames[start].key_packet && leapt_to_ == 0) {
        return result;
    }
    start_at(table_.frames[start].key_packet, Manner::careful, context);
    return read_on(frame, context);
}

void PictureReader::start_at(int packet, Manner manner, const Context& context) {
    decoder_.emplace(container_.tracks[0],
                     Decoding{context.worker_count(), manner, table_.reordering});
    manner_ = manner;
    met_damage_ = false;
    whole_in_a_row_ = 0;
    leapt_to_ = 0;
    first_packet_ = packet;
    next_packet_ = packet;
    waiting_.clear();
    coded_.clear();
    damage_of_frame_.clear();
    spread_ = Spread::nowhere;
    tainted_until_ = 0;
}

DecodedPicture PictureReader::read_on(int frame, const Context& context) {
    std::erase_if(waiting_, [frame](const Waiting& each) { return each.frame < frame; });
    damage_of_frame_.erase(damage_of_frame_.begin(), damage_of_frame_.lower_bound(frame));
    const int packet = table_.frames[frame].packet;
    const int give_up = std::min(survey_.lists[0].count(), packet + most_packets_late);
    const auto find = [&] { return std::ranges::find(waiting_, frame, &Waiting::frame); };
    while (find() == waiting_.end() && next_packet_ <= give_up &&
           (next_packet_ <= packet || waiting_.size() < most_overtaking)) {
        decode_next(frame, context);
    }
    DecodedPicture result;
    if (const auto found = find(); found != waiting_.end()) {
        // Where timestamps and the decoder disagree about the order, the decoder is right. Not so
        // across a loss, where it holds back a reference for B-pictures that come after it.
        const bool spans_loss = table_.frames[waiting_.front().frame].follows_loss;
        const auto taken = spans_loss ? found : waiting_.begin();
        std::swap(found->frame, taken->frame);
        result = std::move(taken->decoded);
        waiting_.erase(taken);
    }
    result.captions = captions_.of(result.picture ? result.picture->pts : packet);
    if (survey_.mpeg2) {
        const int own = result.picture ? static_cast<int>(result.picture->pts) : packet;
        result.coded = take_coded(own, frame, context);
    }
    if (const auto noted = damage_of_frame_.find(frame); noted != damage_of_frame_.end()) {
        result.damage = noted->second;
    }
    return result;
}

void PictureReader::decode_next(int wanted_frame, const Context& context) {
    context.stop_if_cancelled();
    const int count = survey_.lists[0].count();
    const int number = next_packet_++;
    libav::PacketPtr packet =
        number < count ? packets_.get(0, number, number == first_packet_, context) : nullptr;
    const int shown_as = packet ? table_.frame_of_packet[number] : FrameTable::none;
    decoder_->skip_unreferenced(shown_as != FrameTable::none && shown_as < leapt_to_);
    decoder_->send(packet.get());
    while (libav::FramePtr picture = decoder_->receive()) {
        const bool known = picture->pts >= 0 && picture->pts < count;
        const int frame = known ? table_.frame_of_packet[picture->pts] : FrameTable::none;
        if (frame >= wanted_frame) {
            const bool flagged =
                picture->decode_error_flags != 0 || (picture->flags & AV_FRAME_FLAG_CORRUPT) != 0;
            waiting_.push_back({frame, {std::move(picture), flagged ? "it has errors" : ""}});
        }
    }
    std::string damage = decoder_->take_damage();
    met_damage_ = met_damage_ || !damage.empty();
    if (!packet) {
        return;
    }
    // A transport stream flags the packet in which a loss is noticed, which may be whole.
    if (damage.empty() && !container_.transport && (packet->flags & AV_PKT_FLAG_CORRUPT) != 0) {
        damage = "a part of it is missing";
    }
    captions_.take(*packet);
    note_damage(number, damage);
    if (survey_.mpeg2 && shown_as >= wanted_frame) {
        coded_[number] = std::move(packet);
    }
}

libav::PacketPtr PictureReader::take_coded(int packet, int frame, const Context& context) {
    auto kept = coded_.extract(packet);
    std::erase_if(coded_,
                  [&](const auto& each) { return table_.frame_of_packet[each.first] < frame; });
    return kept ? std::move(kept.mapped()) : packets_.get(0, packet, false, context);
}

void PictureReader::note_damage(int packet, const std::string& damage) {
    int owner = packet;
    while (owner > first_packet_ && survey_.headers[owner].hidden) {
        --owner;
    }
    const int frame = table_.frame_of_packet[owner];
    const bool reordered = table_.reordered[owner];
    if (survey_.headers[packet].key) {
        tainted_until_ = spread_ == Spread::to_next_key ? frame : 0;
        spread_ = Spread::nowhere;
    } else if (!reordered && spread_ == Spread::to_next_reference) {
        spread_ = Spread::nowhere;
    }
    // After a restart, decoders complain of pictures that look back past it. None is wanted.
    if (reordered && frame < table_.frame_of_packet[first_packet_] && frame != FrameTable::none &&
        table_.frames[frame].key_packet != first_packet_) {
        return;
    }
    if (!damage.empty()) {
        const AVCodecID codec = container_.tracks[0].codec();
        const bool has_b_references = codec == AV_CODEC_ID_H264 || codec == AV_CODEC_ID_HEVC;
        const Spread from_b = has_b_references ? Spread::to_next_reference : Spread::nowhere;
        spread_ = std::max(spread_, reordered ? from_b : Spread::to_next_key);
        damage_of_frame_.try_emplace(frame, damage);
    } else if (spread_ != Spread::nowhere || frame < tainted_until_) {
        damage_of_frame_.try_emplace(frame, "it is predicted from a damaged picture");
    }
}

} // namespace bp::reading
