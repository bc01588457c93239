#include "scopes/response/response.hpp"

#include "signal/colour.hpp"
#include "signal/decibels.hpp"

#include <complex>
#include <numbers>
#include <numeric>

namespace bp::scopes {
namespace {

using Part = Stimulus::Part;

constexpr int frequency_steps = 200;
/// On each side of the step and the pulse, in samples of the coarser raster.
constexpr double reach = 16;

/// Sample x of the input lies at offset + scale x in the output.
struct Geometry {
    double scale = 1;
    double offset = 0;
    bool stays = true;
};

Course course_of(const std::vector<double>& line) {
    Course course{std::vector<double>(line.size()), line};
    std::iota(course.places.begin(), course.places.end(), 0);
    return course;
}

/// The outermost places where the bar has half the height of its middle.
std::optional<std::pair<double, double>> edges_of(const std::vector<double>& bar) {
    std::vector<double> sizes(bar.size());
    std::ranges::transform(bar, sizes.begin(), [](double level) { return std::abs(level); });
    const double peak = std::ranges::max(sizes);
    const auto is_high = [peak](double size) { return size > peak / 2; };
    const auto first = std::ranges::find_if(sizes, is_high) - sizes.begin();
    const auto last = std::find_if(sizes.rbegin(), sizes.rend(), is_high).base() - sizes.begin();
    if (first >= last || sizes[(first + last) / 2] < peak / 8) {
        return std::nullopt;
    }
    const Course course = course_of(bar);
    const double half = bar[(first + last) / 2] / 2;
    const auto rise = course.crossing(half, static_cast<double>(first));
    const auto fall = course.crossing(half, static_cast<double>(last));
    return rise && fall && *rise < *fall ? std::optional(std::pair(*rise, *fall)) : std::nullopt;
}

Geometry geometry_of(const Stimulus& stimulus, const std::vector<double>& bar) {
    // A curve such as a gamma moves the two edges apart by up to a sample or so.
    constexpr double tolerance = 2;
    const bool has_same_length = std::ssize(bar) == stimulus.length_in(stimulus.format);
    const double width = stimulus.bar_end() - stimulus.bar_start();
    const auto edges = edges_of(bar);
    if (has_same_length && (!edges || std::abs(edges->second - edges->first - width) < tolerance)) {
        return {};
    }
    if (!edges) {
        throw std::runtime_error("the size changes, and the test signal's bar, which would show by "
                                 "how much, does not come through whole");
    }
    const double scale = (edges->second - edges->first) / width;
    return {scale, edges->first - (scale * (stimulus.bar_start() - 0.5)), false};
}

using Complex = std::complex<double>;
using Sweeps = std::array<std::vector<double>, Stimulus::sweep_delays.size()>;

Complex turned(double cycles) {
    return std::polar(1.0, 2 * std::numbers::pi * cycles);
}

Complex spectrum_at(const std::vector<double>& line, double cycles_a_sample) {
    const Complex turn = turned(-cycles_a_sample);
    return std::accumulate(line.rbegin(), line.rend(), Complex(),
                           [turn](Complex sum, double level) { return (sum * turn) + level; });
}

/// With its delay d undone, each sweep gives wave + alias x turned(scale x d). This fits the two by
/// least squares, and returns the wave.
Complex without_alias(const Sweeps& sweeps, double frequency, double scale) {
    constexpr double count = std::tuple_size_v<Sweeps>;
    Complex mean;
    Complex mean_turn;
    Complex mean_product;
    for (std::size_t index = 0; index < sweeps.size(); ++index) {
        const int delay = Stimulus::sweep_delays.at(index);
        const Complex value =
            spectrum_at(sweeps[index], frequency / scale) * turned(frequency * delay);
        mean += value / count;
        mean_turn += turned(scale * delay) / count;
        mean_product += value * turned(-scale * delay) / count;
    }
    // Without fewer samples there is no alias, and with hardly fewer the sweeps cannot show it.
    const double spread = 1 - std::norm(mean_turn);
    if (scale >= 1 || spread < 0.02) {
        return mean;
    }
    return mean - (mean_turn * (mean_product - (std::conj(mean_turn) * mean)) / spread);
}

/// Up to half the lower of the two sampling rates.
Course gain_of(const std::vector<double>& sent, const Sweeps& received, double scale) {
    constexpr double floor_db = -100;
    // At the very limit a wave cannot be told from its image.
    const double highest = scale > 1 ? 0.49 : 0.5 * scale;
    Course gain;
    for (int index = 0; index <= frequency_steps; ++index) {
        const double frequency = highest * index / frequency_steps;
        const double ratio =
            std::abs(without_alias(received, frequency, scale) / spectrum_at(sent, frequency)) /
            scale;
        gain.places.push_back(frequency);
        gain.heights.push_back(std::max(signal::decibels_of(ratio), floor_db));
    }
    return gain;
}

/// The output's own samples about a place of the input, even if the chain has delayed it.
Course around(const std::vector<double>& line, const Geometry& geometry, double place, double delay,
              double height) {
    Course course;
    const double limit = reach / std::min(geometry.scale, 1.0);
    for (std::size_t index = 0; index < line.size(); ++index) {
        const double time =
            ((static_cast<double>(index) - geometry.offset) / geometry.scale) - place;
        if (std::abs(time - std::round(delay)) <= limit) {
            course.places.push_back(time);
            course.heights.push_back(line[index] / height);
        }
    }
    return course;
}

} // namespace

ResponseReader::ResponseReader(const Setup& setup) : frames_(setup.input().frames) {
    const Stream input = setup.input();
    const auto record = input.records.find(Stimulus::record_id);
    if (record == input.records.end() || frames_ < Stimulus::parts) {
        throw Refusal("its test signal does not reach the end of the chain");
    }
    stimulus_ = record_from<Stimulus>(record->second);
    format_ = setup.require_ycbcr();
    sweep_ = stimulus_.line_of(Part::sweep);
}

std::int64_t ResponseReader::frame_of(Part part) const {
    return frames_ * ((2 * static_cast<int>(part)) + 1) / (2 * Stimulus::parts);
}

void ResponseReader::request(const Context& call) const {
    for (int part = 0; part < Stimulus::parts; ++part) {
        call.need_frame(0, frame_of(static_cast<Part>(part)));
    }
}

/// Of the lines in the middle quarter, which averages noise and dither away.
std::vector<double> ResponseReader::mean_line(const Context& call, Part part) const {
    const Frame frame = call.fetch_frame(0, frame_of(part));
    const PlaneShape shape = format_.shape(stimulus_.plane);
    const bool is_vertical = stimulus_.is_vertical != 0;
    const int across = is_vertical ? shape.width : shape.height;
    const Span middle{across * 3 / 8, (across * 5 / 8) + 1};
    const Span rows = is_vertical ? Span{0, shape.height} : middle;
    const Span columns = is_vertical ? middle : Span{0, shape.width};
    std::vector<double> line(stimulus_.length_in(format_));
    for (auto y = rows.first; y < rows.end; ++y) {
        const std::vector<float> row =
            read_row(frame, format_, stimulus_.plane, static_cast<int>(y));
        for (auto x = columns.first; x < columns.end; ++x) {
            line[is_vertical ? y : x] += row[x] / static_cast<double>(middle.count());
        }
    }
    return line;
}

bool ResponseReader::is_clipped(const std::vector<double>& line) const {
    // SDI keeps the outermost codes for its timing, so steps stop one 8-bit code short of them.
    const CodeScale scale = CodeScale::of(format_, stimulus_.plane);
    const double margin = 1.01 * (1 << (format_.depth - 8));
    const auto [least, most] = std::ranges::minmax(
        std::span(line).subspan(line.size() / 4, std::max<std::size_t>(line.size() / 2, 1)));
    return scale.zero + (scale.span * least) <= margin ||
           scale.zero + (scale.span * most) >= format_.max_code() - margin;
}

Response ResponseReader::read(const Context& call) const {
    const std::vector<double> grey = mean_line(call, Part::grey);
    bool clips = false;
    const auto received = [&](Part part) {
        std::vector<double> line = mean_line(call, part);
        clips = clips || is_clipped(line);
        std::ranges::transform(line, grey, line.begin(), std::minus());
        return line;
    };
    const std::vector<double> bar = received(Part::bar);
    const Geometry geometry = geometry_of(stimulus_, bar);
    if (stimulus_.is_vertical != 0 && !geometry.stays &&
        (stimulus_.format.is_interlaced() || format_.is_interlaced())) {
        throw Refusal("fields that are scaled have aliases of their own, and no one vertical "
                      "response; measure between progressive standards");
    }
    const double height = stimulus_.line_of(Part::pulse)[stimulus_.centre()];
    const double edge = stimulus_.bar_start() - 0.5;
    Response response{.gain = gain_of(sweep_,
                                      {received(Part::sweep), received(Part::second_sweep),
                                       received(Part::third_sweep)},
                                      geometry.scale),
                      .scale = geometry.scale};
    if (const auto edges = edges_of(bar); edges && geometry.stays) {
        response.delay = (edges->first + edges->second - edge - (stimulus_.bar_end() - 0.5)) / 2;
    }
    const double delay = response.delay.value_or(0);
    response.step = around(bar, geometry, edge, delay, height);
    response.pulse = around(received(Part::pulse), geometry, stimulus_.centre(), delay, height);
    if (response.step.places.empty() || response.pulse.places.empty()) {
        throw std::runtime_error("the chain crops the test signal away");
    }
    response.level_gain =
        course_of(bar).at(geometry.offset + (geometry.scale * (stimulus_.centre() + delay))) /
        height;
    // The bar is far stronger there than the sweep.
    response.gain.heights.front() =
        std::max(signal::decibels_of(std::abs(response.level_gain)), -100.0);
    if (clips) {
        response.doubt = "clipped";
        call.warn("the test signal is clipped, so the figures are unreliable; lower its amplitude "
                  "or the chain's gain");
    }
    return response;
}

} // namespace bp::scopes
