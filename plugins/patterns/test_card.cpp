// A card in the style of the UEIT, the Soviet universal electronic test card. It has the UEIT's
// twenty rows and their contents; the columns and the levels are our own.
#include "base/text.hpp"
#include "patterns/bands.hpp"
#include "patterns/designs.hpp"

namespace bp::patterns {
namespace {

constexpr int rows = 20;
/// Of the field inside the border, in cells.
constexpr double half_height = 9;
constexpr double large_radius = 8;
constexpr double small_radius = 2;
constexpr double small_centre_y = 7;

constexpr Triple ground = grey(0.4);
constexpr Triple light = grey(0.75);

/// In megahertz for SD, which in 625 lines is 220 to 550 television lines.
constexpr std::array<double, 7> gratings{2, 3, 4, 5, 4, 3, 2};

/// A place, in square cells from the centre.
struct Point {
    double x = 0;
    double y = 0;
};

/// From 1 at the top.
int row_of(Point at) {
    return static_cast<int>(std::floor(at.y)) + (rows / 2) + 1;
}

std::vector<Triple> eight_bars(double high, double low) {
    std::vector<Triple> colours;
    colours.reserve(8);
    for (const Patch& patch : seven_bars(high, high, low)) {
        colours.push_back(patch.rgb);
    }
    colours.push_back(grey(low));
    return colours;
}

/// Red, through green and blue, to red again as `turn` goes from 0 to 1.
Triple hue(double turn) {
    const auto primary = [turn](double own) {
        return 0.375 * (1 + std::cos(2 * pi * (turn - own)));
    };
    return {primary(0), primary(1.0 / 3), primary(2.0 / 3)};
}

class Card {
public:
    explicit Card(const Video& video)
        : format_(video.format), cell_rows_(format_.height / double{rows}),
          cell_samples_(cell_rows_ / format_.sample_aspect().to_double()),
          half_width_(std::floor((format_.width / cell_samples_ / 2) - 0.5)),
          two_t_(2 * video.t_samples()), sampling_mhz_(video.sampling_mhz()),
          grating_scale_(video.is_sd() ? 1 : video.bandwidth_mhz() / 5) {}

    [[nodiscard]] Triple colour_at(int x, int y) const {
        const Point at{(x - ((format_.width - 1) / 2.0)) / cell_samples_,
                       (y - ((format_.height - 1) / 2.0)) / cell_rows_};
        const double in_field =
            std::abs(at.y) < half_height ? between(at.x, -half_width_, half_width_) : 0;
        return mix(mix(border(at), field(at), in_field), white, ruling(at));
    }

    void add_labels(Still& picture, const Video& video) const {
        const auto add = [&](const lettering::Typeface& face, const std::string& text, Point at,
                             const Triple& rgb) {
            picture.add_label({face, text, (format_.width / 2.0) + (at.x * cell_samples_),
                               (format_.height / 2.0) + (at.y * cell_rows_), rgb});
        };
        const lettering::Typeface title(lettering::Font::semibold, 1.15 * cell_rows_, format_);
        // The longest names would touch the circle.
        const double name_size = video.name.size() > 12 ? 0.7 : 0.85;
        const lettering::Typeface name(lettering::Font::semibold, name_size * cell_rows_, format_);
        const lettering::Typeface figures(lettering::Font::semibold, 0.56 * cell_rows_, format_);
        add(title, "BACKPORCH", {0, -6.1}, black);
        add(name, std::string(video.name), {0, 6.85}, black);
        for (std::size_t i = 0; i < gratings.size(); ++i) {
            add(figures, megahertz_text(gratings[i]), {grating_start(i) + 0.5, 2.5}, white);
        }
        for (const double x : {small_radius - half_width_, half_width_ - small_radius}) {
            for (const double y : {-small_centre_y, small_centre_y}) {
                add(figures, megahertz_text(3), {x, y - 1.42}, black);
                add(figures, megahertz_text(4), {x, y + 1.42}, black);
            }
        }
    }

private:
    [[nodiscard]] std::string megahertz_text(double in_sd) const {
        const double megahertz = in_sd * grating_scale_;
        return base::figure_text(megahertz, std::abs(std::remainder(megahertz, 1)) < 0.05 ? 0 : 1);
    }

