// The records of plot.h as C++ types, byte for byte.
#pragma once

#include <backporch/frame.hpp>
#include <backporch/plot.h>

namespace bp {

struct Axis {
    double minimum = 0;
    double maximum = 1;
    FixedText<16> unit;

    friend bool operator==(const Axis&, const Axis&) = default;
};

struct PlotAxes {
    static constexpr const char* record_id = BP_RECORD_PLOT;
    static constexpr std::uint32_t side_flags = BP_SIDE_OF_SAMPLES;

    Axis x;
    Axis y;
    std::int32_t square = 0;
    std::int32_t reserved = 0;
    FixedText<96> caption;

    friend bool operator==(const PlotAxes&, const PlotAxes&) = default;
};
static_assert(sizeof(PlotAxes) == sizeof(bp_plot));

struct PlotLayer {
    double left = 0;
    double bottom = 0;
    double right = 1;
    double top = 1;
    double full_count = 1;
    std::uint32_t colour = 0xFFFFFF;
    float spot = 1;
};
static_assert(sizeof(PlotLayer) == sizeof(bp_plot_layer));

struct PlotMark {
    enum class Shape : std::int32_t { line, box, ellipse, label, x_tick, y_tick };
    enum class Weight : std::int32_t { minor, major, limit };

    Shape shape = Shape::line;
    Weight weight = Weight::minor;
    double x0 = 0;
    double y0 = 0;
    double x1 = 0;
    double y1 = 0;
    FixedText<24> text;
    std::uint32_t colour = 0;
    std::uint32_t reserved = 0;

    friend bool operator==(const PlotMark&, const PlotMark&) = default;
};
static_assert(sizeof(PlotMark) == sizeof(bp_plot_mark));

/// The side data of a scope's frame.
struct Plot {
    PlotAxes axes;
    std::vector<PlotLayer> layers;
    std::vector<PlotMark> marks;

    void attach_to(NewFrame& frame) const {
        frame.set_side(axes);
        frame.set_side_bytes(BP_RECORD_PLOT_LAYERS, bytes_of_array(layers), BP_SIDE_OF_SAMPLES);
        frame.set_side_bytes(BP_RECORD_PLOT_MARKS, bytes_of_array(marks), BP_SIDE_OF_SAMPLES);
    }

    static Plot of(const Frame& frame) {
        return {frame.side<PlotAxes>().value_or(PlotAxes{}),
                array_from<PlotLayer>(frame.side_bytes(BP_RECORD_PLOT_LAYERS).value_or("")),
                array_from<PlotMark>(frame.side_bytes(BP_RECORD_PLOT_MARKS).value_or(""))};
    }
};

struct LegendEntry {
    std::uint32_t colour = 0;
    FixedText<60> text;

    friend bool operator==(const LegendEntry&, const LegendEntry&) = default;
};
static_assert(sizeof(LegendEntry) == sizeof(bp_legend_entry));

/// The side data of a scope's picture.
struct Legend {
    std::vector<LegendEntry> entries;

    void add(std::string_view text, std::uint32_t colour = 0) { entries.push_back({colour, text}); }
    void attach_to(NewFrame& frame) const {
        frame.set_side_bytes(BP_RECORD_LEGEND, bytes_of_array(entries), BP_SIDE_OF_SAMPLES);
    }
    static Legend of(const Frame& frame) {
        return {array_from<LegendEntry>(frame.side_bytes(BP_RECORD_LEGEND).value_or(""))};
    }
    friend bool operator==(const Legend&, const Legend&) = default;
};

} // namespace bp
