// The `dif` meter: what a DV stream's own blocks say of its health.
#include "dif/sound.hpp"
#include "dv100/inspect/frames.hpp"
#include "dv100/inspect/pack_words.hpp"

#include <fmt/core.h>

#include <bitset>

namespace bp::dv100 {
namespace {

constexpr const char* video_event = "video-error";
constexpr const char* audio_event = "audio-error";
constexpr const char* structure_event = "structure";
constexpr const char* timecode_event = "timecode-break";
constexpr const char* recording_event = "record-start";

/// Frames in a row that have one kind of fault. The worst of them gives the words.
class Run {
public:
    /// `place` is added to the words if the run starts here.
    void add(const Call& call, Event event, const std::string& place = "") {
        const std::int64_t frame = call.frame_number();
        if (open_ && open_->frames.end != frame) {
            end(call);
        }
        place_ = open_ ? place_ : place;
        event.frames = {open_ ? open_->frames.first : frame, frame + 1};
        event.worst_frame = frame;
        if (!open_ || event.worst > open_->worst) {
            open_ = std::move(event);
        }
        open_->frames.end = frame + 1;
    }

    void end(const Call& call) {
        if (auto event = std::exchange(open_, std::nullopt)) {
            event->detail = (event->frames.count() > 1 && event->worst ? "at worst, " : "") +
                            event->detail + place_;
            call.report(*event);
        }
    }

private:
    std::optional<Event> open_;
    std::string place_;
};

class Meter final : public Consumer {
public:
    explicit Meter(const Setup& setup) : stream_(setup.input()) {
        const std::int64_t last = stream_.frames - 1;
        for (const std::int64_t number : std::array<std::int64_t, 6>{0, 1, 2, 3, last / 2, last}) {
            if (stream_.format<PictureFormat>()) {
                get_to_know(setup.fetch_frame(0, std::min(number, last)));
            }
        }
        if (system_ == nullptr) {
            throw Refusal(why_no_blocks);
        }
    }

    void consume(const Call& call) override {
        const Frame frame = call.input();
        const auto picture = blocks_of(frame, stream_);
        if (!picture) {
            call.warn("some frames are not DV, or a step has changed them; those are not measured");
            return;
        }
        const std::optional<Timecode> label = picture->timecode();
        // Reports count on from the start, but a deck is cued by what is on the tape.
        const bool runs_on =
            !label || (*label + 1).since(stream_.label_of(call.frame_number())) <= 2;
        place_ = runs_on ? "" : "; on tape from " + label->to_string();
        if (&picture->system() != system_) {
            const std::string words = fmt::format(
                "it is {}, unlike the first frame, and is not measured", picture->system().name);
            structure_.add(call, {.type = structure_event, .detail = words}, place_);
            return;
        }
        if (const std::string fault = structure_words(*picture); !fault.empty()) {
            structure_.add(call, {.type = structure_event, .detail = fault}, place_);
        }
        examine_video(call, *picture);
        examine_sound(call, *picture);
        examine_labels(call, *picture);
    }

    void drain(const Call& call) override {
        for (Run* run : {&video_, &sound_, &structure_, &breaks_, &recordings_}) {
            run->end(call);
        }
        call.report("system", std::string(system_->name));
        call.report("damaged_macroblocks", static_cast<double>(damaged_));
        call.report("concealed_macroblocks", static_cast<double>(concealed_));
        call.report("bad_audio_samples", static_cast<double>(bad_samples_));
        for (const char* key : {"timecode", "user_bits", "recorded"}) {
            if (const auto found = firsts_.find(key); found != firsts_.end()) {
                call.report(key, found->second);
            } else {
                call.report(key, std::numeric_limits<double>::quiet_NaN());
            }
        }
        const auto check = [&](const char* id, const char* title, const char* limit,
                               const char* obstacle) {
            call.report(obstacle == nullptr
                            ? Check{id, title, Check::Outcome::passed, limit}
                            : Check{id, title, Check::Outcome::not_run, limit, obstacle});
        };
        check(video_event, "Macroblocks", "none lost or concealed", nullptr);
        check(audio_event, "Sound", "no sample lost",
              had_sound_.any() ? nullptr : "the frames have no sound");
        check(structure_event, "Structure", "every block in its place", nullptr);
        check(timecode_event, "Timecode", "unbroken",
              last_label_ ? nullptr : "the frames have no timecode");
    }

private:
    /// Sound that is lost from the first frames on can only be known by later ones.
    void get_to_know(const Frame& frame) {
        const auto picture = blocks_of(frame, stream_);
        system_ = system_ == nullptr && picture ? &picture->system() : system_;
        for (int group = 0;
             picture && &picture->system() == system_ && group < dif::groups_in_picture(*system_);
             ++group) {
            note_sound(picture->half(), group, dif::source_of(*picture, group));
        }
    }

