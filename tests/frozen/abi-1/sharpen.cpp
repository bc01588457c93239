#include <backporch/plugin.hpp>

constexpr bp::Parameter amount{.id = "amount",
                               .label = "Amount",
                               .fallback = "0.5",
                               .minimum = 0,
                               .maximum = 2,
                               .keyframes = true,
                               .help = "How much of the finest detail is added."};

struct Step : bp::Node {
    explicit Step(bp::Setup& setup) : format(setup.require_ycbcr()) {}

    [[nodiscard]] bp::Frame render(const bp::Call& call) const override {
        const bp::Frame input = call.input();
        const auto weight = static_cast<float>(call.number(amount) / 4);
        bp::NewFrame output = call.copy_of(input);
        int over_white = 0;
        for (int y = 0; y < format.height; ++y) {
            const std::vector<float> luma = bp::read_row(input, format, 0, y);
            std::vector<float> sharp = luma;
            for (int x = 1; x + 1 < format.width; ++x) {
                sharp[x] += weight * ((2 * luma[x]) - luma[x - 1] - luma[x + 1]);
                over_white += sharp[x] > 1 ? 1 : 0;
            }
            bp::write_row(output, format, 0, y, sharp);
        }
        call.publish("over white", 100.0 * over_white / format.width / format.height, "%");
        return output;
    }

    bp::PictureFormat format;
};

BP_MODULE(bp::define<Step>({.id = "sharpen", .title = "Sharpen", .parameters = {amount}}))
