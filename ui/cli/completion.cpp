#include "base/assets.hpp"
#include "base/text.hpp"
#include "cli/syntax.hpp"
#include "host/registry.hpp"
#include "lessons/lesson.hpp"
#include "session/layout.hpp"
#include "workshop/scaffold.hpp"

namespace bp::cli {
namespace {

using Words = std::vector<std::string>;

/// The whole word, each time with another ID, key or value at its end.
Words spec_endings(const std::string& kind, const std::string& word) {
    const host::Registry registry({});
    const std::size_t colon = word.find(':');
    Words found;
    for (const host::PluginRef& plugin :
         kind.empty() ? registry.plugins() : registry.of_kind(kind)) {
        if (colon == std::string::npos) {
            found.push_back(plugin->id);
            continue;
        }
        const std::size_t comma = word.rfind(',');
        const std::string head = word.substr(0, (comma == std::string::npos ? colon : comma) + 1);
        for (const host::ParameterInfo& parameter : plugin->parameters) {
            const std::string keyed = head + parameter.id + '=';
            if (plugin->id != word.substr(0, colon)) {
                break;
            }
            if (!word.starts_with(keyed)) {
                found.push_back(keyed);
                continue;
            }
            for (const std::string& choice :
                 parameter.type == Type::on_off ? Words{"on", "off"} : parameter.choices) {
                found.push_back(keyed + choice);
            }
        }
    }
    return found;
}

Words completions_of(const Syntax::Option& option, const std::string& word) {
    const std::string& name = option.names.back();
    const std::string kind = base::lower_case(option.value);
    if (std::ranges::count(workshop::plugin_kinds, kind) > 0) {
        return spec_endings(kind, word);
    }
    // Such as en|ru. Capitals stand for values, as in NAME|FILE.
    if (kind == option.value && kind.find('|') != std::string::npos) {
        return base::split(kind, '|');
    }
    const std::map<std::string, Words> lists{
        {"--kind", {workshop::plugin_kinds.begin(), workshop::plugin_kinds.end()}},
        {"--lesson", lessons::lesson_files.names()},
        {"--preset", base::chain_presets.names()},
        {"--profile", base::qc_profiles.names()},
        {"--workspace", {session::workspace_names.begin(), session::workspace_names.end()}}};
    return lists.contains(name) ? lists.at(name) : Words();
}

Words candidates(const Syntax& program, std::span<const std::string> words) {
    const Syntax* command = &program;
    while (words.size() > 1) {
        const auto found = std::ranges::find(command->commands, words.front(), &Syntax::name);
        if (found == command->commands.end()) {
            break;
        }
        command = &*found;
        words = words.subspan(1);
    }
    const std::string& word = words.back();
    Words found;
    for (const Syntax::Option& option : command->options) {
        if (words.size() > 1 && !option.value.empty() &&
            std::ranges::count(option.names, words[words.size() - 2]) > 0) {
            return completions_of(option, word);
        }
        if (word.starts_with('-')) {
            found.insert(found.end(), option.names.begin(), option.names.end());
        } else if (option.names.front() == "ID") {
            found = spec_endings("", word);
        } else if (option.names.front() == "LESSON") {
            found = lessons::lesson_files.names();
        }
    }
    for (const Syntax& each : words.size() == 1 ? command->commands : std::vector<Syntax>()) {
        found.push_back(each.name);
    }
    return found;
}

} // namespace

Words completions(const Syntax& program, const Words& words) {
    const Words typed = words.empty() ? Words{""} : words;
    Words found = candidates(program, typed);
    std::erase_if(found, [&](const std::string& each) { return !each.starts_with(typed.back()); });
    return found;
}

} // namespace bp::cli
