#include "desktop/qc/lanes.hpp"

#include "signal/text.hpp"

#include <algorithm>
#include <cmath>

namespace bp::desktop {
namespace {

constexpr std::array lane_names{"Levels", "Picture", "Signal", "Sound"};
constexpr int lane_height = 15;
constexpr int graph_rows = 4;

int lane_of(const Event& event) {
    if (event.type == "luma-level" || event.type == "gamut") {
        return 0;
    }
    if (event.type == "black" || event.type == "freeze") {
        return 1;
    }
    return event.type == "silence" || event.type.starts_with("audio-") ? 3 : 2;
}

Box lane_box(const Box& all, int lane) {
    return {all.left, all.top + (lane * pixels(lane_height)), all.width, pixels(lane_height) - 1};
}

/// The graphs share what the lanes leave.
Box graph_box(const Box& all, int index) {
    const int top = lane_box(all, lane_names.size()).top;
    const int pitch = (all.bottom() - top) / graph_rows;
    return {all.left, top + (index * pitch) + pixels(3), all.width, pitch - pixels(3)};
}

/// Between the frames that were checked and columns of the screen.
class Mapping {
public:
    Mapping(const Stream& stream, const Lanes::Scale& scale) : stream_(stream), scale_(scale) {}

    [[nodiscard]] int x_of(std::int64_t frame) const {
        const double seconds =
            stream_.time_of(std::clamp<std::int64_t>(frame, 0, stream_.frames)).to_double();
        const double part =
            std::clamp((seconds - scale_.start) / (scale_.end - scale_.start), -0.01, 1.01);
        return scale_.left + static_cast<int>(std::floor(part * scale_.width));
    }

    [[nodiscard]] std::int64_t frame_at(double x) const {
        constexpr std::int64_t microseconds = 1'000'000;
        const double seconds =
            std::lerp(scale_.start, scale_.end, (x - scale_.left) / scale_.width);
        return stream_.frame_at({std::llround(seconds * microseconds), microseconds});
    }

