// The whole window: where each panel goes.
#pragma once

#include "desktop/panels/file_dialogs.hpp"
#include "desktop/panels/timeline.hpp"

namespace bp::desktop {

class Desk {
public:
    void draw(Workbench& bench, Box box);

private:
    Timeline timeline_;
    OpenDialog open_dialog_;
    ExportDialog export_dialog_;
};

} // namespace bp::desktop
