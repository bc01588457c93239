// What the tests of the reader share.
#pragma once

#include "support/chain.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"
#include "support/process.hpp"
#include "support/sound.hpp"

#include <numeric>
#include <random>

namespace bp::test {

struct Reading {
    std::size_t samples = 0;
    bool damaged = false;

    friend bool operator==(const Reading&, const Reading&) = default;
};

inline Reading reading_of(const Frame& frame) {
    return {std::hash<std::string>()(samples_of(frame)), frame.damage().has_value()};
}

/// A source opened anew for each jump has nothing in its cache, nor in its decoder.
inline void expect_any_order_to_match(const std::string& path, int jumps) {
    const Chain straight = Chain::open(path);
    const std::int64_t count = straight.stream().frames;
    std::vector<Reading> readings;
    for (std::int64_t number = 0; number < count && straight.stream().has_frames(); ++number) {
        readings.push_back(reading_of(straight.frame(number)));
    }
    std::vector<std::int64_t> order(readings.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::shuffle(order, std::mt19937(625));
    const Chain shuffled = Chain::open(path);
    for (const std::int64_t number : order) {
        EXPECT_EQ(reading_of(shuffled.frame(number)), readings[number]) << "frame " << number;
        if (jumps-- > 0) {
            EXPECT_EQ(reading_of(Chain::open(path).frame(number)), readings[number])
                << "jump to " << number;
        }
    }
    if (const auto& format = straight.stream().sound) {
        const Frame whole = straight.sound({0, format->samples});
        for (const std::int64_t first :
             {format->samples * 3 / 4, format->samples / 3, std::int64_t{7}}) {
            const Frame part = shuffled.sound({first, first + 999});
            const int last = format->channels - 1;
            EXPECT_TRUE(
                std::ranges::equal(part.channel(last), whole.channel(last).subspan(first, 999)))
                << first;
        }
    }
}

/// Its frames as FFmpeg decodes them, one after another.
inline std::string decoded_by_ffmpeg(const std::string& path, const Arguments& options = {}) {
    Arguments arguments{"-i", "file:" + path, "-map", "0:V:0", "-fps_mode", "passthrough"};
    arguments.insert(arguments.end(), options.begin(), options.end());
    arguments.insert(arguments.end(), {"-f", "rawvideo", "-"});
    return ffmpeg(arguments);
}

inline std::string all_samples(const Chain& chain) {
    std::string samples;
    for (std::int64_t number = 0; number < chain.stream().frames; ++number) {
        samples += samples_of(chain.frame(number));
    }
    return samples;
}

/// A parameter's first member, made fit to name a test.
struct FirstMemberName {
    template <typename Info> std::string operator()(const Info& info) const {
        std::string name = info.param.name;
        std::ranges::replace_if(
            name, [](unsigned char each) { return std::isalnum(each) == 0; }, '_');
        return name;
    }
};

} // namespace bp::test
