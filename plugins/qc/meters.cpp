// The meters: all checks in one pass, loudness alone, and plain levels.
#include "qc/examiner.hpp"
#include "qc/light_levels.hpp"
#include "qc/plugins.hpp"
#include "qc/programme_sound.hpp"
#include "signal/colour.hpp"
#include "signal/decibels.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::qc {
namespace {

/// Takes whatever its input has of pictures and sound.
class Meter : public Consumer {
public:
    explicit Meter(const Setup& setup) : stream_(setup.input()) {
        if (stream_.has_frames()) {
            format_ = stream_.picture();
        }
    }

    void request(const Call& call) const final {
        if (format_) {
            call.need_frame(0, call.frame_number());
        }
        need_sound_of_frame(call, stream_);
    }

    void consume(const Call& call) final {
        Specimen specimen{.picture = format_ ? call.input() : Frame(),
                          .sound = sound_of_frame(call, stream_)};
        if (format_) {
            specimen.before =
                std::exchange(before_, specimen.is_intact() ? specimen.picture : Frame());
            specimen.survey = survey_of(call, *format_, specimen.picture,
                                        specimen.before ? specimen.before : specimen.picture);
        }
        examine(call, specimen);
    }

protected:
    virtual void examine(const Call& call, const Specimen& specimen) = 0;

    [[nodiscard]] const Stream& stream() const { return stream_; }
    [[nodiscard]] bool is_hdr() const { return format_ && signal::is_hdr(format_->transfer); }

private:
    Stream stream_;
    std::optional<PictureFormat> format_;
    Frame before_;
};

class QualityControl final : public Meter {
public:
    explicit QualityControl(Setup& setup) : Meter(setup), profile_(profile_of(setup)) {
        for (const auto add : {add_level_checks, add_motion_checks, add_label_checks,
                               add_loudness_checks, add_sound_checks}) {
            add(setup, profile_, examiners_);
        }
        if (is_hdr()) {
            const std::string title = signal::hdr::title_of(stream().picture().transfer);
            examiners_.checks.push_back({"hdr-light", "Light level", Check::Outcome::not_run, "",
                                         "the pictures are " + title +
                                             ", and only their codes are held to limits; the meter "
                                             "levels gives their light"});
        }
    }

    void drain(const Call& call) override {
        if (!stream().sound) {
            call.report("loudness_lufs", std::numeric_limits<double>::quiet_NaN());
            call.report("true_peak_dbtp", std::numeric_limits<double>::quiet_NaN());
        }
        for (const auto& examiner : examiners_.all) {
            examiner->finish(call);
        }
    }

private:
    void examine(const Call& call, const Specimen& specimen) override {
        if (call.frame_number() == 0) {
            call.report("profile", profile_.title);
            if (is_hdr()) {
                call.report("transfer", signal::name_of(stream().picture().transfer));
            }
            std::ranges::for_each(examiners_.checks,
                                  [&](const Check& check) { call.report(check); });
        }
        for (const auto& examiner : examiners_.all) {
            examiner->examine(call, specimen);
        }
    }

    Profile profile_;
    Examiners examiners_;
};

class Loudness final : public Consumer {
public:
    explicit Loudness(Setup& setup) : stream_(setup.input()), sound_(setup) {}

    void request(const Call& call) const override { need_sound_of_frame(call, stream_); }
    void consume(const Call& call) override {
        if (const Frame sound = sound_of_frame(call, stream_)) {
            sound_.add(call, sound);
        }
    }
    void drain(const Call& call) override { sound_.report(call); }

private:
    Stream stream_;
    ProgrammeSound sound_;
};

class Levels final : public Meter {
public:
    explicit Levels(Setup& setup)
        : Meter(setup), channels_(stream().sound ? stream().sound->channels : 0) {
        if (is_hdr()) {
            light_.emplace(stream().picture());
        }
    }

