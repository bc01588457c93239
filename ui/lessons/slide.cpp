#include "lessons/slide.hpp"

#include "base/text.hpp"
#include "draw/typeface.hpp"
#include "lessons/painting.hpp"
#include "signal/writing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <backporch/ancillary.h>
#include <backporch/composite.h>
#include <cmath>

namespace bp::lessons {
namespace {

using draw::Font;
using draw::Rectangle;
using draw::Typeface;

constexpr std::uint32_t ground = 0x1A1B1E;
constexpr std::uint32_t well = 0x0E0F11;
constexpr std::uint32_t bright = 0xE2E5EA;
constexpr std::uint32_t dim = 0x9AA0AA;
constexpr std::uint32_t accent = 0x5AA9F5;
constexpr int most_stops = 60;

/// Where the parts of a slide go.
struct Plan {
    explicit Plan(const Slide& slide)
        : scale(std::min(slide.size.width / 1280.0, slide.size.height / 720.0)),
          tiles(slide.page.layout.places(
              {at(12), at(56), slide.size.width - at(24), slide.size.height - at(56 + 52)},
              at(6))) {}

    [[nodiscard]] int at(int length) const { return static_cast<int>(std::lround(length * scale)); }
    [[nodiscard]] Rectangle body_of(std::size_t tile) const {
        const Rectangle& whole = tiles[tile];
        const int title = std::min(at(30), whole.height - 1);
        return {whole.left, whole.top + title, whole.width, whole.height - title};
    }

    double scale;
    std::vector<Rectangle> tiles;
};

/// One setting of the controls, which a clip holds for some frames.
struct Stop {
    Scene scene;
    std::vector<Painter> painters;
};

class SlidePainter : public Node {
public:
    SlidePainter(Setup& setup, const Slide& slide, const std::vector<Stop>& stops)
        : slide_(slide), plan_(slide), stops_(stops), clock_(setup.input()) {
        PictureFormat format{.width = slide.size.width, .height = slide.size.height, .depth = 8};
        format.chroma_shift_x = 0;
        format.matrix = Matrix::rgb;
        format.range = Range::full;
        format.aspect = Rational(slide.size.width, slide.size.height);
        setup.output = Stream();
        setup.output.rate = clock_.rate;
        frames_ = std::max<std::int64_t>(
            std::llround(slide.seconds.value_or(0) * clock_.rate.to_double()), 1);
        setup.output.frames = frames_;
        setup.output.set_format(format);
        format_ = format;
    }

    void request(const Call& call) const override {
        for (std::size_t tile = 0; tile < plan_.tiles.size(); ++tile) {
            const auto [input, frame] = source_of(call.frame_number(), tile);
            call.need_frame(input, frame);
        }
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Stop& stop = stops_[stop_at(call.frame_number())];
        draw::Canvas canvas(slide_.size, ground);
        write_heading(canvas);
        write_readings(canvas, stop.scene);
        for (std::size_t tile = 0; tile < plan_.tiles.size(); ++tile) {
            const auto [input, frame] = source_of(call.frame_number(), tile);
            draw_tile(canvas, stop, tile, call.fetch_frame(input, frame).plane<std::uint32_t>(0));
        }
        NewFrame picture = call.new_frame(format_.shapes());
        // These belong to the material, and not to a picture of it.
        for (const char* id : {BP_RECORD_AFD, BP_RECORD_VBI_LINES, BP_RECORD_ANC_PACKETS,
                               BP_RECORD_TIMECODE, signal::pan_scan_record}) {
            picture.remove_side(id);
        }
        for (int plane = 0; plane < 3; ++plane) {
            const Plane<std::uint8_t> samples = picture.write<std::uint8_t>(plane);
            for (int y = 0; y < samples.height; ++y) {
                for (int x = 0; x < samples.width; ++x) {
                    samples.at(x, y) =
                        static_cast<std::uint8_t>(canvas.pixel(x, y) >> (16 - (8 * plane)));
                }
            }
        }
        return picture;
    }

private:
    [[nodiscard]] std::size_t stop_at(std::int64_t frame) const {
        // The last frame has the last stop, also where there are more stops than frames.
        const std::int64_t stops = std::ssize(stops_);
        return static_cast<std::size_t>(stops > frames_ && frames_ > 1
                                            ? frame * (stops - 1) / (frames_ - 1)
                                            : frame * stops / frames_);
    }

    /// The material goes round, unless the control that is swept is the frame itself.
    [[nodiscard]] std::pair<int, std::int64_t> source_of(std::int64_t frame,
                                                         std::size_t tile) const {
        const std::size_t index = stop_at(frame);
        const Stop& stop = stops_[index];
        const bool is_swept = stops_.front().scene.frame != stops_.back().scene.frame;
        const std::int64_t own = (stop.scene.frame + (is_swept ? 0 : frame)) % clock_.frames;
        const Stream& stream = stop.painters[tile].node->stream();
        return {
            static_cast<int>((index * plan_.tiles.size()) + tile),
            std::clamp<std::int64_t>(stream.frame_at(clock_.time_of(own)), 0, stream.frames - 1)};
    }

