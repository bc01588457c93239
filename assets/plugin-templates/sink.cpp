#include <backporch/plugin.hpp>

#include <fstream>

// This one declaration makes the control, the option, the help and the saved form.
constexpr bp::Parameter column{.id = "column",
                               .label = "Column",
                               .unit = "% of the width",
                               .fallback = "50",
                               .minimum = 0,
                               .maximum = 100,
                               .help = "Where on the middle line the level is read."};

// Writes a line of text for each frame. The host puts the file in place if all goes well.
struct Sink : bp::Consumer {
    explicit Sink(bp::Setup& setup) : format(setup.require_ycbcr()), file(setup.path()) {}

    // Frames come in order, one at a time.
    void consume(const bp::Call& call) override {
        const std::vector<float> luma = bp::read_row(call.input(), format, 0, format.height / 2);
        const auto x = std::lround(call.number(column) / 100 * (format.width - 1));
        file << "frame " << call.frame_number() << ": " << std::lround(100 * luma[x]) << "%\n";
    }

    void drain(const bp::Call& /*call*/) override {
        file.close();
        if (!file) {
            throw std::runtime_error("the file could not be written");
        }
    }

    bp::PictureFormat format;
    std::ofstream file;
};

BP_MODULE(bp::define<Sink>({.id = "@ID@",
                            .kind = BP_KIND_SINK,
                            .title = "@TITLE@",
                            .extensions = "@ID@",
                            .flags = BP_USES_PATH,
                            .parameters = {column}}))
