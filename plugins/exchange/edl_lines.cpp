#include "exchange/edl_lines.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"

#include <fmt/core.h>

#include <span>

namespace bp::exchange {
namespace {

using base::lower_case;
using base::trimmed;
using Words = std::vector<std::string_view>;

constexpr std::size_t longest_line = 8192;
constexpr std::size_t most_lines = 1'000'000;
constexpr std::size_t most_events = 100'000;

Words words_of(std::string_view line) {
    Words words;
    for (line = trimmed(line); !line.empty(); line = trimmed(line.substr(words.back().size()))) {
        words.push_back(line.substr(0, line.find_first_of(" \t")));
    }
    return words;
}

/// From the start of the first to the end of the last, with the spaces between.
std::string stretch_of(std::span<const std::string_view> words) {
    return words.empty() ? "" : std::string(words.front().begin(), words.back().end());
}

bool is_number(std::string_view word) {
    return !word.empty() && word.find_first_not_of("0123456789") == std::string_view::npos;
}

/// What follows a heading such as "from clip name", whatever its spacing and letter case.
std::optional<std::string> after(std::string_view heading, std::string_view line) {
    for (const std::string_view word : words_of(heading)) {
        line = trimmed(line);
        if (lower_case(line.substr(0, word.size())) != word) {
            return std::nullopt;
        }
        line.remove_prefix(word.size());
    }
    line = trimmed(line);
    return line.starts_with(':') ? std::optional<std::string>(trimmed(line.substr(1)))
                                 : std::nullopt;
}

std::optional<Channels> channels_of(std::string_view word) {
    Channels channels;
    for (const std::string& part : base::split(lower_case(word), '/')) {
        const auto number = base::parse_integer(std::string_view(part).substr(!part.empty()));
        if (part == "a" || part == "aa" || part == "b") {
            channels.sound.insert({0, part == "aa" ? 1 : 0});
        } else if (part.starts_with('a') && number >= 1 && number <= 64) {
            channels.sound.insert(static_cast<int>(*number - 1));
        } else if (part != "v" && part != "none") {
            return std::nullopt;
        }
        channels.video = channels.video || part == "v" || part == "b";
    }
    return channels;
}

bool is_transition(const std::string& word) {
    return word == "c" || word == "d" || word == "k" || word == "kb" || word == "ko" ||
           (word.starts_with('w') && word.size() <= 5 && is_number(word.substr(1)));
}

class Parser {
public:
    explicit Parser(Losses& losses) : losses_(losses) {}

    void take(std::string_view line, std::size_t number) {
        if (line.size() > longest_line) {
            throw Failure::refused("it is longer than the limit of 8192 bytes");
        }
        line_number_ = number;
        // DOS ends a file with Ctrl-Z.
        line = trimmed(line.substr(0, line.find('\x1A')));
        const Words words = words_of(line);
        if (words.empty()) {
            return;
        }
        const std::string first = lower_case(words[0]);
        if (is_number(first)) {
            take_edit(words);
        } else if (first == "m2") {
            take_motion(words);
        } else if (first == "aud") {
            take_channels(words);
        } else if (first.starts_with("split")) {
            delay_ = {lower_case(line).find("video") != std::string::npos, time_of(words.back())};
        } else if (const auto mode = after("fcm", line)) {
            take_mode(lower_case(*mode));
        } else if (const auto title = after("title", line)) {
            list.title = *title;
        } else {
            take_comment(line);
        }
    }

    List list;

private:
    [[nodiscard]] Time time_of(std::string_view word) const {
        Time time{std::string(word.substr(word.rfind('=') + 1)), drop_frame_};
        // A full stop or a comma stands for a colon or a semicolon in a second field.
        time.drop_frame = time.drop_frame || time.text.find_first_of(";,") != std::string::npos;
        std::ranges::replace_if(time.text, [](char c) { return c == '.' || c == ','; }, ':');
        if (!Timecode::split(time.text) && !is_number(time.text)) {
            throw Failure::refused(fmt::format("'{}' is not a timecode", word));
        }
        return time;
    }

    Event& latest(const char* what) {
        if (list.events.empty()) {
            throw Failure::refused(fmt::format("{} comes before any event", what));
        }
        return list.events.back();
    }

    void take_mode(const std::string& mode) {
        if (!mode.starts_with("drop") && !mode.starts_with("non")) {
            throw Failure::refused("FCM is neither DROP FRAME nor NON-DROP FRAME");
        }
        drop_frame_ = mode.starts_with("drop");
        list.drop_frame = list.drop_frame.value_or(drop_frame_);
    }

    /// Read from the right, as a reel may hold spaces.
    [[nodiscard]] EditLine edit_from(const Words& words) const {
        constexpr std::size_t fewest_words = 8;
        const std::size_t times = words.size() - 4;
        for (std::size_t at = times - 1; words.size() >= fewest_words && at >= 3; --at) {
            std::string transition = lower_case(words[at]);
            const auto channels = channels_of(words[at - 1]);
            if (!channels || !is_transition(transition)) {
                continue;
            }
            const auto frames = base::parse_integer(words[times - 1]);
            return {stretch_of(std::span(words).subspan(1, at - 2)),
                    *channels,
                    std::move(transition),
                    frames.value_or(-1),
                    time_of(words[times]),
                    time_of(words[times + 1]),
                    time_of(words[times + 2]),
                    time_of(words[times + 3])};
        }
        throw Failure::refused(fmt::format("event {} does not have a reel, channels, a transition "
                                           "and four timecodes",
                                           words[0]));
    }

