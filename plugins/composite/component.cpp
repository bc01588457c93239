// The `component` step: from the voltages of one convention of YPbPr to those of another.
#include "composite/plugins.hpp"

#include "analogue/component.hpp"

namespace bp::composite {
namespace {

using analogue::Convention;

constexpr Parameter from_parameter{
    .id = "from",
    .type = Type::choice,
    .label = "From",
    .fallback = "betacam",
    .choices = analogue::convention_choices,
    .help = "The levels that it has, if its codes stand for the EBU's 700 mV."};
constexpr Parameter to_parameter{
    .id = "to",
    .type = Type::choice,
    .label = "To",
    .fallback = "ebu",
    .choices = analogue::convention_choices,
    .help = "The levels that it gets. Those of the EBU are right for digital video."};

class Component final : public Node {
public:
    explicit Component(Setup& setup)
        : format_(setup.require_ycbcr()),
          from_(analogue::conventions.at(setup.integer(from_parameter))),
          to_(analogue::conventions.at(setup.integer(to_parameter))) {
        setup.passes_frames = &from_ == &to_;
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame source = call.input();
        NewFrame result = call.new_frame(format_.shapes());
        bool clips = false;
        for (int plane = 0; plane < 3; ++plane) {
            const double gain = plane == 0 ? to_.luma.span() / from_.luma.span()
                                           : to_.chroma_millivolts / from_.chroma_millivolts;
            const double offset = plane == 0 ? (to_.luma.black - (gain * from_.luma.black)) /
                                                   analogue::conventions[0].luma.white
                                             : 0;
            const CodeScale codes = CodeScale::of(format_, plane);
            const double reserved = format_.range == Range::limited ? 1 << (format_.depth - 8) : 0;
            const double lowest = (reserved - codes.zero) / codes.span;
            const double highest = (format_.max_code() - reserved - codes.zero) / codes.span;
            for (int row = 0; row < format_.shape(plane).height; ++row) {
                std::vector<float> levels = read_row(source, format_, plane, row);
                for (float& level : levels) {
                    const double exact = offset + (gain * level);
                    clips = clips || exact < lowest || exact > highest;
                    level = static_cast<float>(std::clamp(exact, lowest, highest));
                }
                write_row(result, format_, plane, row, levels);
            }
        }
        if (clips) {
            call.warn(std::string("some levels of ") + to_.title +
                      " lie beyond the codes, and are clipped");
        }
        return result;
    }

private:
    PictureFormat format_;
    const Convention& from_;
    const Convention& to_;
};

} // namespace

PluginPtr component_step() {
    return define<Component>(
        {.id = "component",
         .title = "Component levels",
         .summary = "Converts among the EBU, Betacam and MII levels of analogue YPbPr, as for "
                    "a tape that was captured with the wrong ones.",
         .parameters = {from_parameter, to_parameter}});
}

} // namespace bp::composite
