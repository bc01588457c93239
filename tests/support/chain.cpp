#include "support/chain.hpp"

#include "graph/builder.hpp"
#include "support/files.hpp"

namespace bp::test {

struct Chain::State {
    std::shared_ptr<graph::Engine> engine;
    graph::NodeRef node;
};

namespace {

/// Each source gets an engine of its own, so that no test is answered from another's cache.
std::shared_ptr<graph::Engine> new_engine() {
    return std::make_shared<graph::Engine>(
        graph::Engine::Options{.plugins = {build_folder() / "bin/plugins", {}}});
}

class DrawnSource : public Node {
public:
    DrawnSource(Setup& setup, Drawing drawing) : drawing_(std::move(drawing)) {
        setup.output = drawing_.stream;
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const PictureFormat format = drawing_.stream.picture();
        NewFrame frame = call.new_frame(format.shapes());
        with_sample_type(format, [&]<typename Sample>(Sample) {
            for (int index = 0; index < frame.plane_count(); ++index) {
                fill(frame.write<Sample>(index), call.frame_number(), index);
            }
        });
        return frame;
    }

    [[nodiscard]] Frame render_sound(const Call& call) const override {
        return call.new_sound(drawing_.stream.sound->channels);
    }

private:
    template <typename Sample>
    void fill(const Plane<Sample>& plane, std::int64_t frame, int index) const {
        for (int y = 0; y < plane.height; ++y) {
            for (int x = 0; x < plane.width; ++x) {
                plane.at(x, y) = static_cast<Sample>(drawing_.code(frame, index, x, y));
            }
        }
    }

    Drawing drawing_;
};

} // namespace

Chain Chain::open(const std::string& path, const std::string& source) {
    const auto engine = new_engine();
    const auto reader = source.empty() ? std::nullopt : std::optional(Spec::parse(source));
    return Chain(std::make_shared<State>(engine, graph::Builder(*engine).open({path, reader})));
}

Chain Chain::generate(const std::string& source) {
    return open("", source);
}

Chain Chain::draw(const Drawing& drawing) {
    const auto engine = new_engine();
    const auto plugin = define<DrawnSource>({.id = "drawing", .kind = BP_KIND_SOURCE}, drawing);
    const auto node = graph::Builder(*engine).make({graph::built_in(plugin, "drawing")});
    return Chain(std::make_shared<State>(engine, node));
}

Chain Chain::then(const std::string& step) const {
    const auto node =
        graph::Builder(*state_->engine).add(BP_KIND_STEP, Spec::parse(step), state_->node);
    return Chain(std::make_shared<State>(state_->engine, node));
}

Chain Chain::then(const PluginPtr& plugin) const {
    static std::atomic<int> made = 0;
    const auto node = graph::Builder(*state_->engine)
                          .make({.plugin = graph::built_in(plugin, std::to_string(++made)),
                                 .inputs = {state_->node}});
    return Chain(std::make_shared<State>(state_->engine, node));
}

Chain Chain::scope(const std::string& spec) const {
    const auto node =
        graph::Builder(*state_->engine).add(BP_KIND_SCOPE, Spec::parse(spec), state_->node);
    return Chain(std::make_shared<State>(state_->engine, node));
}

const Stream& Chain::stream() const {
    return state_->node->stream();
}

Frame Chain::frame(std::int64_t number) const {
    return state_->engine->scheduler.request(state_->node, host::Task::frame(number)).wait();
}

Frame Chain::sound(Span samples) const {
    return state_->engine->scheduler.request(state_->node, host::Task::sound(samples)).wait();
}

std::string Chain::notices() const {
    std::string lines;
    for (const graph::Message& message : graph::messages_up_to(state_->node)) {
        lines += message.text + '\n';
    }
    return lines;
}

int code_at(const Frame& frame, int plane, int x, int y) {
    return frame.raw_plane(plane).shape.sample_bytes == 1
               ? frame.plane<std::uint8_t>(plane).at(x, y)
               : frame.plane<std::uint16_t>(plane).at(x, y);
}

std::string samples_of(const Frame& frame) {
    std::string bytes;
    for (int index = 0; index < frame.plane_count(); ++index) {
        const bp_plane plane = frame.raw_plane(index);
        for (int y = 0; y < plane.shape.height; ++y) {
            bytes.append(static_cast<const char*>(plane.data) + (y * plane.stride),
                         static_cast<std::size_t>(plane.shape.width) * plane.shape.sample_bytes);
        }
    }
    return bytes;
}

} // namespace bp::test
