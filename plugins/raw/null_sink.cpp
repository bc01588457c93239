// The sink that asks for everything and keeps nothing.
#include "raw/plugins.hpp"

namespace bp::raw {
namespace {

class NullSink : public Consumer {
public:
    explicit NullSink(const Setup& setup) : stream_(setup.input()) {}

    void request(const Call& call) const override {
        const std::int64_t frame = call.frame_number();
        if (stream_.has_frames()) {
            call.need_frame(0, frame);
        }
        if (const Span samples = stream_.samples_of({frame, frame + 1}); samples.count() > 0) {
            call.need_sound(0, samples);
        }
    }
    void consume(const Call& /*call*/) override {}
    void drain(const Call& /*call*/) override {}

private:
    Stream stream_;
};

} // namespace

PluginPtr null_sink() {
    return define<NullSink>({.id = "null",
                             .kind = BP_KIND_SINK,
                             .title = "Nothing",
                             .summary = "Makes every frame and all sound in full, and writes "
                                        "nothing: for timing a chain or finding damage."});
}

} // namespace bp::raw
