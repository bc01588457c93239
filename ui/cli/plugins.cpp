// backporch plugins list, and backporch plugins show
#include "cli/json.hpp"
#include "cli/material.hpp"
#include "signal/text.hpp"

#include <fmt/core.h>

namespace bp::cli {

namespace {

/// Breaks text at spaces so that, after `indent` columns, it fits a terminal.
std::string wrapped(const std::string& text, std::size_t indent) {
    constexpr std::size_t columns = 88;
    std::string lines;
    std::size_t column = indent;
    for (const std::string& word : signal::split(text, ' ')) {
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
    std::string choices = signal::join(parameter.choices, ", ");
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

void print_parameter(const host::ParameterInfo& parameter) {
    constexpr std::size_t indent = 16;
    std::string usage = values_of(parameter);
    usage += parameter.unit.empty() ? "" : " (" + parameter.unit + ")";
    usage += parameter.fallback.empty() ? "" : "; default " + parameter.fallback;
    usage += parameter.keyframes ? "; takes keyframes" : "";
    usage += parameter.required ? "; required" : "";
    fmt::print("  {:<{}} {}\n", parameter.id, indent - 3, wrapped(usage, indent));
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
    if (!plugin.codecs.empty()) {
        fmt::print("{}\n", wrapped("Codecs: " + signal::join(plugin.codecs, ", "), 0));
    }
    if (!plugin.extensions.empty()) {
        fmt::print("{}\n", wrapped("Extensions: " + signal::join(plugin.extensions, ", "), 0));
    }
    fmt::print("Provided by {}\n", plugin.home.path);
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
                        {"contained", plugin->home.trust == host::Plugin::Trust::contained}});
        if (!json) {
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

Exit show_plugin(const PluginOptions& options, const std::string& id) {
    const host::Registry registry(loading_of(options));
    print_rejections(registry);
    const std::string wanted = signal::lower_case(signal::trimmed(id));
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
                               signal::did_you_mean(wanted, known) +
                               " 'backporch plugins list' names them all.");
    }
    return Exit::done;
}

} // namespace bp::cli
