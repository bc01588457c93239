// Writes bare composite samples.
#include "composite/files/writing.hpp"
#include "composite/plugins.hpp"

#include "base/files.hpp"

#include <fmt/core.h>

namespace bp::composite {
namespace {

class CvbsSink final : public Consumer {
public:
    explicit CvbsSink(const Setup& setup)
        : input_(setup), source_(input_to_write(setup, input_, "CVBS")) {
        if (input_.format.runs == 2) {
            setup.warn(
                "CVBS is one signal, so luma and chroma are added; a .tbc would keep them apart");
        }
        if (input_.format.first_in_sequence != 0) {
            setup.warn(fmt::format("the file starts with colour field {}, not 1",
                                   (2 * input_.format.first_in_sequence) + 1));
        }
        if (is_wide(input_)) {
            setup.note(
                "CVBS does not tell the picture's shape; read it with --from cvbs:aspect=16:9");
        }
        const bool lacks_setup = input_.scanning().lines == 525 && input_.levels().black == 0;
        if (lacks_setup && input_.system->colour == Colour::pal) {
            setup.warn(
                "CVBS cannot tell these levels of PAL-M, which have no set-up; a .tbc would");
        } else if (lacks_setup) {
            setup.note("CVBS does not tell that there is no set-up; decode it with setup=off");
        }
        file_.emplace(setup.path());
    }

    void consume(const Call& call) override {
        const Frame frame = call.input(source_);
        const Signal signal(frame, input_.scanning());
        std::span codes = signal.luma.codes();
        if (signal.is_split()) {
            sum_.resize(codes.size());
            Row millivolts(static_cast<int>(codes.size()), 0);
            signal.read(0, millivolts);
            if (write_millivolts(millivolts.inner(), sum_.data())) {
                call.warn("luma and chroma together go beyond 1 V, and are clipped there");
            }
            codes = sum_;
        }
        base::Pieces pieces;
        pieces.add(codes.data(), codes.size_bytes());
        file_->write(std::move(pieces));
    }

    void drain(const Call& /*call*/) override { file_->close(); }

private:
    Input input_;
    int source_;
    std::vector<std::int16_t> sum_;
    std::optional<base::OutputFile> file_;
};

} // namespace

PluginPtr cvbs_sink() {
    return define<CvbsSink>({.id = "cvbs",
                             .kind = BP_KIND_SINK,
                             .title = "Composite sample writer",
                             .summary =
                                 "Writes a composite signal as signed 16-bit samples at four "
                                 "times its subcarrier.",
                             .extensions = "cvbs",
                             .flags = BP_USES_PATH});
}

} // namespace bp::composite
