// The records of table.h as C++ types, byte for byte.
#pragma once

#include <backporch/plot.hpp>
#include <backporch/table.h>

namespace bp {

struct Map {
    static constexpr const char* record_id = BP_RECORD_MAP;
    static constexpr std::uint32_t side_flags = BP_SIDE_OF_SAMPLES;

    std::int32_t columns = 1;
    std::int32_t chosen = -1;
    FixedText<24> parameter;
    FixedText<160> caption;
};
static_assert(sizeof(Map) == sizeof(bp_map));

struct MapCell {
    std::uint32_t colour = 0;
    std::int16_t column = -1;
    std::int16_t row = -1;
};
static_assert(sizeof(MapCell) == sizeof(bp_map_cell));

struct MapLabel {
    std::int32_t is_of_row = 0;
    std::int32_t index = 0;
    FixedText<24> text;
};
static_assert(sizeof(MapLabel) == sizeof(bp_map_label));

struct TableCell {
    enum class Role : std::int32_t { title, name, text, figure };

    Role role = Role::text;
    std::uint32_t colour = 0;
    FixedText<120> text;
};
static_assert(sizeof(TableCell) == sizeof(bp_table_cell));

/// The side data of a scope's frame.
struct Tables {
    Map map;
    std::vector<MapCell> map_cells;
    std::vector<MapLabel> map_labels;
    Legend legend;
    std::vector<TableCell> cells;

    void add_title(std::string_view title) { cells.push_back({TableCell::Role::title, 0, title}); }
    void add_name(std::string_view name) { cells.push_back({TableCell::Role::name, 0, name}); }
    void add_figure(std::string_view figure, std::uint32_t colour = 0) {
        cells.push_back({TableCell::Role::figure, colour, figure});
    }
    void add_row(std::string_view name, std::string_view text, std::uint32_t colour = 0) {
        add_name(name);
        cells.push_back({TableCell::Role::text, colour, text});
    }

    void attach_to(NewFrame& frame) const {
        frame.set_side(map);
        frame.set_side_bytes(BP_RECORD_MAP_CELLS, bytes_of_array(map_cells), BP_SIDE_OF_SAMPLES);
        frame.set_side_bytes(BP_RECORD_MAP_LABELS, bytes_of_array(map_labels), BP_SIDE_OF_SAMPLES);
        frame.set_side_bytes(BP_RECORD_TABLE_CELLS, bytes_of_array(cells), BP_SIDE_OF_SAMPLES);
        legend.attach_to(frame);
    }

    static Tables of(const Frame& frame) {
        const auto bytes = [&](const char* id) { return frame.side_bytes(id).value_or(""); };
        return {frame.side<Map>().value_or(Map{}), array_from<MapCell>(bytes(BP_RECORD_MAP_CELLS)),
                array_from<MapLabel>(bytes(BP_RECORD_MAP_LABELS)), Legend::of(frame),
                array_from<TableCell>(bytes(BP_RECORD_TABLE_CELLS))};
    }
};

} // namespace bp
