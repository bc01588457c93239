// An image sequence as a container: each file is one packet.
#include "base/sequence_files.hpp"
#include "ffmpeg-read/container.hpp"
#include "ffmpeg-read/libav_input.hpp"
#include "ffmpeg-read/recognise.hpp"

#include <fmt/core.h>

#include <numeric>

namespace bp::reading {
namespace {

constexpr std::int64_t largest_image_bytes = std::int64_t{1} << 30;

class Sequence : public Container {
public:
    [[nodiscard]] std::unique_ptr<Demuxer> demuxer(const Purpose& purpose) const override;

    /// Their numbers have become frame numbers.
    base::SequenceFiles images;
};

class SequenceDemuxer : public Demuxer {
public:
    SequenceDemuxer(const base::SequenceFiles& images, bool with_content)
        : images_(images), with_content_(with_content) {}

    bool read(AVPacket& packet) override {
        if (next_ >= std::ssize(images_.files)) {
            return false;
        }
        av_packet_unref(&packet);
        if (with_content_) {
            load(images_.folder / images_.files[next_].name, packet);
        }
        packet.pts = images_.files[next_].number;
        packet.pos = next_++;
        packet.flags = AV_PKT_FLAG_KEY;
        return true;
    }

    bool seek(int /*track*/, const Place& place) override {
        next_ = place.position;
        return true;
    }

private:
    /// A file that cannot be read leaves the packet empty, and so its frame damaged.
    static void load(const std::string& path, AVPacket& packet) {
        try {
            const File file(path);
            const auto size = static_cast<int>(std::min(file.size(), largest_image_bytes));
            libav::check(av_new_packet(&packet, size), "an image cannot be held");
            const auto got = file.try_read(0, {packet.data, static_cast<std::size_t>(size)});
            av_shrink_packet(&packet, static_cast<int>(std::max<std::int64_t>(got, 0)));
        } catch (const Refusal&) {
            av_packet_unref(&packet);
        }
    }

    const base::SequenceFiles& images_;
    bool with_content_;
    std::int64_t next_ = 0;
};

std::unique_ptr<Demuxer> Sequence::demuxer(const Purpose& purpose) const {
    return std::make_unique<SequenceDemuxer>(images, purpose.bytes > 0);
}

AVCodecID codec_of_image(const std::string& path) {
    const auto file = std::make_shared<const File>(path);
    const AVInputFormat& format = recognise(*file);
    if (is_still(format) || is_one_of(format, {"gif", "mjpeg"})) {
        const LibavInput input(file, format);
        if (!input.streams().empty()) {
            return input.streams()[0]->codecpar->codec_id;
        }
    }
    throw Refusal("it is no still image");
}

/// That of the first image that is not damaged.
AVCodecID codec_of(const base::SequenceFiles& images) {
    constexpr std::size_t most_tries = 25;
    std::string failure;
    for (std::size_t i = 0; i < std::min(images.files.size(), most_tries); ++i) {
        try {
            return codec_of_image(images.folder / images.files[i].name);
        } catch (const Refusal& refusal) {
            if (failure.empty()) {
                failure = fmt::format("'{}': {}", images.files[i].name, refusal.what());
            }
        }
    }
    throw Refusal(failure);
}

void number_frames(std::vector<base::NumberedFile>& files, const Context& context) {
    const std::int64_t first = files.front().number;
    std::int64_t step = 0;
    for (const base::NumberedFile& file : files) {
        step = std::gcd(step, file.number - first);
    }
    step = files.size() > 2 ? step : 1;
    const std::int64_t span = ((files.back().number - first) / step) + 1;
    // Such are a camera's photographs, of which some were picked.
    const bool scattered = span > 2 * std::ssize(files);
    if (scattered) {
        context.warn("most numbers between its first and last image are unused, so the images "
                     "are played one after another");
    } else if (step > 1) {
        context.note(fmt::format("its images are numbered in steps of {}", step));
    }
    for (std::int64_t i = 0; i < std::ssize(files); ++i) {
        files[i].number = scattered ? i : (files[i].number - first) / step;
    }
}

} // namespace

std::unique_ptr<Container> open_sequence(const std::string& path, const Context& context) {
    auto sequence = std::make_unique<Sequence>();
    base::SequenceFiles& images = sequence->images;
    images = base::find_sequence(path);
    if (images.others > 0) {
        context.warn(fmt::format("only the sequence that starts with '{}' is read; {} other "
                                 "image(s) in the folder are left out",
                                 images.files[0].name, images.others));
    }
    number_frames(images.files, context);

    const auto coding = new_parameters();
    coding->codec_type = AVMEDIA_TYPE_VIDEO;
    coding->codec_id = codec_of(images);
    sequence->tracks.push_back({.coding = coding, .tick = 1});
    sequence->name = "Image sequence";
    sequence->gaps = Gaps::losses;
    sequence->untimed = true;
    sequence->numbered = true;
    sequence->skimmable = true;
    return sequence;
}

} // namespace bp::reading
