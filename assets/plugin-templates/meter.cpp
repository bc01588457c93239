#include <backporch/plugin.hpp>

#include <numeric>

// This one declaration makes the control, the option, the help and the saved form.
constexpr bp::Parameter limit{.id = "limit",
                              .label = "Limit",
                              .unit = "%",
                              .fallback = "90",
                              .minimum = 0,
                              .maximum = 100,
                              .help = "A frame whose mean luma is higher is reported."};

struct Meter : bp::Consumer {
    explicit Meter(bp::Setup& setup) : format(setup.require_ycbcr()) {}

    // Frames come in order, one at a time.
    void consume(const bp::Call& call) override {
        const bp::Frame input = call.input();
        double percent = 0;
        for (int y = 0; y < format.height; ++y) {
            const std::vector<float> luma = bp::read_row(input, format, 0, y);
            percent +=
                100 * std::reduce(luma.begin(), luma.end(), 0.0) / format.width / format.height;
        }
        highest = std::max(highest, percent);
        if (const std::int64_t frame = call.frame_number(); percent > call.number(limit)) {
            call.report(bp::Event{"bright", {frame, frame + 1}, "the mean luma is over the limit"});
        }
    }

    void drain(const bp::Call& call) override { call.report("highest_mean_pct", highest); }

    bp::PictureFormat format;
    double highest = std::numeric_limits<double>::lowest();
};

BP_MODULE(bp::define<Meter>(
    {.id = "@ID@", .kind = BP_KIND_METER, .title = "@TITLE@", .parameters = {limit}}))
