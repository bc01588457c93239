// The `tape` step: a deck, with what a signal or a picture needs on its way in and out.
#include "analogue/standard_definition.hpp"
#include "signal/relay.hpp"
#include "tape/parameters.hpp"
#include "tape/plugins.hpp"

namespace bp::tape {
namespace {

class Tape final : public Node {
public:
    explicit Tape(Setup& setup) {
        const std::string deck = signal::relayed("tape-deck", setup, deck_parameters()).to_string();
        if (setup.input().format<CompositeFormat>()) {
            played_ = setup.add_input(deck, setup.add_input("timebase"));
        } else {
            analogue::require_standard_definition(setup.input());
            const bool has_yc_sockets = setup.text(format_parameter) == "s-vhs";
            const int signal =
                setup.add_input(has_yc_sockets ? "composite-encode:yc=on" : "composite-encode");
            // The deck has unity gain, but it misshapes sync and burst, by which levels would be
            // set.
            played_ =
                setup.add_input("composite-decode:agc=off,acc=off", setup.add_input(deck, signal));
            signal::require_size_of_input(setup, played_);
        }
        setup.output = setup.input(played_);
    }

    void request(const Call& call) const override { call.need_frame(played_, call.frame_number()); }

    [[nodiscard]] Frame render(const Call& call) const override { return call.input(played_); }

private:
    int played_ = 0;
};

} // namespace

PluginPtr tape_step() {
    return define<Tape>({.id = "tape",
                         .title = "Video tape",
                         .summary =
                             "Records a composite signal or SD pictures on VHS or S-VHS, with "
                             "FM luma and colour-under, and plays them back.",
                         .parameters = deck_parameters()});
}

} // namespace bp::tape