    void take_edit(const Words& words) {
        EditLine edit = edit_from(words);
        const std::string number(words[0]);
        if (list.events.empty()) {
            list.drop_frame =
                list.drop_frame == true || words.back().find(';') != std::string::npos;
        }
        const bool is_second =
            !list.events.empty() && !list.events.back().outgoing &&
            list.events.back().edit.transition == "c" &&
            base::parse_integer(list.events.back().number) == base::parse_integer(number);
        if (!edit.is_mix()) {
            if (list.events.size() == most_events) {
                throw Failure::refused("the list has more than the limit of 100,000 events");
            }
            list.events.push_back({fmt::format("event {} (line {})", number, line_number_), number,
                                   std::nullopt, std::move(edit), std::exchange(delay_, {})});
        } else if (!is_second || edit.transition_frames < 0) {
            throw Failure::refused(fmt::format(
                "event {} is a dissolve or a wipe, but {}", number,
                is_second
                    ? "has no length"
                    : "the line before it, which names the outgoing clip, has another number"));
        } else {
            list.events.back().outgoing = std::exchange(list.events.back().edit, std::move(edit));
        }
    }

    void take_motion(const Words& words) {
        Event& event = latest("M2");
        const auto speed =
            words.size() < 4 ? std::nullopt : base::parse_number(words[words.size() - 2]);
        if (!speed) {
            throw Failure::refused("M2 does not have a reel, a speed and a timecode");
        }
        const Motion motion{*speed, time_of(words.back())};
        const std::string reel =
            lower_case(stretch_of(std::span(words).subspan(1, words.size() - 3)));
        const auto fitness = [&](const EditLine& line) {
            return std::tuple(lower_case(line.reel) == reel, !line.motion,
                              line.source_in.text == motion.entry.text);
        };
        const bool is_outgoing = event.outgoing && fitness(*event.outgoing) > fitness(event.edit);
        (is_outgoing ? *event.outgoing : event.edit).motion = motion;
    }

    void take_channels(const Words& words) {
        Event& event = latest("AUD");
        for (const std::string_view word : std::span(words).subspan(1)) {
            const auto more = channels_of("a" + std::string(word));
            if (!more || !is_number(word)) {
                throw Failure::refused(fmt::format("'{}' is not a sound channel", word));
            }
            event.edit.channels.sound.insert(*more->sound.begin());
        }
    }

    void take_locator(const std::string& text) {
        const Words words = words_of(text);
        const std::string colour = words.size() > 1 ? lower_case(words[1]) : "green";
        list.locators.push_back(
            {time_of(words.empty() ? "" : words[0]), colour,
             stretch_of(std::span(words).subspan(std::min<std::size_t>(words.size(), 2)))});
    }

    void take_comment(std::string_view line) {
        const std::string_view text = trimmed(line.substr(line.starts_with('*') ? 1 : 0));
        if (const auto locator = after("loc", text)) {
            take_locator(*locator);
            return;
        }
        // One with two timecodes and no star is more likely a damaged event than a remark.
        const auto is_label = [](std::string_view word) {
            return Timecode::split(word).has_value();
        };
        if (!line.starts_with('*') && std::ranges::count_if(words_of(line), is_label) > 1) {
            throw Failure::refused("it has the timecodes of an event, but starts with no number");
        }
        if (list.events.empty()) {
            losses_.add("remarks before the first event are left out",
                        fmt::format("line {}", line_number_));
        } else if (!take_name(text, list.events.back())) {
            list.events.back().comments.emplace_back(text);
        }
    }

    /// In a dissolve, what is not said of the incoming clip goes to the outgoing one first.
    static bool take_name(std::string_view text, Event& event) {
        EditLine& from = event.outgoing ? *event.outgoing : event.edit;
        if (const auto name = after("from clip name", text)) {
            from.clip_name = *name;
        } else if (const auto incoming = after("to clip name", text)) {
            event.edit.clip_name = *incoming;
        } else {
            for (const char* heading :
                 {"from clip", "from file", "source file", "to clip", "to file"}) {
                if (const auto path = after(heading, text)) {
                    const bool is_incoming =
                        heading[0] == 't' || !from.path.empty() || !event.edit.clip_name.empty();
                    (is_incoming && event.edit.path.empty() ? event.edit : from).path = *path;
                    return true;
                }
            }
            return false;
        }
        return true;
    }

    Losses& losses_;
    std::size_t line_number_ = 0;
    bool drop_frame_ = false;
    std::optional<Delay> delay_;
};

} // namespace

List parse_edl(std::string_view text, Losses& losses) {
    if (std::size_t(std::max(std::ranges::count(text, '\n'), std::ranges::count(text, '\r'))) >
        most_lines) {
        throw Failure::refused("it has more than the limit of 1,000,000 lines");
    }
    Parser parser(losses);
    std::size_t number = 0;
    for (const std::string_view line : base::lines_of(text)) {
        try {
            parser.take(line, ++number);
        } catch (const Failure& failure) {
            throw failure.in(fmt::format("line {}", number));
        }
    }
    if (parser.list.events.empty()) {
        throw Failure::refused("it holds no events");
    }
    return std::move(parser.list);
}

bool looks_like_edl(std::string_view opening) {
    return std::ranges::any_of(base::lines_of(opening), [](std::string_view line) {
        const Words words = words_of(line);
        return words.size() >= 8 && is_number(words[0]) && Timecode::split(words.back()) &&
               Timecode::split(words[words.size() - 4]);
    });
}

} // namespace bp::exchange
