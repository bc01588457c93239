#include "project/file_format.hpp"

#include "base/text_file.hpp"
#include "signal/names.hpp"

namespace bp::project {
namespace {

namespace fs = std::filesystem;

template <typename Value>
void put_unless(const Value& usual, OrderedJson& json, const char* key, const Value& value) {
    if (value != usual) {
        json[key] = value;
    }
}

void put_text(OrderedJson& json, const char* key, const std::string& text) {
    put_unless(std::string(), json, key, text);
}

void put_foreign(OrderedJson& json, const std::string& foreign) {
    if (!foreign.empty()) {
        json["foreign"] = Json::parse(foreign);
    }
}

void put_path(OrderedJson& json, const std::string& path, const fs::path& folder) {
    const std::string relative = relative_path(path, folder);
    if (base::is_utf8(relative)) {
        put_text(json, "path", relative);
    } else {
        json["escaped_path"] = base::percent_encoded(relative);
    }
}

void put_span(OrderedJson& json, const char* key, const std::optional<Span>& span) {
    if (span) {
        json[key] = {{"first", span->first}, {"end", span->end}};
    }
}

OrderedJson json_of(Rational value) {
    return value.den() == 1 ? OrderedJson(value.num()) : OrderedJson(value.to_string());
}

OrderedJson json_of(const Step& step) {
    OrderedJson json;
    put_unless(Id::none, json, "id", step.id);
    json["step"] = step.spec.to_string();
    put_unless(false, json, "bypassed", step.bypassed);
    put_unless(false, json, "per_clip", step.per_clip);
    return json;
}

void put_steps(OrderedJson& json, const std::vector<Step>& steps) {
    for (const Step& step : steps) {
        json["steps"].push_back(json_of(step));
    }
}

void put_transition(OrderedJson& json, const char* key, const std::optional<Transition>& how) {
    if (how) {
        OrderedJson& own = json[key] = {{"kind", transition_names.at(static_cast<int>(how->kind))},
                                        {"before", how->before},
                                        {"after", how->after}};
        put_unless(1, own, "pattern", how->pattern);
        put_foreign(own, how->foreign);
    }
}

OrderedJson json_of(const Clip& clip) {
    OrderedJson json{{"id", clip.id},
                     {"medium", clip.medium},
                     {"start", clip.start},
                     {"length", clip.length},
                     {"in", json_of(clip.in)}};
    put_text(json, "name", clip.name);
    put_unless(OrderedJson(1), json, "speed", json_of(clip.speed));
    put_unless(true, json, "enabled", clip.enabled);
    put_transition(json, "head", clip.head);
    put_transition(json, "tail", clip.tail);
    json.update(details_of(clip));
    put_foreign(json, clip.foreign);
    return json;
}

OrderedJson json_of(const Track& track) {
    OrderedJson json{{"kind", track.is_video() ? "video" : "sound"}};
    put_text(json, "name", track.name);
    put_unless(false, json, "muted", track.muted);
    put_unless(false, json, "solo", track.solo);
    put_foreign(json, track.foreign);
    OrderedJson& clips = json["clips"] = OrderedJson::array();
    for (const Clip& clip : track.clips) {
        clips.push_back(json_of(clip));
    }
    return json;
}

OrderedJson json_of(const Medium& medium, const fs::path& folder) {
    OrderedJson json{{"id", medium.id}, {"name", medium.name}};
    put_path(json, medium.path, folder);
    put_unless(false, json, "black", medium.is_black);
    put_span(json, "extent", medium.extent);
    json.update(details_of(medium));
    put_foreign(json, medium.foreign);
    return json;
}

OrderedJson json_of(const Marker& marker) {
    OrderedJson json{{"id", marker.id}, {"frame", marker.frame}, {"colour", marker.colour}};
    put_unless(std::int64_t{0}, json, "length", marker.length);
    put_text(json, "note", marker.note);
    put_foreign(json, marker.foreign);
    return json;
}

OrderedJson json_of(const Delivery& delivery, const fs::path& folder) {
    OrderedJson json{{"id", delivery.id}, {"name", delivery.name}};
    put_path(json, delivery.path, folder);
    put_text(json, "sink", delivery.sink ? delivery.sink->to_string() : "");
    put_span(json, "range", delivery.range);
    put_unless(std::string("all"), json, "routing", delivery.routing.to_string());
    put_steps(json, delivery.steps);
    return json;
}

OrderedJson json_of(const Acceptance& acceptance) {
    OrderedJson json{{"type", acceptance.type},
                     {"first", acceptance.frames.first},
                     {"end", acceptance.frames.end}};
    put_unless(Id::none, json, "delivery", acceptance.delivery);
    put_text(json, "finding", acceptance.finding);
    put_text(json, "note", acceptance.note);
    return json;
}

/// An object goes on one line, unless it is the project, a track or a delivery.
void lay_out(const OrderedJson& json, bool opens, const std::string& indent, std::string& text) {
    if (!opens || !json.is_structured() || json.empty()) {
        text += json.dump(-1, ' ', false, OrderedJson::error_handler_t::replace);
        return;
    }
    const std::string inner = indent + "  ";
    const char* separator = json.is_array() ? "[\n" : "{\n";
    for (const auto& [key, value] : json.items()) {
        text += std::exchange(separator, ",\n") + inner;
        text += json.is_array() ? "" : '"' + key + "\": ";
        const bool is_delivery = value.contains("steps") && !value.contains("medium");
        lay_out(value,
                value.is_array() || (json.is_array() && (value.contains("clips") || is_delivery)),
                inner, text);
    }
    text += '\n' + indent + (json.is_array() ? ']' : '}');
}

} // namespace

std::string relative_path(const std::string& path, const fs::path& folder) {
    const fs::path whole(path);
    if (folder.empty() || !whole.is_absolute()) {
        return path;
    }
    const fs::path inside = whole.lexically_relative(folder);
    if (*inside.begin() != "..") {
        return inside;
    }
    // Going up leaves a linked folder on the side of its target.
    std::error_code unknown;
    const fs::path around = fs::relative(whole.parent_path(), folder, unknown);
    return unknown ? whole : (around / whole.filename()).lexically_normal();
}

OrderedJson details_of(const Clip& clip) {
    OrderedJson json = OrderedJson::object();
    put_unless(Id::none, json, "link", clip.link);
    put_text(json, "conform", clip.conform.values.empty() ? "" : clip.conform.to_string());
    put_steps(json, clip.steps);
    for (const auto& [step, curves] : clip.tunings) {
        for (const auto& [parameter, curve] : curves) {
            json["tunings"].push_back(
                {{"step", step}, {"parameter", parameter}, {"value", curve.to_string()}});
        }
    }
    put_text(json, "gain_db", clip.gain_db == Curve() ? "" : clip.gain_db.to_string());
    put_text(json, "routing", clip.routing.is_straight() ? "" : clip.routing.to_string());
    return json;
}

OrderedJson details_of(const Medium& medium) {
    OrderedJson json = OrderedJson::object();
    put_text(json, "reader", medium.reader ? medium.reader->to_string() : "");
    put_text(json, "rate", medium.rate.value_or(""));
    put_text(json, "reel", medium.reel);
    put_unless(false, json, "endless", medium.is_endless);
    put_unless(false, json, "drop_frame", medium.drop_frame);
    put_unless(true, json, "pictures", medium.has_pictures);
    put_unless(-1, json, "channels", medium.channels.value_or(-1));
    return json;
}

OrderedJson details_of(const Project& project, const fs::path& folder) {
    OrderedJson json = OrderedJson::object();
    if (const auto& picture = project.picture) {
        json["picture"] = {{"width", picture->width},
                           {"height", picture->height},
                           {"scan", signal::name_of(picture->scan)},
                           {"aspect", picture->aspect.to_string(':')},
                           {"matrix", signal::name_of(picture->matrix)},
                           {"range", signal::name_of(picture->range)},
                           {"primaries", picture->primaries},
                           {"transfer", picture->transfer}};
    }
    put_unless(48000, json, "sound_rate", project.sound_rate);
    put_steps(json, project.steps);
    for (const Delivery& delivery : project.deliveries) {
        json["deliveries"].push_back(json_of(delivery, folder));
    }
    put_unless(Quality().meter.to_string(), json, "qc", project.quality.meter.to_string());
    for (const Acceptance& acceptance : project.quality.accepted) {
        json["accepted"].push_back(json_of(acceptance));
    }
    return json;
}

std::string text_of(const Project& project, const fs::path& folder) {
    OrderedJson json{{"format", format_name}, {"version", format_version}};
    put_text(json, "name", project.name);
    if (project.rate) {
        json["rate"] = project.rate->to_string();
        json["start"] = project.start.to_string();
    }
    json.update(details_of(project, folder));
    put_unless(Id::none, json, "sole", project.sole);
    for (const Medium& medium : project.bin) {
        json["bin"].push_back(json_of(medium, folder));
    }
    for (const Track& track : project.tracks) {
        json["tracks"].push_back(json_of(track));
    }
    for (const Marker& marker : project.markers) {
        json["markers"].push_back(json_of(marker));
    }
    put_foreign(json, project.foreign);
    std::string text;
    lay_out(json, true, "", text);
    return text + '\n';
}

} // namespace bp::project
