#include "desktop/panels/desk.hpp"

namespace bp::desktop {

void Desk::draw(Workbench& bench, Box box) {
    session::Session& session = bench.session;
    bench.scene = {.fills = {{box, colour::gap}}};
    draw_menu_bar(bench, box.cut_top(pixels(32)));
    box.cut_top(pixels(2));
    const Box status = box.cut_bottom(pixels(26));
    const Box timeline = box.cut_bottom(pixels(Timeline::height));
    const Box transport = box.cut_bottom(pixels(42));
    box.cut_bottom(pixels(1));
    const Box chain = box.cut_bottom(pixels(42));
    box.cut_bottom(pixels(4));

    draw_chain(bench, chain);
    draw_transport(bench, transport);
    timeline_.draw(bench, timeline);
    draw_tiles(bench, box);
    draw_status(bench, status);
    open_dialog_.draw(bench);
    export_dialog_.draw(bench);
    draw_help_dialogs(bench);

    if (!ImGui::IsAnyItemActive()) {
        session.document.end_gesture();
    }
    session.order_views();
    if (landmarks_are_wanted()) {
        landmark("arguments", session::arguments_of(session.document.recipe()));
        landmark("settled", session.is_settled() ? "yes" : "no");
    }
}

} // namespace bp::desktop
