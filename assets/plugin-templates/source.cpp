#include <backporch/plugin.hpp>

// This one declaration makes the slider, the option, the help and the saved form.
constexpr bp::Parameter speed{.id = "speed",
                              .type = bp::Type::integer,
                              .label = "Speed",
                              .unit = "samples a frame",
                              .fallback = "8",
                              .minimum = 0,
                              .maximum = 64,
                              .help = "How fast the ramp moves."};

constexpr bp::PictureFormat format{.width = 1920, .height = 1080};

struct Source : bp::Node {
    explicit Source(bp::Setup& setup) {
        setup.output.set_format(format);
        setup.output.rate = 25;
        setup.output.frames = 100;
    }

    // Frames are made in any order, so all that moves comes from the frame's number.
    [[nodiscard]] bp::Frame render(const bp::Call& call) const override {
        const std::int64_t shift = call.frame_number() * call.integer(speed);
        std::vector<float> luma(format.width); // 0 is black, 1 is white.
        for (int x = 0; x < format.width; ++x) {
            luma[x] = static_cast<float>((x + shift) % format.width) / (format.width - 1);
        }
        const std::vector<float> no_colour(format.shape(1).width);
        bp::NewFrame output = call.new_frame(format.shapes());
        for (int y = 0; y < format.height; ++y) {
            bp::write_row(output, format, 0, y, luma);
            bp::write_row(output, format, 1, y, no_colour);
            bp::write_row(output, format, 2, y, no_colour);
        }
        return output;
    }
};

BP_MODULE(bp::define<Source>(
    {.id = "@ID@", .kind = BP_KIND_SOURCE, .title = "@TITLE@", .parameters = {speed}}))
