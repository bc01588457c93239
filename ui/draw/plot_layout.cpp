#include "draw/plot_layout.hpp"

namespace bp::draw {
namespace {

using Shape = PlotMark::Shape;
using Weight = PlotMark::Weight;

bool spans(const Axis& axis, double value) {
    return value >= axis.minimum && value <= axis.maximum;
}

bool is_in_view(const PlotMark& mark, const PlotAxes& axes) {
    return (mark.shape == Shape::y_tick || spans(axes.x, mark.x0)) &&
           (mark.shape == Shape::x_tick || spans(axes.y, mark.y0));
}

int nearest(double place) {
    return static_cast<int>(std::lround(place));
}

class Typesetter {
public:
    Typesetter(const Plot& plot, Size size, const Typeface& typeface)
        : plot_(plot), typeface_(typeface), image_{0, 0, size.width, size.height},
          line_(typeface.height()), gap_((line_ * 2 + 2) / 3), layout_{.axes = plot.axes} {
        layout_.area = plot.axes.square != 0 ? squared(free_area()) : free_area();
        add_heading();
        add_x_unit();
        for (const Shape shape : {Shape::y_tick, Shape::x_tick}) {
            add_scale(texts_of(shape, Weight::major));
            add_each_that_fits(texts_of(shape, Weight::limit));
            add_if_all_are_apart(texts_of(shape, Weight::minor));
        }
        for (const Weight weight : {Weight::major, Weight::limit}) {
            add_each_that_fits(texts_of(Shape::label, weight));
        }
        add_if_all_are_apart(texts_of(Shape::label, Weight::minor));
    }

    [[nodiscard]] const PlotLayout& layout() const { return layout_; }

private:
    [[nodiscard]] Rectangle free_area() const {
        int scale_width = typeface_.width_of(plot_.axes.y.unit.view());
        for (const PlotMark& mark : plot_.marks) {
            if (mark.shape == Shape::y_tick) {
                scale_width = std::max(scale_width, typeface_.width_of(mark.text.view()));
            }
        }
        const int left = std::min(scale_width + (2 * gap_), image_.width / 2);
        const int band = std::min(line_ + (2 * gap_) + 1, image_.height / 3);
        return {left, band, std::max(image_.width - left - line_, 1), image_.height - (2 * band)};
    }

    [[nodiscard]] Rectangle squared(const Rectangle& free) const {
        const PlotAxes& axes = plot_.axes;
        const double shape = (axes.x.maximum - axes.x.minimum) / (axes.y.maximum - axes.y.minimum);
        const int width = nearest(std::clamp<double>(free.height * shape, 1, free.width));
        const int height = nearest(std::clamp<double>(width / shape, 1, free.height));
        const int centred = std::max((image_.width - width) / 2, free.left);
        return {centred, free.top + ((free.height - height) / 2), width, height};
    }

    [[nodiscard]] PlacedText text_at(std::string_view text, int left, int top,
                                     Weight weight) const {
        return {std::string(text), {left, top, typeface_.width_of(text), line_}, weight};
    }

    /// The unit of the y axis above its scale, and then the caption.
    void add_heading() {
        const Rectangle& area = layout_.area;
        const int top = area.top - gap_ - line_;
        PlacedText unit = text_at(plot_.axes.y.unit.view(), 0, top, Weight::minor);
        unit.box.left = area.left - gap_ - unit.box.width;
        const int left = area.left + (gap_ / 2);
        const std::string caption = caption_within(image_.width - left - gap_);
        add_each_that_fits({unit, text_at(caption, left, top, Weight::major)});
    }

    /// Its later parts matter less. They are left out whole, and dots say so.
    [[nodiscard]] std::string caption_within(int width) const {
        std::string caption(plot_.axes.caption.view());
        for (std::size_t end = caption.rfind(" · ");
             end != std::string::npos && typeface_.width_of(caption) > width;
             end = caption.rfind(" · ")) {
            caption = caption.substr(0, end) + " …";
        }
        return typeface_.fitted(caption, width);
    }

