// The `vbi` scope: what each line of one frame carries.
#include "base/text.hpp"
#include "base/unicode.hpp"
#include "vbi-data/captions/codes.hpp"
#include "vbi-data/packets/readings.hpp"
#include "vbi-data/plugins.hpp"
#include "vbi-data/programme/vps.hpp"
#include "vbi-data/readers/slicing.hpp"
#include "vbi-data/readers/test_signals.hpp"
#include "vbi-data/scopes/chart.hpp"
#include "vbi-data/teletext/packets.hpp"
#include "vbi-data/timecode/vitc.hpp"
#include "vbi-data/wide_screen/meanings.hpp"
#include "vbi/claims.hpp"

#include <backporch/table.hpp>

#include <fmt/core.h>

#include <set>

namespace bp::vbi {
namespace {

constexpr std::uint32_t absent_colour = 0x14171B;

std::string caption_text(const Reading& reading) {
    const captions::Pair pair{static_cast<std::uint8_t>(reading.bytes[0] & 0x7F),
                              static_cast<std::uint8_t>(reading.bytes[1] & 0x7F)};
    std::string meaning = pair.is_command() ? "command" : "extended data";
    if (pair == captions::Pair{}) {
        meaning = "idle";
    } else if (pair.first == 0 || pair.first >= 0x20) {
        std::u32string letters;
        for (const std::uint8_t code : {pair.first, pair.second}) {
            letters += code >= 0x20 ? captions::basic_characters.substr(code - 0x20, 1) : U"";
        }
        meaning = fmt::format("“{}”", base::encoded(letters));
    }
    return fmt::format("{:02X} {:02X}, {}", reading.bytes[0], reading.bytes[1], meaning);
}

std::string vitc_text(const Reading& reading, const analogue::Scanning& scanning) {
    const std::optional<vitc::Word> word = vitc::word_of(reading, scanning);
    return word ? fmt::format("{}, user bits {:08X}", word->timecode.to_string(),
                              word->user_bits.groups)
                : "";
}

std::string wss_text(const Reading& reading) {
    const std::string flags = wss::flags_text(wss::bits_in(reading));
    return fmt::format("{}{}{}", wss::format_of(wss::bits_in(reading)).name,
                       flags.empty() ? "" : ", ", flags);
}

std::string text_of(const Reading& reading, const analogue::Scanning& scanning) {
    if (reading.is_faulty) {
        return reading.service == Service::vitc ? "CRC error" : "parity error";
    }
    switch (reading.service) {
    case Service::vitc:
        return vitc_text(reading, scanning);
    case Service::wss:
        return wss_text(reading);
    case Service::vps:
        return vps::label_of(reading).to_string();
    case Service::captions:
        return caption_text(reading);
    case Service::test_signal:
        return std::string(test_signal_title(reading));
    default:
        return "";
    }
}

std::string teletext_text(const std::vector<Reading>& readings) {
    int packets = 0;
    std::vector<std::string> pages;
    std::optional<ProgrammeLabel> label;
    for (const Reading& reading : readings) {
        if (reading.service == Service::teletext) {
            ++packets;
            label = label ? label : teletext::label_of(reading.bytes);
            const std::optional<teletext::Header> header = teletext::header_of(reading.bytes);
            if (header && !header->number.is_filler()) {
                pages.push_back(header->number.to_string());
            }
        }
    }
    return fmt::format("{} packet{}{}{}{}", packets, packets == 1 ? "" : "s",
                       pages.empty() ? "" : ", page ", base::join(pages, " "),
                       label ? ", PDC " + label->date_text() : "");
}

class ServicesScope final : public Node {
public:
    explicit ServicesScope(Setup& setup) : slices_(setup) {
        require_analogue_lines(slices_.stream());
        setup.output.set_format(DataFormat{BP_DATA_TABLE});
    }

    void request(const Call& call) const override { slices_.request(call); }

    [[nodiscard]] Frame render(const Call& call) const override {
        std::vector<Reading> readings = slices_.lines_at(call, call.frame_number());
        std::ranges::transform(readings, readings.begin(), without_doubt);
        Tables tables;
        add_map(readings, tables);
        add_table("Lines", readings, tables);
        std::vector<Reading> in_packets = slices_.at(call, call.frame_number());
        std::erase_if(in_packets, [](const Reading& one) { return !one.is_from_packet; });
        add_table("Ancillary packets", in_packets, tables);
        const auto used = std::ranges::count_if(
            readings, [](const Reading& one) { return one.service != Service::none; });
        tables.map.caption = std::string_view(
            readings.empty()
                ? "No field sync"
                : fmt::format("{} line{} in use · add {} for the line in field 2", used,
                              used == 1 ? "" : "s", LinePairs(slices_.scanning()).apart));
        NewFrame result = call.new_frame({});
        tables.attach_to(result);
        return result;
    }

private:
    void add_map(const std::vector<Reading>& readings, Tables& tables) const {
        const auto [apart, shown] = LinePairs(slices_.scanning());
        tables.map.columns = shown.count();
        std::set<std::pair<bool, Service>> in_legend;
        tables.map_labels = {{1, 0, "Field 1"}, {1, 1, "Field 2"}};
        for (const int field : {0, 1}) {
            for (int line = shown.first; line <= shown.last; ++line) {
                const auto found =
                    std::ranges::find(readings, line + (field * apart), &Reading::line);
                if (found == readings.end()) {
                    tables.map_cells.push_back({absent_colour});
                    continue;
                }
                tables.map_cells.push_back(
                    {found->is_faulty ? fault_colour : colour_of(found->service)});
                in_legend.emplace(found->is_faulty,
                                  found->is_faulty ? Service::none : found->service);
            }
        }
        for (int line = shown.first; line <= shown.last; ++line) {
            tables.map_labels.push_back(
                {0, line - shown.first, std::string_view(std::to_string(line))});
        }
        for (const auto& [is_faulty, service] : in_legend) {
            tables.legend.add(is_faulty ? "Error" : title_of(service),
                              is_faulty ? fault_colour : colour_of(service));
        }
    }

    /// Lines that carry the same share a row.
    void add_table(const char* title, const std::vector<Reading>& readings, Tables& tables) const {
        struct Group {
            Reading reading;
            std::string text;
            std::vector<int> lines;
        };
        std::vector<Group> groups;
        for (const Reading& reading : readings) {
            if (reading.service == Service::none) {
                continue;
            }
            const bool is_packet = reading.service == Service::teletext && !reading.is_faulty;
            const std::string text =
                is_packet ? teletext_text(readings) : text_of(reading, slices_.scanning());
            const auto same = std::ranges::find_if(groups, [&](const Group& group) {
                return group.reading.service == reading.service && group.text == text;
            });
            (same != groups.end() ? *same : groups.emplace_back(Group{reading, text, {}}))
                .lines.push_back(reading.line);
        }
        if (!groups.empty()) {
            tables.add_title(title);
        }
        for (const Group& group : groups) {
            tables.add_row(places_text(group.lines), title_of(group.reading.service),
                           colour_of(group.reading.service));
            tables.cells.push_back({TableCell::Role::text,
                                    group.reading.is_faulty ? fault_colour : 0,
                                    std::string_view(group.text)});
        }
    }

    Slices slices_;
};

} // namespace

PluginPtr services_scope() {
    return define<ServicesScope>(
        {.id = "vbi",
         .kind = BP_KIND_SCOPE,
         .title = "Vertical interval",
         .summary = "A map of what each line of the vertical interval carries."});
}

} // namespace bp::vbi
