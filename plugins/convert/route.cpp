// The `route` step: chooses, orders and adds up sound channels.
#include "base/failure.hpp"
#include "convert/steps.hpp"
#include "signal/routing.hpp"

#include <fmt/core.h>

namespace bp::convert {
namespace {

constexpr Parameter channels{.id = "channels",
                             .type = Type::text,
                             .label = "Channels",
                             .fallback = "all",
                             .help =
                                 "What each output takes, with / between: 2/1/3+4/- swaps the "
                                 "first two, adds up the next two, and ends with a silent one."};

signal::Routing typed_routing(const Setup& setup) try {
    return signal::Routing::parse(setup.text(channels));
} catch (const Failure& failure) {
    throw failure.in(channels.id);
}

bool keeps_places(const signal::Routing& routing, int inputs) {
    bool keeps = std::ssize(routing.outputs) == inputs;
    for (int channel = 0; keeps && channel < inputs; ++channel) {
        keeps = routing.outputs[channel] == std::vector{channel};
    }
    return keeps;
}

class Route final : public Node {
public:
    explicit Route(Setup& setup) : routing_(for_the_host([&] { return typed_routing(setup); })) {
        setup.passes_frames = true;
        if (routing_.is_straight()) {
            return;
        }
        const int inputs = setup.output.sound ? setup.output.sound->channels : 0;
        if (inputs == 0) {
            throw Refusal("it routes sound, and its input has none");
        }
        for (const std::vector<int>& sum : routing_.outputs) {
            if (!sum.empty() && sum.back() >= inputs) {
                throw Refusal(
                    fmt::format("channels: channel {} is asked for, but there are only {}",
                                sum.back() + 1, inputs));
            }
        }
        if (const std::vector<int> dropped = routing_.dropped(inputs); !dropped.empty()) {
            setup.warn(signal::channel_list_is(dropped) + " dropped");
        }
        SoundFormat& sound = *setup.output.sound;
        sound.channels = static_cast<int>(routing_.outputs.size());
        if (!keeps_places(routing_, inputs) && std::exchange(sound.layout, 0) != 0 && inputs > 2) {
            setup.note("the channels lose their labels as a surround mix");
        }
        setup.makes_sound = true;
    }

    void request_sound(const Call& call) const override { call.need_sound(0, call.samples()); }

    [[nodiscard]] Frame render_sound(const Call& call) const override {
        const Frame source = call.fetch_sound(0, call.samples());
        NewFrame result = call.new_sound(static_cast<int>(routing_.outputs.size()));
        for (int output = 0; output < std::ssize(routing_.outputs); ++output) {
            const std::span<float> sum = result.write_channel(output);
            for (const int input : routing_.outputs[output]) {
                std::ranges::transform(sum, source.channel(input), sum.begin(), std::plus());
            }
        }
        return result;
    }

private:
    signal::Routing routing_;
};

} // namespace

PluginPtr route_step() {
    return define<Route>({.id = "route",
                          .title = "Route sound",
                          .summary = "Chooses, orders and adds up sound channels.",
                          .parameters = {channels}});
}

} // namespace bp::convert
