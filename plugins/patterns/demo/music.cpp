#include "patterns/demo/music.hpp"

#include "patterns/demo/shading.hpp"
#include "patterns/generator.hpp"

#include <numbers>

namespace bp::patterns::demo {
namespace {

/// Sixty-four steps take twenty seconds, and then the tune begins again.
constexpr std::int64_t step_samples = sound_rate * 5 / 16;
constexpr int steps_in_bar = 16;

/// MIDI notes: the bass, and then five for the chimes. D, B minor, G and A, with added ninths.
constexpr std::array<std::array<int, 6>, 4> chords{{{50, 62, 69, 74, 76, 78},
                                                    {47, 62, 66, 71, 73, 78},
                                                    {43, 62, 67, 71, 74, 81},
                                                    {45, 61, 64, 69, 71, 76}}};
/// Which note of the chord each step strikes; 0 is a rest.
constexpr std::array<int, steps_in_bar> figure{1, 2, 3, 5, 0, 4, 3, 0, 1, 2, 4, 5, 0, 3, 2, 0};

/// It sets the programme loudness to -23 LUFS, as EBU R 128 asks.
constexpr float level = 0.08F;

struct Note {
    std::int64_t start;
    std::int64_t length;
    int pitch;
    float loudness;
    /// From 0 at the left to 1 at the right.
    float pan;
};

/// `phase` counts 2^32 to the turn.
float sine(std::uint32_t phase) {
    const float half_turns = static_cast<float>(static_cast<std::int32_t>(phase)) / 2147483648.0F;
    const float square = half_turns * half_turns;
    // x (1 - x^2) times a polynomial, fitted to sin(pi x) within 1e-5.
    const float rest =
        3.141527F + (square * (-2.024773F + (square * (0.517491F - (square * 0.063690F)))));
    return half_turns * (1 - square) * rest;
}

void add_note(const Note& note, std::int64_t first, std::span<float> left, std::span<float> right) {
    const double hertz = 440 * std::exp2((note.pitch - 69) / 12.0);
    const auto turn = static_cast<std::uint32_t>(hertz / sound_rate * 4294967296.0);
    const float angle = note.pan * std::numbers::pi_v<float> / 2;
    const float to_left = level * note.loudness * std::cos(angle);
    const float to_right = level * note.loudness * std::sin(angle);

    const std::int64_t end = std::min(note.start + note.length, first + std::ssize(left));
    for (std::int64_t at = std::max(note.start, first); at < end; ++at) {
        constexpr float attack_samples = 200;
        const auto age = static_cast<std::uint32_t>(at - note.start);
        const float remaining = 1 - (static_cast<float>(age) / static_cast<float>(note.length));
        const float decay = remaining * remaining * remaining;
        // The overtones die first, as those of a struck bar do.
        const std::uint32_t phase = age * turn;
        const float overtones =
            (0.35F * sine(2 * phase)) + (0.16F * decay * decay * sine(4 * phase));
        const float value = std::min(static_cast<float>(age) / attack_samples, 1.0F) * decay *
                            (sine(phase) + (decay * overtones));
        left[at - first] += value * to_left;
        right[at - first] += value * to_right;
    }
}

} // namespace

void play_music(std::int64_t first, std::span<float> left, std::span<float> right) {
    const std::int64_t earliest = std::max<std::int64_t>((first / step_samples) - steps_in_bar, 0);
    const std::int64_t latest = (first + std::ssize(left)) / step_samples;
    for (std::int64_t step = earliest; step <= latest; ++step) {
        const auto& chord = chords[step / steps_in_bar % chords.size()];
        const auto beat = static_cast<int>(step % steps_in_bar);
        const std::int64_t start = step * step_samples;
        // All notes have died away by the end of their bar.
        const std::int64_t rest_of_bar = (steps_in_bar - beat) * step_samples;
        if (beat % 8 == 0) {
            add_note({start, rest_of_bar, chord[0], 1.1F, 0.5F}, first, left, right);
        }
        if (const int voice = figure[beat]; voice != 0) {
            const Note chime{.start = start,
                             .length = std::min(8 * step_samples, rest_of_bar),
                             .pitch = chord[voice],
                             .loudness = 0.7F + (0.3F * chance(beat, voice)),
                             .pan = 0.12F + (0.19F * static_cast<float>(voice - 1))};
            add_note(chime, first, left, right);
        }
    }
}

} // namespace bp::patterns::demo
