// Sources and measurements that the tests of this folder share.
#pragma once

#include "signal/standards.hpp"
#include "support/chain.hpp"

#include <backporch/plugin.hpp>

#include <gmock/gmock.h>

namespace bp::test {

inline Stream stream_of(const std::string& standard, std::int64_t frames = 4) {
    Stream stream;
    stream.frames = frames;
    stream.rate = signal::standard_named(standard).rate;
    stream.set_format(signal::standard_named(standard).picture());
    return stream;
}

/// The stream after change(picture format).
template <typename Change> Stream changed(Stream stream, const Change& change) {
    PictureFormat format = stream.picture();
    change(format);
    stream.set_format(format);
    return stream;
}

/// With few rows or columns, for tests that do not look along that axis.
inline Stream resized(const Stream& stream, int width, int height) {
    return changed(stream, [&](PictureFormat& format) {
        format.width = width;
        format.height = height;
    });
}

/// A colourless picture with luma(frame, x, y).
template <typename Luma> Chain grey(const Stream& stream, Luma luma) {
    const int neutral = 1 << (stream.picture().depth - 1);
    return Chain::draw({stream, [=](std::int64_t frame, int plane, int x, int y) {
                            return plane == 0 ? static_cast<int>(luma(frame, x, y)) : neutral;
                        }});
}

inline Chain flat(const Stream& stream, int luma = 500) {
    return grey(stream, [luma](std::int64_t, int, int) { return luma; });
}

/// The row of a frame on which a field starts; `field` counts in order of time.
inline int first_row_of(Scan scan, int field) {
    return scan == Scan::bottom_first ? 1 - field : field;
}

/// The luma of the nth picture in time, be it a field or a frame, is 100 + 10 n.
inline Chain counting(const Stream& stream) {
    const Scan scan = stream.picture().scan;
    return grey(stream, [scan](std::int64_t frame, int, int y) {
        const int field = y % 2 == first_row_of(scan, 0) ? 0 : 1;
        return 100 + (10 * (scan == Scan::progressive ? frame : (2 * frame) + field));
    });
}

/// Which pictures of counting() a chain shows, in order of time. A blend is a fraction.
inline std::vector<double> pictures_shown(const Chain& chain) {
    const PictureFormat format = chain.stream().picture();
    std::vector<double> shown;
    for (std::int64_t number = 0; number < chain.stream().frames; ++number) {
        const Frame frame = chain.frame(number);
        for (int field = 0; field < (format.is_interlaced() ? 2 : 1); ++field) {
            const int y = (format.height / 4 * 2) + first_row_of(format.scan, field);
            shown.push_back((code_at(frame, 0, format.width / 2, y) - 100) / 10.0);
        }
    }
    return shown;
}

/// A step that gives each frame the side data record_for(frame number).
template <typename Maker> PluginPtr tagging(Maker record_for) {
    struct Tagger : Node {
        Tagger(Setup& /*setup*/, Maker given) : maker(given) {}
        [[nodiscard]] Frame render(const Call& call) const override {
            NewFrame frame = NewFrame::derived_from(call.input());
            frame.set_side(maker(call.frame_number()));
            return frame;
        }
        Maker maker;
    };
    return define<Tagger>({.id = "tagger"}, record_for);
}

template <typename Step> std::string refusal_of(const Chain& chain, const Step& step) {
    try {
        static_cast<void>(chain.then(step));
    } catch (const std::runtime_error& failure) {
        return failure.what();
    }
    return "no refusal";
}

} // namespace bp::test
