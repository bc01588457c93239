// The `sdi` scope: the errors, the packets and the sound channels of one frame.
#include "interface/examine/step.hpp"
#include "interface/inspect/meanings.hpp"
#include "interface/plugins.hpp"
#include "sdi/descriptions.hpp"

#include <backporch/table.hpp>

#include <fmt/core.h>
#include <fmt/format.h>

namespace bp::sdi {
namespace {

constexpr Parameter words_parameter{.id = "words",
                                    .type = Type::on_off,
                                    .label = "Words",
                                    .fallback = "off",
                                    .help =
                                        "Lists each packet's words, from its DID to its checksum."};

constexpr std::size_t most_listed_faults = 12;
constexpr std::size_t most_packets = 200;
constexpr std::uint32_t corrected_colour = 0xF0C04A;

void add_text(Tables& tables, std::string_view text, std::uint32_t colour = 0) {
    tables.cells.push_back({TableCell::Role::text, colour, text});
}

void add_faults(const std::vector<Fault>& faults, Tables& tables) {
    if (!faults.empty()) {
        tables.add_title(faults.size() > most_listed_faults
                             ? fmt::format("The first {} errors", most_listed_faults)
                             : "Errors");
    }
    for (const Fault& fault :
         std::span(faults).first(std::min(faults.size(), most_listed_faults))) {
        tables.add_row(Fault::names.at(static_cast<std::size_t>(fault.kind)), fault.text.view(),
                       fault.is_harmless ? corrected_colour : colour_of(Use::wrong));
    }
}

void add_words(Words words, Tables& tables) {
    constexpr std::size_t in_a_row = 16;
    for (; !words.empty(); words = words.subspan(std::min(words.size(), in_a_row))) {
        tables.add_name("");
        add_text(tables, "");
        add_text(tables, "");
        add_text(
            tables,
            fmt::format("{:03X}", fmt::join(words.first(std::min(words.size(), in_a_row)), " ")));
    }
}

void add_packets(const std::vector<Packet>& packets, int base, bool with_words, Tables& tables) {
    if (!packets.empty()) {
        tables.add_title(packets.size() > most_packets
                             ? fmt::format("The first {} packets, by line", most_packets)
                             : "Packets, by line");
    }
    for (const Packet& packet : std::span(packets).first(std::min(packets.size(), most_packets))) {
        const Description description = describe(packet, base);
        const bool is_sound = audio::role_of(packet.type().did).has_value();
        tables.add_name(std::to_string(packet.place.line));
        tables.add_figure(fmt::format("{:02X}/{:02X}", packet.type().did, packet.type().sdid));
        add_text(tables, "  " + description.title, colour_of(is_sound ? Use::sound : Use::data));
        add_text(tables, description.fault.empty() ? description.content : description.fault,
                 description.fault.empty() ? 0 : colour_of(Use::wrong));
        add_words(with_words ? packet.words() : Words{}, tables);
    }
}

std::string text_of(const ChannelFacts& channel) {
    return fmt::format("{} samples; {}", channel.samples,
                       channel.has_status ? channel.status.to_string()
                                          : "no whole block of status");
}

/// Neighbours that are alike share a row.
void add_channels(const Examination& found, Tables& tables) {
    if (std::ranges::any_of(found.channels, &ChannelFacts::is_active)) {
        tables.add_title("Sound channels");
    }
    for (int first = 0, end = 1; first < audio::most_channels; first = end++) {
        const ChannelFacts& own = found.channels.at(first);
        while (end < audio::most_channels && found.channels.at(end).is_active == own.is_active &&
               text_of(found.channels.at(end)) == text_of(own)) {
            ++end;
        }
        if (own.is_active) {
            tables.add_row(end - first > 1 ? fmt::format("{}-{}", first + 1, end)
                                           : std::to_string(end),
                           text_of(own));
        }
    }
}

class StatusScope final : public Node {
public:
    explicit StatusScope(Setup& setup) : stream_(setup.input()), examinations_(setup) {
        setup.output.set_format(DataFormat{BP_DATA_TABLE});
    }

    void request(const Call& call) const override {
        examinations_.request(call, call.frame_number());
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Examination found = examinations_.at(call, call.frame_number());
        int packets = 0;
        for (const PacketCount& one : found.counts) {
            packets += one.count;
        }
        const std::optional<RasterFormat> raster = stream_.format<RasterFormat>();
        Tables tables;
        tables.map.caption = std::string_view(fmt::format(
            "{} · packets: {} · errors: {}",
            raster
                ? raster->standard.view()
                : (stream_.format<PictureFormat>() ? "Beside the picture" : "Ancillary data alone"),
            packets, found.faults.size()));
        add_faults(found.faults, tables);
        add_channels(found, tables);
        add_packets(found.packets, Timecode::base_for(stream_.rate), call.is_on(words_parameter),
                    tables);
        NewFrame result = call.new_frame({});
        tables.attach_to(result);
        return result;
    }

private:
    Stream stream_;
    Examinations examinations_;
};

} // namespace

PluginPtr status_scope() {
    return define<StatusScope>(
        {.id = "sdi",
         .kind = BP_KIND_SCOPE,
         .title = "SDI packets",
         .summary = "The errors, the sound channels and the decoded packets of a raster's frame.",
         .parameters = {words_parameter}});
}

} // namespace bp::sdi
