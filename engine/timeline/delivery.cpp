#include "timeline/delivery.hpp"

#include "base/text.hpp"
#include "graph/trim.hpp"
#include "signal/names.hpp"
#include "signal/standards.hpp"
#include "timeline/target.hpp"

#include <backporch/packets.hpp>
#include <fmt/core.h>

namespace bp::timeline {
namespace {

using project::Delivery;
using signal::name_of;

constexpr std::array table{
    Preset{"625 letterbox", "convert:to=576i25,aspect=4:3,fit=letterbox"},
    Preset{"625 pan-scan", "convert:to=576i25,aspect=4:3,fit=pan-scan", true},
    Preset{"625 anamorphic", "convert:to=576i25,aspect=16:9,fit=anamorphic"},
    Preset{"525 letterbox", "convert:to=486i29.97,aspect=4:3,fit=letterbox"},
    Preset{"525 pan-scan", "convert:to=486i29.97,aspect=4:3,fit=pan-scan", true},
    Preset{"525 anamorphic", "convert:to=486i29.97,aspect=16:9,fit=anamorphic"},
    Preset{"Master", ""}};

std::string dashed(std::string_view name) {
    std::string word = base::lower_case(base::trimmed(name));
    std::ranges::replace(word, ' ', '-');
    return word;
}

/// The delivery's range as the chain's output counts frames.
std::optional<Span> output_frames(const Delivery& delivery, const Stream& record,
                                  const Stream& output) {
    if (!delivery.range) {
        return std::nullopt;
    }
    const auto [first, end] = *delivery.range;
    if (first < 0 || end > record.frames || first >= end) {
        throw Failure::refused(fmt::format("its range, {} to {}, is not within the timeline",
                                           record.label_of(first).to_string(),
                                           record.label_of(end - 1).to_string()));
    }
    // At another rate, it takes the frames of which both fields start within the range.
    const std::int64_t from =
        std::min((record.time_of(first) * output.rate).ceil(), output.frames - 1);
    const std::int64_t to = end == record.frames
                                ? output.frames
                                : ((record.time_of(end) * output.rate) - Rational(1, 2)).ceil();
    return Span{from, std::clamp(to, from + 1, output.frames)};
}

void compare_pictures(const PictureFormat& written, const PictureFormat& found,
                      std::vector<Check>& checks) {
    // A flag that the reader had to assume is not in the file, but other readers assume the same.
    const auto size = [](const PictureFormat& each) {
        return fmt::format("{}x{}", each.width, each.height);
    };
    checks.push_back({"size", size(written), size(found)});
    checks.push_back({"scan", name_of(written.scan), name_of(found.scan)});
    const Rational aspect =
        signal::same_shape(written.aspect, found.aspect) ? written.aspect : found.aspect;
    checks.push_back({"aspect", written.aspect.to_string(':'), aspect.to_string(':')});
    checks.push_back({"matrix", name_of(written.matrix), name_of(found.matrix)});
    checks.push_back({"range", name_of(written.range), name_of(found.range)});
}

/// A file that cannot label its channels is still measured as the surround mix that it is.
Spec meter_for(const Project& project, const Stream& planned) {
    Spec meter = project.quality.meter;
    if (planned.sound && planned.sound->channels > 2 && planned.sound->layout != 0 &&
        !meter.get("channels")) {
        meter.set("channels", fmt::format("1-{}", planned.sound->channels));
    }
    return meter;
}

/// Those that hold for a delivery, with frames counted from its file's first. The plain output's
/// hold too, if it counts frames alike.
std::vector<project::Acceptance> accepted_in(const Project& project, const Delivery& delivery,
                                             std::int64_t first, bool counts_alike) {
    std::vector<project::Acceptance> accepted;
    for (project::Acceptance each : project.quality.accepted) {
        if (each.delivery == project::Id::none ? counts_alike : each.delivery == delivery.id) {
            each.frames = {each.frames.first - first, each.frames.end - first};
            accepted.push_back(std::move(each));
        }
    }
    return accepted;
}

/// The range may have cut it short. One that was accepted with figures has others once it is coded.
bool excuses(const project::Acceptance& acceptance, const Event& event) {
    return acceptance.type == event.type && acceptance.frames.contains(event.frames.first) &&
           acceptance.frames.contains(event.frames.end - 1) &&
           (acceptance.finding.empty() || acceptance.finding == event.detail);
}

/// Scaling and coding make overshoots. This only informs, as the plan has been met.
std::string quality_of(graph::Engine& engine, const std::string& path, const Spec& meter,
                       const std::vector<project::Acceptance>& accepted,
                       const graph::Watch& watch) {
    auto report = attempt([&] {
        return graph::measure(engine, graph::Builder(engine).open({.path = path}), {}, meter,
                              watch);
    });
    if (!report) {
        return fmt::format("not checked: {}", report.error().what());
    }
    report->judge([&](const Event& event) {
        return std::ranges::any_of(accepted,
                                   [&](const auto& each) { return excuses(each, event); });
    });
    std::vector<std::string> failed;
    for (const bp::Check& check : report->checks) {
        if (check.outcome == bp::Check::Outcome::failed) {
            failed.push_back(fmt::format("{} ({})", check.id, check.found));
        }
    }
    return failed.empty() ? "pass" : "fail: " + base::join(failed, ", ");
}

/// A file of sound alone states its length and its start in samples, and has no frame rate.
std::vector<Check> compare_sound(const Stream& planned, const Stream& written,
                                 const Stream& found) {
    const auto samples = [](const Stream& each) {
        return std::to_string(each.sound ? each.sound->samples : 0);
    };
    const Rational gap =
        (planned.label_of(0).count() / planned.rate) - (found.label_of(0).count() / found.rate);
    std::vector<Check> checks = compare(planned, written, found);
    checks.front() = {"samples", samples(written), samples(found)};
    if (std::abs((gap * found.rate).to_double()) < 1) {
        Check& timecode = *std::ranges::find(checks, "timecode", &Check::what);
        timecode.found = timecode.planned;
    }
    return checks;
}

std::vector<Check> read_back(const graph::Builder& builder, const std::string& path,
                             const Stream& planned, const Stream& written, bool is_sound_only) {
    const auto file = attempt([&] { return builder.open({.path = path}); });
    if (!file) {
        return {{"file", "readable", file.error().what()}};
    }
    return is_sound_only ? compare_sound(planned, written, (*file)->stream())
                         : compare(planned, written, (*file)->stream());
}

} // namespace

std::span<const Preset> presets() {
    return table;
}

Delivery delivery_from(const Preset& preset, const Project& project, const std::string& stem) {
    project::IdSource ids(project);
    Delivery delivery{.id = ids(), .name = preset.name};
    const auto is_namesake = [&](const Delivery& other) {
        return dashed(other.name) == dashed(delivery.name);
    };
    for (int number = 2; std::ranges::any_of(project.deliveries, is_namesake); ++number) {
        delivery.name = fmt::format("{} {}", preset.name, number);
    }
    delivery.path = fmt::format("{}-{}.mov", stem, dashed(delivery.name));
    if (*preset.step != '\0') {
        delivery.steps.push_back({ids(), Spec::parse(preset.step), false, preset.per_clip});
    }
    return delivery;
}

Delivery delivery_named(const std::string& name, const Project& project, const std::string& stem) {
    if (const auto exact = std::ranges::find(project.deliveries, name, &Delivery::name);
        exact != project.deliveries.end()) {
        return *exact;
    }
    std::vector<std::string> own;
    for (const Delivery& delivery : project.deliveries) {
        if (dashed(own.emplace_back(delivery.name)) == dashed(name)) {
            return delivery;
        }
    }
    std::vector<std::string> others;
    for (const Preset& preset : table) {
        if (others.emplace_back(dashed(preset.name)) == dashed(name)) {
            return delivery_from(preset, project, stem);
        }
    }
    throw Failure::refused(
        fmt::format("there is no delivery '{}'{} The project has {}; the presets are {}.", name,
                    base::did_you_mean(name, own), own.empty() ? "none" : base::join(own, ", "),
                    base::join(others, ", ")));
}

std::vector<Check> compare(const Stream& planned, const Stream& written, const Stream& found) {
    std::vector<Check> checks;
    const auto both = [&](const char* what, const auto& describe) {
        checks.push_back({what, describe(planned), describe(found)});
    };
    both("frames", [](const Stream& each) {
        return each.has_frames() ? std::to_string(each.frames) : "none";
    });
    if (planned.has_frames() && found.has_frames()) {
        both("rate", [](const Stream& each) { return signal::rate_name(each.rate); });
    }
    if (written.format<PictureFormat>() && found.format<PictureFormat>()) {
        compare_pictures(written.picture(), found.picture(), checks);
    }
    both("timecode", [](const Stream& each) { return each.label_of(0).to_string(); });
    if (planned.label_of(0).count() != 0 && !found.timecode) {
        checks.back().found = "none";
    }
    both("channels",
         [](const Stream& each) { return std::to_string(each.sound ? each.sound->channels : 0); });
    const auto codec = written.records.find(BP_RECORD_CODEC);
    if (planned.sound && found.sound && codec != written.records.end() &&
        planned.sound->channels < found.sound->channels &&
        record_from<CodecFormat>(codec->second).sound_channels == found.sound->channels) {
        // A codec that holds the sound itself has a fixed number of channels.
        checks.back().planned = checks.back().found;
    }
    if (written.sound && found.sound) {
        checks.push_back({"sound", fmt::format("{} Hz", written.sound->rate),
                          fmt::format("{} Hz", found.sound->rate)});
    }
    return checks;
}

Target target_of(const graph::Builder& builder, const Programme& programme,
                 const Delivery& delivery, bool may_replace) {
    const NodeRef last = build_output(builder, programme, &delivery).output();
    const auto frames = output_frames(delivery, programme.node->stream(), last->stream());
    require_playable(programme, *last, frames);
    const Rational plain_rate = build_output(builder, programme, nullptr).output()->stream().rate;
    return {last,
            frames,
            {delivery.path, delivery.sink, may_replace},
            accepted_in(*programme.project, delivery, frames ? frames->first : 0,
                        plain_rate == last->stream().rate)};
}

Outcome review(graph::Engine& engine, const Programme& programme, const Target& target,
               const graph::Report& report, const graph::Watch& watch) {
    const graph::Builder builder(engine, watch.stop);
    const auto& [last, frames, destination, accepted] = target;
    Outcome outcome{report.messages, {}, report.met_damage()};
    std::ranges::copy(damage_messages(report, *programme.node, last->stream()),
                      std::back_inserter(outcome.messages));
    if (const auto sound = report.consumed.sound; sound && sound->rate != SoundFormat().rate) {
        outcome.messages.push_back(
            {graph::Message::Level::warning,
             fmt::format("{}: its sound is at {} Hz, and television usually wants 48000",
                         destination.path, sound->rate)});
    }
    if (sink_for(engine, last, destination)->uses_path()) {
        const NodeRef planned = frames ? trim(builder, last, *frames) : last;
        outcome.checks = read_back(graph::Builder(engine), destination.path, planned->stream(),
                                   report.consumed, report.took_only_sound);
        outcome.quality =
            quality_of(engine, destination.path, meter_for(*programme.project, planned->stream()),
                       accepted, watch);
    }
    for (const Check& check : outcome.checks) {
        if (!check.holds()) {
            outcome.has_faults = true;
            outcome.messages.push_back(
                {graph::Message::Level::warning,
                 fmt::format("{}: read back, it has {} {}, but the plan says {}", destination.path,
                             check.what, check.found, check.planned)});
        }
    }
    return outcome;
}

Outcome deliver(graph::Engine& engine, const Programme& programme, const Delivery& delivery,
                bool may_replace, const graph::Watch& watch) try {
    const Target target =
        target_of(graph::Builder(engine, watch.stop), programme, delivery, may_replace);
    const graph::Report report =
        graph::render(engine, target.last, target.frames, target.destination, watch);
    return review(engine, programme, target, report, watch);
} catch (const Failure& failure) {
    throw failure.in(delivery.name);
}

} // namespace bp::timeline
