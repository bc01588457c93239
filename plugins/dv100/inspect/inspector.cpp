// The `dif` scope: a map of a DV picture's blocks, with the chosen one decoded.
#include "dif/sound.hpp"
#include "dv100/inspect/block_tables.hpp"
#include "dv100/inspect/pack_words.hpp"
#include "signal/pin.hpp"
#include "signal/standards.hpp"

#include <fmt/core.h>

namespace bp::dv100 {
namespace {

constexpr Parameter block_parameter{
    .id = "block",
    .type = Type::integer,
    .label = "Block",
    .minimum = 0,
    .maximum = 7199,
    .help = "The one to decode, 150 to a sequence. Left out, it is the first that is damaged."};
constexpr Parameter line_parameter{.id = "line",
                                   .type = Type::integer,
                                   .label = "Line",
                                   .minimum = 1,
                                   .maximum = 1125,
                                   .help = "With the sample, it chooses the macroblock there."};
constexpr Parameter sample_parameter{.id = "sample",
                                     .type = Type::integer,
                                     .label = "Sample",
                                     .fallback = "0",
                                     .minimum = 0,
                                     .maximum = 1919,
                                     .help = "From 0, at the coded width."};
constexpr Parameter figures_parameter{
    .id = "figures",
    .type = Type::choice,
    .label = "Figures",
    .fallback = "coefficients",
    .choices = "coefficients|levels",
    .help = "Levels are what is coded; coefficients are those times the step and the weight."};

/// In the order of dif::Section.
constexpr std::array<std::pair<const char*, std::uint32_t>, 5> sections{{{"header", 0xB8BEC8},
                                                                         {"subcode", 0x5AA9F5},
                                                                         {"VAUX", 0x3A6FB8},
                                                                         {"audio", 0x46B37C},
                                                                         {"video", 0x454B56}}};
constexpr std::uint32_t spare_colour = 0x202329;

bool has_bad_samples(const dif::Picture& picture, int block) {
    const int group = 2 * (block / dif::sequence_blocks) / picture.system().channel_sequences();
    const dif::Bytes bytes = picture.block(block);
    bool has_code = false;
    // The last sample's place is beyond the end of the frame in some blocks.
    for (int byte = 8; byte < dif::block_bytes - 2; byte += 2) {
        has_code = has_code || (bytes[byte] == 0x80 && bytes[byte + 1] == 0);
    }
    const auto source = has_code ? dif::source_of(picture, group) : std::nullopt;
    return source && !source->is_twelve_bit;
}

void add_map(const dif::Picture& picture, const std::vector<Health>& health, Tables& tables) {
    const dif::System& system = picture.system();
    tables.map.columns = dif::sequence_blocks;
    tables.map.parameter = block_parameter.id;
    for (int block = 0; block < system.blocks(); ++block) {
        const dif::Section section = dif::Slot::at(block % dif::sequence_blocks).section;
        std::uint32_t colour = sections.at(static_cast<std::size_t>(section)).second;
        if (section == dif::Section::video &&
            !system.holds_macroblocks(block / dif::sequence_blocks)) {
            colour = spare_colour;
        } else if (!picture.has(block)) {
            colour = absent_colour;
        } else if (health[block] != Health::good) {
            colour = colour_of(health[block]);
        } else if (section == dif::Section::audio && has_bad_samples(picture, block)) {
            colour = lost_colour;
        }
        tables.map_cells.push_back({colour});
    }
    for (const dif::Segment& segment : dif::segments_of(system, picture.half())) {
        for (int member = 0; member < dif::segment_macroblocks; ++member) {
            const dif::Place place = segment.places.at(member);
            MapCell& cell = tables.map_cells[segment.block + member];
            cell.column = static_cast<std::int16_t>(place.x + (place.width / 2));
            cell.row = static_cast<std::int16_t>(place.y + (place.height / 2));
        }
    }
    for (int channel = 0; channel < system.channels; ++channel) {
        const std::string name = fmt::format("Channel {}", (2 * picture.half()) + channel);
        tables.map_labels.push_back(
            {1, channel * system.channel_sequences(), std::string_view(name)});
    }
    for (int place = 0; place < dif::sequence_blocks; place += 10) {
        tables.map_labels.push_back({0, place, std::string_view(std::to_string(place))});
    }
    for (const auto& [name, colour] : sections) {
        tables.legend.add(name, colour);
    }
    tables.legend.add("concealed by the deck", concealed_colour);
    tables.legend.add("lost", lost_colour);
    tables.legend.add("missing", absent_colour);
}

void add_frame(const dif::Picture& picture, const std::vector<Health>& health, Tables& tables) {
    const auto add = [&](const char* name, const std::optional<dif::Pack>& pack) {
        tables.add_row(name, pack ? words_for(*pack, picture.system()) : "none");
    };
    tables.add_title("Frame");
    const std::optional<Timecode> label = picture.timecode();
    tables.add_row("Timecode", label ? label->to_string() : "none");
    add("User bits", picture.subcode(dif::PackType::binary_groups));
    add("Picture", picture.vaux(dif::PackType::video_control));
    add("Sound", dif::aaux(picture, 0, dif::PackType::audio_source));
    if (const std::string recorded = recording_time_of(picture); !recorded.empty()) {
        tables.add_row("Recorded", recorded);
    }
    const auto lost = std::ranges::count_if(health, is_lost);
    const auto concealed = std::ranges::count(health, Health::concealed);
    const std::uint32_t colour = lost > 0 ? lost_colour : concealed_colour;
    tables.add_row("Macroblocks", fmt::format("{} lost, {} concealed by the deck", lost, concealed),
                   lost + concealed > 0 ? colour : 0);
    std::int64_t samples = 0;
    for (int group = 0; group < dif::groups_in_picture(picture.system()); ++group) {
        const auto source = dif::source_of(picture, group);
        samples += source ? lost_samples(picture, group, *source) : 0;
    }
    tables.add_row("Samples", fmt::format("{} lost", samples), samples > 0 ? lost_colour : 0);
    const std::string fault = structure_words(picture);
    tables.add_row("Structure", fault.empty() ? "whole" : fault, fault.empty() ? 0 : absent_colour);
}

class Inspector final : public Node {
public:
    explicit Inspector(Setup& setup)
        : stream_(setup.input()), pin_(signal::Pin::of(setup, line_parameter, sample_parameter)) {
        setup.output.set_format(DataFormat{BP_DATA_TABLE});
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame frame = call.input();
        Tables tables;
        if (const auto picture = blocks_of(frame, stream_)) {
            const std::vector<Health> health = health_of_blocks(*picture, call);
            add_map(*picture, health, tables);
            const int block = tables.map.chosen = chosen_block(call, *picture, health);
            tables.map.caption = std::string_view(
                fmt::format("{}: a row for each of {} sequences, a cell for each of their blocks",
                            picture->system().name, picture->system().sequences()));
            const BlockView view{*picture, block, health[block],
                                 call.text(figures_parameter) == "levels"};
            add_block(view, tables);
            add_frame(*picture, health, tables);
            add_contents(view, tables);
        } else {
            tables.map.caption = "No DIF blocks. Open a DV file, and look at its source.";
            call.note(why_no_blocks);
        }
        NewFrame result = call.new_frame({});
        tables.attach_to(result);
        return result;
    }

private:
    [[nodiscard]] int chosen_block(const Call& call, const dif::Picture& picture,
                                   const std::vector<Health>& health) const {
        for (const dif::Segment& segment : dif::segments_of(picture.system(), picture.half())) {
            for (int member = 0; pin_ && member < dif::segment_macroblocks; ++member) {
                if (segment.places.at(member).contains(pin_->column, pin_->row)) {
                    return segment.block + member;
                }
            }
        }
        if (call.has(block_parameter)) {
            return std::min(static_cast<int>(call.integer(block_parameter)),
                            picture.system().blocks() - 1);
        }
        const auto damaged =
            std::ranges::find_if(health, [](Health each) { return each != Health::good; });
        return damaged == health.end() ? dif::Slot{dif::Section::video, 0}.place()
                                       : static_cast<int>(damaged - health.begin());
    }

    Stream stream_;
    std::optional<signal::Pin> pin_;
};

} // namespace

PluginPtr inspector() {
    return define<Inspector>(
        {.id = "dif",
         .kind = BP_KIND_SCOPE,
         .title = "DIF inspector",
         .summary =
             "A map of a DV frame's blocks, with the packs, samples or coefficients of any one.",
         .parameters = {block_parameter, line_parameter, sample_parameter, figures_parameter}});
}

} // namespace bp::dv100
