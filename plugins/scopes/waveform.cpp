// The waveform monitor: for each column of the picture, how many samples are at each level.
#include "scopes/components.hpp"
#include "scopes/marks.hpp"
#include "scopes/scope.hpp"
#include "scopes/scopes.hpp"
#include "scopes/waveform_graticule.hpp"

#include <limits>

namespace bp::scopes {
namespace {

constexpr Parameter mode_parameter{.id = "mode",
                                   .type = Type::choice,
                                   .label = "Mode",
                                   .fallback = "luma",
                                   .choices = "luma|rgb|ycbcr",
                                   .help =
                                       "Luma alone, or a parade of R, G and B or of Y, Cb and Cr."};

// In the order of Unit.
constexpr Parameter scale_parameter{
    .id = "scale",
    .type = Type::choice,
    .label = "Scale",
    .fallback = "percent",
    .choices = "percent|mv|code",
    .help = "Black to white is 0 to 100%, 0 to 700 mV, or the picture's own codes."};

struct Component {
    const char* name;
    std::uint32_t colour;
};

struct Mode {
    const char* title;
    Model model;
    /// How far the scale reaches below black and above white. R'G'B' made from Y'CbCr goes
    /// further than any code can.
    double margin;
    std::vector<Component> components;
};

constexpr Component luma{"Y", 0x8CF0B4};

Mode mode_named(const std::string& name) {
    if (name == "rgb") {
        return {"RGB parade", Model::rgb, 0.2, {{"R", 0xFF6A5E}, {"G", 0x62E87E}, {"B", 0x6CA2FF}}};
    }
    if (name == "ycbcr") {
        return {"YCbCr parade", Model::ycbcr, 0.11, {luma, {"Cb", 0x7CB8FF}, {"Cr", 0xFF8C96}}};
    }
    return {"Luma", Model::ycbcr, 0.11, {luma}};
}

/// Neighbouring samples often share a cell, and each addition to a cell must wait for the last.
/// So this goes through the row in several passes, taking samples that are far apart.
void add_hits(const std::int32_t* places, int count, std::uint16_t* cells) {
    const int whole = count / block * block;
    for (int pass = 0; pass < block; ++pass) {
#pragma GCC unroll 8
        for (std::ptrdiff_t x = pass; x < whole; x += block) {
            ++cells[places[x]];
        }
    }
    for (int x = whole; x < count; ++x) {
        ++cells[places[x]];
    }
}

/// Fills the cells that a beam crosses on its way from each sample to the next.
void join_hits(const std::int32_t* places, int count, const Cells& cells) {
    for (int x = 1; x < count; ++x) {
        const auto [from, from_column] = std::div(places[x - 1], static_cast<int>(cells.stride));
        const auto [to, to_column] = std::div(places[x], static_cast<int>(cells.stride));
        for (int level = std::min(from, to); level <= std::max(from, to); ++level) {
            const bool nearer_start = std::abs(level - from) < std::abs(level - to);
            cells.at(nearer_start ? from_column : to_column, level) = 1;
        }
    }
}

class Waveform : public Scope {
public:
    explicit Waveform(Setup& setup)
        : Scope(setup), mode_(mode_named(setup.text(mode_parameter))),
          shown_(seen_as(setup, format(), mode_.model)),
          scale_(static_cast<Unit>(setup.integer(scale_parameter)), shown_, mode_.margin) {
        for (int component = 0; component < std::ssize(mode_.components); ++component) {
            add_trace(component);
        }
        describe();
    }

private:
    struct Trace {
        Projection projection;
        int samples = 0;
        /// The column of cells for each sample of a row.
        std::vector<std::int32_t> columns;
    };

    [[nodiscard]] bool is_parade() const { return mode_.components.size() > 1; }
    [[nodiscard]] bool is_converted() const { return shown_.matrix != format().matrix; }
    [[nodiscard]] bool is_one_line() const { return rows().size() == 1; }

    /// Left and right. A parade's axis counts components, with a gap between them.
    [[nodiscard]] std::pair<double, double> extent_of(int component) const {
        constexpr double gap = 0.02;
        if (is_parade()) {
            return {component + gap, component + 1 - gap};
        }
        return {0, format().width};
    }

    [[nodiscard]] CellScale level_cells() const {
        const int codes_per_cell = 1 << std::max(shown_.depth - 10, 0);
        if (!is_converted() || !shown_.is_rgb()) {
            return CellScale::covering(0, shown_.max_code(), codes_per_cell);
        }
        // The outer cells gather all that is off the scale, so they must be in sight.
        const signal::Levels levels = signal::levels(shown_, 0);
        const double beyond = (mode_.margin - 0.01) * levels.span;
        return CellScale::covering(levels.zero - beyond, levels.zero + levels.span + beyond,
                                   codes_per_cell);
    }

