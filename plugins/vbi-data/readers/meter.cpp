// The `vbi` meter.
#include "base/text.hpp"
#include "vbi-data/packets/readings.hpp"
#include "vbi-data/plugins.hpp"
#include "vbi-data/programme/vps.hpp"
#include "vbi-data/readers/faults.hpp"
#include "vbi-data/readers/slicing.hpp"
#include "vbi-data/readers/subtitle_watch.hpp"
#include "vbi-data/timecode/vitc.hpp"
#include "vbi-data/wide_screen/meanings.hpp"
#include "vbi/claims.hpp"

#include <fmt/core.h>

#include <cmath>

namespace bp::vbi {
namespace {

void report_text(const Call& call, const char* key, const std::optional<std::string>& text) {
    if (text) {
        call.report(key, *text);
    } else {
        call.report(key, std::nan(""));
    }
}

std::optional<std::string> words_of(const Transcript& transcript) {
    std::vector<std::string> lines;
    for (const Transcript::Entry& entry : transcript.entries()) {
        // Rows that have only rolled up are not said again.
        std::vector<std::string> rows = base::split(entry.text, '\n');
        for (std::size_t kept = std::min(rows.size(), lines.size()); kept > 0 && entry.is_typed;
             --kept) {
            if (std::ranges::equal(std::span(rows).first(kept), std::span(lines).last(kept))) {
                lines.resize(lines.size() - kept);
                break;
            }
        }
        lines.insert(lines.end(), rows.begin(), rows.end());
    }
    return lines.empty() ? std::nullopt : std::optional(base::join(lines, "\n"));
}

class ServicesMeter final : public Consumer {
public:
    explicit ServicesMeter(const Setup& setup) : slices_(setup), watch_(setup) {}

    void request(const Call& call) const override { slices_.request(call); }

    void consume(const Call& call) override {
        const std::vector<Reading> readings = slices_.at(call, call.frame_number());
        if (readings.empty()) {
            raise(call, "sync", "it has no field sync, so nothing can be read");
        }
        has_708_ = has_708_ || slices_.has_708_captions(call);
        std::map<Service, std::vector<int>> faulty;
        for (const Reading& reading : readings) {
            if (reading.service != Service::none && trust_.admits(reading)) {
                take(reading);
                if (reading.is_faulty && is_checked(reading)) {
                    faulty[reading.service].push_back(reading.line);
                    ++faulty_lines_;
                }
            }
        }
        for (const auto& [service, lines] : faulty) {
            // Teletext fails on other lines in each frame, and its events should still join.
            raise(call, service == Service::vitc ? "crc-error" : "parity-error",
                  service == Service::teletext
                      ? "Teletext"
                      : fmt::format("{} {}", title_of(service),
                                    lines.front() == 0 ? "in packets"
                                                       : "on line " + lines_text(lines)));
        }
        for (const int track : watch_.tracks()) {
            transcripts_.at(track).watch(call.frame_number(), watch_.screen(track),
                                         watch_.is_typing(track));
        }
    }

    void drain(const Call& call) override {
        const auto text_of = [](const auto& found, const auto& make) {
            return found ? std::optional<std::string>(make(*found)) : std::nullopt;
        };
        const auto timecode_of = [](const vitc::Word& word) { return word.timecode.to_string(); };
        report_text(call, "vitc", text_of(first_vitc_, timecode_of));
        report_text(call, "vitc_last", text_of(last_vitc_, timecode_of));
        report_text(call, "vitc_user_bits", text_of(first_vitc_, [](const vitc::Word& word) {
                        return fmt::format("{:08X}", word.user_bits.groups);
                    }));
        report_text(call, "wss",
                    text_of(wss_, [](wss::Bits bits) { return wss::format_of(bits).name; }));
        report_text(call, "wss_flags", text_of(wss_, wss::flags_text));
        report_text(call, "vps", text_of(vps_, std::mem_fn(&ProgrammeLabel::to_string)));
        report_text(call, "pdc", text_of(pdc_, std::mem_fn(&ProgrammeLabel::to_string)));
        call.report("teletext_pages", pages());
        call.report("teletext_packets", static_cast<double>(packets_));
        report_text(call, "captions", captions());
        report_text(call, "subtitles", words_of(transcripts_[teletext_track]));
        call.report("faulty_lines", static_cast<double>(faulty_lines_));
        call.report("lines", lines_summary());
        if (has_708_ && !captions()) {
            call.warn("it has captions only in CTA-708, which is not decoded");
        }
    }

private:
    static void raise(const Call& call, const char* type, const std::string& detail) {
        const std::int64_t frame = call.frame_number();
        call.report(Event{
            .type = type, .frames = {frame, frame + 1}, .detail = detail, .worst_frame = frame});
    }

