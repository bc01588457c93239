#include "conformance/cases.hpp"

#include "signal/names.hpp"
#include "signal/standards.hpp"

#include <fmt/core.h>

#include <set>

namespace bp::conformance {
namespace {

constexpr std::int64_t long_run = 32;
constexpr std::int64_t short_run = 8;
/// For what is large, or tried many times over.
constexpr std::int64_t brief_run = 3;

Case with_input(Topic topic, std::string name, Stream input, const Spec& spec,
                std::int64_t frames) {
    input.frames = frames;
    input.timecode = Timecode(0, Timecode::base_for(input.rate), false);
    input.sound = SoundFormat{.samples = (input.time_of(frames) * 48000).round(), .depth = 24};
    return {topic, std::move(name), std::move(input), spec, frames};
}

Case of_pictures(Topic topic, const PictureFormat& format, Rational rate, const Spec& spec,
                 std::int64_t frames) {
    Stream input{.rate = rate};
    input.set_format(format);
    const std::string name =
        fmt::format("{}x{} {}, {}{}", format.width, format.height, signal::name_of(format.scan),
                    signal::sampling_name(format),
                    format.range == Range::full && !format.is_rgb() ? ", full range" : "");
    return with_input(topic, name, input, spec, frames);
}

void add_formats(const Case& usual, std::vector<Case>& cases) {
    const auto add = [&](const PictureFormat& format) {
        cases.push_back(
            of_pictures(Topic::formats, format, usual.input.rate, usual.spec, brief_run));
    };
    for (const int depth : {8, 10, 12, 16}) {
        for (const char* model : {"yuv444p", "yuv422p", "yuv420p", "yuv411p", "rgb"}) {
            add(signal::with_pixels(usual.input.picture(), model + std::to_string(depth)));
        }
    }
    PictureFormat full = usual.input.picture();
    full.range = Range::full;
    add(full);
}

/// Those that it is known to take, and those with the most awkward chroma.
std::set<std::string> pixels_besides(const Case& usual) {
    return {signal::pixels_name(usual.input.picture()),
            signal::pixels_name(signal::with_pixels(usual.input.picture(), "yuv420p8"))};
}

void add_sizes(const Case& usual, std::vector<Case>& cases) {
    // Rows of 64 and 128 samples have no padding that could hide a write past their end.
    for (const auto& [width, height] : std::initializer_list<std::pair<int, int>>{
             {1, 1}, {2, 2}, {3, 5}, {17, 9}, {64, 1}, {1, 64}, {128, 64}, {321, 243}, {4097, 3}}) {
        for (const std::string& pixels : pixels_besides(usual)) {
            PictureFormat format = signal::with_pixels(usual.input.picture(), pixels);
            format.width = width;
            format.height = height;
            format.scan = Scan::progressive;
            cases.push_back(
                of_pictures(Topic::sizes, format, usual.input.rate, usual.spec, short_run));
        }
    }
}

void add_fields(const Case& usual, std::vector<Case>& cases) {
    for (const char* name : {"486i29.97", "576i25", "1080i25"}) {
        const signal::Standard& standard = signal::standard_named(name);
        for (const Scan scan : {Scan::top_first, Scan::bottom_first, Scan::progressive}) {
            PictureFormat format =
                signal::with_pixels(standard.picture(), signal::pixels_name(usual.input.picture()));
            format.scan = scan;
            cases.push_back(
                of_pictures(Topic::fields, format, standard.rate, usual.spec, brief_run));
        }
    }
    for (const Scan scan : {Scan::top_first, Scan::bottom_first}) {
        PictureFormat odd = signal::with_pixels(usual.input.picture(), "yuv420p8");
        odd.height = 243;
        odd.scan = scan;
        cases.push_back(of_pictures(Topic::fields, odd, usual.input.rate, usual.spec, brief_run));
    }
}

std::vector<Case> other_signals(const Spec& spec, std::int64_t frames) {
    Stream composite;
    composite.set_format(CompositeFormat{"pal", {17'734'475, 1}, 709'379, 1, 4});
    Stream raster;
    raster.set_format(RasterFormat{"576i25", 1728, 625});
    return {with_input(Topic::other_signals, "composite PAL", composite, spec, frames),
            with_input(Topic::other_signals, "a 625-line raster", raster, spec, frames),
            with_input(Topic::other_signals, "sound alone", {}, spec, frames)};
}

/// What only our own coders can make.
std::vector<Case> coded_signals(const Spec& spec) {
    const PictureFormat small{.width = 176, .height = 144, .depth = 8, .chroma_shift_y = 1};
    std::vector<Case> cases;
    for (const auto& [name, step] : {std::pair("a transport stream", "multiplex:video-bitrate=2M"),
                                     {"MPEG-2 after a DVB link", "dvb:bitrate=2M"}}) {
        Case& added =
            cases.emplace_back(of_pictures(Topic::other_signals, small, 25, spec, short_run));
        added.name = name;
        added.through = Spec::parse(step);
    }
    return cases;
}

/// Few plugins need these, so they are offered last and to none that took another.
std::vector<Case> rare_signals(const Spec& spec) {
    Case secam = of_pictures(Topic::other_signals, signal::standard_named("576i25").picture(), 25,
                             spec, short_run);
    secam.name = "composite SECAM";
    secam.through = Spec::parse("composite-encode:system=secam");
    Case channel = other_signals(spec, short_run).front();
    channel.name = "a radio channel";
    channel.through = Spec::parse("rf-transmit");
    return {secam, channel};
}

std::vector<Case> cases_of_files(const Spec& spec, const std::vector<std::string>& files) {
    std::vector<Case> cases;
    cases.reserve(files.size());
    for (const std::string& file : files) {
        cases.push_back({.name = file, .spec = spec, .frames = long_run, .file = file});
    }
    return cases;
}

/// The least first and the most last.
std::vector<std::string> extremes_of(const host::ParameterInfo& parameter) {
    if (parameter.has_range()) {
        const bool is_whole = parameter.type == Type::integer;
        const Curve least(is_whole ? std::ceil(parameter.minimum) : parameter.minimum);
        const Curve most(is_whole ? std::floor(parameter.maximum) : parameter.maximum);
        std::vector<std::string> values{least.to_string(), most.to_string()};
        if (parameter.minimum < 0 && parameter.maximum > 0) {
            values.insert(values.begin() + 1, "0");
        }
        if (parameter.keyframes) {
            values.insert(values.begin() + 1,
                          fmt::format("{}@0~{}@{}", values.front(), values.back(), brief_run - 1));
        }
        return values;
    }
    if (parameter.is_numeric()) {
        return {"-1000", "-1", "0", "1000"};
    }
    return parameter.type == Type::on_off ? std::vector<std::string>{"off", "on"}
                                          : parameter.choices;
}

void add_parameters(const host::Plugin& plugin, const Case& usual, std::vector<Case>& cases) {
    const auto add = [&](const Spec& spec) {
        const bool is_new = std::ranges::none_of(cases, [&](const Case& each) {
            return each.topic == Topic::parameters && each.spec == spec;
        });
        if (is_new && spec != usual.spec) {
            cases.push_back(
                with_input(Topic::parameters, spec.to_string(), usual.input, spec, brief_run));
            cases.back().through = usual.through;
            cases.back().file = usual.file;
        }
    };
    Spec all_least = usual.spec;
    Spec all_most = usual.spec;
    for (const host::ParameterInfo& parameter : plugin.parameters) {
        const std::vector<std::string> values = extremes_of(parameter);
        for (const std::string& value : values) {
            Spec spec = usual.spec;
            spec.set(parameter.id, value);
            add(spec);
        }
        if (!values.empty()) {
            all_least.set(parameter.id, values.front());
            all_most.set(parameter.id, values.back());
        }
    }
    add(all_least);
    add(all_most);
}

} // namespace

std::vector<Case> opening_cases(const host::Plugin& plugin, const Spec& spec,
                                const std::vector<std::string>& files) {
    if (plugin.kind == BP_KIND_SOURCE && plugin.uses_path()) {
        return cases_of_files(spec, files);
    }
    std::vector<Case> cases;
    for (const char* name : {"576i25", "486i29.97", "720p50", "1080i25", "1080p25"}) {
        const signal::Standard& standard = signal::standard_named(name);
        for (const char* pixels : {"yuv422p10", "yuv420p8", "yuv422p8", "yuv444p16", "rgb8"}) {
            cases.push_back(of_pictures(Topic::formats,
                                        signal::with_pixels(standard.picture(), pixels),
                                        standard.rate, spec, long_run));
        }
    }
    std::ranges::copy(other_signals(spec, long_run), std::back_inserter(cases));
    std::ranges::copy(coded_signals(spec), std::back_inserter(cases));
    std::ranges::copy(rare_signals(spec), std::back_inserter(cases));
    std::ranges::copy(cases_of_files(spec, files), std::back_inserter(cases));
    return cases;
}

std::vector<Case> cases_from(const host::Plugin& plugin, const Case& usual) {
    std::vector<Case> cases{usual};
    if (plugin.kind == BP_KIND_SOURCE) {
        cases.front().name = usual.spec.to_string();
    } else {
        if (usual.input.format<PictureFormat>() && !usual.through) {
            add_formats(usual, cases);
            add_sizes(usual, cases);
            add_fields(usual, cases);
        }
        std::ranges::copy(other_signals(usual.spec, brief_run), std::back_inserter(cases));
    }
    add_parameters(plugin, usual, cases);
    return cases;
}

} // namespace bp::conformance