    [[nodiscard]] Box box_of(const Box& all, const Event& event) const {
        Box box = lane_box(all, lane_of(event));
        box.left = x_of(event.frames.first);
        box.width = std::max(x_of(event.frames.end) - box.left - 1, pixels(2));
        return box.within(all);
    }

private:
    const Stream& stream_;
    Lanes::Scale scale_;
};

int graphs_in(const Box& all, const report::Dossier& dossier) {
    return graph_box(all, 0).height <= 0
               ? 0
               : std::min(static_cast<int>(dossier.report.traces.size()), graph_rows);
}

void paint_graph(Sheet& sheet, const host::Trace& trace, const Box& box, const Mapping& mapping) {
    const Graph& graph = trace.graph;
    const auto y_of = [&](double value) {
        return box.top + static_cast<int>(std::lround((box.height - 1) * (graph.top - value) /
                                                      (graph.top - graph.bottom)));
    };
    for (int x = box.left; x < box.right(); ++x) {
        const std::int64_t first = mapping.frame_at(x + 0.5);
        const auto point = trace.during({first, std::max(mapping.frame_at(x + 1.5), first + 1)});
        if (!point.is_empty()) {
            sheet.fill({x, y_of(point.high), 1, y_of(point.low) - y_of(point.high) + 1}, 0x27486B);
            sheet.fill({x, y_of(point.high), 1, 1}, colour::accent);
        }
        for (const auto& limit : {graph.low_limit, graph.high_limit}) {
            if (limit && x / pixels(3) % 2 == 0) {
                sheet.fill({x, y_of(*limit), 1, 1}, 0x8A6C35);
            }
        }
    }
}

void draw_names(const report::Dossier* dossier, const Box& all, float left, std::int64_t playhead) {
    for (int lane = 0; lane < std::ssize(lane_names); ++lane) {
        draw_text({left, rect_of(lane_box(all, lane)).GetCenter().y}, {0, 0.5F},
                  lane_names.at(lane), colour::dim, Face::small);
    }
    for (int index = 0; dossier != nullptr && index < graphs_in(all, *dossier); ++index) {
        const host::Trace& trace = dossier->report.traces[index];
        const ImRect row = rect_of(graph_box(all, index));
        draw_text({left, row.GetCenter().y}, {0, 0.5F}, trace.graph.title, colour::dim,
                  Face::small);
        // At the ends of the scale, the true figure may lie beyond.
        if (const auto point = trace.during({playhead, playhead + 1}); !point.is_empty()) {
            const bool is_off_scale = point.high >= trace.graph.top ||
                                      (point.high <= trace.graph.bottom && point.high != 0);
            const char* sign = is_off_scale ? (point.high >= trace.graph.top ? ">" : "<") : "";
            const std::string unit =
                trace.graph.unit.starts_with('%')
                    ? "%"
                    : ' ' + trace.graph.unit.substr(0, trace.graph.unit.find(','));
            draw_text({row.Min.x - px(5), row.GetCenter().y}, {1, 0.5F},
                      sign + signal::figure_text(point.high, 0) + unit, colour::text, Face::small);
        }
    }
}

/// Names those that have room, and returns the one under the pointer.
const Event* draw_events(const report::Dossier& dossier, const Lanes::Places& places) {
    const Event* pointed_at = nullptr;
    for (const auto& [event, box] : places) {
        const ImRect area = rect_of(box);
        if (box.width > pixels(30) &&
            size_of(dossier.title_of(*event), Face::small).x + px(8) < area.GetWidth()) {
            draw_text({area.Min.x + px(4), area.GetCenter().y}, {0, 0.5F}, dossier.title_of(*event),
                      colour::text, Face::small);
        }
        if (ImRect(area.Min - ImVec2(px(3), 0), area.Max + ImVec2(px(3), 0))
                .Contains(ImGui::GetIO().MousePos)) {
            pointed_at = event;
        }
    }
    return pointed_at;
}

} // namespace

int Lanes::height(int graph_height) {
    return (pixels(lane_height) * static_cast<int>(lane_names.size())) +
           (pixels(graph_height) * graph_rows) + pixels(2);
}

void Lanes::draw(Workbench& bench, const Box& box, const Scale& scale) {
    session::Review& review = bench.session.review;
    playback::Transport& transport = bench.session.player.transport;
    bench.scene.fills.push_back({box, colour::well});
    const Panel panel("lanes", box, {0, 0});
    const Box all{scale.left, box.top, scale.width, box.height - pixels(2)};
    const std::shared_ptr<const report::Dossier> dossier = review.dossier();
    draw_names(dossier.get(), all, rect_of(box).Min.x + px(10), transport.frame());
    if (!dossier || all.is_empty()) {
        draw_slate(all, review.progress().failure, !review.progress().failure.empty());
        return;
    }
    if (const std::tuple state(dossier, all, scale); std::exchange(painted_, state) != state) {
        paint(*dossier, all, scale, review.progress().frames_done);
    }
    sheet_.show_in(bench.scene);
    const Mapping mapping(dossier->stream, scale);
    ImGui::SetCursorScreenPos(rect_of(all).Min);
    ImGui::InvisibleButton("events", rect_of(all).GetSize());
    landmark("lanes");
    if (const Event* selected = review.selected();
        selected != nullptr && !mapping.box_of(all, *selected).is_empty()) {
        const ImRect area = rect_of(mapping.box_of(all, *selected));
        ImGui::GetWindowDrawList()->AddRect(area.Min, area.Max, ink(colour::text));
    }
    const Event* pointed_at = draw_events(*dossier, places_);
    if (pointed_at != nullptr) {
        tip(dossier->title_of(*pointed_at) + ": " + pointed_at->detail);
    }
    if (pointed_at != nullptr && ImGui::IsItemActivated()) {
        review.go_to(*pointed_at);
    } else if (ImGui::IsItemActivated() ||
               (ImGui::IsItemActive() && ImGui::IsMouseDragging(ImGuiMouseButton_Left))) {
        transport.step(mapping.frame_at(ImGui::GetIO().MousePos.x) - transport.frame());
    }
    if (const int x = mapping.x_of(transport.frame()); x >= all.left && x < all.right()) {
        ImGui::GetWindowDrawList()->AddRectFilled(rect_of({x, all.top, 1, all.height}).Min,
                                                  rect_of({x, all.top, 1, all.height}).Max,
                                                  ink(colour::text));
    }
}

void Lanes::paint(const report::Dossier& dossier, const Box& box, const Scale& scale,
                  std::int64_t frames_done) {
    const Mapping mapping(dossier.stream, scale);
    sheet_.start(box, colour::well);
    // What has not been checked yet stays dark.
    const Box checked{box.left, box.top, mapping.x_of(frames_done) - box.left, box.height};
    for (int lane = 0; lane < std::ssize(lane_names); ++lane) {
        sheet_.fill(lane_box(checked, lane), colour::panel);
    }
    places_.clear();
    std::array<Box, lane_names.size()> latest;
    for (const Event& event : dossier.report.events) {
        const Box place = mapping.box_of(box, event);
        // Of many in one column, only the first can be pointed at.
        if (!place.is_empty() && std::exchange(latest.at(lane_of(event)), place) != place) {
            places_.emplace_back(&event, place);
        }
        if (dossier.acceptance_of(event) != nullptr) {
            sheet_.fill(place, colour::line);
        }
    }
    for (const Event& event : dossier.report.events) {
        if (dossier.acceptance_of(event) == nullptr) {
            sheet_.fill(mapping.box_of(box, event), 0xB8342D);
        }
    }
    for (int index = 0; index < graphs_in(box, dossier); ++index) {
        sheet_.fill(graph_box(checked, index), colour::panel);
        paint_graph(sheet_, dossier.report.traces[index], graph_box(checked, index), mapping);
    }
}

} // namespace bp::desktop