    [[nodiscard]] double between(double x, double from, double to) const {
        return gate(x, from, to, colour_edge / cell_samples_);
    }

    /// Stripes of one width, the first of which starts at `left`.
    template <typename Colours>
    [[nodiscard]] Triple stripes(double x, double left, double width,
                                 const Colours& colour_of) const {
        const double border = std::round((x - left) / width);
        const double past = (x - left - (border * width)) * cell_samples_;
        const auto next = static_cast<int>(border);
        return mix(colour_of(next - 1), colour_of(next), edge(past, colour_edge));
    }

    /// `count` equal bars across the whole field.
    template <typename Colours>
    [[nodiscard]] Triple bars(double x, int count, const Colours& colour_of) const {
        return stripes(x, -half_width_, 2 * half_width_ / count,
                       [&](int bar) { return colour_of(std::clamp(bar, 0, count - 1)); });
    }

    /// Blocks of a cell's length along each edge.
    [[nodiscard]] Triple border(Point at) const {
        const auto block = [](long index) { return index % 2 == 0 ? black : light; };
        const Triple at_side = block(std::lround(at.y));
        if (std::abs(at.y) < half_height) {
            return at_side;
        }
        return mix(black, stripes(at.x, -0.5, 1, block), between(at.x, -half_width_, half_width_));
    }

    /// The grid's lines around the field and beside the long rows. They are drawn over both of
    /// their neighbours, because half of a line would flicker.
    [[nodiscard]] double ruling(Point at) const {
        const double across = std::abs(at.x);
        const double down = std::abs(at.y);
        const double upright = pulse((across - half_width_) * cell_samples_, two_t_);
        const auto level = [&](double y) { return pulse((down - y) * cell_rows_, line_rows); };
        const double beside_circle = edge(
            (std::sqrt((across * across) + (down * down)) - large_radius) * cell_rows_, two_t_);
        const double in_field = edge((half_width_ - across) * cell_samples_, colour_edge);
        return std::max(
            {upright, level(half_height), (level(2) + level(5)) * beside_circle * in_field});
    }

    [[nodiscard]] Triple grating(double x, double megahertz_in_sd) const {
        const double cycles = x * cell_samples_ * megahertz_in_sd * grating_scale_ / sampling_mhz_;
        return grey(0.5 + (0.4 * std::sin(2 * pi * cycles)));
    }

    [[nodiscard]] double grating_start(std::size_t index) const {
        return half_width_ * ((2.0 * static_cast<double>(index) / gratings.size()) - 1);
    }

    /// Each has a black cell before it for its figure.
    [[nodiscard]] Triple grating_row(double x) const {
        Triple colour = black;
        for (std::size_t i = 0; i < gratings.size(); ++i) {
            const double start = grating_start(i) + 1;
            if (const double cover = between(x, start, grating_start(i + 1)); cover > 0) {
                colour = mix(colour, grating(x - start, gratings[i]), cover);
            }
        }
        return colour;
    }

    /// A thin line at that distance in cells, in any direction.
    [[nodiscard]] double stroke(double distance) const {
        return pulse(distance * cell_rows_, two_t_);
    }

    [[nodiscard]] double cross(Point from_centre) const {
        return std::max(pulse(from_centre.x * cell_samples_, two_t_),
                        pulse(from_centre.y * cell_rows_, line_rows));
    }

    /// Without the lines of ruling().
    [[nodiscard]] double grid(Point at) const {
        const double x = std::round(at.x);
        const double y = std::abs(std::round(at.y));
        const bool is_ruled = y == 2 || y == 5 || y == half_height;
        return cross(
            {std::abs(x) == half_width_ ? 1 : at.x - x, is_ruled ? 1 : std::abs(at.y) - y});
    }

