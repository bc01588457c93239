// The whole window: where each panel goes.
#pragma once

#include "desktop/dialogs/file_dialogs.hpp"
#include "desktop/dialogs/keys_dialog.hpp"
#include "desktop/dialogs/palette.hpp"
#include "desktop/edit/tracks.hpp"
#include "desktop/lessons/dialogs.hpp"
#include "desktop/panels/strip.hpp"
#include "desktop/qc/lanes.hpp"

namespace bp::desktop {

class Desk {
public:
    void draw(Workbench& bench, Box box);

    KeysDialog keys_dialog;

private:
    void draw_project(Workbench& bench, Box box, int whole_height);

    bool was_editing_ = false;
    Strip strip_;
    Tracks tracks_;
    Lanes lanes_;
    PathDialog path_dialog_;
    ExportDialog export_dialog_;
    LessonDialogs lesson_dialogs_;
    Palette palette_;
};

} // namespace bp::desktop
