// One small plugin for each thing that the engine promises. Pictures are flat, so each frame
// stands for one number.
#include <backporch/plugin.hpp>

namespace {

using namespace bp;

constexpr PictureFormat small{.width = 16, .height = 8, .depth = 8};
constexpr Parameter frames{.id = "frames", .type = Type::integer, .fallback = "100"};
constexpr Parameter at{.id = "at", .type = Type::integer, .fallback = "0"};
constexpr Parameter amount{
    .id = "amount", .fallback = "0", .minimum = -100, .maximum = 100, .keyframes = true};
constexpr Parameter with{.id = "with", .type = Type::clip, .required = true};

int value_of(const Frame& frame) {
    return frame.plane<std::uint8_t>(0).at(0, 0);
}

NewFrame flat(const Call& call, std::int64_t value, const PictureFormat& format = small) {
    NewFrame frame = call.new_frame(format.shapes());
    for (int index = 0; index < 3; ++index) {
        const auto plane = frame.write<std::uint8_t>(index);
        for (int y = 0; y < plane.height; ++y) {
            std::ranges::fill(plane.row(y), static_cast<std::uint8_t>(index == 0 ? value : 128));
        }
    }
    return frame;
}

/// Frame n is n; sample n is n / 2^20 on the left and its negative on the right.
struct Count : Node {
    explicit Count(Setup& setup) {
        setup.output.frames = setup.integer(frames);
        setup.output.set_format(small);
        setup.output.sound = SoundFormat{.samples = setup.output.frames * 1920};
    }
    [[nodiscard]] Frame render(const Call& call) const override {
        return flat(call, call.frame_number());
    }
    [[nodiscard]] Frame render_sound(const Call& call) const override {
        NewFrame sound = call.new_sound(2);
        for (std::int64_t i = 0; i < call.samples().count(); ++i) {
            sound.write_channel(0)[i] = static_cast<float>(call.samples().first + i) / 0x1p20F;
            sound.write_channel(1)[i] = -sound.channel(0)[i];
        }
        return sound;
    }
};

struct Add : Node {
    explicit Add(Setup& /*setup*/) {}
    [[nodiscard]] Frame render(const Call& call) const override {
        return flat(call, value_of(call.input()) + std::lround(call.number(amount)));
    }
};

struct ToComposite : Node {
    static constexpr CompositeFormat format{"pal", {17'734'475, 1}, 32, 2, 4};
    explicit ToComposite(Setup& setup) { setup.output.set_format(format); }
    [[nodiscard]] Frame render(const Call& call) const override {
        const auto value = static_cast<std::int16_t>(-value_of(call.input()));
        NewFrame frame = call.new_frame(format.shapes());
        std::ranges::fill(frame.write<std::int16_t>(0).row(0), 0);
        std::ranges::fill(frame.write<std::int16_t>(1).row(0), value);
        return frame;
    }
};

struct ToRaster : Node {
    static constexpr RasterFormat format{"576i25", 1728, 625};
    explicit ToRaster(Setup& setup) {
        if (!setup.input().format<CompositeFormat>()) {
            throw Refusal("it needs composite, but its input is " + setup.input().kind_name());
        }
        setup.output.set_format(format);
    }
    [[nodiscard]] Frame render(const Call& call) const override {
        const int value = -call.input().plane<std::int16_t>(1).at(31, 0);
        NewFrame frame = call.new_frame(format.shapes());
        frame.write<std::uint16_t>(0).at(1727, 624) = static_cast<std::uint16_t>(4 * value);
        return frame;
    }
};

/// Each frame has as many bytes as the raster's last word says, and one more.
struct ToData : Node {
    explicit ToData(Setup& setup) { setup.output.set_format(DataFormat{"bytes"}); }
    [[nodiscard]] Frame render(const Call& call) const override {
        return call.new_frame({{call.input().plane<std::uint16_t>(0).at(1727, 624) + 1, 1, 1}});
    }
};

/// Gives every frame one record of each lifetime, and marks one as damaged.
struct Tag : Node {
    explicit Tag(Setup& /*setup*/) {}
    [[nodiscard]] Frame render(const Call& call) const override {
        NewFrame frame = NewFrame::derived_from(call.input());
        const std::string number = std::to_string(call.frame_number());
        frame.set_side_bytes("trial.lasting/1", number, 0);
        frame.set_side_bytes("trial.samples/1", number, BP_SIDE_OF_SAMPLES);
        frame.set_side_bytes("trial.geometry/1", number, BP_SIDE_OF_GEOMETRY);
        frame.set_side_bytes("trial.rate/1", number, BP_SIDE_OF_RATE);
        if (call.frame_number() == call.integer(at)) {
            frame.mark_damaged("a scratch");
        }
        return frame;
    }
};

/// The sum of its input, a clip, and its input put through another plugin.
struct Mix : Node {
    explicit Mix(Setup& setup) : added(setup.add_input("add:amount=10")) {}
    [[nodiscard]] Frame render(const Call& call) const override {
        return flat(call, value_of(call.input(0)) + value_of(call.input(1)) +
                              value_of(call.input(added)));
    }
    int added;
};

/// The picture is the number of the frame's first sample, over 960; the sound comes 100 late.
struct Listen : Node {
    explicit Listen(Setup& setup) : input(setup.input()) { setup.makes_sound = true; }
    [[nodiscard]] Frame render(const Call& call) const override {
        const Span samples = input.samples_of({call.frame_number(), call.frame_number() + 1});
        return flat(call, std::lround(call.fetch_sound(0, samples).channel(0)[0] * 0x1p20F / 960));
    }
    [[nodiscard]] Frame render_sound(const Call& call) const override {
        return call.fetch_sound(0, {call.samples().first - 100, call.samples().end - 100});
    }
    Stream input;
};

/// Each frame names the next one to fetch, three times over.
struct Chase : Node {
    explicit Chase(Setup& /*setup*/) {}
    [[nodiscard]] Frame render(const Call& call) const override {
        Frame frame = call.input();
        for (int hop = 0; hop < 3; ++hop) {
            frame = call.fetch_frame(0, value_of(frame));
        }
        return frame;
    }
};

/// Adds up pairs of frames.
struct Halve : Node {
    explicit Halve(Setup& setup) {
        setup.output.frames /= 2;
        setup.output.rate = setup.output.rate / 2;
    }
    void request(const Call& call) const override {
        call.need_frame(0, 2 * call.frame_number());
        call.need_frame(0, (2 * call.frame_number()) + 1);
    }
    [[nodiscard]] Frame render(const Call& call) const override {
        return flat(call, value_of(call.fetch_frame(0, 2 * call.frame_number())) +
                              value_of(call.fetch_frame(0, (2 * call.frame_number()) + 1)));
    }
};

/// Its width is the value of one frame of its input.
struct Sniff : Node {
    explicit Sniff(Setup& setup) {
        format.width = value_of(setup.fetch_frame(0, setup.integer(at)));
        setup.output.set_format(format);
    }
    [[nodiscard]] Frame render(const Call& call) const override { return flat(call, 1, format); }
    PictureFormat format = small;
};

struct WantTenBits : Node {
    explicit WantTenBits(Setup& setup) {
        PictureFormat format = setup.input().picture();
        format.depth = 10;
        setup.output.set_format(format);
        setup.require(setup.output);
    }
};

/// A running total that starts again at every tenth frame.
struct Total : SequentialNode {
    Total() = default;
    explicit Total(Setup& /*setup*/) {}
    Frame render(const Call& call) override {
        const int value = value_of(call.input());
        total = value + (call.frame_number() % 10 == 0 ? 0 : total);
        return flat(call, total % 251);
    }
    [[nodiscard]] std::int64_t restart_point(std::int64_t frame) const override {
        return frame / 10 * 10;
    }
    void reset(const Call& /*call*/) override { total = -1000; }
    [[nodiscard]] std::unique_ptr<SequentialNode> fork() const override {
        return std::make_unique<Total>();
    }
    int total = 0;
};

/// Throws at one frame, and delivers the wrong size at the next.
struct Fail : Node {
    explicit Fail(Setup& /*setup*/) {}
    [[nodiscard]] Frame render(const Call& call) const override {
        if (call.frame_number() == call.integer(at)) {
            throw std::runtime_error("it tripped");
        }
        return call.frame_number() == call.integer(at) + 1 ? call.new_frame({{1, 1, 1}})
                                                           : call.input();
    }
};

struct Talk : Node {
    explicit Talk(Setup& /*setup*/) {}

