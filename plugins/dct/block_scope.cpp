// The `dct-block` scope: one block on its way through the coder.
#include "base/text.hpp"
#include "dct/bits.hpp"
#include "dct/grids.hpp"
#include "dct/plugins.hpp"
#include "signal/standards.hpp"

namespace bp::dct {
namespace {

constexpr Parameter line_parameter{
    .id = "line",
    .type = Type::integer,
    .label = "Line",
    .minimum = 1,
    .maximum = 16383,
    .help = "With the sample, it chooses the block there. Left out, the middle line."};
constexpr Parameter sample_parameter{.id = "sample",
                                     .type = Type::integer,
                                     .label = "Sample",
                                     .minimum = 0,
                                     .maximum = 16383,
                                     .help = "From 0. Left out, the middle of the line."};
constexpr Parameter stage_parameter{
    .id = "stage",
    .type = Type::choice,
    .label = "Stage",
    .fallback = "quantiser",
    .choices = "transform|quantiser|result",
    .help = "The two grids: samples and coefficients, coefficients and levels, or the samples "
            "before and after."};

// In a tile of 450 by 300, type of 40 has the 11 pixels of the window's own.
constexpr int sheet_width = 1620;
constexpr int sheet_height = 1080;
constexpr int margin = 14;
constexpr int right_edge = sheet_width - margin;
constexpr int title_middle = 36;
constexpr int grid_top = 72;
constexpr int second_left = right_edge - Grid::width;
constexpr int dot = 28;
constexpr int patch = side * dot;
constexpr int patch_top = grid_top + Grid::height + 24;
constexpr int decoded_left = margin + patch + 64;
constexpr int pairs_left = decoded_left + patch + 32;
constexpr Box pairs_area{pairs_left, patch_top, right_edge - pairs_left, patch};
constexpr int footer_middle = 1036;

struct Word {
    std::string text;
    std::uint32_t colour = 0;
};

/// What is sent: the first level, the pairs, and the end of the block.
std::vector<Word> words_of(const Levels& levels, const Settings& settings) {
    std::vector<Word> words{{fmt::format("DC {}", levels[0]), Sheet::ink}};
    for_each_pair(levels, settings, [&](int run, int level) {
        words.push_back(
            {fmt::format("{}/{}", run, base::figure_text(level, 0)), colour_of_sign(level)});
    });
    words.push_back({"EOB", green});
    return words;
}

/// In rows, as text is set. The last may lie below the area.
std::vector<Box> boxes_for(const std::vector<Word>& words, const Typeface& face) {
    const int gap = face.height() / 4;
    std::vector<Box> boxes;
    Box box{pairs_area.left - gap, pairs_area.top, 0, (face.height() * 8 / 5) + 1};
    for (const Word& word : words) {
        box.left = box.right() + gap;
        box.width = face.width_of(word.text) + (3 * gap);
        if (box.right() > pairs_area.right()) {
            box.left = pairs_area.left;
            box.top = box.bottom() + gap;
        }
        boxes.push_back(box);
    }
    return boxes;
}

void draw_patch(const Sheet& sheet, const Block& samples, const PictureFormat& format, int left) {
    sheet.fill(Box{left, patch_top, patch, patch}.grown(3, 3), 0x474D56);
    for (int place = 0; place < block_size; ++place) {
        sheet.fill({left + (dot * (place % side)), patch_top + (dot * (place / side)), dot, dot},
                   grey_of(samples[place], format));
    }
}

class BlockScope final : public Node {
public:
    explicit BlockScope(Setup& setup)
        : stream_(setup.input()), format_(stream_.picture()), stage_(setup.text(stage_parameter)),
          row_(format_.height / 2), column_(format_.width / 2) {
        if (setup.has(line_parameter)) {
            const auto line = static_cast<int>(setup.integer(line_parameter));
            const std::optional<int> row = signal::row_of_line(format_, line);
            if (!row) {
                throw Refusal(fmt::format("line {} is not in the picture", line));
            }
            row_ = *row;
        }
        if (setup.has(sample_parameter)) {
            column_ = static_cast<int>(setup.integer(sample_parameter));
        }
        if (column_ >= format_.width) {
            throw Refusal(fmt::format("sample {} is not in the picture, whose last is {}", column_,
                                      format_.width - 1));
        }
        setup.output.set_format(sheet_format_);
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Coder coder(call, format_);
        const Settings& settings = coder.settings();
        const Strip strip = coder.strip_at(format_.is_rgb() ? 1 : 0, row_);
        const int left = column_ - (column_ % side);
        const CodedBlock block = coder.code(strip, left);
        const Block decoded = coder.decode(block.levels);

        const Sheet sheet(call, sheet_format_);
        draw_grids(sheet, block, decoded, settings);
        draw_patch(sheet, block.samples, format_, margin);
        sheet.write(text_, "→", point_at(margin + patch + 32, patch_top + (patch / 2)),
                    Align::centre, Sheet::faint_ink);
        draw_patch(sheet, decoded, format_, decoded_left);
        draw_words(sheet, words_of(block.levels, settings));

        sheet.write(text_,
                    fmt::format("{}′ at {}, line {}", format_.is_rgb() ? 'G' : 'Y', left,
                                signal::line_number(format_, strip.top)),
                    {margin, footer_middle}, Align::left, Sheet::faint_ink);
        sheet.write(text_, "run/level", {pairs_left + 8, footer_middle}, Align::left,
                    Sheet::faint_ink);
        const int bits = bits_of(block.levels, coder.prediction(strip, left), false, settings);
        sheet.write(title_, fmt::format("{} → {} bit", block_size * format_.depth, bits),
                    {right_edge, footer_middle}, Align::right, green);
        return sheet.frame();
    }

private:
    void draw_grids(const Sheet& sheet, const CodedBlock& block, const Block& decoded,
                    const Settings& settings) const {
        const auto titled = [&](int left, const std::string& title) {
            sheet.write(title_, title, point_at(left + 2, title_middle), Align::left, Sheet::ink);
            return Grid(sheet, figures_, left, grid_top);
        };
        if (stage_ == "quantiser") {
            titled(margin, "Coefficients").show_coefficients(block.coefficients);
            titled(second_left, fmt::format("Levels, scale {:.4g}", settings.scale))
                .show_levels(block.levels, settings);
            return;
        }
        titled(margin, "Samples").show_samples(block.samples, format_);
        if (stage_ == "transform") {
            titled(second_left, "Coefficients").show_coefficients(block.coefficients);
        } else {
            titled(second_left, "Decoded").show_samples(decoded, format_);
        }
    }

