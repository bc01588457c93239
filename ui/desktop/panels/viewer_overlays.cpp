#include "desktop/panels/viewer_overlays.hpp"

#include "session/keyframe_lanes.hpp"
#include "signal/colour.hpp"
#include "signal/standards.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

using session::Pin;

/// With a dark edge, to be seen on any picture.
void outline(ImVec2 from, ImVec2 to, std::uint32_t rgb, float thickness = 1) {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.AddRect(ImFloor(from), ImFloor(to), ink(0, 110), 0, 0, thickness + 2);
    list.AddRect(ImFloor(from), ImFloor(to), ink(rgb), 0, 0, thickness);
}

/// Sets a key so that the frame moves by `fraction` of the picture.
void move_parameter(const host::Plugin& plugin, Spec& spec, std::string_view id, double fraction,
                    double travel, std::int64_t frame) {
    const host::ParameterInfo* parameter = plugin.parameter(id);
    constexpr double least_travel = 1e-4;
    if (parameter == nullptr || std::abs(travel) < least_travel || fraction == 0) {
        return;
    }
    Curve curve;
    try {
        curve = Curve::parse(spec.get(id).value_or(parameter->fallback));
    } catch (const Failure&) {
        return; // The inspector shows what is wrong with it.
    }
    double value = curve.at(static_cast<double>(frame)) + (fraction / travel);
    if (parameter->has_range()) {
        value = std::clamp(value, parameter->minimum, parameter->maximum);
    }
    curve.key_value(frame, std::round(value * 1e4) / 1e4);
    spec.set(parameter->id, curve.to_string());
}

std::string describe_sample(const Frame& frame, const PictureFormat& format, const Pin& pin) {
    signal::Triple codes{};
    with_sample_type(format, [&]<typename Sample>(Sample) {
        const int x = pin.column >> format.chroma_shift_x;
        int y = pin.row >> format.chroma_shift_y;
        if (format.is_interlaced() && format.chroma_shift_y > 0) {
            y = std::min((y & ~1) | (pin.row & 1), format.shape(1).height - 1);
        }
        codes[0] = frame.plane<Sample>(0).at(pin.column, pin.row);
        codes[1] = frame.plane<Sample>(1).at(x, y);
        codes[2] = frame.plane<Sample>(2).at(x, y);
    });
    const signal::Triple rgb = signal::rgb_to_codes(format).inverse()(codes);
    const auto names = format.is_rgb() ? std::array{"R", "G", "B"} : std::array{"Y", "Cb", "Cr"};
    return fmt::format(
        "Line {}  sample {}\n{} {:<5.0f} {:>2} {:<5.0f} {:>2} {:.0f}\nR {:<5} {:>2} {:<5} {:>2} {}",
        signal::line_number(format, pin.row), pin.column, names[0], codes[0], names[1], codes[1],
        names[2], codes[2], fmt::format("{}%", std::lround(rgb[0] * 100)), "G",
        fmt::format("{}%", std::lround(rgb[1] * 100)), "B",
        fmt::format("{}%", std::lround(rgb[2] * 100)));
}

Pin sample_under_pointer(const TileSpace& space, const PictureOnScreen& picture) {
    const ImVec2 at = (ImGui::GetIO().MousePos + ImVec2(0.5F, 0.5F) - picture.place(0, 0)) /
                      rect_of(picture.whole).GetSize();
    const PictureFormat& format = picture.format;
    Pin pin{space.bench.session.resolve(space.tile.point),
            static_cast<int>(std::floor(at.x * static_cast<float>(format.width))),
            static_cast<int>(std::floor(at.y * static_cast<float>(format.height)))};
    if (const auto field = space.transport().field(); field && format.is_interlaced()) {
        pin.row = (pin.row & ~1) | ((format.scan == Scan::top_first) == (*field == 0) ? 0 : 1);
    }
    return pin;
}

} // namespace

void draw_safe_areas(const PictureOnScreen& picture) {
    // SMPTE ST 2046-1 and EBU R 95.
    for (const auto& [name, margin] : {std::pair("Action 93%", 0.035), {"Title 90%", 0.05}}) {
        const bool is_title = margin == 0.05;
        outline(picture.place(margin, margin), picture.place(1 - margin, 1 - margin), 0xD8D8D8);
        draw_tag(picture.place(is_title ? 0.06 : 0.94, 0.065), {is_title ? 0.0F : 1.0F, 0}, name);
    }
    const ImVec2 centre = picture.place(0.5, 0.5);
    outline(centre - ImVec2(px(10), 0), centre + ImVec2(px(10) + 1, 1), 0xD8D8D8);
    outline(centre - ImVec2(0, px(10)), centre + ImVec2(1, px(10) + 1), 0xD8D8D8);
}

