// From a timeline to OpenTimelineIO. What that has no place for goes into our own metadata.
#include "base/text_file.hpp"
#include "exchange/formats.hpp"
#include "project/file_format.hpp"

#include <fmt/core.h>

namespace bp::exchange {
namespace {

using namespace project;

constexpr const char* only_for_us = " only as Backporch's metadata, which other programs ignore";

OrderedJson parsed(const std::string& foreign) {
    return foreign.empty() ? OrderedJson::object() : OrderedJson(Json::parse(foreign));
}

/// Ours first, then what was foreign. Lists of both are joined.
OrderedJson object_of(const char* schema, const std::string& name, const OrderedJson& ours,
                      OrderedJson foreign, const OrderedJson& own_metadata = {}) {
    OrderedJson json{{"OTIO_SCHEMA", schema}, {"metadata", OrderedJson::object()}, {"name", name}};
    json.update(ours);
    foreign.erase("edl");
    for (const auto& [key, value] : foreign.items()) {
        if (json.contains(key) && json[key].is_array() && value.is_array()) {
            json[key].insert(json[key].end(), value.begin(), value.end());
        } else {
            json[key] = value;
        }
    }
    if (!own_metadata.empty() && json["metadata"].is_object()) {
        json["metadata"]["backporch"] = own_metadata;
    }
    return json;
}

OrderedJson item_with(OrderedJson range, bool enabled) {
    return {{"source_range", std::move(range)},
            {"effects", OrderedJson::array()},
            {"markers", OrderedJson::array()},
            {"enabled", enabled}};
}

class OtioWriter {
public:
    OtioWriter(const Project& project, Losses& losses)
        : project_(project), bin_(bin_index(project)), losses_(losses) {}

    OrderedJson timeline() {
        OrderedJson foreign = parsed(project_.foreign);
        OrderedJson stack = item_with({}, true);
        stack["children"] = OrderedJson::array();
        for (int track = 0; track < std::ssize(project_.tracks); ++track) {
            stack["children"].push_back(
                json_of(project_.tracks[track], project_.track_label(track)));
        }
        for (const Marker& marker : project_.markers) {
            stack["markers"].push_back(json_of(marker));
        }
        const OrderedJson tracks =
            object_of("Stack.1", "tracks", stack, foreign.value("tracks", OrderedJson::object()));
        foreign.erase("tracks");
        OrderedJson own = details_of(project_, {});
        if (project_.start.drop_frame()) {
            own["drop_frame"] = true;
        }
        tell_of_project();
        return object_of(
            "Timeline.1", project_.name,
            {{"global_start_time", time_of(project_.start.count())}, {"tracks", tracks}}, foreign,
            own);
    }

private:
    [[nodiscard]] OrderedJson time_of(Rational frames) const {
        return {{"OTIO_SCHEMA", "RationalTime.1"},
                {"rate", project_.rate->to_double()},
                {"value", frames.to_double()}};
    }
    [[nodiscard]] OrderedJson range_of(Rational start, std::int64_t length) const {
        return {{"OTIO_SCHEMA", "TimeRange.1"},
                {"duration", time_of(length)},
                {"start_time", time_of(start)}};
    }

    void tell_of_project() {
        if (!project_.steps.empty() || !project_.deliveries.empty()) {
            losses_.add(std::string("the output's steps and the deliveries go") + only_for_us);
        }
        for (const Medium& medium : project_.bin) {
            if (!used_.contains(medium.id)) {
                losses_.add("media that no clip uses are left out", medium.name);
            } else if (medium.reader && !medium.reader->values.empty()) {
                losses_.add(std::string("overrides and generators' settings go") + only_for_us,
                            medium.name);
            }
        }
    }

    [[nodiscard]] OrderedJson json_of(const Marker& marker) const {
        std::string colour = marker.colour;
        std::ranges::transform(colour, colour.begin(), [](char letter) {
            return letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
        });
        return object_of(
            "Marker.2", marker.note,
            {{"color", colour}, {"marked_range", range_of(marker.frame, marker.length)}},
            parsed(marker.foreign));
    }

