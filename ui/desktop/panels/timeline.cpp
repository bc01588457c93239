#include "desktop/panels/timeline.hpp"

namespace bp::desktop {
namespace {

/// Between frames and places across the screen.
class Scale {
public:
    Scale(const Stream& stream, const Box& box)
        : stream_(stream), area_(rect_of(box)),
          seconds_(stream.time_of(stream.frames).to_double()) {}

    [[nodiscard]] float x_of(std::int64_t frame) const {
        const double part =
            stream_.time_of(std::clamp<std::int64_t>(frame, 0, stream_.frames)).to_double() /
            seconds_;
        return std::floor(area_.Min.x + (area_.GetWidth() * static_cast<float>(part)));
    }
    [[nodiscard]] std::int64_t frame_at(float x) const {
        constexpr std::int64_t microseconds = 1'000'000;
        const double part = std::clamp((x - area_.Min.x) / area_.GetWidth(), 0.0F, 1.0F);
        return stream_.frame_at({std::llround(part * seconds_ * microseconds), microseconds});
    }

private:
    const Stream& stream_;
    ImRect area_;
    double seconds_;
};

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

void draw_ruler(const Stream& stream, const Scale& scale, const Box& box) {
    const ImRect ruler = rect_of(box);
    const float label_width = size_of("00:00:00:00", Face::small).x + px(8);
    const double frames_a_pixel = static_cast<double>(stream.frames) / box.width;
    const Timecode start = stream.label_of(0);
    const std::int64_t step = round_step(frames_a_pixel * (label_width + px(24)), start.base());
    // Ticks fall on round labels, which with drop-frame are not evenly many frames apart.
    const Timecode plain = *Timecode::from_label(start.label(), start.base(), false);
    const std::int64_t ticks = (stream.frames / step) + 2;
    for (std::int64_t tick = 0; tick <= ticks; ++tick) {
        const std::int64_t labels = (tick * step) - (plain.count() % step);
        Timecode::Label label = (plain + labels).label();
        while (!Timecode::from_label(label, start.base(), start.drop_frame())) {
            ++label.frames;
        }
        const std::int64_t frame =
            Timecode::from_label(label, start.base(), start.drop_frame())->since(start);
        if (labels < 0 || frame >= stream.frames) {
            continue;
        }
        const float x = scale.x_of(frame);
        ImGui::GetWindowDrawList()->AddRectFilled({x, ruler.Min.y + px(6)}, {x + 1, ruler.Max.y},
                                                  ink(colour::line));
        if (x + label_width <= ruler.Max.x) {
            draw_text({x + px(5), ruler.Min.y + px(4)}, {0, 0}, stream.label_of(frame).to_string(),
                      colour::dim, Face::small);
        }
    }
}

void draw_keyframes(const Workbench& bench, const Scale& scale, const Box& box) {
    const session::Session& session = bench.session;
    const graph::NodeRef node = session.node_at(session.document.selected());
    if (!node) {
        return;
    }
    for (const auto& [id, setting] : node->surroundings.settings) {
        const host::Curve curve = setting.number.value_or(host::Curve());
        for (const host::Curve::Key& key : curve.keys()) {
            if (key.frame >= 0 && key.frame < node->stream().frames) {
                const std::int64_t frame =
                    bench.transport().stream().frame_at(node->stream().time_of(key.frame));
                draw_diamond({scale.x_of(frame), rect_of(box).GetCenter().y}, colour::accent, true);
            }
        }
    }
}

void draw_marks(Workbench& bench, const Scale& scale, const Box& ruler, const Box& all) {
    if (!bench.transport().has_marks()) {
        return;
    }
    const Span marked = bench.transport().marked();
    const auto from = static_cast<int>(scale.x_of(marked.first));
    const auto to = static_cast<int>(scale.x_of(marked.end));
    bench.scene.fills.push_back({{from, ruler.top, to - from, ruler.height}, colour::selected});
    const ImRect area = rect_of(all);
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.AddRectFilled({area.Min.x, rect_of(ruler).Max.y}, {scale.x_of(marked.first), area.Max.y},
                       ink(colour::well, 170));
    list.AddRectFilled({scale.x_of(marked.end), rect_of(ruler).Max.y}, area.Max,
                       ink(colour::well, 170));
}

void draw_playhead(std::int64_t frame, const Scale& scale, const ImRect& area) {
    const float x = scale.x_of(frame);
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.AddRectFilled({x, area.Min.y}, {scale.x_of(frame + 1), area.Max.y}, ink(colour::text, 40));
    list.AddRectFilled({x - 1, area.Min.y}, {x + 1, area.Max.y}, ink(colour::text));
    list.AddTriangleFilled({x - px(6), area.Min.y}, {x + px(6), area.Min.y},
                           {x, area.Min.y + px(8)}, ink(colour::text));
}

} // namespace

void Timeline::draw(Workbench& bench, const Box& box) {
    bench.scene.fills.push_back({box, colour::well});
    const Panel panel("timeline", box, {0, 0});
    playback::Transport& transport = bench.transport();
    if (!bench.has_material() || transport.stream().frames == 0) {
        return;
    }
    const Box all{box.left + pixels(10), box.top, box.width - pixels(20), box.height - pixels(4)};
    const Scale scale(transport.stream(), all);
    ImGui::InvisibleButton("scrub", rect_of(box).GetSize());
    landmark("timeline");
    if (ImGui::IsItemActive()) {
        const std::int64_t frame =
            std::min(scale.frame_at(ImGui::GetIO().MousePos.x), transport.stream().frames - 1);
        if (frame != transport.frame() || transport.is_playing()) {
            transport.step(frame - transport.frame());
        }
    }
    Box rest = all;
    const Box ruler = rest.cut_top(pixels(22));
    const Box keys = rest.cut_top(pixels(10));
    const Box pictures = rest.cut_top(pixels(46));
    rest.cut_top(pixels(2));
    draw_clip(bench, pictures, rest);
    draw_marks(bench, scale, ruler, all);
    draw_ruler(transport.stream(), scale, ruler);
    draw_playhead(transport.frame(), scale, rect_of(all));
    draw_keyframes(bench, scale, keys);
}

void Timeline::draw_clip(Workbench& bench, const Box& pictures, const Box& sound) {
    const Stream& source = bench.session.node_at(0)->stream();
    const auto format = source.format<PictureFormat>();
    const double aspect = std::clamp(format ? format->aspect.to_double() : 1.0, 0.25, 4.0);
    const draw::Size size{static_cast<int>(std::ceil(pictures.height * aspect)), pictures.height};
    const int count = format ? (pictures.width / size.width) + 1 : 0;
    const session::Overview::Content content = bench.session.overview(size, count);

    bench.scene.fills.push_back({pictures, colour::panel});
    for (int index = 0; index < count; ++index) {
        const int left = pictures.left + (pictures.width * index / count);
        const int right = pictures.left + (pictures.width * (index + 1) / count);
        if (const Frame& image = content.thumbnails[index]) {
            bench.scene.images.push_back({image.plane<std::uint32_t>(0),
                                          (left + right - size.width) / 2,
                                          pictures.top,
                                          {left, pictures.top, right - left - 1, size.height},
                                          image});
        }
    }
    if (!source.sound) {
        draw_text({rect_of(sound).Min.x + px(4), rect_of(sound).GetCenter().y}, {0, 0.5F},
                  "No sound", colour::faint, Face::small);
        return;
    }
    paint_outline(content.peaks, sound);
    bench.scene.images.push_back({{outline_.data(), sound.width, sound.width, sound.height},
                                  sound.left,
                                  sound.top,
                                  sound,
                                  {}});
}

void Timeline::paint_outline(const std::vector<float>& peaks, const Box& box) {
    if (peaks == painted_peaks_ && box == painted_box_) {
        return;
    }
    painted_peaks_ = peaks;
    painted_box_ = box;
    outline_.assign(static_cast<std::size_t>(box.width) * box.height, 0xFF16211D);
    const Plane<std::uint32_t> image{outline_.data(), box.width, box.width, box.height};
    for (int x = 0; x < box.width; ++x) {
        const std::size_t first = std::size_t{session::Overview::columns} * x / box.width;
        const std::size_t end =
            std::max(std::size_t{session::Overview::columns} * (x + 1) / box.width, first + 1);
        if (end > peaks.size()) {
            break;
        }
        // The square root lets speech at -20 dBFS be seen.
        const float peak =
            std::min(std::ranges::max(std::span(peaks).subspan(first, end - first)), 1.0F);
        const auto reach =
            static_cast<int>(std::sqrt(peak) * static_cast<float>(box.height - 1) / 2);
        for (int y = ((box.height - 1) / 2) - reach; y <= ((box.height - 1) / 2) + reach; ++y) {
            image.at(x, y) = 0xFF4C9C78;
        }
    }
}

} // namespace bp::desktop
