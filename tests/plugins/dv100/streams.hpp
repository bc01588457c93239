// Streams of the four systems for the tests, and the measures of their pictures.
#pragma once

#include "dif/places.hpp"
#include "support/chain.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"
#include "support/photographs.hpp"

#include <cmath>

namespace bp::test {

inline const dif::System& system_named(std::string_view name) {
    return *std::ranges::find(dif::systems(), name, &dif::System::name);
}

inline const dif::System& hd_50i() {
    return system_named("DV100 1080/50i");
}

/// For a test that runs once for each system of DV100.
struct EachSystem : testing::TestWithParam<const char*> {
    static auto all() {
        return testing::Values("DV100 1080/60i", "DV100 1080/50i", "DV100 720/60p",
                               "DV100 720/50p");
    }
    static std::string name(const testing::TestParamInfo<const char*>& info) {
        std::string text = std::string(info.param).substr(6);
        std::ranges::replace(text, '/', '_');
        return text;
    }

    const dif::System& system = system_named(GetParam());
    Scratch scratch;
};

inline std::string pan_for(const dif::System& system, int frames, const std::string& path,
                           const char* photograph = photographs[0]) {
    return write_pan({photograph, system.width, system.height, system.rate().to_string(), frames},
                     path);
}

/// Returns what it said.
inline std::string render(const std::string& input, const std::string& output,
                          Arguments more = {}) {
    more.insert(more.begin(), {"render", input, "-o", output, "--force"});
    const Outcome outcome = backporch(more);
    if (outcome.status > 1) {
        throw std::runtime_error(outcome.err);
    }
    return outcome.err;
}

inline std::string encode_with_ffmpeg(const std::string& input, const std::string& output,
                                      const dif::System& system, Arguments options = {}) {
    options.insert(options.begin(), {"-y", "-i", input, "-c:v", "dvvideo"});
    if (!system.is_paired()) {
        options.insert(options.end(), {"-flags", "+ildct", "-top", "1"});
    }
    options.push_back(output);
    ffmpeg(options);
    return output;
}

inline std::string pictures_by_ffmpeg(const std::string& path) {
    return ffmpeg({"-i", path, "-map", "0:v", "-fps_mode", "passthrough", "-f", "rawvideo", "-"});
}

inline std::string pictures_of(const std::string& path, const std::string& source = "") {
    const Chain chain = Chain::open(path, source);
    std::string samples;
    for (std::int64_t number = 0; number < chain.stream().frames; ++number) {
        samples += samples_of(chain.frame(number));
    }
    return samples;
}

struct Difference {
    Difference(std::string_view one, std::string_view other) {
        if (one.size() != other.size() || one.empty()) {
            throw std::runtime_error("the pictures differ in size or number");
        }
        double squares = 0;
        for (std::size_t at = 0; at < one.size(); ++at) {
            const int error =
                std::abs(static_cast<std::uint8_t>(one[at]) - static_cast<std::uint8_t>(other[at]));
            largest = std::max(largest, error);
            squares += error * error;
        }
        psnr = 10 * std::log10(255.0 * 255 * static_cast<double>(one.size()) / squares);
    }

    int largest = 0;
    double psnr = 0;
};

/// Of all the frames of 4:2:2.
inline std::string luma_of(std::string_view pictures, const dif::System& system) {
    const std::size_t size = std::size_t{1} * system.width * system.height;
    std::string luma;
    for (std::size_t at = 0; at < pictures.size(); at += 2 * size) {
        luma += pictures.substr(at, size);
    }
    return luma;
}

inline dif::Bytes bytes_in(std::string_view text) {
    return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

inline std::size_t offset_of(const dif::System& system, int frame, int block) {
    return (std::size_t{1} * frame * system.bytes()) + (std::size_t{dif::block_bytes} * block);
}

} // namespace bp::test
