// What plugins declare, as a list, for a terminal, and as the manual's reference.
#include "base/text.hpp"
#include "cli/json.hpp"
#include "cli/material.hpp"

#include <fmt/core.h>

namespace bp::cli {

namespace {

/// Breaks text at spaces so that, after `indent` columns, it fits a terminal.
std::string wrapped(const std::string& text, std::size_t indent) {
    constexpr std::size_t columns = 88;
    std::string lines;
    std::size_t column = indent;
    for (const std::string& word : base::split(text, ' ')) {
        if (column > indent) {
            const bool fits = column + 1 + word.size() <= columns;
            lines += fits ? " " : '\n' + std::string(indent, ' ');
            column = fits ? column + 1 : indent;
        }
        lines += word;
        column += word.size();
    }
    return lines;
}

std::string values_of(const host::ParameterInfo& parameter) {
    std::string choices = base::join(parameter.choices, ", ");
    switch (parameter.type) {
    case Type::number:
    case Type::integer: {
        const char* kind = parameter.type == Type::integer ? "a whole number" : "a number";
        return parameter.has_range()
                   ? fmt::format("{} from {} to {}", kind, parameter.minimum, parameter.maximum)
                   : kind;
    }
    case Type::on_off:
        return "on or off";
    case Type::choice:
        return choices;
    case Type::text:
        return choices.empty() ? "text" : "such as " + choices;
    default:
        return "a file";
    }
}

std::string usage_of(const host::ParameterInfo& parameter) {
    std::string usage = values_of(parameter);
    usage += parameter.unit.empty() ? "" : " (" + parameter.unit + ")";
    usage += parameter.fallback.empty() ? "" : "; default " + parameter.fallback;
    usage += parameter.keyframes ? "; takes keyframes" : "";
    usage += parameter.required ? "; required" : "";
    return usage;
}

std::vector<std::string> formats_of(const host::Plugin& plugin) {
    std::vector<std::string> lines;
    if (!plugin.codecs.empty()) {
        lines.push_back("Codecs: " + base::join(plugin.codecs, ", "));
    }
    if (!plugin.extensions.empty()) {
        lines.push_back("Extensions: " + base::join(plugin.extensions, ", "));
    }
    return lines;
}

void print_parameter(const host::ParameterInfo& parameter) {
    constexpr std::size_t indent = 16;
    fmt::print("  {:<{}} {}\n", parameter.id, indent - 3, wrapped(usage_of(parameter), indent));
    if (!parameter.help.empty()) {
        fmt::print("{:{}}{}\n", "", indent, wrapped(parameter.help, indent));
    }
}

void print_plugin(const host::Plugin& plugin) {
    fmt::print("{} ({}): {}\n{}\n\n", plugin.id, plugin.kind, plugin.title,
               wrapped(plugin.summary, 0));
    for (const host::ParameterInfo& parameter : plugin.parameters) {
        print_parameter(parameter);
    }
    fmt::print("{}\n", plugin.parameters.empty() ? "It has no parameters." : "");
    for (const std::string& line : formats_of(plugin)) {
        fmt::print("{}\n", wrapped(line, 0));
    }
    fmt::print("Provided by {}\n", plugin.home.path);
}

std::string markdown_text(const std::string& text) {
    constexpr std::string_view marks = "\\`*_~|<[";
    std::string escaped;
    for (const char letter : printable(text)) {
        escaped += marks.find(letter) == std::string_view::npos ? "" : "\\";
        escaped += letter;
    }
    return escaped;
}

void print_markdown_row(const host::ParameterInfo& parameter) {
    fmt::print("| `{}` | {} | {} | {} |\n", parameter.id, markdown_text(parameter.label),
               markdown_text(usage_of(parameter)), markdown_text(parameter.help));
}

void print_markdown_section(const host::Plugin& plugin) {
    fmt::print("\n### `{}` {}\n\n**{}.** {}\n", plugin.id, plugin.kind, markdown_text(plugin.title),
               markdown_text(plugin.summary));
    for (const std::string& line : formats_of(plugin)) {
        fmt::print("{}.\n", markdown_text(line));
    }
    if (!plugin.parameters.empty()) {
        fmt::print("\n| Parameter | In the window | Takes | Meaning |\n|---|---|---|---|\n");
        std::ranges::for_each(plugin.parameters, print_markdown_row);
    }
}

std::vector<host::PluginRef> offered_of_kind(const host::Registry& registry, const char* kind) {
    std::vector<host::PluginRef> plugins = registry.of_kind(kind);
    std::erase_if(plugins, [](const host::PluginRef& plugin) { return plugin->is_auxiliary(); });
    return plugins;
}

} // namespace

Exit list_plugins(const PluginOptions& options, bool json) {
    const host::Registry registry(loading_of(options));
    print_rejections(registry);
    Json list = Json::array();
    for (const host::PluginRef& plugin : registry.plugins()) {
        list.push_back({{"id", plugin->id},
                        {"kind", plugin->kind},
                        {"path", plugin->home.path},
                        {"title", plugin->title},
                        {"auxiliary", plugin->is_auxiliary()},
                        {"contained", plugin->home.trust == host::Plugin::Trust::contained}});
        if (!json && !plugin->is_auxiliary()) {
            fmt::print(
                "{:<8} {:<19} {}\n", plugin->kind, plugin->id,
                printable(plugin->title + (plugin->is_own() ? "" : ", from " + plugin->home.path)));
        }
    }
    if (json) {
        print_json(list);
    }
    return Exit::done;
}

Exit print_reference(const PluginOptions& options) {
    struct Chapter {
        const char* kind;
        const char* title;
        const char* option;
    };
    constexpr std::array chapters{
        Chapter{BP_KIND_SOURCE, "Sources", "--from"}, Chapter{BP_KIND_STEP, "Steps", "-f"},
        Chapter{BP_KIND_SINK, "Sinks", "--to"}, Chapter{BP_KIND_SCOPE, "Scopes", "-s"},
        Chapter{BP_KIND_METER, "Meters", "-m"}};
    const host::Registry registry(loading_of(options));
    print_rejections(registry);
    fmt::print(
        "# Plugin reference\n\n"
        "`backporch plugins list --markdown` makes this page from the plugins' declarations.\n"
        "A plugin is named as `ID` or `ID:key=value,key=value`. Steps that only serve others\n"
        "are left out.\n\n| Kind | Option | Plugins |\n|---|---|---|\n");
    for (const Chapter& chapter : chapters) {
        fmt::print("| {} | `{}` |", chapter.title, chapter.option);
        for (const host::PluginRef& plugin : offered_of_kind(registry, chapter.kind)) {
            fmt::print(" [`{0}`](#{0}-{1})", plugin->id, plugin->kind);
        }
        fmt::print(" |\n");
    }
    for (const Chapter& chapter : chapters) {
        fmt::print("\n## {}\n", chapter.title);
        for (const host::PluginRef& plugin : offered_of_kind(registry, chapter.kind)) {
            print_markdown_section(*plugin);
        }
    }
    return Exit::done;
}

Exit show_plugin(const PluginOptions& options, const std::string& id) {
    const host::Registry registry(loading_of(options));
    print_rejections(registry);
    const std::string wanted = base::lower_case(base::trimmed(id));
    std::vector<std::string> known;
    bool found = false;
    for (const host::PluginRef& plugin : registry.plugins()) {
        known.push_back(plugin->id);
        if (plugin->id == wanted) {
            fmt::print("{}", std::exchange(found, true) ? "\n" : "");
            print_plugin(*plugin);
        }
    }
    if (!found) {
        throw Failure::refused("there is no plugin '" + id + "'" +
                               base::did_you_mean(wanted, known) +
                               " 'backporch plugins list' names them all.");
    }
    return Exit::done;
}

} // namespace bp::cli
