#include "signal/routing.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace bp::signal {
namespace {

std::string numbered(const std::vector<int>& channels, std::string_view separator) {
    std::vector<std::string> numbers;
    numbers.reserve(channels.size());
    for (const int channel : channels) {
        numbers.push_back(std::to_string(channel + 1));
    }
    return base::join(numbers, separator);
}

std::vector<int> inputs_from(std::string_view text) {
    std::vector<int> inputs;
    if (base::trimmed(text) == "-") {
        return inputs;
    }
    for (const std::string& term : base::split(text.empty() ? " " : text, '+')) {
        const std::int64_t number = base::parse_integer(base::trimmed(term)).value_or(0);
        if (number < 1 || number > Routing::most_channels ||
            std::ranges::count(inputs, number - 1) > 0) {
            throw Failure::refused(fmt::format("'{}' is not a channel from 1 to {}, a sum such as "
                                               "1+2, or - for silence; put / between the outputs",
                                               text, Routing::most_channels));
        }
        inputs.push_back(static_cast<int>(number - 1));
    }
    std::ranges::sort(inputs);
    return inputs;
}

} // namespace

Routing Routing::parse(std::string_view text) {
    Routing routing;
    if (base::lower_case(base::trimmed(text)) == "all") {
        return routing;
    }
    if (std::ranges::count(text, '/') >= most_channels) {
        throw Failure::refused(fmt::format("there are at most {} outputs", most_channels));
    }
    for (const std::string& output : base::split(text, '/')) {
        routing.outputs.push_back(inputs_from(output));
    }
    return routing;
}

Routing Routing::only(int channel) {
    Routing routing;
    routing.outputs.resize(channel);
    routing.outputs.push_back({channel});
    return routing;
}

std::string Routing::to_string() const {
    std::vector<std::string> parts;
    parts.reserve(outputs.size());
    for (const std::vector<int>& inputs : outputs) {
        parts.push_back(inputs.empty() ? "-" : numbered(inputs, "+"));
    }
    return is_straight() ? "all" : base::join(parts, "/");
}

Routing Routing::spelled_out(int inputs) const {
    Routing spelled = *this;
    for (int input = 0; is_straight() && input < inputs; ++input) {
        spelled.outputs.push_back({input});
    }
    return spelled;
}

bool Routing::joins(int input, int output) const {
    if (is_straight()) {
        return input == output;
    }
    return output < std::ssize(outputs) && std::ranges::count(outputs[output], input) > 0;
}

void Routing::toggle(int input, int output) {
    std::vector<int>& inputs = outputs.at(output);
    if (std::erase(inputs, input) == 0) {
        inputs.insert(std::ranges::upper_bound(inputs, input), input);
    }
}

std::vector<int> Routing::dropped(int inputs) const {
    std::vector<int> unused;
    for (int input = 0; !is_straight() && input < inputs; ++input) {
        const auto takes_it = [input](const auto& each) {
            return std::ranges::count(each, input) > 0;
        };
        if (std::ranges::none_of(outputs, takes_it)) {
            unused.push_back(input);
        }
    }
    return unused;
}

std::string channel_list_is(const std::vector<int>& channels) {
    const char* form = channels.size() == 1 ? "channel {} is" : "channels {} are";
    return fmt::format(fmt::runtime(form), numbered(channels, ", "));
}

} // namespace bp::signal
