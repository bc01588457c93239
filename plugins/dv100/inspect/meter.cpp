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
    void add(const Call& call, Event event) {
        const std::int64_t frame = call.frame_number();
        if (open_ && open_->frames.end != frame) {
            end(call);
        }
        event.frames = {open_ ? open_->frames.first : frame, frame + 1};
        event.worst_frame = frame;
        if (!open_ || event.worst > open_->worst) {
            open_ = std::move(event);
        }
        open_->frames.end = frame + 1;
    }

    void end(const Call& call) {
        if (const auto event = std::exchange(open_, std::nullopt)) {
            call.report(*event);
        }
    }

private:
    std::optional<Event> open_;
};

class Meter final : public Consumer {
public:
    explicit Meter(const Setup& setup) : stream_(setup.input()) {
        const auto has_blocks = [&](std::int64_t frame) {
            return blocks_of(setup.fetch_frame(0, frame), stream_) != nullptr;
        };
        if (!stream_.format<PictureFormat>() ||
            std::ranges::none_of(
                std::array{std::int64_t{0}, stream_.frames / 2, stream_.frames - 1}, has_blocks)) {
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
        examine_structure(call, *picture);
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
    void examine_structure(const Call& call, const dif::Picture& picture) {
        system_ = system_ != nullptr ? system_ : &picture.system();
        std::string fault = picture.structure_fault();
        const std::vector<dif::Pack> labels = picture.subcode_copies(dif::PackType::timecode);
        const auto agreeing =
            std::ranges::count(labels, dif::commonest(labels).value_or(dif::Pack{}));
        if (&picture.system() != system_ && fault.empty()) {
            fault = fmt::format("it is {}, unlike the first frame", picture.system().name);
        } else if (fault.empty() && agreeing < std::ssize(labels)) {
            fault = fmt::format("{} of its {} timecode packs disagree with the rest",
                                std::ssize(labels) - agreeing, labels.size());
        }
        if (!fault.empty()) {
            structure_.add(call, {.type = structure_event, .detail = fault});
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
            video_.add(call, {.type = video_event,
                              .detail = fmt::format(
                                  "of {} macroblocks, {} are lost and the deck concealed {}", all,
                                  damaged, concealed),
                              .worst = percent,
                              .unit = "%",
                              .scope = "dif-status"});
        }
    }

    void examine_sound(const Call& call, const dif::Picture& picture) {
        const int groups = dif::groups_in_picture(picture.system());
        std::int64_t bad = 0;
        std::vector<std::int16_t> samples;
        for (int group = 0; group < groups; ++group) {
            const int place = (picture.half() * groups) + group;
            const auto source = dif::source_of(picture, group);
            if (!source) {
                bad += had_sound_[place] ? group_samples_ : 0;
                continue;
            }
            had_sound_.set(place);
            samples.resize(source->samples);
            group_samples_ = source->samples * (source->is_twelve_bit ? 2 : 1);
            for (int channel = 0; channel < (source->is_twelve_bit ? 2 : 1); ++channel) {
                dif::read_group(picture, group, *source, channel == 1, samples);
                bad += std::ranges::count(samples, dif::bad_sample);
            }
        }
        bad_samples_ += bad;
        if (bad > 0) {
            sound_.add(call, {.type = audio_event,
                              .detail = "samples of sound are lost",
                              .worst = static_cast<double>(bad),
                              .unit = "samples"});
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
