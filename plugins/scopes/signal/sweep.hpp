// The axes of a scope that shows volts against time.
#pragma once

#include "analogue/system.hpp"
#include "scopes/scope.hpp"

namespace bp::scopes {

/// The part of `whole` that `magnify` and `position` leave in sight.
analogue::Interval magnified(const Setup& setup, analogue::Interval whole);

/// Millivolts down one side and IRE down the other, under `gain` and `level`.
class VoltScale {
public:
    VoltScale(const Setup& setup, const analogue::Levels& levels, bool is_in_ire);

    /// In millivolts.
    [[nodiscard]] const Extent& extent() const { return extent_; }
    [[nodiscard]] Axis axis() const;
    /// The x axis for a trace over that time, with room for the second scale.
    [[nodiscard]] static Axis across(analogue::Interval time, const char* unit);
    [[nodiscard]] PlotLayer layer(analogue::Interval time, double full_count,
                                  std::uint32_t colour) const;
    [[nodiscard]] std::vector<PlotMark> marks(analogue::Interval time) const;

private:
    [[nodiscard]] double millivolts_in(bool is_ire) const {
        return is_ire ? levels_.white / 100 : 1;
    }

    analogue::Levels levels_;
    bool is_in_ire_;
    Extent extent_;
};

} // namespace bp::scopes
