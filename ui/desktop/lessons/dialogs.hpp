// The dialogs that make, edit and export lessons.
#pragma once

#include "desktop/dialogs/dialog.hpp"
#include "desktop/widgets/file_browser.hpp"

namespace bp::desktop {

class LessonDialogs {
public:
    void draw(Workbench& bench);

private:
    void ask_for_title(Workbench& bench);
    void ask_about_export(Workbench& bench);

    std::string title_;
    FileBrowser browser_;
    /// 0 is a still, 1 a clip, and the others are clips that sweep a control.
    std::size_t kind_ = 0;
    bool may_replace_ = false;
    bool is_exporting_ = false;
};

} // namespace bp::desktop
