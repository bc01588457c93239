// The picture at a probe point, at its true aspect.
#include "desktop/panels/viewer_overlays.hpp"

#include "base/assets.hpp"
#include "base/text.hpp"
#include "desktop/panels/header_row.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

using session::Tile;
using Fields = draw::PictureView::Fields;

constexpr double most_zoom = 32;

std::optional<PictureFormat> format_at(const TileSpace& space, int point) {
    const graph::NodeRef node = space.bench.session.pictures_at(point);
    return node ? node->stream().format<PictureFormat>() : std::nullopt;
}

double fitting_height(const Box& room, Rational aspect) {
    return std::min<double>(room.height, room.width / aspect.to_double());
}

/// A picture smaller than its room is centred; a larger one leaves no margin.
Box placed(const Box& room, Rational aspect, double zoom, std::array<double, 2>& centre) {
    const double height = fitting_height(room, aspect) * zoom;
    const auto start = [](int first, int space, int size, double& middle) {
        const double reach = std::min(0.5 * space / size, 0.5);
        middle = std::clamp(middle, reach, 1 - reach);
        return first + static_cast<int>(std::lround((0.5 * space) - (middle * size)));
    };
    Box box{0, 0, std::max(static_cast<int>(std::lround(height * aspect.to_double())), 1),
            std::max(static_cast<int>(std::lround(height)), 1)};
    box.left = start(room.left, room.width, box.width, centre[0]);
    box.top = start(room.top, room.height, box.height, centre[1]);
    return box;
}

/// That of the QC event at the playhead, or else the user's.
Spec overlay_for(const TileSpace& space, int point) {
    const session::Session& session = space.bench.session;
    if (Spec marking = session.review.marking();
        !marking.id.empty() && session.resolve(point) == session.step_count()) {
        landmark(space.name + ".marking", marking.id);
        return marking;
    }
    Spec overlay{space.tile.overlay, {}};
    const host::PluginRef plugin =
        overlay.id.empty()
            ? nullptr
            : session::find_plugin(session.engine.registry, BP_KIND_SCOPE, overlay.id);
    if (const auto profile = session.project().quality.meter.get("profile");
        profile && plugin && plugin->parameter("profile") != nullptr) {
        overlay.set("profile", attempt([&] {
                                   return base::qc_profiles.find(*profile).string();
                               }).value_or(*profile));
    }
    return overlay;
}

void offer_overlays(const TileSpace& space) {
    std::string& overlay = space.tile.overlay;
    overlay = choice("The plain picture", overlay.empty()) ? "" : overlay;
    for (const host::PluginRef& scope :
         space.bench.session.engine.registry.of_kind(BP_KIND_SCOPE)) {
        if (scope->is_overlay()) {
            overlay = choice(scope->title, overlay == scope->id) ? scope->id : overlay;
            tip(scope->summary);
        }
    }
}

Fields fields_for(const TileSpace& space) {
    if (const auto field = space.transport().field()) {
        return std::array{Fields::first, Fields::second}.at(*field);
    }
    return space.tile.deinterlaces ? Fields::deinterlaced : Fields::both;
}

/// Asks for the part of a picture that is in sight, and shows it within `clip`.
session::Showing show_picture(const TileSpace& space, const std::string& role, int point,
                              const Box& whole, const Box& clip) {
    // One that is not much larger than its tile is painted whole, and then moves at no cost.
    const bool is_modest =
        whole.width < space.body.width * 3 / 2 && whole.height < space.body.height * 3 / 2;
    Box seen = is_modest ? whole : whole.within(space.body);
    seen = seen.is_empty() ? Box{whole.left, whole.top, 1, 1} : seen;

    const auto across = static_cast<double>(whole.width);
    const auto down = static_cast<double>(whole.height);
    draw::PictureView view{.size = {seen.width, seen.height},
                           .fields = fields_for(space),
                           .left = (seen.left - whole.left) / across,
                           .top = (seen.top - whole.top) / down,
                           .width = seen.width / across,
                           .height = seen.height / down,
                           .ui_scale = ui_scale()};
    session::Session& session = space.bench.session;
    session::Showing showing =
        session.look({space.name + role, session.resolve(point), view, overlay_for(space, point)});
    if (!showing.failure.empty() && view.fields == Fields::deinterlaced) {
        // It may be only a neighbour of this frame that cannot be had.
        view.fields = Fields::both;
        showing = session.look({space.name + role + ".woven", session.resolve(point), view,
                                overlay_for(space, point)});
    }
    if (showing.frame) {
        space.put(showing.frame, seen, clip);
    }
    return showing;
}