    /// In the largest type that holds them all.
    void draw_words(const Sheet& sheet, const std::vector<Word>& words) const {
        const auto holds_all = [&](const Typeface& face) {
            return boxes_for(words, face).back().bottom() <= pairs_area.bottom();
        };
        const Typeface& face = *std::find_if(pairs_.begin(), pairs_.end() - 1, holds_all);
        const std::vector<Box> boxes = boxes_for(words, face);
        for (std::size_t index = 0; index < words.size(); ++index) {
            const Box& box = boxes[index];
            sheet.fill(box, mixed(0x14161A, words[index].colour, 0.14));
            sheet.write(face, words[index].text,
                        {box.left + (box.width / 2.0), box.top + (box.height / 2.0)}, Align::centre,
                        words[index].colour);
        }
    }

    Stream stream_;
    PictureFormat format_;
    std::string stage_;
    int row_;
    int column_;
    PictureFormat sheet_format_ = Sheet::format_of(sheet_width, sheet_height);
    Typeface title_{Font::semibold, 48};
    Typeface text_{Font::medium, 44};
    Grid::Faces figures_;
    std::array<Typeface, 5> pairs_{Typeface(Font::semibold, 50), Typeface(Font::semibold, 41),
                                   Typeface(Font::semibold, 33), Typeface(Font::semibold, 27),
                                   Typeface(Font::semibold, 22)};
};

} // namespace

PluginPtr block_scope() {
    std::vector<Parameter> parameters = coding_parameters();
    parameters.insert(parameters.begin(), {line_parameter, sample_parameter, stage_parameter});
    return define<BlockScope>(
        {.id = "dct-block",
         .kind = BP_KIND_SCOPE,
         .title = "DCT block",
         .summary = "One block's samples, coefficients and levels, with its scan and its runs.",
         .parameters = parameters});
}

} // namespace bp::dct
