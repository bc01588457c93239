// Loudness and true peak. They make no events: they are figures of the whole programme.
#include "base/text.hpp"
#include "qc/examiner.hpp"
#include "qc/programme_sound.hpp"

#include <fmt/core.h>

namespace bp::qc {
namespace {

using base::figure_text;

/// Figures are judged as a meter shows them, to a tenth (EBU Tech 3341).
bool is_above(double figure, double limit) {
    return std::round(figure * 10) > (limit * 10) + 1e-6;
}

std::optional<std::string> at_most(std::optional<double> limit, const char* unit) {
    return limit_if(limit, fmt::format("at most {} {}", figure_text(limit.value_or(0), 1), unit));
}

class LoudnessExaminer final : public Examiner {
public:
    /// The checks are those of loudness, short-term loudness and true peak.
    LoudnessExaminer(const Setup& setup, const Profile& profile, std::span<const Check> checks)
        : sound_(setup), profile_(profile), start_(setup.input().timecode),
          checks_(checks.begin(), checks.end()) {
        loudness_graph_.high_limit = profile.loudness_lufs;
        peak_graph_.high_limit = profile.true_peak_dbtp;
    }

    void examine(const Call& call, const Specimen& specimen) override {
        if (!specimen.sound) {
            return;
        }
        call.report(peak_graph_, peak_graph_.bottom, sound_.add(call, specimen.sound));
        if (const auto momentary = sound_.loudness().momentary()) {
            call.report(loudness_graph_, loudness_graph_.bottom, *momentary);
        }
    }

    void finish(const Call& call) override {
        sound_.report(call);
        const signal::LoudnessMeter& meter = sound_.loudness();
        const ProgrammeSound::Peak& peak = sound_.peak();
        const auto is_off_target = [this](double loudness) {
            const double target = *profile_.loudness_lufs;
            return is_above(loudness, target + profile_.loudness_tolerance_lu) ||
                   is_above(-loudness, -target + profile_.loudness_tolerance_lu);
        };
        conclude(call, checks_[0], meter.integrated(), "LUFS in " + sound_.channels().to_string(),
                 is_off_target);
        conclude(call, checks_[1], meter.most_short_term(), "LUFS",
                 [this](double most) { return is_above(most, *profile_.short_term_lufs); });
        conclude(call, checks_[2], peak.dbtp,
                 fmt::format("dBTP in channel {} at {}", peak.channel + 1,
                             start_ ? (*start_ + peak.frame).to_string()
                                    : fmt::format("frame {} of those checked", peak.frame)),
                 [this](double most) { return is_above(most, *profile_.true_peak_dbtp); });
    }

private:
    template <typename Fails>
    static void conclude(const Call& call, Check check, std::optional<double> figure,
                         const std::string& words, const Fails& fails) {
        if (check.outcome == Check::Outcome::not_run) {
            return;
        }
        if (figure) {
            check.outcome = fails(*figure) ? Check::Outcome::failed : Check::Outcome::passed;
            check.found = *figure == -std::numeric_limits<double>::infinity()
                              ? "silence"
                              : figure_text(*figure, 1) + ' ' + words;
        } else {
            check.outcome = Check::Outcome::not_run;
            check.found = "the sound is too short to measure";
        }
        call.report(check);
    }

    ProgrammeSound sound_;
    Profile profile_;
    std::optional<Timecode> start_;
    std::vector<Check> checks_;
    Graph loudness_graph_{"Loudness", "LUFS, momentary", -50, -5};
    Graph peak_graph_{"True peak", "dBTP", -40, 3};
};

} // namespace

void add_loudness_checks(const Setup& setup, const Profile& profile, Examiners& examiners) {
    const char* obstacle = obstacle_to_sound(setup);
    const std::string target =
        fmt::format("{} ±{:.1f} LUFS", figure_text(profile.loudness_lufs.value_or(0), 1),
                    profile.loudness_tolerance_lu);
    examiners.add_check({"loudness", "Loudness"}, limit_if(profile.loudness_lufs, target),
                        obstacle);
    examiners.add_check({"short-term", "Short-term loudness"},
                        at_most(profile.short_term_lufs, "LUFS"), obstacle);
    examiners.add_check({"true-peak", "True peak"}, at_most(profile.true_peak_dbtp, "dBTP"),
                        obstacle);
    if (obstacle == nullptr) {
        examiners.all.push_back(std::make_unique<LoudnessExaminer>(
            setup, profile, std::span(examiners.checks).last(3)));
    }
}

} // namespace bp::qc
