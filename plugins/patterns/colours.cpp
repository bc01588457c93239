#include "patterns/colours.hpp"

#include "signal/light.hpp"

namespace bp::patterns {
namespace {

/// Three discs, one of each primary. As no two share a primary, their light adds where they meet.
class Lights final : public Picture {
public:
    explicit Lights(const Order& order)
        : format_(order.video.format), first_levels_(levels_in(order.workers)),
          first_(format_, order.workers, shining(first_levels_)) {}

    void draw(const NewFrame& frame, std::int64_t number) const override {
        first_.draw(frame, number);
    }

    void draw_for(const Call& call, const NewFrame& frame) const override {
        if (const Triple levels = levels_in(call); levels != first_levels_) {
            Still(format_, call, shining(levels)).draw(frame, call.frame_number());
        } else {
            draw(frame, call.frame_number());
        }
    }

private:
    [[nodiscard]] Triple levels_in(const Context& settings) const {
        const auto level = [&](const Parameter& light) {
            return signal::level_of(format_.transfer, settings.number(light) / 100);
        };
        return {level(red_parameter), level(green_parameter), level(blue_parameter)};
    }

    [[nodiscard]] std::function<Triple(int, int)> shining(const Triple& levels) const {
        // In picture heights from the middle.
        static constexpr std::array<std::array<double, 2>, 3> centres{
            {{0, -0.13}, {-0.15, 0.13}, {0.15, 0.13}}};
        static constexpr double radius = 0.3;
        const double down = 1.0 / format_.height;
        const double across = format_.aspect.to_double() / format_.width;
        const double rim = colour_edge * std::max(across, down);
        return [=, middle = (format_.width - 1) / 2.0](int x, int y) {
            Triple colour{};
            for (std::size_t primary = 0; primary < 3; ++primary) {
                const double right = ((x - middle) * across) - centres[primary][0];
                const double below = ((y + 0.5) * down) - 0.5 - centres[primary][1];
                colour[primary] = levels[primary] *
                                  edge(radius - std::sqrt((right * right) + (below * below)), rim);
            }
            return colour;
        };
    }

    PictureFormat format_;
    Triple first_levels_;
    Still first_;
};

/// The colours between which the detail of one half swings.
struct Inks {
    Triple ground;
    Triple figure;
};

/// Red, and a blue with just enough green to have the same luma.
Inks of_equal_luma(Matrix matrix) {
    constexpr double strength = 0.9;
    const Triple weights = signal::encoding(matrix).gain[0];
    return {{0, strength * (weights[0] - weights[2]) / weights[1], strength}, {strength, 0, 0}};
}

void add_lettering(Still& picture, const PictureFormat& format, const std::array<Inks, 2>& halves) {
    // The size and the place of each line, in picture heights.
    constexpr std::array<std::array<double, 2>, 3> lines{
        {{0.11, 0.415}, {0.065, 0.525}, {0.042, 0.605}}};
    constexpr std::array texts{"RGB ТВ", "Colour Цвет", "0123456789 ABCDEF"};
    for (std::size_t line = 0; line < lines.size(); ++line) {
        const lettering::Typeface face(lettering::Font::medium, lines[line][0] * format.height,
                                       format);
        // Beside the middle, so that a magnified view has both.
        const double offset = (face.width_of(texts[line]) / 2.0) + (format.width / 60.0);
        const double y = lines[line][1] * format.height;
        picture.add_label({face, texts[line], (format.width / 2.0) - offset, y, halves[0].figure});
        picture.add_label({face, texts[line], (format.width / 2.0) + offset, y, halves[1].figure});
    }
}

} // namespace

PicturePtr lights(const Order& order) {
    return std::make_unique<Lights>(order);
}

PicturePtr colour_detail(const Order& order) {
    const PictureFormat& format = order.video.format;
    const std::array halves{of_equal_luma(format.matrix), Inks{grey(0.1), grey(0.9)}};
    const auto colour_at = [&](int x, int y) {
        // In samples or rows. 4:2:2 holds all but the finest, and 4:1:1 the two coarsest.
        constexpr std::array periods{3, 6, 12, 24};
        const double from_middle = x - ((format.width - 1) / 2.0);
        const auto column = static_cast<std::size_t>(std::abs(from_middle) * 8 / format.width);
        const int third = 3 * y / format.height;
        const double stripes =
            (1 - std::cos(2 * pi * (third == 0 ? x : y) / periods.at(column))) / 2;
        const double share = third == 1 ? 0 : stripes;
        return mix(mix(halves[0].ground, halves[0].figure, share),
                   mix(halves[1].ground, halves[1].figure, share), edge(from_middle, colour_edge));
    };
    auto picture = std::make_unique<Still>(format, order.workers, colour_at);
    add_lettering(*picture, format, halves);
    return picture;
}

} // namespace bp::patterns