    void note_sound(int half, int group, const std::optional<dif::AudioSource>& source) {
        if (source) {
            had_sound_.set((half * dif::groups_in_picture(*system_)) + group);
            group_samples_ = source->samples * (source->is_twelve_bit ? 2 : 1);
        }
    }

    void examine_video(const Call& call, const dif::Picture& picture) {
        const std::vector<Health> health = health_of_blocks(picture, call);
        const auto damaged = std::ranges::count_if(health, is_lost);
        const auto concealed = std::ranges::count(health, Health::concealed);
        damaged_ += damaged;
        concealed_ += concealed;
        const auto all =
            dif::segment_macroblocks * std::ssize(dif::segments_of(picture.system(), 0));
        const double percent =
            100.0 * static_cast<double>(damaged + concealed) / static_cast<double>(all);
        call.report(Graph{"Macroblocks lost or concealed", "%", 0, 100}, percent, percent);
        if (damaged + concealed > 0) {
            video_.add(
                call,
                {.type = video_event,
                 .detail = fmt::format("{} of {} macroblocks lost, and {} concealed by the deck",
                                       damaged, all, concealed),
                 .worst = percent,
                 .unit = "%",
                 .scope = "dif-status"},
                place_);
        }
    }

    void examine_sound(const Call& call, const dif::Picture& picture) {
        const int groups = dif::groups_in_picture(*system_);
        const bool is_blank = !picture.timecode() && !picture.has(0);
        half_ = is_blank ? (half_ + 1) % system_->pictures_in_frame() : picture.half();
        std::int64_t bad = 0;
        for (int group = 0; group < groups; ++group) {
            const auto source = dif::source_of(picture, group);
            note_sound(half_, group, source);
            bad += source ? lost_samples(picture, group, *source)
                          : (had_sound_[(half_ * groups) + group] ? group_samples_ : 0);
        }
        bad_samples_ += bad;
        if (bad > 0) {
            sound_.add(call,
                       {.type = audio_event,
                        .detail = "samples of sound are lost",
                        .worst = static_cast<double>(bad),
                        .unit = "samples"},
                       place_);
        }
    }

    void examine_labels(const Call& call, const dif::Picture& picture) {
        const std::string recorded = recording_time_of(picture);
        if (!recorded.empty()) {
            firsts_.try_emplace("recorded", recorded);
        }
        if (const auto bits = picture.user_bits()) {
            firsts_.try_emplace("user_bits", fmt::format("{:08X}", bits->groups));
        }
        const auto control = dif::aaux(picture, 0, dif::PackType::audio_control);
        if (control && dif::AudioControl::of(*control).starts_recording) {
            recordings_.add(call, {.type = recording_event,
                                   .detail = "a recording starts" +
                                             (recorded.empty() ? "" : ", made " + recorded)});
        }
        if (const auto label = picture.timecode()) {
            firsts_.try_emplace("timecode", label->to_string());
            follow_timecode(call, picture, *label);
        }
    }

    void follow_timecode(const Call& call, const dif::Picture& picture, Timecode label) {
        const Timecode expected =
            last_label_.value_or(label) + (last_label_ ? call.frame_number() - last_frame_ : 0);
        // Some encoders put both pictures of a pair on the channels of the first.
        if (picture.system().is_paired() && picture.half() == 0 && label + 1 == expected) {
            label = expected;
        }
        if (label != expected) {
            breaks_.add(call, {.type = timecode_event,
                               .detail = fmt::format("the timecode is {} where {} should follow",
                                                     label.to_string(), expected.to_string())});
        }
        last_label_ = label;
        last_frame_ = call.frame_number();
    }

    Stream stream_;
    const dif::System* system_ = nullptr;
    Run video_;
    Run sound_;
    Run structure_;
    Run breaks_;
    Run recordings_;
    std::int64_t damaged_ = 0;
    std::int64_t concealed_ = 0;
    std::int64_t bad_samples_ = 0;
    /// By group, and how many samples the last one had.
    std::bitset<8> had_sound_;
    int group_samples_ = 0;
    /// Of the last picture.
    int half_ = 1;
    std::string place_;
    std::map<std::string, std::string> firsts_;
    std::optional<Timecode> last_label_;
    std::int64_t last_frame_ = 0;
};

} // namespace

PluginPtr meter() {
    return define<Meter>({.id = "dif",
                          .kind = BP_KIND_METER,
                          .title = "DV tape errors",
                          .summary =
                              "Counts the lost and concealed macroblocks and samples of DV25, "
                              "DV50 and DV100, and follows their structure and timecode.",
                          .flags = BP_REPORTS_DAMAGE});
}

} // namespace bp::dv100
