#include "composite/files/tbc_notes.hpp"

#include "base/text.hpp"
#include "project/json.hpp"

#include <fmt/core.h>

#include <filesystem>

namespace bp::composite::tbc {
namespace {

using project::Fields;
using project::Json;

constexpr int deepest_nesting = 32;
/// In one field, or outside them all.
constexpr int most_values = 1'000'000;

Field field_from(const Json& json) {
    Fields keys(json);
    (void)keys.required("isFirstField");
    Field field{.is_first = keys.flag("isFirstField"), .is_padding = keys.flag("pad")};
    if (const Json* dropouts = keys.find("dropOuts")) {
        field.dropouts = static_cast<int>(Fields(*dropouts).list("startx").size());
    }
    return field;
}

/// Each field is taken as it is met, so hours of them need little memory.
Json parse_without_fields(std::string_view text, std::vector<Field>& fields) {
    using Event = Json::parse_event_t;
    bool is_in_fields = false;
    int values = 0;
    int values_outside = 0;
    const auto sift = [&](int depth, Event event, Json& value) {
        if (depth > deepest_nesting || ++(is_in_fields ? values : values_outside) > most_values) {
            throw Failure::refused(
                "it is nested deeper than 32, or has over 1,000,000 values in one part");
        }
        if (depth == 1 && event == Event::key) {
            is_in_fields = base::lower_case(value.get_ref<const std::string&>()) == "fields";
        }
        const bool ends =
            event == Event::object_end || event == Event::array_end || event == Event::value;
        if (!is_in_fields || depth != 2 || !ends) {
            return true;
        }
        fields.push_back(value_or_throw(
            attempt([&] { return field_from(value); }).map_error([&](const Failure& failure) {
                return failure.in(fmt::format("field {}", fields.size() + 1));
            })));
        values = 0;
        return false;
    };
    try {
        return Json::parse(text, sift);
    } catch (const Json::exception& error) {
        const std::string_view message = error.what();
        throw Failure::refused(std::string(message.substr(message.find(' ') + 1, 300)));
    }
}

const System& system_from(Fields& video) {
    std::string name = base::lower_case(base::trimmed(video.text("system")));
    if (name.empty() && video.find("isSourcePal") != nullptr) {
        const bool is_short = video.integer("fieldHeight") < 300;
        name = video.flag("isSourcePal") ? (is_short ? "pal-m" : "pal") : "ntsc";
    }
    std::ranges::replace(name, '_', '-');
    if (name != "ntsc" && name != "pal" && name != "pal-m" && name != "secam") {
        throw Failure::refused(fmt::format("'system' is '{}', not NTSC, PAL, PAL-M or SECAM",
                                           video.text("system").substr(0, 40)));
    }
    return system_named(name);
}

void read_shape(Fields& video, Notes& notes) {
    const std::int64_t width = video.integer("fieldWidth");
    const std::int64_t height = video.integer("fieldHeight");
    const int rows = (notes.system->scanning->lines + 1) / 2;
    if (height != rows) {
        throw Failure::refused(fmt::format("'fieldHeight' is {}, but a field of {} has {} rows",
                                           height, notes.system->title, rows));
    }
    constexpr int narrowest = 640;
    constexpr int widest = 4096;
    if (width < narrowest || width > widest) {
        throw Failure::refused(
            fmt::format("'fieldWidth' is {}, not from {} to {}", width, narrowest, widest));
    }
    notes.width = static_cast<int>(width);
    notes.height = rows;
    notes.is_subcarrier_locked =
        video.flag("isSubcarrierLocked") && width == notes.system->row_samples();
}

} // namespace

Notes parse_notes(std::string_view text) {
    Notes notes;
    const Json json = parse_without_fields(text, notes.fields);
    Fields video(Fields(json).required("videoParameters"));
    notes.system = &system_from(video);
    read_shape(video, notes);
    if (video.find("isWidescreen") != nullptr) {
        notes.is_widescreen = video.flag("isWidescreen");
    }
    if (video.find("hasChromaFile") != nullptr) {
        notes.has_chroma_file = video.flag("hasChromaFile");
    }
    notes.codes = {video.number("blanking16bIre", std::nan("")), video.number("black16bIre"),
                   video.number("white16bIre")};
    if (notes.codes.black < 0 || notes.codes.white < notes.codes.black + 4096 ||
        notes.codes.white > 80'000) {
        throw Failure::refused(
            fmt::format("black at {:g} and white at {:g} are no levels of 16-bit video",
                        notes.codes.black, notes.codes.white));
    }
    const std::int64_t count = video.integer("numberOfSequentialFields");
    if (count != std::ssize(notes.fields)) {
        throw Failure::refused(fmt::format(
            "'numberOfSequentialFields' is {}, but 'fields' lists {}", count, notes.fields.size()));
    }
    return notes;
}

std::string format_notes(const Notes& notes, double zero_column) {
    const System& system = *notes.system;
    const auto column = [&](double microseconds) {
        return std::lround(zero_column + (microseconds * system.samples_per_us()));
    };
    const bool is_625 = system.scanning->lines == 625;
    const char* name_625 = system.colour == Colour::secam ? "SECAM" : "PAL";
    const char* name_525 = system.colour == Colour::pal ? "PAL-M" : "NTSC";
    const project::OrderedJson video{
        {"system", is_625 ? name_625 : name_525},
        {"fieldWidth", notes.width},
        {"fieldHeight", notes.height},
        {"sampleRate", is_625 ? 17'734'475 : system.sample_rate().to_double()},
        {"numberOfSequentialFields", notes.fields.size()},
        {"isSubcarrierLocked", notes.is_subcarrier_locked},
        {"isWidescreen", notes.is_widescreen.value_or(false)},
        {"hasChromaFile", notes.has_chroma_file.value_or(false)},
        {"isMapped", false},
        {"blanking16bIre", std::lround(notes.codes.blanking)},
        {"black16bIre", std::lround(notes.codes.black)},
        {"white16bIre", std::lround(notes.codes.white)},
        {"colourBurstStart", column(is_625 ? 5.55 : 5.1)},
        {"colourBurstEnd", column(is_625 ? 7.8 : 7.6)},
        {"activeVideoStart", column(is_625 ? 10.45 : 9.26)},
        {"activeVideoEnd", column(is_625 ? 62.4 : 62.35)}};
    std::string text = fmt::format("{{\"videoParameters\":{},\n\"fields\":[", video.dump());
    const double burst_ire = system.burst.millivolts / 2 / system.levels.white * 100;
    for (std::size_t index = 0; index < notes.fields.size(); ++index) {
        const Field& field = notes.fields[index];
        text += fmt::format(R"({}{{"seqNo":{},"isFirstField":{},"fieldPhaseID":{},"syncConf":100,)"
                            R"("medianBurstIRE":{:.1f}}})",
                            index == 0 ? "\n" : ",\n", index + 1, field.is_first, field.phase,
                            burst_ire);
    }
    return text + "]}\n";
}

std::string chroma_path(const std::string& luma_path) {
    std::filesystem::path path(luma_path);
    return path.replace_filename(path.stem().string() + "_chroma" + path.extension().string());
}

} // namespace bp::composite::tbc
