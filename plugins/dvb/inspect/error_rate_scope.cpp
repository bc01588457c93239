// The `dvb-ber` scope: one frame's bit error rates among the curves of theory.
#include "dvb/coding/theory.hpp"
#include "dvb/inspect/reception_scope.hpp"
#include "dvb/plugins.hpp"
#include "signal/graticule.hpp"

#include <mutex>

namespace bp::dvb {
namespace {

using Shape = PlotMark::Shape;
using Weight = PlotMark::Weight;

constexpr std::uint32_t channel_colour = 0x5AA9F5;
constexpr std::uint32_t viterbi_colour = signal::phosphor;
constexpr std::uint32_t outer_colour = 0xF08CD2;

/// Heights are the logarithms of rates.
constexpr double bottom = -8;
constexpr double top = 0;

/// Around the cliff. It widens in large steps, so that it stands still during a fade.
Axis axis_for(const Reception& reception) {
    constexpr double step = 4;
    const double first = reception.system.has_inner_code()
                             ? 0
                             : (2 * std::round(reception.required_ebn0_db / 2)) - 8;
    Axis axis{first, first + 14, "dB"};
    axis.minimum -=
        step * std::max(std::ceil((axis.minimum + 0.5 - reception.ebn0_db) / step), 0.0);
    axis.maximum +=
        step * std::max(std::ceil((reception.ebn0_db + 0.5 - axis.maximum) / step), 0.0);
    return axis;
}

PlotMark label_at(double x, double y, std::string_view text, std::uint32_t colour) {
    PlotMark label = signal::words_at(Shape::label, Weight::major, x, y, text);
    label.colour = colour;
    return label;
}

/// Where the rate is up to `highest`.
void add_curve(const Axis& x, const std::function<double(double)>& rate_at, double highest,
               std::uint32_t colour, std::vector<PlotMark>& marks) {
    constexpr double step = 0.2;
    double before = rate_at(x.minimum);
    for (int index = 0; x.minimum + (index * step) < x.maximum && std::log10(before) > bottom;
         ++index) {
        const double left = x.minimum + (index * step);
        const double after = rate_at(left + step);
        if (before <= highest) {
            marks.push_back({Shape::line, Weight::major, left, std::log10(before), left + step,
                             std::log10(after), "", colour});
        }
        before = after;
    }
}

std::vector<PlotMark> error_graticule(System system, const Axis& x) {
    std::vector<PlotMark> marks = signal::upright_divisions(x, {bottom, top});
    for (auto power = static_cast<int>(top); power >= bottom; --power) {
        const double y = power;
        marks.push_back({Shape::line, Weight::minor, x.minimum, y, x.maximum, y});
        marks.push_back(signal::words_at(Shape::y_tick, Weight::major, 0, y,
                                         power == 0 ? "1" : "1E" + signal::number_text(power)));
    }
    const double limit = std::log10(quasi_error_free);
    marks.push_back({Shape::line, Weight::limit, x.minimum, limit, x.maximum, limit});
    marks.push_back(signal::words_at(Shape::label, Weight::limit,
                                     std::lerp(x.minimum, x.maximum, 0.1), limit + 0.3, "2E−4"));
    add_curve(
        x, [&](double db) { return uncoded_error_rate(system, db); }, 1, channel_colour, marks);
    if (system.has_inner_code()) {
        constexpr double loosest_bound = 1e-2;
        const ViterbiBound bound(system.code_rate);
        add_curve(
            x, [&](double db) { return bound.error_rate(db); }, loosest_bound, viterbi_colour,
            marks);
    }
    return marks;
}

struct Reading {
    std::string name;
    BitErrors errors;
    std::uint32_t colour = 0;
};

std::vector<Reading> readings_of(const Counts& counts) {
    if (counts.packets == 0) {
        return {};
    }
    if (counts.viterbi.bits == 0) {
        return {{"Before RS", counts.channel, channel_colour},
                {"After RS", counts.reed_solomon, outer_colour}};
    }
    return {{"Before Viterbi", counts.channel, channel_colour},
            {"After Viterbi", counts.viterbi, viterbi_colour},
            {"After RS", counts.reed_solomon, outer_colour}};
}

/// A dot. With no errors, an arrow down from the least rate that so few bits could have shown.
void add_reading(const Reading& reading, int index, double ebn0_db, Plot& plot) {
    const Axis& x = plot.axes.x;
    const double wide = (x.maximum - x.minimum) / 100;
    const double high = (top - bottom) / 100;
    const double rate =
        BitErrors{std::max<std::int64_t>(reading.errors.wrong, 1), reading.errors.bits}.rate();
    const double y = std::log10(rate);
    const auto add_line = [&](double x0, double y0, double x1, double y1) {
        plot.marks.push_back({Shape::line, Weight::major, x0, y0, x1, y1, "", reading.colour});
    };
    if (reading.errors.wrong > 0) {
        // One cell of almost no size, which a wide beam makes round.
        constexpr double speck = 0.1;
        plot.layers.push_back({ebn0_db - (speck * wide), y - (speck * high),
                               ebn0_db + (speck * wide), y + (speck * high), 0.002, reading.colour,
                               4});
    } else {
        const double tip = y - ((5 + (3 * index)) * high);
        add_line(ebn0_db - wide, y, ebn0_db + wide, y);
        add_line(ebn0_db, y, ebn0_db, tip);
        add_line(ebn0_db - wide, tip + (2 * high), ebn0_db, tip);
        add_line(ebn0_db + wide, tip + (2 * high), ebn0_db, tip);
    }
    const std::string text =
        reading.name + " " + (reading.errors.wrong > 0 ? rate_text(rate) : "none");
    plot.marks.push_back(
        label_at(std::lerp(x.minimum, x.maximum, 0.8), top - 0.5 - index, text, reading.colour));
}

class ErrorRateScope final : public ReceptionScope {
public:
    explicit ErrorRateScope(Setup& setup) : ReceptionScope(setup, BP_DATA_PLOT) {}

private:
    [[nodiscard]] Frame show(const Call& call, const Reception& reception) const override {
        const Axis x = axis_for(reception);
        const std::string caption = name_of(reception.system) + " · Eb/N0 " +
                                    decibels_text(reception.ebn0_db) + " · curves are theory";
        Plot plot{.axes = {.x = x, .y = {bottom, top, "BER"}, .caption = std::string_view(caption)},
                  .marks = graticule_for(reception.system, x)};
        plot.marks.push_back(
            {Shape::line, Weight::major, reception.ebn0_db, bottom, reception.ebn0_db, top});
        int index = 0;
        for (const Reading& reading : readings_of(reception.counts)) {
            add_reading(reading, index++, reception.ebn0_db, plot);
        }
        NewFrame result = call.new_frame(
            std::vector<PlaneShape>(plot.layers.size(), {1, 1, sizeof(std::uint16_t)}));
        for (int layer = 0; layer < result.plane_count(); ++layer) {
            result.write<std::uint16_t>(layer).at(0, 0) = 1;
        }
        plot.attach_to(result);
        return result;
    }

    struct Sheet {
        System system;
        Axis x;
        std::vector<PlotMark> marks;
    };

    /// The curves take milliseconds, and seldom change. No worker waits while they are worked out.
    [[nodiscard]] std::vector<PlotMark> graticule_for(System system, const Axis& x) const {
        std::unique_lock lock(mutex_);
        if (!last_ || last_->system != system || last_->x != x) {
            lock.unlock();
            Sheet sheet{system, x, error_graticule(system, x)};
            lock.lock();
            last_ = std::move(sheet);
        }
        return last_->marks;
    }

    mutable std::mutex mutex_;
    mutable std::optional<Sheet> last_;
};

} // namespace

PluginPtr error_rate_scope() {
    return define<ErrorRateScope>(
        {.id = "dvb-ber",
         .kind = BP_KIND_SCOPE,
         .title = "DVB error rates",
         .summary =
             "Bit error rates against Eb/N0: the curves of theory, and this frame's points."});
}

} // namespace bp::dvb