    /// At the end of its scale, or after it if there is room.
    void add_x_unit() {
        const Rectangle& area = layout_.area;
        PlacedText unit = text_at(plot_.axes.x.unit.view(), area.right() + gap_,
                                  area.bottom() + gap_, Weight::minor);
        if (unit.box.right() + gap_ > image_.width) {
            unit.box.left = area.right() - unit.box.width;
        }
        add_each_that_fits({unit});
    }

    [[nodiscard]] std::vector<PlacedText> texts_of(Shape shape, Weight weight) const {
        std::vector<PlacedText> texts;
        for (const PlotMark& mark : plot_.marks) {
            if (mark.shape != shape || mark.weight != weight || !is_in_view(mark, plot_.axes)) {
                continue;
            }
            const Point centre = layout_.place(mark.x0, mark.y0);
            PlacedText text = text_at(mark.text.view(), 0, 0, weight);
            text.colour = mark.colour;
            Rectangle& box = text.box;
            box.left = shape == Shape::y_tick ? layout_.area.left - gap_ - box.width
                                              : nearest(centre.x - (box.width / 2.0));
            box.top = shape == Shape::x_tick ? layout_.area.bottom() + gap_
                                             : nearest(centre.y - (box.height / 2.0));
            texts.push_back(std::move(text));
        }
        return texts;
    }

    [[nodiscard]] bool crowds(const PlacedText& text, const PlacedText& other) const {
        return text.box.grown(gap_, (line_ + 1) / 3).overlaps(other.box);
    }

    [[nodiscard]] bool are_apart(const std::vector<PlacedText>& texts) const {
        for (auto text = texts.begin(); text != texts.end(); ++text) {
            if (std::any_of(texts.begin(), text,
                            [&](auto& other) { return crowds(*text, other); })) {
                return false;
            }
        }
        return true;
    }

    [[nodiscard]] bool fits(const PlacedText& text) const {
        const auto in_the_way = [&](const PlacedText& other) { return crowds(text, other); };
        return !text.text.empty() && image_.contains(text.box.grown(1, line_ / 3)) &&
               std::ranges::none_of(layout_.texts, in_the_way);
    }

    void add_each_that_fits(const std::vector<PlacedText>& texts) {
        for (const PlacedText& text : texts) {
            if (fits(text)) {
                layout_.texts.push_back(text);
            }
        }
    }

    /// Keeps every second label, or every third and so on, so that a tight scale stays regular.
    void add_scale(const std::vector<PlacedText>& texts) {
        std::vector<PlacedText> kept = texts;
        for (std::size_t stride = 2; !are_apart(kept); ++stride) {
            kept.clear();
            for (std::size_t i = 0; i < texts.size(); i += stride) {
                kept.push_back(texts[i]);
            }
        }
        add_each_that_fits(kept);
    }

    /// Minor labels come together or not at all, and only where they have air around them.
    void add_if_all_are_apart(const std::vector<PlacedText>& texts) {
        std::vector<PlacedText> padded = texts;
        for (PlacedText& text : padded) {
            text.box = text.box.grown(gap_, line_);
        }
        if (are_apart(padded)) {
            add_each_that_fits(texts);
        }
    }

    const Plot& plot_;
    const Typeface& typeface_;
    Rectangle image_;
    int line_;
    int gap_;
    PlotLayout layout_;
};

} // namespace

Point PlotLayout::place(double x, double y) const {
    return {area.left + ((x - axes.x.minimum) / (axes.x.maximum - axes.x.minimum) * area.width),
            area.top + ((axes.y.maximum - y) / (axes.y.maximum - axes.y.minimum) * area.height)};
}

PlotLayout lay_out(const Plot& plot, Size size, const Typeface& typeface) {
    return Typesetter(plot, size, typeface).layout();
}

} // namespace bp::draw