    void drain(const Call& call) override {
        if (stream().has_frames()) {
            report_planes(call);
        }
        if (light_) {
            call.report("transfer", signal::name_of(stream().picture().transfer));
            light_->report(call);
        }
        for (std::size_t index = 0; index < channels_.size(); ++index) {
            const Channel& channel = channels_[index];
            const std::string name = fmt::format("ch{}_", index + 1);
            call.report((name + "peak_dbfs").c_str(), signal::decibels_of(channel.peak));
            call.report((name + "true_peak_dbtp").c_str(), signal::decibels_of(channel.true_peak));
            if (index % 2 == 1) {
                call.report(fmt::format("ch{}_{}_correlation", index, index + 1).c_str(),
                            channel.correlations / channel.correlated_frames);
            }
        }
    }

private:
    struct Extent {
        int least = std::numeric_limits<int>::max();
        int most = 0;
        double means = 0;
    };
    struct Channel {
        signal::TruePeak meter;
        float peak = 0;
        float true_peak = 0;
        /// With the channel before.
        double correlations = 0;
        double correlated_frames = 0;
    };

    void examine(const Call& call, const Specimen& specimen) override {
        if (light_) {
            light_->add(call, specimen.picture);
        }
        for (std::size_t plane = 0; specimen.picture && plane < planes_.size(); ++plane) {
            const PlaneSurvey& survey = specimen.survey[plane];
            Extent& extent = planes_[plane];
            extent = {std::min(extent.least, survey.least_code),
                      std::max(extent.most, survey.most_code), extent.means + survey.mean};
        }
        for (int index = 0; specimen.sound && index < std::ssize(channels_); ++index) {
            const std::span<const float> samples = specimen.sound.channel(index);
            Channel& channel = channels_[index];
            channel.peak = std::max(channel.peak, signal::sample_peak(samples));
            channel.true_peak = std::max(channel.true_peak, channel.meter.add(samples));
            if (const auto correlation =
                    index % 2 == 1
                        ? signal::correlation_of(specimen.sound.channel(index - 1), samples)
                        : std::nullopt) {
                channel.correlations += *correlation;
                ++channel.correlated_frames;
            }
        }
    }

    void report_planes(const Call& call) const {
        const PictureFormat format = stream().picture();
        const auto names =
            format.is_rgb() ? std::array{"r", "g", "b"} : std::array{"y", "cb", "cr"};
        for (int plane = 0; plane < 3; ++plane) {
            const auto [zero, span] = signal::levels(format, plane);
            const Extent& extent = planes_.at(plane);
            const double mean = zero + (span * extent.means / static_cast<double>(stream().frames));
            for (const auto& [word, code] : {std::pair<const char*, double>("min", extent.least),
                                             {"mean", mean},
                                             {"max", extent.most}}) {
                call.report(fmt::format("{}_{}_code", names.at(plane), word).c_str(), code);
                call.report(fmt::format("{}_{}_pct", names.at(plane), word).c_str(),
                            100 * (code - zero) / span);
            }
        }
    }

    std::array<Extent, 3> planes_;
    std::vector<Channel> channels_;
    std::optional<LightLevels> light_;
};

} // namespace

PluginPtr qc_meter() {
    return define<QualityControl>(
        {.id = "qc",
         .kind = BP_KIND_METER,
         .title = "Quality control",
         .summary = "Holds a whole programme's pictures and sound to a profile.",
         .parameters = {profile_parameter(), channels_parameter}});
}

PluginPtr loudness_meter() {
    return define<Loudness>({.id = "loudness",
                             .kind = BP_KIND_METER,
                             .title = "Loudness",
                             .summary = "Loudness, its range and true peak, after EBU R 128.",
                             .parameters = {channels_parameter}});
}

PluginPtr levels_meter() {
    return define<Levels>({.id = "levels",
                           .kind = BP_KIND_METER,
                           .title = "Levels",
                           .summary =
                               "The least, mean and most of each component, unfiltered; each "
                               "sound channel's peaks, and each pair's correlation."});
}

} // namespace bp::qc
