// The panels that keep no state of their own. Each draws itself into the box that it is given.
#pragma once

#include "desktop/widgets/controls.hpp"
#include "desktop/widgets/landmarks.hpp"
#include "desktop/workbench.hpp"

namespace bp::desktop {

void draw_menu_bar(Workbench& bench, const Box& box);
void draw_tiles(Workbench& bench, const Box& box);
void draw_chain(Workbench& bench, const Box& box);
void draw_transport(Workbench& bench, const Box& box);
void draw_status(Workbench& bench, const Box& box);
void draw_inspector(Workbench& bench, const Box& box);
void draw_recovery_bar(Workbench& bench, const Box& box);

/// Lines of a menu, one for each step. It gives the one chosen.
std::optional<Spec> choose_a_step(const host::Registry& registry);

} // namespace bp::desktop
