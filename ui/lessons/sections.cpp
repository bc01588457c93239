#include "lessons/sections.hpp"

#include "base/settings_file.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"
#include "graph/recipe.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace bp::lessons {
namespace {

constexpr int format_version = 1;
constexpr std::size_t longest_value = 8192;

struct Grammar {
    const char* name;
    std::ptrdiff_t most;
    std::vector<std::string> keys;
};

/// In the order of Section::Kind.
const std::array<Grammar, 4>& grammars() {
    static const std::array<Grammar, 4> all{
        Grammar{"lesson",
                1,
                {"format", "title", "summary", "order", "cover", "source", "file", "rate", "step"}},
        Grammar{"tile", 200, {"shows", "title", "at", "against", "with", "follows"}},
        Grammar{"control", 200, {"sets", "label", "range", "unit", "choices", "names"}},
        Grammar{"page",
                50,
                {"title", "text", "try", "notice", "layout", "controls", "set", "source", "file",
                 "rate", "step", "play", "expects"}}};
    return all;
}

const Grammar& grammar_of(const Section& section) {
    return grammars().at(static_cast<std::size_t>(section.kind));
}

bool is_text(std::string_view key) {
    constexpr std::array<std::string_view, 8> keys{"title",  "summary", "text", "try",
                                                   "notice", "label",   "unit", "names"};
    return std::ranges::count(keys, key) > 0;
}

/// Also without the no-break spaces that word processors indent with.
std::string_view bare(std::string_view text) {
    constexpr std::string_view no_break = "\u00A0";
    text = base::trimmed(text);
    while (text.starts_with(no_break) || text.ends_with(no_break)) {
        text = base::trimmed(text.starts_with(no_break)
                                 ? text.substr(no_break.size())
                                 : text.substr(0, text.size() - no_break.size()));
    }
    return text;
}

/// A comment may follow a value, but not within quotes.
std::string_view without_remark(std::string_view value) {
    bool is_quoted = false;
    for (std::size_t at = 0; at < value.size(); ++at) {
        is_quoted = is_quoted != (value[at] == '"');
        if (!is_quoted && value[at] == '#' && at > 0 && std::isblank(value[at - 1] & 0xFF) != 0) {
            return bare(value.substr(0, at));
        }
    }
    return value;
}

void require_name(const std::string& name) {
    if (name.empty() || name.find_first_of(" .,=|/*()[]:") != std::string::npos) {
        throw Failure::refused(fmt::format("'{}' is not a name, which is one word", name));
    }
}

/// The key is empty if the line has no equals sign.
Setting setting_in(std::string_view line, int number) {
    const std::size_t equals = line.find('=');
    if (equals == std::string_view::npos) {
        return {};
    }
    const std::string name = base::plain_value(line.substr(0, equals));
    const std::size_t end = std::min(name.find_first_of(". "), name.size());
    Setting setting{name.substr(0, end),
                    std::string(base::trimmed(name.substr(std::min(end + 1, name.size())))),
                    std::string(bare(line.substr(equals + 1))), number};
    setting.value = is_text(setting.key) ? setting.value : without_remark(setting.value);
    return setting;
}

class Reader {
public:
    void take(std::string_view line, int number) {
        const std::string_view words = bare(line);
        if (words.empty() || words.starts_with('#')) {
            return;
        }
        if (words.size() > longest_value) {
            throw Failure::refused(fmt::format("it is longer than {} bytes", longest_value));
        }
        const Setting setting = setting_in(words, number);
        const std::string_view heading = without_remark(words);
        const bool is_indented = words.data() != line.data();
        if (heading.starts_with('[') && (heading.ends_with(']') || !is_indented)) {
            open(heading, number);
        } else if (is_indented && !is_meant_as(setting) && is_in_text()) {
            go_on(words);
        } else {
            add(setting);
        }
    }

    std::vector<Section> sections{Section{}};

private:
    /// Unlike a line of prose that has an equals sign in it.
    [[nodiscard]] bool is_meant_as(const Setting& setting) const {
        const bool is_known = std::ranges::count(grammar_of(sections.back()).keys, setting.key) > 0;
        const bool has_language = setting.suffix == "en" || setting.suffix == "ru";
        const bool names_a_step =
            setting.key == "step" && setting.suffix.find(' ') == std::string::npos;
        return has_language || (is_known && (setting.suffix.empty() || names_a_step));
    }

