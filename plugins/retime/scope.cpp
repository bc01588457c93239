// The `motion` scope: vectors and their confidence, over the picture.
#include "retime/plugins.hpp"
#include "retime/shots.hpp"
#include "retime/vectors.hpp"
#include "signal/median.hpp"
#include "signal/overlay.hpp"

#include <backporch/plot.hpp>

#include <fmt/core.h>

namespace bp::retime {
namespace {

constexpr Parameter magnify{.id = "magnify",
                            .label = "Magnify",
                            .unit = "×",
                            .fallback = "2",
                            .minimum = 1,
                            .maximum = 16,
                            .help = "The arrows are this many times as long as the motion."};

struct Grade {
    float least_confidence;
    std::uint32_t colour;
    const char* words;
    /// How much its cells are tinted.
    float tint;
};

constexpr std::array grades{Grade{0.75F, 0x35E06A, "sure", 0},
                            Grade{0.4F, 0xFFD735, "doubtful", 0.2F},
                            Grade{0, 0xFF4A3D, "unsure, so partly blended", 0.35F}};

const Grade& grade_of(const motion::Vector& vector) {
    return *std::ranges::find_if(grades, [confidence = confidence_of(vector)](const Grade& grade) {
        return confidence >= grade.least_confidence;
    });
}

float median_of(const motion::VectorField& field, float motion::Vector::* part) {
    std::vector<float> values(field.items.size());
    std::ranges::transform(field.items, values.begin(), part);
    const float middle = signal::median_of(std::move(values));
    // No minus sign on what rounds to nothing.
    return std::abs(middle) < 0.05F ? 0 : middle;
}

class MotionScope final : public Node {
public:
    explicit MotionScope(Setup& setup)
        : format_(setup.input().picture()), fields_(fields_of(format_.scan)),
          last_((setup.input().frames * fields_) - 1), shots_(setup),
          pictures_(add_whole_pictures(setup)), vectors_(add_vectors(setup, pictures_)) {
        setup.output.set_format(signal::ArrowSheet::format_for(format_));
    }

    void request(const Call& call) const override {
        call.need_frame(0, call.frame_number());
        call.need_frame(pictures_, call.frame_number() * fields_);
        call.need_frame(vectors_, call.frame_number() * fields_);
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const std::int64_t number = call.frame_number() * fields_;
        const bool is_before_cut = shots_.has_cut_before(call, number + 1);
        const Frame picture = call.fetch_frame(pictures_, number);
        const motion::VectorField field = forward_of(call.fetch_frame(vectors_, number));
        signal::ArrowSheet sheet(call, picture, format_);
        Legend legend;
        if (is_before_cut || number == last_) {
            legend.add(is_before_cut ? "A cut follows, so there is no motion to find"
                                     : "The last picture has no motion to find");
        } else {
            draw(field, static_cast<float>(call.number(magnify)), sheet);
            legend = legend_of(field);
        }
        legend.attach_to(sheet.frame());
        return sheet.frame();
    }

private:
    static void draw(const motion::VectorField& field, float times,
                     const signal::ArrowSheet& sheet) {
        for (int row = 0; row < field.rows; ++row) {
            for (int column = 0; column < field.columns; ++column) {
                constexpr int size = motion::cell_size;
                const Grade& grade = grade_of(field.at(column, row));
                sheet.tint({column * size, row * size, size, size}, grade.colour, grade.tint);
            }
        }
        constexpr int arrows_down = 22;
        const int step = std::max(field.rows / arrows_down, 2);
        for (int row = step / 2; row < field.rows; row += step) {
            for (int column = step / 2; column < field.columns; column += step) {
                const motion::Vector& vector = field.at(column, row);
                sheet.arrow((static_cast<float>(column) + 0.5F) * motion::cell_size,
                            (static_cast<float>(row) + 0.5F) * motion::cell_size, times * vector.x,
                            times * vector.y, grade_of(vector).colour);
            }
        }
    }

    [[nodiscard]] Legend legend_of(const motion::VectorField& field) const {
        Legend legend;
        legend.add(fmt::format("Median {:+.1f} across, {:+.1f} down, in pixels a {}",
                               median_of(field, &motion::Vector::x),
                               median_of(field, &motion::Vector::y),
                               fields_ == 2 ? "field" : "frame"));
        for (const Grade& grade : grades) {
            const auto cells =
                std::ranges::count_if(field.items, [&](const motion::Vector& vector) {
                    return &grade_of(vector) == &grade;
                });
            const double percent =
                100 * static_cast<double>(cells) / static_cast<double>(field.items.size());
            legend.add(fmt::format("{:.0f}% {}", percent, grade.words), grade.colour);
        }
        return legend;
    }

    PictureFormat format_;

    int fields_;
    std::int64_t last_;
    Shots shots_;
    int pictures_;
    int vectors_;
};

} // namespace

PluginPtr vectors_scope() {
    return define<MotionScope>(
        {.id = "motion",
         .kind = BP_KIND_SCOPE,
         .title = "Motion vectors",
         .summary = "Shows the motion that convert would follow, and how sure it is of it.",
         .flags = BP_OVERLAY,
         .parameters = {magnify}});
}

} // namespace bp::retime
