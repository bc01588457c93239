// Scopes that show how each macroblock of an MPEG-2 picture is coded.
#include "mpeg2/classes.hpp"
#include "mpeg2/plugins.hpp"

#include <backporch/plot.hpp>
#include <fmt/core.h>

namespace bp::mpeg2 {
namespace {

using signal::Band;
using signal::heat_ramp;

constexpr Parameter field_parameter{.id = "field",
                                    .type = Type::choice,
                                    .label = "Field",
                                    .fallback = "first",
                                    .choices = "first|second",
                                    .help =
                                        "The one to show of a frame coded as two field pictures."};
constexpr Parameter magnify_parameter{.id = "magnify",
                                      .label = "Magnify",
                                      .unit = "×",
                                      .fallback = "1",
                                      .minimum = 0.25,
                                      .maximum = 16,
                                      .help =
                                          "The arrows are this many times as long as the vectors."};

/// The picture that is on show.
struct View {
    View(const Call& call, const Coding& coding, const PictureFormat& format)
        : picture(call.text(field_parameter) == "second" ? coding.headers.pictures.back()
                                                         : coding.headers.pictures.front()),
          macroblocks(read_macroblocks(coding.sequence, picture)),
          grid(coding.sequence, picture, format) {}

    [[nodiscard]] std::string title(std::string_view subject) const {
        return fmt::format("{}-{}: {}", letter_of(picture.type),
                           picture.is_field() ? name_of(picture.structure) : "picture", subject);
    }

    [[nodiscard]] signal::Patch patch_of(const Macroblock& macroblock) const {
        const auto index = static_cast<int>(&macroblock - macroblocks.all.data());
        return grid.patch(index % macroblocks.columns, index / macroblocks.columns);
    }

    /// Adds a line to the legend unless the count is 0.
    void add_share(const char* words, std::uint32_t colour, std::int64_t count,
                   Legend& legend) const {
        const double share =
            100 * static_cast<double>(count) / static_cast<double>(macroblocks.all.size());
        if (count > 0) {
            legend.add(fmt::format("{}: {:.1f}%", words, share), colour);
        }
    }

    const Picture& picture;
    Macroblocks macroblocks;
    Grid grid;
};

/// How an overlay sorts the whole macroblocks.
struct Sorting {
    const char* subject;
    std::span<const Band> bands;
    int (*figure_of)(const Macroblock&);
};

constexpr Band band_for(int index) {
    return {index, classes.at(index).colour, classes.at(index).words};
}

constexpr std::array fault_bands{band_for(0), band_for(1)};
constexpr std::array type_bands{band_for(2), band_for(3), band_for(4), band_for(5), band_for(6)};
constexpr std::array quantiser_bands{
    Band{4, heat_ramp[0], "1 to 4"},    Band{8, heat_ramp[1], "5 to 8"},
    Band{14, heat_ramp[2], "9 to 14"},  Band{24, heat_ramp[3], "15 to 24"},
    Band{40, heat_ramp[4], "25 to 40"}, Band{0, heat_ramp[5], "over 40"}};
constexpr std::array bit_bands{
    Band{0, classes.back().colour, "skipped"}, Band{16, heat_ramp[0], "up to 16"},
    Band{48, heat_ramp[1], "17 to 48"},        Band{128, heat_ramp[2], "49 to 128"},
    Band{320, heat_ramp[3], "129 to 320"},     Band{800, heat_ramp[4], "321 to 800"},
    Band{0, heat_ramp[5], "over 800"}};

constexpr Sorting by_type{"macroblock types", type_bands, [](const Macroblock& macroblock) {
                              return static_cast<int>(&class_of(macroblock) - classes.data());
                          }};
constexpr Sorting by_quantiser{
    "quantiser scale", quantiser_bands,
    [](const Macroblock& macroblock) -> int { return macroblock.quantiser; }};
constexpr Sorting by_bits{"bits of each macroblock", bit_bands,
                          [](const Macroblock& macroblock) { return macroblock.bits; }};

class TintOverlay final : public Node {
public:
    TintOverlay(Setup& setup, const Sorting* sorting)
        : format_(setup.input().picture()), sorting_(*sorting) {}

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame frame = call.input();
        const Coding coding(frame);
        const char* obstacle = coding.macroblock_obstacle();
        NewFrame result = obstacle != nullptr ? NewFrame::derived_from(frame) : call.copy_of(frame);
        const Legend legend = obstacle != nullptr ? Legend{{{0, obstacle}}}
                                                  : paint(View(call, coding, format_), result);
        legend.attach_to(result);
        return result;
    }

private:
    [[nodiscard]] Legend paint(const View& view, const NewFrame& frame) const {
        signal::Tinter tinter(frame, format_);
        std::map<const Band*, int> counts;
        int field_dcts = 0;
        for (const Macroblock& macroblock : view.macroblocks.all) {
            const Band& band = macroblock.is_whole()
                                   ? band_of(sorting_.bands, sorting_.figure_of(macroblock))
                                   : band_of(fault_bands, static_cast<int>(macroblock.kind));
            const signal::Patch patch = view.patch_of(macroblock);
            tinter.tint(patch, band.colour);
            ++counts[&band];
            if (&sorting_ == &by_type && macroblock.has_field_dct) {
                const int middle = patch.y + (patch.height / 2);
                tinter.outline({patch.x + 4, middle, patch.width - 8, 2}, 0xFFFFFF, 1);
                ++field_dcts;
            }
        }
        Legend legend;
        legend.add(view.title(sorting_.subject));
        for (const std::span<const Band> bands : {sorting_.bands, {fault_bands}}) {
            for (const Band& band : bands) {
                view.add_share(band.words, band.colour, counts[&band], legend);
            }
        }
        view.add_share("a dash for field DCT", 0xFFFFFF, field_dcts, legend);
        return legend;
    }

