// Plugins that go wrong, each in one way. Those that are not at fault copy their input.
#include <backporch/plugin.hpp>

#include <csignal>
#include <cstdio>
#include <thread>

namespace {

using namespace bp;

constexpr std::int64_t bad_frame = 5;
constexpr Parameter divisor{
    .id = "divisor", .type = Type::integer, .fallback = "1", .minimum = 0, .maximum = 9};

void crash() {
    static int* volatile nowhere = nullptr;
    *nowhere = 1; // This is the line that a crash names.
}

/// Does its mischief to the copy of each frame.
struct Step : Node {
    using Mischief = void (*)(const Call&, NewFrame&);

    Step(Setup& setup, Mischief given) : mischief(given) { std::ignore = setup.input().picture(); }

    [[nodiscard]] Frame render(const Call& call) const override {
        NewFrame output = call.copy_of(call.input());
        mischief(call, output);
        return output;
    }

    Mischief mischief;
};

std::uint8_t* bytes_in(const Frame& frame, int plane = 0) {
    return static_cast<std::uint8_t*>(frame.raw_plane(plane).data);
}

PluginPtr always(const char* id, Step::Mischief mischief, std::vector<Parameter> parameters = {}) {
    return define<Step>({.id = id, .parameters = std::move(parameters)}, mischief);
}

template <auto Mischief> PluginPtr on_frame_5(const char* id) {
    return always(id, [](const Call& call, NewFrame& output) {
        if (call.frame_number() == bad_frame) {
            Mischief(call, output);
        }
    });
}

int dig(int depth) {
    std::array<volatile char, 4096> room{};
    return depth < 0 ? 0 : dig(depth + 1) + room.at(depth % room.size());
}

void crash_after_a_word(const Call& /*call*/, NewFrame& /*output*/) {
    std::puts("last words");
    crash();
}

void crash_in_a_loop(const Call& call, NewFrame& /*output*/) {
    call.parallel_for(64, [](int index) { index == 63 ? crash() : void(); });
}

void hang(const Call& /*call*/, NewFrame& /*output*/) {
    std::this_thread::sleep_for(std::chrono::hours(1));
}

void throw_up(const Call& /*call*/, NewFrame& /*output*/) {
    throw std::runtime_error("it tripped");
}

void leave(const Call& /*call*/, NewFrame& /*output*/) {
    std::exit(0);
}

void overflow_the_stack(const Call& /*call*/, NewFrame& output) {
    *bytes_in(output) = static_cast<std::uint8_t>(dig(0));
}

void overrun(const Call& /*call*/, NewFrame& output) {
    const bp_plane plane = output.raw_plane(1);
    bytes_in(output, 1)[plane.stride * plane.shape.height] = 0;
}

void underrun(const Call& /*call*/, NewFrame& output) {
    bytes_in(output)[-1] = 0;
}

void write_the_input(const Call& call, NewFrame& /*output*/) {
    *bytes_in(call.input()) = 0;
}

void exceed_the_range(const Call& /*call*/, NewFrame& output) {
    std::fill_n(bytes_in(output), output.raw_plane(0).shape.sample_bytes, 0xFF);
}

void remember(const Call& call, NewFrame& output) {
    static std::atomic<std::int64_t> last_frame = 0;
    *bytes_in(output) = static_cast<std::uint8_t>(last_frame.exchange(call.frame_number()));
}

void share_scratch(const Call& call, NewFrame& output) {
    static std::atomic<std::int64_t> scratch = 0;
    scratch = call.frame_number();
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
    *bytes_in(output) = static_cast<std::uint8_t>(scratch);
}

void leave_unwritten(const Call& call, NewFrame& output) {
    output = call.new_frame(
        {output.raw_plane(0).shape, output.raw_plane(1).shape, output.raw_plane(2).shape});
}

void divide(const Call& call, NewFrame& /*output*/) {
    if (call.integer(divisor) == 0) {
        std::raise(SIGFPE);
    }
}

/// Takes the chroma to be half as wide as the luma, rounded down.
void expect_even_widths(const Call& /*call*/, NewFrame& output) {
    if (output.raw_plane(0).shape.width % 2 == 1) {
        crash();
    }
}

void leak(const Call& /*call*/, NewFrame& output) {
    output.host()->retain_frame(output.handle());
}

/// Keeps the pointer to each frame until the next.
void write_late(const Call& /*call*/, NewFrame& output) {
    static std::atomic<std::uint8_t*> earlier = nullptr;
    static Frame kept;
    if (std::uint8_t* stale = earlier.exchange(bytes_in(output))) {
        *stale = 0;
    }
    kept = output;
}

struct BornBad : Node {
    explicit BornBad(Setup& /*setup*/) { crash(); }
};

struct DiesBadly : Node {
    explicit DiesBadly(Setup& /*setup*/) {}
    ~DiesBadly() override { crash(); }
};

struct Unclosed : Consumer {
    explicit Unclosed(Setup& setup) { std::fclose(std::fopen(setup.path().c_str(), "w")); }
    ~Unclosed() override { crash(); }
    void consume(const Call& /*call*/) override {}
    void drain(const Call& /*call*/) override {}
};

struct NoNumber : Node {
    explicit NoNumber(Setup& setup) { setup.makes_sound = setup.passes_frames = true; }

    [[nodiscard]] Frame render_sound(const Call& call) const override {
        NewFrame sound = call.new_sound(2);
        sound.write_channel(1)[3] = std::nanf("");
        return sound;
    }
};

/// Frame n is the count of frames since the last tenth.
struct Counter : SequentialNode {
    Counter() = default;
    explicit Counter(Setup& setup) { std::ignore = setup.input().picture(); }

    Frame render(const Call& call) override {
        NewFrame output = call.copy_of(call.input());
        call.frame_number() == bad_frame ? crash() : void();
        count = call.frame_number() % 10 == 0 ? 0 : count + 1;
        *bytes_in(output) = count;
        return output;
    }
    [[nodiscard]] std::int64_t restart_point(std::int64_t frame) const override {
        return frame / 10 * 10;
    }
    void reset(const Call& /*call*/) override { count = 100; }
    [[nodiscard]] std::unique_ptr<SequentialNode> fork() const override {
        return std::make_unique<Counter>();
    }

    std::uint8_t count = 100;
};

} // namespace

BP_MODULE(always("sound", [](const Call& /*call*/, NewFrame& /*output*/) {}),
          on_frame_5<crash_after_a_word>("crash"), on_frame_5<crash_in_a_loop>("crash-in-loop"),
          on_frame_5<hang>("hang"), on_frame_5<throw_up>("throw"), on_frame_5<leave>("exit"),
          on_frame_5<overflow_the_stack>("recurse"), on_frame_5<overrun>("overrun"),
          on_frame_5<underrun>("underrun"), on_frame_5<write_the_input>("write-input"),
          on_frame_5<exceed_the_range>("out-of-range"), always("remember", remember),
          on_frame_5<leak>("leak"), always("write-late", write_late), always("race", share_scratch),
          always("unwritten", leave_unwritten), always("divide", divide, {divisor}),
          always("even-only", expect_even_widths), define<BornBad>({.id = "born-bad"}),
          define<DiesBadly>({.id = "dies-badly"}),
          define<Unclosed>({.id = "unclosed", .kind = BP_KIND_SINK, .flags = BP_USES_PATH}),
          define<NoNumber>({.id = "no-number"}), define<Counter>({.id = "counter"}))