    /// Slanted lines, which show steps if the fields are not evenly interlaced, and the cross.
    [[nodiscard]] Triple centre_rows(Point at) const {
        const double slant = stroke((at.y - ((std::abs(at.x) - 5) / 3.5)) * 0.96);
        const double mark = slant * between(std::abs(at.x), 2.5, 7.5);
        const double wings = 1 - between(at.x, -2, 2);
        return mix(grey(cross(at)), mix(at.x < 0 ? light : ground, at.x < 0 ? black : white, mark),
                   wings);
    }

    /// Green and magenta, yellow and blue, cyan and red.
    [[nodiscard]] Triple contrasts(double x) const {
        return stripes(x, 0, 0.5, [&](int stripe) {
            const int third = static_cast<int>(stripe >= -5) + static_cast<int>(stripe >= 5);
            const int bar = std::array{3, 1, 2}.at(third);
            return full_bars_[stripe % 2 == 0 ? 7 - bar : bar];
        });
    }

    [[nodiscard]] Triple large_circle(Point at) const {
        switch (row_of(at)) {
        case 9:
            return contrasts(at.x);
        case 10:
        case 11:
            return centre_rows(at);
        case 12:
            return hue((at.x / (2 * large_radius)) + 0.5);
        case 16:
            return stripes(at.x, -0.5, 1, [](int cell) { return cell % 2 == 0 ? white : black; });
        default:
            return light;
        }
    }

    [[nodiscard]] Triple small_circle(Point from_centre) const {
        if (std::abs(from_centre.y) >= 1) {
            return light;
        }
        return mix(light, grating(from_centre.x, from_centre.y < 0 ? 3 : 4),
                   between(from_centre.x, -1.4, 1.4));
    }

    /// The rows that cross the whole field.
    [[nodiscard]] std::optional<Triple> long_row(Point at) const {
        switch (row_of(at)) {
        case 6:
        case 7:
            return bars(at.x, 8, [&](int bar) { return pale_bars_[bar]; });
        case 8:
            return bars(at.x, 11, [](int step) { return grey(step / 10.0); });
        case 13:
            return grating_row(at.x);
        case 14:
        case 15:
            return bars(at.x, 8, [&](int bar) { return full_bars_[bar]; });
        default:
            return std::nullopt;
        }
    }

    /// The grid, with the circles on it. They do not overlap.
    [[nodiscard]] Triple field(Point at) const {
        const double outside_large = std::sqrt((at.x * at.x) + (at.y * at.y)) - large_radius;
        if (const auto colour = long_row(at)) {
            // The outline would hide the gratings' figures. Over the bars it is not white, which
            // their chroma would carry out of gamut.
            return row_of(at) == 13 ? *colour : mix(*colour, light, stroke(outside_large));
        }
        const Point corner{at.x - std::copysign(half_width_ - small_radius, at.x),
                           at.y - std::copysign(small_centre_y, at.y)};
        const double outside_small =
            std::sqrt((corner.x * corner.x) + (corner.y * corner.y)) - small_radius;
        const double outside = std::min(outside_large, outside_small);

        Triple colour = mix(ground, white, grid(at));
        if (const double inside = edge(-outside * cell_rows_, colour_edge); inside > 0) {
            const bool is_large = outside_large < outside_small;
            colour = mix(colour, is_large ? large_circle(at) : small_circle(corner), inside);
        }
        return mix(colour, white, stroke(outside));
    }

    PictureFormat format_;
    double cell_rows_;
    double cell_samples_;
    /// Of the field inside the border, in whole cells.
    double half_width_;
    double two_t_;
    double sampling_mhz_;
    double grating_scale_;
    std::vector<Triple> pale_bars_ = eight_bars(0.75, 0.375);
    std::vector<Triple> full_bars_ = eight_bars(0.75, 0);
};

} // namespace

PicturePtr test_card(const Order& order) {
    const Card card(order.video);
    auto picture = std::make_unique<Still>(order.video.format, order.workers,
                                           [&](int x, int y) { return card.colour_at(x, y); });
    card.add_labels(*picture, order.video);
    return picture;
}

} // namespace bp::patterns
