#include "ffmpeg-read/coding.hpp"

#include "dif/system.hpp"
#include "ffmpeg-read/layout.hpp"
#include "ffmpeg-read/libav_input.hpp"
#include "ffmpeg-read/recognise.hpp"
#include "libav/pictures.hpp"
#include "signal/overrides.hpp"
#include "signal/standards.hpp"

namespace bp::reading {
namespace {

constexpr const char* dv100_name = "dv100";

std::string tag_of(const AVCodecParameters& coding) {
    std::array<char, AV_FOURCC_MAX_STRING_SIZE> tag{};
    return coding.codec_tag == 0 ? "" : av_fourcc_make_string(tag.data(), coding.codec_tag);
}

std::string name_of(const AVCodecParameters& coding) {
    if (coding.codec_id == AV_CODEC_ID_NONE) {
        return tag_of(coding);
    }
    const bool is_dv100 = coding.codec_id == AV_CODEC_ID_DVVIDEO && coding.height >= 720;
    return is_dv100 ? dv100_name : avcodec_get_name(coding.codec_id);
}

PictureFormat picture_of(const Track& track) {
    const AVCodecParameters& coding = *track.coding;
    PictureFormat format{.width = coding.width, .height = coding.height, .depth = 8};
    if (coding.width <= 0 || coding.height <= 0) {
        throw Refusal("it does not give the size of its pictures");
    }

    Origins& origins = format.origins;
    settle(format.scan, origins.scan, libav::scan_of(track.field_order), Scan::progressive);
    settle(format.matrix, origins.matrix, libav::matrix_of(coding.color_space),
           signal::usual_matrix(coding.width, coding.height));
    settle(format.primaries, origins.primaries, libav::primaries_of(coding.color_primaries),
           signal::usual_primaries(coding.width, coding.height));
    settle(format.transfer, origins.transfer, libav::transfer_of(coding.color_trc),
           Transfer::bt709);
    settle(format.range, origins.range, libav::range_of(coding.color_range), Range::limited);
    settle(format.siting, origins.siting, libav::siting_of(coding.chroma_location), Siting::left);
    const Rational tagged = track.sample_aspect * Rational(coding.width, coding.height);
    settle(format.aspect, origins.aspect, tagged > 0 ? std::optional(tagged) : std::nullopt,
           signal::usual_aspect(coding.width, coding.height));
    return format;
}

std::string codec_in_raw_dv(const File& file) {
    constexpr std::int64_t step = 1 << 20;
    // The first sequences nearly always tell.
    const dif::System* system = dif::identify(file.read(0, 3 * dif::sequence_bytes));
    for (std::int64_t at = 0; system == nullptr && at < std::min(file.size(), 32 * step);
         at += step) {
        system = dif::identify(file.read(at, step));
    }
    return system != nullptr && system->is_dv100() ? dv100_name : "dvvideo";
}

} // namespace

Packets packets_of(const Track& track) {
    const AVCodecParameters& coding = *track.coding;
    Packets packets{{std::string_view(name_of(coding)), std::string_view(tag_of(coding))},
                    picture_of(track)};
    packets.settings.assign(coding.extradata, coding.extradata + coding.extradata_size);
    return packets;
}

std::string codec_in(const std::string& path) {
    const auto file = std::make_shared<const File>(path);
    const AVInputFormat& format = recognise(*file);
    if (is_one_of(format, {"dv"})) {
        return codec_in_raw_dv(*file);
    }
    if (!is_one_of(format, {"mov", "mxf", "avi", "matroska", "nut"})) {
        return "";
    }
    const LibavInput input(file, format);
    const AVCodecParameters* largest = nullptr;
    for (const AVStream* stream : input.streams()) {
        const AVCodecParameters& coding = *stream->codecpar;
        const bool is_film = coding.codec_type == AVMEDIA_TYPE_VIDEO &&
                             (stream->disposition & AV_DISPOSITION_ATTACHED_PIC) == 0;
        if (is_film && (largest == nullptr || coding.height > largest->height)) {
            largest = &coding;
        }
    }
    return largest == nullptr ? "" : name_of(*largest);
}

} // namespace bp::reading
