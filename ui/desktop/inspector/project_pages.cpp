// The pages of the timeline itself, of a medium and of a marker.
#include "desktop/inspector/pages.hpp"

#include "signal/names.hpp"
#include "signal/standards.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

void draw_raster(Workbench& bench, const Project& cut) {
    std::vector<std::pair<PictureFormat, Rational>> formats;
    std::vector<std::string> names;
    for (const signal::Standard& standard : signal::standards()) {
        // A timeline keeps only a size and a rate. The others are made by convert on its output.
        if (!standard.is_known_by_size()) {
            continue;
        }
        for (const Rational aspect : {Rational(4, 3), Rational(16, 9)}) {
            if ((standard.is_sd() || aspect == standard.picture().aspect) &&
                (cut.length() == 0 || standard.rate == cut.rate)) {
                formats.emplace_back(standard.picture(), standard.rate).first.aspect = aspect;
                names.push_back(fmt::format("{} {}", standard.name, aspect.to_string(':')));
            }
        }
    }
    const std::string now = cut.picture && cut.rate ? timeline::raster_of(*cut.picture, *cut.rate) +
                                                          ' ' + cut.picture->aspect.to_string(':')
                                                    : "as the first clip";
    if (const auto chosen = choice_row("Standard", now, names)) {
        bench.editor.edit("Change the standard", [&](Project& project) {
            timeline::set_format(project, formats[*chosen].first, formats[*chosen].second);
        });
    }
    tip("Clips of another standard are converted to it. Once there are clips, its rate stays.");
}

void draw_start(Workbench& bench, const Project& cut) {
    const Timecode midnight(0, cut.start.base(), cut.start.drop_frame());
    if (const auto count = timecode_row(bench, "Starts at", midnight, cut.start.count())) {
        bench.editor.edit("Change the timecode",
                          [&](Project& project) { project.start = midnight + *count; });
    }
    tip("The record timecode of the first frame");
    if (cut.rate->den() == 1001 && cut.start.base() % 30 == 0 &&
        check_row("Drop-frame", cut.start.drop_frame(), "It changes the labels, not the frames")) {
        const auto relabelled =
            Timecode::from_label(cut.start.label(), cut.start.base(), !cut.start.drop_frame());
        bench.editor.edit("Change the timecode", [&](Project& project) {
            if (!relabelled) {
                throw Failure::refused("drop-frame has no label " + cut.start.to_string());
            }
            project.start = *relabelled;
        });
    }
}

} // namespace

void inspect_timeline(Workbench& bench) {
    const project::ProjectRef cut = bench.session.cut();
    page_title("Timeline");
    if (const auto name = text_row("Title", cut->name)) {
        bench.editor.edit("Change the title", [&](Project& project) { project.name = *name; });
    }
    tip("It goes into exported lists");
    draw_raster(bench, *cut);
    if (cut->rate) {
        draw_start(bench, *cut);
    }
    draw_messages(bench.session);
    if (const graph::NodeRef node = bench.session.node_at(0)) {
        heading("Format");
        draw_facts(node->stream());
    }
}

void inspect_medium(Workbench& bench, const project::Medium& medium) {
    session::Session& session = bench.session;
    page_title(medium.name);
    if (!medium.path.empty()) {
        wrapped_text(medium.path, colour::dim, Face::small);
    }
    const Result<graph::NodeRef>* node = session.shelf().find(medium);
    if (node != nullptr && !*node) {
        message({graph::Message::Level::damage, std::string("Offline: ") + node->error().what()});
        bench.dialog = tool_button("locate", "Choose its file…", "Its clips keep their places")
                           ? Dialog::locate
                           : bench.dialog;
    }
    Spec spec = reader_of(session, medium);
    if (const host::PluginRef reader =
            session::find_plugin(session.engine.registry, BP_KIND_SOURCE, spec.id)) {
        heading(medium.path.empty() ? "Settings" : "Overrides");
        if (parameter_controls(*reader, spec, 0)) {
            tune_reader(session, medium.id, spec);
        }
    }
    if (const auto reel = text_row("Reel", medium.reel)) {
        session.document.edit(
            "Change a reel", [&](Project& project) { find(project.bin, medium.id)->reel = *reel; });
    }
    tip("The name by which an EDL knows this medium");
    if (medium.extent && session.project().sole == Id::none) {
        const Timecode midnight(0, session.cut()->start.base(), medium.drop_frame);
        if (const auto first = timecode_row(bench, "Starts at", midnight, medium.extent->first)) {
            bench.editor.edit("Change a medium's timecode", [&](Project& project) {
                find(project.bin, medium.id)->extent = {*first, *first + medium.extent->count()};
            });
        }
        tip("The source timecode of its first frame. Its clips keep their source timecodes, and so "
            "show other frames.");
    }
    if (node != nullptr && *node) {
        heading("Format");
        draw_facts((**node)->stream());
        for (const host::Notice& notice : (**node)->notices.all()) {
            message(notice);
        }
    }
}

void inspect_marker(Workbench& bench, project::Marker marker) {
    const project::Marker before = marker;
    const Timecode start = bench.session.cut()->start;
    page_title("Marker");
    marker.note = text_row("Note", marker.note, "what needs attention",
                           std::exchange(bench.wants_marker_note, false))
                      .value_or(marker.note);
    tip("It shows on the timeline, and goes into exported lists");
    const std::vector<std::string> colours{"green", "yellow", "red",     "orange", "cyan",
                                           "blue",  "purple", "magenta", "pink",   "white"};
    if (const auto chosen = choice_row("Colour", marker.colour, colours)) {
        marker.colour = colours[*chosen];
    }
    tip("Of its flag on the timeline");
    marker.frame = timecode_row(bench, "At", start, marker.frame).value_or(marker.frame);
    tip("Its record timecode; + or − first moves it");
    marker.length = timecode_row(bench, "Length", {0, start.base(), false}, marker.length)
                        .value_or(marker.length);
    tip("As a timecode; 0 marks one frame");
    if (marker != before) {
        bench.editor.edit("Change a marker",
                          [&](Project& project) { put_marker(project, marker); });
    }
    heading("All markers");
    const project::ProjectRef cut = bench.session.cut();
    ImGuiListClipper clipper;
    clipper.Begin(static_cast<int>(cut->markers.size()));
    while (clipper.Step()) {
        for (int index = clipper.DisplayStart; index < clipper.DisplayEnd; ++index) {
            const project::Marker& each = cut->markers[index];
            ImGui::PushID(index);
            if (choice(shortened((start + each.frame).to_string() + "   " + each.note,
                                 ImGui::GetContentRegionAvail().x),
                       each.id == marker.id)) {
                bench.session.selection.item = each.id;
                bench.session.seek(each.frame);
            }
            ImGui::PopID();
        }
    }
}

} // namespace bp::desktop
