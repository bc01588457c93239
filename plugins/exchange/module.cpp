// The sources and sinks of whole projects: our own file, CMX 3600 and OpenTimelineIO.
#include "base/text.hpp"
#include "base/text_file.hpp"
#include "exchange/edl_lines.hpp"
#include "exchange/formats.hpp"
#include "project/file_format.hpp"
#include "project/finder.hpp"

#include <backporch/plugin.hpp>

namespace bp::exchange {
namespace {

namespace fs = std::filesystem;
using project::Project;

constexpr Parameter rate_parameter{.id = "rate",
                                   .type = Type::text,
                                   .label = "Frame rate",
                                   .unit = "frames/s",
                                   .help = "The timeline's rate. An EDL states none, and takes "
                                           "that of its media if this is left out."};
constexpr std::size_t most_edl_megabytes = 32;

std::optional<Rational> given_rate(const Setup& setup) {
    const std::string text = setup.text(rate_parameter);
    const auto rate = base::parse_rate(base::trimmed(text));
    if (setup.has(rate_parameter) && !rate) {
        throw Refusal("'" + text + "' is no frame rate; write one such as 25 or 29.97");
    }
    return rate;
}

std::string text_at(const Setup& setup, std::size_t most_megabytes) {
    base::TextFile file = base::read_text_file(setup.path(), most_megabytes);
    if (file.is_guessed) {
        setup.note("it is not UTF-8, so its names are read as Windows-1252");
    }
    return std::move(file.text);
}

void tell(const Context& context, const Losses& losses) {
    for (const std::string& sentence : losses.sentences()) {
        context.warn(sentence);
    }
}

template <auto Read, std::size_t MostMegabytes> std::string list_as_project(const Setup& setup) {
    Losses losses;
    Project project = Read(text_at(setup, MostMegabytes), given_rate(setup), losses);
    for (const std::string& doubt :
         relink(project, fs::absolute(setup.path()).parent_path()).doubts) {
        losses.add(doubt);
    }
    tell(setup, losses);
    return text_of(project, {});
}

std::string own_project(const Setup& setup) {
    return text_at(setup, project::most_json_megabytes);
}

class Reader final : public Node {
public:
    Reader(Setup& setup, std::string (*read)(const Setup&)) {
        setup.output.frames = 1;
        setup.output.kind = BP_RECORD_PROJECT;
        setup.output.records[BP_RECORD_PROJECT] = for_the_host([&] { return read(setup); });
    }
};

class Writer final : public Consumer {
public:
    using Write = std::string (*)(const Project&, Losses&);

    /// Without `write`, it is our own format.
    Writer(const Setup& setup, Write write) : path_(setup.path()) {
        Stream input = setup.input();
        if (input.kind != BP_RECORD_PROJECT) {
            throw Refusal("it writes a project, and its input is " + input.kind_name());
        }
        Losses losses;
        text_ = for_the_host([&] {
            const Project project = project::project_from(input.records[BP_RECORD_PROJECT], {});
            return write != nullptr ? write(project, losses)
                                    : text_of(project, input.records[BP_RECORD_PROJECT_HOME]);
        });
        tell(setup, losses);
    }

    void request(const Call& /*call*/) const override {}
    void consume(const Call& /*call*/) override {}
    void drain(const Call& /*call*/) override { base::write_text_file(path_, text_); }

private:
    std::string path_;
    std::string text_;
};

/// The content decides. The extension only makes a faulty file get this reader's reason.
int rank_of(const Setup& setup, std::string_view extension, bool content_fits) {
    const std::string own = base::lower_case(fs::path(setup.path()).extension().string());
    return content_fits ? 90
                        : (own == extension && !base::opening_of(setup.path()).empty() ? 40 : 0);
}

bool is_json_with(const Setup& setup, std::string_view word) {
    const std::string opening = base::opening_of(setup.path());
    const std::size_t brace = opening.find_first_not_of(" \t\r\n\xEF\xBB\xBF");
    return brace != std::string::npos && opening[brace] == '{' &&
           opening.find(word) != std::string::npos;
}

int rank_project(const Setup& setup) {
    return rank_of(setup, ".bproj", is_json_with(setup, project::format_name));
}

int rank_otio(const Setup& setup) {
    return rank_of(setup, ".otio", is_json_with(setup, "\"otio_schema\"")) - 1;
}

int rank_edl(const Setup& setup) {
    return rank_of(setup, ".edl", looks_like_edl(base::opening_of(setup.path())));
}

Description described(const char* id, const char* kind, const char* title, const char* summary) {
    return {.id = id,
            .kind = kind,
            .title = title,
            .summary = summary,
            .extensions = std::string_view(id) == "project" ? "bproj" : id,
            .flags = BP_USES_PATH | BP_OF_PROJECTS};
}

PluginPtr source(const char* id, const char* title, const char* summary, int (*rank)(const Setup&),
                 std::string (*read)(const Setup&)) {
    Description description = described(id, BP_KIND_SOURCE, title, summary);
    description.rank = rank;
    if (read != own_project) {
        description.parameters = {rate_parameter};
    }
    return define<Reader>(description, read);
}

PluginPtr sink(const char* id, const char* title, const char* summary, Writer::Write write) {
    return define<Writer>(described(id, BP_KIND_SINK, title, summary), write);
}

std::vector<PluginPtr> plugins() {
    return {source("project", "Project", "Reads a Backporch project.", rank_project, own_project),
            source("edl", "CMX 3600 EDL", "Reads an edit decision list, with the media beside it.",
                   rank_edl, list_as_project<read_edl, most_edl_megabytes>),
            source("otio", "OpenTimelineIO", "Reads a timeline, with the media beside it.",
                   rank_otio, list_as_project<read_otio, project::most_json_megabytes>),
            sink("project", "Project", "Writes the edit and its steps as a project.", nullptr),
            sink("edl", "CMX 3600 EDL",
                 "Writes the edit as a list, and names what that cannot hold.", edl_of),
            sink("otio", "OpenTimelineIO",
                 "Writes the edit as a timeline, and names what other programs will not see.",
                 otio_of)};
}

} // namespace
} // namespace bp::exchange

BP_MODULE(bp::exchange::plugins())
