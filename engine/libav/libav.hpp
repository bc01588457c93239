// FFmpeg's C headers, with owners for its objects and exceptions for its errors.
#pragma once

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/channel_layout.h>
#include <libavutil/opt.h>
#include <libavutil/pixdesc.h>
}

#include <backporch/rational.hpp>

#include <array>
#include <cstdlib>
#include <memory>
#include <new>
#include <string>

namespace bp::libav {

struct Free {
    void operator()(AVFrame* frame) const { av_frame_free(&frame); }
    void operator()(AVPacket* packet) const { av_packet_free(&packet); }
    void operator()(AVCodecContext* codec) const { avcodec_free_context(&codec); }
    void operator()(AVCodecParameters* parameters) const { avcodec_parameters_free(&parameters); }
};

using FramePtr = std::unique_ptr<AVFrame, Free>;
using PacketPtr = std::unique_ptr<AVPacket, Free>;
using CodecPtr = std::unique_ptr<AVCodecContext, Free>;
using ParametersPtr = std::unique_ptr<AVCodecParameters, Free>;

/// For the result of a function that returns null when memory runs out.
template <typename Object> Object* allocated(Object* object) {
    if (object == nullptr) {
        throw std::bad_alloc();
    }
    return object;
}

inline FramePtr new_frame() {
    return FramePtr(allocated(av_frame_alloc()));
}
inline PacketPtr new_packet() {
    return PacketPtr(allocated(av_packet_alloc()));
}
inline CodecPtr new_codec(const AVCodec* codec) {
    return CodecPtr(allocated(avcodec_alloc_context3(codec)));
}

/// FFmpeg's words for an error code, as a lower-case clause.
inline std::string error_text(int code) {
    std::array<char, AV_ERROR_MAX_STRING_SIZE> text{};
    av_strerror(code, text.data(), text.size());
    text[0] = static_cast<char>(text[0] >= 'A' && text[0] <= 'Z' ? text[0] - 'A' + 'a' : text[0]);
    return text.data();
}

/// Returns `result`, or throws "`failure`: FFmpeg's reason" if it is an error.
inline int check(int result, std::string_view failure) {
    if (result < 0) {
        throw std::runtime_error(std::string(failure) + ": " + error_text(result));
    }
    return result;
}

/// Options for a function that opens something.
class Dictionary {
public:
    Dictionary() = default;
    Dictionary(const Dictionary&) = delete;
    Dictionary& operator=(const Dictionary&) = delete;
    ~Dictionary() { av_dict_free(&entries_); }

    void set(const char* key, const std::string& value) {
        check(av_dict_set(&entries_, key, value.c_str(), 0), "an option could not be set");
    }
    /// FFmpeg takes out the entries that it used.
    [[nodiscard]] AVDictionary** address() { return &entries_; }

private:
    AVDictionary* entries_ = nullptr;
};

/// Keeps FFmpeg's own messages off standard error, unless BACKPORCH_FFMPEG_LOG is set.
inline void quieten() {
    [[maybe_unused]] static const bool once = [] {
        const bool wanted = std::getenv("BACKPORCH_FFMPEG_LOG") != nullptr;
        av_log_set_level(wanted ? AV_LOG_VERBOSE : AV_LOG_QUIET);
        return true;
    }();
}

/// Zero for FFmpeg's "unknown", 0/0.
inline Rational from_av(AVRational value) {
    return value.den == 0 ? Rational() : Rational(value.num, value.den);
}

/// The nearest fraction that fits.
inline AVRational to_av(Rational value) {
    AVRational result{};
    av_reduce(&result.num, &result.den, value.num(), value.den(), std::numeric_limits<int>::max());
    return result;
}

} // namespace bp::libav
