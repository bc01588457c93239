#include "timeline/files.hpp"

#include "graph/staging.hpp"
#include "project/file_format.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::timeline {
namespace {

namespace fs = std::filesystem;
using PathChange = std::function<std::string(const std::string&)>;

fs::path folder_of(const std::string& path) {
    return fs::absolute(path).lexically_normal().parent_path();
}

/// Only a step's plugin knows which of its parameters name files.
void change_step_files(const host::Registry& registry, Project& project, const PathChange& change) {
    const std::vector<host::PluginRef> plugins = registry.of_kind(BP_KIND_STEP);
    const auto change_all = [&](std::vector<project::Step>& steps) {
        for (project::Step& step : steps) {
            const auto plugin = std::ranges::find(plugins, step.spec.id, &host::Plugin::id);
            for (auto& [key, text] : step.spec.values) {
                const auto* parameter =
                    plugin != plugins.end() ? (*plugin)->parameter(key) : nullptr;
                text = parameter != nullptr && parameter->names_a_file() ? change(text) : text;
            }
        }
    };
    change_all(project.steps);
    for (project::Delivery& delivery : project.deliveries) {
        change_all(delivery.steps);
    }
    for (project::Track& track : project.tracks) {
        for (project::Clip& clip : track.clips) {
            change_all(clip.steps);
        }
    }
}

/// Readies the paths for a file in `folder`, and returns those of the media.
std::vector<std::string> settle_paths(const host::Registry& registry, Project& project,
                                      const fs::path& folder) {
    const fs::path here = fs::current_path();
    change_step_files(registry, project, [&](const std::string& path) {
        return project::relative_path(project::absolute_path(path, here), folder);
    });
    std::vector<std::string> media;
    for (Medium& medium : project.bin) {
        medium.path = project::absolute_path(medium.path, here);
        if (!medium.path.empty()) {
            media.push_back(medium.path);
        }
    }
    return media;
}

host::PluginRef reader_for(const graph::Builder& builder, const graph::Input& input) {
    return input.reader ? builder.engine().registry.get(BP_KIND_SOURCE, input.reader->id)
                        : builder.best_for(BP_KIND_SOURCE, input.path, {});
}

void read(const graph::Builder& builder, const graph::Input& input, Opened& opened) {
    const NodeRef node = builder.open(input);
    const fs::path folder = folder_of(input.path);
    try {
        opened.project =
            project::project_from(node->stream().records.at(BP_RECORD_PROJECT), folder);
    } catch (const Failure& failure) {
        throw failure.in(input.path);
    }
    change_step_files(builder.engine().registry, opened.project, [&](const std::string& path) {
        return project::absolute_path(path, folder);
    });
    opened.reader = node->plugin;
    opened.messages = messages_up_to(node);
}

Rational rate_of_media(const graph::Builder& builder, const std::string& path, Opened& opened) {
    opened.shelf.stock(builder, opened.project, true);
    std::set<Rational> rates;
    for (const Medium& medium : opened.project.bin) {
        std::error_code unknown;
        const NodeRef node =
            fs::is_regular_file(medium.path, unknown) ? opened.shelf.node_of(medium) : nullptr;
        if (node && node->stream().has_frames() && node->stream().frames > 1) {
            rates.insert(node->stream().rate);
        }
    }
    if (rates.size() == 1) {
        return *rates.begin();
    }
    const std::string why = rates.empty() ? "none of its media was found to take one from"
                                          : fmt::format("its media run at both {} and {}",
                                                        signal::rate_name(*rates.begin()),
                                                        signal::rate_name(*rates.rbegin()));
    throw RateWanted(fmt::format(
        "{}: the list states no frame rate, and {}; give one, as in --rate 25", path, why));
}

class Holder final : public Node {
public:
    Holder(Setup& setup, const Stream& stream) { setup.output = stream; }
};

} // namespace

bool holds_a_project(const graph::Builder& builder, const graph::Input& input) {
    std::error_code unknown;
    const auto reader =
        fs::is_regular_file(input.path, unknown) ? reader_for(builder, input) : nullptr;
    return reader && reader->is_of_projects();
}

Opened open_project(const graph::Builder& builder, graph::Input input) {
    Opened opened;
    if (!holds_a_project(builder, input)) {
        opened.project.bin = {medium_of(input)};
        opened.project.sole = opened.project.bin[0].id = Id{1};
        return opened;
    }
    read(builder, input, opened);
    if (!opened.project.rate && opened.reader->parameter("rate") != nullptr) {
        const Rational rate = rate_of_media(builder, input.path, opened);
        input.rate = rate.to_string();
        read(builder, input, opened);
        opened.messages.push_back(
            {graph::Message::Level::note,
             fmt::format("{}: it states no frame rate, so it has that of its media, {}", input.path,
                         signal::rate_name(rate))});
    }
    return opened;
}

Opened open_with_steps(const graph::Builder& builder, const graph::Recipe& recipe) {
    Opened opened = open_project(builder, recipe.input);
    project::IdSource ids(opened.project);
    for (const graph::Recipe::Step& step : recipe.steps) {
        opened.project.steps.push_back({ids(), step.spec, step.bypassed});
    }
    return opened;
}

graph::Report write_project(graph::Engine& engine, Project project,
                            const graph::Destination& destination, const std::string& source) {
    const fs::path folder = folder_of(destination.path);
    graph::Destination guarded = destination;
    guarded.also_read = settle_paths(engine.registry, project, folder);
    if (!source.empty()) {
        guarded.also_read.push_back(source);
    }
    project.name = project.name.empty() ? fs::path(destination.path).stem().string() : project.name;
    const Stream stream{
        .frames = 1,
        .kind = BP_RECORD_PROJECT,
        .records = {{BP_RECORD_PROJECT, text_of(project, {})}, {BP_RECORD_PROJECT_HOME, folder}}};
    const PluginPtr holder = define<Holder>({.id = "project", .kind = BP_KIND_SOURCE}, stream);
    const std::string identity = folder.string() + stream.records.at(BP_RECORD_PROJECT);
    return render(engine, graph::Builder(engine).make({graph::built_in(holder, identity)}), {},
                  guarded, {});
}

void save_project(const host::Registry& registry, Project project, const std::string& path) {
    const fs::path folder = folder_of(path);
    const graph::Staging staging(path, true, settle_paths(registry, project, folder));
    staging.write(text_of(project, folder));
    staging.commit();
}

} // namespace bp::timeline
