#include "desktop/edit/clip_painter.hpp"

#include "base/text.hpp"
#include "project/pieces.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

using project::Clip;
using project::Medium;
using project::Transition;

struct Palette {
    std::uint32_t title;
    std::uint32_t body;
    std::uint32_t trace = 0;
};
constexpr Palette video_palette{0x3A5470, 0x25354A};
constexpr Palette sound_palette{0x33604D, 0x1C3329, 0x5CB88E};
constexpr Palette silent_palette{0x3A3D44, 0x26282D, 0x585D66};
constexpr Palette fault_palette{0x8A3A36, 0x402022};
constexpr std::uint32_t row_colour = 0x141518;

constexpr int title_height = 18;
/// A narrower clip is only a block.
constexpr int least_detailed_width = 12;

void draw_transition(const TrackLayout& layout, const Row& row, const Transition& how,
                     std::int64_t cut, bool rises, bool falls) {
    Box box = layout.box_of(row, {cut - how.before, cut + how.after});
    if (box.width < pixels(4)) {
        return;
    }
    box.cut_top(pixels(title_height));
    const ImRect area = rect_of(box);
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.AddRectFilled(area.Min, area.Max, ink(colour::gap, 150));
    list.AddRect(area.Min, area.Max, ink(colour::text, 190));
    if (how.kind == Transition::Kind::wipe) {
        list.AddTriangleFilled(area.GetBL(), area.GetTR(), area.GetBR(), ink(colour::text, 90));
        return;
    }
    if (rises) {
        list.AddLine(area.GetBL(), area.GetTR(), ink(colour::text, 220));
    }
    if (falls) {
        list.AddLine(area.GetTL(), area.GetBR(), ink(colour::text, 220));
    }
}

void draw_transitions(const TrackLayout& layout, const Row& row) {
    for (const Clip& clip : layout.clips_in_sight(row)) {
        if (clip.head) {
            draw_transition(layout, row, *clip.head, clip.start, true,
                            layout.cut->tracks[row.track].clip_at(clip.start - 1) != nullptr);
        }
        if (clip.tail) {
            draw_transition(layout, row, *clip.tail, clip.end(), false, true);
        }
    }
}

} // namespace

/// One painting of the sheet.
class ClipPainter::Pass {
public:
    Pass(ClipPainter& painter, session::Session& session, const TrackLayout& layout,
         const project::Ids& selected)
        : painter_(painter), sheet_(painter.sheet_), session_(session), layout_(layout),
          cut_(*layout.cut), selected_(selected), bin_(bin_index(cut_)) {
        for (const timeline::Fault& fault : session.programme().faults) {
            faulty_.insert(fault.clip);
        }
    }

    void paint() {
        sheet_.start(layout_.area, colour::well);
        painter_.labels_.clear();
        for (const Row& row : layout_.rows) {
            sheet_.fill(row.box, row_colour);
            int painted_to = std::numeric_limits<int>::min();
            for (const Clip& clip : layout_.clips_in_sight(row)) {
                const Box box = layout_.box_of(row, clip.span());
                if (std::exchange(painted_to, box.right()) < box.right() ||
                    selected_.contains(clip.id)) {
                    paint_clip(cut_.tracks[row.track], clip, box);
                }
            }
        }
        session_.overview.order("timeline", std::move(wishes_));
    }

private:
    void paint_clip(const project::Track& track, const Clip& clip, Box box) {
        const bool is_faulty = faulty_.contains(clip.id);
        const bool is_playing = clip.enabled && cut_.plays(track);
        const Palette& usual = track.is_video() ? video_palette : sound_palette;
        const Palette& palette = is_faulty ? fault_palette : (is_playing ? usual : silent_palette);
        box.width -= box.width > 2 ? 1 : 0;
        const Box whole = box;
        const Box title = box.cut_top(pixels(title_height));
        sheet_.fill(title, palette.title);
        // Where there is no room for a gap between clips, stripes show that there are many.
        const bool is_stripe = whole.width <= 2 && (&clip - track.clips.data()) % 2 == 1;
        sheet_.fill(box, is_stripe ? palette.title : palette.body);
        if (whole.width >= pixels(least_detailed_width)) {
            const Medium& medium = *bin_.at(clip.medium);
            const graph::NodeRef node =
                medium.extent && !is_faulty ? session_.shelf().node_of(medium) : nullptr;
            if (node && track.is_video() && is_playing && node->stream().format<PictureFormat>()) {
                paint_pictures(clip, medium, node, box);
            } else if (node && !track.is_video() && node->stream().sound && clip.speed != 0) {
                paint_sound(clip, medium, node, box, palette.trace);
            }
            painter_.labels_.push_back({title.within(layout_.area),
                                        clip.name.empty() ? medium.name : clip.name,
                                        badges_of(clip, medium, track.is_video(), is_faulty),
                                        is_playing ? colour::text : colour::dim});
        }
        if (selected_.contains(clip.id)) {
            const int edge = std::min(pixels(2), whole.width);
            for (const Box side : {Box(whole).cut_top(edge), Box(whole).cut_bottom(edge),
                                   Box(whole).cut_left(edge), Box(whole).cut_right(edge)}) {
                sheet_.fill(side, colour::text);
            }
        }
    }

