// What the `line` scope adds straight after `sample`, `quantise` or `filter`: that step's input,
// its samples, and its error.
#pragma once

#include "analogue/scanning.hpp"
#include "scopes/scope.hpp"

namespace bp::scopes {

inline constexpr Parameter workings_parameter{
    .id = "workings",
    .type = Type::on_off,
    .label = "Samples and error",
    .fallback = "on",
    .help = "Straight after sample, quantise or filter: also its input, samples and error."};
inline constexpr Parameter error_parameter{
    .id = "error-mv",
    .label = "Error scale",
    .unit = "mV",
    .minimum = 0.1,
    .maximum = 1000,
    .help = "The error that reaches its outer lines. Left out, the scale follows the error."};

/// What the first trace of a plot shows.
struct Sweep {
    int row = 0;
    /// The places among the row's samples at its left and right edges.
    analogue::Interval places;
    /// In millivolts.
    Extent extent;
    /// Where white is not at the usual code.
    double gain = 1;
};

class WorkingsView {
public:
    explicit WorkingsView(const Setup& setup);

    /// The plot as it is, if the call's input has no workings.
    [[nodiscard]] Frame added_to(const Frame& plot, const Call& call, const Sweep& sweep) const;

private:
    bool is_on_;
    std::optional<double> error_millivolts_;
    double intensity_;
    /// Nothing for a composite signal.
    std::optional<PictureFormat> picture_;
};

} // namespace bp::scopes
