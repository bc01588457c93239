#include "interface/inspect/explanations.hpp"

#include "base/text.hpp"
#include "sdi/descriptions.hpp"

#include <fmt/core.h>

namespace bp::sdi {
namespace {

Explanation of_sample(Word value, bool is_luma) {
    if (value < lowest_sample || value > highest_sample) {
        return {fmt::format("{}, reserved", value), true};
    }
    const double share =
        is_luma ? (value - luma_blanking) / 876.0 : (value - chroma_blanking) / 896.0;
    return {fmt::format("{} = {} mV", value, base::figure_text(700 * share, 0))};
}

Explanation of_timing(Word value) {
    const std::optional<Timing> timing = Timing::from(value);
    if (!timing) {
        return {"cannot be read", true};
    }
    const bool is_corrected = bits_of(value ^ timing->word(), 2, 7) != 0;
    return {fmt::format("F={:d} V={:d} H={:d}{}", timing->is_second_field, timing->is_blanked,
                        timing->is_end, is_corrected ? ", corrected" : ""),
            is_corrected};
}

/// That of line 1 covers a line of the frame before.
Explanation of_line_crc(const ReadWords& frame, int line, int word) {
    if (line == 1) {
        return {};
    }
    const Raster& raster = frame.raster();
    const Word proper = line_crc_words_for(raster, frame.active(line - 1), frame.line(line))
                            .at(word - raster.line_crc_word());
    return {fmt::format("computed {:03X}", proper), proper != frame.line(line)[word]};
}

} // namespace

Explanation explain(const ReadWords& frame, int line, int word, Meaning meaning) {
    const Raster& raster = frame.raster();
    const Words words = frame.line(line);
    const std::string_view name = meaning.name;
    const int streams = raster.streams();
    const Word value = words[word];
    if (name == "Y" || name == "Cb" || name == "Cr") {
        return of_sample(value, name == "Y");
    }
    if (name == "EAV" || name == "SAV") {
        const int end = name == "EAV" ? raster.line_number_word() : raster.first_active_word();
        return word >= end - streams ? of_timing(value) : Explanation{};
    }
    if (name == "LN" && word < raster.line_number_word() + streams) {
        const int number = line_number_in(value, words[word + streams]);
        return {fmt::format("line {}", number), number != line};
    }
    if (name == "CRC") {
        return of_line_crc(frame, line, word);
    }
    if (name == "DID") {
        const auto did = static_cast<std::uint8_t>(value);
        const auto sdid = static_cast<std::uint8_t>(did < 0x80 ? words[word + streams] : 0);
        return {title_of({did, sdid})};
    }
    return name == "DC" ? Explanation{fmt::format("{} to follow", bits_of(value, 0, 8))}
                        : Explanation{};
}

} // namespace bp::sdi
