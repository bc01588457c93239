#include "ffmpeg-read/display_order.hpp"

namespace bp::reading {
namespace {

using Pictures = std::vector<ShownPicture>;
using Headers = std::vector<PictureHeader>;

bool has_stamp(const ShownPicture& picture) {
    return picture.stamp != AV_NOPTS_VALUE;
}

/// Splits the pictures, in coding order, wherever the clock jumps.
std::vector<Pictures> stretches_of(const Container& container, const Headers& headers) {
    const std::int64_t longest = (longest_dropout_seconds / container.tracks[0].tick).ceil();
    std::vector<Pictures> stretches(1);
    std::optional<std::int64_t> clock;
    for (int packet = 0; packet < std::ssize(headers); ++packet) {
        const PictureHeader& header = headers[packet];
        if (header.hidden) {
            continue;
        }
        if (container.transport && header.dts != AV_NOPTS_VALUE) {
            if (clock && (header.dts < *clock || header.dts - *clock > longest)) {
                stretches.emplace_back();
            }
            clock = header.dts;
        }
        stretches.back().push_back({packet, header.pts});
    }
    return stretches;
}

/// The count starts again at some key pictures.
void sort_by_order_count(Pictures& pictures, const Headers& headers) {
    const auto order_of = [&](const ShownPicture& each) { return headers[each.packet].order; };
    auto group = pictures.begin();
    int highest = std::numeric_limits<int>::min();
    for (auto next = pictures.begin(); next != pictures.end(); ++next) {
        if (headers[next->packet].key && order_of(*next) <= highest) {
            std::ranges::stable_sort(group, next, {}, order_of);
            group = next;
            highest = order_of(*next);
        }
        highest = std::max(highest, order_of(*next));
    }
    std::ranges::stable_sort(group, pictures.end(), {}, order_of);
}

/// ISO/IEC 13818-2, 6.1.1.11: B-pictures are shown before the reference that precedes them.
void sort_by_type(Pictures& pictures, const Headers& headers) {
    for (std::size_t i = 1; i < pictures.size(); ++i) {
        if (headers[pictures[i].packet].bidirectional &&
            !headers[pictures[i - 1].packet].bidirectional) {
            std::swap(pictures[i], pictures[i - 1]);
        }
    }
}

void sort_for_display(Pictures& pictures, const Container& container, const Headers& headers) {
    const bool counts_packets = container.gaps == Gaps::repeats;
    const bool guessed = counts_packets || (container.untimed && !container.numbered);
    if (!guessed && std::ranges::all_of(pictures, has_stamp)) {
        std::ranges::stable_sort(pictures, {}, &ShownPicture::stamp);
        return;
    }
    const Pictures coded = pictures;
    const AVCodecID codec = container.tracks[0].codec();
    if (codec == AV_CODEC_ID_H264 || codec == AV_CODEC_ID_HEVC) {
        sort_by_order_count(pictures, headers);
    } else {
        sort_by_type(pictures, headers);
    }
    const bool only_dts = counts_packets || std::ranges::none_of(pictures, has_stamp);
    for (std::size_t i = 0; i < pictures.size() && (guessed || only_dts); ++i) {
        pictures[i].stamp = container.untimed ? AV_NOPTS_VALUE : headers[coded[i].packet].dts;
    }
}

/// The stamp that would follow the last picture.
std::optional<std::int64_t> next_stamp(const Pictures& pictures, const Track& track) {
    const auto last = std::find_if(pictures.rbegin(), pictures.rend(), has_stamp);
    if (last == pictures.rend()) {
        return std::nullopt;
    }
    const Rational rate = track.rates.empty() ? 25 : track.rates[0];
    return last->stamp + ((last - pictures.rbegin() + 1) / rate / track.tick).round();
}

} // namespace

DisplayOrder display_order_of(const Container& container, const Survey& survey) {
    DisplayOrder order;
    for (Pictures& stretch : stretches_of(container, survey.headers)) {
        sort_for_display(stretch, container, survey.headers);
        const auto next = next_stamp(order.pictures, container.tracks[0]);
        const auto first = std::ranges::find_if(stretch, has_stamp);
        if (next && first != stretch.end()) {
            const std::int64_t offset = *next - first->stamp;
            order.splices.push_back(offset);
            for (ShownPicture& picture : stretch) {
                picture.stamp += has_stamp(picture) ? offset : 0;
            }
        }
        order.pictures.insert(order.pictures.end(), stretch.begin(), stretch.end());
    }
    return order;
}

} // namespace bp::reading
