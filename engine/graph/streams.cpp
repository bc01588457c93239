#include "graph/streams.hpp"

#include "base/text.hpp"
#include "sdi/raster.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::graph {

namespace {

using signal::name_of;

constexpr int largest_side = 16'384;
constexpr int most_channels = 128;
constexpr std::int64_t most_frames = std::int64_t{1} << 32;

void require(bool condition, const std::string& otherwise) {
    if (!condition) {
        throw Failure::refused(otherwise);
    }
}

bool is_between(std::int64_t value, std::int64_t least, std::int64_t most) {
    return value >= least && value <= most;
}

void check_picture(const PictureFormat& picture) {
    require(is_between(picture.width, 1, largest_side) &&
                is_between(picture.height, 1, largest_side),
            fmt::format("its pictures are {}x{}, and each side must be from 1 to {}", picture.width,
                        picture.height, largest_side));
    require(is_between(picture.depth, 8, 16), "its pictures are not of 8 to 16 bits");
    require(is_between(picture.chroma_shift_x, 0, 2) && is_between(picture.chroma_shift_y, 0, 2),
            "its chroma sampling is impossible");
    require(picture.aspect.num() > 0 && picture.aspect.den() > 0, "its pictures have no aspect");
    const auto is_known = [](auto value, auto last) {
        return is_between(static_cast<std::int64_t>(value), 0, static_cast<std::int64_t>(last));
    };
    require(is_known(picture.scan, Scan::bottom_first) && is_known(picture.range, Range::full) &&
                is_known(picture.siting, Siting::top_left),
            "its pictures have an unknown scan, range or chroma siting");
    for (const Origin origin : array_from<Origin>(bytes_of(picture.origins))) {
        require(is_known(origin, Origin::made), "a property of its pictures has an unknown origin");
    }
    constexpr std::array matrices{Matrix::rgb,   Matrix::bt709,    Matrix::fcc,
                                  Matrix::bt601, Matrix::smpte240, Matrix::bt2020};
    require(
        std::ranges::count(matrices, picture.matrix) > 0,
        fmt::format("its pictures have the unknown matrix {}", static_cast<int>(picture.matrix)));
    require(!picture.is_rgb() || picture.chroma_shift_x + picture.chroma_shift_y == 0,
            "its RGB pictures have planes of different sizes");
}

void check_timing(const Stream& stream) {
    require(is_between(stream.frames, 1, most_frames),
            fmt::format("it has {} frames, and there must be from 1 to {}", stream.frames,
                        most_frames));
    require(stream.rate > 0, "its frame rate is not above zero");
    require(!stream.variable_rate() || (std::ssize(stream.frame_times) == stream.frames + 1 &&
                                        std::ranges::is_sorted(stream.frame_times)),
            "its frame times are not one for each frame and the end, in order");
}

bool have_same_shapes(const Stream& one, const Stream& other) {
    return bytes_of_array(one.shapes()) == bytes_of_array(other.shapes());
}

void check_what_passes(const Node& node) {
    const Stream& input = node.inputs.front()->stream();
    const Stream& output = node.stream();
    if (output.sound && node.passes_on(Task::sound({}))) {
        require(input.sound && input.sound->channels == output.sound->channels &&
                    input.sound->rate == output.sound->rate,
                "it changes the format of the sound, but does not make the sound itself");
    }
    if (output.has_frames() && node.passes_on(Task::frame(0))) {
        require(input.has_frames() && input.frames >= output.frames &&
                    have_same_shapes(input, output),
                "it passes its input's frames on, but declares others");
    }
}

} // namespace

void check_stream(const Node& node) {
    const Stream& stream = node.stream();
    check_timing(stream);
    require(stream.has_frames() || stream.sound, "it has neither frames nor sound");
    if (const auto picture = stream.format<PictureFormat>()) {
        check_picture(*picture);
    }
    if (stream.sound) {
        require(is_between(stream.sound->channels, 1, most_channels),
                fmt::format("it has {} sound channels, and there must be from 1 to {}",
                            stream.sound->channels, most_channels));
        require(stream.sound->rate > 0 && stream.sound->samples >= 0,
                "its sound has no rate or length");
    }
    if (!node.inputs.empty()) {
        check_what_passes(node);
    }
}

std::string describe_change(const Stream& from, const Stream& to) {
    std::vector<std::string> changes;
    const auto compare = [&](const std::string& before, const std::string& after) {
        if (before != after) {
            changes.push_back(before + " to " + after);
        }
    };
    const auto old = from.format<PictureFormat>();
    const auto made = to.format<PictureFormat>();
    if (old && made) {
        compare(fmt::format("{}x{}", old->width, old->height),
                fmt::format("{}x{}", made->width, made->height));
        compare(signal::sampling_name(*old), signal::sampling_name(*made));
        compare(name_of(old->scan), name_of(made->scan));
        if (!old->is_rgb() && !made->is_rgb()) {
            compare("matrix " + name_of(old->matrix), "matrix " + name_of(made->matrix));
        } else if (old->is_rgb() != made->is_rgb()) {
            changes.push_back("by matrix " + name_of(old->is_rgb() ? made->matrix : old->matrix));
        }
        compare(name_of(old->range) + " range", name_of(made->range) + " range");
        compare("chroma sited " + name_of(old->siting), "chroma sited " + name_of(made->siting));
        compare(old->aspect.to_string(':'), made->aspect.to_string(':'));
    }
    if (from.sound && to.sound) {
        compare(fmt::format("sound at {} Hz", from.sound->rate),
                fmt::format("sound at {} Hz", to.sound->rate));
    }
    return changes.empty() ? "only the description changes" : base::join(changes, ", ");
}

std::string describe_assumptions(const Stream& stream) {
    const auto picture = stream.format<PictureFormat>();
    if (!picture) {
        return "";
    }
    std::vector<std::string> assumed;
    const auto consider = [&](Origin origin, const std::string& what) {
        if (origin == Origin::assumed) {
            assumed.push_back(what);
        }
    };
    consider(picture->origins.scan, "scan " + name_of(picture->scan));
    consider(picture->origins.matrix, "matrix " + name_of(picture->matrix));
    consider(picture->origins.range, "range " + name_of(picture->range));
    consider(picture->origins.aspect, "aspect " + picture->aspect.to_string(':'));
    return base::join(assumed, ", ");
}

std::string decoding_steps(const Stream& stream) {
    if (const auto raster = stream.format<RasterFormat>()) {
        const bool is_composite = sdi::raster_named(raster->standard.view()).is_composite();
        return is_composite ? "-f sdi-decode -f composite-decode" : "-f sdi-decode";
    }
    return stream.format<CompositeFormat>() ? "-f composite-decode" : "";
}

} // namespace bp::graph