    OrderedJson json_of(const Medium& medium) {
        used_.insert(medium.id);
        OrderedJson foreign = parsed(medium.foreign);
        const bool is_relinked = !medium.path.empty() && medium.path.find('%') == std::string::npos;
        if (foreign.contains("whole") && !is_relinked) {
            return foreign["whole"];
        }
        foreign.erase("whole");
        OrderedJson ours{{"available_range",
                          medium.extent ? range_of(medium.extent->first, medium.extent->count())
                                        : OrderedJson()}};
        const char* schema = "MissingReference.1";
        if (!medium.path.empty()) {
            schema = "ExternalReference.1";
            ours["target_url"] = medium.path.starts_with('/')
                                     ? "file://" + base::percent_encoded(medium.path)
                                     : medium.path;
        } else if (medium.is_black || medium.reader) {
            schema = "GeneratorReference.1";
            const std::string id = medium.is_black ? "black" : medium.reader->id;
            ours["generator_kind"] = id == "bars" ? "SMPTEBars" : id;
            ours["parameters"] = OrderedJson::object();
        }
        return object_of(schema, medium.name, ours, foreign, details_of(medium));
    }

    OrderedJson json_of(const Transition& transition, const std::string& place) {
        OrderedJson own;
        if (transition.kind == Transition::Kind::wipe) {
            own["wipe"] = transition.pattern;
        } else if (transition.kind == Transition::Kind::power) {
            own["power"] = true;
        }
        if (!own.empty()) {
            losses_.add(std::string("wipe patterns and the shapes of cross-fades go") + only_for_us,
                        place);
        }
        return object_of(
            "Transition.1", "",
            {{"in_offset", time_of(transition.before)},
             {"out_offset", time_of(transition.after)},
             {"transition_type", own.contains("wipe") ? "Custom_Transition" : "SMPTE_Dissolve"}},
            parsed(transition.foreign), own);
    }

    OrderedJson json_of(const Clip& clip, const std::string& name, const std::string& place) {
        OrderedJson foreign = parsed(clip.foreign);
        OrderedJson ours =
            item_with(range_of(clip.speed < 0 ? clip.in - 1 : clip.in, clip.length), clip.enabled);
        if (foreign.contains("whole") && foreign["whole"].is_object()) {
            used_.insert(clip.medium);
            foreign["whole"]["source_range"] = ours["source_range"];
            return foreign["whole"];
        }
        if (clip.speed != 1) {
            const char* effect = clip.speed == 0 ? "FreezeFrame" : "LinearTimeWarp";
            ours["effects"].push_back(
                object_of(fmt::format("{}.1", effect).c_str(), "",
                          {{"effect_name", effect}, {"time_scalar", clip.speed.to_double()}},
                          OrderedJson::object()));
        }
        const std::string key = foreign.value("active_media_reference_key", "DEFAULT_MEDIA");
        ours["media_references"] = foreign.value("media_references", OrderedJson::object());
        ours["media_references"][key] = json_of(*bin_.at(clip.medium));
        ours["active_media_reference_key"] = key;
        foreign.erase("media_references");
        OrderedJson own = details_of(clip);
        if (own.size() > own.count("link")) {
            losses_.add(std::string("steps, keyframes, gain and routing go") + only_for_us, place);
        }
        if (foreign.contains("edl")) {
            own["edl"] = foreign["edl"];
        }
        return object_of("Clip.2", name, ours, foreign, own);
    }

    OrderedJson json_of(const Track& track, const std::string& label) {
        OrderedJson children = OrderedJson::array();
        std::int64_t at = 0;
        for (const Clip& clip : track.clips) {
            const std::string& name = clip.name.empty() ? bin_.at(clip.medium)->name : clip.name;
            const std::string place =
                fmt::format("{} at {}", name, (project_.start + clip.start).to_string());
            if (clip.start > at) {
                children.push_back(object_of("Gap.1", "",
                                             item_with(range_of(0, clip.start - at), true),
                                             OrderedJson::object()));
            }
            if (clip.head) {
                children.push_back(json_of(*clip.head, place));
            }
            children.push_back(json_of(clip, name, place));
            if (clip.tail) {
                children.push_back(json_of(*clip.tail, place));
            }
            at = clip.end();
        }
        OrderedJson ours = item_with({}, project_.plays(track));
        ours["children"] = std::move(children);
        ours["kind"] = track.is_video() ? "Video" : "Audio";
        OrderedJson own;
        if (track.name.empty()) {
            own["unnamed"] = true;
        }
        if (track.solo || track.muted == project_.plays(track)) {
            own.update({{"solo", track.solo}, {"muted", track.muted}});
        }
        return object_of("Track.1", track.name.empty() ? label : track.name, ours,
                         parsed(track.foreign), own);
    }

    const Project& project_;
    std::map<Id, const Medium*> bin_;
    Losses& losses_;
    Ids used_;
};

} // namespace

std::string otio_of(const Project& project, Losses& losses) {
    if (!project.rate) {
        throw Failure::refused("the timeline is empty");
    }
    return json_text(OtioWriter(project, losses).timeline(), 2) + '\n';
}

} // namespace bp::exchange
