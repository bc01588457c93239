// The command palette: every command, workspace, plugin, preset, lesson and recent file, by name.
#pragma once

#include "desktop/widgets/picker.hpp"
#include "desktop/workbench.hpp"

namespace bp::desktop {

class Palette {
public:
    void draw(Workbench& bench);

private:
    void add(Offer offer, std::function<void()> action);
    void add_commands(Workbench& bench);
    void add_plugins(Workbench& bench);
    void add_files(Workbench& bench);

    /// Gathered when it opens.
    std::vector<Offer> offers_;
    std::vector<std::function<void()>> actions_;
};

} // namespace bp::desktop
