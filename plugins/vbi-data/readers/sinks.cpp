// The writers of .srt, .scc and .t42 files.
#include "base/files.hpp"
#include "base/text.hpp"
#include "vbi-data/captions/scc.hpp"
#include "vbi-data/plugins.hpp"
#include "vbi-data/readers/faults.hpp"
#include "vbi-data/readers/slicing.hpp"
#include "vbi-data/readers/subtitle_watch.hpp"
#include "vbi-data/text/srt.hpp"

#include <fmt/core.h>

namespace bp::vbi {
namespace {

constexpr Parameter field_parameter{.id = "field",
                                    .type = Type::integer,
                                    .label = "Field",
                                    .fallback = "1",
                                    .minimum = 1,
                                    .maximum = 2,
                                    .help = "1 has CC1 and CC2, and 2 has CC3 and CC4."};

class ServiceSink : public Consumer {
public:
    explicit ServiceSink(const Setup& setup) : slices_(setup), file_(setup.path()) {}

    void request(const Call& call) const final { slices_.request(call); }

    void consume(const Call& call) final {
        std::vector<Reading> readings = slices_.at(call, call.frame_number());
        frames_without_sync_ += readings.empty() ? 1 : 0;
        has_708_ = has_708_ || slices_.has_708_captions(call);
        std::erase_if(readings, [&](const Reading& reading) {
            return !wants(reading) || !trust_.admits(reading);
        });
        faulty_lines_ += std::ranges::count_if(readings, &Reading::is_faulty);
        take(call.frame_number(), readings);
    }

    void drain(const Call& call) final {
        finish(call);
        file_.close();
        if (faulty_lines_ > 0) {
            call.report_damage(fmt::format("{} of the lines that were read fail their parity check",
                                           faulty_lines_));
        }
        if (frames_without_sync_ > 0) {
            call.report_damage(fmt::format("{} frames have no field sync, and cannot be read",
                                           frames_without_sync_));
        }
    }

protected:
    [[nodiscard]] virtual bool wants(const Reading& reading) const = 0;
    virtual void take(std::int64_t frame, const std::vector<Reading>& readings) = 0;
    /// It fails if there was nothing to write.
    virtual void finish(const Call& call) = 0;

    [[nodiscard]] const Stream& stream() const { return slices_.stream(); }
    /// For the end of a refusal.
    [[nodiscard]] std::string remark_on_708() const {
        return has_708_ ? "; it has CTA-708 captions, but those are not decoded" : "";
    }
    void write(std::string_view bytes) const { file_.write(bytes); }

private:
    Slices slices_;
    base::OutputFile file_;
    Trust trust_;
    std::int64_t faulty_lines_ = 0;
    std::int64_t frames_without_sync_ = 0;
    bool has_708_ = false;
};

class SrtSink final : public ServiceSink {
public:
    explicit SrtSink(const Setup& setup) : ServiceSink(setup), watch_(setup) {}

private:
    [[nodiscard]] bool wants(const Reading& reading) const override {
        return std::ranges::any_of(watch_.tracks(), [&](int track) {
            return reading.service ==
                   (track == teletext_track ? Service::teletext : Service::captions);
        });
    }

    void take(std::int64_t frame, const std::vector<Reading>& readings) override {
        for (const Reading& reading : readings) {
            watch_.take(reading);
        }
        for (const int track : watch_.tracks()) {
            transcripts_.at(track).watch(frame, watch_.screen(track), watch_.is_typing(track));
        }
    }

    void finish(const Call& call) override {
        std::vector<int> tracks = watch_.tracks();
        std::erase_if(tracks, [&](int track) { return transcripts_.at(track).entries().empty(); });
        if (tracks.empty()) {
            const bool is_any = watch_.tracks().size() > 1;
            const std::string lack =
                is_any ? "its input has no captions and no teletext subtitles"
                       : "its input has no words on " + watch_.title(watch_.tracks()[0]);
            throw Refusal(lack + remark_on_708());
        }
        for (const int other : std::span(tracks).subspan(1)) {
            call.note(fmt::format("it writes {}; there are also words on {}",
                                  watch_.title(tracks[0]), watch_.title(other)));
        }
        const auto milliseconds = [&](std::int64_t frame) {
            return (stream().time_of(frame) * 1000).round();
        };
        int number = 0;
        for (const Transcript::Entry& entry : transcripts_.at(tracks[0]).entries()) {
            write(srt_entry(++number,
                            {milliseconds(entry.frames.first), milliseconds(entry.frames.end)},
                            entry.tagged_text));
        }
    }

