// The vectorscope: how many samples have each pair of Cb and Cr.
#include "scopes/components.hpp"
#include "scopes/scope.hpp"
#include "scopes/scopes.hpp"
#include "scopes/vector_graticule.hpp"
#include "signal/chroma.hpp"

#include <fmt/core.h>

#include <bit>
#include <limits>

namespace bp::scopes {
namespace {

constexpr Parameter targets_parameter{.id = "targets",
                                      .type = Type::choice,
                                      .label = "Targets",
                                      .unit = "%",
                                      .fallback = "75",
                                      .choices = "75|100",
                                      .help = "The amplitude of the bars that fall in the boxes."};

constexpr Parameter gain_parameter{.id = "gain",
                                   .label = "Gain",
                                   .fallback = "1",
                                   .minimum = 1,
                                   .maximum = 20,
                                   .help = "Enlarges the trace. The targets stay where they are."};

constexpr Parameter skin_line_parameter{.id = "skin-line",
                                        .type = Type::on_off,
                                        .label = "Skin-tone line",
                                        .fallback = "on",
                                        .help = "Draws the hue that faces lie near."};

constexpr Parameter connect_parameter{
    .id = "connect",
    .type = Type::on_off,
    .label = "Connect",
    .fallback = "on",
    .help = "Joins successive samples on 24 evenly spaced lines, as a beam would."};

constexpr int most_cells = 640;
constexpr std::size_t most_joined_rows = 24;

void add_up_to(std::uint16_t& cell, int hits, int most) {
    cell = static_cast<std::uint16_t>(std::min(cell + hits, most));
}

struct Place {
    float x;
    float y;
};

/// Adds one to the cells between two places, unless they are too near for the gap to show.
void join(Place from, Place to, int most, const Cells& cells) {
    constexpr float shortest = 4;
    const float length = std::max(std::abs(to.x - from.x), std::abs(to.y - from.y));
    if (length < shortest) {
        return;
    }
    const Place step{(to.x - from.x) / length, (to.y - from.y) / length};
    const auto side = static_cast<float>(cells.width);
    for (int steps = static_cast<int>(length); steps > 0; --steps) {
        from = {from.x + step.x, from.y + step.y};
        if (std::min(from.x, from.y) >= 0 && std::max(from.x, from.y) < side) {
            add_up_to(cells.at(static_cast<int>(from.x), static_cast<int>(from.y)), 1, most);
        }
    }
}

std::vector<int> evenly_spaced(const std::vector<int>& rows, std::size_t most) {
    const std::size_t count = std::min(rows.size(), most);
    std::vector<int> chosen(count);
    for (std::size_t i = 0; i < count; ++i) {
        chosen[i] = rows[((2 * i) + 1) * rows.size() / (2 * count)];
    }
    return chosen;
}

/// One row of the picture for each row of chroma that serves `rows`.
std::vector<int> with_own_chroma(const PictureFormat& format, std::vector<int> rows) {
    std::vector<bool> seen(format.shape(1).height);
    std::erase_if(rows, [&](int row) {
        const int chroma_row = signal::chroma_row(format, row);
        const bool again = seen[chroma_row];
        seen[chroma_row] = true;
        return again;
    });
    return rows;
}

class Vectorscope : public Scope {
public:
    explicit Vectorscope(Setup& setup)
        : Scope(setup), shown_(seen_as(setup, format(), Model::ycbcr)),
          samples_(format().shape(1).width), counted_rows_(with_own_chroma(format(), rows())) {
        if (setup.is_on(connect_parameter)) {
            joined_rows_ = evenly_spaced(counted_rows_, most_joined_rows);
        }
        const VectorGraticule graticule{.matrix = shown_.matrix,
                                        .amplitude =
                                            setup.text(targets_parameter) == "75" ? 0.75 : 1,
                                        .gain = setup.number(gain_parameter),
                                        .skin_line = setup.is_on(skin_line_parameter)};
        add_layers(graticule.gain);
        describe(graticule);
    }

private:
    /// What gain pushes off the scale gathers in outer cells that are out of sight.
    [[nodiscard]] CellScale cells_for(double gain) const {
        const signal::Levels levels = signal::levels(shown_, 1);
        const double reach = vector_reach / full_millivolts / gain * levels.span;
        const auto least = static_cast<unsigned>(std::ceil(2 * reach / most_cells));
        const auto codes_per_cell = static_cast<int>(std::bit_ceil(least));
        return CellScale::covering(levels.zero - reach - codes_per_cell,
                                   levels.zero + reach + (2 * codes_per_cell), codes_per_cell);
    }

