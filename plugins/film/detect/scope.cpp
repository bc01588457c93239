// The `cadence` scope: the fields around the playhead, grouped into the pictures that they show.
#include "film/detect/survey.hpp"
#include "film/fields.hpp"
#include "film/plugins.hpp"
#include "signal/graticule.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::film {
namespace {

using Shape = PlotMark::Shape;
using Weight = PlotMark::Weight;

/// The frames on show each side of the playhead, and the batches that are read for them.
constexpr int reach = 7;
constexpr int extra_batches = 3;

constexpr std::uint32_t film_colour = 0x8CF0B4;
constexpr std::uint32_t video_colour = 0x5AA9F5;
constexpr std::uint32_t still_colour = 0x8A8F98;
constexpr std::uint32_t fault_colour = 0xF0524A;

/// Bars of change stand below this height, and the pictures lie above it.
constexpr double bars_top = 60;
constexpr double pictures_bottom = 66;
constexpr double pictures_top = 76;

class CadenceScope final : public Node {
public:
    explicit CadenceScope(Setup& setup)
        : survey_(survey_of(setup)), readings_(setup, survey_.order) {
        setup.output.set_format(DataFormat{BP_DATA_PLOT});
    }

    void request(const Call& call) const override {
        readings_.need(call, readings_.batches_around(call.frame_number(), extra_batches));
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const std::int64_t frame = call.frame_number();
        const Span batches = readings_.batches_around(frame, extra_batches);
        const std::vector<Reading> readings = readings_.fetch(call, batches);
        const std::int64_t first_field = readings_.first_field_of(batches);
        const int in_a_frame = readings_.fields_in_a_frame();
        const Span shown{(frame - reach) * in_a_frame, (frame + reach + 1) * in_a_frame};

        Plot plot{.axes = {.x = {place_of(shown.first), place_of(shown.end), "frame"},
                           .y = {0, 80, "dB"}},
                  .layers = {PlotLayer{}},
                  .marks = graticule(frame)};
        for (const Picture& picture : track(readings, {first_field, in_a_frame, survey_.film})) {
            const Span fields{std::max(picture.fields.first, shown.first),
                              std::min(picture.fields.end, shown.end)};
            if (fields.count() > 0) {
                add_picture(picture, fields, plot.marks);
            }
            for (std::int64_t field = fields.first; field < fields.end; ++field) {
                // The reading of the field before compares this one with the last of its parity.
                add_bar(field, readings[std::max<std::int64_t>(field - first_field - 1, 0)],
                        colour_of(picture), plot.marks);
            }
            if (picture.fields.contains(frame * in_a_frame)) {
                plot.axes.caption = std::string_view(caption_for(picture));
            }
        }
        NewFrame result = call.new_frame({{1, 1, sizeof(std::uint16_t)}});
        result.write<std::uint16_t>(0).at(0, 0) = 0;
        plot.attach_to(result);
        return result;
    }

private:
    [[nodiscard]] double place_of(std::int64_t field) const {
        return static_cast<double>(field) / readings_.fields_in_a_frame();
    }

    static std::vector<PlotMark> graticule(std::int64_t frame) {
        std::vector<PlotMark> marks;
        for (auto each = std::max<std::int64_t>(frame - reach, 0); each <= frame + reach; ++each) {
            const auto x = static_cast<double>(each);
            const Weight weight = each == frame ? Weight::major : Weight::minor;
            marks.push_back({Shape::box, weight, x, 0, x + 1, bars_top});
            marks.push_back(
                signal::words_at(Shape::x_tick, weight, x + 0.5, 0, std::to_string(each)));
        }
        for (int level = 0; level <= bars_top; level += 20) {
            marks.push_back(
                signal::words_at(Shape::y_tick, Weight::major, 0, level, std::to_string(level)));
        }
        return marks;
    }

    [[nodiscard]] std::uint32_t colour_of(const Picture& picture) const {
        if (picture.cadence == Cadence::video) {
            return video_colour;
        }
        if (picture.fields.count() < readings_.fields_in_a_frame()) {
            return fault_colour;
        }
        return picture.is_telling ? film_colour : still_colour;
    }

    void add_picture(const Picture& picture, Span fields, std::vector<PlotMark>& marks) const {
        constexpr double gap = 0.08;
        const double left = place_of(fields.first);
        const double right = place_of(fields.end);
        marks.push_back({Shape::box, Weight::major, left + gap, pictures_bottom, right - gap,
                         pictures_top, "", colour_of(picture)});
        if (picture.cadence != Cadence::video) {
            marks.push_back(signal::words_at(Shape::label, Weight::major, (left + right) / 2,
                                             (pictures_bottom + pictures_top) / 2,
                                             std::to_string(picture.fields.count())));
        }
        if (picture.follows_break && fields.first == picture.fields.first) {
            marks.push_back({Shape::line, Weight::limit, left, 0, left, 80, "", fault_colour});
        }
    }

    /// 0 dB is a tenth of an 8-bit code.
    void add_bar(std::int64_t field, const Reading& reading, std::uint32_t colour,
                 std::vector<PlotMark>& marks) const {
        const double height = std::min(10 * std::log10(1 + (100.0 * reading.change)), bars_top);
        const double left = place_of(field);
        const double right = place_of(field + 1);
        marks.push_back({Shape::box, Weight::major, std::lerp(left, right, 0.3), 0,
                         std::lerp(left, right, 0.7), height, "", colour});
    }

    [[nodiscard]] std::string caption_for(const Picture& picture) const {
        const std::string name(pattern_of(picture.cadence).name);
        const std::string cadence = picture.cadence == Cadence::video ? name : name + " pulldown";
        return fmt::format("Cadence · {} · {}", picture.is_telling ? cadence : "still",
                           signal::in_words(survey_.order));
    }

    Survey survey_;
    Readings readings_;
};

} // namespace

PluginPtr cadence_scope() {
    return define<CadenceScope>(
        {.id = "cadence",
         .kind = BP_KIND_SCOPE,
         .title = "Cadence",
         .summary = "Shows which fields belong to one film frame, and where the cadence breaks."});
}

} // namespace bp::film
