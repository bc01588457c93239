// Draws a scope's map at the top, and its tables in columns below.
#include "draw/stored_tables.hpp"
#include "draw/table_layout.hpp"

namespace bp::draw {
namespace {

constexpr std::uint32_t table_ground = 0x0E0F11;
constexpr std::uint32_t faint = 0x474B53;
constexpr std::uint32_t dim = 0x9AA0AA;
constexpr std::uint32_t bright = 0xE2E5EA;

/// One frame's drawing.
class TableSheet {
public:
    TableSheet(const PlotStyle& style, const Tables& tables)
        : style_(style), tables_(tables), fonts_(style.ui_scale), canvas_(style.size, table_ground),
          margin_(fonts_.pitch / 2), top_(margin_) {}

    TableArea paint(const Pixels& image) {
        write_line(tables_.map.caption.view());
        TableArea area;
        if (!tables_.map_cells.empty()) {
            const Rectangle map = paint_map();
            area.map = {map.left, map.top, map.width, map.height};
            paint_legend(map.left);
        }
        area.most_scroll = paint_tables();
        canvas_.copy_to(image);
        is_cut_ = is_cut_ || area.most_scroll > 0;
        return area;
    }

    /// After painting.
    [[nodiscard]] bool shows_all() const { return !is_cut_; }

private:
    [[nodiscard]] int right() const { return style_.size.width - margin_; }

    void write_line(std::string_view words) {
        is_cut_ = fonts_.plain.width_of(words) > right() - margin_;
        top_ += fonts_.pitch;
        fonts_.plain.write(canvas_, fonts_.plain.fitted(std::string(words), right() - margin_),
                           margin_, top_ - margin_, bright);
    }

    Rectangle paint_map() {
        const int columns = tables_.map.columns;
        const int rows = static_cast<int>((tables_.map_cells.size() + columns - 1) / columns);
        int left = margin_;
        for (const MapLabel& label : tables_.map_labels) {
            const int width = label.is_of_row != 0 ? fonts_.plain.width_of(label.text.view()) : 0;
            left = std::max(left, (2 * margin_) + width);
        }
        constexpr int few_rows = 4;
        const int tallest = rows <= few_rows ? fonts_.pitch * 3 / 2 : fonts_.pitch * 3 / 4;
        const int row_height = std::clamp(style_.size.height * 36 / 100 / rows, 1, tallest);
        const Rectangle map{left, top_ + fonts_.pitch, std::max(right() - left, 1),
                            rows * row_height};
        const auto cell_at = [&](int index) {
            const int column = index % columns;
            const int start = map.width * column / columns;
            return Rectangle{map.left + start, map.top + (index / columns * row_height),
                             (map.width * (column + 1) / columns) - start, row_height};
        };
        const int gap = map.width >= 4 * columns && row_height >= 4 ? 1 : 0;
        for (int index = 0; index < std::ssize(tables_.map_cells); ++index) {
            const Rectangle cell = cell_at(index);
            canvas_.fill({cell.left, cell.top, cell.width - gap, cell.height - gap},
                         tables_.map_cells[index].colour);
        }
        int free_from = 0;
        for (const MapLabel& label : tables_.map_labels) {
            const int index = std::clamp(label.index, 0, label.is_of_row != 0 ? rows : columns - 1);
            const Rectangle cell = cell_at(label.is_of_row != 0 ? index * columns : index);
            paint_label(label, cell, free_from);
        }
        if (tables_.map.chosen >= 0 && tables_.map.chosen < std::ssize(tables_.map_cells)) {
            const Rectangle ring = cell_at(tables_.map.chosen).grown(2, 2);
            canvas_.box({1.0 * ring.left, 1.0 * ring.top},
                        {ring.right() - 1.0, ring.bottom() - 1.0}, {0xFFFFFF, 2});
        }
        top_ = map.bottom();
        return map;
    }

    /// Labels of columns that would run into one another are left out.
    void paint_label(const MapLabel& label, const Rectangle& cell, int& free_from) {
        const std::string_view words = label.text.view();
        if (label.is_of_row != 0) {
            canvas_.fill({margin_, cell.top - 1, right() - margin_, 1}, dim);
            fonts_.plain.write(canvas_, words, margin_, cell.top + fonts_.plain.height() + 3, dim);
        } else if (const int end = cell.left + fonts_.plain.width_of(words);
                   cell.left >= free_from && end <= right()) {
            fonts_.plain.write(canvas_, words, cell.left, cell.top - margin_ + 2, dim);
            free_from = end + margin_;
        }
    }