    void add_layers(double gain) {
        const CellScale scale = cells_for(gain);
        cb_ = projection_of(format(), shown_, 1, scale);
        cr_ = projection_of(format(), shown_, 2, scale);

        const signal::Levels levels = signal::levels(shown_, 1);
        const double low = (scale.low_edge() - levels.zero) / levels.span * full_millivolts;
        const double high = (scale.high_edge() - levels.zero) / levels.span * full_millivolts;
        if (!joined_rows_.empty()) {
            const double full_count = 1.5 * static_cast<double>(joined_rows_.size());
            add_layer({low, low, high, high, full_count, 0x58B880}, scale.cells, scale.cells);
        }
        // The trace is fully bright when it spreads over this share of the plot.
        constexpr double spread = 1 / 60.0;
        const double hits = samples_ * static_cast<double>(counted_rows_.size());
        const double full_count = hits / (spread * scale.cells * scale.cells);
        add_layer({low, low, high, high, full_count, 0x8CF0B4, 1.4F}, scale.cells, scale.cells);
    }

    void describe(const VectorGraticule& graticule) {
        std::vector<std::string> caption{
            fmt::format("{} {:g}%", matrix_title(graticule.matrix), graticule.amplitude * 100)};
        if (graticule.gain != 1) {
            caption.push_back(fmt::format("gain ×{:.3g}", graticule.gain));
        }
        if (!joined_rows_.empty() && joined_rows_.size() < counted_rows_.size()) {
            caption.push_back(fmt::format("{} lines joined", joined_rows_.size()));
        }
        const double reach = vector_reach / graticule.gain;
        set_graticule({-reach, reach, "Cb mV"}, {-reach, reach, "Cr mV"}, true, graticule.marks(),
                      std::move(caption));
    }

    [[nodiscard]] Rows read(RowReader& reader, int row) const {
        return {format().is_rgb() ? reader.stored(0, row) : nullptr, reader.stored(1, row),
                reader.stored(2, row)};
    }

    void count(const Frame& picture, std::span<const Cells> layers) const override {
        RowReader reader(picture, format());
        count_samples(reader, layers.back());
        for (const int row : joined_rows_) {
            join_samples(read(reader, row), layers.front());
        }
    }

    /// A run of like samples is added at once, because each addition must wait for the last.
    void count_samples(RowReader& reader, const Cells& cells) const {
        const std::vector<std::int32_t> zeros(whole_blocks(samples_));
        std::vector<std::int32_t> places(zeros.size() + block);
        std::vector<std::int32_t> ends(places.size());
        for (const int row : counted_rows_) {
            const Rows planes = read(reader, row);
            kernels_.project(planes, cb_, 1, zeros.data(), samples_, places.data());
            kernels_.project(planes, cr_, static_cast<int>(cells.stride), places.data(), samples_,
                             places.data());
            std::fill(places.begin() + samples_, places.end(), -1);

            const int runs = kernels_.find_run_ends(places.data(), samples_, ends.data());
            int last_end = -1;
            for (const int end : std::span(ends).first(runs)) {
                add_up_to(cells.data[places[end]], end - last_end,
                          std::numeric_limits<std::uint16_t>::max());
                last_end = end;
            }
        }
    }

    /// No cell counts more than there are rows, so joins never outshine the samples.
    void join_samples(const Rows& planes, const Cells& cells) const {
        Place last{cb_.place(planes, 0), cr_.place(planes, 0)};
        for (int x = 1; x < samples_; ++x) {
            const Place next{cb_.place(planes, x), cr_.place(planes, x)};
            join(last, next, static_cast<int>(joined_rows_.size()), cells);
            last = next;
        }
    }

    Kernels kernels_ = kernels();
    PictureFormat shown_;
    int samples_;
    std::vector<int> counted_rows_;
    std::vector<int> joined_rows_;
    Projection cb_;
    Projection cr_;
};

} // namespace

PluginPtr vector_scope() {
    return define<Vectorscope>(
        {.id = "vectorscope",
         .kind = BP_KIND_SCOPE,
         .title = "Vectorscope",
         .summary = "Hue and saturation: Cr against Cb, with targets for colour bars.",
         .parameters = {targets_parameter, gain_parameter, skin_line_parameter, connect_parameter,
                        line_parameter, field_parameter, intensity_parameter}});
}

} // namespace bp::scopes
