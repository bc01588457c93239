// Three plugins that between them use the rest of the interface.
#include <backporch/plugin.hpp>

namespace {

using namespace bp;

constexpr Parameter word{
    .id = "word", .type = Type::choice, .fallback = "note", .choices = "note|hint"};

/// Frame n is the code n, at 8 bits.
struct Steps : Node {
    static constexpr PictureFormat format{.width = 64, .height = 16, .depth = 8};
    static constexpr Timecode start{900'000, 25, false};

    explicit Steps(Setup& setup) {
        setup.output.set_format(format);
        setup.output.frames = 8;
        setup.output.timecode = start;
        setup.output.sound = SoundFormat{.samples = 8 * 1920, .channels = 1};
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        NewFrame frame = call.new_frame(format.shapes());
        call.parallel_for(3 * format.height, [&](int row) {
            std::ranges::fill(frame.write<std::uint8_t>(row % 3).row(row / 3), call.frame_number());
        });
        frame.set_side(start + call.frame_number());
        return frame;
    }

    [[nodiscard]] Frame render_sound(const Call& call) const override {
        NewFrame sound = call.new_sound(1);
        std::ranges::fill(sound.write_channel(0), 0.25F);
        return sound;
    }
};

/// The first sample is a running total, which starts again at every fourth frame.
struct Echo : SequentialNode {
    Echo() = default;
    explicit Echo(Setup& setup) {
        PictureFormat format = setup.input().picture();
        format.depth = 10;
        setup.output.set_format(format);
        setup.require(setup.output);
        std::ignore = setup.add_input("format");
    }

    Frame render(const Call& call) override {
        call.stop_if_cancelled();
        NewFrame output = call.copy_of(call.input(1));
        std::uint16_t& first = output.write<std::uint16_t>(0).at(0, 0);
        total = first + (call.frame_number() % 4 == 0 ? 0 : total);
        first = static_cast<std::uint16_t>(total % 1024);
        call.publish("total", total);
        return output;
    }
    [[nodiscard]] std::int64_t restart_point(std::int64_t frame) const override {
        return frame / 4 * 4;
    }
    void reset(const Call& /*call*/) override { total = 1000; }
    [[nodiscard]] std::unique_ptr<SequentialNode> fork() const override {
        return std::make_unique<Echo>();
    }

    int total = 0;
};

struct Tell : Consumer {
    explicit Tell(Setup& setup) {
        if (setup.input().picture().depth != 10) {
            throw Refusal("it needs 10 bits");
        }
        setup.note("a " + setup.text(word));
        setup.log("a line");
    }

    void consume(const Call& call) override {
        const Frame sound = call.fetch_sound(0, {0, 1});
        const Frame frame = NewFrame::derived_from(call.input());
        const double level = levels.emplace_back(frame.plane<std::uint16_t>(0).at(0, 0));
        call.report("sound", sound.channel(0)[0]);
        call.report("last", frame.side<Timecode>().value_or(Timecode()).to_string());
        call.report(Graph{"Level", "codes", 0, 1023}, level, level);
        if (level > 50) {
            call.report(Event{"high", {call.frame_number(), call.frame_number() + 1}});
        }
    }

    void drain(const Call& call) override {
        call.report("levels", levels);
        call.report(Check{"high", "High"});
    }

    std::vector<double> levels;
};

} // namespace

BP_MODULE(define<Steps>({.id = "steps", .kind = BP_KIND_SOURCE}), define<Echo>({.id = "echo"}),
          define<Tell>({.id = "tell", .kind = BP_KIND_METER, .parameters = {word}}))
