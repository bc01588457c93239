// The `channel` step: what a link or a recorder does to a composite signal.
#include "channel/distortions.hpp"
#include "channel/disturbances.hpp"
#include "channel/parameters.hpp"
#include "signal/decibels.hpp"

#include <backporch/plugin.hpp>

namespace bp::channel {
namespace {

class Channel final : public Node {
public:
    explicit Channel(Setup& setup) : input_(setup) {
        input_.require_room_for_colour();
        if (setup.text(jitter_ns) != jitter_ns.fallback) {
            input_.facts.is_steady = 0;
            input_.facts.attach_to(setup.output);
        }
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame source = call.input();
        const analogue::Signal signal(source, input_.scanning());
        std::vector<Wire> wires{Wire(call, signal.luma)};
        if (signal.is_split()) {
            wires.emplace_back(call, signal.chroma);
        }
        bend(call, input_, wires.front(), wires.back());
        NewFrame result = call.new_frame(input_.format.shapes());
        for (int run = 0; run < std::ssize(wires); ++run) {
            send(call, run, wires[run]);
            std::atomic_bool clips = false;
            wires[run].in_pieces([&](std::size_t first, std::span<float> samples) {
                if (analogue::write_millivolts(samples,
                                               result.write<std::int16_t>(run).data + first)) {
                    clips = true;
                }
            });
            if (clips) {
                call.warn(analogue::clipping_warning);
            }
        }
        return result;
    }

private:
    void send(const Call& call, int run, Wire& wire) const {
        shape(call, input_, run + 1 == input_.format.runs, wire);
        add_echo(call, input_, wire);
        add_tilts(call, input_, wire);
        add_jitter(call, input_, filter_, wire);
        if (const auto gain = static_cast<float>(signal::amplitude_of(call.number(gain_db)));
            gain != 1) {
            std::ranges::for_each(wire.samples(), [gain](float& sample) { sample *= gain; });
        }
        if (run == 0) {
            add_hum(call, input_, wire);
        }
        add_dropouts(call, input_, run, wire);
        add_noise(call, input_, run, wire);
    }

    Input input_;
    analogue::Interpolator filter_ = analogue::Interpolator::sinc(16);
};

PluginPtr channel_step() {
    return define<Channel>(
        {.id = "channel",
         .title = "Channel",
         .summary = "Spoils a composite signal as a link or a recorder would, by measured amounts.",
         .parameters = {gain_db,      snr_db,        noise_shape,    diff_gain,   diff_phase,
                        nonlinearity, bandwidth_mhz, group_delay_ns, chroma_gain, chroma_delay_ns,
                        echo_db,      echo_us,       echo_inverted,  tilt,        field_tilt,
                        hum_mv,       hum_hz,        jitter_ns,      dropouts,    dropout_us,
                        seed}});
}

} // namespace
} // namespace bp::channel

BP_MODULE(bp::channel::channel_step())
