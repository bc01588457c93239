// Side data in which a step that works along the line tells the `line` scope what went into it.
#pragma once

#include <backporch/frame.hpp>

namespace bp::analogue {

/// It describes the luma of a picture, or all of a composite signal as one long row.
struct Workings {
    static constexpr const char* record_id = "backporch.workings/1";
    static constexpr std::uint32_t side_flags = BP_SIDE_OF_SAMPLES;
    /// Rows of int16_t in the codes of a composite signal, where white is 700 mV: the step's
    /// input, and the samples that it took at a rate of its own.
    static constexpr const char* input_id = "backporch.workings-input/1";
    static constexpr const char* samples_id = "backporch.workings-samples/1";

    enum class Samples : std::int32_t { none, own, of_the_output };

    /// Where its own samples lie, counted in those of the row.
    double first = 0;
    double step = 1;
    /// The level on which their stems stand.
    double rest_millivolts = 0;
    Samples samples = Samples::none;
    std::int32_t samples_in_row = 0;
    std::int32_t width = 0;
    std::int32_t rows = 0;
};

} // namespace bp::analogue
