// Scopes that tint each macroblock of a DV picture by how it is coded.
#include "dv100/inspect/frames.hpp"
#include "signal/overlay.hpp"

#include <backporch/plot.hpp>
#include <fmt/core.h>

namespace bp::dv100 {
namespace {

using signal::Band;
using signal::heat_ramp;

struct Tint {
    dif::Place place;
    std::uint32_t colour = 0;
};

struct Marks {
    std::vector<Tint> tints;
    Legend legend;
};

Marks by_status(const dif::Picture& picture, const Context& context) {
    const std::vector<Health> health = health_of_blocks(picture, context);
    Marks marks;
    for (const dif::Segment& segment : dif::segments_of(picture.system(), picture.half())) {
        for (int member = 0; member < dif::segment_macroblocks; ++member) {
            if (const std::uint32_t colour = colour_of(health[segment.block + member]);
                colour != 0) {
                marks.tints.push_back({segment.places.at(member), colour});
            }
        }
    }
    for (const auto& [colour, words] : {std::pair(concealed_colour, "concealed by the deck"),
                                        {lost_colour, "flagged or impossible"},
                                        {absent_colour, "missing"}}) {
        if (const auto count = std::ranges::count(marks.tints, colour, &Tint::colour); count > 0) {
            marks.legend.add(fmt::format("{} {}", count, words), colour);
        }
    }
    if (marks.tints.empty()) {
        marks.legend.add("No macroblock is lost or concealed");
    }
    return marks;
}

using FigureOf = int (*)(const Macroblock&, const MacroblockReading&);

Marks by_figure(const dif::Picture& picture, const Context& context, const char* title,
                std::span<const Band> bands, FigureOf figure_of) {
    Marks marks;
    if (!picture.system().is_dv100()) {
        marks.legend.add(
            fmt::format("This is {}; only DV100 is decoded here", picture.system().name));
        return marks;
    }
    const std::vector<dif::Segment>& segments = dif::segments_of(picture.system(), picture.half());
    marks.tints.resize(dif::segment_macroblocks * segments.size());
    context.parallel_for(static_cast<int>(segments.size()), [&](int index) {
        const Examination found(picture, segments[index]);
        for (int member = 0; member < dif::segment_macroblocks; ++member) {
            const int figure = figure_of(found.macroblocks.at(member), found.reading.at(member));
            marks.tints[(index * dif::segment_macroblocks) + member] = {
                segments[index].places.at(member),
                is_lost(found.health.at(member)) ? 0 : band_of(bands, figure).colour};
        }
    });
    marks.legend.add(title);
    for (const Band& band : bands) {
        const auto count =
            static_cast<double>(std::ranges::count(marks.tints, band.colour, &Tint::colour));
        marks.legend.add(fmt::format("{}: {:.0f}%", band.words,
                                     100 * count / static_cast<double>(marks.tints.size())),
                         band.colour);
    }
    return marks;
}

Marks by_quantiser(const dif::Picture& picture, const Context& context) {
    static constexpr std::array bands{
        Band{2, heat_ramp[0], "1 to 2"},    Band{4, heat_ramp[1], "3 to 4"},
        Band{8, heat_ramp[2], "5 to 8"},    Band{16, heat_ramp[3], "9 to 16"},
        Band{32, heat_ramp[4], "17 to 32"}, Band{0, heat_ramp[5], "over 32"}};
    return by_figure(picture, context, "Mean step of the luma", bands,
                     [](const Macroblock& macroblock, const MacroblockReading& /*reading*/) {
                         const auto& steps = macroblock.steps;
                         return (steps[0] + steps[1] + steps[2] + steps[3] + 2) / luma_blocks;
                     });
}

Marks by_mode(const dif::Picture& picture, const Context& context) {
    static constexpr std::array bands{Band{0, heat_ramp[0], "frame"},
                                      Band{1, heat_ramp[4], "field"}};
    return by_figure(picture, context, "DCT mode", bands,
                     [](const Macroblock& macroblock, const MacroblockReading& /*reading*/) {
                         return macroblock.by_fields ? 1 : 0;
                     });
}

Marks by_bits(const dif::Picture& picture, const Context& context) {
    static constexpr std::array bands{
        Band{256, heat_ramp[0], "up to 256"},    Band{448, heat_ramp[1], "257 to 448"},
        Band{608, heat_ramp[2], "449 to 608"},   Band{768, heat_ramp[3], "609 to 768"},
        Band{1024, heat_ramp[4], "769 to 1024"}, Band{0, heat_ramp[5], "over 1024"}};
    return by_figure(picture, context, "Bits used; its own block has 608", bands,
                     [](const Macroblock& /*macroblock*/, const MacroblockReading& reading) {
                         return bits_in(reading);
                     });
}

using Marker = Marks (*)(const dif::Picture&, const Context&);

class Overlay final : public Node {
public:
    Overlay(Setup& setup, Marker marker)
        : stream_(setup.input()), format_(stream_.picture()), marker_(marker) {}

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame frame = call.input();
        const auto picture = blocks_of(frame, stream_);
        Marks marks;
        if (picture && picture->system().width == format_.width &&
            picture->system().height == format_.height && format_.depth == 8) {
            marks = marker_(*picture, call);
        } else {
            marks.legend.add("No DIF blocks at this point");
        }
        NewFrame result = marks.tints.empty() ? NewFrame::derived_from(frame) : call.copy_of(frame);
        signal::Tinter tinter(result, format_);
        for (const Tint& tint : marks.tints) {
            if (tint.colour == 0) {
                continue;
            }
            const signal::Patch patch{tint.place.x, tint.place.y, tint.place.width,
                                      tint.place.height};
            tinter.tint(patch, tint.colour);
            if (marker_ == by_status) {
                // So that a mark stands out from a picture of its own colour.
                tinter.outline(patch, 0, 1);
            }
        }
        marks.legend.attach_to(result);
        return result;
    }

private:
    Stream stream_;
    PictureFormat format_;
    Marker marker_;
};

PluginPtr overlay(const char* id, const char* title, const char* summary, Marker marker) {
    return define<Overlay>(
        {.id = id, .kind = BP_KIND_SCOPE, .title = title, .summary = summary, .flags = BP_OVERLAY},
        marker);
}

} // namespace

PluginPtr status_overlay() {
    return overlay("dif-status", "DV errors",
                   "Marks the macroblocks of DV that are lost or that the deck concealed.",
                   by_status);
}

PluginPtr quantiser_overlay() {
    return overlay("dif-quantiser", "DV100 quantiser",
                   "Colours each macroblock by how coarsely it is coded.", by_quantiser);
}

PluginPtr mode_overlay() {
    return overlay("dif-mode", "DV100 DCT mode",
                   "Shows which macroblocks are coded by frame and which by fields.", by_mode);
}

PluginPtr bits_overlay() {
    return overlay("dif-bits", "DV100 bits used",
                   "Colours each macroblock by the bits that it takes.", by_bits);
}

} // namespace bp::dv100