bool drag_framing(const TileSpace& space, const PictureOnScreen& picture) {
    session::Session& session = space.bench.session;
    const session::Link link = session.resolve(space.tile.point) + 1;
    if (step_at(session, link) == nullptr || step_at(session, link)->bypassed) {
        return false;
    }
    const Frame next =
        session.look({space.name + ".framing", link, session::View::Raw::frames}).frame;
    const auto framing = next ? next.side<Framing>() : std::nullopt;
    const host::PluginRef plugin = plugin_at(session, link);
    constexpr double whole = 0.999;
    if (!framing || !plugin || plugin->parameter(framing->x_parameter.view()) == nullptr ||
        (framing->width > whole && framing->height > whole)) {
        return false;
    }
    const ImRect all = rect_of(picture.whole);
    ImRect kept(picture.place(framing->left, framing->top),
                picture.place(framing->left + framing->width, framing->top + framing->height));
    kept.ClipWithFull(all);
    kept.Floor();
    ImGui::RenderRectFilledWithHole(ImGui::GetWindowDrawList(), all, kept, ink(0, 140), 0);
    outline(kept.Min + ImVec2(1, 1), kept.Max - ImVec2(1, 1), colour::accent, px(2));

    const ImGuiIO& io = ImGui::GetIO();
    const bool holds = ImGui::IsItemActive() && ImGui::IsMouseDragging(ImGuiMouseButton_Left, 0);
    if (!holds && ImGui::IsItemHovered() && kept.Contains(io.MousePos)) {
        ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeAll);
    }
    if (!holds || (io.MouseDragMaxDistanceSqr[0] == 0)) {
        return false;
    }
    ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeAll);
    const ImVec2 moved = io.MouseDelta / all.GetSize();
    auto [spec, frame, clip] = tuning_at(session, link);
    move_parameter(*plugin, spec, framing->x_parameter.view(), moved.x, framing->travel_x, frame);
    move_parameter(*plugin, spec, framing->y_parameter.view(), moved.y, framing->travel_y, frame);
    session.selection = {.link = link};
    tune(session, link, spec);
    return true;
}

bool drag_clip(const TileSpace& space, const PictureOnScreen& picture, const Frame& frame) {
    session::Session& session = space.bench.session;
    const project::ProjectRef cut = session.cut();
    const project::Clip* clip = clip_on_show(*cut, session.playhead());
    const auto framing = frame ? frame.side<Framing>() : std::nullopt;
    const bool is_held = ImGui::IsItemActive() && ImGui::IsMouseDragging(ImGuiMouseButton_Left, 1);
    if (!is_held || !framing || clip == nullptr || session.resolve(space.tile.point) != 0 ||
        !space.bench.editor.selected().contains(clip->id)) {
        return false;
    }
    const host::PluginRef plugin =
        session::find_plugin(session.engine.registry, BP_KIND_STEP, clip->conform.id);
    const ImVec2 moved = ImGui::GetIO().MouseDelta / rect_of(picture.whole).GetSize();
    const std::int64_t at = session::medium_frame_at(*cut, *clip, session.playhead());
    Spec spec = clip->conform;
    if (plugin && clip->steps.empty()) {
        move_parameter(*plugin, spec, framing->x_parameter.view(), -moved.x * framing->width,
                       framing->travel_x, at);
        move_parameter(*plugin, spec, framing->y_parameter.view(), -moved.y * framing->height,
                       framing->travel_y, at);
    }
    ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeAll);
    space.bench.editor.tune("Change the framing", [&](Project& project) {
        find_clip(project, clip->id)->conform = spec;
    });
    return true;
}

void probe_pixels(const TileSpace& space, const PictureOnScreen& picture, const Frame& frame,
                  bool has_pointer) {
    const PictureFormat& format = picture.format;
    const auto is_inside = [&](const Pin& pin) {
        return pin.column >= 0 && pin.column < format.width && pin.row >= 0 &&
               pin.row < format.height;
    };
    std::optional<Pin>& pinned = space.bench.session.pin;
    std::optional<Pin> probed;
    if (has_pointer && is_inside(sample_under_pointer(space, picture))) {
        probed = sample_under_pointer(space, picture);
        if (ImGui::IsItemDeactivated() && ImGui::GetIO().MouseDragMaxDistanceSqr[0] == 0) {
            pinned = probed;
        }
    }
    if (pinned && pinned->point == space.bench.session.resolve(space.tile.point) &&
        is_inside(*pinned)) {
        const ImVec2 at = picture.place((pinned->column + 0.5) / format.width,
                                        (pinned->row + 0.5) / format.height);
        outline({rect_of(picture.whole).Min.x, at.y}, {rect_of(picture.whole).Max.x, at.y + 1},
                colour::accent);
        ImGui::GetWindowDrawList()->AddCircle(at, px(6), ink(colour::accent), 0, px(2));
        probed = probed ? probed : pinned;
    }
    // The frame may still be from before a change of format.
    const PlaneShape held = frame ? frame.raw_plane(1).shape : PlaneShape{};
    if (probed && bytes_of(held) == bytes_of(format.shape(1)) &&
        frame.raw_plane(0).shape.width == format.width &&
        frame.raw_plane(0).shape.height == format.height) {
        const ImRect body = rect_of(space.body.inset(pixels(8)));
        const std::string reading = describe_sample(frame, format, *probed);
        draw_tag(body.GetBL(), {0, 1}, reading, colour::text,
                 space.body.height < pixels(300) ? Face::small_mono : Face::mono);
        landmark(space.name + ".probe", reading.substr(0, reading.find('\n')));
    }
}

} // namespace bp::desktop
