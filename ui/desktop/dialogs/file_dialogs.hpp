// The dialogs that ask for a path.
#pragma once

#include "desktop/dialogs/dialog.hpp"
#include "desktop/widgets/file_browser.hpp"

namespace bp::desktop {

/// To open, import, relink, save a project or a report, or make or watch a plugin.
class PathDialog {
public:
    void draw(Workbench& bench);

private:
    FileBrowser browser_;
    Dialog started_for_ = Dialog::none;
    std::string plugin_kind_ = BP_KIND_STEP;
    /// Empty if it is to be found from the file.
    std::string reader_;
    bool may_replace_ = false;
};

class ExportDialog {
public:
    void draw(Workbench& bench);

private:
    void draw_form(Workbench& bench);
    void choose_sink(session::Session& session);

    FileBrowser browser_;
    /// The name that was last proposed.
    std::string proposed_;
    /// The writer goes by the extension; its settings are kept for each.
    std::map<std::string, Spec> settings_;
    host::PluginRef sink_;
    std::optional<std::string> extension_;
    bool only_marked_ = true;
    bool may_replace_ = false;
};

} // namespace bp::desktop