    /// The same in all columns, so that they are equally bright, and too few to overflow a cell.
    [[nodiscard]] int samples_per_column(int samples) const {
        const int fewest_columns = (is_parade() ? 240 : 640) * (is_one_line() ? 2 : 1);
        const auto most =
            static_cast<int>(std::numeric_limits<std::uint16_t>::max() / rows().size());
        return std::clamp(samples / fewest_columns, 1, most);
    }

    void add_trace(int component) {
        const CellScale cells = level_cells();
        const int samples = is_converted() ? format().width : format().shape(component).width;
        const int per_column = samples_per_column(samples);
        const int columns = (samples + per_column - 1) / per_column;

        Trace trace{projection_of(format(), shown_, component, cells), samples};
        for (int x = 0; x < whole_blocks(samples); ++x) {
            trace.columns.push_back(x / per_column);
        }
        traces_.push_back(std::move(trace));

        // A column is fully bright when its samples spread over this share of black to white.
        const double spread = is_one_line() ? 1 / 40.0 : 1 / 7.0;
        const double nominal_cells = signal::levels(shown_, 0).span / cells.codes_per_cell;
        const double hits = per_column * static_cast<double>(rows().size());
        const auto [left, right] = extent_of(component);
        PlotLayer layer{.left = left,
                        .bottom = scale_.place_of_code(component, cells.low_edge()),
                        .right = std::lerp(left, right, 1.0 * columns * per_column / samples),
                        .top = scale_.place_of_code(component, cells.high_edge()),
                        .full_count = hits / (spread * nominal_cells),
                        .colour = mode_.components[component].colour};
        if (is_one_line()) {
            constexpr double joins_full_count = 2;
            PlotLayer joins = layer;
            joins.full_count = joins_full_count;
            add_layer(joins, columns, cells.cells);
        }
        add_layer(layer, columns, cells.cells);
    }

    void describe() {
        const Axis levels = scale_.axis();
        std::vector<PlotMark> marks = scale_.labels();
        const auto add = [&](const std::vector<PlotMark>& more) {
            marks.insert(marks.end(), more.begin(), more.end());
        };
        for (int component = 0; component < std::ssize(mode_.components); ++component) {
            const auto [left, right] = extent_of(component);
            add(scale_.lines(component, left, right));
            if (is_parade()) {
                add({words_at(Shape::x_tick, Weight::major, (left + right) / 2, 0,
                              mode_.components[component].name)});
            } else {
                add(sample_marks(format().width, levels));
            }
        }

        std::vector<std::string> caption{mode_.title};
        if (is_converted()) {
            caption.push_back(matrix_title(shown_.is_rgb() ? format().matrix : shown_.matrix));
        }
        caption.push_back(fmt::format("{}-bit{}", shown_.depth,
                                      shown_.range == Range::full ? " full range" : ""));
        const Axis across = is_parade() ? Axis{0, 3} : Axis{0, 1.0 * format().width, "sample"};
        set_graticule(across, levels, false, std::move(marks), std::move(caption));
    }

    void count(const Frame& picture, std::span<const Cells> layers) const override {
        RowReader reader(picture, format());
        std::vector<std::int32_t> places(whole_blocks(format().width));
        const std::size_t layers_per_trace = layers.size() / traces_.size();
        for (const int row : rows()) {
            Rows planes = is_converted() ? reader.full_width(row) : Rows{};
            for (int component = 0; component < std::ssize(traces_); ++component) {
                if (!is_converted()) {
                    planes[component] = reader.stored(component, row);
                }
                const Trace& trace = traces_[component];
                const auto own = layers.subspan(component * layers_per_trace, layers_per_trace);
                kernels_.project(planes, trace.projection, static_cast<int>(own.back().stride),
                                 trace.columns.data(), trace.samples, places.data());
                add_hits(places.data(), trace.samples, own.back().data);
                if (is_one_line()) {
                    join_hits(places.data(), trace.samples, own.front());
                }
            }
        }
    }

    Kernels kernels_ = kernels();
    Mode mode_;
    PictureFormat shown_;
    LevelScale scale_;
    std::vector<Trace> traces_;
};

} // namespace

PluginPtr waveform_scope() {
    return define<Waveform>({.id = "waveform",
                             .kind = BP_KIND_SCOPE,
                             .title = "Waveform",
                             .summary = "Levels along the line: luma, or a parade of RGB or YCbCr.",
                             .parameters = {mode_parameter, scale_parameter, line_parameter,
                                            field_parameter, intensity_parameter}});
}

} // namespace bp::scopes
