#include "project/file_format.hpp"

#include "base/text.hpp"
#include "base/text_file.hpp"
#include "project/pieces.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::project {
namespace {

namespace fs = std::filesystem;

/// Reads an object with `read`, which must ask for all its keys.
template <typename Read> auto whole(const Json& json, const Read& read) {
    Fields fields(json);
    auto item = read(fields);
    fields.refuse_rest();
    return item;
}

template <typename Read> auto list_of(Fields& fields, const char* key, const Read& read) {
    std::vector<decltype(read(fields))> items;
    for (const Json& json : fields.list(key)) {
        try {
            items.push_back(whole(json, read));
        } catch (const Failure& failure) {
            throw failure.in(fmt::format("item {} of '{}'", items.size() + 1, key));
        }
    }
    return items;
}

template <typename Read> auto optional_of(Fields& fields, const char* key, const Read& read) {
    const Json* json = fields.find(key);
    try {
        return json != nullptr ? std::optional(whole(*json, read)) : std::nullopt;
    } catch (const Failure& failure) {
        throw failure.in(key);
    }
}

int between(Fields& fields, const char* key, int least, int most, std::optional<int> usual = {}) {
    const std::int64_t value = fields.integer(key, usual);
    if (value < least || value > most) {
        throw Failure::refused(fmt::format("'{}' is not from {} to {}", key, least, most));
    }
    return static_cast<int>(value);
}

std::int64_t read_time(Fields& fields, const char* key, std::optional<int> usual = {}) {
    return between(fields, key, -most_frames, most_frames, usual);
}

template <typename Enum>
Enum one_of(Fields& fields, const char* key, std::initializer_list<Enum> values,
            const auto& name_of) {
    const std::string word = base::lower_case(base::trimmed(fields.text(key)));
    std::vector<std::string> names;
    for (const Enum value : values) {
        if (names.emplace_back(name_of(value)) == word) {
            return value;
        }
    }
    throw Failure::refused(fmt::format("'{}' is not one of {}", key, base::join(names, ", ")));
}

Id id_of(Fields& fields, const char* key) {
    return Id{fields.integer(key, 0)};
}

std::optional<Spec> spec_of(Fields& fields, const char* key) {
    const std::string text = fields.text(key);
    return text.empty() ? std::nullopt : std::optional(Spec::parse(text));
}

std::string foreign_of(Fields& fields) {
    const Json* json = fields.find("foreign");
    return json != nullptr ? Fields(*json).rest().dump() : "";
}

std::string path_of(Fields& fields, const fs::path& folder) {
    const std::string unescaped = base::percent_decoded(fields.text("escaped_path"));
    return absolute_path(fields.text("path", unescaped), folder);
}

Span span_from(Fields& fields) {
    return {read_time(fields, "first"), read_time(fields, "end")};
}

Step step_from(Fields& fields) {
    return {id_of(fields, "id"), Spec::parse(fields.text("step")), fields.flag("bypassed"),
            fields.flag("per_clip")};
}

Transition transition_from(Fields& fields) {
    using Kind = Transition::Kind;
    const auto name_of = [](Kind kind) { return transition_names.at(static_cast<int>(kind)); };
    return {one_of(fields, "kind", {Kind::dissolve, Kind::wipe, Kind::power}, name_of),
            read_time(fields, "before"), read_time(fields, "after"),
            between(fields, "pattern", 0, 9999, 1), foreign_of(fields)};
}

Clip clip_from(Fields& fields) {
    Clip clip{.id = id_of(fields, "id"),
              .medium = id_of(fields, "medium"),
              .name = fields.text("name"),
              .start = read_time(fields, "start"),
              .length = read_time(fields, "length"),
              .in = fields.fraction("in"),
              .speed = fields.fraction("speed", 1),
              .enabled = fields.flag("enabled", true),
              .head = optional_of(fields, "head", transition_from),
              .tail = optional_of(fields, "tail", transition_from),
              .foreign = foreign_of(fields)};
    read_details(fields, clip);
    return clip;
}

Track track_from(Fields& fields) {
    using Kind = Track::Kind;
    const auto name_of = [](Kind kind) { return kind == Kind::video ? "video" : "sound"; };
    return {one_of(fields, "kind", {Kind::video, Kind::sound}, name_of),
            fields.text("name"),
            fields.flag("muted"),
            fields.flag("solo"),
            foreign_of(fields),
            list_of(fields, "clips", clip_from)};
}

Medium medium_from(Fields& fields, const fs::path& folder) {
    Medium medium{.id = id_of(fields, "id"),
                  .name = fields.text("name"),
                  .path = path_of(fields, folder),
                  .is_black = fields.flag("black"),
                  .extent = optional_of(fields, "extent", span_from),
                  .foreign = foreign_of(fields)};
    read_details(fields, medium);
    return medium;
}

Marker marker_from(Fields& fields) {
    return {id_of(fields, "id"),
            read_time(fields, "frame"),
            read_time(fields, "length", 0),
            base::lower_case(fields.text("colour", "green")),
            fields.text("note"),
            foreign_of(fields)};
}

Delivery delivery_from(Fields& fields, const fs::path& folder) {
    return {id_of(fields, "id"),
            fields.text("name"),
            path_of(fields, folder),
            list_of(fields, "steps", step_from),
            spec_of(fields, "sink"),
            optional_of(fields, "range", span_from),
            signal::Routing::parse(fields.text("routing"))};
}

Acceptance acceptance_from(Fields& fields) {
    return {id_of(fields, "delivery"), fields.text("type"), span_from(fields),
            fields.text("finding"), fields.text("note")};
}

PictureFormat picture_from(Fields& fields) {
    const auto name_of = [](auto value) { return signal::name_of(value); };
    const PictureFormat picture{
        .width = between(fields, "width", 1, 16'384),
        .height = between(fields, "height", 1, 16'384),
        .scan = one_of(fields, "scan", {Scan::progressive, Scan::top_first, Scan::bottom_first},
                       name_of),
        .matrix = one_of(fields, "matrix",
                         {Matrix::bt601, Matrix::bt709, Matrix::bt2020, Matrix::smpte240,
                          Matrix::fcc, Matrix::rgb},
                         name_of),
        .primaries = static_cast<Primaries>(between(fields, "primaries", 0, 255)),
        .transfer = static_cast<Transfer>(between(fields, "transfer", 0, 255)),
        .range = one_of(fields, "range", {Range::limited, Range::full}, name_of),
        .aspect = fields.fraction("aspect")};
    if (picture.aspect < Rational(1, 16'384) || picture.aspect > 16'384) {
        throw Failure::refused("'aspect' is not that of a picture");
    }
    return picture;
}

void check_version(Fields& fields) {
    if (base::lower_case(fields.text("format")) != format_name) {
        throw Failure::refused("it is not a Backporch project");
    }
    if (const std::int64_t version = fields.integer("version"); version > format_version) {
        throw Failure::refused(fmt::format("it is from a newer version of Backporch: its format is "
                                           "{}, and this one reads up to {}",
                                           version, format_version));
    }
}

void read_timing(Fields& fields, Project& project) {
    const std::string rate = fields.text("rate");
    const std::string start = fields.text("start", "00:00:00:00");
    if (rate.empty()) {
        return;
    }
    project.rate = base::parse_rate(base::trimmed(rate));
    if (!project.rate) {
        throw Failure::refused("'rate' is not a frame rate such as 25/1");
    }
    const auto label = Timecode::parse(base::trimmed(start), Timecode::base_for(*project.rate));
    if (!label) {
        throw Failure::refused(fmt::format("there is no timecode {} at its rate", start));
    }
    project.start = *label;
}

} // namespace

std::string absolute_path(const std::string& path, const fs::path& folder) {
    const bool is_from_windows = path.starts_with("\\\\") || (path.size() > 2 && path[1] == ':' &&
                                                              (path[2] == '\\' || path[2] == '/'));
    if (path.empty() || folder.empty() || is_from_windows) {
        return path;
    }
    std::error_code unknown;
    const fs::path from = path.starts_with("..") ? fs::weakly_canonical(folder, unknown) : folder;
    return (from / path).lexically_normal();
}

void read_details(Fields& fields, Clip& clip) {
    clip.link = id_of(fields, "link");
    clip.conform = spec_of(fields, "conform").value_or(clip.conform);
    clip.steps = list_of(fields, "steps", step_from);
    list_of(fields, "tunings", [&](Fields& tuning) {
        return clip.tunings[id_of(tuning, "step")][tuning.text("parameter")] =
                   Curve::parse(tuning.text("value"));
    });
    clip.gain_db = Curve::parse(fields.text("gain_db", "0"));
    clip.routing = signal::Routing::parse(fields.text("routing"));
}

void read_details(Fields& fields, Medium& medium) {
    medium.reader = spec_of(fields, "reader");
    medium.rate =
        fields.find("rate") != nullptr ? std::optional(fields.text("rate")) : std::nullopt;
    medium.reel = fields.text("reel");
    medium.is_endless = fields.flag("endless");
    medium.drop_frame = fields.flag("drop_frame");
    medium.has_pictures = fields.flag("pictures", true);
    const int channels = between(fields, "channels", -1, signal::Routing::most_channels, -1);
    medium.channels = channels < 0 ? std::nullopt : std::optional(channels);
}

void read_details(Fields& fields, Project& project, const fs::path& folder) {
    project.picture = optional_of(fields, "picture", picture_from);
    project.sound_rate = between(fields, "sound_rate", 1'000, 768'000, 48'000);
    project.steps = list_of(fields, "steps", step_from);
    project.deliveries =
        list_of(fields, "deliveries", [&](Fields& each) { return delivery_from(each, folder); });
    project.quality = {spec_of(fields, "qc").value_or(Quality().meter),
                       list_of(fields, "accepted", acceptance_from)};
}

Project project_from(std::string_view text, const fs::path& folder) {
    Project project = whole(parse_json(text), [&](Fields& fields) {
        check_version(fields);
        Project read{
            .name = fields.text("name"),
            .bin = list_of(fields, "bin", [&](Fields& each) { return medium_from(each, folder); }),
            .sole = id_of(fields, "sole"),
            .tracks = list_of(fields, "tracks", track_from),
            .markers = list_of(fields, "markers", marker_from),
            .foreign = foreign_of(fields)};
        read_timing(fields, read);
        read_details(fields, read, folder);
        return read;
    });
    check(project);
    std::ranges::stable_sort(project.markers, {}, &Marker::frame);
    for (int track = 0; track < std::ssize(project.tracks); ++track) {
        if (fit_transitions(project.tracks[track]) > 0) {
            throw Failure::refused(fmt::format("a transition on {} is longer than its clips allow",
                                               project.track_label(track)));
        }
    }
    return project;
}

} // namespace bp::project
