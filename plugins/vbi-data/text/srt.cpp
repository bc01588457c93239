#include "vbi-data/text/srt.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"
#include "base/unicode.hpp"
#include "vbi-data/bits.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace bp::vbi {
namespace {

constexpr std::string_view arrow = "-->";
constexpr std::size_t most_cue_letters = 2000;
constexpr std::size_t longest_tag = 120;

bool is_number(std::string_view text) {
    return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

/// Without no-break spaces and stray byte order marks either, which joined files have.
std::string_view bare(std::string_view line) {
    for (std::size_t size = 0; size != line.size();) {
        size = line.size();
        line = base::trimmed(line);
        for (const std::string_view blank : {"\u00A0", "\uFEFF", "\x1A"}) {
            line.remove_prefix(line.starts_with(blank) ? blank.size() : 0);
            line.remove_suffix(line.ends_with(blank) ? blank.size() : 0);
        }
    }
    return line;
}

/// "01:02:03,450", also with a point, with fewer digits, or without the hours.
std::optional<std::int64_t> milliseconds_of(std::string_view text) {
    const std::size_t point = std::min(text.find_first_of(",."), text.size());
    const std::string fraction(text.substr(std::min(point + 1, text.size())));
    const std::vector<std::string> parts = base::split(text.substr(0, point), ':');
    if (parts.size() < 2 || parts.size() > 3 || !is_number(fraction + '0')) {
        return std::nullopt;
    }
    std::int64_t seconds = 0;
    for (const std::string& part : parts) {
        if (!is_number(part) || part.size() > 3 ||
            (&part != parts.data() && std::stoi(part) > 59)) {
            return std::nullopt;
        }
        seconds = (seconds * 60) + std::stoi(part);
    }
    return (seconds * 1000) + std::stoi((fraction + "000").substr(0, 3));
}

/// Words may hold an arrow too, but they do not start like a time.
bool is_time_line(std::string_view line) {
    const std::size_t colon = line.find(':');
    if (colon == std::string_view::npos || !is_number(line.substr(0, colon))) {
        return false;
    }
    // Word processors make other things of the arrow.
    const bool has_two_times =
        std::ranges::count(line, ':') >= 4 &&
        std::ranges::none_of(line, [](char one) { return one >= 'a' && one <= 'w'; });
    return has_two_times || line.find("->", colon) != std::string_view::npos;
}

Span time_of(std::string_view line) {
    const std::size_t middle = std::min(line.find(arrow), line.size());
    const std::string_view rest = bare(line.substr(std::min(middle + arrow.size(), line.size())));
    const auto first = milliseconds_of(bare(line.substr(0, middle)));
    // A position may follow.
    const auto end = milliseconds_of(rest.substr(0, rest.find_first_of(" \t")));
    if (!first || !end) {
        throw Failure::refused("it is not a time such as 00:00:01,000 --> 00:00:03,500");
    }
    if (*end < *first) {
        throw Failure::refused("the subtitle ends before it starts");
    }
    return {*first, *end};
}

Ink ink_of(std::string_view tag) {
    constexpr std::array names{"black", "red", "green", "yellow", "blue", "magenta", "cyan"};
    if (const std::size_t hash = tag.find('#'); hash != std::string_view::npos) {
        const unsigned rgb = parse_hex(tag.substr(hash + 1, 6), 6).value_or(0);
        const unsigned bits =
            bits_of(rgb, 23, 1) | (bits_of(rgb, 15, 1) << 1) | (bits_of(rgb, 7, 1) << 2);
        return bits == 0 ? Ink::white : static_cast<Ink>(bits);
    }
    for (std::size_t index = 1; index < names.size(); ++index) {
        if (tag.find(names.at(index)) != std::string_view::npos) {
            return static_cast<Ink>(index);
        }
    }
    return Ink::white;
}

/// Converters from web formats leave HTML's line breaks and ampersands.
std::vector<std::string> rows_in(std::string_view line) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 11> spellings{
        {{"<br>", "\n"},
         {"<br/>", "\n"},
         {"<br />", "\n"},
         {"\\N", "\n"},
         {"&amp;", "&"},
         {"&lt;", "<"},
         {"&gt;", ">"},
         {"&quot;", "\""},
         {"&apos;", "'"},
         {"&#39;", "'"},
         {"&nbsp;", " "}}};
    std::string text;
    while (!line.empty()) {
        const auto* const found = std::ranges::find_if(
            spellings, [&](const auto& one) { return line.starts_with(one.first); });
        const bool is_plain = found == spellings.end();
        text += is_plain ? line.substr(0, 1) : found->second;
        line.remove_prefix(is_plain ? 1 : found->first.size());
    }
    return base::split(text, '\n');
}

struct Line {
    std::string_view text;
    int number = 0;
};

/// A number before a time may also be the last words of the subtitle above, if it is nearer to
/// that.
bool is_counter(const std::vector<Line>& lines, std::size_t index) {
    if (!is_number(lines[index].text) || index + 1 == lines.size() ||
        !is_time_line(lines[index + 1].text)) {
        return false;
    }
    return index == 0 || lines[index + 1].number - lines[index].number <=
                             lines[index].number - lines[index - 1].number;
}

class Parser {
public:
    void take(std::string_view line, int number) {
        if (is_time_line(line)) {
            cues_.push_back({.time = time_of(line), .line = number});
            style_ = {};
            letters_ = 0;
        } else if (cues_.empty()) {
            throw Failure::refused("it is neither a subtitle's number nor its time");
        } else {

            for (const std::string& row : rows_in(line)) {
                add_row(composed(base::decoded(row)));
            }
        }
    }

