// libFuzzer's target for the readers of what people type. BACKPORCH_PARSER says which is tried.
//
// A reader may refuse its input, and throw nothing else. What it takes, it must write so that it
// can read it again.
#include "base/numbered_name.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"
#include "exchange/formats.hpp"
#include "graph/presets.hpp"
#include "graph/trim.hpp"
#include "its/measure/limits.hpp"
#include "lessons/lesson.hpp"
#include "playback/timecode_entry.hpp"
#include "project/file_format.hpp"
#include "qc/profile.hpp"
#include "raw/y4m_header.hpp"
#include "session/preferences.hpp"
#include "signal/curve.hpp"
#include "signal/routing.hpp"
#include "vbi/claims.hpp"

#include <sys/mman.h>

#include <cstdlib>

namespace {

using namespace bp;

template <typename Read> void unless_refused(const Read& read) {
    try {
        for_the_host(read);
    } catch (const Refusal&) {
        return;
    }
}

void require(bool holds) {
    if (!holds) {
        std::abort();
    }
}

std::string as_file(std::string_view text) {
    static const std::string path = "/proc/self/fd/" + std::to_string(memfd_create("text", 0));
    base::write_text_file(path, text);
    return path;
}

/// The fuzzer lies in tests/ of the ordinary build.
const host::Registry& registry() {
    static const host::Registry plugins(
        {.own_folder =
             std::filesystem::read_symlink("/proc/self/exe").parent_path() / "../bin/plugins",
         .places = {}});
    return plugins;
}

void write_every_way(const project::Project& project) {
    const std::string text = text_of(project, {});
    const auto again = attempt([&] { return project::project_from(text, {}); });
    require(again && text_of(*again, {}) == text);
    exchange::Losses losses;
    unless_refused([&] { exchange::edl_of(project, losses); });
    unless_refused([&] { exchange::otio_of(project, losses); });
}

void try_project(std::string_view text) {
    write_every_way(project::project_from(text, {}));
}

/// As in the program, a list gets to the rest by way of a project's text.
template <auto Read> void try_list(std::string_view text) {
    const std::array<std::optional<Rational>, 4> rates{
        {std::nullopt, Rational(25), Rational(30'000, 1001), Rational(50)}};
    exchange::Losses losses;
    if (base::is_utf8(text)) {
        try_project(text_of(Read(text, rates.at(text.size() % rates.size()), losses), {}));
    }
}

template <typename Value> void try_both_ways(std::string_view text) {
    unless_refused([&] {
        const Value value = Value::parse(text);
        require(attempt([&] { return Value::parse(value.to_string()); }) == value);
    });
}

void try_spec(std::string_view text) {
    try_both_ways<Spec>(text);
    try_both_ways<Curve>(text);
    try_both_ways<signal::Routing>(text);
    unless_refused([&] { require(std::isfinite(Curve::parse(text).at(12.5))); });
    unless_refused([&] { vbi::parse_lines(text); });
    std::ignore = base::parse_rate(text);
    if (const auto name = base::numbered_name(std::string(text))) {
        std::ignore = name->path_for(7);
    }
}

void try_timecode(std::string_view text) {
    for (const auto& [rate, base, start] : {std::tuple(Rational(25), 25, "10:00:00:00"),
                                            {Rational(30'000, 1001), 30, "23:59:50;00"},
                                            {Rational(60'000, 1001), 60, "00:00:59;00"}}) {
        Stream stream;
        stream.set_format(PictureFormat{.width = 16, .height = 8, .depth = 8});
        stream.frames = 100'000;
        stream.rate = rate;
        stream.timecode = Timecode::parse(start, base);
        if (const auto label = Timecode::parse(text, base)) {
            require(Timecode::parse(label->to_string(), base) == label);
        }
        std::ignore = playback::typed_frame(text, stream, 500);
        unless_refused([&] { graph::parse_frames(text, stream); });
    }
}

void try_y4m(std::string_view text) {
    const std::string line = std::string(raw::y4m_magic).append(text.substr(0, text.find('\n')));
    std::ignore = raw::has_foreign_planes(line);
    const raw::Y4mHeader header = raw::parse_y4m_header(line);
    require(!header.picture.shapes().empty());
    if (header.rate) {
        raw::format_y4m_header(header);
    }
}

void try_profile(std::string_view text) {
    qc::Profile profile;
    qc::read_profile(as_file(text), profile);
}

const std::map<std::string, void (*)(std::string_view)>& parsers() {
    using Text = std::string_view;
    static const std::map<std::string, void (*)(Text)> all{
        {"project", try_project},
        {"edl", try_list<exchange::read_edl>},
        {"otio", try_list<exchange::read_otio>},
        {"spec", try_spec},
        {"timecode", try_timecode},
        {"y4m", try_y4m},
        {"profile", try_profile},
        {"limits", [](Text text) { its::Limits().read(as_file(text)); }},
        {"preset", [](Text text) { graph::load_preset(registry(), as_file(text)); }},
        {"settings", [](Text text) { session::load_preferences(as_file(text)); }},
        {"lesson", [](Text text) {
             lessons::parse_lesson(registry(), lessons::text_of_lesson(as_file(text)), "a.lesson");
         }}};
    return all;
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const char* const name = std::getenv("BACKPORCH_PARSER");
    static const auto parse = parsers().at(name != nullptr ? name : "spec");
    unless_refused([&] { parse({reinterpret_cast<const char*>(data), size}); });
    return 0;
}
