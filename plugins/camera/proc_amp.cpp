// The processing amplifier: gains and offsets on Y', Cb and Cr as they are, with no clipper.
#include "camera/kernels.hpp"
#include "camera/plugins.hpp"
#include "camera/rows.hpp"

#include <cmath>
#include <numbers>

namespace bp::camera {
namespace {

constexpr Parameter gain_parameter{
    .id = "gain",
    .label = "Luma gain",
    .unit = "%",
    .fallback = "100",
    .minimum = 0,
    .maximum = 400,
    .keyframes = true,
    .help = "Black stays where it is, and so does the colour difference."};
constexpr Parameter black_parameter{
    .id = "black",
    .label = "Black level",
    .unit = "%",
    .fallback = "0",
    .minimum = -100,
    .maximum = 100,
    .keyframes = true,
    .help =
        "Added to luma after the gain. 50 with a gain of 0 shows the colour difference on grey."};
constexpr Parameter chroma_gain_parameter{.id = "saturation",
                                          .label = "Saturation",
                                          .unit = "%",
                                          .fallback = "100",
                                          .minimum = 0,
                                          .maximum = 400,
                                          .keyframes = true,
                                          .help =
                                              "The gain of both Cb and Cr. 0 leaves only luma."};
constexpr Parameter hue_parameter{.id = "hue",
                                  .label = "Hue",
                                  .unit = "°",
                                  .fallback = "0",
                                  .minimum = -180,
                                  .maximum = 180,
                                  .keyframes = true,
                                  .help = "Turns the colours anticlockwise on the vectorscope."};
constexpr Parameter cb_parameter{.id = "cb",
                                 .label = "Cb gain",
                                 .unit = "%",
                                 .fallback = "100",
                                 .minimum = -400,
                                 .maximum = 400,
                                 .keyframes = true,
                                 .help = "Of the blue colour difference alone, after the hue."};
constexpr Parameter cr_parameter{.id = "cr",
                                 .label = "Cr gain",
                                 .unit = "%",
                                 .fallback = "100",
                                 .minimum = -400,
                                 .maximum = 400,
                                 .keyframes = true,
                                 .help = "Of the red colour difference alone, after the hue."};

struct Gains {
    float luma = 1;
    float black = 0;
    /// Of Cb and Cr, for each of the two.
    std::array<std::array<float, 2>, 2> chroma{};
};

Gains gains_at(const Call& call, double delay) {
    const auto share = [&](const Parameter& parameter) {
        return static_cast<float>(call.number(parameter, delay) / 100);
    };
    const double angle = call.number(hue_parameter, delay) * std::numbers::pi / 180;
    const float along = share(chroma_gain_parameter) * static_cast<float>(std::cos(angle));
    const float across = share(chroma_gain_parameter) * static_cast<float>(std::sin(angle));
    const float cb = share(cb_parameter);
    const float cr = share(cr_parameter);
    return {share(gain_parameter),
            share(black_parameter),
            {{{cb * along, -cb * across}, {cr * across, cr * along}}}};
}

class ProcAmp final : public Node {
public:
    explicit ProcAmp(Setup& setup) : format_(setup.require_ycbcr()) {}

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame picture = call.input();
        const ByField<Gains> gains(format_, [&](double delay) { return gains_at(call, delay); });
        Result result(call, format_);
        for_each_row(call, format_.height, [&](int row) {
            std::vector<float> luma = read_row(picture, format_, 0, row);
            weigh(std::array{Term{luma.data(), gains.of_row(row).luma}}, gains.of_row(row).black,
                  luma);
            result.write(0, row, luma);
        });
        for_each_row(call, format_.shape(1).height, [&](int row) {
            const std::vector<float> cb = read_row(picture, format_, 1, row);
            const std::vector<float> cr = read_row(picture, format_, 2, row);
            std::vector<float> levels(cb.size());
            for (const int plane : {1, 2}) {
                const auto [of_cb, of_cr] = gains.of_row(row).chroma.at(plane - 1);
                weigh(std::array{Term{cb.data(), of_cb}, Term{cr.data(), of_cr}}, 0, levels);
                result.write(plane, row, levels);
            }
        });
        return result.finish(call);
    }

private:
    PictureFormat format_;
};

} // namespace

PluginPtr proc_amp_step() {
    return define<ProcAmp>(
        {.id = "proc-amp",
         .title = "Proc amp",
         .summary = "Luma gain, black level, saturation and hue. It does not keep colours legal.",
         .parameters = {gain_parameter, black_parameter, chroma_gain_parameter, hue_parameter,
                        cb_parameter, cr_parameter}});
}

} // namespace bp::camera
