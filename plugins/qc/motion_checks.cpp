// Black, freezes, and the field order that the pictures show.
#include "qc/examiner.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::qc {
namespace {

class StillnessExaminer final : public Examiner {
public:
    StillnessExaminer(const Setup& setup, const Profile& profile)
        : is_rgb_(setup.input().picture().is_rgb()), profile_(profile),
          black_(profile.black_frames) {}

    void examine(const Call& call, const Specimen& specimen) override {
        const bool is_dark = specimen.is_intact() && is_black(specimen.survey);
        black_.add(call,
                   is_dark ? std::optional(Event{.type = "black", .detail = "the picture is black"})
                           : std::nullopt);
        const bool may_freeze = specimen.is_intact() && !is_dark;
        if (may_freeze && still_.count() > 0 && goes_on(call.frame_number(), specimen.survey)) {
            return;
        }
        end_stillness(call);
        still_ = {call.frame_number(), call.frame_number() + (may_freeze ? 1 : 0)};
        first_ = anchor_ = specimen.survey;
        repeats_ = 0;
    }

    void finish(const Call& call) override {
        black_.end(call);
        end_stillness(call);
    }

private:
    [[nodiscard]] bool is_black(const Survey& survey) const {
        // A few hot samples leave it black; a caption does not.
        constexpr std::ptrdiff_t cells_for_a_lit_one = 2000;
        const auto level = static_cast<float>(profile_.black_percent / 100);
        for (std::size_t plane = 0; plane < survey.size(); ++plane) {
            const bool is_chroma = plane > 0 && !is_rgb_;
            const std::vector<float>& cells = survey[plane].cells;
            const auto lit = std::ranges::count_if(
                cells, [&](float cell) { return cell > level || (is_chroma && cell < -level); });
            if (lit > std::ssize(cells) / cells_for_a_lit_one) {
                return false;
            }
        }
        return true;
    }

    /// The mean change tells a live shot's grain from a held frame. The cells, held against an
    /// earlier frame's, show a small or slow movement.
    [[nodiscard]] bool is_like(const Survey& survey, const Survey& earlier,
                               double tolerance) const {
        const double noise = tolerance * profile_.freeze_noise_percent / 100;
        const auto is_near = [most = static_cast<float>(4 * noise)](float now, float then) {
            return std::abs(now - then) <= most;
        };
        return std::ranges::equal(
            survey, earlier, [&](const PlaneSurvey& now, const PlaneSurvey& then) {
                return now.change <= noise && std::ranges::equal(now.cells, then.cells, is_near);
            });
    }

    /// A codec renews its noise at each key frame, even in a held picture. So a freeze outlasts a
    /// few frames that are only nearly alike, though it neither starts nor ends with them.
    bool goes_on(std::int64_t frame, const Survey& survey) {
        constexpr double for_coding_noise = 4;
        constexpr int longest_gap = 6;
        if (is_like(survey, anchor_, 1) && is_like(survey, first_, for_coding_noise)) {
            still_.end = frame + 1;
            ++repeats_;
            return true;
        }
        anchor_ = survey;
        return repeats_ > 0 && frame - still_.end < longest_gap &&
               is_like(survey, first_, for_coding_noise);
    }

    void end_stillness(const Call& call) const {
        if (profile_.freeze_frames &&
            static_cast<double>(still_.count()) >= *profile_.freeze_frames &&
            5 * repeats_ >= 2 * still_.count()) {
            call.report(Event{"freeze", still_, "the picture stands still"});
        }
    }

    bool is_rgb_;
    Profile profile_;
    Run black_;
    Span still_;
    /// Those of its frames that are like the one before.
    std::int64_t repeats_ = 0;
    Survey first_;
    /// The latest that was not.
    Survey anchor_;
};

/// Frames that show nothing either way, such as stills and cuts, do not end an event.
class FieldOrderExaminer final : public Examiner {
public:
    explicit FieldOrderExaminer(const Setup& setup)
        : format_(setup.input().picture()), frames_(setup.input().frames) {}

    void examine(const Call& call, const Specimen& specimen) override {
        const auto seen = specimen.before && specimen.is_intact()
                              ? scan_seen_in(format_, specimen.picture, specimen.before)
                              : std::nullopt;
        if (!seen) {
            return;
        }
        has_evidence_ = has_evidence_ || seen == format_.scan;
        // Progressive pictures come to no harm in either field order.
        if (seen == format_.scan || seen == Scan::progressive) {
            agree(call);
        } else {
            object(call.frame_number(), *seen);
        }
    }

    void finish(const Call& call) override {
        wrong_.frames.end = agreements_ == 0 ? frames_ : wrong_.frames.end;
        end(call);
        if (!has_evidence_ && format_.is_interlaced()) {
            call.report(Check{"field-order", "Field order", Check::Outcome::not_run, "",
                              "nothing moves between the fields, so their order cannot be seen"});
        }
    }

private:
    /// It takes so many frames to begin an event, or to end one.
    static constexpr int quorum = 3;

    void agree(const Call& call) {
        has_agreed_ = true;
        if (++agreements_ >= quorum || objections_ < quorum) {
            end(call);
        }
    }

    void object(std::int64_t frame, Scan seen) {
        if (objections_ == 0) {
            const bool is_assumed = format_.origins.scan == Origin::assumed;
            wrong_ = {.type = "field-order",
                      .frames = {has_agreed_ ? frame : 0, frame},
                      .detail = fmt::format(
                          "the motion is {}, but it is {} {}", signal::in_words(seen),
                          is_assumed ? "assumed to be" : "flagged", signal::in_words(format_.scan)),
                      .worst_frame = frame};
        }
        wrong_.frames.end = frame + 1;
        agreements_ = 0;
        has_evidence_ = ++objections_ >= quorum || has_evidence_;
    }

    void end(const Call& call) {
        if (std::exchange(objections_, 0) >= quorum) {
            call.report(wrong_);
        }
    }

    PictureFormat format_;
    std::int64_t frames_;
    Event wrong_;
    int objections_ = 0;
    /// Since the last objection.
    int agreements_ = 0;
    bool has_agreed_ = false;
    bool has_evidence_ = false;
};

} // namespace

void add_motion_checks(const Setup& setup, const Profile& profile, Examiners& examiners) {
    const char* obstacle = obstacle_to_pictures(setup);
    const auto add = [&](const Check& check, std::optional<double> frames) {
        return examiners.add_check(
            check, limit_if(frames, fmt::format("under {} frames", frames.value_or(0))), obstacle);
    };
    const bool checks_black = add({"black", "Black"}, profile.black_frames);
    const bool checks_freeze = add({"freeze", "Freeze"}, profile.freeze_frames);
    if (checks_black || checks_freeze) {
        examiners.all.push_back(std::make_unique<StillnessExaminer>(setup, profile));
    }
    if (examiners.add_check({"field-order", "Field order"},
                            limit_if(profile.field_order, "the motion fits the flags"), obstacle)) {
        examiners.all.push_back(std::make_unique<FieldOrderExaminer>(setup));
    }
}

} // namespace bp::qc
