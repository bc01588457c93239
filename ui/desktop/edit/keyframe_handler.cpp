#include "desktop/edit/keyframe_handler.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

using session::KeyedCurve;

ImVec2 place_of(const TrackLayout& layout, const Row& row, double record, double value) {
    const ImRect box = rect_of(row.box);
    const double part =
        std::clamp((value - row.lane->minimum) / (row.lane->maximum - row.lane->minimum), 0.0, 1.0);
    return {static_cast<float>(layout.x_of(record)),
            std::floor(ImLerp(box.Max.y - px(6), box.Min.y + px(6), static_cast<float>(part)))};
}

bool is_inside(const KeyedCurve& keyed, const Curve::Key& key) {
    const double record = keyed.record_of(key.frame);
    return record > static_cast<double>(keyed.frames.first) - 0.5 &&
           record <= static_cast<double>(keyed.frames.end);
}

/// Those that are in sight, and wide enough to be read.
template <typename Visit>
void each_curve(const TrackLayout& layout, const Row& row, const Visit& visit) {
    if (row.lane == nullptr) {
        return;
    }
    for (const KeyedCurve& keyed : row.lane->curves) {
        const Box box = layout.box_of(row, keyed.frames).within(layout.area);
        if (box.width >= pixels(6) && box.height > 0) {
            visit(keyed, box);
        }
    }
}

void draw_key(ImVec2 place, Curve::Shape shape) {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    if (shape == Curve::Shape::hold) {
        list.AddRectFilled(place - ImVec2(px(4), px(4)), place + ImVec2(px(4), px(4)),
                           ink(colour::accent));
    } else if (shape == Curve::Shape::ease) {
        list.AddCircleFilled(place, px(5), ink(colour::accent));
    } else {
        draw_diamond(place, colour::accent, true);
    }
}

} // namespace

void KeyframeHandler::draw(const TrackLayout& layout) {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    for (const Row& row : layout.rows) {
        int number = 0;
        each_curve(layout, row, [&](const KeyedCurve& keyed, const Box& box) {
            for (int x = box.left; x < box.right() + 2; x += 3) {
                const double record =
                    layout.time_at(static_cast<float>(std::min(x, box.right() - 1)));
                list.PathLineTo(
                    place_of(layout, row, record, keyed.curve.at(keyed.key_time_at(record))));
            }
            list.PathStroke(ink(colour::accent, 170), 0, 1.5F);
            float drawn_to = -FLT_MAX;
            for (const Curve::Key& key : keyed.curve.keys()) {
                const ImVec2 place = place_of(layout, row, keyed.record_of(key.frame), key.value);
                if (is_inside(keyed, key) && std::exchange(drawn_to, place.x) != place.x) {
                    draw_key(place, key.shape);
                    landmark(fmt::format("key:{}:{}", row.lane->label, number++),
                             ImRect(place, place));
                }
            }
        });
    }
}

std::optional<KeyframeHandler::Held> KeyframeHandler::key_at(const TrackLayout& layout,
                                                             ImVec2 place) {
    const Row* row = layout.row_at(place.y);
    std::optional<Held> nearest;
    float reach = px(7);
    if (row == nullptr) {
        return nearest;
    }
    each_curve(layout, *row, [&](const KeyedCurve& keyed, const Box& /*box*/) {
        for (const Curve::Key& key : keyed.curve.keys()) {
            const float distance =
                std::abs(static_cast<float>(layout.x_of(keyed.record_of(key.frame))) - place.x);
            if (distance <= reach && is_inside(keyed, key)) {
                reach = distance;
                nearest = {keyed, key.frame};
            }
        }
    });
    return nearest;
}

void KeyframeHandler::offer_menu(Workbench& bench) {
    if (!ImGui::BeginPopup("key-menu")) {
        return;
    }
    Curve curve = in_menu_->keyed.curve;
    const Curve::Shape now =
        std::ranges::find(curve.keys(), in_menu_->frame, &Curve::Key::frame)->shape;
    for (const auto& [label, shape] : {std::pair("Hold", Curve::Shape::hold),
                                       {"Linear", Curve::Shape::linear},
                                       {"Eased", Curve::Shape::ease}}) {
        if (choice(label, shape == now)) {
            curve.set_shape(in_menu_->frame, shape);
        }
    }
    ImGui::Separator();
    if (choice("Remove the key")) {
        curve.remove_key(in_menu_->frame);
    }
    if (curve != in_menu_->keyed.curve) {
        bench.editor.edit("Change a key", [&](Project& project) {
            set_curve(project, in_menu_->keyed.address, curve);
        });
    }
    ImGui::EndPopup();
}

bool KeyframeHandler::handle(Workbench& bench, const TrackLayout& layout) {
    const ImGuiIO& io = ImGui::GetIO();
    session::Session& session = bench.session;
    const std::optional<Held> pointed =
        ImGui::IsItemHovered() ? key_at(layout, io.MousePos) : std::nullopt;
    held_ = ImGui::IsItemActivated() && ImGui::IsMouseDown(ImGuiMouseButton_Left) ? pointed : held_;
    if (held_ && ImGui::IsItemActive()) {
        const KeyedCurve& keyed = held_->keyed;
        const bool has_moved = io.MouseDragMaxDistanceSqr[0] >= px(3) * px(3);
        const double record =
            has_moved ? std::clamp(layout.time_at(io.MousePos.x), double(keyed.frames.first),
                                   double(keyed.frames.end - 1))
                      : keyed.record_of(held_->frame);
        Curve curve = keyed.curve;
        curve.move_key(held_->frame, std::llround(keyed.key_time_at(record)));
        session.attempt_to([&] {
            session.document.drag(
                "Move a key", [&](Project& project) { set_curve(project, keyed.address, curve); },
                session.cut());
        });
        session.focus(false);
        if (session.playhead() != std::llround(record)) {
            session.seek(std::llround(record));
        }
    } else {
        held_.reset();
    }
    if (pointed && ImGui::IsMouseReleased(ImGuiMouseButton_Right)) {
        in_menu_ = pointed;
        ImGui::OpenPopup("key-menu");
    }
    if (pointed) {
        tip(fmt::format("{:g}. Drag it in time; the right button shapes or removes it.",
                        pointed->keyed.curve.at(static_cast<double>(pointed->frame))));
    }
    offer_menu(bench);
    return held_ || (pointed && (!ImGui::IsItemActive() || ImGui::IsItemActivated()));
}

} // namespace bp::desktop
