// The `dct` step: pictures as they come back from quantised coefficients.
#include "dct/coder.hpp"
#include "dct/plugins.hpp"

namespace bp::dct {
namespace {

class Step final : public Node {
public:
    explicit Step(Setup& setup) : stream_(setup.input()), format_(stream_.picture()) {}

    [[nodiscard]] Frame render(const Call& call) const override {
        const Coder coder(call, format_);
        NewFrame result = call.new_frame(format_.shapes());
        const Tally tally = coder.run(&result);
        call.publish("Coefficients left", tally.percent_left(), "%");
        call.publish("Estimated size", static_cast<double>(tally.bits) / 1000, "kbit");
        call.publish("Estimated rate", megabits_a_second(tally, stream_, call.frame_number()),
                     "Mbit/s");
        return result;
    }

private:
    Stream stream_;
    PictureFormat format_;
};

} // namespace

PluginPtr step() {
    return define<Step>({.id = "dct",
                         .title = "DCT",
                         .summary = "Transforms blocks of 8 by 8, drops and quantises their "
                                    "coefficients, and transforms them back.",
                         .parameters = coding_parameters()});
}

} // namespace bp::dct
