#include "desktop/qc/lanes.hpp"

#include "base/text.hpp"
#include "desktop/panels/tip_area.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>

namespace bp::desktop {
namespace {

constexpr std::array programme_lanes{"Levels", "Picture", "Signal", "Sound"};
constexpr std::array stream_lanes{"Faults"};
constexpr std::array programme_lane_help{
    "Luma and colours out of range", "Black and frozen pictures",
    "Field order, timecode breaks, changes of format and damage",
    "Silence, clipping, phase and damaged sound"};
constexpr int lane_height = 15;
constexpr int graph_rows = 4;

/// The graphs of the sizes of coded pictures, which are drawn as one.
struct PictureKind {
    std::string_view letter;
    std::uint32_t colour;
};
constexpr std::array<PictureKind, 3> picture_kinds{
    {{"I", 0xE5604D}, {"P", 0x4C9CE8}, {"B", 0x5FB878}}};

/// Where the lanes of events and the graphs lie.
class Rows {
public:
    Rows(const session::Review& review, const Box& all) : names(names_for(review)), all_(all) {
        const auto& dossier = review.dossier();
        if (!dossier || graph_box(0).height <= 0) {
            return;
        }
        for (const host::Trace& trace : dossier->report.traces) {
            const auto kind =
                std::ranges::find(picture_kinds, trace.graph.title, &PictureKind::letter);
            if (kind != picture_kinds.end()) {
                pictures.emplace_back(*kind, &trace);
            } else {
                graphs.push_back(&trace);
            }
        }
        graphs.resize(std::min<std::size_t>(graphs.size(), graph_rows - rows_of_pictures()));
    }

    static std::span<const char* const> names_for(const session::Review& review) {
        using Names = std::span<const char* const>;
        return review.stream_meter.empty() ? Names(programme_lanes) : Names(stream_lanes);
    }

    [[nodiscard]] int lane_of(const Event& event) const {
        if (names.size() == 1 || event.type == "luma-level" || event.type == "gamut") {
            return 0;
        }
        if (event.type == "black" || event.type == "freeze") {
            return 1;
        }
        return event.type == "silence" || event.type.starts_with("audio-") ? 3 : 2;
    }

    [[nodiscard]] Box lane_box(int lane) const {
        return {all_.left, all_.top + (lane * pixels(lane_height)), all_.width,
                pixels(lane_height) - 1};
    }
    [[nodiscard]] Box pictures_box() const { return rows_box(0, rows_of_pictures()); }
    [[nodiscard]] Box graph_box(int index) const { return rows_box(rows_of_pictures() + index, 1); }
    [[nodiscard]] const Box& all() const { return all_; }

    std::span<const char* const> names;
    std::vector<std::pair<PictureKind, const host::Trace*>> pictures;
    std::vector<const host::Trace*> graphs;

private:
    [[nodiscard]] int rows_of_pictures() const { return pictures.empty() ? 0 : 2; }

    /// The graphs share what the lanes leave.
    [[nodiscard]] Box rows_box(int first, int count) const {
        const int top = lane_box(static_cast<int>(names.size())).top;
        const int used = rows_of_pictures() + static_cast<int>(graphs.size());
        const int pitch =
            (all_.bottom() - top) / (names.size() == 1 ? std::max(used, 1) : graph_rows);
        return {all_.left, top + (first * pitch) + pixels(3), all_.width,
                (count * pitch) - pixels(3)};
    }

    Box all_;
};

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

