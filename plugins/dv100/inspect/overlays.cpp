// Scopes that tint each macroblock of a DV picture by how it is coded.
#include "dv100/inspect/frames.hpp"
#include "signal/colour.hpp"

#include <backporch/plot.hpp>
#include <fmt/core.h>

namespace bp::dv100 {
namespace {

struct Tint {
    dif::Place place;
    std::uint32_t colour = 0;
};

struct Marks {
    std::vector<Tint> tints;
    Legend legend;
};

/// Classes of macroblock, each up to some figure.
struct Band {
    int most;
    std::uint32_t colour;
    const char* words;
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
            const auto band =
                std::ranges::lower_bound(bands.first(bands.size() - 1), figure, {}, &Band::most);
            marks.tints[(index * dif::segment_macroblocks) + member] = {
                segments[index].places.at(member),
                is_lost(found.health.at(member)) ? 0 : band->colour};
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

// From cool to hot.
constexpr std::array<std::uint32_t, 6> ramp{0x3558E8, 0x22B4E0, 0x3CC860,
                                            0xE8E040, 0xF59223, 0xF0322A};

Marks by_quantiser(const dif::Picture& picture, const Context& context) {
    static constexpr std::array bands{Band{2, ramp[0], "1 to 2"},    Band{4, ramp[1], "3 to 4"},
                                      Band{8, ramp[2], "5 to 8"},    Band{16, ramp[3], "9 to 16"},
                                      Band{32, ramp[4], "17 to 32"}, Band{0, ramp[5], "over 32"}};
    return by_figure(picture, context, "Mean step of the luma", bands,
                     [](const Macroblock& macroblock, const MacroblockReading& /*reading*/) {
                         const auto& steps = macroblock.steps;
                         return (steps[0] + steps[1] + steps[2] + steps[3] + 2) / luma_blocks;
                     });
}

Marks by_mode(const dif::Picture& picture, const Context& context) {
    static constexpr std::array bands{Band{0, ramp[0], "frame"}, Band{1, ramp[4], "field"}};
    return by_figure(picture, context, "DCT mode", bands,
                     [](const Macroblock& macroblock, const MacroblockReading& /*reading*/) {
                         return macroblock.by_fields ? 1 : 0;
                     });
}

Marks by_bits(const dif::Picture& picture, const Context& context) {
    static constexpr std::array bands{
        Band{256, ramp[0], "up to 256"},    Band{448, ramp[1], "257 to 448"},
        Band{608, ramp[2], "449 to 608"},   Band{768, ramp[3], "609 to 768"},
        Band{1024, ramp[4], "769 to 1024"}, Band{0, ramp[5], "over 1024"}};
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
            marks.legend.add("No DIF blocks: this is not DV, or a step has changed it");
        }
        NewFrame result = marks.tints.empty() ? NewFrame::derived_from(frame) : call.copy_of(frame);
        std::map<std::uint32_t, signal::Triple> codes;
        for (const Tint& tint : marks.tints) {
            if (tint.colour == 0) {
                continue;
            }
            const auto [known, is_new] = codes.try_emplace(tint.colour);
            known->second = is_new ? codes_of(tint.colour) : known->second;
            paint(result, tint.place, known->second);
            if (marker_ == by_status) {
                outline(result.write<std::uint8_t>(0), tint.place);
            }
        }
        marks.legend.attach_to(result);
        return result;
    }

private:
    [[nodiscard]] signal::Triple codes_of(std::uint32_t colour) const {
        const auto part = [colour](int shift) { return ((colour >> shift) & 0xFF) / 255.0; };
        return signal::rgb_to_codes(format_)({part(16), part(8), part(0)});
    }

    /// So that a mark stands out from a picture of its own colour.
    static void outline(const Plane<std::uint8_t>& luma, const dif::Place& place) {
        constexpr std::uint8_t black = 16;
        const int last_row = place.y + place.height - 1;
        for (int y = place.y; y <= last_row; ++y) {
            const auto row = luma.row(y).subspan(place.x, place.width);
            std::ranges::fill(y == place.y || y == last_row ? row : row.first(1), black);
            row.back() = black;
        }
    }

    /// The picture shows through in the luma.
    void paint(const NewFrame& frame, const dif::Place& place, const signal::Triple& codes) const {
        for (int index = 0; index < 3; ++index) {
            const Plane<std::uint8_t> plane = frame.write<std::uint8_t>(index);
            const int across = index == 0 ? 0 : format_.chroma_shift_x;
            const int down = index == 0 ? 0 : format_.chroma_shift_y;
            const int kept = index == 0 ? 2 : 0;
            const int added = ((4 - kept) * static_cast<int>(codes.at(index))) + 2;
            for (int y = place.y >> down; y < (place.y + place.height) >> down; ++y) {
                for (std::uint8_t& code :
                     plane.row(y).subspan(place.x >> across, place.width >> across)) {
                    code = static_cast<std::uint8_t>(((kept * code) + added) / 4);
                }
            }
        }
    }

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
