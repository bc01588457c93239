// The `sdi` meter.
#include "interface/examine/step.hpp"
#include "interface/plugins.hpp"
#include "sdi/edh.hpp"
#include "sdi/receiver/labels.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "sdi/descriptions.hpp"
#include <cmath>
#include <map>

namespace bp::sdi {
namespace {

/// Of one kind in one frame. The rest are only counted.
constexpr int most_events = 8;

/// The errors of one kind, or of all.
class Tally {
public:
    /// Seconds come in order.
    void add(std::int64_t second) {
        ++errors_;
        seconds_ += std::exchange(last_second_, second) != second ? 1 : 0;
    }

    [[nodiscard]] double errors() const { return static_cast<double>(errors_); }
    [[nodiscard]] double seconds() const { return static_cast<double>(seconds_); }

    [[nodiscard]] std::string to_string() const {
        return errors_ == 0 ? "" : fmt::format("{} in {} s", errors_, seconds_);
    }

private:
    std::int64_t errors_ = 0;
    std::int64_t seconds_ = 0;
    std::int64_t last_second_ = -1;
};

class InterfaceMeter final : public Consumer {
public:
    explicit InterfaceMeter(const Setup& setup) : stream_(setup.input()), examinations_(setup) {
        if (stream_.format<PictureFormat>()) {
            setup.note("its input is pictures, so only the packets beside them are counted; add "
                       "sdi-encode to check a raster");
        }
    }

    void request(const Call& call) const override {
        examinations_.request(call, call.frame_number());
    }

    void consume(const Call& call) override {
        const std::int64_t frame = call.frame_number();
        const Examination found = examinations_.at(call, frame);
        raise_events(call, found.faults);
        for (const auto& [type, unused, count] : found.counts) {
            packets_[type] += count;
        }
        for (int channel = 0; channel < audio::most_channels; ++channel) {
            const ChannelFacts& facts = found.channels.at(channel);
            channels_ = facts.is_active ? std::max(channels_, channel + 1) : channels_;
            status_ = !status_ && facts.is_active && facts.has_status ? facts.status : status_;
        }
        edh_flags_ |= found.edh_flags;
        if ((found.edh_flags & ~edh::flag::unknown_status) != 0) {
            call.report(Event{.type = "edh-flag",
                              .frames = {frame, frame + 1},
                              .detail = "flagged upstream: " + edh::flags_text(found.edh_flags),
                              .worst_frame = frame});
        }
        if (const Labels labels(found.packets, Timecode::base_for(stream_.rate)); labels.timecode) {
            last_timecode_ = labels.timecode;
            first_timecode_ = first_timecode_ ? first_timecode_ : last_timecode_;
        }
    }

    void drain(const Call& call) override {
        const auto report = [&](const char* key, const auto& found, const auto& text_of) {
            if (found) {
                call.report(key, std::string(text_of(*found)));
            } else {
                call.report(key, std::nan(""));
            }
        };
        report("standard", stream_.format<RasterFormat>(),
               [](const RasterFormat& format) { return format.standard.view(); });
        constexpr std::array keys{"trs_errors", "line_number_errors", "crc_errors", "edh_errors",
                                  "anc_errors", "audio_errors",       "locks_lost"};
        for (std::size_t kind = 0; kind < keys.size(); ++kind) {
            call.report(keys.at(kind), tallies_.at(kind).errors());
        }
        call.report("corrected_errors", static_cast<double>(corrected_));
        call.report("errored_seconds", all_.seconds());
        call.report("edh_flags", edh::flags_text(edh_flags_));
        call.report("sound_channels", channels_);
        report("channel_status", status_, std::mem_fn(&audio::ChannelStatus::to_string));
        report("timecode", first_timecode_, std::mem_fn(&Timecode::to_string));
        report("timecode_last", last_timecode_, std::mem_fn(&Timecode::to_string));
        report_packets(call);
        report_checks(call);
        if (stream_.format<RasterFormat>() && !could_check(Fault::Kind::crc) &&
            !could_check(Fault::Kind::edh)) {
            call.note("it has neither line CRCs nor EDH, so errors in its picture cannot be found");
        }
    }

private:
    /// Whether the stream has what that check looks at.
    [[nodiscard]] bool could_check(Fault::Kind kind) const {
        const Raster* const raster = raster_of(stream_);
        switch (kind) {
        case Fault::Kind::line_number:
            return raster != nullptr && raster->family != Family::sd;
        case Fault::Kind::crc:
            return raster != nullptr && raster->family == Family::hd;
        case Fault::Kind::edh:
            return raster != nullptr && packets_.contains(edh::type);
        case Fault::Kind::anc:
            return !packets_.empty();
        case Fault::Kind::audio:
            return channels_ > 0;
        default:
            return raster != nullptr;
        }
    }

    void report_checks(const Call& call) const {
        constexpr std::array titles{"Timing references", "Line numbers",   "Line CRC", "EDH",
                                    "Ancillary packets", "Embedded sound", "Lock"};
        for (std::size_t kind = 0; kind < titles.size(); ++kind) {
            using enum Check::Outcome;
            const Check::Outcome otherwise =
                could_check(static_cast<Fault::Kind>(kind)) ? passed : not_run;
            call.report(Check{Fault::names.at(kind), titles.at(kind),
                              tallies_.at(kind).errors() > 0 ? failed : otherwise, "no errors",
                              tallies_.at(kind).to_string()});
        }
    }

    void report_packets(const Call& call) const {
        std::vector<double> rows;
        std::vector<std::string> titles;
        titles.reserve(packets_.size());
        for (const auto& [type, count] : packets_) {
            rows.insert(rows.end(), {1.0 * type.did, 1.0 * type.sdid, static_cast<double>(count)});
            titles.push_back(fmt::format("{} of {:02X}/{:02X} ({})", count, type.did, type.sdid,
                                         title_of(type)));
        }
        call.report("packets", titles.empty() ? "none" : base::join(titles, "; "));
        call.report("anc_packets[did,sdid,count]", rows);
    }

    void raise_events(const Call& call, const std::vector<Fault>& faults) {
        const std::int64_t frame = call.frame_number();
        const std::int64_t second = stream_.time_of(frame).floor();
        std::array<int, Fault::names.size()> counts{};
        for (const Fault& fault : faults) {
            const auto kind = static_cast<std::size_t>(fault.kind);
            tallies_.at(kind).add(second);
            all_.add(second);
            corrected_ += fault.text.view().ends_with("which is corrected") ? 1 : 0;
            if (const int count = ++counts.at(kind); count <= most_events + 1) {
                call.report(Event{.type = Fault::names.at(kind),
                                  .frames = {frame, frame + 1},
                                  .detail = count <= most_events ? std::string(fault.text.view())
                                                                 : "more errors of this kind",
                                  .worst_frame = frame});
            }
        }
    }

    Stream stream_;
    Examinations examinations_;
    std::array<Tally, Fault::names.size()> tallies_;
    Tally all_;
    std::int64_t corrected_ = 0;

    std::map<PacketType, std::int64_t> packets_;
    unsigned edh_flags_ = 0;
    int channels_ = 0;
    std::optional<audio::ChannelStatus> status_;
    std::optional<Timecode> first_timecode_;
    std::optional<Timecode> last_timecode_;
};

} // namespace

PluginPtr interface_meter() {
    return define<InterfaceMeter>({.id = "sdi",
                                   .kind = BP_KIND_METER,
                                   .title = "Digital interface",
                                   .summary = "Checks the timing, CRCs, EDH, sound and ancillary "
                                              "data of a raster, and counts its packets."});
}

} // namespace bp::sdi
