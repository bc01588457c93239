// The `mpeg2` scope: a frame's group of pictures, its headers and its macroblocks.
#include "base/text.hpp"
#include "mpeg2/buffer.hpp"
#include "mpeg2/classes.hpp"
#include "mpeg2/conformance.hpp"
#include "mpeg2/header_tables.hpp"
#include "mpeg2/plugins.hpp"
#include "signal/pin.hpp"
#include "signal/standards.hpp"

#include <fmt/core.h>

#include <ranges>

namespace bp::mpeg2 {
namespace {

constexpr Parameter line_parameter{.id = "line",
                                   .type = Type::integer,
                                   .label = "Line",
                                   .minimum = 1,
                                   .maximum = 16383,
                                   .help = "With the sample, it chooses the macroblock there."};
constexpr Parameter sample_parameter{.id = "sample",
                                     .type = Type::integer,
                                     .label = "Sample",
                                     .fallback = "0",
                                     .minimum = 0,
                                     .maximum = 16382,
                                     .help = "From 0, at the coded width."};

/// The same frames in two rows: as they are shown, and as they are coded.
void add_map(const Coding& coding, Tables& tables) {
    const std::span<const Summary> coded = coding.group();
    const std::vector<Summary> shown = in_order_of_showing(coded);
    if (coded.empty()) {
        return;
    }
    tables.map.columns = static_cast<std::int32_t>(coded.size());
    // Those that cannot be shown come first, as they look back past the start of the stream.
    tables.map_cells.resize(coded.size() - shown.size(), {0x202329});
    for (const Summary& frame : shown) {
        const auto column = static_cast<std::int32_t>(tables.map_cells.size());
        tables.map.chosen = frame.shown == coding.coded.shown ? column : tables.map.chosen;
        const std::string label = name_of(frame.type) + std::to_string(frame.shown);
        tables.map_labels.push_back({0, column, std::string_view(label)});
        tables.map_cells.push_back({colour_of(frame.type)});
    }
    for (const Summary& frame : coded) {
        tables.map_cells.push_back({colour_of(frame.type)});
    }
    tables.map_labels.push_back({1, 0, "Shown"});
    tables.map_labels.push_back({1, 1, "Coded"});
    for (const PictureType type : picture_types) {
        tables.legend.add(
            fmt::format("{} {}", std::ranges::count(coded, type, &Summary::type), letter_of(type)),
            colour_of(type));
    }
}

std::string caption_of(const Coding& coding) {
    const Summary frame = coding.summary();
    if (!coding.own) {
        return fmt::format("MPEG-2: frame {} is missing from the stream", frame.shown);
    }
    const std::span<const Summary> group = coding.group();
    return fmt::format(
        "MPEG-2 {}: frame {}, of type {}, is coded as number {} of the {} in its group",
        level_name(coding.sequence), frame.shown, letter_of(frame.type),
        &coding.coded.neighbours[*coding.own] - group.data() + 1, group.size());
}

void add_frame(const Coding& coding, Tables& tables) {
    const Summary frame = coding.summary();
    const Channel channel = Channel::of(coding.sequence);
    tables.add_title("Frame");
    if (const char* obstacle = coding.macroblock_obstacle()) {
        tables.add_row("", obstacle, fault_colour);
    }
    tables.add_row("Size", fmt::format("{}, {} bytes", size_words(8.0 * frame.bytes), frame.bytes));
    if (frame.buffer_bits >= 0 && channel.bitrate > 0) {
        const auto level = static_cast<double>(frame.buffer_bits);
        tables.add_row("Buffer before it", fmt::format("{}, {:.0f}%", size_words(level),
                                                       100 * level / channel.buffer_bits));
        if (const double lack = shortfall(channel, frame, coding.is_field_pair()); lack > 0) {
            tables.add_row("Underflow", size_words(lack), fault_colour);
        } else if (level > channel.buffer_bits) {
            tables.add_row("Overflow", size_words(level - channel.buffer_bits), fault_colour);
        }
    }
    // The next few are enough to see how they are reordered.
    constexpr std::size_t most_named = 6;
    std::vector<std::string> order;
    for (std::size_t index = coding.own.value_or(coding.coded.neighbours.size());
         index < coding.coded.neighbours.size() && order.size() < most_named; ++index) {
        const Summary& next = coding.coded.neighbours[index];
        order.push_back(name_of(next.type) + (next.shown < 0 ? "" : std::to_string(next.shown)));
    }
    if (!order.empty()) {
        tables.add_row("Coded from here", base::join(order, " "));
    }
}

/// The macroblocks of one sort.
struct Tally {
    int count = 0;
    std::int64_t bits = 0;

