#include "codec/mpeg2/group_encoder.hpp"

#include "codec/mpeg2/stamps.hpp"
#include "libav/planes.hpp"
#include "mpeg2/block_tables.hpp"

namespace bp::codec {
namespace {

using mpeg2::default_intra_matrix;
using mpeg2::PictureType;

/// Never the machine's count, since the bytes depend on it.
constexpr int slice_threads = 4;
/// Others are predicted from I-pictures, and none from B-pictures.
constexpr double intra_factor = 0.8;
constexpr double bidirectional_factor = 1.4;

int code_for(Coarseness coarseness) {
    return std::min(static_cast<int>(coarseness), largest_code);
}

/// libavcodec frees it.
std::uint16_t* scaled_matrix(bool is_intra, double scale) {
    auto* matrix =
        static_cast<std::uint16_t*>(libav::allocated(av_malloc_array(64, sizeof(std::uint16_t))));
    for (std::size_t index = 0; index < default_intra_matrix.size(); ++index) {
        const double weight = is_intra ? default_intra_matrix.at(index) : mpeg2::flat_weight;
        matrix[index] = static_cast<std::uint16_t>(std::min(std::lround(weight * scale), 255L));
    }
    matrix[0] = is_intra ? default_intra_matrix[0] : matrix[0];
    return matrix;
}

} // namespace

PictureType type_at(std::int64_t place, std::int64_t count, int b_frames) {
    if (place == 0) {
        return PictureType::intra;
    }
    const bool is_reference = place % (b_frames + 1) == 0 || place == count - 1;
    return is_reference ? PictureType::predicted : PictureType::bidirectional;
}

GroupEncoder::GroupEncoder(const Mpeg2Settings& settings, Span frames, Timecode label,
                           const Call& call)
    : settings_(settings), frames_(frames), label_(label) {
    for (std::int64_t number = frames.first; number < frames.end; ++number) {
        const Frame frame = call.fetch_frame(0, number);
        pictures_.push_back(libav::copy_for_encoder(frame, settings.picture));
        afds_.push_back(frame.side<Afd>());
    }
}

libav::Encoder GroupEncoder::open(Coarseness coarseness) const {
    libav::Encoder encoder("mpeg2video");
    AVCodecContext& context = encoder.context();
    libav::describe(context, settings_.picture);
    context.time_base = libav::to_av(1 / settings_.rate);
    context.framerate = libav::to_av(settings_.rate);
    context.profile = settings_.level.profile_code();
    context.level = settings_.level.level_code();
    context.gop_size = 2 * longest_group;
    context.max_b_frames = settings_.b_frames;
    context.thread_count = std::clamp(settings_.picture.height / 128, 1, slice_threads);
    context.qmin = 1;
    // In half samples (table 8-8).
    context.me_range = settings_.level.level == "low" ? 127 : 255;
    context.flags |= AV_CODEC_FLAG_QSCALE;
    context.flags =
        static_cast<int>(static_cast<unsigned>(context.flags) | AV_CODEC_FLAG_CLOSED_GOP);
    if (settings_.picture.is_interlaced()) {
        context.flags |= AV_CODEC_FLAG_INTERLACED_DCT | AV_CODEC_FLAG_INTERLACED_ME;
    }
    if (const int code = code_for(coarseness); !settings_.quantiser || coarseness > code) {
        context.intra_matrix =
            scaled_matrix(true, std::max(coarseness * intra_factor, finest) / code);
        context.inter_matrix = scaled_matrix(false, coarseness / code);
    }
    libav::Dictionary options;
    options.set("sc_threshold", "1000000000");
    options.set("intra_vlc", coarseness > largest_code ? "0" : "1");
    // The refinement would take a third of the time, and gains nothing.
    options.set("bidir_refine", "0");
    options.set("mbd", coarseness > largest_code ? "bits" : "simple");
    options.set("gop_timecode", label_.to_string());
    encoder.open(options);
    return encoder;
}

Group GroupEncoder::encode(Coarseness coarseness, std::int64_t count, const Steer& steer) const {
    const libav::Encoder encoder = open(coarseness);
    Group group;
    const auto take = [&](const AVPacket& packet) {
        GroupPicture picture{.bytes = Bytes(packet.data, packet.data + packet.size)};
        picture.summary = {.shown = frames_.first + packet.pts,
                           .coded = frames_.first + std::ssize(group),
                           .type = type_in(picture.bytes)};
        if (const std::optional<Afd> afd = afds_.at(packet.pts)) {
            add_afd(picture.bytes, *afd);
        }
        group.push_back(std::move(picture));
    };
    for (std::int64_t place = 0; place < count; ++place) {
        const PictureType type = type_at(place, count, settings_.b_frames);
        const bool is_coarser = type == PictureType::bidirectional && !settings_.quantiser;
        AVFrame& picture = *pictures_.at(place);
        picture.pts = place;
        picture.pict_type = static_cast<AVPictureType>(type);
        const double usual = std::floor(coarseness) * (is_coarser ? bidirectional_factor : 1);
        // Beyond the largest code, libavcodec still grows meaner with vectors.
        const double code = steer && usual <= largest_code ? steer(place, usual, group) : usual;
        picture.quality = std::min(static_cast<int>(code * FF_QP2LAMBDA), FF_LAMBDA_MAX);
        encoder.encode(&picture, take);
    }
    encoder.encode(nullptr, take);
    if (frames_.first + count == settings_.grouping.frames) {
        end_sequence(group.back().bytes);
    }
    return group;
}

} // namespace bp::codec
