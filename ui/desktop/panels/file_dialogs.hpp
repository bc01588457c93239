// The dialogs that open and export.
#pragma once

#include "desktop/panels/panels.hpp"
#include "desktop/widgets/file_browser.hpp"

namespace bp::desktop {

class OpenDialog {
public:
    void draw(Workbench& bench);

private:
    FileBrowser browser_;
};

class ExportDialog {
public:
    void draw(Workbench& bench);

private:
    void draw_form(Workbench& bench);
    static void draw_progress(Workbench& bench);
    static void draw_outcome(Workbench& bench);
    void choose_sink(const session::Session& session);

    FileBrowser browser_;
    /// The material for which a name was last proposed.
    std::optional<std::string> proposed_for_;
    /// The writer goes by the extension; its settings are kept for each.
    std::map<std::string, host::Spec> settings_;
    host::PluginRef sink_;
    std::optional<std::string> extension_;
    bool only_marked_ = true;
    bool may_replace_ = false;
};

} // namespace bp::desktop