    SubtitleWatch watch_;
    std::array<Transcript, track_count> transcripts_;
};

class SccSink final : public ServiceSink {
public:
    explicit SccSink(const Setup& setup)
        : ServiceSink(setup), field_(setup.integer(field_parameter) - 1) {
        write(captions::scc_header);
    }

private:
    [[nodiscard]] bool wants(const Reading& reading) const override {
        return reading.service == Service::captions && reading.field == field_;
    }

    void take(std::int64_t frame, const std::vector<Reading>& readings) override {
        for (const Reading& reading : readings) {
            if (!reading.is_duplicate) {
                take_pair(frame, reading);
            }
        }
    }

    void take_pair(std::int64_t frame, const Reading& reading) {
        // At 59.94 frames a second, only every other frame has a pair of this field.
        const bool follows =
            is_in_line_ && frame - last_frame_.value_or(0) <= (stream().rate / 30).ceil();
        is_in_line_ = ((reading.bytes[0] | reading.bytes[1]) & 0x7F) != 0;
        if (!is_in_line_) {
            return;
        }
        const captions::Pair pair{static_cast<std::uint8_t>(reading.bytes[0] & 0x76),
                                  reading.bytes[1]};
        // Other programs take all of a line to happen at its timecode.
        const bool changes_screen = pair.first == captions::command_group && pair != last_ &&
                                    (pair.second & 0x7C) == 0x2C && (pair.second & 0x7F) != 0x2E;
        write(follows && !changes_screen
                  ? " "
                  : fmt::format("\n\n{}\t", captions::scc_label(stream(), frame).to_string()));
        write(fmt::format("{:02x}{:02x}", reading.bytes[0], reading.bytes[1]));
        last_frame_ = frame;
        last_ = pair;
    }

    void finish(const Call& /*call*/) override {
        if (!last_frame_) {
            throw Refusal(fmt::format("its input has no captions in field {}{}", field_ + 1,
                                      remark_on_708()));
        }
        write("\n\n");
    }

    std::int64_t field_;
    std::optional<std::int64_t> last_frame_;
    bool is_in_line_ = false;
    captions::Pair last_;
};

class T42Sink final : public ServiceSink {
public:
    using ServiceSink::ServiceSink;

private:
    [[nodiscard]] bool wants(const Reading& reading) const override {
        return reading.service == Service::teletext;
    }

    void take(std::int64_t /*frame*/, const std::vector<Reading>& readings) override {
        std::string bytes;
        for (const Reading& reading : readings) {
            bytes += bytes_of(reading.bytes);
        }
        write(bytes);
        has_packets_ = has_packets_ || !readings.empty();
    }

    void finish(const Call& /*call*/) override {
        if (!has_packets_) {
            throw Refusal("its input has no teletext");
        }
    }

    bool has_packets_ = false;
};

} // namespace

PluginPtr srt_sink() {
    return define<SrtSink>(
        {.id = "srt",
         .kind = BP_KIND_SINK,
         .title = "SubRip subtitles",
         .summary = "Writes the captions or the teletext subtitles of the vertical interval.",
         .extensions = "srt",
         .flags = BP_USES_PATH,
         .parameters = {service_parameter, subtitle_page_parameter, teletext::region_parameter}});
}

PluginPtr scc_sink() {
    return define<SccSink>(
        {.id = "scc",
         .kind = BP_KIND_SINK,
         .title = "Scenarist captions",
         .summary = "Writes the bytes of line-21 captions, with their timecodes.",
         .extensions = "scc",
         .flags = BP_USES_PATH,
         .parameters = {field_parameter}});
}

PluginPtr t42_sink() {
    return define<T42Sink>({.id = "t42",
                            .kind = BP_KIND_SINK,
                            .title = "Teletext packets",
                            .summary = "Writes every packet of teletext, 42 bytes each.",
                            .extensions = "t42",
                            .flags = BP_USES_PATH});
}

} // namespace bp::vbi
