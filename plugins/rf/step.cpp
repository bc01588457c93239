// The `rf` step: a programme through a transmitter and a receiver.
#include "analogue/run.hpp"
#include "analogue/standard_definition.hpp"
#include "rf/parameters.hpp"
#include "rf/plugins.hpp"
#include "signal/relay.hpp"

#include <fmt/core.h>

namespace bp::rf {
namespace {

constexpr Parameter colour_parameter{
    .id = "colour",
    .type = Type::choice,
    .label = "Colour",
    .fallback = "auto",
    .choices = analogue::system_choices,
    .help = "How pictures are encoded. Auto is SECAM for systems D, K and L, NTSC for M, PAL-N "
            "for N, and else PAL."};

std::string colour_for(const Setup& setup) {
    const int lines = analogue::require_standard_definition(setup.input()).lines;
    const auto require_lines = [lines](std::string_view title, int wanted) {
        if (wanted != lines) {
            throw Refusal(
                fmt::format("{} has {} lines, but these pictures are for {}; add the step "
                            "convert:to={} before it",
                            title, wanted, lines, wanted == 625 ? "576i25" : "486i29.97"));
        }
    };
    std::string colour = setup.text(colour_parameter);
    if (colour != "auto") {
        const analogue::System& system = analogue::system_named(colour);
        require_lines(system.title, system.scanning->lines);
    }
    if (const std::string name = setup.text(system_parameter); name != "auto") {
        const System& system = system_named(name);
        require_lines(fmt::format("system {}", system.title), system.lines);
        return colour == "auto" ? std::string(system.colour) : colour;
    }
    return colour;
}

int add_chain(const Setup& setup) {
    const bool is_composite = setup.input().format<CompositeFormat>().has_value();
    if (is_composite && setup.text(colour_parameter) != "auto") {
        throw Refusal("its input is a composite signal already, so it takes no colour");
    }
    int last = is_composite ? 0 : setup.add_input("composite-encode:system=" + colour_for(setup));
    last = setup.add_input(
        signal::relayed("rf-transmit", setup, transmitter_parameters()).to_string(), last);
    last = setup.add_input(signal::relayed("rf-receive", setup, receiver_parameters()).to_string(),
                           last);
    if (!is_composite) {
        last = setup.add_input("composite-decode", last);
        signal::require_size_of_input(setup, last);
    }
    return last;
}

class Link final : public Node {
public:
    explicit Link(Setup& setup) : received_(add_chain(setup)) {
        setup.output = setup.input(received_);
        setup.makes_sound = setup.output.sound.has_value();
    }

    void request(const Call& call) const override {
        call.need_frame(received_, call.frame_number());
    }

    [[nodiscard]] Frame render(const Call& call) const override { return call.input(received_); }

    void request_sound(const Call& call) const override {
        call.need_sound(received_, call.samples());
    }

    [[nodiscard]] Frame render_sound(const Call& call) const override {
        return call.fetch_sound(received_, call.samples());
    }

private:
    int received_;
};

} // namespace

PluginPtr link_step() {
    std::vector<Parameter> parameters = transmitter_parameters();
    std::ranges::copy(receiver_parameters(), std::back_inserter(parameters));
    parameters.push_back(colour_parameter);
    return define<Link>({.id = "rf",
                         .title = "Transmitter and receiver",
                         .summary =
                             "Broadcasts a composite signal or SD pictures, with their sound, "
                             "in an analogue channel, and receives them again.",
                         .parameters = std::move(parameters)});
}

} // namespace bp::rf
