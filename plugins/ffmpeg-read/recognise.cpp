#include "ffmpeg-read/recognise.hpp"

#include "base/text.hpp"

#include <filesystem>
#include <utility>

namespace bp::reading {
namespace {

constexpr std::int64_t first_probe_bytes = 2048;
constexpr std::int64_t last_probe_bytes = 4 << 20;

struct Guess {
    const AVInputFormat* format = nullptr;
    int score = 0;
};

/// `name` lets the extension count.
Guess guess_format(const File& file, const std::string& name) {
    for (std::int64_t count = first_probe_bytes;; count *= 2) {
        std::vector<std::uint8_t> head = file.read(0, count);
        const auto size = static_cast<int>(head.size());
        head.resize(head.size() + AVPROBE_PADDING_SIZE);
        const AVProbeData data{.filename = name.c_str(), .buf = head.data(), .buf_size = size};
        Guess guess;
        guess.format = av_probe_input_format3(&data, 1, &guess.score);
        const bool sure = guess.format != nullptr && guess.score > AVPROBE_SCORE_RETRY;
        if (sure || count >= std::min(file.size(), last_probe_bytes)) {
            return guess;
        }
    }
}

bool is_text(Bytes head) {
    return std::ranges::all_of(head, [](std::uint8_t byte) {
        return (byte >= ' ' && byte != 0xFF) || byte == '\n' || byte == '\r' || byte == '\t';
    });
}

bool is_playlist(const Guess& guess, Bytes head) {
    const std::string_view text(reinterpret_cast<const char*>(head.data()), head.size());
    return text.starts_with("#EXTM3U") ||
           (guess.format != nullptr &&
            is_one_of(*guess.format, {"concat", "hls", "dash", "imf", "sdp", "rtp", "rtsp",
                                      "vobsub", "webm_dash_manifest", "avisynth", "vapoursynth"}));
}

std::uint64_t big_endian(Bytes bytes) {
    std::uint64_t value = 0;
    for (const std::uint8_t byte : bytes) {
        value = (value << 8) | byte;
    }
    return value;
}

std::optional<Box> quicktime_box(const File& file, std::int64_t start, Bytes header) {
    std::uint64_t size = big_endian(header.first(4));
    std::int64_t header_size = 8;
    if (size == 1 && header.size() == 16) {
        size = big_endian(header.subspan(8));
        header_size = 16;
    } else if (size == 0) {
        size = file.size() - start;
    }
    const Bytes type = header.subspan(4, 4);
    if (std::cmp_less(size, header_size) || size >> 60 != 0 || !is_text(type)) {
        return std::nullopt;
    }
    return Box{{type.begin(), type.end()},
               {start + header_size, start + static_cast<std::int64_t>(size)}};
}

std::optional<Box> riff_chunk(std::int64_t start, Bytes header) {
    const std::string type(header.begin(), header.begin() + 4);
    const std::array reversed{header[7], header[6], header[5], header[4]};
    const auto size = static_cast<std::int64_t>(big_endian(reversed));
    // Writers that cannot go back leave the size at its least or its greatest.
    if (type != "RIFF" || size == 0 || size == 0xFFFF'FFFF) {
        return std::nullopt;
    }
    return Box{type, {start + 8, start + 8 + size}};
}

void require_movie_header(const File& file, const AVInputFormat& format) {
    const std::vector<Box> boxes = boxes_of(file, format);
    const auto header = std::ranges::find(boxes, "moov", &Box::type);
    const bool has_media = std::ranges::find(boxes, "mdat", &Box::type) != boxes.end();
    const bool walked_to_end = !boxes.empty() && boxes.back().content.end >= file.size();
    if (header == boxes.end() && has_media && walked_to_end) {
        throw Refusal("it is an unfinished or cut-off recording: its index (the moov box) is "
                      "missing, and its frames cannot be found without it");
    }
    if (header != boxes.end() && header->content.end > file.size()) {
        throw Refusal("it is cut off in the middle of its index (the moov box)");
    }
}

} // namespace

bool is_one_of(const AVInputFormat& format, std::initializer_list<std::string_view> names) {
    const std::string_view all = format.name;
    return std::ranges::find(names, all.substr(0, all.find(','))) != names.end();
}

bool is_still(const AVInputFormat& format) {
    return std::string_view(format.name).ends_with("_pipe") || is_one_of(format, {"image2"});
}

std::vector<Box> boxes_of(const File& file, const AVInputFormat& format) {
    const bool is_riff = is_one_of(format, {"avi", "wav"});
    std::vector<Box> boxes;
    if (!is_riff && !is_one_of(format, {"mov"})) {
        return boxes;
    }
    for (std::int64_t start = 0; start + 8 <= file.size(); start = boxes.back().content.end) {
        const std::vector<std::uint8_t> header = file.read(start, 16);
        if (header.size() < 8) {
            break;
        }
        const auto box = is_riff ? riff_chunk(start, header) : quicktime_box(file, start, header);
        if (!box) {
            break;
        }
        boxes.push_back(*box);
    }
    return boxes;
}

const AVInputFormat& recognise(const File& file) {
    libav::quieten();
    if (file.size() == 0) {
        throw Refusal("it is empty (0 bytes)");
    }
    const std::vector<std::uint8_t> head = file.read(0, first_probe_bytes);
    Guess guess = guess_format(file, "");
    if (is_playlist(guess, head)) {
        throw Refusal("it is a playlist that names other files or addresses, and those are not "
                      "followed; open the media itself");
    }
    const bool sure = guess.format != nullptr && guess.score > AVPROBE_SCORE_RETRY;
    if (is_text(head) && (!sure || is_one_of(*guess.format, {"tty"}))) {
        throw Refusal("it is text, not pictures or sound");
    }
    if (!sure) {
        // Some formats, such as Targa, have no signature.
        const std::string extension = std::filesystem::path(file.path()).extension();
        guess = guess_format(file, "file" + base::lower_case(extension));
    }
    if (guess.format == nullptr || is_playlist(guess, head) ||
        is_one_of(*guess.format, {"tty", "bin", "xbin", "adf", "idf"})) {
        throw Refusal("its content is in no format that FFmpeg knows");
    }
    if (is_one_of(*guess.format, {"mov"})) {
        require_movie_header(file, *guess.format);
    }
    return *guess.format;
}

} // namespace bp::reading