    /// Made smaller rather than cut short.
    void write_line(draw::Canvas& canvas, const std::string& words, Font font, int size,
                    const Rectangle& room, std::uint32_t colour) const {
        const int natural = Typeface(font, plan_.at(size)).width_of(words);
        const double shrink = std::clamp(0.97 * room.width / std::max(natural, 1), 0.6, 1.0);
        const Typeface face(font, std::floor(plan_.at(size) * shrink));
        face.write(canvas, face.fitted(words, room.width), room.left,
                   room.top + ((room.height + face.height()) / 2), colour);
    }

    void write_heading(draw::Canvas& canvas) const {
        std::string words = slide_.lesson_title.in(slide_.language);
        if (!slide_.page.title.is_empty()) {
            words += " · " + slide_.page.title.in(slide_.language);
        }
        write_line(canvas, words, Font::semibold, 26,
                   {plan_.at(22), 0, slide_.size.width - plan_.at(44), plan_.at(56)}, bright);
    }

    void write_readings(draw::Canvas& canvas, const Scene& scene) const {
        std::vector<std::string> readings;
        readings.reserve(slide_.page.controls.size());
        for (const Control& control : slide_.page.controls) {
            readings.push_back(control.label.in(slide_.language) + ": " +
                               control.reading_in(scene, slide_.language));
        }
        write_line(canvas, base::join(readings, "   ·   "), Font::medium, 21,
                   {plan_.at(22), slide_.size.height - plan_.at(52),
                    slide_.size.width - plan_.at(44), plan_.at(52)},
                   bright);
    }

    void draw_tile(draw::Canvas& canvas, const Stop& stop, std::size_t tile,
                   const Plane<const std::uint32_t>& image) const {
        const Rectangle& whole = plan_.tiles[tile];
        const Rectangle body = plan_.body_of(tile);
        canvas.fill(whole, well);
        write_line(canvas, stop.scene.title_of(stop.scene.tiles[tile], slide_.language),
                   Font::medium, 17,
                   {whole.left + plan_.at(10), whole.top, whole.width - plan_.at(20),
                    body.top - whole.top},
                   dim);
        const int left = body.left + ((body.width - image.width) / 2);
        const int top = body.top + ((body.height - image.height) / 2);
        canvas.place(image, left, top);
        if (const std::optional<double>& height = stop.painters[tile].marked_height) {
            const int y = top + static_cast<int>(*height * image.height) - plan_.at(1);
            canvas.fill({left, y, plan_.at(14), plan_.at(3)}, accent);
            canvas.fill({left + image.width - plan_.at(14), y, plan_.at(14), plan_.at(3)}, accent);
        }
    }

    Slide slide_;
    Plan plan_;
    std::vector<Stop> stops_;
    Stream clock_;
    PictureFormat format_;
    std::int64_t frames_ = 1;
};

std::string extension_of(const std::filesystem::path& path) {
    return base::lower_case(path.extension().string());
}

std::vector<Scene> scenes_of(const Slide& slide) {
    if (slide.sweep.empty()) {
        return {slide.scene};
    }
    const Control& control = slide.page.control(slide.sweep);
    if (!slide.seconds) {
        throw Failure::refused("only a clip can sweep a control, not a still");
    }
    const int last = control.positions() - 1;
    const int stops = std::min(last + 1, most_stops);
    std::vector<Scene> scenes(stops, slide.scene);
    for (int stop = 0; stop < stops; ++stop) {
        control.move(scenes[stop], static_cast<int>(std::lround(1.0 * stop * last / (stops - 1))));
    }
    return scenes;
}

} // namespace

bool is_still(const std::string& path) {
    return extension_of(path) == ".png" && path.find('%') == std::string::npos;
}

graph::NodeRef pictures_of(const graph::Builder& builder, const Slide& slide) {
    if (slide.size.width < 640 || slide.size.height < 360) {
        throw Failure::refused("a slide is 640x360 or larger");
    }
    const Plan plan(slide);
    std::vector<Stop> stops;
    std::vector<graph::NodeRef> inputs;
    for (const Scene& scene : scenes_of(slide)) {
        Stop& stop = stops.emplace_back(Stop{scene, {}});
        for (std::size_t tile = 0; tile < scene.tiles.size(); ++tile) {
            const Rectangle body = plan.body_of(tile);
            stop.painters.push_back(painter_of(
                builder, view_of(scene, scene.tiles[tile], {body.width, body.height}, plan.scale)));
            inputs.push_back(stop.painters.back().node);
            stop.painters.back().require_frame(scene.frame);
        }
    }
    // No two are taken for the same.
    static std::atomic<int> slides_made = 0;
    const PluginPtr plugin = define<SlidePainter>(
        {.id = "slide", .title = "Slide", .summary = "A page of a lesson, with its labels."}, slide,
        stops);
    return builder.make(
        {.plugin = graph::built_in(plugin, std::to_string(++slides_made)), .inputs = inputs});
}

graph::Report write_slide(graph::Engine& engine, const Slide& slide,
                          const graph::Destination& destination, const graph::Watch& watch) {
    static const std::vector<std::string> usual{".png", ".mp4", ".mov", ".mkv", ".avi", ".y4m"};
    if (std::ranges::count(usual, extension_of(destination.path)) == 0) {
        throw Failure::refused("a page is exported as " + base::join(usual, ", "))
            .in(destination.path);
    }
    const graph::NodeRef pictures = pictures_of(graph::Builder(engine, watch.stop), slide);
    return render(engine, pictures, std::nullopt, destination, watch);
}

} // namespace bp::lessons
