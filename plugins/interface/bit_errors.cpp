// The `bit-errors` step.
#include "interface/plugins.hpp"
#include "sdi/serial.hpp"
#include "sdi/stream_facts.hpp"

#include <fmt/core.h>

#include <cmath>
#include <random>

namespace bp::sdi {
namespace {

constexpr Parameter rate_parameter{
    .id = "rate",
    .label = "Error rate",
    .fallback = "0",
    .minimum = 0,
    .maximum = 0.01,
    .keyframes = true,
    .help = "The share of all bits that are inverted at random, such as 1e-7."};
constexpr Parameter seed_parameter{.id = "seed",
                                   .type = Type::integer,
                                   .label = "Seed",
                                   .fallback = "1",
                                   .minimum = 0,
                                   .maximum = 1e9,
                                   .help = "Another seed gives other errors."};
constexpr Parameter line_parameter{.id = "line",
                                   .type = Type::integer,
                                   .label = "Line",
                                   .minimum = 1,
                                   .maximum = 1250,
                                   .help = "Inverts one bit on this line."};
constexpr Parameter word_parameter{
    .id = "word",
    .type = Type::integer,
    .label = "Word",
    .minimum = 0,
    .maximum = 8249,
    .help = "From the start of the line's EAV. Without it, the middle of the active line."};
constexpr Parameter bit_parameter{.id = "bit",
                                  .type = Type::integer,
                                  .label = "Bit",
                                  .fallback = "0",
                                  .minimum = 0,
                                  .maximum = 9,
                                  .help = "0 is the lowest, and is sent first."};
constexpr Parameter frame_parameter{
    .id = "frame",
    .type = Type::integer,
    .label = "Frame",
    .minimum = 0,
    .maximum = 1e9,
    .help = "The only frame that gets that one error. Without it, all do."};
constexpr Parameter layer_parameter{.id = "layer",
                                    .type = Type::choice,
                                    .label = "Layer",
                                    .fallback = "words",
                                    .choices = "words|serial",
                                    .help =
                                        "On the serial line, each error spoils six bits of data."};

class BitErrors final : public Node {
public:
    explicit BitErrors(const Setup& setup)
        : input_(setup), is_serial_(setup.text(layer_parameter) == "serial") {
        const Raster& raster = *input_.raster;
        if (!setup.has(line_parameter)) {
            if (setup.has(word_parameter) || setup.has(frame_parameter) ||
                setup.integer(bit_parameter) != 0) {
                throw Refusal("word, bit and frame place one error, so give its line too");
            }
            return;
        }
        const std::int64_t line = setup.integer(line_parameter);
        const std::int64_t word = setup.has(word_parameter)
                                      ? setup.integer(word_parameter)
                                      : raster.line_words() - (raster.active_words() / 2);
        if (line > raster.lines() || word >= raster.line_words()) {
            throw Refusal(fmt::format("{}: {} has lines 1 to {} and words 0 to {}",
                                      line > raster.lines() ? "line" : "word", raster.name,
                                      raster.lines(), raster.line_words() - 1));
        }
        if (setup.has(frame_parameter) && setup.integer(frame_parameter) >= input_.frames) {
            throw Refusal(fmt::format("frame: the last is {}", input_.frames - 1));
        }
        placed_bit_ = (word_bits * (raster.start_of(static_cast<int>(line)) + word)) +
                      setup.integer(bit_parameter);
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        NewFrame result = call.copy_of(call.input());
        const Plane<Word> words = result.write<Word>(0);
        if (placed_bit_ &&
            (!call.has(frame_parameter) || call.integer(frame_parameter) == call.frame_number())) {
            invert(words, *placed_bit_);
        }
        const double rate = call.number(rate_parameter);
        std::seed_seq seeds{call.integer(seed_parameter), call.frame_number()};
        std::mt19937_64 random(seeds);
        // The library's distributions differ from one compiler to the next.
        const auto gap = [&] {
            return std::floor(std::log((static_cast<double>(random() >> 11) + 1) * 0x1p-53) /
                              std::log1p(-rate));
        };
        const auto bits = static_cast<double>(word_bits * input_.raster->frame_words());
        double bit = rate > 0 ? gap() : bits;
        while (bit < bits) {
            invert(words, static_cast<std::int64_t>(bit));
            bit += 1 + gap();
        }
        return result;
    }

private:
    void invert(const Plane<Word>& words, std::int64_t first_bit) const {
        for (const int later :
             std::span(spread_of_an_error).first(is_serial_ ? spread_of_an_error.size() : 1)) {
            const auto [word, bit] = std::div(first_bit + later, std::int64_t{word_bits});
            if (word < input_.raster->frame_words()) {
                words.at(static_cast<int>(word % words.width),
                         static_cast<int>(word / words.width)) ^= static_cast<Word>(1U << bit);
            }
        }
    }

    RasterInput input_;
    bool is_serial_;
    std::optional<std::int64_t> placed_bit_;
};

} // namespace

PluginPtr bit_errors_step() {
    return define<BitErrors>(
        {.id = "bit-errors",
         .title = "Bit errors",
         .summary = "Inverts bits of a raster, at a rate or at one place.",
         .parameters = {rate_parameter, seed_parameter, line_parameter, word_parameter,
                        bit_parameter, frame_parameter, layer_parameter}});
}

} // namespace bp::sdi
