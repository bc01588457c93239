#include "scopes/signal/workings_view.hpp"

#include "analogue/run.hpp"
#include "analogue/workings.hpp"
#include "scopes/signal/sweep.hpp"

#include <backporch/rows.hpp>
#include <numeric>

namespace bp::scopes {
namespace {

using analogue::Interval;
using analogue::Row;
using analogue::Workings;

constexpr std::uint32_t input_colour = 0x4F9BF0;
constexpr std::uint32_t sample_colour = 0xFFE9A8;
constexpr std::uint32_t error_colour = 0xFF7A70;

/// Shares of the main trace's height: the error's lane under it, and the legend over it.
constexpr double lane_share = 0.42;
constexpr double legend_share = 0.12;
constexpr int lane_cells = 190;
/// The lane's outer lines stand at this share of its height from the middle.
constexpr double lane_scale = 0.4;

/// More of them would hide the traces.
constexpr int most_stems = 120;
constexpr int most_dots = 330;

/// A row of one of the workings' arrays, in millivolts.
class Codes {
public:
    Codes(const Frame& frame, const char* id, int row, int size) {
        const std::string_view all = frame.side_bytes(id).value_or("");
        const std::size_t bytes = sizeof(std::int16_t) * std::max(size, 0);
        if (all.size() >= bytes * (row + 1)) {
            bytes_ = all.substr(bytes * row, bytes);
        }
    }

    [[nodiscard]] int size() const { return static_cast<int>(bytes_.size() / 2); }

    /// The outer ones repeat beyond the ends.
    float operator[](int index) const {
        const auto at = static_cast<std::size_t>(std::clamp(index, 0, size() - 1));
        return static_cast<float>(record_from<std::int16_t>(bytes_.substr(2 * at, 2))) /
               analogue::codes_per_millivolt;
    }

private:
    std::string_view bytes_;
};

/// The step's input and its error, in millivolts, over the part of the row that is in sight.
struct Stretch {
    explicit Stretch(Interval shown)
        : places(shown), first(static_cast<int>(shown.from)),
          input(static_cast<int>(shown.to) - first + 2), error(input.size()) {}

    /// The samples in sight, counted from `first`.
    [[nodiscard]] std::span<const float> errors() const {
        const int from = static_cast<int>(std::ceil(places.from)) - first;
        return {error.data() + from, error.data() + std::max(error.size() - 1, from + 1)};
    }

