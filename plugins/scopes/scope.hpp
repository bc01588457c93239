// What all scopes of pictures share: the lines that they look at, and the frames that they make.
#pragma once

#include "scopes/components.hpp"

#include <backporch/node.hpp>
#include <backporch/plot.hpp>

namespace bp::scopes {

/// Black to white, and the whole swing of Cb or Cr.
inline constexpr double full_millivolts = 700;

inline constexpr int largest_side = 16384;

/// The preferred range of EBU R 103: codes 5 to 246 at 8 bits, 20 to 984 at 10.
inline constexpr double r103_low = (5 - 16) / 219.0;
inline constexpr double r103_high = (246 - 16) / 219.0;

inline constexpr Parameter line_parameter{
    .id = "line",
    .type = Type::integer,
    .label = "Line",
    .minimum = 1,
    .maximum = largest_side,
    .help = "Shows one line, by its broadcast number. All lines if left out."};

inline constexpr Parameter field_parameter{.id = "field",
                                           .type = Type::choice,
                                           .label = "Field",
                                           .fallback = "both",
                                           .choices = "both|first|second",
                                           .help = "Shows one field, counted in time order."};

inline constexpr Parameter intensity_parameter{
    .id = "intensity",
    .label = "Intensity",
    .unit = "×",
    .fallback = "1",
    .minimum = 0.1,
    .maximum = 10,
    .help = "Brightens or dims the trace. The counts do not change."};

inline constexpr Parameter targets_parameter{
    .id = "targets",
    .type = Type::choice,
    .label = "Targets",
    .unit = "%",
    .fallback = "75",
    .choices = "75|100",
    .help = "The amplitude of the bars that fall in the boxes."};

inline double target_amplitude(const Setup& setup) {
    return setup.text(targets_parameter) == "75" ? 0.75 : 1;
}

/// Hits in cells, row 0 at the bottom.
using Cells = Plane<std::uint16_t>;

std::vector<Cells> emptied_layers(const NewFrame& frame);

class Scope : public Node {
public:
    explicit Scope(Setup& setup);

    [[nodiscard]] Frame render(const Call& call) const final;

protected:
    [[nodiscard]] const PictureFormat& format() const { return format_; }
    /// The chosen rows of the picture, from the top.
    [[nodiscard]] const std::vector<int>& rows() const { return rows_; }

    /// The constructor of a scope says what its frames hold with these two.
    void set_graticule(const Axis& x, const Axis& y, bool square, std::vector<PlotMark> marks,
                       std::vector<std::string> caption);
    void add_layer(PlotLayer layer, int columns, int cell_rows);
    /// A layer with a hit for each sample, fully bright when they spread over that share of it.
    void add_scatter(const Extent& x, const Extent& y, double spread);

    /// Fills the layers, which start empty.
    virtual void count(const Frame& picture, std::span<const Cells> layers) const = 0;

private:
    void choose_field(const Setup& setup);
    void choose_line(int line);

    PictureFormat format_;
    double intensity_;
    std::vector<int> rows_;
    /// The choice of rows in words; empty for all.
    std::string choice_;
    Plot plot_;
    std::vector<PlaneShape> shapes_;
};

} // namespace bp::scopes
