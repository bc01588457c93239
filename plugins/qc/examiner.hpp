// The parts of the qc meter, each of which follows the programme for some of its checks.
#pragma once

#include "qc/profile.hpp"
#include "qc/survey.hpp"

#include <memory>

namespace bp::qc {

/// One frame's worth of the programme. What it does not have is null.
struct Specimen {
    Frame picture;
    /// Null also for the first picture, and after a damaged one.
    Frame before;
    Survey survey;
    Frame sound;

    /// A damaged picture is reported as that, and as nothing else.
    [[nodiscard]] bool is_intact() const { return !picture.damage(); }
};

class Examiner {
public:
    virtual ~Examiner() = default;

    /// Called for each frame, in order.
    virtual void examine(const Call& call, const Specimen& specimen) = 0;
    virtual void finish(const Call& call) = 0;
};

/// What the meter is made of, and the checks that those parts stand for.
struct Examiners {
    std::vector<std::unique_ptr<Examiner>> all;
    std::vector<Check> checks;

    /// With no `limit`, the profile has switched it off. True if it is to run.
    bool add_check(Check check, const std::optional<std::string>& limit,
                   const char* obstacle = nullptr) {
        const bool runs = limit && obstacle == nullptr;
        check.outcome = runs ? Check::Outcome::passed : Check::Outcome::not_run;
        check.limit = limit.value_or("");
        check.found = runs ? "" : (limit ? obstacle : "the profile has it switched off");
        checks.push_back(std::move(check));
        return runs;
    }
};

/// Each adds its checks, whether or not they can run on that input.
void add_level_checks(const Setup& setup, const Profile& profile, Examiners& examiners);
void add_motion_checks(const Setup& setup, const Profile& profile, Examiners& examiners);
void add_label_checks(const Setup& setup, const Profile& profile, Examiners& examiners);
void add_sound_checks(const Setup& setup, const Profile& profile, Examiners& examiners);
void add_loudness_checks(const Setup& setup, const Profile& profile, Examiners& examiners);

/// Why checks of that kind cannot run; null if they can.
inline const char* obstacle_to_pictures(const Setup& setup) {
    return setup.input().has_frames() ? nullptr : "there are no pictures";
}
inline const char* obstacle_to_sound(const Setup& setup) {
    return setup.input().sound ? nullptr : "there is no sound";
}

/// The words for a setting, unless it is switched off.
template <typename Setting>
std::optional<std::string> limit_if(const Setting& setting, const std::string& words) {
    return setting ? std::optional(words) : std::nullopt;
}

/// Turns what is seen in single frames into an event for each run of them.
class Run {
public:
    explicit Run(std::optional<double> least_frames = 1)
        : least_frames_(least_frames.value_or(std::numeric_limits<double>::infinity())) {}

    /// The event takes its words and figures from the first of its most severe frames.
    void add(const Call& call, std::optional<Event> seen, double severity = 0) {
        if (!seen) {
            return end(call);
        }
        const std::int64_t frame = call.frame_number();
        const std::int64_t first = open_ ? open_->frames.first : frame;
        if (!open_ || severity > severity_) {
            open_ = std::move(seen);
            open_->worst_frame = frame;
            severity_ = severity;
        }
        open_->frames = {first, frame + 1};
    }

    void end(const Call& call) {
        if (open_ && static_cast<double>(open_->frames.count()) >= least_frames_) {
            call.report(*open_);
        }
        open_.reset();
    }

private:
    double least_frames_;
    std::optional<Event> open_;
    double severity_ = 0;
};

} // namespace bp::qc
