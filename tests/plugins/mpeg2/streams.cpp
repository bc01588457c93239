#include "streams.hpp"

#include "base/text.hpp"
#include "mpeg2/bits.hpp"
#include "support/process.hpp"

#include <random>

namespace bp::test {
namespace {

using mpeg2::PictureType;
using mpeg2::Structure;
namespace start_code = mpeg2::start_code;

/// Writes valid syntax without knowing what vectors come of it. They cannot leave the picture, as
/// they are short and the macroblocks near its edges are intra.
class RandomPicture {
public:
    static constexpr int columns = 10;
    static constexpr int frame_rows = 12;

    RandomPicture(BitWriter& out, std::mt19937& random, PictureType type, Structure structure)
        : out_(out), random_(random), type_(type), structure_(structure),
          has_concealment_(any(2) == 0) {}

    void write(int temporal_reference) {
        out_.start(start_code::picture).put(temporal_reference, 10);
        out_.put(static_cast<int>(type_), 3).put(0xFFFF, 16);
        for (int direction = 1; direction < static_cast<int>(type_); ++direction) {
            out_.put("0111");
        }
        out_.put("0").start(start_code::extension).put(8, 4).put(0x1111, 16).put("00");
        out_.put(static_cast<int>(structure_), 2).put(is_field() ? "00" : "10");
        out_.put(has_concealment_ ? 1 : 0, 1).put("0000000");
        const int rows = is_field() ? frame_rows / 2 : frame_rows;
        const int margin = is_field() ? 1 : 2;
        for (int row = 0; row < rows; ++row) {
            write_slice(row, type_ == PictureType::intra || row < margin || row >= rows - margin);
        }
    }

private:
    int any(int count) { return static_cast<int>(random_() % count); }
    [[nodiscard]] bool is_field() const { return structure_ != Structure::frame; }

    void write_slice(int row, bool is_all_intra) {
        out_.start(row + 1).put(4, 5).put(any(2) == 0 ? "0" : "1000000000");
        bool may_skip = false;
        for (int column = 0; column < columns; ++column) {
            const bool skips = may_skip && column < columns - 1 && any(3) == 0;
            column += skips ? 1 : 0;
            out_.put(skips ? "011" : "1");
            may_skip = !is_all_intra && column > 0 && column < columns - 1 && any(8) > 0;
            if (may_skip) {
                write_predicted();
            } else {
                write_intra();
            }
        }
    }

    void write_intra() {
        out_.put(type_ == PictureType::intra ? "1" : "00011").put(any(2), is_field() ? 0 : 1);
        if (has_concealment_) {
            write_vector(is_field(), false);
            out_.put("1");
        }
        for (int block = 0; block < 6; ++block) {
            out_.put(block < 4 ? "101" : "110").put(any(8), 3);
            for (int coefficient = 0; coefficient < 3; ++coefficient) {
                out_.put("000001").put(any(6), 6).put(1 + any(8), 12);
            }
            out_.put("10");
        }
    }

    void write_predicted() {
        const bool is_b = type_ == PictureType::bidirectional;
        const std::string_view type = is_b ? std::array{"10", "010", "0010"}.at(any(3)) : "001";
        const int motion = 1 + any(is_b ? 2 : 3);
        out_.put(type).put(motion, 2);
        const int count = motion == (is_field() ? 2 : 1) ? 2 : 1;
        for (int vector = 0; vector < count * (type == "10" ? 2 : 1); ++vector) {
            write_vector(motion == 1 || (motion == 2 && is_field()), motion == 3);
        }
    }

    void write_vector(bool selects_field, bool is_dual_prime) {
        out_.put(any(2), selects_field ? 1 : 0);
        for (int part = 0; part < 2; ++part) {
            // libavcodec does not bring an unchanged vector into range, as one of a frame may need
            // after one of a field.
            const bool must_change = part == 1 && !selects_field && !is_dual_prime;
            const int size = must_change ? 1 + any(4) : any(5);
            out_.put(std::array{"1", "01", "0001", "0000011", "0000001110"}.at(size));
            out_.put(any(2), size > 0 ? 1 : 0);
            out_.put(is_dual_prime ? std::array{"0", "10", "11"}.at(any(3)) : "");
        }
    }

