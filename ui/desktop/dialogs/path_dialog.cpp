#include "desktop/dialogs/file_dialogs.hpp"
#include "desktop/widgets/parameters.hpp"
#include "report/formats.hpp"
#include "workshop/scaffold.hpp"
#include "workshop/sources.hpp"

namespace bp::desktop {
namespace {

namespace fs = std::filesystem;

struct Purpose {
    Dialog dialog;
    const char* title;
    const char* button;
    const char* hint_for_file;
    const char* hint_for_folder;
};

constexpr std::array purposes{
    Purpose{Dialog::open, "Open a clip, a project, an EDL or an OTIO file", "Open",
            "You can also drop a file on the window.",
            "Open takes this folder's numbered images as one clip."},
    Purpose{Dialog::import, "Import to the bin", "Import",
            "Name an image sequence as in shot.%04d.png.",
            "Import takes each file in this folder."},
    Purpose{Dialog::relink, "Relink from a folder", "Relink",
            "Relink looks in this file's folder, and those in it.",
            "Relink looks in this folder, and those in it."},
    Purpose{Dialog::locate, "Choose the medium's file", "Choose", "",
            "Choose takes this folder's numbered images."},
    Purpose{Dialog::save, "Save the project", "Save", "", ""},
    Purpose{Dialog::report, "Save a QC report", "Save", "Name it .html, .csv or .json.", ""},
    Purpose{Dialog::new_plugin, "Make a new plugin", "Make",
            "The new folder's name is the plugin's ID.", "Add the name of a new folder."},
    Purpose{Dialog::watch, "Watch a plugin's sources, or built plugins", "Watch",
            "It is loaded again whenever it changes.",
            "A CMake project is built whenever you save."}};

std::string first_path(const Workbench& bench) {
    const fs::path stem = stem_of(bench.session);
    if (std::error_code unknown;
        bench.dialog == Dialog::new_plugin || bench.dialog == Dialog::watch) {
        return fs::current_path(unknown) / (bench.dialog == Dialog::watch ? "" : "my-filter");
    }
    if (bench.dialog == Dialog::report) {
        return stem.string() + "-qc.html";
    }
    return bench.dialog == Dialog::save ? stem.string() + ".bproj"
                                        : (stem.parent_path() / "").string();
}

const char* missing_extension(Dialog dialog, const std::string& path) {
    if (dialog == Dialog::report) {
        return report::format_of(path) ? "" : ".html";
    }
    return dialog == Dialog::save && fs::path(path).extension() != ".bproj" ? ".bproj" : "";
}

/// Makes a new one first if there is a `kind`.
bool develop(Workbench& bench, const std::string& path, const std::string& kind) {
    session::Session& session = bench.session;
    return session.attempt_to([&] {
        if (std::error_code unknown; !kind.empty()) {
            workshop::make_plugin_project(session.engine.registry, path, kind);
        } else if (!fs::exists(path, unknown)) {
            throw Failure::refused("there is no such file or folder").in(path);
        }
        session.workshop.watch(path);
        bench.switch_workspace("develop");
    });
}

void choose_kind(std::string& kind) {
    const std::vector<std::string> kinds(workshop::plugin_kinds.begin(),
                                         workshop::plugin_kinds.end());
    if (const auto chosen = choice_row("Kind", kind, kinds)) {
        kind = kinds[*chosen];
    }
    tip("A step changes frames, a source makes or reads them, a sink writes them, a scope draws "
        "them, and a meter measures them");
}

void name_reader(const std::string& reader) {
    if (!reader.empty()) {
        row_label("Reader");
        text(reader);
        landmark("reader", reader);
    }
}

/// Enter goes into a folder, unless that is already on show and is itself what is asked for.
bool takes_folder(Dialog dialog, const std::string& path) {
    if (dialog == Dialog::watch) {
        return path.ends_with('/') || workshop::holds_sources(path);
    }
    return path.ends_with('/') && (dialog == Dialog::import || dialog == Dialog::relink);
}

void carry_out(Workbench& bench, Dialog dialog, const std::string& path, bool is_folder,
               const std::string& plugin_kind, const std::string& reader) {
    session::Session& session = bench.session;
    bench.dialog = Dialog::none;
    if (dialog == Dialog::open) {
        bench.open_file({path, reader.empty() ? std::nullopt : std::optional(Spec{reader, {}})});
    } else if (dialog == Dialog::import) {
        import_media(session, is_folder ? session::media_in(path)
                                        : std::vector<graph::Input>{{.path = path}});
        bench.switch_workspace("edit");
    } else if (dialog == Dialog::relink) {
        relink_from(session, is_folder ? path : fs::path(path).parent_path().string());
    } else if (dialog == Dialog::locate) {
        relink_to(session, session.selection.of(Selection::Kind::medium), path);
    } else if (dialog == Dialog::new_plugin || dialog == Dialog::watch) {
        bench.dialog = develop(bench, path, dialog == Dialog::watch ? "" : plugin_kind)
                           ? Dialog::none
                           : dialog;
    } else if (dialog == Dialog::report) {
        session.review.save_report(path, true);
    } else if (!bench.save_as(path)) {
        bench.dialog = dialog;
    }
}

} // namespace

void PathDialog::draw(Workbench& bench) {
    const auto* purpose = std::ranges::find(purposes, bench.dialog, &Purpose::dialog);
    if (!begin_dialog(bench, "path", purpose != purposes.end() ? purpose->title : nullptr, 680)) {
        return;
    }
    if (std::exchange(started_for_, bench.dialog) != bench.dialog || ImGui::IsWindowAppearing()) {
        browser_.start(first_path(bench));
        reader_ = std::exchange(bench.picked_plugin, {});
        may_replace_ = false;
    }
    const bool saves = bench.dialog == Dialog::save || bench.dialog == Dialog::report;
    const bool makes = bench.dialog == Dialog::new_plugin;
    const bool is_new = saves || makes;
    const bool entered = browser_.draw(is_new ? 10 : 16);
    if (makes) {
        choose_kind(plugin_kind_);
    }
    name_reader(reader_);
    std::error_code unknown;
    std::string path = browser_.path();
    const bool is_folder = fs::is_directory(path, unknown);
    path += is_folder ? "" : missing_extension(bench.dialog, path);
    const bool is_taken = !is_folder || takes_folder(bench.dialog, path);
    if (entered && !is_taken) {
        browser_.start(fs::path(path) / "");
    }
    const bool replaces = saves && !is_folder && fs::exists(path, unknown) &&
                          !fs::equivalent(path, bench.session.document.path(), unknown);
    if (replaces) {
        ImGui::Checkbox("Replace the file that is there", &may_replace_);
        landmark("replace");
        tip("The old file stays until the new one is complete");
    }
    if ((is_new || bench.dialog == Dialog::watch) && !bench.session.remark.empty()) {
        message({host::Notice::Level::damage, bench.session.remark});
    }
    ImGui::Spacing();
    ImGui::AlignTextToFramePadding();
    text(is_folder ? purpose->hint_for_folder : purpose->hint_for_file, colour::faint, Face::small);
    const bool can_go = !path.empty() && (!replaces || may_replace_) && !(is_new && is_folder);
    const std::optional<int> pressed = dialog_buttons({"Cancel", purpose->button}, can_go);
    if (pressed == 0) {
        close_dialog(bench);
    } else if (can_go && (pressed || (entered && is_taken))) {
        carry_out(bench, purpose->dialog, path, is_folder, plugin_kind_, reader_);
    }
    ImGui::EndPopup();
}

} // namespace bp::desktop