/// Where the other point's picture must lie to line up with this one.
Box aligned(const TileSpace& space, const Box& whole, const Frame& frame, Rational aspect) {
    const session::Session& session = space.bench.session;
    const graph::NodeRef node = session.node_at(space.tile.point);
    const bool is_input =
        session.resolve(*space.tile.wipe_point) + 1 == session.resolve(space.tile.point) &&
        node != session.node_at(*space.tile.wipe_point);
    const auto framing = frame && is_input ? frame.side<Framing>() : std::nullopt;
    if (!framing || framing->width <= 0 || framing->height <= 0) {
        std::array middle{0.5, 0.5};
        return placed(whole, aspect, 1, middle);
    }
    const double width = whole.width / framing->width;
    const double height = whole.height / framing->height;
    const auto rounded = [](double value) { return static_cast<int>(std::lround(value)); };
    return {whole.left - rounded(framing->left * width), whole.top - rounded(framing->top * height),
            std::max(rounded(width), 1), std::max(rounded(height), 1)};
}

/// Shows the other point on the left, and returns the rest. `has_pointer` is cleared if it has.
Box show_wipe(const TileSpace& space, const Box& whole, const Frame& frame, bool& has_pointer) {
    Tile& tile = space.tile;
    const ImRect seen = rect_of(whole.within(space.body));
    const auto line = [&] {
        return std::floor(ImLerp(seen.Min.x, seen.Max.x, static_cast<float>(tile.wipe)));
    };
    const float pointer = ImGui::GetIO().MousePos.x;
    const bool is_near = has_pointer && std::abs(pointer - line()) < px(8);
    bool& is_held = *ImGui::GetStateStorage()->GetBoolRef(ImGui::GetID("wipe"));
    is_held = ImGui::IsItemActivated() ? is_near : is_held && ImGui::IsItemActive();
    if (is_held) {
        tile.wipe = std::clamp((pointer - seen.Min.x) / seen.GetWidth(), 0.0F, 1.0F);
    }
    if (is_held || is_near) {
        ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
        has_pointer = false;
    }
    Box right = space.body;
    const Box left = right.cut_left(static_cast<int>(line()) - right.left);
    if (const auto other = format_at(space, *tile.wipe_point)) {
        show_picture(space, ".wipe", *tile.wipe_point, aligned(space, whole, frame, other->aspect),
                     left.within(whole));
    }
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.AddRectFilled({line(), seen.Min.y}, {line() + 1, seen.Max.y}, ink(colour::text));
    list.AddCircleFilled({line() + 0.5F, seen.GetCenter().y}, px(6), ink(colour::text));
    draw_tag({line() - px(6), seen.Min.y + px(8)}, {1, 0},
             space.bench.point_name(*tile.wipe_point));
    draw_tag({line() + px(7), seen.Min.y + px(8)}, {0, 0}, space.bench.point_name(tile.point));
    return right;
}

/// The wheel zooms about the pointer, and the right or middle button moves the picture.
void navigate(Tile& tile, const Box& body, const Box& whole) {
    const ImGuiIO& io = ImGui::GetIO();
    const ImVec2 size = rect_of(whole).GetSize();
    ImVec2 shift;
    if (ImGui::IsItemHovered() && io.MouseWheel != 0) {
        const double zoom = std::clamp(tile.zoom * std::pow(1.25, io.MouseWheel), 1.0, most_zoom);
        shift = (io.MousePos - rect_of(body).GetCenter()) / size *
                static_cast<float>(1 - (tile.zoom / zoom));
        tile.zoom = zoom;
    } else if (ImGui::IsItemActive() && !ImGui::IsMouseDown(ImGuiMouseButton_Left)) {
        shift = io.MouseDelta / size * -1;
    }
    tile.centre = {tile.centre[0] + shift.x, tile.centre[1] + shift.y};
}

double zoom_for_one_to_one(const TileSpace& space, const PictureFormat& format) {
    return format.height / std::max(fitting_height(space.body, format.aspect), 1.0);
}

std::string zoom_label(const TileSpace& space, const PictureFormat& format) {
    const double zoom = space.tile.zoom;
    return zoom == 1 ? "Fit"
                     : fmt::format("{:.0f}%", 100 * zoom / zoom_for_one_to_one(space, format));
}