    PictureFormat format_;
    const Sorting& sorting_;
};

class VectorsOverlay final : public Node {
public:
    explicit VectorsOverlay(Setup& setup) : format_(setup.input().picture()) {
        setup.output.set_format(signal::ArrowSheet::format_for(format_));
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame frame = call.input();
        const Coding coding(frame);
        signal::ArrowSheet sheet(call, frame, format_);
        Legend legend;
        if (const char* obstacle = coding.macroblock_obstacle()) {
            legend.add(obstacle);
        } else {
            const View view(call, coding, format_);
            draw(view, call.number(magnify_parameter), sheet);
            legend = legend_of(view);
        }
        legend.attach_to(sheet.frame());
        return sheet.frame();
    }

private:
    static constexpr std::array<std::uint32_t, 2> direction_colours{0x58B4FF, 0xFFD735};
    static constexpr std::uint32_t concealment_colour = 0xFFFFFF;

    static void draw(const View& view, double times, const signal::ArrowSheet& sheet) {
        const bool has_only_intra = view.picture.type == PictureType::intra;
        for (const Macroblock& macroblock : view.macroblocks.all) {
            if (!macroblock.is_whole() || (macroblock.kind == Kind::intra && !has_only_intra)) {
                sheet.tint(view.patch_of(macroblock), class_of(macroblock).colour, 0.35F);
            }
        }
        for (const Macroblock& macroblock : view.macroblocks.all) {
            for (int direction = 0; direction < 2; ++direction) {
                if (macroblock.is_predicted(direction)) {
                    draw_vectors(view, macroblock, direction, times,
                                 direction_colours.at(direction), sheet);
                }
            }
            if (macroblock.kind == Kind::intra) {
                draw_vectors(view, macroblock, 0, times, concealment_colour, sheet);
            }
        }
    }

    /// Two vectors start in the upper and the lower half, though two fields cover all of it.
    static void draw_vectors(const View& view, const Macroblock& macroblock, int direction,
                             double times, std::uint32_t colour, const signal::ArrowSheet& sheet) {
        const signal::Patch patch = view.patch_of(macroblock);
        const int lines = macroblock.prediction == Prediction::frame ? 1 : 2;
        for (int index = 0; index < macroblock.vector_count; ++index) {
            const Vector& vector = macroblock.vectors.at(direction).at(index);
            const double part = (index + 0.5) / macroblock.vector_count;
            sheet.arrow(static_cast<float>(patch.x + (patch.width / 2.0)),
                        static_cast<float>(patch.y + (patch.height * part)),
                        static_cast<float>(times * view.grid.across * vector.x / 2),
                        static_cast<float>(times * view.grid.down * lines * vector.y / 2), colour);
        }
    }

    static Legend legend_of(const View& view) {
        const std::vector<Macroblock>& all = view.macroblocks.all;
        Legend legend;
        const bool has_none =
            view.picture.type == PictureType::intra && !view.picture.has_concealment_vectors;
        legend.add(view.title(has_none ? "it has no vectors" : "arrows point to the prediction"));
        for (int direction = 0; direction < 2; ++direction) {
            view.add_share(direction == 0 ? "in the picture before" : "in the picture after",
                           direction_colours.at(direction),
                           std::ranges::count_if(all,
                                                 [direction](const Macroblock& each) {
                                                     return each.is_predicted(direction);
                                                 }),
                           legend);
        }
        if (view.picture.has_concealment_vectors) {
            view.add_share("for concealment", concealment_colour,
                           std::ranges::count(all, Kind::intra, &Macroblock::kind), legend);
        }
        for (const Kind kind : {Kind::intra, Kind::damaged, Kind::lost}) {
            const Class& sort = classes.at(static_cast<std::size_t>(kind));
            if (kind != Kind::intra || view.picture.type != PictureType::intra) {
                view.add_share(sort.words, sort.colour,
                               std::ranges::count(all, kind, &Macroblock::kind), legend);
            }
        }
        return legend;
    }

    PictureFormat format_;
};

PluginPtr tint_overlay(const char* id, const char* title, const char* summary,
                       const Sorting& sorting) {
    return define<TintOverlay>({.id = id,
                                .kind = BP_KIND_SCOPE,
                                .title = title,
                                .summary = summary,
                                .flags = BP_OVERLAY,
                                .parameters = {field_parameter}},
                               &sorting);
}

} // namespace

PluginPtr vectors_overlay() {
    return define<VectorsOverlay>({.id = "mpeg2-vectors",
                                   .kind = BP_KIND_SCOPE,
                                   .title = "MPEG-2 motion vectors",
                                   .summary = "Shows where each macroblock is predicted from.",
                                   .flags = BP_OVERLAY,
                                   .parameters = {magnify_parameter, field_parameter}});
}

PluginPtr types_overlay() {
    return tint_overlay("mpeg2-types", "MPEG-2 macroblock types",
                        "Colours each macroblock by how it is predicted, and marks field DCT.",
                        by_type);
}

PluginPtr quantiser_overlay() {
    return tint_overlay("mpeg2-quantiser", "MPEG-2 quantiser",
                        "Colours each macroblock by how coarsely it is coded.", by_quantiser);
}

PluginPtr bits_overlay() {
    return tint_overlay("mpeg2-bits", "MPEG-2 bits used",
                        "Colours each macroblock by the bits that it takes.", by_bits);
}

} // namespace bp::mpeg2
