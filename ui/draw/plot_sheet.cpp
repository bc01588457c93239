#include "draw/plot_sheet.hpp"

namespace bp::draw {
namespace {

using Weight = PlotMark::Weight;

constexpr std::uint32_t ground = 0x0E0F11;
// In the order of Weight.
constexpr std::array<std::uint32_t, 3> line_colours{0x212429, 0x474D56, 0x8A6C35};
constexpr std::array<std::uint32_t, 3> text_colours{0x757C87, 0xB4BAC3, 0xC9A257};

constexpr double text_pixels = 11;
constexpr double finest_spot = 0.9;
constexpr double widest_spot = 16;

/// Type and lines grow with a large image, though more slowly.
double scale_for(const PlotStyle& style) {
    constexpr double largest_plain_side = 560;
    const double side = std::min(style.size.width, style.size.height) / style.ui_scale;
    return style.ui_scale * std::pow(std::max(side / largest_plain_side, 1.0), 0.7);
}

bool all_finite(std::initializer_list<double> values) {
    return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

bool rises(double from, double to) {
    return all_finite({from, to}) && from < to;
}

void check(const Plot& plot, std::size_t planes) {
    const PlotAxes& axes = plot.axes;
    if (!rises(axes.x.minimum, axes.x.maximum) || !rises(axes.y.minimum, axes.y.maximum)) {
        throw std::runtime_error("an axis of the plot has no length");
    }
    if (plot.layers.size() != planes) {
        throw std::runtime_error("the plot does not have one layer for each plane");
    }
    for (const PlotLayer& layer : plot.layers) {
        if (!rises(layer.left, layer.right) || !rises(layer.bottom, layer.top) ||
            !rises(0, layer.full_count)) {
            throw std::runtime_error("a layer of the plot has no area or no full count");
        }
        if (std::isnan(layer.spot) || layer.spot > widest_spot) {
            throw std::runtime_error(
                "a layer of the plot has a beam more than 16 times the finest");
        }
    }
    for (const PlotMark& mark : plot.marks) {
        if (!all_finite({mark.x0, mark.y0, mark.x1, mark.y1}) || mark.weight < Weight::minor ||
            mark.weight > Weight::limit) {
            throw std::runtime_error("a mark of the plot has no place or an unknown weight");
        }
    }
}

void draw_mark(Canvas& canvas, const PlotMark& mark, const PlotLayout& layout, double scale) {
    const Pen pen{.colour = mark.colour != 0 ? mark.colour
                                             : line_colours[static_cast<std::size_t>(mark.weight)],
                  .width = std::max(static_cast<int>(scale + 0.25), 1),
                  .dash = mark.weight == Weight::limit ? static_cast<int>(4 * scale) : 0};
    const Point from = layout.place(mark.x0, mark.y0);
    const Point to = layout.place(mark.x1, mark.y1);
    if (mark.shape == PlotMark::Shape::line) {
        canvas.line(from, to, pen);
    } else if (mark.shape == PlotMark::Shape::box) {
        canvas.box(from, to, pen);
    } else if (mark.shape == PlotMark::Shape::ellipse) {
        canvas.ellipse(from, to, pen);
    }
}

Size size_of(const Density& density) {
    return {density.width, density.height};
}

} // namespace

PlotSheet::PlotSheet(Plot plot, std::span<const Density> densities, const PlotStyle& style)
    : plot_(std::move(plot)), graticule_(style.size, ground) {
    check(plot_, densities.size());
    const double scale = scale_for(style);
    const Typeface typeface(Font::medium, static_cast<int>(std::lround(text_pixels * scale)));
    layout_ = lay_out(plot_, style.size, typeface);

    graticule_.clip_to(layout_.area.grown(1, 1));
    for (const Weight weight : {Weight::minor, Weight::major, Weight::limit}) {
        for (const PlotMark& mark : plot_.marks) {
            if (mark.weight == weight) {
                draw_mark(graticule_, mark, layout_, scale);
            }
        }
    }
    graticule_.clip_to({0, 0, style.size.width, style.size.height});
    for (const PlacedText& text : layout_.texts) {
        typeface.write(graticule_, text.text, text.box.left, text.box.bottom(),
                       text.colour != 0 ? text.colour
                                        : text_colours[static_cast<std::size_t>(text.weight)]);
    }
    for (std::size_t i = 0; i < densities.size(); ++i) {
        Trace& trace = traces_.emplace_back(
            trace_of(plot_.layers[i], size_of(densities[i]), style.ui_scale * style.beam));
        // A wider beam thins its light out, and a projector wants more than that made up.
        trace.phosphor.per_full_count *= static_cast<float>(std::pow(style.beam, 3));
    }
}

PlotSheet::Trace PlotSheet::trace_of(const PlotLayer& layer, Size cells, double scale) const {
    const double spot = scale * finest_spot * std::max(layer.spot, 1.0F);
    const Rectangle& area = layout_.area;
    const Point low = layout_.place(layer.left, layer.bottom);
    const Point high = layout_.place(layer.right, layer.top);
    const Point step{cells.width / (high.x - low.x), cells.height / (low.y - high.y)};

    std::vector<Footprint> rows = beam_footprints(
        {(low.y - area.bottom()) * step.y, step.y, area.height}, cells.height, spot);
    std::ranges::reverse(rows);

    // Only the blocks of pixels that the layer reaches are worked on.
    std::vector<Footprint> columns =
        beam_footprints({(area.left - low.x) * step.x, step.x, area.width}, cells.width, spot);
    while (!columns.empty() && columns.back().empty()) {
        columns.pop_back();
    }
    columns.insert(columns.begin(), area.left, Footprint{});
    const auto first_used = std::ranges::find_if_not(columns, &Footprint::empty);
    const int left = static_cast<int>(first_used - columns.begin()) / block * block;
    columns.erase(columns.begin(), columns.begin() + left);

    const auto channel = [&](int shift) {
        return static_cast<float>((layer.colour >> shift) & 0xFF);
    };
    const Phosphor phosphor{
        .colour = {channel(16), channel(8), channel(0)},
        .per_full_count = static_cast<float>(1 / layer.full_count),
        .cells_per_pixel = static_cast<float>(2 * std::max(step.x * step.y * spot * spot, 1.0))};
    return {cells, left, Resampler(columns, std::move(rows)), phosphor};
}

bool PlotSheet::suits(const Plot& plot, std::span<const Density> densities) const {
    return plot.axes == plot_.axes && plot.marks == plot_.marks &&
           bytes_of_array(plot.layers) == bytes_of_array(plot_.layers) &&
           std::ranges::equal(densities, traces_, {}, size_of, &Trace::cells);
}

void PlotSheet::paint(std::span<const Density> densities, const Pixels& image) const {
    graticule_.copy_to(image);
    const auto add_trace = kernels().add_trace;
    Resampler::Workspace space;
    for (std::size_t i = 0; i < traces_.size(); ++i) {
        const Trace& trace = traces_[i];
        for (int y = 0; y < layout_.area.height; ++y) {
            const std::span<const float> row = trace.resampler.row(densities[i], y, space);
            add_trace(row.data(), trace.phosphor, static_cast<int>(row.size()),
                      &image.at(trace.left, layout_.area.top + y));
        }
    }
}

} // namespace bp::draw
