// What all scopes of composite signals share: they trigger on the signal's own sync.
#pragma once

#include "analogue/sync.hpp"
#include "scopes/scope.hpp"

namespace bp::scopes {

/// One frame, and what is drawn of it.
struct Sight {
    analogue::Signal signal;
    analogue::Sync sync;
    std::vector<Cells> layers;
    /// The parts of the caption.
    std::vector<std::string> caption;
};

class SignalScope : public Node {
public:
    explicit SignalScope(Setup& setup);

    [[nodiscard]] Frame render(const Call& call) const final;

protected:
    [[nodiscard]] const analogue::Input& input() const { return input_; }
    [[nodiscard]] const analogue::System& system() const { return *input_.system; }
    [[nodiscard]] const analogue::Scanning& scanning() const { return input_.scanning(); }
    /// Those that `line` and `field` leave.
    [[nodiscard]] const std::vector<int>& lines() const { return lines_; }
    /// At most so many of them, evenly spread and in neighbouring pairs, if they have picture.
    [[nodiscard]] std::vector<int> picture_lines(std::size_t most) const;
    /// "PAL", or with the choice of lines.
    [[nodiscard]] std::string title() const;

    /// Refuses a line that the raster lacks.
    [[nodiscard]] int line_from(const Setup& setup, const Parameter& parameter) const;

    void set_graticule(const Axis& x, const Axis& y, bool square, std::vector<PlotMark> marks,
                       std::vector<std::string> caption);
    void add_layer(PlotLayer layer, int columns, int cell_rows);

    virtual void draw(Sight& sight) const = 0;
    /// What is delivered, given the finished plot.
    [[nodiscard]] virtual Frame completed(const Call& /*call*/, const Sight& /*sight*/,
                                          const Frame& plot) const {
        return plot;
    }

private:
    analogue::Input input_;
    double intensity_;
    std::vector<int> lines_;
    std::string choice_;
    std::vector<std::string> caption_;
    Plot plot_;
    std::vector<PlaneShape> shapes_;
};

/// A time that counts from a line's 0H, as a place among the frame's samples.
double place_of(const analogue::Sync& sync, const analogue::Scanning& scanning, int line,
                double microseconds);

} // namespace bp::scopes
