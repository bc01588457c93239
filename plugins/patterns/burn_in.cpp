// The `burn-in` step: timecode, the frame number or text, written into the picture.
#include "base/text.hpp"
#include "base/unicode.hpp"
#include "lettering/canvas.hpp"
#include "patterns/shapes.hpp"
#include "patterns/sources.hpp"
#include "signal/filter.hpp"

#include "signal/gost.hpp"
#include <fmt/core.h>

namespace bp::patterns {
namespace {

using lettering::Box;
using lettering::Typeface;

constexpr Parameter show_parameter{
    .id = "show",
    .type = Type::choice,
    .label = "Show",
    .fallback = "timecode",
    .choices = "timecode|frame|text",
    .help = "The frame's own timecode, or else the stream's; its number from 0; or only the text."};
constexpr Parameter text_parameter{.id = "text",
                                   .type = Type::text,
                                   .label = "Text",
                                   .help = "One line. It stands before a timecode or a number."};
constexpr Parameter x_parameter{.id = "x",
                                .label = "Across",
                                .fallback = "0",
                                .minimum = -1,
                                .maximum = 1,
                                .keyframes = true,
                                .help = "At -1 the box meets the left edge, at 1 the right."};
constexpr Parameter y_parameter{.id = "y",
                                .label = "Down",
                                .fallback = "0.8",
                                .minimum = -1,
                                .maximum = 1,
                                .keyframes = true,
                                .help = "At -1 the box meets the top edge, at 1 the bottom."};
constexpr Parameter size_parameter{.id = "size",
                                   .label = "Size",
                                   .unit = "%",
                                   .fallback = "6",
                                   .minimum = 2,
                                   .maximum = 30,
                                   .help = "Of the type, as a share of the picture's height."};
constexpr Parameter box_parameter{
    .id = "box",
    .type = Type::choice,
    .label = "Box",
    .fallback = "on",
    .choices = "on|translucent|off",
    .help = "The black ground of the letters. Without it they have a shadow."};
constexpr Parameter area_parameter{.id = "area",
                                   .type = Type::choice,
                                   .label = "Area",
                                   .fallback = "picture",
                                   .choices = "picture|strip",
                                   .help = "Where the box may lie: anywhere, or in the text strip "
                                           "of the unified 960x576 raster of GOST R 53540."};

Box chosen_area(const Setup& setup) {
    const PictureFormat format = setup.input().picture();
    if (setup.text(area_parameter) == "picture") {
        return {0, 0, format.width, format.height};
    }
    if (!signal::gost::is_unified(format)) {
        throw Refusal("only the unified raster has a text strip; add the step "
                      "convert:to=gost-576i25,aspect=16:9 before it");
    }
    if (signal::gost::Marks::of(setup.input()).picture == signal::gost::narrow_picture) {
        throw Refusal("area: a 4:3 picture leaves no text strip; give convert aspect=16:9");
    }
    const auto [left, top, width, height] = signal::gost::text_strip;
    return {left, top, width, height};
}

/// The white of graphics, which in HDR is far below the peak (ITU-R BT.2408).
Triple graphics_white(Transfer transfer) {
    if (transfer == Transfer::pq) {
        return grey(0.58);
    }
    return transfer == Transfer::hlg ? grey(0.75) : white;
}

/// Boxes lie on this grid, so that they share no chroma sample with the rest of the picture.
Box chroma_cell(const PictureFormat& format) {
    const int fields = format.is_interlaced() ? 2 : 1;
    return {0, 0, 1 << format.chroma_shift_x, fields << format.chroma_shift_y};
}

Box box_around(const Typeface& face, const std::string& text, const PictureFormat& format) {
    const Box cell = chroma_cell(format);
    return {0, 0, signal::round_up(face.width_of(text + ' '), cell.width),
            signal::round_up((face.height() * 9 / 5) + 2, cell.height)};
}

/// From -1 at the start to 1 at the end of the room that is left, in whole steps.
int place_in(int room, double position, int step) {
    const int steps = std::max(room, 0) / step;
    return step * static_cast<int>(std::lround(steps * (position + 1) / 2));
}

/// As large as was asked, or smaller if the text would not fit.
Typeface typeface_for(const Setup& setup, const std::string& longest, const PictureFormat& format,
                      const Box& area) {
    constexpr double least_rows = 6;
    // With its box, such type is as high as the strip.
    constexpr double strip_rows = 24;
    const bool fills_strip =
        area.height < format.height &&
        setup.number(size_parameter) == base::parse_number(size_parameter.fallback);
    const double asked =
        fills_strip ? strip_rows : setup.number(size_parameter) / 100 * format.height;
    for (double rows = std::max(asked, least_rows);; rows = std::max(rows * 0.95, least_rows)) {
        Typeface face(lettering::Font::mono, rows, format);
        const Box box = box_around(face, longest, format);
        const bool fits = box.width <= area.width && box.height <= area.height;
        if (!fits && rows > least_rows) {
            continue;
        }
        if (!fits) {
            setup.warn(fmt::format("the text does not fit the {} at any size, so it is cut off",
                                   setup.text(area_parameter)));
        } else if (rows < asked) {
            setup.warn(fmt::format("the text is too {} for the {}, so its size is {:.1f}%",
                                   area.height < format.height ? "large" : "wide",
                                   setup.text(area_parameter), 100 * rows / format.height));
        }
        return face;
    }
}

void warn_of_missing(const Setup& setup, const std::u32string& missing) {
    std::vector<std::string> names;
    names.reserve(missing.size());
    for (const char32_t character : missing) {
        const std::string code = fmt::format("U+{:04X}", static_cast<std::uint32_t>(character));
        const bool is_control = character < U' ' || (character >= 0x7F && character < 0xA0);
        names.push_back(is_control ? code : code + " (" + base::encoded({&character, 1}) + ')');
    }
    if (!names.empty()) {
        setup.warn("the font lacks " + base::join(names, ", ") + ", so a placeholder is drawn");
    }
}

class BurnIn final : public Node {
public:
    explicit BurnIn(Setup& setup)
        : stream_(setup.input()), format_(stream_.picture()), show_(setup.text(show_parameter)),
          text_(setup.text(text_parameter)), box_(setup.text(box_parameter)),
          area_(chosen_area(setup)),
          face_(typeface_for(setup, words_for(0, stream_.label_of(0)), format_, area_)) {
        if (show_ == "text" && text_.empty()) {
            throw Refusal("show=text needs the parameter text");
        }
        if (show_ == "timecode" && !stream_.timecode) {
            setup.note("the input has no timecode, so it is counted from 00:00:00:00");
        }
        warn_of_missing(setup, face_.missing_from(text_));
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame input = call.input();
        const std::int64_t number = call.frame_number();
        const std::string words =
            words_for(number, input.side<Timecode>().value_or(stream_.label_of(number)));

        const Box cell = chroma_cell(format_);
        Box box = box_around(face_, words, format_);
        box.left =
            area_.left + place_in(area_.width - box.width, call.number(x_parameter), cell.width);
        box.top =
            area_.top + place_in(area_.height - box.height, call.number(y_parameter), cell.height);

        NewFrame frame = call.copy_of(input);
        write(frame, box, words);
        return frame;
    }

private:
    [[nodiscard]] std::string words_for(std::int64_t number, Timecode timecode) const {
        if (show_ == "text") {
            return text_;
        }
        // Zeros in front keep the box at one size.
        const std::size_t digits = std::to_string(stream_.frames - 1).size();
        const std::string figure =
            show_ == "frame" ? fmt::format("{:0{}}", number, digits) : timecode.to_string();
        return text_.empty() ? figure : text_ + ' ' + figure;
    }

    void write(const NewFrame& frame, const Box& box, const std::string& words) const {
        const int left = box.left + ((box.width - face_.width_of(words)) / 2);
        const int baseline = box.top + ((box.height + face_.height()) / 2);
        lettering::Canvas canvas(frame, format_);
        canvas.clip_to(box);
        if (box_ == "off") {
            const int drop = std::max(face_.height() / 14, 1);
            canvas.write(face_, words, left + drop, baseline + drop, black);
        } else {
            canvas.fill(box, black, box_ == "on" ? 1 : 0.6);
        }
        canvas.write(face_, words, left, baseline, graphics_white(format_.transfer));
    }

    Stream stream_;
    PictureFormat format_;
    std::string show_;
    std::string text_;
    std::string box_;
    Box area_;
    Typeface face_;
};

} // namespace

PluginPtr burn_in_step() {
    return define<BurnIn>({.id = "burn-in",
                           .title = "Burn in",
                           .summary = "Writes timecode, the frame number or text into the picture.",
                           .parameters = {show_parameter, text_parameter, x_parameter, y_parameter,
                                          size_parameter, box_parameter, area_parameter}});
}

} // namespace bp::patterns
