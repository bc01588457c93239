#include "session/filing.hpp"

#include "project/file_format.hpp"
#include "project/finder.hpp"

#include <fmt/core.h>

namespace bp::session {
namespace {

namespace fs = std::filesystem;
using project::Medium;

std::string whole_path(const std::string& path) {
    std::error_code unknown;
    return project::absolute_path(path, fs::current_path(unknown));
}

Id add_to_bin(Project& project, graph::Input input, project::IdSource& ids) {
    input.path = whole_path(input.path);
    const auto known = input.path.empty()
                           ? project.bin.end()
                           : std::ranges::find(project.bin, input.path, &Medium::path);
    if (known != project.bin.end()) {
        return known->id;
    }
    return project.bin.emplace_back(timeline::medium_of(input)).id = ids();
}

} // namespace

void start_with(Session& session, timeline::Opened opened, const std::string& path,
                bool then_play) {
    for (Medium& medium : opened.project.bin) {
        medium.path = whole_path(medium.path);
    }
    const bool is_own = opened.reader && opened.reader->claims_extension_of("a.bproj");
    session.document.reset(std::move(opened.project), is_own ? whole_path(path) : "");
    session.list_messages = std::move(opened.messages);
    session.renders.forget_deliveries();
    session.reopen(true, then_play);
}

void open_medium(Session& session, graph::Input input) {
    const Project& now = session.project();
    if (!now.tracks.empty() || !now.deliveries.empty() || !session.document.path().empty()) {
        import_media(session, {std::move(input)});
        session.monitor(session.selection.item);
        return;
    }
    const bool was_modified = session.document.is_modified();
    session.document.edit("Open", [&](Project& project) {
        project::IdSource ids(project);
        const Id old = std::exchange(project.sole, add_to_bin(project, input, ids));
        std::erase_if(project.bin,
                      [&](const Medium& each) { return each.id == old && old != project.sole; });
    });
    if (!was_modified) {
        session.document.mark_saved("");
    }
    session.reopen(true);
}

void import_media(Session& session, const std::vector<graph::Input>& inputs) {
    session.document.edit("Import", [&](Project& project) {
        // Laying a sole medium out takes IDs too.
        project::IdSource ids(*session.cut());
        for (const graph::Input& input : inputs) {
            session.selection = {Selection::Kind::medium, 0, add_to_bin(project, input, ids)};
        }
    });
}

std::vector<graph::Input> media_in(const std::string& folder) {
    std::vector<graph::Input> inputs;
    std::error_code unknown;
    for (const auto& entry : fs::directory_iterator(folder, unknown)) {
        if (entry.is_regular_file(unknown) && project::may_be_media(entry.path())) {
            inputs.push_back({entry.path()});
        }
    }
    std::ranges::sort(inputs, {}, &graph::Input::path);
    return inputs;
}

void relink_from(Session& session, const std::string& folder) {
    project::Relinking outcome;
    session.document.edit("Relink",
                          [&](Project& project) { outcome = relink(project, whole_path(folder)); });
    session.remark = fmt::format("Relinked {}; {} still offline", outcome.found, outcome.missing);
    for (const std::string& doubt : outcome.doubts) {
        session.list_messages.push_back({graph::Message::Level::warning, doubt});
        session.remark += ". " + doubt;
    }
    session.reopen(false);
}

void relink_to(Session& session, Id medium, const std::string& path) {
    session.document.edit("Relink", [&](Project& project) {
        if (Medium* chosen = find(project.bin, medium)) {
            chosen->path = whole_path(path);
        }
    });
    session.reopen(false);
}

bool save(Session& session, const std::string& path) {
    session.document.end_gesture();
    return session.attempt_to([&] {
        // With what is known of the media, the timeline keeps its shape when they are offline.
        const ProjectRef& whole =
            session.project().sole == Id::none ? session.cut() : session.document.project();
        timeline::save_project(session.engine.registry, *whole, path);
        session.document.mark_saved(whole_path(path));
    });
}

std::string stem_of(const Session& session) {
    fs::path path = session.document.path();
    for (const Medium& medium : session.project().bin) {
        std::error_code unknown;
        path = path.empty() && fs::is_regular_file(medium.path, unknown) ? fs::path(medium.path)
                                                                         : path;
    }
    return path.empty() ? whole_path("untitled") : path.replace_extension().string();
}

void add_delivery(Session& session, const timeline::Preset& preset) {
    const project::Delivery delivery = delivery_from(preset, *session.cut(), stem_of(session));
    session.document.edit("Add a delivery",
                          [&](Project& project) { project.deliveries.push_back(delivery); });
    session.preview(delivery.id);
    session.selection = {Selection::Kind::delivery, 0, delivery.id};
}

void queue_delivery(Session& session, Id delivery, bool may_replace) {
    const project::Delivery planned = *find(session.project().deliveries, delivery);
    auto work = [&engine = session.engine, project = session.document.project(),
                 shelf = session.shelf(), planned, may_replace](const graph::Watch& watch) mutable {
        const graph::Builder builder(engine, watch.stop);
        timeline::ClipChains chains;
        shelf.stock(builder, *project, false);
        return deliver(engine, compile(builder, project, shelf, chains, ""), planned, may_replace,
                       watch);
    };
    session.renders.add(delivery, planned.path, std::move(work)).made_from =
        session.document.project();
}

bool can_export(Session& session) {
    const Render* last = session.renders.find(Id::none);
    return !session.chain().failure && !session.chain().points.empty() && session.is_current() &&
           (last == nullptr || last->outcome() != nullptr);
}

void queue_export(Session& session, Span frames, const graph::Destination& destination) {
    // A report on test lines is about what their scopes show, not what a decoder has made of it.
    const bool is_of_test_lines = destination.sink && destination.sink->id == "its";
    const graph::NodeRef last =
        is_of_test_lines ? session.node_at(Tile::signal) : session.chain().output();
    const auto part =
        frames.count() == last->stream().frames ? std::nullopt : std::optional(frames);
    auto work = [&engine = session.engine, programme = session.programme(), last, part,
                 destination](const graph::Watch& watch) {
        const graph::Report report =
            timeline::render(engine, programme, last, part, destination, watch);
        timeline::Outcome outcome{report.messages, {}, report.met_damage()};
        std::ranges::copy(damage_messages(report, *programme.node, last->stream()),
                          std::back_inserter(outcome.messages));
        return outcome;
    };
    session.renders.add(Id::none, destination.path, std::move(work));
}

} // namespace bp::session