    [[nodiscard]] bool is_in_text() const {
        const std::vector<Setting>& settings = sections.back().settings;
        return !settings.empty() && is_text(settings.back().key);
    }

    void go_on(std::string_view words) {
        std::string& value = sections.back().settings.back().value;
        value += value.empty() ? "" : " ";
        value += words;
        if (value.size() > longest_value) {
            throw Failure::refused(fmt::format("the text is longer than {} bytes", longest_value));
        }
    }

    void open(std::string_view heading, int number) {
        if (!heading.ends_with(']')) {
            throw Failure::refused("the bracket of the heading is not closed");
        }
        const std::string words = base::plain_value(heading.substr(1, heading.size() - 2));
        const std::string kind = words.substr(0, words.find(' '));
        const auto* grammar = std::ranges::find(grammars(), kind, &Grammar::name);
        if (grammar == grammars().end() || grammar == grammars().begin()) {
            throw Failure::refused(
                fmt::format("there is no section '{}'; there are tile, control and page", kind));
        }
        const Section section{static_cast<Section::Kind>(grammar - grammars().begin()),
                              std::string(base::trimmed(words.substr(kind.size()))), number};
        if (std::ranges::count(sections, section.kind, &Section::kind) == grammar->most) {
            throw Failure::refused(fmt::format("a lesson has at most {} {}s", grammar->most, kind));
        }
        if (section.kind != Section::Kind::page) {
            require_name(section.name);
            require_new(section);
        }
        sections.push_back(section);
    }

    void require_new(const Section& section) const {
        for (const Section& other : sections) {
            if (other.kind == section.kind && other.name == section.name) {
                throw Failure::refused(fmt::format("line {} has a {} '{}' already", other.line,
                                                   grammar_of(other).name, other.name));
            }
        }
    }

    void add(Setting setting) {
        if (setting.key.empty()) {
            throw Failure::refused(is_in_text() ? "a text goes on only over indented lines"
                                                : "it is not of the form 'name = value'");
        }
        Section& section = sections.back();
        const Grammar& grammar = grammar_of(section);
        if (std::ranges::count(grammar.keys, setting.key) == 0) {
            throw Failure::refused(fmt::format("a {} has no setting '{}'{}", grammar.name,
                                               setting.key,
                                               base::did_you_mean(setting.key, grammar.keys)));
        }
        check_suffix(setting);
        if (setting.key == "format" && base::number_in(setting.value, "") > format_version) {
            throw Failure::refused("it is from a newer version of Backporch");
        }
        require_new(setting);
        section.settings.push_back(std::move(setting));
    }

    static void check_suffix(Setting& setting) {
        if (is_text(setting.key)) {
            setting.suffix =
                setting.suffix.empty() ? "en" : code_of(language_named(setting.suffix));
        } else if (setting.key == "step" && !setting.suffix.empty()) {
            require_name(setting.suffix);
        } else if (!setting.suffix.empty()) {
            throw Failure::refused(
                fmt::format("'{}' takes no '{}' after it", setting.key, setting.suffix));
        }
    }

    void require_new(const Setting& setting) const {
        const std::vector<Setting>& settings = sections.back().settings;
        if (setting.key == "step") {
            graph::require_few_steps(std::ranges::count(settings, "step", &Setting::key) + 1);
            return;
        }
        for (const Setting& other : settings) {
            if (other.key == setting.key && other.suffix == setting.suffix) {
                throw Failure::refused(
                    fmt::format("line {} has set '{}' already", other.line, other.key));
            }
        }
    }
};

} // namespace

const Setting* Section::find(std::string_view key) const {
    const auto found = std::ranges::find(settings, key, &Setting::key);
    return found == settings.end() ? nullptr : &*found;
}

const Setting& Section::require(std::string_view key) const {
    const Setting* found = find(key);
    if (found == nullptr) {
        throw Failure::refused(
            fmt::format("line {}: the {} needs '{}'", line, grammar_of(*this).name, key));
    }
    return *found;
}

Text Section::text(std::string_view key) const {
    Text both;
    for (const Setting& setting : settings) {
        if (setting.key == key) {
            (setting.suffix == "ru" ? both.ru : both.en) = setting.value;
        }
    }
    return both;
}

std::vector<Section> sections_of(std::string_view text) {
    Reader reader;
    int number = 0;
    for (const std::string_view line : base::lines_of(text)) {
        ++number;
        at_line(number, [&] { reader.take(line, number); });
    }
    return std::move(reader.sections);
}

} // namespace bp::lessons
