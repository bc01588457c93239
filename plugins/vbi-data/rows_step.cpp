// The `vbi-rows` step.
#include "vbi-data/plugins.hpp"
#include "vbi/carrier.hpp"
#include "vbi/claims.hpp"

#include <backporch/rows.hpp>

#include <fmt/core.h>

namespace bp::vbi {
namespace {

constexpr Parameter rows_parameter{
    .id = "rows",
    .type = Type::choice,
    .label = "Rows",
    .fallback = "add",
    .choices = "add|remove",
    .help = "Remove takes the lines out of 608 or 512 rows, to travel beside the picture again."};

PictureFormat required_picture(const Setup& setup) {
    PictureFormat format = setup.require_ycbcr();
    std::ignore = Carrier(setup);
    format.width = analogue::digital_width;
    format.chroma_shift_y = 0;
    // Noise and overshoot need the room below black.
    format.range = Range::limited;
    Stream wanted = setup.input();
    wanted.set_format(format);
    setup.require(wanted);
    return format;
}

class RowsStep final : public Node {
public:
    explicit RowsStep(Setup& setup)
        : adds_(setup.text(rows_parameter) == "add"), input_(required_picture(setup)),
          output_(input_) {
        if (!adds_ && rows_above_picture(input_.height) == 0) {
            throw Refusal(fmt::format("rows=remove takes 608 or 512 rows, but its input has {}",
                                      input_.height));
        }
        // As in D-10, the shape that the frame is said to have is that of the picture alone.
        output_.aspect = aspect_below_rows(input_);
        output_.height = (input_.height >= 576 ? 576 : 480) + (adds_ ? interval_rows : 0);
        if (input_.height == 486) {
            output_.scan = input_.is_interlaced() ? Scan::top_first : input_.scan;
            setup.note("512 rows end at line 262 in field 1, so the half line 263 is left out");
        }
        setup.output.set_format(output_);
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame picture = call.input();
        NewFrame result = call.new_frame(output_.shapes());
        copy_rows(picture, result);
        std::vector<VbiLine> beside = vbi_lines_of(picture);
        if (adds_) {
            write(call, std::exchange(beside, {}), result);
        }
        for (int row = 0; row < interval_rows && !adds_; ++row) {
            if (const auto line =
                    line_on_row(read_row(picture, input_, 0, row), input_.height, row)) {
                beside.push_back(*line);
            }
        }
        set_vbi_lines(result, beside);
        if (const std::optional<Afd> shape = picture.side<Afd>()) {
            result.set_side(*shape);
        }
        return result;
    }

private:
    void copy_rows(const Frame& picture, const NewFrame& result) const {
        // Line 23 is in all of these heights.
        const int shift = row_of_line(input_.height, 23).value_or(0) -
                          row_of_line(output_.height, 23).value_or(0);
        for (int plane = 0; plane < 3; ++plane) {
            const std::vector<float> blanking(output_.shape(plane).width);
            for (int row = 0; row < output_.height; ++row) {
                write_row(result, output_, plane, row,
                          row + shift < 0 ? blanking
                                          : read_row(picture, input_, plane, row + shift));
            }
        }
    }

    void write(const Call& call, const std::vector<VbiLine>& lines, const NewFrame& result) const {
        std::vector<int> lost;
        std::vector<int> colourless;
        for (const VbiLine& line : lines) {
            const std::optional<int> row = row_of_line(output_.height, line.line);
            if (!row) {
                lost.push_back(line.line);
                continue;
            }
            if ((line.flags & BP_VBI_TEST_CHROMA) != 0) {
                colourless.push_back(line.line);
            }
            write_on_row(line, result, output_, *row);
        }
        if (!lost.empty()) {
            call.warn(
                fmt::format("{} rows have no place for {}", output_.height, named_lines(lost)));
        }
        if (!colourless.empty()) {
            call.warn("the subcarrier of the test signal is left out of " +
                      named_lines(colourless));
        }
    }

    bool adds_;
    PictureFormat input_;
    PictureFormat output_;
};

} // namespace

PluginPtr rows_step() {
    return define<RowsStep>(
        {.id = "vbi-rows",
         .title = "Vertical interval as rows",
         .summary = "Puts the vertical interval in rows above the picture, as IMX does, so that a "
                    "file keeps it: 608 rows for 625 lines, and 512 for 525.",
         .parameters = {rows_parameter}});
}

} // namespace bp::vbi