void zoom_menu(const TileSpace& space, const PictureFormat& format) {
    Tile& tile = space.tile;
    const std::string label = zoom_label(space, format);
    if (!begin_drop_down(space.name + ".zoom", label,
                         "The wheel zooms, and the right button moves the picture")) {
        return;
    }
    tile.zoom = choice("Fit", tile.zoom == 1) ? 1 : tile.zoom;
    for (const int times : {1, 2, 4, 8}) {
        if (const std::string name = fmt::format("{}%", 100 * times); choice(name, name == label)) {
            tile.zoom = times * zoom_for_one_to_one(space, format);
        }
    }
    ImGui::EndPopup();
}

constexpr std::array field_names{"Woven", "Field 1", "Field 2", "Deinterlaced"};

const char* field_label(const TileSpace& space) {
    // An overlay makes its own picture of the frame.
    const bool is_overlaid = !space.tile.overlay.empty() && !space.transport().field();
    return is_overlaid ? "Frame" : field_names.at(static_cast<int>(fields_for(space)));
}

void field_menu(const TileSpace& space) {
    const Fields now = fields_for(space);
    if (begin_drop_down(space.name + ".field", field_label(space),
                        "The first field made whole, both as they are, or one alone")) {
        for (const Fields fields :
             {Fields::deinterlaced, Fields::both, Fields::first, Fields::second}) {
            if (!choice(field_names.at(static_cast<int>(fields)), fields == now)) {
                continue;
            }
            if (fields == Fields::first || fields == Fields::second) {
                space.transport().show_field(fields == Fields::first ? 0 : 1);
            } else {
                space.transport().show_field({});
                space.tile.deinterlaces = fields == Fields::deinterlaced;
            }
        }
        ImGui::EndPopup();
    }
}

void overlay_menu(const TileSpace& space) {
    if (begin_drop_down(space.name + ".overlay", icon::overlay,
                        "Overlays: false colour, what is out of range, DV errors and more")) {
        offer_overlays(space);
        ImGui::EndPopup();
    }
}

void safe_areas_button(const TileSpace& space) {
    bool& is_on = space.tile.safe_areas;
    is_on = tool_button(space.name + ".safe", icon::safe_areas, "Safe areas", is_on) != is_on;
}

void wipe_button(const TileSpace& space) {
    Tile& tile = space.tile;
    if (tool_button(space.name + ".wipe", icon::wipe, "Wipe against another probe point",
                    tile.wipe_point.has_value())) {
        const int other = space.bench.session.resolve(tile.point) == 0 ? Tile::output : 0;
        tile.wipe_point = tile.wipe_point ? std::nullopt : std::optional(other);
    }
}

std::vector<HeaderControl> viewer_controls(const TileSpace& space, const PictureFormat& format) {
    std::vector<HeaderControl> controls{
        {zoom_label(space, format), [&] { zoom_menu(space, format); }}};
    if (format.is_interlaced()) {
        controls.push_back({field_label(space), [&] { field_menu(space); }});
    }
    controls.push_back({icon::overlay, [&] { overlay_menu(space); }});
    controls.push_back({icon::safe_areas, [&] { safe_areas_button(space); }});
    controls.push_back({icon::wipe, [&] { wipe_button(space); }});
    if (const std::optional<int> other = space.tile.wipe_point) {
        const std::string label = space.bench.point_name(*other) + "  " + icon::down;
        controls.push_back({label, [&space, label, point = *other]() mutable {
                                if (space.choose_point("other", label, point)) {
                                    space.tile.wipe_point = point;
                                }
                            }});
    }
    return controls;
}

/// A line for each cause if they do not fit on one.
std::string damage_lines(std::string_view damage, float width) {
    std::string words = fmt::format("{}  Damaged: {}", icon::warning, damage);
    if (size_of(words).x <= width) {
        return words;
    }
    std::string lines;
    for (const std::string& cause : base::split(words, ',')) {
        lines += lines.empty() ? "" : "\n";
        lines += shortened(base::trimmed(cause), width);
    }
    return lines;
}

