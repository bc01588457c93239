#include "report/markup.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

extern "C" {
#include <libavutil/base64.h>
}

#include <algorithm>

namespace bp::report {
namespace {

constexpr int left = 150;
constexpr int columns = 800;
constexpr int lane_height = 18;
constexpr int graph_height = 70;

class Drawing {
public:
    explicit Drawing(const Dossier& dossier)
        : dossier_(dossier),
          frames_{dossier.report.first_frame,
                  dossier.report.first_frame +
                      std::max<std::int64_t>(dossier.report.consumed.frames, 1)} {}

    std::string svg() {
        std::vector<std::string> titles;
        for (const Event& event : dossier_.report.events) {
            if (std::string title = dossier_.title_of(event);
                std::ranges::count(titles, title) == 0) {
                add_lane(titles.emplace_back(std::move(title)));
            }
        }
        for (const host::Trace& trace : dossier_.report.traces) {
            top_ += 14;
            add_graph(trace);
        }
        for (int part = 0; part <= 4; ++part) {
            const std::int64_t frame =
                std::min(frames_.first + (frames_.count() * part / 4), frames_.end - 1);
            add_text(left + (columns * part / 4.0), top_ + 16,
                     part == 0 ? "start" : (part == 4 ? "end" : "middle"),
                     dossier_.timecode_of(frame));
        }
        return fmt::format("<svg viewBox='0 0 {} {}' role='img' aria-label='Events and levels over "
                           "time'>{}</svg>\n",
                           left + columns, top_ + 22, body_);
    }

private:
    [[nodiscard]] double x_of(std::int64_t frame) const {
        return left + (columns * static_cast<double>(frame - frames_.first) /
                       static_cast<double>(frames_.count()));
    }

    void add_text(double x, double y, const char* anchor, std::string_view words,
                  const char* style = "scale") {
        body_ += fmt::format("<text x='{:.1f}' y='{:.1f}' text-anchor='{}' class='{}'>{}</text>", x,
                             y, anchor, style, html_text(words));
    }

    void add_box(double x, double width, int height, const char* style) {
        body_ += fmt::format("<rect x='{:.1f}' y='{}' width='{:.1f}' height='{}' class='{}'/>", x,
                             top_, width, height, style);
    }

    void add_lane(const std::string& title) {
        add_text(0, top_ + 12, "start", title, "name");
        add_box(left, columns, lane_height - 3, "ground");
        for (const Event& event : dossier_.report.events) {
            if (dossier_.title_of(event) == title) {
                const double x = x_of(event.frames.first);
                add_box(x, std::max(x_of(event.frames.end) - x, 2.0), lane_height - 3,
                        dossier_.acceptance_of(event) != nullptr ? "accepted" : "event");
            }
        }
        top_ += lane_height;
    }

    void add_graph(const host::Trace& trace) {
        const Graph& graph = trace.graph;
        const auto y_of = [&](double value) {
            return top_ + (graph_height * (graph.top - value) / (graph.top - graph.bottom));
        };
        add_text(0, top_ + 30, "start", graph.title, "name");
        add_text(0, top_ + 46, "start", graph.unit);
        add_box(left, columns, graph_height, "ground");
        body_ += "<path class='trace' d='";
        for (int column = 0; column < columns; ++column) {
            const std::int64_t first = frames_.first + (frames_.count() * column / columns);
            const auto point = trace.during(
                {first,
                 std::max(frames_.first + (frames_.count() * (column + 1) / columns), first + 1)});
            if (!point.is_empty()) {
                body_ += fmt::format("M{} {:.1f}V{:.1f}", left + column + 0.5,
                                     y_of(point.high) - 0.7, y_of(point.low) + 0.7);
            }
        }
        body_ += "'/>";
        std::vector<double> labelled;
        for (const auto& value : {graph.high_limit, graph.low_limit, std::optional(graph.top),
                                  std::optional(graph.bottom)}) {
            if (value && std::ranges::none_of(
                             labelled, [&](double y) { return std::abs(y - y_of(*value)) < 11; })) {
                add_text(left - 6, labelled.emplace_back(y_of(*value)) + 4, "end",
                         base::figure_text(*value, std::abs(*value) < 1 && *value != 0 ? 1 : 0));
            }
        }
        for (const auto& limit : {graph.high_limit, graph.low_limit}) {
            body_ += limit ? fmt::format("<path class='limit' d='M{} {:.1f}h{}'/>", left,
                                         y_of(*limit), columns)
                           : "";
        }
        top_ += graph_height;
    }

    const Dossier& dossier_;
    Span frames_;
    int top_ = 0;
    std::string body_;
};

} // namespace

std::string png_image(std::string_view png, std::string_view description) {
    std::vector<char> coded(AV_BASE64_SIZE(png.size()));
    av_base64_encode(coded.data(), static_cast<int>(coded.size()),
                     reinterpret_cast<const std::uint8_t*>(png.data()),
                     static_cast<int>(png.size()));
    return fmt::format("<img alt=\"{}\" src=\"data:image/png;base64,{}\">", html_text(description),
                       coded.data());
}

std::string timeline_svg(const Dossier& dossier) {
    return Drawing(dossier).svg();
}

} // namespace bp::report
