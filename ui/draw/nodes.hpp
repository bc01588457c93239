// The steps that turn frames into pixels, for the window and for PNG files alike.
//
// Each makes a stream of DataFormat type "image". A frame is one plane of std::uint32_t 0xFFRRGGBB
// (B8G8R8A8 in memory) of exactly the size asked for, top row first.
#pragma once

#include <backporch/plugin.hpp>

namespace bp::draw {

inline constexpr const char* image_type = "image";

struct Size {
    int width = 0;
    int height = 0;

    friend bool operator==(Size, Size) = default;
};

struct PlotStyle {
    Size size;
    double ui_scale = 1;
    /// Of tables: the pixels that are scrolled out of sight.
    int scroll = 0;
    /// Of plots: how many times wider than usual the traces are.
    double beam = 1;
    /// Of tables: their type is made larger where there is room for all of them.
    bool grows = false;

    friend bool operator==(const PlotStyle&, const PlotStyle&) = default;
};

/// Side data of a painted plot: the pixels that its axes span. The x axis has its minimum at
/// `left`, and the y axis its maximum at `top`.
struct PlotArea {
    static constexpr const char* record_id = "backporch.plot-area/1";
    static constexpr std::uint32_t side_flags = BP_SIDE_OF_SAMPLES;

    std::int32_t left = 0;
    std::int32_t top = 0;
    std::int32_t width = 0;
    std::int32_t height = 0;
};

/// Draws a scope's frames. The image carries a PlotArea and the scope's PlotAxes.
/// If it has a second input, that frame of it is drawn behind in amber.
PluginPtr plot_painter(PlotStyle style, std::int64_t stored_frame = 0);

/// Side data of painted tables: where the cells of the map lie, and how far there is to scroll.
struct TableArea {
    static constexpr const char* record_id = "backporch.table-area/1";
    static constexpr std::uint32_t side_flags = BP_SIDE_OF_SAMPLES;

    PlotArea map;
    std::int32_t most_scroll = 0;
};

/// Draws a scope's map and tables. The image carries a TableArea, and the scope's map.
/// If it has a second input, the figures of that frame of it are set beside the others.
PluginPtr table_painter(PlotStyle style, std::int64_t stored_frame = 0);

struct PictureView {
    /// `first` and `second` are in time order. A progressive picture is always shown whole.
    /// `deinterlaced` is the first made whole, which view_of() sees to.
    enum class Fields { both, first, second, deinterlaced };

    Size size;
    Fields fields = Fields::both;
    /// The part shown, as fractions of the picture. What lies outside the picture is black.
    double left = 0;
    double top = 0;
    double width = 1;
    double height = 1;
    /// Of the legend that a scope has put on the picture; 0 leaves it out.
    double ui_scale = 1;

    friend bool operator==(const PictureView&, const PictureView&) = default;
};

/// Scales pictures of any format and turns them into display values.
PluginPtr picture_painter(PictureView view);

} // namespace bp::draw