    void take(const Reading& reading) {
        lines_[reading.service].insert(reading.line);
        watch_.take(reading);
        if (reading.service == Service::teletext) {
            take_packet(reading);
        } else if (reading.is_faulty) {
            return;
        } else if (reading.service == Service::vitc) {
            last_vitc_ = vitc::word_of(reading, slices_.scanning());
            first_vitc_ = first_vitc_ ? first_vitc_ : last_vitc_;
        } else if (reading.service == Service::wss) {
            wss_ = wss_.value_or(wss::bits_in(reading));
        } else if (reading.service == Service::vps) {
            vps_ = vps_.value_or(vps::label_of(reading));
        }
    }

    void take_packet(const Reading& reading) {
        ++packets_;
        pdc_ = pdc_ ? pdc_ : teletext::label_of(reading.bytes);
        if (const std::optional<teletext::Header> header = teletext::header_of(reading.bytes)) {
            is_for_viewers_.at(header->number.magazine() - 1) =
                header->number.decimal().has_value();
            if (!reading.is_faulty) {
                pages_.insert(header->number);
            }
        }
    }

    /// Pages that viewers cannot key in may hold data of any coding.
    [[nodiscard]] bool is_checked(const Reading& reading) const {
        const auto address = reading.service == Service::teletext
                                 ? teletext::address_of(reading.bytes)
                                 : std::nullopt;
        return !address || address->row == 0 ||
               is_for_viewers_.at(address->magazine - 1).value_or(true);
    }

    [[nodiscard]] std::vector<double> pages() const {
        std::vector<double> numbers;
        for (const teletext::PageNumber page : pages_) {
            if (const std::optional<int> number = page.decimal()) {
                numbers.push_back(*number);
            }
        }
        return numbers;
    }

    [[nodiscard]] std::optional<std::string> captions() const {
        for (int track = 0; track < captions::channel_count; ++track) {
            if (std::optional<std::string> words = words_of(transcripts_.at(track))) {
                return words;
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] std::string lines_summary() const {
        std::vector<std::string> parts;
        parts.reserve(lines_.size());
        for (const auto& [service, lines] : lines_) {
            parts.push_back(
                fmt::format("{} {}", title_of(service), places_text({lines.begin(), lines.end()})));
        }
        return parts.empty() ? "none" : base::join(parts, "; ");
    }

    Slices slices_;
    SubtitleWatch watch_;
    Trust trust_;
    std::array<Transcript, track_count> transcripts_;
    std::map<Service, std::set<int>> lines_;
    std::optional<vitc::Word> first_vitc_;
    std::optional<vitc::Word> last_vitc_;
    std::optional<wss::Bits> wss_;
    std::optional<ProgrammeLabel> vps_;
    std::optional<ProgrammeLabel> pdc_;
    std::set<teletext::PageNumber> pages_;
    std::array<std::optional<bool>, 8> is_for_viewers_;
    std::int64_t packets_ = 0;
    std::int64_t faulty_lines_ = 0;
    bool has_708_ = false;
};

} // namespace

PluginPtr services_meter() {
    return define<ServicesMeter>(
        {.id = "vbi",
         .kind = BP_KIND_METER,
         .title = "Vertical interval",
         .summary = "Reads VITC, WSS, VPS, teletext and captions, and finds their errors.",
         .parameters = {service_parameter, subtitle_page_parameter, teletext::region_parameter}});
}

} // namespace bp::vbi