    [[nodiscard]] Box box_of(const Rows& rows, const Event& event) const {
        Box box = rows.lane_box(rows.lane_of(event));
        box.left = x_of(event.frames.first);
        box.width = std::max(x_of(event.frames.end) - box.left - 1, pixels(2));
        return box.within(rows.all());
    }

private:
    const Stream& stream_;
    Lanes::Scale scale_;
};

/// A bar for each picture, to the scale of the largest. Where many share a column, the smaller
/// kinds stand before the larger.
void paint_pictures(Sheet& sheet, const Rows& rows, const Mapping& mapping) {
    const Box box = rows.pictures_box();
    float largest = 1e-3F;
    for (const auto& [kind, trace] : rows.pictures) {
        for (const host::Trace::Point point : trace->points) {
            largest = std::max(largest, point.high);
        }
    }
    for (int x = box.left; x < box.right(); ++x) {
        const std::int64_t first = mapping.frame_at(x + 0.5);
        const bool is_gap =
            mapping.frame_at(x + 1.5) != first && x - mapping.x_of(first) >= pixels(3);
        std::vector<std::pair<int, std::uint32_t>> bars;
        for (const auto& [kind, trace] : rows.pictures) {
            const auto point =
                trace->during({first, std::max(mapping.frame_at(x + 1.5), first + 1)});
            if (!point.is_empty() && !is_gap) {
                bars.emplace_back(std::max(static_cast<int>(point.high / largest *
                                                            static_cast<float>(box.height)),
                                           pixels(2)),
                                  kind.colour);
            }
        }
        std::ranges::sort(bars, std::greater());
        for (const auto& [height, rgb] : bars) {
            sheet.fill({x, box.bottom() - height, 1, height}, rgb);
        }
    }
}

/// The key to the colours, and the picture at the playhead.
void name_pictures(const Rows& rows, float left, std::int64_t playhead) {
    const ImRect row = rect_of(rows.pictures_box());
    draw_text({left, row.GetCenter().y}, {0, 1}, "Pictures", colour::dim, Face::small);
    float x = row.Min.x - px(5);
    for (const PictureKind& kind : picture_kinds | std::views::reverse) {
        draw_text({x, row.GetCenter().y}, {1, 1}, std::string(kind.letter), kind.colour,
                  Face::small);
        x -= px(12);
    }
    for (const auto& [kind, trace] : rows.pictures) {
        if (const auto point = trace->during({playhead, playhead + 1});
            !point.is_empty() && trace->frames_a_point == 1) {
            const std::string words = std::string(kind.letter) + ", " +
                                      base::figure_text(point.high, 0) + ' ' + trace->graph.unit;
            draw_text({row.Min.x - px(5), row.GetCenter().y}, {1, 0}, words, colour::text,
                      Face::small);
            landmark("picture", words);
        }
    }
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

std::string reading_of(const Graph& graph, double value) {
    // At the ends of the scale, the true figure may lie beyond.
    const bool is_off_scale = value >= graph.top || (value <= graph.bottom && value != 0);
    const std::string sign = is_off_scale ? (value >= graph.top ? ">" : "<") : "";
    if (graph.unit == "log10" && value <= graph.bottom) {
        return "none";
    }
    if (graph.unit == "log10") {
        const double power = std::floor(value + 0.02);
        return sign + base::figure_text(std::pow(10, value - power), 0) + 'E' +
               base::figure_text(power, 0);
    }
    const std::string unit =
        graph.unit.starts_with('%') ? "%" : ' ' + graph.unit.substr(0, graph.unit.find(','));
    return sign + base::figure_text(value, 0) + (graph.unit.empty() ? "" : unit);
}

void draw_names(const Rows& rows, float left, std::int64_t playhead) {
    for (int lane = 0; lane < std::ssize(rows.names); ++lane) {
        draw_text({left, rect_of(rows.lane_box(lane)).GetCenter().y}, {0, 0.5F}, rows.names[lane],
                  colour::dim, Face::small);
        const ImRect row = rect_of(rows.lane_box(lane));
        tip_over({left, row.Min.y, row.Min.x, row.Max.y},
                 rows.names.size() == 1 ? "The stream's faults" : programme_lane_help.at(lane));
    }
    if (!rows.pictures.empty()) {
        name_pictures(rows, left, playhead);
    }
    for (int index = 0; index < std::ssize(rows.graphs); ++index) {
        const host::Trace& trace = *rows.graphs[index];
        const ImRect row = rect_of(rows.graph_box(index));
        draw_text({left, row.GetCenter().y}, {0, 0.5F}, trace.graph.title, colour::dim,
                  Face::small);
        tip_over({left, row.Min.y, row.Min.x, row.Max.y},
                 "Its value at the playhead. Dashes in the graph mark any limits.");
        if (const auto point = trace.during({playhead, playhead + 1}); !point.is_empty()) {
            draw_text({row.Min.x - px(5), row.GetCenter().y}, {1, 0.5F},
                      reading_of(trace.graph, point.high), colour::text, Face::small);
        }
    }
}

/// Names those that have room, and returns the one under the pointer.
const Event* draw_events(const report::Dossier& dossier, const Lanes::Places& places) {
    const Event* pointed_at = nullptr;
    // For the top of each lane, where its last name ends.
    std::map<int, float> named_until;
    for (const auto& [event, box] : places) {
        const ImRect area = rect_of(box);
        const float end = area.Min.x +
                          (box.width > pixels(30) ? size_of(dossier.title_of(*event), Face::small).x
                                                  : area.GetWidth()) +
                          px(8);
        if (end < area.Max.x && area.Min.x >= named_until[box.top]) {
            named_until[box.top] = end;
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

int Lanes::height(const session::Review& review, int graph_height) {
    return (pixels(lane_height) * static_cast<int>(Rows::names_for(review).size())) +
           (pixels(graph_height) * graph_rows) + pixels(2);
}

void Lanes::draw(Workbench& bench, const Box& box, const Scale& scale) {
    session::Review& review = bench.session.review;
    playback::Transport& transport = bench.session.player.transport;
    bench.scene.fills.push_back({box, colour::well});
    const Panel panel("lanes", box, {0, 0});
    const Box all{scale.left, box.top, scale.width, box.height - pixels(2)};
    const std::shared_ptr<const report::Dossier> dossier = review.dossier();
    const Rows rows(review, all);
    draw_names(rows, rect_of(box).Min.x + px(10), transport.frame());
    if (!dossier || all.is_empty()) {
        draw_failure_slate(all, review.progress().failure);
        return;
    }
    if (const std::tuple state(dossier, all, scale); std::exchange(painted_, state) != state) {
        paint(review, all, scale);
    }
    sheet_.show_in(bench.scene);
    const Mapping mapping(dossier->stream, scale);
    ImGui::SetCursorScreenPos(rect_of(all).Min);
    ImGui::InvisibleButton("events", rect_of(all).GetSize());
    landmark("lanes");
    if (const Event* selected = review.selected();
        selected != nullptr && !mapping.box_of(rows, *selected).is_empty()) {
        const ImRect area = rect_of(mapping.box_of(rows, *selected));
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

void Lanes::paint(const session::Review& review, const Box& box, const Scale& scale) {
    const report::Dossier& dossier = *review.dossier();
    const Mapping mapping(dossier.stream, scale);
    sheet_.start(box, colour::well);
    // What has not been checked yet stays dark.
    const Rows rows(review, box);
    const Rows checked(
        review,
        Box{box.left, box.top, mapping.x_of(review.progress().frames_done) - box.left, box.height}
            .within(box));
    for (int lane = 0; lane < std::ssize(rows.names); ++lane) {
        sheet_.fill(checked.lane_box(lane), colour::panel);
    }
    places_.clear();
    std::array<Box, programme_lanes.size()> latest;
    for (const Event& event : dossier.report.events) {
        const Box place = mapping.box_of(rows, event);
        // Of many in one column, only the first can be pointed at.
        if (!place.is_empty() && std::exchange(latest.at(rows.lane_of(event)), place) != place) {
            places_.emplace_back(&event, place);
        }
        if (dossier.acceptance_of(event) != nullptr) {
            sheet_.fill(place, colour::line);
        }
    }
    for (const Event& event : dossier.report.events) {
        if (dossier.acceptance_of(event) == nullptr) {
            sheet_.fill(mapping.box_of(rows, event), 0xB8342D);
        }
    }
    if (!checked.pictures.empty()) {
        sheet_.fill(checked.pictures_box(), colour::panel);
        paint_pictures(sheet_, checked, mapping);
    }
    for (int index = 0; index < std::ssize(checked.graphs); ++index) {
        sheet_.fill(checked.graph_box(index), colour::panel);
        paint_graph(sheet_, *checked.graphs[index], checked.graph_box(index), mapping);
    }
}

} // namespace bp::desktop