    void add(const Macroblock& macroblock) {
        ++count;
        bits += macroblock.bits;
    }
};

void add_statistics(const Picture& picture, const Macroblocks& macroblocks, Tables& tables) {
    std::array<Tally, classes.size()> by_class;
    std::array<Tally, 5> by_prediction;
    Tally field_dct;
    for (const Macroblock& macroblock : macroblocks.all) {
        by_class.at(&class_of(macroblock) - classes.data()).add(macroblock);
        if (macroblock.kind > Kind::intra) {
            by_prediction.at(static_cast<std::size_t>(macroblock.prediction)).add(macroblock);
        }
        if (macroblock.has_field_dct) {
            field_dct.add(macroblock);
        }
    }
    tables.add_title(picture.is_field() ? fmt::format("Macroblocks, {}", name_of(picture.structure))
                                        : "Macroblocks");
    tables.add_name("");
    for (const char* heading : {"count", "share", "mean bits"}) {
        tables.add_figure(fmt::format("  {}", heading), unknown_colour);
    }
    const auto add = [&](const char* name, Tally tally, std::uint32_t colour = 0) {
        if (tally.count > 0) {
            const double share = 100.0 * tally.count / static_cast<double>(macroblocks.all.size());
            tables.add_name(name);
            tables.add_figure(std::to_string(tally.count), colour);
            tables.add_figure(fmt::format("{:.1f}%", share), colour);
            tables.add_figure(std::to_string((tally.bits + (tally.count / 2)) / tally.count),
                              colour);
        }
    };
    for (std::size_t index = 0; index < classes.size(); ++index) {
        const bool is_fault = index < static_cast<std::size_t>(Kind::intra);
        add(classes[index].words, by_class[index], is_fault ? fault_colour : 0);
    }
    constexpr std::array predictions{"", "frame prediction", "field prediction", "16x8 prediction",
                                     "dual prime"};
    for (std::size_t index = 1; index < predictions.size(); ++index) {
        add(predictions[index], by_prediction[index]);
    }
    add("field DCT", field_dct);
}

void add_slices(const Picture& picture, const Macroblocks& macroblocks, Tables& tables) {
    tables.add_title(picture.is_field() ? fmt::format("Slices, {}", name_of(picture.structure))
                                        : "Slices");
    tables.add_row("Count", std::to_string(macroblocks.slices));
    tables.add_row("Damaged", std::to_string(macroblocks.damaged_slices),
                   macroblocks.damaged_slices > 0 ? fault_colour : 0);
    if (const auto mean = macroblocks.mean_quantiser()) {
        auto whole = macroblocks.all | std::views::filter(&Macroblock::is_whole);
        const auto [finest, coarsest] = std::ranges::minmax(whole, {}, &Macroblock::quantiser);
        tables.add_row("Quantiser", fmt::format("{} to {}, mean {:.1f}", finest.quantiser,
                                                coarsest.quantiser, *mean));
    }
}

std::string vector_words(const Macroblock& macroblock, const Vector& vector) {
    std::string words =
        fmt::format("{} across, {}{} down", base::figure_text(vector.x / 2.0, 1),
                    base::figure_text(vector.y / 2.0, 1),
                    macroblock.prediction == Prediction::frame ? "" : " field lines");
    if (macroblock.prediction == Prediction::field || macroblock.prediction == Prediction::halves) {
        words += vector.from_bottom ? ", from bottom" : ", from top";
    }
    return words;
}

void add_macroblock(const Macroblock& macroblock, Tables& tables) {
    const char* kind = classes.at(static_cast<std::size_t>(macroblock.kind)).words;
    tables.add_row("Type", fmt::format("{}{}", kind, macroblock.is_skipped ? ", skipped" : ""),
                   macroblock.is_whole() ? 0 : fault_colour);
    if (!macroblock.is_whole()) {
        return;
    }
    tables.add_row("Bits", std::to_string(macroblock.bits));
    tables.add_row("Quantiser", std::to_string(macroblock.quantiser));
    tables.add_row("Coded blocks", macroblock.coded_blocks == 0
                                       ? "none"
                                       : fmt::format("{}, with {} DCT", macroblock.coded_blocks,
                                                     macroblock.has_field_dct ? "field" : "frame"));
    if (macroblock.kind == Kind::intra) {
        if (macroblock.vector_count > 0) {
            tables.add_row("Concealment", vector_words(macroblock, macroblock.vectors[0][0]));
        }
        return;
    }
    constexpr std::array predictions{"", "by frame", "by field", "16x8", "dual prime"};
    tables.add_row("Prediction", predictions.at(static_cast<std::size_t>(macroblock.prediction)));
    const auto parts = macroblock.prediction == Prediction::halves
                           ? std::array{", upper half", ", lower half"}
                           : std::array{", top field", ", bottom field"};
    for (int direction = 0; direction < 2; ++direction) {
        for (int index = 0; index < macroblock.vector_count && macroblock.is_predicted(direction);
             ++index) {
            const char* part = macroblock.vector_count == 1 ? "" : parts.at(index);
            tables.add_row(std::string(direction == 0 ? "Forward" : "Backward") + part,
                           vector_words(macroblock, macroblock.vectors.at(direction).at(index)));
        }
    }
}

class Inspector final : public Node {
public:
    explicit Inspector(Setup& setup)
        : format_(setup.input().picture()),
          pin_(signal::Pin::of(setup, line_parameter, sample_parameter)) {
        setup.output.set_format(DataFormat{BP_DATA_TABLE});
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame frame = call.input();
        const Coding coding(frame);
        Tables tables;
        if (coding.obstacle != nullptr) {
            tables.map.caption = coding.obstacle;
        } else {
            describe(coding, frame.side<Afd>(), tables);
        }
        NewFrame result = call.new_frame({});
        tables.attach_to(result);
        return result;
    }

private:
    void describe(const Coding& coding, std::optional<Afd> afd, Tables& tables) const {
        const std::vector<Picture>& pictures = coding.headers.pictures;
        std::vector<Macroblocks> read;
        while (coding.macroblock_obstacle() == nullptr && read.size() < pictures.size()) {
            read.push_back(read_macroblocks(coding.sequence, pictures[read.size()]));
            add_pinned(coding.sequence, pictures[read.size() - 1], read.back(), tables);
        }
        tables.map.caption = std::string_view(caption_of(coding));
        add_map(coding, tables);
        add_sequence(coding, tables);
        for (const Picture& picture : pictures) {
            add_picture(coding, picture, tables);
        }
        add_frame(coding, tables);
        add_display(coding, afd, tables);
        for (std::size_t index = 0; index < read.size(); ++index) {
            add_statistics(pictures[index], read[index], tables);
            add_slices(pictures[index], read[index], tables);
        }
        // What only some frames have comes last, so that the rest stays in place during play.
        add_group_header(coding.headers.group, tables);
        add_matrices(coding, tables);
    }

    void add_pinned(const Sequence& sequence, const Picture& picture,
                    const Macroblocks& macroblocks, Tables& tables) const {
        const auto other =
            pin_ && pin_->row % 2 == 0 ? Structure::bottom_field : Structure::top_field;
        if (!pin_ || picture.structure == other) {
            return;
        }
        const Grid grid(sequence, picture, format_);
        const int column = std::min(grid.column_at(pin_->column), macroblocks.columns - 1);
        const int row = std::min(grid.row_at(pin_->row), macroblocks.rows - 1);
        tables.add_title(fmt::format("Macroblock {} of row {}", column, row));
        add_macroblock(macroblocks.at(column, row), tables);
    }

    PictureFormat format_;
    std::optional<signal::Pin> pin_;
};

} // namespace

PluginPtr inspector() {
    return define<Inspector>(
        {.id = "mpeg2",
         .kind = BP_KIND_SCOPE,
         .title = "MPEG-2 inspector",
         .summary = "A frame's group of pictures in both orders, its headers, and its macroblocks.",
         .parameters = {line_parameter, sample_parameter}});
}

} // namespace bp::mpeg2
