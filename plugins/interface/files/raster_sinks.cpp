// The writers of .sdi and .sdis files.
#include "base/files.hpp"
#include "interface/plugins.hpp"
#include "sdi/serial.hpp"
#include "sdi/stream_facts.hpp"

namespace bp::sdi {
namespace {

class ParallelSink final : public Consumer {
public:
    explicit ParallelSink(const Setup& setup) : input_(setup), file_(setup.path()) {}

    void consume(const Call& call) override {
        const Frame frame = call.input();
        base::Pieces pieces;
        pieces.add(frame);
        file_.write(std::move(pieces));
    }

    void drain(const Call& /*call*/) override { file_.close(); }

private:
    RasterInput input_;
    base::OutputFile file_;
};

class SerialSink final : public Consumer {
public:
    explicit SerialSink(const Setup& setup) : input_(setup), file_(setup.path()) {}

    void consume(const Call& call) override {
        // Little enough to stay in the processor's cache.
        constexpr std::size_t enough_to_write = 1 << 18;
        const Frame frame = call.input();
        for (int line = 1; line <= input_.raster->lines(); ++line) {
            serialiser_.add(input_.words_of(frame).line(line), bytes_);
            if (bytes_.size() >= enough_to_write) {
                file_.write(bytes_);
                bytes_.clear();
            }
        }
    }

    void drain(const Call& /*call*/) override {
        serialiser_.finish(bytes_);
        file_.write(bytes_);
        file_.close();
    }

private:
    RasterInput input_;
    base::OutputFile file_;
    Serialiser serialiser_;
    std::string bytes_;
};

} // namespace

PluginPtr parallel_sink() {
    return define<ParallelSink>({.id = "sdi",
                                 .kind = BP_KIND_SINK,
                                 .title = "SDI word writer",
                                 .summary = "Writes every 10-bit word of a raster in two bytes.",
                                 .extensions = "sdi",
                                 .flags = BP_USES_PATH});
}

PluginPtr serial_sink() {
    return define<SerialSink>(
        {.id = "sdi-serial",
         .kind = BP_KIND_SINK,
         .title = "SDI bit writer",
         .summary = "Writes a raster as the scrambled bits of the serial interface.",
         .extensions = "sdis",
         .flags = BP_USES_PATH});
}

} // namespace bp::sdi
