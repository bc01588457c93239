#include "desktop/widgets/ruler.hpp"

#include "desktop/widgets/controls.hpp"

namespace bp::desktop {
namespace {

/// The least round number of frames that is at least `frames`.
std::int64_t round_step(double frames, int base) {
    for (const int step : {1, 2, 5, 10}) {
        if (step >= frames && base % step == 0) {
            return step;
        }
    }
    for (const int seconds : {1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800}) {
        if (seconds * base >= frames) {
            return std::int64_t{seconds} * base;
        }
    }
    const std::int64_t hour = std::int64_t{3600} * base;
    return hour * static_cast<std::int64_t>(std::ceil(frames / static_cast<double>(hour)));
}

} // namespace

void draw_ruler(const Box& box, Timecode start, Span frames,
                const std::function<float(std::int64_t)>& x_of) {
    const ImRect ruler = rect_of(box);
    const float label_width = size_of("00:00:00:00", Face::small).x + px(8);
    const double frames_a_pixel = static_cast<double>(frames.count()) / std::max(box.width, 1);
    const std::int64_t step = round_step(frames_a_pixel * (label_width + px(24)), start.base());
    // Ticks fall on round labels, which with drop-frame are not evenly many frames apart.
    const Timecode first = start + frames.first;
    const Timecode plain = *Timecode::from_label(first.label(), start.base(), false);
    const std::int64_t ticks = (frames.count() / step) + 2;
    for (std::int64_t tick = 0; tick <= ticks; ++tick) {
        const std::int64_t labels = (tick * step) - (plain.count() % step);
        Timecode::Label label = (plain + labels).label();
        while (!Timecode::from_label(label, start.base(), start.drop_frame())) {
            ++label.frames;
        }
        const std::int64_t frame =
            frames.first +
            Timecode::from_label(label, start.base(), start.drop_frame())->since(first);
        if (labels < 0 || frame >= frames.end) {
            continue;
        }
        const float x = x_of(frame);
        ImGui::GetWindowDrawList()->AddRectFilled({x, ruler.Min.y + px(6)}, {x + 1, ruler.Max.y},
                                                  ink(colour::line));
        if (x + label_width <= ruler.Max.x) {
            draw_text({x + px(5), ruler.Min.y + px(4)}, {0, 0}, (start + frame).to_string(),
                      colour::dim, Face::small);
        }
    }
}

void draw_playhead(float x, float next_x, const ImRect& area, std::uint32_t rgb) {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.AddRectFilled({x, area.Min.y}, {next_x, area.Max.y}, ink(rgb, 40));
    list.AddRectFilled({x - 1, area.Min.y}, {x + 1, area.Max.y}, ink(rgb));
    list.AddTriangleFilled({x - px(6), area.Min.y}, {x + px(6), area.Min.y},
                           {x, area.Min.y + px(8)}, ink(rgb));
}

} // namespace bp::desktop
