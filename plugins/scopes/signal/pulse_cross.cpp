// The whole raster, shifted by half a line and half a field so that sync lies in the middle.
#include "scopes/scopes.hpp"
#include "scopes/signal/signal_scope.hpp"
#include "scopes/signal/vectors.hpp"

#include <backporch/rows.hpp>

#include <fmt/core.h>

namespace bp::scopes {
namespace {

constexpr Parameter cross_magnify_parameter{.id = "magnify",
                                            .label = "Magnify",
                                            .unit = "×",
                                            .fallback = "1",
                                            .minimum = 1,
                                            .maximum = 12,
                                            .help =
                                                "Shows fewer lines, around the vertical interval."};

constexpr int width = 768;

class PulseCross final : public Node {
public:
    explicit PulseCross(Setup& setup)
        : input_(setup), line_us_(input_.scanning().line_us()),
          time_{-line_us_ / 2 + analogue::sync_us, line_us_ / 2 + analogue::sync_us},
          finder_(input_, time_, 2 * line_us_ / width),
          // Colour is shown as colour, so luma has none of the subcarrier.
          luma_(analogue::Interpolator::sinc(static_cast<int>(1.3 * input_.samples_per_us()),
                                             1.9 / input_.samples_per_us())) {
        const double magnification = setup.number(cross_magnify_parameter);
        format_ = {.width = width,
                   .height = static_cast<int>(input_.scanning().lines / magnification),
                   .depth = 8,
                   .matrix = Matrix::bt601,
                   .aspect = {4, 3}};
        setup.output.set_format(format_);
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame source = call.input();
        const analogue::System& system = *input_.system;
        const analogue::Signal signal(source, input_.scanning());
        const analogue::Sync sync = find_sync(signal.luma, system);
        const analogue::Subcarrier subcarrier = find_subcarrier(signal.chroma, sync, system);
        NewFrame picture = call.new_frame(format_.shapes());
        call.parallel_for(format_.height, [&](int row) {
            const int line = line_in(row);
            write_row(picture, format_, 0, row, luma_of(signal.luma, sync, line));
            auto [u, v] = finder_.find(signal.chroma, sync, subcarrier, line);
            const bool has_colour =
                subcarrier.burst_millivolts > 0 && system.colour != analogue::Colour::secam;
            const double gain = has_colour ? 1 / range : 0;
            scale(u, gain / system.u_per_cb());
            scale(v, gain * subcarrier[line].v_sign / system.v_per_cr());
            if (system.colour == analogue::Colour::pal) {
                // The left part is the end of the line before.
                scale(std::span(v).first(
                          static_cast<std::size_t>(-time_.from / line_us_ * width / 2)),
                      -1);
            }
            write_row(picture, format_, 1, row, u);
            write_row(picture, format_, 2, row, v);
        });
        Legend legend;
        legend.add(fmt::format("{} pulse cross: sync is black, blanking grey", system.title));
        if (const std::string fault = sync.fault(); !fault.empty()) {
            legend.add(fault);
        }
        legend.attach_to(picture);
        return picture;
    }

private:
    /// From the tip of sync to white, in millivolts.
    static constexpr double range = 1000;

    static void scale(std::span<float> values, double gain) {
        std::ranges::for_each(values, [gain](float& value) { value *= static_cast<float>(gain); });
    }

    /// The next row down is in the other field, half a frame on.
    [[nodiscard]] int line_in(int row) const {
        const int lines = input_.scanning().lines;
        constexpr int middle_row = 16;
        return ((row - (format_.height / 2) + middle_row + lines) * ((lines + 1) / 2) % lines) + 1;
    }

    [[nodiscard]] std::vector<float> luma_of(const analogue::Run& run, const analogue::Sync& sync,
                                             int line) const {
        const double from = place_of(sync, input_.scanning(), line, time_.from);
        analogue::Row samples(static_cast<int>(sync[line].length) + 2, luma_.reach());
        run.read(std::llround(std::floor(from)), samples);
        std::vector<float> levels(width);
        luma_.run(samples.data(), from - std::floor(from), sync[line].length / width, levels);
        const auto tip = static_cast<float>(input_.system->levels.sync);
        std::ranges::for_each(levels, [tip](float& level) { level += tip; });
        scale(levels, 1 / range);
        return levels;
    }

    analogue::Input input_;
    double line_us_;
    analogue::Interval time_;
    VectorFinder finder_;
    analogue::Interpolator luma_;
    PictureFormat format_;
};

} // namespace

PluginPtr pulse_cross() {
    return define<PulseCross>(
        {.id = "pulse-cross",
         .kind = BP_KIND_SCOPE,
         .title = "Pulse cross",
         .summary = "A composite picture shifted to show sync, burst and the vertical interval.",
         .parameters = {cross_magnify_parameter}});
}

} // namespace bp::scopes
