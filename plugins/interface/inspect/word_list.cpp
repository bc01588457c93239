// The `sdi-words` scope: the words around the pinned sample.
#include "interface/inspect/meanings.hpp"
#include "interface/plugins.hpp"
#include "sdi/stream_facts.hpp"

#include <backporch/table.hpp>

#include "interface/examine/step.hpp"
#include "interface/inspect/cursor.hpp"
#include "interface/inspect/explanations.hpp"
#include "sdi/edh.hpp"
#include <fmt/core.h>

namespace bp::sdi {
namespace {

constexpr Parameter part_parameter{
    .id = "part",
    .type = Type::integer,
    .label = "Part",
    .minimum = 0,
    .maximum = 260,
    .help = "Which 32 words of the line the list starts with, in place of the sample."};

constexpr Parameter explain_parameter{
    .id = "explain",
    .type = Type::integer,
    .label = "Explain",
    .unit = "words",
    .minimum = 1,
    .maximum = 64,
    .help = "Lists only so many words, from the sample on, each with its bits and what it says."};

constexpr int part_words = 32;
constexpr int listed_words = 8 * part_words;
constexpr int rows_a_table = 16;
constexpr std::uint32_t dim = 0x8C939C;

class WordList final : public Node {
public:
    explicit WordList(Setup& setup)
        : input_(setup), examinations_(setup), cursor_(Cursor::typed(setup, *input_.raster)) {
        setup.output.set_format(DataFormat{BP_DATA_TABLE});
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame frame = call.input();
        const ReadWords words = input_.words_of(frame);
        const auto [line, reason] = line_to_show(call);
        const std::vector<Meaning> meanings = meanings_of(words, line);
        Tables tables;
        if (call.has(explain_parameter)) {
            add_explained(words, line, meanings, static_cast<int>(call.integer(explain_parameter)),
                          tables);
        } else {
            add_list(call, words.line(line), meanings, tables);
        }
        tables.map.caption =
            std::string_view(fmt::format("{} · line {}{}", input_.raster->name, line, reason));
        NewFrame result = call.new_frame({});
        tables.attach_to(result);
        return result;
    }

private:
    void add_list(const Call& call, Words words, std::span<const Meaning> meanings,
                  Tables& tables) const {
        const auto size = static_cast<int>(meanings.size());
        const int pinned = cursor_.word.value_or(-1);
        const int part =
            std::min(call.has(part_parameter) ? static_cast<int>(call.integer(part_parameter))
                                              : std::max(pinned, 0) / part_words,
                     (size - 1) / part_words);
        add_map(meanings, part, tables);
        for (int word = part * part_words;
             word < std::min((part * part_words) + listed_words, size); ++word) {
            const int streams = input_.raster->streams();
            if (word % (rows_a_table * streams) == 0) {
                tables.add_title(
                    fmt::format("Word {}{}", word, streams == 2 ? ": chroma, luma" : ""));
            }
            if (word % streams == 0) {
                const bool is_pinned = pinned >= word && pinned < word + streams;
                tables.cells.push_back(
                    {TableCell::Role::name, is_pinned ? 0xFFFFFF : dim,
                     std::string_view(label_of(word) + (is_pinned ? " >" : ""))});
            }
            const std::uint32_t colour = colour_of(meanings[word].use);
            tables.add_figure(fmt::format("{:03X}", words[word]), colour);
            tables.cells.push_back({TableCell::Role::text, colour,
                                    std::string_view(fmt::format(" {}", meanings[word].name))});
        }
    }

    void add_explained(const ReadWords& words, int line, std::span<const Meaning> meanings,
                       int count, Tables& tables) const {
        const int pinned = cursor_.word.value_or(0);
        const int first = input_.raster->is_composite() ? pinned : pinned - (pinned % 2);
        const int end = std::min(first + count, static_cast<int>(meanings.size()));
        tables.add_title(input_.raster->streams() == 2 ? "Chroma and luma in turn"
                                                       : "Word, hex, bits");
        for (int word = first; word < end; ++word) {
            const Word value = words.line(line)[word];
            const Explanation said = explain(words, line, word, meanings[word]);
            const std::uint32_t colour = colour_of(said.is_wrong ? Use::wrong : meanings[word].use);
            const auto add_text = [&](const std::string& text) {
                tables.cells.push_back({TableCell::Role::text, colour, std::string_view(text)});
            };
            tables.add_name(label_of(word));
            tables.add_figure(fmt::format("{:03X}", value), colour);
            tables.add_figure(fmt::format(" {:010b}", value), colour);
            add_text(fmt::format("  {}", meanings[word].name));
            add_text(said.text);
        }
    }

    /// The standards number samples, and words in standard definition, from the first active one.
    [[nodiscard]] std::string label_of(int word) const {
        const Raster& raster = *input_.raster;
        const int from_active = (word + raster.active_words()) % raster.line_words();
        return std::to_string(from_active / raster.streams());
    }

    /// With the reason, for the caption.
    [[nodiscard]] std::pair<int, const char*> line_to_show(const Call& call) const {
        if (cursor_.line) {
            return {*cursor_.line, ""};
        }
        const Examination found = examinations_.at(call, call.frame_number());
        for (const Fault& fault : found.faults) {
            if (fault.line > 0 && fault.kind != Fault::Kind::edh) {
                return {fault.line, ", the first with an error"};
            }
        }
        for (const Packet& packet : found.packets) {
            if (!audio::role_of(packet.type().did) && packet.type() != edh::type) {
                return {packet.place.line, ", the first with data"};
            }
        }
        return {1, ""};
    }

    static void add_map(std::span<const Meaning> meanings, int chosen, Tables& tables) {
        tables.map = {.columns = (static_cast<int>(meanings.size()) + part_words - 1) / part_words,
                      .chosen = chosen,
                      .parameter = part_parameter.id};
        for (std::size_t first = 0; first < meanings.size(); first += part_words) {
            const std::span part =
                meanings.subspan(first, std::min<std::size_t>(part_words, meanings.size() - first));
            tables.map_cells.push_back({colour_of(std::ranges::max(part, {}, &Meaning::use).use)});
        }
        for (std::size_t use = 0; use < use_titles.size(); ++use) {
            tables.legend.add(use_titles.at(use), use_colours.at(use));
        }
    }

    RasterInput input_;
    Examinations examinations_;
    Cursor cursor_;
};

} // namespace

PluginPtr words_scope() {
    return define<WordList>(
        {.id = "sdi-words",
         .kind = BP_KIND_SCOPE,
         .title = "SDI words",
         .summary = "The words of one line of a raster, coloured by what they are for.",
         .parameters = {Cursor::line_parameter, Cursor::sample_parameter, part_parameter,
                        explain_parameter}});
}

} // namespace bp::sdi
