// The vectorscope of NTSC and PAL, locked to the burst.
#include "scopes/scopes.hpp"
#include "scopes/signal/plane.hpp"
#include "scopes/signal/vectors.hpp"
#include "scopes/vector_graticule.hpp"

#include <fmt/core.h>

namespace bp::scopes {
namespace {

constexpr std::size_t most_lines = 144;

class SubcarrierScope final : public PlaneScope {
public:
    explicit SubcarrierScope(Setup& setup)
        : PlaneScope(setup), shown_(picture_lines(most_lines)),
          finder_(input(), {5.1, scanning().picture.to + 0.6}, shown_.size() == 1 ? 0.04 : 0.15) {
        const double gain = setup.number(vector_gain_parameter);
        const double amplitude = target_amplitude(setup);
        const double reach = vector_reach / gain;
        add_plane(reach, shown_.size(), finder_.points());
        std::vector<std::string> caption{title(), fmt::format("{:g}%", 100 * amplitude)};
        if (gain != 1) {
            caption.push_back(fmt::format("gain ×{:.3g}", gain));
        }
        if (shown_.size() > 1) {
            caption.push_back(fmt::format("{} lines", shown_.size()));
        }
        set_graticule({-reach, reach, "U mV"}, {-reach, reach, "V mV"}, true,
                      subcarrier_graticule(system(), input().levels(), amplitude, gain),
                      std::move(caption));
    }

private:
    void draw(Sight& sight) const override {
        const analogue::Subcarrier subcarrier =
            find_subcarrier(sight.signal.chroma, sight.sync, system());
        if (subcarrier.burst_millivolts == 0) {
            sight.caption.insert(sight.caption.begin() + 1, "no burst to lock to");
        }
        for (std::size_t index = 0; index < shown_.size(); ++index) {
            const auto [u, v] =
                finder_.find(sight.signal.chroma, sight.sync, subcarrier, shown_[index]);
            plot(sight, index, u, v);
        }
    }

    std::vector<int> shown_;
    VectorFinder finder_;
};

} // namespace

std::unique_ptr<NodeBase> make_signal_vectorscope(Setup& setup) {
    if (analogue::Input(setup).system->colour == analogue::Colour::secam) {
        return make_deviation_plane(setup);
    }
    return std::make_unique<SubcarrierScope>(setup);
}

} // namespace bp::scopes
