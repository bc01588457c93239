#include <backporch/plugin.hpp>

// This one declaration makes the slider, the option, the help and the saved form.
constexpr bp::Parameter gain{.id = "gain",
                             .label = "Gain",
                             .fallback = "1",
                             .minimum = 0,
                             .maximum = 2,
                             .keyframes = true,
                             .help = "Multiplies luma."};

struct Step : bp::Node {
    explicit Step(bp::Setup& setup) : format(setup.require_ycbcr()) {}

    // Frames are made in any order, and several at once, so this must change no member.
    [[nodiscard]] bp::Frame render(const bp::Call& call) const override {
        const bp::Frame input = call.input();
        const auto factor = static_cast<float>(call.number(gain));
        bp::NewFrame output = call.copy_of(input);
        for (int y = 0; y < format.height; ++y) {
            std::vector<float> luma = bp::read_row(input, format, 0, y); // 0 is black, 1 is white.
            for (float& level : luma) {
                level *= factor;
            }
            bp::write_row(output, format, 0, y, luma);
        }
        return output;
    }

    bp::PictureFormat format;
};

BP_MODULE(bp::define<Step>({.id = "@ID@", .title = "@TITLE@", .parameters = {gain}}))
