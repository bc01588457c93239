// What frames say of themselves: their timecode and their format.
#include "qc/examiner.hpp"

#include <fmt/core.h>

namespace bp::qc {
namespace {

constexpr const char* timecode_event = "timecode-break";
constexpr const char* format_event = "format-change";

class TimecodeExaminer final : public Examiner {
public:
    explicit TimecodeExaminer(const Setup& setup)
        : has_start_(setup.input().timecode.has_value()) {}

    /// Some formats label only the first frame of each group, so the frames between keep the state.
    void examine(const Call& call, const Specimen& specimen) override {
        const auto label = specimen.is_intact() ? specimen.picture.side<Timecode>() : std::nullopt;
        if (!label) {
            return;
        }
        const std::int64_t frame = call.frame_number();
        const Timecode expected = last_.value_or(*label) + (last_ ? frame - last_frame_ : 0);
        if (*label == expected) {
            end(call);
        } else if (broken_) {
            broken_->frames.end = frame + 1;
        } else {
            broken_ = Event{timecode_event,
                            {frame, frame + 1},
                            fmt::format("the timecode is {} where {} should follow",
                                        label->to_string(), expected.to_string())};
        }
        last_ = label;
        last_frame_ = frame;
    }

    void finish(const Call& call) override {
        end(call);
        if (!last_) {
            call.report(Check{timecode_event, "Timecode", Check::Outcome::not_run, "",
                              has_start_ ? "only the start has a timecode, not the frames"
                                         : "there is no timecode"});
        }
    }

private:
    void end(const Call& call) {
        if (const auto event = std::exchange(broken_, std::nullopt)) {
            call.report(*event);
        }
    }

    bool has_start_;
    std::optional<Timecode> last_;
    std::int64_t last_frame_ = 0;
    std::optional<Event> broken_;
};

class FormatExaminer final : public Examiner {
public:
    void examine(const Call& call, const Specimen& specimen) override {
        if (const auto original = specimen.picture.side_bytes(BP_RECORD_ORIGINAL_FORMAT)) {
            const std::int64_t frame = call.frame_number();
            call.report(Event{
                format_event, {frame, frame + 1}, fmt::format("the file has {} here", *original)});
        }
    }
    void finish(const Call& /*call*/) override {}
};

} // namespace

void add_label_checks(const Setup& setup, const Profile& profile, Examiners& examiners) {
    const char* obstacle = obstacle_to_pictures(setup);
    if (examiners.add_check({timecode_event, "Timecode"}, limit_if(profile.timecode, "unbroken"),
                            obstacle)) {
        examiners.all.push_back(std::make_unique<TimecodeExaminer>(setup));
    }
    if (examiners.add_check({format_event, "Format"},
                            limit_if(profile.format_change, "the same throughout"), obstacle)) {
        examiners.all.push_back(std::make_unique<FormatExaminer>());
    }
}

} // namespace bp::qc
