// The `tape` step: a deck, with what a signal or a picture needs on its way in and out.
#include "analogue/scanning.hpp"
#include "signal/relay.hpp"
#include "tape/parameters.hpp"
#include "tape/plugins.hpp"

#include <fmt/core.h>

namespace bp::tape {
namespace {

void require_standard_definition(const Stream& input) {
    const PictureFormat picture = input.picture();
    const bool is_625 = picture.height == 576 && input.rate == analogue::scanning_625.rate;
    const bool is_525 = (picture.height == 480 || picture.height == 486) &&
                        input.rate == analogue::scanning_525.rate;
    if (!is_625 && !is_525) {
        throw Refusal(fmt::format(
            "it records 576 lines at 25 frames a second, or 480 or 486 at 29.97, not {} at {:.4g}; "
            "add the step convert:to=576i25 or convert:to=486i29.97 before it",
            picture.height, input.rate.to_double()));
    }
}

class Tape final : public Node {
public:
    explicit Tape(Setup& setup) {
        const std::string deck = signal::relayed("tape-deck", setup, deck_parameters()).to_string();
        if (setup.input().format<CompositeFormat>()) {
            played_ = setup.add_input(deck, setup.add_input("timebase"));
        } else {
            require_standard_definition(setup.input());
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
