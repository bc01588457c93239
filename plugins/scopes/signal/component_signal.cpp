#include "scopes/signal/component_signal.hpp"

#include "sdi/frame_words.hpp"
#include "signal/gost.hpp"
#include "signal/standards.hpp"

#include <backporch/rows.hpp>
#include <fmt/core.h>

namespace bp::scopes {
namespace {

constexpr double white_millivolts = 700;
/// How far an edge of blanking reaches on each side, in samples.
constexpr int edge_reach = 4;

const sdi::Raster* raster_for_pictures(PictureFormat format, Rational rate) {
    // Recorders squeeze the lines of HD, as to 1440x1080 and 960x720.
    if (format.height >= 720 && signal::same_shape(format.aspect, {16, 9})) {
        format.width = std::max(format.width, format.height == 720 ? 1280 : 1920);
    }
    const signal::Standard* standard = signal::standard_of(format, rate);
    const sdi::Raster* raster = standard != nullptr ? &sdi::raster_named(standard->name) : nullptr;
    return raster != nullptr && TriLevelSync::exists_for(*raster) ? raster : nullptr;
}

} // namespace

const sdi::Raster* tri_level_raster_of(const Stream& stream) {
    if (const auto picture = stream.format<PictureFormat>()) {
        return raster_for_pictures(*picture, stream.rate);
    }
    const auto format = stream.format<RasterFormat>();
    if (!format) {
        return nullptr;
    }
    const sdi::Raster& raster = sdi::raster_named(format->standard.view());
    if (!TriLevelSync::exists_for(raster)) {
        throw Refusal(fmt::format("it knows no tri-level sync for the raster {}; add the step "
                                  "sdi-decode before it",
                                  raster.name));
    }
    if (format->line_words != raster.line_words() || format->lines != raster.lines()) {
        throw Refusal(fmt::format("its input does not have the size of {}", raster.name));
    }
    return &raster;
}

ComponentSignal::ComponentSignal(const sdi::Raster& raster, const Stream& input)
    : raster_(raster), sync_(raster), picture_(input.format<PictureFormat>()),
      millivolts_per_level_(signal::gost::Marks::of(input).has_high_white != 0
                                ? white_millivolts / signal::gost::high_white
                                : white_millivolts) {}

double ComponentSignal::samples_per_us() const {
    return raster_.word_rate().to_double() / 2e6;
}

int ComponentSignal::back_porch() const {
    return raster_.samples - raster_.active_samples - raster_.samples_to_sync;
}

double ComponentSignal::place_in_row(double time) const {
    const double step = picture_ ? 1.0 * picture_->width / raster_.active_samples : 1;
    return ((step - 1) / 2) + ((time - back_porch()) * step);
}

std::vector<float> ComponentSignal::widened(const std::vector<float>& levels) const {
    analogue::Row row(static_cast<int>(levels.size()));
    std::ranges::copy(levels, row.data());
    row.extend();
    std::vector<float> wide(raster_.active_samples);
    const double step = static_cast<double>(row.size()) / raster_.active_samples;
    between_.run(row.data(), (step - 1) / 2, step, wide);
    return wide;
}

std::vector<float> ComponentSignal::levels_of(const Frame& frame, int line) const {
    if (picture_) {
        const std::optional<int> row = raster_.row_of(line);
        if (!row) {
            return {};
        }
        const std::vector<float> levels = read_row(frame, *picture_, 0, *row);
        return picture_->width == raster_.active_samples ? levels : widened(levels);
    }
    if (raster_.timing_of(line, false).is_blanked) {
        return {};
    }
    const auto words = sdi::ReadWords(raster_, frame.plane<sdi::Word>(0)).active(line);
    const CodeScale scale = CodeScale::of(raster_.picture(), 0);
    std::vector<float> levels(raster_.active_samples);
    for (std::size_t x = 0; x < levels.size(); ++x) {
        levels[x] = static_cast<float>((words[(2 * x) + 1] - scale.zero) / scale.span);
    }
    return levels;
}

void ComponentSignal::read(const Frame& frame, std::int64_t first, analogue::Row& row) const {
    const std::span<float> signal = row.with_margins();
    const std::int64_t start = first - row.margin();
    const std::int64_t end = start + std::ssize(signal);
    const int width = raster_.active_samples;

    std::ranges::fill(signal, 0.0F);
    for (std::int64_t index = (start / raster_.samples) - 1; index * raster_.samples < end;
         ++index) {
        const auto line = static_cast<int>((index + raster_.lines()) % raster_.lines()) + 1;
        const std::vector<float> levels = levels_of(frame, line);
        if (levels.empty()) {
            continue;
        }
        const std::int64_t left = (index * raster_.samples) + back_porch();
        const std::int64_t last = std::min(left + width + edge_reach, end);
        for (std::int64_t time = std::max(left - edge_reach, start); time < last; ++time) {
            // Blanking cuts the picture with the edges of sync, half-way at the ends of its line.
            const auto x = static_cast<int>(time - left);
            const int inside = std::min(x, width - 1 - x);
            const double share = inside < edge_reach ? sync_.edge(inside + 0.5) : 1;
            signal[time - start] = static_cast<float>(levels[std::clamp(x, 0, width - 1)] * share *
                                                      millivolts_per_level_);
        }
    }
    sync_.add_to(signal, start);
}

} // namespace bp::scopes
