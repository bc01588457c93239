// Which sound channels feed which.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace bp::signal {

/// Channels count from 0 here, and from 1 in text.
struct Routing {
    static constexpr int most_channels = 128;

    /// For each output, the inputs that are added up in it, in rising order. With no outputs, every
    /// channel goes straight through.
    std::vector<std::vector<int>> outputs;

    /// "2/1/3+4/-" swaps the first two, adds up the next two, and leaves the fourth silent. "all"
    /// is straight through. Throws a Failure.
    static Routing parse(std::string_view text);
    /// One channel, to the output of the same number.
    static Routing only(int channel);
    [[nodiscard]] std::string to_string() const;

    [[nodiscard]] bool is_straight() const { return outputs.empty(); }
    /// The same, with every output listed.
    [[nodiscard]] Routing spelled_out(int inputs) const;
    [[nodiscard]] bool joins(int input, int output) const;
    /// The output must be listed.
    void toggle(int input, int output);
    /// Of so many inputs, those that reach no output.
    [[nodiscard]] std::vector<int> dropped(int inputs) const;

    friend bool operator==(const Routing&, const Routing&) = default;
};

/// "channel 3 is", "channels 3, 4 are"
std::string channel_list_is(const std::vector<int>& channels);

} // namespace bp::signal