    void paint_legend(int start) {
        const int side = fonts_.plain.height();
        int left = start;
        top_ += fonts_.pitch;
        for (const LegendEntry& entry : tables_.legend.entries) {
            const int width = (side * 3 / 2) + fonts_.plain.width_of(entry.text.view());
            if (left > start && left + width > right()) {
                left = start;
                top_ += fonts_.pitch;
            }
            canvas_.fill({left, top_ - side, side, side}, entry.colour);
            fonts_.plain.write(canvas_, entry.text.view(), left + (side * 3 / 2), top_, dim);
            left += width + fonts_.pitch;
        }
        top_ += fonts_.pitch * 3 / 4;
    }

    /// Returns how far they can be scrolled.
    int paint_tables() {
        const Rectangle room{margin_, top_, right() - margin_,
                             std::max(style_.size.height - top_, 1)};
        const TableLayout layout = lay_out(tables_.cells, fonts_, room.width);
        is_cut_ = is_cut_ || layout.is_cut;
        const int most_scroll = std::max(layout.height - room.height, 0);
        const int scroll = std::clamp(style_.scroll, 0, most_scroll);
        canvas_.clip_to(room.grown(margin_, 0));
        for (const Rectangle& rule : layout.rules) {
            canvas_.fill({room.left + rule.left, room.top + rule.top - scroll, rule.width, 1},
                         faint);
        }
        for (const TableLayout::Text& text : layout.texts) {
            const int baseline = text.baseline - scroll;
            if (baseline < 0 || baseline > room.height + fonts_.pitch) {
                continue;
            }
            const std::uint32_t usual = text.role == TableCell::Role::name ? dim : bright;
            fonts_.of(text.role).write(canvas_, text.words, room.left + text.left,
                                       room.top + baseline, text.colour == 0 ? usual : text.colour);
        }
        if (most_scroll > 0) {
            canvas_.fill({right() + (margin_ / 3),
                          room.top + (room.height * scroll / layout.height), margin_ / 2,
                          room.height * room.height / layout.height},
                         faint);
        }
        return most_scroll;
    }

    const PlotStyle& style_;
    const Tables& tables_;
    TableFonts fonts_;
    Canvas canvas_;
    int margin_;
    /// Where the free part starts.
    int top_;
    bool is_cut_ = false;
};

class TablePainter : public Node {
public:
    TablePainter(Setup& setup, const PlotStyle& style, std::int64_t stored_frame) : style_(style) {
        declare_images(setup, style.size);
        if (setup.input_count() > 1) {
            stored_ = Tables::of(setup.fetch_frame(1, stored_frame)).cells;
        }
    }

    void request(const Call& call) const override { call.need_frame(0, call.frame_number()); }

    [[nodiscard]] Frame render(const Call& call) const override {
        Tables tables = Tables::of(call.input());
        if (tables.map.columns < 1 || tables.map.columns > largest_side) {
            throw std::runtime_error("the scope's map has an impossible number of columns");
        }
        if (stored_) {
            tables.cells = beside_stored(tables.cells, *stored_);
        }
        NewFrame image = new_image(call, style_.size);
        image.set_side(paint(tables, image.write<std::uint32_t>(0)));
        tables.attach_to(image);
        return image;
    }

private:
    /// There are few sizes, so that the type rests while the figures change.
    [[nodiscard]] TableArea paint(const Tables& tables, const Pixels& image) const {
        constexpr std::size_t most_cells_to_grow = 200;
        if (style_.grows && tables.cells.size() <= most_cells_to_grow) {
            for (const double growth : {1.4, 1.2}) {
                PlotStyle larger = style_;
                larger.ui_scale *= growth;
                TableSheet sheet(larger, tables);
                if (const TableArea area = sheet.paint(image); sheet.shows_all()) {
                    return area;
                }
            }
        }
        return TableSheet(style_, tables).paint(image);
    }

    PlotStyle style_;
    std::optional<std::vector<TableCell>> stored_;
};

} // namespace

PluginPtr table_painter(PlotStyle style, std::int64_t stored_frame) {
    return define<TablePainter>(
        {.id = "table-painter", .title = "Tables", .summary = "Draws a scope's map and tables."},
        style, stored_frame);
}

} // namespace bp::draw
