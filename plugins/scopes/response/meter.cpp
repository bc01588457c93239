// The response of a chain, in figures.
#include "scopes/response/response.hpp"

namespace bp::scopes {
namespace {

constexpr double none = std::numeric_limits<double>::quiet_NaN();
/// Of the sampling rate.
constexpr std::array spot_frequencies{0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45};

std::vector<double> times(std::vector<double> values, double factor) {
    std::ranges::transform(values, values.begin(), [factor](double each) { return each * factor; });
    return values;
}

std::optional<double> between(std::optional<double> from, std::optional<double> to) {
    return from && to ? std::optional(*to - *from) : std::nullopt;
}

class ResponseMeter final : public Consumer {
public:
    explicit ResponseMeter(Setup& setup) : reader_(setup) {}

    void request(const Call& call) const override {
        if (call.frame_number() == 0) {
            reader_.request(call);
        }
    }

    void consume(const Call& call) override {
        if (call.frame_number() == 0) {
            response_ = reader_.read(call);
        }
    }

    void drain(const Call& call) override {
        report_gain(call);
        report_edges(call);
        call.report("scale", response_.scale);
        report_frequencies(call, "frequency", response_.gain.places);
        call.report("gain_db", response_.gain.heights);
        call.report("step_time_samples", response_.step.places);
        call.report("step_pct", times(response_.step.heights, 100));
        call.report("pulse_time_samples", response_.pulse.places);
        call.report("pulse_pct", times(response_.pulse.heights, 100));
    }

private:
    [[nodiscard]] double megahertz() const { return reader_.stimulus().megahertz; }

    void report_frequencies(const Call& call, const std::string& key,
                            const std::vector<double>& cycles) const {
        if (megahertz() > 0) {
            call.report((key + "_mhz").c_str(), times(cycles, megahertz()));
        }
        call.report((key + "_fs").c_str(), cycles);
    }

    void report_frequency(const Call& call, const std::string& key, double cycles) const {
        if (megahertz() > 0) {
            call.report((key + "_mhz").c_str(), cycles * megahertz());
        }
        call.report((key + "_fs").c_str(), cycles);
    }

    void report_time(const Call& call, const std::string& key,
                     std::optional<double> samples) const {
        if (megahertz() > 0) {
            call.report((key + "_ns").c_str(), samples.value_or(none) * 1000 / megahertz());
        }
        call.report((key + "_samples").c_str(), samples.value_or(none));
    }

    void report_gain(const Call& call) const {
        const Course& gain = response_.gain;
        const auto peak = std::ranges::max_element(gain.heights);
        call.report("dc_gain_db", gain.heights.front());
        call.report("peak_db", *peak);
        // Rounding to codes leaves a ripple of this much.
        constexpr double flat_db = 0.1;
        const bool has_peak = *peak > gain.heights.front() + flat_db;
        report_frequency(call, "peak", has_peak ? gain.places[peak - gain.heights.begin()] : none);
        call.report("polarity", response_.level_gain < 0 ? "inverted" : "normal");
        report_frequency(call, "bandwidth",
                         gain.crossing(gain.heights.front() - 3, 0).value_or(none));
        std::vector<double> spots;
        std::vector<double> gains;
        for (const double spot : spot_frequencies) {
            spots.push_back(spot * std::min(response_.scale, 1.0));
            gains.push_back(gain.at(spots.back()));
        }
        report_frequencies(call, "spot", spots);
        call.report("spot_gain_db", gains);
    }

    /// These are relative to the bar, and so mean nothing if the chain takes that away.
    void report_edges(const Call& call) const {
        constexpr double least_bar = 0.01;
        const double unit =
            std::abs(response_.level_gain) < least_bar ? none : response_.level_gain;
        const Course step{response_.step.places, times(response_.step.heights, 1 / unit)};
        const Course pulse{response_.pulse.places, times(response_.pulse.heights, 1 / unit)};
        const double middle = response_.delay.value_or(0);
        report_time(call, "delay", response_.delay);
        report_time(call, "rise_time",
                    between(step.crossing(0.1, middle), step.crossing(0.9, middle)));
        const auto [lowest, highest] = std::ranges::minmax(step.heights);
        call.report("overshoot_pct", 100 * std::max(highest - 1, 0.0));
        call.report("undershoot_pct", 100 * std::max(-lowest, 0.0));
        const auto top = std::ranges::max_element(pulse.heights) - pulse.heights.begin();
        call.report("pulse_to_bar_pct", 100 * pulse.heights[top]);
        const auto half_on = [&](std::ptrdiff_t first, std::ptrdiff_t end) {
            return Course{{pulse.places.begin() + first, pulse.places.begin() + end},
                          {pulse.heights.begin() + first, pulse.heights.begin() + end}}
                .crossing(pulse.heights[top] / 2, pulse.places[top]);
        };
        report_time(call, "pulse_width",
                    between(half_on(0, top + 1), half_on(top, std::ssize(pulse.places))));
    }

    ResponseReader reader_;
    Response response_;
};

} // namespace

PluginPtr response_meter() {
    return define<ResponseMeter>(
        {.id = "response",
         .kind = BP_KIND_METER,
         .title = "Response",
         .summary = "The frequency, step and pulse response of the steps. They are given a test "
                    "signal in the input's format, so the material itself plays no part.",
         .flags = BP_OF_CHAIN,
         .parameters = {measured_component, measured_direction, stimulus_amplitude}});
}

} // namespace bp::scopes
