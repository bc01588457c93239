// backporch info
#include "base/text.hpp"
#include "cli/json.hpp"
#include "cli/material.hpp"
#include "graph/facts.hpp"
#include "graph/trim.hpp"
#include "signal/names.hpp"

#include "sdi/stream_facts.hpp"
#include <backporch/composite.hpp>
#include <fmt/core.h>

namespace bp::cli {

namespace {

using signal::name_of;

Json picture_json(const PictureFormat& picture) {
    const Origins& origins = picture.origins;
    return {{"width", picture.width},
            {"height", picture.height},
            {"display_aspect", picture.aspect.to_string(':')},
            {"scan", name_of(picture.scan)},
            {"pixels", signal::pixels_name(picture)},
            {"depth", picture.depth},
            {"matrix", name_of(picture.matrix)},
            {"primaries", name_of(picture.primaries)},
            {"transfer", name_of(picture.transfer)},
            {"range", name_of(picture.range)},
            {"chroma_siting", name_of(picture.siting)},
            {"origins",
             {{"display_aspect", name_of(origins.aspect)},
              {"scan", name_of(origins.scan)},
              {"matrix", name_of(origins.matrix)},
              {"primaries", name_of(origins.primaries)},
              {"transfer", name_of(origins.transfer)},
              {"range", name_of(origins.range)},
              {"chroma_siting", name_of(origins.siting)}}}};
}

Json signal_json(const Stream& stream, const CompositeFormat& signal) {
    return {{"system", signal.system.view()},
            {"sample_rate_hz", signal.sample_rate.to_double()},
            {"frame_samples", signal.frame_samples},
            {"yc", signal.runs == 2},
            {"display_aspect", CompositeFacts::of(stream).aspect.to_string(':')}};
}

Json frames_json(const Stream& stream) {
    return {{"kind", stream.kind_name()},
            {"frames", stream.frames},
            {"rate", stream.rate.to_string()},
            {"variable_rate", stream.variable_rate()}};
}

Json sound_json(const SoundFormat& sound) {
    return {{"audio_channels", sound.channels},
            {"audio_rate", sound.rate},
            {"audio_samples", sound.samples}};
}

Json stream_json(const std::string& reader, const Stream& stream) {
    Json json{{"reader", reader}};
    // What is absent keeps its keys, with null.
    const auto add = [&json](bool present, const Json& part) {
        for (const auto& [key, value] : part.items()) {
            json[key] = present ? value : Json();
        }
    };
    const Stream carried = sdi::carried_by(stream);
    const auto picture = carried.format<PictureFormat>();
    add(stream.has_frames(), frames_json(stream));
    add(true, {{"seconds", graph::duration_of(stream).to_double()}});
    add(picture.has_value(), picture_json(picture.value_or(PictureFormat{})));
    if (const auto signal = stream.format<CompositeFormat>()) {
        add(true, signal_json(stream, *signal));
    }
    if (const auto raster = stream.format<RasterFormat>()) {
        add(true, {{"standard", raster->standard.view()}});
    }
    add(stream.timecode.has_value(), {{"timecode", stream.label_of(0).to_string()}});
    add(carried.sound.has_value(), sound_json(carried.sound.value_or(SoundFormat{})));
    return json;
}

void print_facts(const std::string& reader, const Stream& stream) {
    fmt::print("{:<15}{}\n", "Reader", reader);
    for (const graph::Fact& fact : graph::facts_of(stream)) {
        if (fact.origin && fact.origin != Origin::made) {
            fmt::print("{:<15}{:<15} ({})\n", fact.name, fact.value, name_of(*fact.origin));
        } else {
            fmt::print("{:<15}{}\n", fact.name, fact.value);
        }
    }
}

Json edit_json(const timeline::Programme& programme) {
    const project::Project& project = *programme.project;
    std::size_t clips = 0;
    for (const project::Track& track : project.tracks) {
        clips += track.clips.size();
    }
    Json deliveries = Json::array();
    for (const project::Delivery& delivery : project.deliveries) {
        deliveries.push_back(delivery.name);
    }
    return {{"video_tracks", project.count_of(project::Track::Kind::video)},
            {"audio_tracks", project.count_of(project::Track::Kind::sound)},
            {"clips", clips},
            {"markers", project.markers.size()},
            {"deliveries", deliveries},
            {"offline", programme.offline}};
}

void print_edit(const Json& edit) {
    for (const auto& [key, value] : edit.items()) {
        std::string name = key;
        name[0] = static_cast<char>(std::toupper(name[0]));
        std::ranges::replace(name, '_', ' ');
        const std::string text = value.is_array() ? base::join(value, ", ") : value.dump();
        fmt::print("{:<15}{}\n", name, text.empty() ? "none" : text);
    }
}

} // namespace

Exit info(const InfoOptions& options, const std::stop_token& stop) {
    Material material(options.chain, stop);
    const graph::NodeRef node =
        material.frames ? trim(material.builder, material.last, *material.frames) : material.last;
    material.console.print_new(messages_up_to(node));
    const bool has_timeline = material.source->plugin->id != material.reader;
    const Json edit = has_timeline ? edit_json(material.programme) : Json::object();
    if (options.json) {
        Json json = stream_json(material.reader, node->stream());
        json.update(edit);
        if (has_timeline) {
            // A timeline counts frames even if it is only sound.
            json.update(frames_json(node->stream()));
        }
        print_json(json);
    } else {
        print_facts(material.reader, node->stream());
        if (has_timeline && !node->stream().has_frames()) {
            fmt::print("{:<15}{}\n", "Frames", node->stream().frames);
        }
        print_edit(edit);
    }
    return Exit::done;
}

} // namespace bp::cli
