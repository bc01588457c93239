#include "mpeg2/history.hpp"

namespace bp::mpeg2 {

History::History(std::string_view settings) {
    take_sequence(read_headers(settings, true, Reach::headers));
}

void History::take_sequence(const Headers& headers) {
    if (!headers.sequence) {
        return;
    }
    if (headers.sequence_bytes != sequences_.back().bytes) {
        sequences_.push_back({std::string(headers.sequence_bytes), *headers.sequence});
    }
    state_ = {.sequence = static_cast<std::int32_t>(sequences_.size() - 1)};
}

void History::add(std::string_view start, Load load) {
    const Headers headers =
        read_headers(start, sequences_.back().sequence.is_progressive, Reach::headers);
    take_sequence(headers);
    state_.offsets = Offsets::of(headers.pictures, state_.offsets.last());
    if (headers.afd) {
        state_.afd = static_cast<std::uint8_t>(*headers.afd);
    }
    entries_.push_back(state_);

    if (!headers.pictures.empty()) {
        const Picture& picture = headers.pictures[0];
        const bool is_progressive = sequences_.back().sequence.is_progressive;
        load.type = picture.type;
        load.lead_bytes = picture.lead_bytes;
        load.vbv_delay = picture.vbv_delay;
        load.is_field_pair = picture.is_field();
        load.fields =
            showings_of(picture, is_progressive) * (is_progressive || picture.is_field() ? 2 : 1);
    }
    constexpr std::string_view end_code("\0\0\1\xB7", 4);
    load.follows_break = load.follows_break || has_ended_ || start.starts_with(end_code);
    has_ended_ = start.ends_with(end_code);
    loads_.push_back(load);
}

bool History::needs_more_than(std::string_view start) const {
    const Sequence& before = sequences_.back().sequence;
    const Headers headers = read_headers(start, before.is_progressive, Reach::headers);
    if (headers.pictures.empty()) {
        return headers.sequence || headers.group;
    }
    if (headers.pictures[0].slices.empty()) {
        return true;
    }
    // A second field may move the display.
    return headers.pictures[0].is_field() && headers.sequence.value_or(before).display;
}

void History::finish() {
    const auto channel_of = [this](int coded) {
        return Channel::of(sequences_[entries_[coded].sequence].sequence);
    };
    for (int first = 0, end = 1; first < count(); first = end++) {
        const Channel channel = channel_of(first);
        while (end < count() && channel_of(end) == channel) {
            ++end;
        }
        const auto of_run = buffer_levels(channel, std::span(loads_).subspan(first, end - first));
        levels_.insert(levels_.end(), of_run.begin(), of_run.end());
    }
}

Summary History::summary(int coded) const {
    const Load& load = loads_.at(coded);
    return {
        .coded = coded, .bytes = load.bytes, .type = load.type, .buffer_bits = levels_.at(coded)};
}

Span History::neighbours(int coded) const {
    constexpr int least = 60;
    // As far as temporal_reference counts.
    constexpr int most = 1024;
    int first = coded;
    while (first > 0 && coded - first < most && loads_[first].type != PictureType::intra) {
        --first;
    }
    int end = coded + 1;
    while (end < count() && end - coded < most && loads_[end].type != PictureType::intra) {
        ++end;
    }
    return {std::clamp(coded - least, 0, first), std::clamp(coded + least + 1, end, count())};
}

std::string_view History::sequence_bytes(int coded) const {
    return sequences_[entries_.at(coded).sequence].bytes;
}

std::optional<PanScan> History::pan_scan(int coded) const {
    const Entry& entry = entries_.at(coded);
    return PanScan::of(sequences_[entry.sequence].sequence, entry.offsets);
}

std::optional<int> History::afd(int coded) const {
    return entries_.at(coded).afd;
}

} // namespace bp::mpeg2
