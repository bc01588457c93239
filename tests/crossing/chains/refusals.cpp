#include "crossing/chains/refusals.hpp"

#include "base/text.hpp"

namespace bp::test {

std::optional<Spec> step_named_in(const std::string& message, const host::Registry& registry) {
    const std::vector<host::PluginRef> steps = registry.of_kind(BP_KIND_STEP);
    const std::vector<std::string> words = base::split(message, ' ');
    for (std::size_t index = 2; index < words.size(); ++index) {
        const std::string lead = words[index - 2] + ' ' + words[index - 1];
        const std::string word = words[index].substr(0, words[index].find_last_not_of(",;.") + 1);
        const std::string id = word.substr(0, word.find(':'));
        if ((lead == "the step" || lead == "add -f") &&
            std::ranges::count(steps, id, &host::Plugin::id) > 0) {
            return Spec::parse(word);
        }
    }
    return std::nullopt;
}

std::vector<std::string> parameters_named_in(const std::string& message,
                                             const host::Plugin& plugin) {
    // The plugin's own name, which comes first, may be that of a parameter too.
    std::string text = message.starts_with(plugin.id) ? message.substr(plugin.id.size()) : message;
    std::ranges::replace_if(
        text, [](unsigned char letter) { return std::isalnum(letter) == 0 && letter != '-'; }, ' ');
    const std::vector<std::string> words = base::split(base::lower_case(text), ' ');
    std::vector<std::string> named;
    for (const host::ParameterInfo& parameter : plugin.parameters) {
        if (std::ranges::count(words, parameter.id) > 0) {
            named.push_back(parameter.id);
        }
    }
    return named;
}

std::optional<std::string> value_named_in(const std::string& message,
                                          const std::string& parameter) {
    const std::size_t found = message.find(' ' + parameter + '=');
    if (found == std::string::npos) {
        return std::nullopt;
    }
    const std::size_t start = found + parameter.size() + 2;
    return message.substr(start, message.find_first_of(" ,;", start) - start);
}

bool blames_the_input(const std::string& message) {
    return message.find("its input ") != std::string::npos;
}

bool tells_of_no_conversion(const std::string& message) {
    return message.find("transfer curve is needed") != std::string::npos &&
           message.ends_with("there is no such conversion");
}

} // namespace bp::test