    Interval places;
    int first;
    Row input;
    Row error;
};

void read_stretch(const Frame& source, const std::optional<PictureFormat>& picture,
                  const Sweep& sweep, const Codes& input, Stretch& stretch) {
    const std::vector<float> levels =
        picture ? read_row(source, *picture, 0, sweep.row) : std::vector<float>();
    const auto gain = static_cast<float>(sweep.gain);
    for (int x = -stretch.input.margin(); x < stretch.input.size() + stretch.input.margin(); ++x) {
        const int at = std::clamp(stretch.first + x, 0, input.size() - 1);
        float output = picture ? levels.at(at) * static_cast<float>(full_millivolts) : 0;
        for (int run = 0; !picture && run < source.plane_count(); ++run) {
            const float code = source.plane<std::int16_t>(run).at(at, 0);
            output += code / analogue::codes_per_millivolt;
        }
        stretch.input[x] = gain * input[at];
        stretch.error[x] = gain * (output - input[at]);
    }
}

/// Evenly spaced points across the stretch.
std::vector<float> trace_of(const Row& row, const Stretch& stretch, bool is_smooth) {
    static const auto smooth = analogue::Interpolator::sinc(24);
    static const auto straight = analogue::Interpolator::linear();
    std::vector<float> values(points_for(stretch.places.length()));
    (is_smooth ? smooth : straight)
        .run(row.data(), stretch.places.from - stretch.first,
             stretch.places.length() / static_cast<double>(values.size() - 1), values);
    return values;
}

struct Sample {
    double place;
    double millivolts;
};

std::vector<Sample> samples_in(const Stretch& stretch, const Workings& workings, const Codes& own,
                               double gain) {
    std::vector<Sample> samples;
    const bool has_own = workings.samples == Workings::Samples::own;
    if (workings.samples == Workings::Samples::none || !(workings.step > 0.1)) {
        return samples;
    }
    const double first = std::ceil((stretch.places.from - workings.first) / workings.step);
    const int end = has_own ? own.size() : workings.width;
    for (int index = static_cast<int>(std::clamp<double>(first, 0, end)); index < end; ++index) {
        const double place = workings.first + (index * workings.step);
        if (place > stretch.places.to) {
            break;
        }
        const int x = std::clamp(index - stretch.first, 0, stretch.input.size());
        samples.push_back(
            {place, has_own ? gain * own[index] : stretch.input[x] + stretch.error[x]});
    }
    return samples;
}

void draw_samples(const std::vector<Sample>& samples, Interval places, const Extent& extent,
                  double rest, const Cells& stems, const Cells& dots) {
    const auto row_of = [&](double millivolts) {
        const double share = (millivolts - extent.low) / (extent.high - extent.low);
        return static_cast<int>(std::floor(std::clamp(share, -1.0, 2.0) * extent.cells));
    };
    for (const Sample& sample : samples) {
        const double across = (sample.place - places.from) / places.length();
        const int column = std::clamp(static_cast<int>(across * dots.width), 0, dots.width - 1);
        const int row = row_of(sample.millivolts);
        if (row >= 0 && row < dots.height) {
            dots.at(column, row) = beam_hits;
        }
        const int top = std::min(std::max(row, row_of(rest)), stems.height - 1);
        for (int y = std::max(std::min(row, row_of(rest)), 0); y <= top; ++y) {
            stems.at(column, y) = samples.size() <= most_stems ? beam_hits : 0;
        }
    }
}

/// The least of 1, 2 and 5 times a power of ten that holds the errors.
double scale_for(std::span<const float> errors) {
    const auto [least, most] = std::ranges::minmax(errors);
    const double peak = std::max<double>({-least, most, 1}) / 1.1;
    const double decade = std::pow(10, std::floor(std::log10(peak)));
    return decade * (peak > 5 * decade ? 10 : (peak > 2 * decade ? 5 : 2));
}

double rms_of(std::span<const float> errors) {
    const double power = std::inner_product(errors.begin(), errors.end(), errors.begin(), 0.0);
    return std::sqrt(power / static_cast<double>(errors.size()));
}

void add_words(Plot& plot, Shape shape, double x, double y, const std::string& text,
               std::uint32_t colour) {
    plot.marks.push_back(words_at(shape, Weight::major, x, y, text));
    plot.marks.back().colour = colour;
}

/// Makes room under the main trace. `scale` is in the unit of the y axis.
Interval add_lane(Plot& plot, double scale) {
    const PlotLayer main = plot.layers.front();
    const Interval lane{main.bottom - (lane_share * (main.top - main.bottom)), main.bottom};
    plot.axes.y.minimum = lane.from;
    for (PlotMark& mark : plot.marks) {
        if (mark.shape == Shape::line && mark.x0 == mark.x1) {
            mark.y0 = lane.from;
        }
    }
    for (const int side : {-1, 0, 1}) {
        const double y = lane.middle() + (side * lane_scale * lane.length());
        plot.marks.push_back(
            {Shape::line, side == 0 ? Weight::major : Weight::minor, main.left, y, main.right, y});
        add_words(plot, Shape::y_tick, 0, y,
                  side == 0 ? "0" : fmt::format("{}{:.3g}", side < 0 ? "−" : "+", scale),
                  error_colour);
    }
    return lane;
}

/// Makes room over the main trace, and spreads the entries across it by their lengths.
void add_legend(Plot& plot, const std::vector<LegendEntry>& entries) {
    constexpr double gap = 3;
    const PlotLayer main = plot.layers.front();
    plot.axes.y.maximum = main.top + (legend_share * (main.top - main.bottom));
    double letters = 0;
    for (const LegendEntry& entry : entries) {
        letters += static_cast<double>(entry.text.view().size()) + gap;
    }
    double start = 0;
    for (const LegendEntry& entry : entries) {
        const double length = static_cast<double>(entry.text.view().size()) + gap;
        const double x =
            std::lerp(main.left, plot.axes.x.maximum, (start + (length / 2)) / letters);
        add_words(plot, Shape::label, x, (main.top + plot.axes.y.maximum) / 2,
                  std::string(entry.text.view()), entry.colour);
        start += length;
    }
}

std::vector<LegendEntry> legend_for(std::size_t samples, double rms, std::string_view unit) {
    std::vector<LegendEntry> entries{{input_colour, "input"}, {phosphor, "output"}};
    if (samples > 0 && samples <= most_dots) {
        entries.push_back({sample_colour, "samples"});
    }
    const std::string error =
        fmt::format("error {:.{}f} {} rms", rms, rms < 10 ? 2 : (rms < 100 ? 1 : 0), unit);
    entries.push_back({error_colour, std::string_view(error)});
    return entries;
}

/// A copy of the plot's planes, and after them empty ones.
NewFrame with_more_layers(const Call& call, const Frame& plot, std::vector<PlaneShape> shapes) {
    for (int index = 0; index < plot.plane_count(); ++index) {
        shapes.insert(shapes.begin() + index, plot.raw_plane(index).shape);
    }
    NewFrame frame = call.new_frame(shapes);
    for (int index = 0; index < frame.plane_count(); ++index) {
        const Cells cells = frame.write<std::uint16_t>(index);
        if (index < plot.plane_count()) {
            std::copy_n(plot.plane<std::uint16_t>(index).data, cells.stride * cells.height,
                        cells.data);
        } else {
            std::fill_n(cells.data, cells.stride * cells.height, 0);
        }
    }
    return frame;
}

} // namespace

WorkingsView::WorkingsView(const Setup& setup)
    : is_on_(setup.is_on(workings_parameter)), intensity_(setup.number(intensity_parameter)),
      picture_(setup.input().format<PictureFormat>()) {
    if (setup.has(error_parameter)) {
        error_millivolts_ = setup.number(error_parameter);
    }
}

Frame WorkingsView::added_to(const Frame& plot_frame, const Call& call, const Sweep& sweep) const {
    const Frame source = call.input();
    const Workings workings = source.side<Workings>().value_or(Workings{});
    const Codes input(source, Workings::input_id, sweep.row, workings.width);
    const Interval places{std::max(sweep.places.from, 0.0),
                          std::min(sweep.places.to, input.size() - 1.0)};
    if (!is_on_ || input.size() != source.raw_plane(0).shape.width || places.length() <= 0) {
        return plot_frame;
    }
    Stretch stretch(places);
    read_stretch(source, picture_, sweep, input, stretch);
    const Codes own(source, Workings::samples_id, sweep.row, workings.samples_in_row);
    const std::vector<Sample> samples = samples_in(stretch, workings, own, sweep.gain);

    Plot plot = Plot::of(plot_frame);
    const PlotLayer main = plot.layers.front();
    const double per_millivolt = (main.top - main.bottom) / (sweep.extent.high - sweep.extent.low);
    const double scale = error_millivolts_.value_or(scale_for(stretch.errors()));
    const Interval lane = add_lane(plot, scale * per_millivolt);
    add_legend(plot, legend_for(samples.size(), rms_of(stretch.errors()) * per_millivolt,
                                plot.axes.y.unit.view()));

    const auto time_of = [&](double place) {
        return std::lerp(main.left, main.right,
                         (place - sweep.places.from) / sweep.places.length());
    };
    const double left = time_of(places.from);
    const double right = time_of(places.to);
    const double beam = full_count_for(points_for(places.length())) / intensity_;
    const float dot = samples.size() <= most_stems / 2 ? 3.5F : 2.2F;
    const std::size_t first = plot.layers.size();
    plot.layers.insert(
        plot.layers.end(),
        {{left, main.bottom, right, main.top, 1.2 * beam, input_colour},
         {left, lane.from, right, lane.to, beam, error_colour},
         {left, main.bottom, right, main.top, 6 * beam_hits / intensity_, sample_colour},
         {left, main.bottom, right, main.top, 0.7 / intensity_, sample_colour, dot}});

    const PlaneShape whole{sweep_columns, sweep.extent.cells, 2};
    NewFrame frame =
        with_more_layers(call, plot_frame, {whole, {sweep_columns, lane_cells, 2}, whole, whole});
    const auto cells = [&](std::size_t layer) {
        return frame.write<std::uint16_t>(static_cast<int>(first + layer));
    };
    draw_beam(trace_of(stretch.input, stretch, true), sweep.extent, cells(0));
    // A quantiser's error is not band-limited, and would seem to overshoot half a step.
    const bool is_smooth = workings.samples != Workings::Samples::of_the_output;
    const double half_lane = scale / (2 * lane_scale);
    draw_beam(trace_of(stretch.error, stretch, is_smooth), {-half_lane, half_lane, lane_cells},
              cells(1));
    if (samples.size() <= most_dots) {
        draw_samples(samples, places, sweep.extent, workings.rest_millivolts * sweep.gain, cells(2),
                     cells(3));
    }
    plot.attach_to(frame);
    return frame;
}

} // namespace bp::scopes
