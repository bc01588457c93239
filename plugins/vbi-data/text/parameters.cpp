#include "vbi-data/text/parameters.hpp"

#include "base/text.hpp"
#include "base/text_file.hpp"
#include "vbi-data/text/srt.hpp"

#include <fmt/core.h>

namespace bp::vbi {

std::optional<Timecode::Label> typed_file_start(const Setup& setup) {
    const std::string text = base::lower_case(base::trimmed(setup.text(start_parameter)));
    const std::optional<Timecode::Label> label = Timecode::split(text);
    if (text != "auto" && (!label || !Timecode::from_label(*label, 30, false))) {
        throw Refusal(fmt::format("start: '{}' is no timecode", text));
    }
    return label;
}

std::vector<Cue> read_cues(const Setup& setup, const std::string& path, Losses& losses) {
    const std::string encoding = setup.text(encoding_parameter);
    const base::TextFile file = base::read_text_file(
        path, most_text_megabytes, encoding == "auto" ? base::usual_code_page : encoding.c_str());
    if (file.is_guessed && encoding == "auto") {
        losses.add("it is not UTF-8 and has been read as Windows-1252; if that is wrong, give its "
                   "encoding");
    }
    std::vector<Cue> cues = parse_srt(file.text);
    const auto [hours, minutes, seconds, frames] =
        typed_file_start(setup).value_or(Timecode::Label{});
    const std::int64_t start =
        ((((((hours * 60) + minutes) * 60) + seconds) + (frames / setup.input().rate)) * 1000)
            .round();
    if (std::erase_if(cues, [&](const Cue& cue) { return cue.time.end < start; }) > 0) {
        losses.add("subtitles that end before the start are left out");
    }
    for (Cue& cue : cues) {
        cue.time = {std::max<std::int64_t>(cue.time.first - start, 0), cue.time.end - start};
    }
    return cues;
}

} // namespace bp::vbi