    BitWriter& out_;
    std::mt19937& random_;
    PictureType type_;
    Structure structure_;
    bool has_concealment_;
};

} // namespace

BitWriter& BitWriter::put(int value, int bits) {
    for (int bit = bits - 1; bit >= 0; --bit) {
        if (spare_ == 0) {
            bytes += '\0';
            spare_ = 8;
        }
        --spare_;
        bytes.back() = static_cast<char>(bytes.back() | (((value >> bit) & 1) << spare_));
    }
    return *this;
}

BitWriter& BitWriter::put(std::string_view word) {
    for (const char digit : word) {
        put(digit - '0', 1);
    }
    return *this;
}

BitWriter& BitWriter::start(int code) {
    spare_ = 0;
    return put(1, 24).put(code, 8);
}

std::string encode(const std::string& path, const std::string& options, int frames,
                   const std::string& size) {
    Arguments arguments = base::split(
        "-f lavfi -i testsrc2=s=" + size +
            ":r=25,scroll=h=0.02:v=0.01,noise=c0s=12:c0f=t -frames:v " + std::to_string(frames) +
            " -c:v mpeg2video -threads 1 -g 6 -bf 2 " + options,
        ' ');
    arguments.push_back(path);
    ffmpeg(arguments);
    return path;
}

std::vector<std::string> frames_in(std::string_view stream) {
    std::vector<std::string> frames;
    bool follows_slice = true;
    for (mpeg2::Units units(stream); units.advance();) {
        if (std::exchange(follows_slice, units.is_slice()) && !units.is_slice()) {
            frames.emplace_back();
        }
        frames.back() += stream.substr(units.start(), units.end() - units.start());
    }
    return frames;
}

std::vector<libav::FramePtr> decode(const std::vector<std::string>& frames) {
    const libav::CodecPtr codec = libav::new_codec(avcodec_find_decoder(AV_CODEC_ID_MPEG2VIDEO));
    codec->export_side_data = AV_CODEC_EXPORT_DATA_MVS | AV_CODEC_EXPORT_DATA_VIDEO_ENC_PARAMS;
    codec->flags |= AV_CODEC_FLAG_BITEXACT;
    libav::check(avcodec_open2(codec.get(), nullptr, nullptr), "no decoder");
    std::vector<libav::FramePtr> pictures;
    for (int index = 0; index <= std::ssize(frames); ++index) {
        libav::PacketPtr packet;
        if (index < std::ssize(frames)) {
            packet = libav::new_packet();
            libav::check(av_new_packet(packet.get(), static_cast<int>(frames[index].size())),
                         "no room");
            std::ranges::copy(frames[index], packet->data);
            packet->pts = index;
        }
        libav::check(avcodec_send_packet(codec.get(), packet.get()), "not decoded");
        for (auto picture = libav::new_frame();
             avcodec_receive_frame(codec.get(), picture.get()) == 0; picture = libav::new_frame()) {
            pictures.push_back(std::move(picture));
        }
    }
    return pictures;
}

std::string display_extension(int width, int height) {
    BitWriter out;
    return out.start(start_code::extension)
        .put("00101010")
        .put(width, 14)
        .put("1")
        .put(height, 14)
        .bytes;
}

std::string offsets_extension(const std::vector<mpeg2::Offset>& offsets) {
    BitWriter out;
    out.start(start_code::extension).put(7, 4);
    for (const mpeg2::Offset offset : offsets) {
        out.put(offset.x, 16).put("1").put(offset.y, 16).put("1");
    }
    return out.bytes;
}

std::string afd_data(int code) {
    return BitWriter().start(start_code::user_data).bytes + "DTG1\x41" +
           static_cast<char>(0xF0 | code);
}

void add_to_sequence(std::string& frame, const std::string& header) {
    mpeg2::Units units(frame);
    if (units.advance() && units.code() == start_code::sequence && units.advance()) {
        frame.insert(units.end(), header);
    }
}

void add_to_picture(std::string& frame, const std::string& header) {
    frame.insert(frame.find(BitWriter().start(1).bytes), header);
}

std::string joined(const std::vector<std::string>& frames) {
    return base::join(frames, "");
}

std::vector<std::string> random_stream(unsigned seed, bool has_field_pictures) {
    std::mt19937 random(seed);
    std::vector<std::string> frames;
    for (const auto& [letter, place] :
         {std::pair('I', 0), {'P', 1}, {'P', 3}, {'B', 2}, {'P', 5}, {'B', 4}}) {
        BitWriter out;
        if (frames.empty()) {
            // 4:3 at 25 frames and 8 Mbit/s; then MP@ML, interlaced, 4:2:0.
            out.start(start_code::sequence).put(16 * RandomPicture::columns, 12);
            out.put(16 * RandomPicture::frame_rows, 12).put(2, 4).put(3, 4);
            out.put(20'000, 18).put("1").put(112, 10).put("000");
            out.start(start_code::extension)
                .put(1, 4)
                .put(0x48, 8)
                .put("001")
                .put(1, 17)
                .put(0, 16);
        }
        const auto type = static_cast<PictureType>(std::string_view("?IPB").find(letter));
        const auto structures = has_field_pictures
                                    ? std::vector{Structure::top_field, Structure::bottom_field}
                                    : std::vector{Structure::frame};
        for (const Structure structure : structures) {
            RandomPicture(out, random, type, structure).write(place);
        }
        frames.push_back(out.bytes);
    }
    return frames;
}

} // namespace bp::test
