// Where the samples of a picture lie along the lines of a composite signal.
#pragma once

#include "analogue/run.hpp"

namespace bp::composite {

// This plugin is written in the words of that library.
using namespace analogue;

inline constexpr Parameter grid_parameter{
    .id = "grid",
    .type = Type::choice,
    .label = "Picture grid",
    .fallback = "601",
    .choices = "601|4fsc",
    .help = "720 samples at 13.5 MHz, or the signal's own samples with no resampling."};

class Grid {
public:
    enum class Kind { bt601, own };

    Grid(const System& system, Kind kind) : system_(&system), kind_(kind) {}
    Grid(const System& system, const Context& context)
        : Grid(system, context.text(grid_parameter) == "601" ? Kind::bt601 : Kind::own) {}

    [[nodiscard]] const System& system() const { return *system_; }
    [[nodiscard]] bool is_own() const { return kind_ == Kind::own; }
    [[nodiscard]] int width() const { return is_own() ? system_->picture_samples : digital_width; }
    [[nodiscard]] double samples_per_us() const {
        return is_own() ? system_->samples_per_us() : digital_samples_per_us;
    }
    /// The columns of the signal from one of its samples to the next.
    [[nodiscard]] double step() const { return system_->samples_per_us() / samples_per_us(); }
    /// The column of the signal's row where its sample 0 lies.
    [[nodiscard]] double first_column(int line) const;

private:
    const System* system_;
    Kind kind_;
};

} // namespace bp::composite
