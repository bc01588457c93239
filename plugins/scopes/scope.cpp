#include "scopes/scope.hpp"

#include "base/text.hpp"
#include "scopes/marks.hpp"
#include "signal/hdr.hpp"
#include "signal/standards.hpp"

#include <fmt/core.h>

#include <numeric>

namespace bp::scopes {
namespace {

/// "21 to 560 and 584 to 1123"
std::string line_ranges(const PictureFormat& format, const std::vector<int>& rows) {
    std::vector<int> lines;
    lines.reserve(rows.size());
    for (const int row : rows) {
        lines.push_back(signal::line_number(format, row));
    }
    std::ranges::sort(lines);

    const auto is_gap = [](int line, int next) { return next != line + 1; };
    std::vector<std::string> ranges;
    for (auto first = lines.begin(); first != lines.end();) {
        const auto last = std::min(std::adjacent_find(first, lines.end(), is_gap), lines.end() - 1);
        ranges.push_back(first == last ? std::to_string(*first)
                                       : fmt::format("{} to {}", *first, *last));
        first = last + 1;
    }
    if (ranges.size() > 2) {
        return fmt::format("every second one from {} to {}", lines.front(), lines.back());
    }
    return base::join(ranges, " and ");
}

} // namespace

std::vector<Cells> emptied_layers(const NewFrame& frame) {
    std::vector<Cells> layers;
    for (int index = 0; index < frame.plane_count(); ++index) {
        const Cells& cells = layers.emplace_back(frame.write<std::uint16_t>(index));
        std::fill_n(cells.data, cells.stride * cells.height, 0);
    }
    return layers;
}

Scope::Scope(Setup& setup)
    : format_(setup.input().picture()), intensity_(setup.number(intensity_parameter)) {
    if (std::max(format_.width, format_.height) > largest_side) {
        throw Refusal(fmt::format("it takes pictures of up to {} samples each way, not {}x{}",
                                  largest_side, format_.width, format_.height));
    }
    rows_.resize(format_.height);
    std::iota(rows_.begin(), rows_.end(), 0);
    choose_field(setup);
    if (setup.has(line_parameter)) {
        choose_line(static_cast<int>(setup.integer(line_parameter)));
    }
    setup.output.set_format(DataFormat{BP_DATA_PLOT});
}

void Scope::choose_field(const Setup& setup) {
    const std::string field = setup.text(field_parameter);
    if (field == "both") {
        return;
    }
    if (!format_.is_interlaced() || format_.height < 2) {
        setup.note("the pictures have no fields, so all lines are shown");
        return;
    }
    const int parity = (field == "first") == (format_.scan == Scan::top_first) ? 0 : 1;
    std::erase_if(rows_, [parity](int row) { return row % 2 != parity; });
    choice_ = field + " field";
}

void Scope::choose_line(int line) {
    const std::optional<int> row = signal::row_of_line(format_, line);
    if (!row || !std::ranges::binary_search(rows_, *row)) {
        throw Refusal(fmt::format("line {} is not in the {}, whose lines are {}", line,
                                  choice_.empty() ? "picture" : choice_,
                                  line_ranges(format_, rows_)));
    }
    rows_ = {*row};
    choice_ = fmt::format("line {}", line);
}

void Scope::set_graticule(const Axis& x, const Axis& y, bool square, std::vector<PlotMark> marks,
                          std::vector<std::string> caption) {
    // It comes early because a narrow tile loses the end of its caption.
    if (!choice_.empty()) {
        caption.insert(caption.begin() + 1, choice_);
    }
    if (signal::is_hdr(format_.transfer)) {
        caption.insert(caption.begin() + 1, signal::hdr::title_of(format_.transfer));
    }
    const std::string words = base::join(caption, " · ");
    plot_.axes = {.x = x, .y = y, .square = square ? 1 : 0, .caption = std::string_view(words)};
    plot_.marks = std::move(marks);
}

void Scope::add_layer(PlotLayer layer, int columns, int cell_rows) {
    layer.full_count /= intensity_;
    plot_.layers.push_back(layer);
    shapes_.push_back({columns, cell_rows, sizeof(std::uint16_t)});
}

void Scope::add_scatter(const Extent& x, const Extent& y, double spread) {
    const double hits = format_.width * static_cast<double>(rows_.size());
    add_layer({x.low, y.low, x.high, y.high, hits / (spread * x.cells * y.cells), phosphor, 1.4F},
              x.cells, y.cells);
}

Frame Scope::render(const Call& call) const {
    const Frame picture = call.input();
    NewFrame frame = call.new_frame(shapes_);
    const std::vector<Cells> layers = emptied_layers(frame);
    count(picture, layers);
    plot_.attach_to(frame);
    return frame;
}

} // namespace bp::scopes