    [[nodiscard]] Frame render(const Call& call) const override {
        const int value = value_of(call.input());
        call.log("it is " + std::to_string(value));
        call.publish("square", value * value, "V");
        return call.input();
    }
};

/// Objects to the frames above 6.
struct Tally : Consumer {
    explicit Tally(Setup& /*setup*/) {}

    void consume(const Call& call) override {
        const int value = value_of(call.input());
        sum += value;
        call.report(Graph{"Value", "", 0, 255}, value, value);
        if (value > 6) {
            call.report(Event{"high", {call.frame_number(), call.frame_number() + 1}});
        }
    }

    void drain(const Call& call) override {
        call.report("sum", sum);
        call.report("word", "done");
        call.report("list", std::array{1.0, 2.5});
        call.report(Check{"high", "High"});
    }

    int sum = 0;
};

} // namespace

BP_MODULE(define<Count>({.id = "count", .kind = BP_KIND_SOURCE, .parameters = {frames}}),
          define<Add>({.id = "add", .parameters = {amount}}),
          define<ToComposite>({.id = "to-composite"}), define<ToRaster>({.id = "to-raster"}),
          define<ToData>({.id = "to-data"}), define<Tag>({.id = "tag", .parameters = {at}}),
          define<Mix>({.id = "mix", .parameters = {with}}), define<Listen>({.id = "listen"}),
          define<Chase>({.id = "chase"}), define<Halve>({.id = "halve"}),
          define<Sniff>({.id = "sniff", .parameters = {at}}),
          define<WantTenBits>({.id = "want-ten-bits"}), define<Total>({.id = "total"}),
          define<Talk>({.id = "talk"}), define<Tally>({.id = "tally", .kind = BP_KIND_METER}),
          define<Fail>({.id = "fail", .parameters = {at}}))
