#include <backporch/plot.hpp>
#include <backporch/plugin.hpp>

// This one declaration makes the slider, the option, the help and the saved form.
constexpr bp::Parameter column{.id = "column",
                               .label = "Column",
                               .unit = "% of the width",
                               .fallback = "50",
                               .minimum = 0,
                               .maximum = 100,
                               .help = "The column whose luma is plotted."};

// A scope counts hits in cells and says what they mean. The host draws them.
struct Scope : bp::Node {
    explicit Scope(bp::Setup& setup) : format(setup.require_ycbcr()) {
        using Mark = bp::PlotMark;
        setup.output.set_format(bp::DataFormat{BP_DATA_PLOT});
        const double rows = format.height;
        plot.axes = {.x = {0, rows, "rows"}, .y = {-10, 110, "%"}, .caption = "Luma down a column"};
        plot.layers = {{.left = 0, .bottom = -10, .right = rows, .top = 110, .full_count = 0.25}};
        for (const int percent : {0, 25, 50, 75, 100}) {
            const double y = percent;
            plot.marks.push_back({Mark::Shape::line, Mark::Weight::minor, 0, y, rows, y});
            plot.marks.push_back({Mark::Shape::y_tick, Mark::Weight::major, 0, y, 0, 0,
                                  std::to_string(percent).c_str()});
        }
    }

    [[nodiscard]] bp::Frame render(const bp::Call& call) const override {
        constexpr int steps = 240;
        const bp::Frame input = call.input();
        const auto x = std::lround(call.number(column) / 100 * (format.width - 1));
        bp::NewFrame output = call.new_frame({{format.height, steps, sizeof(std::uint16_t)}});
        const bp::Plane<std::uint16_t> cells = output.write<std::uint16_t>(0);
        for (int y = 0; y < format.height; ++y) {
            const float percent = 100 * bp::read_row(input, format, 0, y)[x];
            const int hit = static_cast<int>((percent + 10) * steps / 120);
            for (int step = 0; step < steps; ++step) {
                cells.at(y, step) = step == hit ? 1 : 0;
            }
        }
        plot.attach_to(output);
        return output;
    }

    bp::PictureFormat format;
    bp::Plot plot;
};

BP_MODULE(bp::define<Scope>(
    {.id = "@ID@", .kind = BP_KIND_SCOPE, .title = "@TITLE@", .parameters = {column}}))
