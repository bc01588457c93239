// Luma level and gamut, after EBU R 103.
#include "base/spec.hpp"
#include "base/text.hpp"
#include "qc/examiner.hpp"
#include "qc/gamut_meter.hpp"

#include <fmt/core.h>

namespace bp::qc {
namespace {

constexpr const char* luma_event = "luma-level";
constexpr const char* gamut_event = "gamut";

class LevelExaminer final : public Examiner {
public:
    LevelExaminer(const Setup& setup, const Profile& profile)
        : format_(setup.input().picture()), profile_(profile),
          meter_(format_, profile.luma, profile.rgb),
          marker_(Spec{"gamut-marks", {{"profile", profile.path}}}.to_string()) {
        if (profile.luma) {
            luma_graph_.low_limit = 100 * profile.luma->low;
            luma_graph_.high_limit = 100 * profile.luma->high;
        }
        area_graph_.high_limit = profile.area_percent;
        area_graph_.top = std::max(5 * profile.area_percent, 1.0);
    }

    void examine(const Call& call, const Specimen& specimen) override {
        if (!specimen.is_intact()) {
            return end_runs(call);
        }
        const GamutReading reading = meter_.measure(call, specimen.picture);
        const LevelRange luma = reading.extremes[luma_component];
        call.report(luma_graph_, 100 * luma.low, 100 * luma.high);
        call.report(area_graph_, 0, reading.whole_percent());
        most_percent_ = std::max(most_percent_, reading.whole_percent());

        // Together they may be too much though neither is; the larger part then has the blame.
        const auto is_over = [&](double part, double other) {
            return part > profile_.area_percent ||
                   (part >= other && part + other > profile_.area_percent);
        };
        const bool luma_is_over = is_over(reading.luma_percent, reading.rgb_percent);
        const bool rgb_is_over = is_over(reading.rgb_percent, reading.luma_percent);
        luma_.add(call, luma_is_over ? excursion(reading, true) : stray(specimen.survey, true),
                  luma_is_over ? reading.luma_percent : 0);
        gamut_.add(call, rgb_is_over ? excursion(reading, false) : stray(specimen.survey, false),
                   rgb_is_over ? reading.rgb_percent : 0);
    }

    void finish(const Call& call) override {
        end_runs(call);
        call.report("max_out_of_range_pct", most_percent_);
    }

private:
    void end_runs(const Call& call) {
        luma_.end(call);
        gamut_.end(call);
    }

    /// The component that goes furthest beyond its limits.
    [[nodiscard]] std::optional<Event> excursion(const GamutReading& reading, bool of_luma) const {
        const LevelRange limits = of_luma ? *profile_.luma : *profile_.rgb;
        const double own = of_luma ? reading.luma_percent : reading.rgb_percent;
        Event event{.type = of_luma ? luma_event : gamut_event,
                    .unit = "%",
                    .area = own > profile_.area_percent ? own : reading.whole_percent(),
                    .scope = marker_};
        double furthest = 0;
        for (int index = of_luma ? luma_component : 0; index < (of_luma ? 4 : luma_component);
             ++index) {
            const LevelRange reached = reading.extremes[index];
            const bool is_high = reached.high - limits.high > limits.low - reached.low;
            const double level = is_high ? reached.high : reached.low;
            const double limit = is_high ? limits.high : limits.low;
            const double beyond = is_high ? level - limit : limit - level;
            if (beyond > furthest || !event.worst) {
                furthest = beyond;
                event.worst = 100 * level;
                event.limit = 100 * limit;
                event.detail = fmt::format("{} is too {}", component_names.at(index),
                                           is_high ? "high" : "low");
            }
        }
        return event;
    }

    /// Any one sample outside the total range.
    [[nodiscard]] std::optional<Event> stray(const Survey& survey, bool of_luma) const {
        if (!profile_.total_range || !(of_luma ? profile_.luma : profile_.rgb)) {
            return std::nullopt;
        }
        const auto [lowest, highest] = total_range(format_);
        const auto names =
            format_.is_rgb() ? std::array{"R", "G", "B"} : std::array{"Y", "Cb", "Cr"};
        for (int plane = 0; plane < 3; ++plane) {
            const bool is_high = survey[plane].most_code > highest;
            const bool is_own = (plane == 0 && !format_.is_rgb()) == of_luma;
            if (is_own && (is_high || survey[plane].least_code < lowest)) {
                return Event{.type = of_luma ? luma_event : gamut_event,
                             .detail =
                                 fmt::format("at least one sample of {} is outside the total range",
                                             names.at(plane)),
                             .worst = is_high ? survey[plane].most_code : survey[plane].least_code,
                             .limit = is_high ? highest : lowest,
                             .unit = "code",
                             .scope = marker_};
            }
        }
        return std::nullopt;
    }

    PictureFormat format_;
    Profile profile_;
    GamutMeter meter_;
    std::string marker_;
    Graph luma_graph_{"Luma", "%", -10, 115};
    Graph area_graph_{"Out of range", "% of the picture"};
    Run luma_;
    Run gamut_;
    double most_percent_ = 0;
};

} // namespace

void add_level_checks(const Setup& setup, const Profile& profile, Examiners& examiners) {
    const auto add = [&](const Check& check, const std::optional<LevelRange>& range) {
        const std::string words =
            fmt::format("{} in all but {:g}% of the picture{}",
                        range.value_or(LevelRange()).to_string(), profile.area_percent,
                        profile.total_range ? ", and no sample outside the total range" : "");
        return examiners.add_check(check, limit_if(range, words), obstacle_to_pictures(setup));
    };
    const bool checks_luma = add({luma_event, "Luma level"}, profile.luma);
    const bool checks_gamut = add({gamut_event, "RGB gamut"}, profile.rgb);
    if (checks_luma || checks_gamut) {
        examiners.all.push_back(std::make_unique<LevelExaminer>(setup, profile));
    }
}

} // namespace bp::qc