void draw_why_no_picture(const TileSpace& space, const std::string& failure) {
    const session::Session& session = space.bench.session;
    const graph::NodeRef node = session.node_at(space.tile.point);
    const bool is_monitor = session.resolve(space.tile.point) == Tile::monitor;
    if (is_monitor && session.monitored() == nullptr) {
        draw_slate(space.body, "Double-click a clip in the bin to see it here.", false);
    } else if (session.is_opening()) {
        draw_slate(space.body, "Opening " + space.bench.material_name() + "…", false);
    } else if (!is_monitor && session.project().sole == Id::none &&
               session.project().length() == 0) {
        draw_slate(space.body,
                   "The timeline is empty. Open a clip from the File menu, or drag one from the "
                   "bin onto a track.",
                   false);
    } else {
        draw_slate(space.body,
                   node ? "No picture here: the signal is " + node->stream().kind_name() +
                              ". Choose another probe point or a scope above."
                        : failure,
                   !node && !failure.empty());
        landmark(space.name + ".slate", failure);
    }
}

} // namespace

void viewer_header(const TileSpace& space) {
    const auto format = format_at(space, space.tile.point);
    if (!format) {
        return;
    }
    draw_header_row(space, viewer_controls(space, *format));
    const std::string raster = fmt::format(
        "{} · {}", signal::raster_name(space.bench.session.node_at(space.tile.point)->stream()),
        format->aspect.to_string(':'));
    const float right = ImGui::GetWindowPos().x + ImGui::GetWindowWidth() - tool_width("") - px(10);
    if (right - size_of(raster, Face::small).x > ImGui::GetItemRectMax().x + px(6)) {
        draw_text({right, ImGui::GetWindowPos().y + (ImGui::GetWindowHeight() / 2)}, {1, 0.5F},
                  raster, colour::dim, Face::small);
    }
}

void viewer_body(const TileSpace& space) {
    session::Session& session = space.bench.session;
    Tile& tile = space.tile;
    const session::Showing raw = session.look(
        {space.name + ".raw", session.resolve(tile.point), session::View::Raw::frames});
    const auto format = format_at(space, tile.point);
    if (session.is_opening() || !format) {
        draw_why_no_picture(space, raw.failure);
        return;
    }
    ImGui::InvisibleButton("picture", rect_of(space.body).GetSize(),
                           ImGuiButtonFlags_MouseButtonMask_);
    landmark(space.name + ".body");
    if (ImGui::IsItemActivated()) {
        session.focus(session.resolve(tile.point) == Tile::monitor);
    }
    navigate(tile, space.body, placed(space.body, format->aspect, tile.zoom, tile.centre));
    const PictureOnScreen picture{*format,
                                  placed(space.body, format->aspect, tile.zoom, tile.centre)};
    bool has_pointer = ImGui::IsItemHovered();
    const Box clip =
        tile.wipe_point ? show_wipe(space, picture.whole, raw.frame, has_pointer) : space.body;
    const session::Showing shown = show_picture(space, ".picture", tile.point, picture.whole, clip);
    if (!shown.failure.empty()) {
        draw_slate(space.body, shown.failure, true);
        landmark(space.name + ".slate", shown.failure);
        space.bench.slates.push_back(shown.failure);
        return;
    }
    if (!tile.wipe_point &&
        (drag_framing(space, picture) || drag_clip(space, picture, raw.frame))) {
        has_pointer = false;
    }
    landmark(space.name + ".shown", shown.frame ? "yes" : "no");
    if (tile.safe_areas) {
        draw_safe_areas(picture);
    }
    probe_pixels(space, picture, raw.frame,
                 has_pointer && ImGui::GetIO().MousePos.x >= rect_of(clip).Min.x);
    if (session.resolve(tile.point) != Tile::monitor && session.is_beyond_end()) {
        draw_tag(rect_of(space.body.inset(pixels(8))).GetBR(), {1, 1},
                 "The playhead is past this last frame", colour::caution);
    }
    // The picture on show may have been made with the help of its neighbours.
    const auto damage = raw.frame ? raw.frame.damage() : std::nullopt;
    if (!damage && session.pictures_at(tile.point) != session.node_at(tile.point)) {
        draw_tag(rect_of(space.body.inset(pixels(8))).GetTL(), {0, 0}, "Decoded for this viewer",
                 colour::dim);
    }
    if (damage) {
        const ImRect inner = rect_of(space.body.inset(pixels(8)));
        draw_tag(inner.GetTR(), {1, 0}, damage_lines(*damage, inner.GetWidth() - px(12)),
                 colour::fault, Face::normal);
        landmark(space.name + ".damage", std::string(*damage));
    }
}

} // namespace bp::desktop