    [[nodiscard]] std::string badges_of(const Clip& clip, const Medium& medium, bool is_video,
                                        bool is_faulty) const {
        const graph::NodeRef node = session_.shelf().node_of(medium);
        std::vector<std::string> badges;
        if (is_faulty) {
            badges.emplace_back(node ? "cannot play" : "offline");
        }
        if (is_video && node &&
            (!clip.conform.values.empty() ||
             timeline::needs_conforming(node->stream(), timeline::picture_of(cut_), *cut_.rate))) {
            badges.push_back(clip.conform.id);
        }
        for (const project::Step& step : clip.steps) {
            badges.push_back(step.spec.id);
        }
        if (clip.speed != 1) {
            badges.push_back(
                clip.speed == 0 ? "freeze" : fmt::format("{:.4g}%", 100 * clip.speed.to_double()));
        }
        if (clip.gain_db.keys().empty() && clip.gain_db.at(0) != 0) {
            badges.push_back(fmt::format("{:+.1f} dB", clip.gain_db.at(0)));
        }
        return base::join(badges, " · ");
    }

    /// Seconds into its medium, at a place on the screen.
    [[nodiscard]] double seconds_at(const Clip& clip, const Medium& medium, int x) const {
        const double record = std::clamp<double>(layout_.time_at(static_cast<float>(x)) -
                                                     static_cast<double>(clip.start),
                                                 0, static_cast<double>(clip.length));
        return ((clip.in - medium.extent->first).to_double() + (record * clip.speed.to_double())) /
               cut_.rate->to_double();
    }

    void paint_pictures(const Clip& clip, const Medium& medium, const graph::NodeRef& node,
                        const Box& box) {
        const Stream& stream = node->stream();
        const double aspect = std::clamp(stream.picture().aspect.to_double(), 0.5, 3.0);
        const draw::Size size{static_cast<int>(box.height * aspect), box.height};
        const int pitch = size.width + 1;
        const int skipped = std::max(layout_.area.left - box.left, 0) / pitch;
        // On a grid, so that zooming and trimming use the same few pictures again.
        const double frames_a_tile = layout_.view.frames_a_pixel() * pitch;
        const auto grid = static_cast<std::int64_t>(
            std::bit_floor(static_cast<std::uint64_t>(std::max(frames_a_tile / 2, 1.0))));
        const std::int64_t first =
            stream.frame_at((clip.frame_at(clip.start) - medium.extent->first) / *cut_.rate);
        for (int x = box.left + (skipped * pitch); x < std::min(box.right(), layout_.area.right());
             x += pitch) {
            const std::int64_t near =
                stream.frame_at({std::llround(seconds_at(clip, medium, x) * 1000), 1000});
            const std::int64_t frame =
                x == box.left || clip.speed == 0 ? first : near - (near % grid);
            if (const Frame image = session_.overview.thumbnail(node, frame, size, wishes_)) {
                sheet_.copy(image, x, box.top, box);
            }
        }
    }

    void paint_sound(const Clip& clip, const Medium& medium, const graph::NodeRef& node,
                     const Box& box, std::uint32_t rgb) {
        const Box seen = Box{box.left, layout_.area.top, box.width, 1}.within(layout_.area);
        if (seen.is_empty()) {
            return;
        }
        const auto sample_at = [&](int x) {
            return std::llround(seconds_at(clip, medium, x) * node->stream().sound->rate);
        };
        const std::int64_t from = sample_at(seen.left);
        const std::int64_t to = sample_at(seen.right());
        std::vector<int> channels;
        for (const std::vector<int>& sum : clip.routing.outputs) {
            channels.insert(channels.end(), sum.begin(), sum.end());
        }
        std::vector<int> peaks = session_.overview.outline(
            node, {std::min(from, to), std::max(from, to)}, seen.width, channels, wishes_);
        if (clip.speed < 0) {
            std::ranges::reverse(peaks);
        }
        for (int column = 0; column < seen.width && clip.gain_db != Curve(); ++column) {
            const double time = layout_.time_at(static_cast<float>(seen.left + column)) -
                                static_cast<double>(clip.start);
            const double gain = std::pow(10, std::min(clip.gain_db.at(time), 96.0) / 40);
            peaks[column] = peaks[column] < 0 ? -1 : static_cast<int>(peaks[column] * gain);
        }
        sheet_.outline({seen.left, box.top, seen.width, box.height}, peaks, rgb);
    }

    ClipPainter& painter_;
    Sheet& sheet_;
    session::Session& session_;
    const TrackLayout& layout_;
    const Project& cut_;
    const project::Ids& selected_;
    std::map<Id, const Medium*> bin_;
    project::Ids faulty_;
    session::Overview::Wishes wishes_;
};

void ClipPainter::draw(Workbench& bench, const TrackLayout& layout) {
    session::Session& session = bench.session;
    std::vector<Box> boxes{layout.area};
    std::ranges::transform(layout.rows, std::back_inserter(boxes), &Row::box);
    const project::Ids selected = bench.editor.selected();
    const std::tuple state(layout.cut, layout.view, boxes, selected, session.overview.version(),
                           session.rig_version());
    if (std::exchange(painted_, state) != state) {
        Pass(*this, session, layout, selected).paint();
    }
    sheet_.show_in(bench.scene);
    for (const auto& [box, words, badges, rgb] : labels_) {
        const ImRect title = rect_of(box);
        const float badge_width = badges.empty() ? 0 : size_of(badges, Face::small).x + px(8);
        const bool has_room = title.GetWidth() > badge_width + px(50);
        const float width = title.GetWidth() - px(10) - (has_room ? badge_width : 0);
        if (width > px(22) && box.height == pixels(title_height)) {
            draw_text({title.Min.x + px(5), title.GetCenter().y}, {0, 0.5F},
                      shortened(words, width, Face::small), rgb, Face::small);
            draw_text({title.Max.x - px(5), title.GetCenter().y}, {1, 0.5F}, has_room ? badges : "",
                      0xF0D28A, Face::small);
        }
    }
    for (const Row& row : layout.rows) {
        draw_transitions(layout, row);
    }
}

} // namespace bp::desktop