    std::vector<Cue> finish() {
        std::erase_if(cues_, [](const Cue& cue) { return cue.rows.empty(); });
        if (cues_.empty()) {
            throw Failure::refused("it holds no subtitles");
        }
        return std::move(cues_);
    }

private:
    void add_row(std::u32string_view text) {
        letters_ += text.size();
        if (letters_ > most_cue_letters) {
            throw Failure::refused(fmt::format(
                "a subtitle is longer than the limit of {} characters", most_cue_letters));
        }
        TextRow row;
        while (!text.empty()) {
            const std::size_t tag = take_tag(text);
            if (tag == 0) {
                row.push_back({text.front(), style_.ink, style_.is_italic});
            }
            text.remove_prefix(std::max<std::size_t>(tag, 1));
        }
        if (!row.empty()) {
            cues_.back().rows.push_back(std::move(row));
        }
    }

    /// The length of the tag that the text starts with, or 0. Other angle brackets are words.
    std::size_t take_tag(std::u32string_view text) {
        const bool is_override = text.starts_with(U"{\\");
        const std::size_t end = text.substr(0, longest_tag).find(is_override ? U'}' : U'>');
        if ((!is_override && !text.starts_with(U'<')) || end == std::string_view::npos) {
            return 0;
        }
        const std::string tag = base::lower_case(base::encoded(text.substr(1, end - 1)));
        if (is_override) {
            cues_.back().is_at_top |= tag == "\\an7" || tag == "\\an8" || tag == "\\an9";
        } else if (tag == "i" || tag == "/i") {
            style_.is_italic = tag == "i";
        } else if (tag.starts_with("font ") || tag == "font" || tag == "/font") {
            style_.ink = ink_of(tag);
        } else if (tag != "b" && tag != "/b" && tag != "u" && tag != "/u") {
            return 0;
        }
        return end + 1;
    }

    std::vector<Cue> cues_;
    Letter style_;
    std::size_t letters_ = 0;
};

std::string clock_text(std::int64_t milliseconds) {
    const std::int64_t seconds = milliseconds / 1000;
    return fmt::format("{:02}:{:02}:{:02},{:03}", seconds / 3600, seconds / 60 % 60, seconds % 60,
                       milliseconds % 1000);
}

} // namespace

std::vector<Cue> parse_srt(std::string_view text) {
    std::vector<Line> lines;
    int number = 0;
    for (const std::string_view line : base::lines_of(text)) {
        ++number;
        if (!bare(line).empty()) {
            lines.push_back({bare(line), number});
        }
    }
    Parser parser;
    for (std::size_t index = 0; index < lines.size(); ++index) {
        const auto [line, place] = lines[index];
        try {
            if (!is_counter(lines, index)) {
                parser.take(line, place);
            }
        } catch (const Failure& failure) {
            throw failure.in(fmt::format("line {}", place));
        }
    }
    return parser.finish();
}

std::string srt_entry(int number, Span milliseconds, std::string_view text) {
    return fmt::format("{}\n{} {} {}\n{}\n\n", number, clock_text(milliseconds.first), arrow,
                       clock_text(milliseconds.end), text);
}

} // namespace bp::vbi
