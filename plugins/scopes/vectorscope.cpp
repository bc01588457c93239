// The vectorscope: how many samples have each pair of Cb and Cr.
#include "scopes/components.hpp"
#include "scopes/marks.hpp"
#include "scopes/scatter.hpp"
#include "scopes/scope.hpp"
#include "scopes/scopes.hpp"
#include "scopes/vector_graticule.hpp"
#include "signal/chroma.hpp"

#include <fmt/core.h>

#include <bit>
#include <limits>

namespace bp::scopes {
namespace {

constexpr Parameter skin_line_parameter{.id = "skin-line",
                                        .type = Type::on_off,
                                        .label = "Skin-tone line",
                                        .fallback = "on",
                                        .help = "Draws the hue that faces lie near."};

constexpr Parameter connect_vectors_parameter{
    .id = "connect",
    .type = Type::on_off,
    .label = "Connect",
    .fallback = "on",
    .help = "Joins successive samples on 24 evenly spaced lines, as a beam would."};

constexpr int most_cells = 640;
constexpr std::size_t most_joined_rows = 24;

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
        if (setup.is_on(connect_vectors_parameter)) {
            joined_rows_ = evenly_spaced(counted_rows_, most_joined_rows);
        }
        const VectorGraticule graticule{.matrix = shown_.matrix,
                                        .amplitude = target_amplitude(setup),
                                        .gain = setup.number(vector_gain_parameter),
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
        add_layer({low, low, high, high, full_count, phosphor, 1.4F}, scale.cells, scale.cells);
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

    void count_samples(RowReader& reader, const Cells& cells) const {
        Scatter scatter(samples_);
        for (const int row : counted_rows_) {
            scatter.add(read(reader, row), cb_, cr_, cells);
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

    PictureFormat shown_;
    int samples_;
    std::vector<int> counted_rows_;
    std::vector<int> joined_rows_;
    Projection cb_;
    Projection cr_;
};

} // namespace

PluginPtr vector_scope() {
    return define_for_both<Vectorscope>(
        {.id = "vectorscope",
         .kind = BP_KIND_SCOPE,
         .title = "Vectorscope",
         .summary = "Hue and saturation: Cr against Cb, or V against U locked to the burst, with "
                    "targets for colour bars.",
         .parameters = {targets_parameter, vector_gain_parameter, skin_line_parameter,
                        connect_vectors_parameter, line_parameter, field_parameter,
                        intensity_parameter}},
        make_signal_vectorscope);
}

} // namespace bp::scopes
