#include "signal/loudness.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"
#include "signal/writing.hpp"

#include <ebur128.h>
#include <fmt/core.h>

#include <bit>
#include <cmath>
#include <numeric>

namespace bp::signal {
namespace {

constexpr int steps_a_second = 10;

struct Speaker {
    const char* name;
    int role;
};

/// By the bits of a WAVE channel mask. All at the side or behind count 1.5 dB more.
Speaker speaker_of(int bit) {
    constexpr int front = EBUR128_LEFT;
    constexpr int surround = EBUR128_LEFT_SURROUND;
    constexpr std::array<Speaker, 18> speakers{{{"L", front},
                                                {"R", front},
                                                {"C", front},
                                                {"LFE", EBUR128_UNUSED},
                                                {"Lb", surround},
                                                {"Rb", surround},
                                                {"Lc", front},
                                                {"Rc", front},
                                                {"Cs", surround},
                                                {"Ls", surround},
                                                {"Rs", surround},
                                                {"T", front},
                                                {"Ltf", front},
                                                {"Ctf", front},
                                                {"Rtf", front},
                                                {"Ltb", surround},
                                                {"Ctb", surround},
                                                {"Rtb", surround}}};
    return bit < std::ssize(speakers) ? speakers.at(bit) : Speaker{"other", front};
}

std::vector<Speaker> speakers_of(std::uint64_t layout) {
    std::vector<Speaker> speakers;
    for (; layout != 0; layout &= layout - 1) {
        speakers.push_back(speaker_of(std::countr_zero(layout)));
    }
    return speakers;
}

std::uint64_t usual_layout(std::size_t channels) {
    // Mono, stereo, 3.0, quad, 5.0, 5.1, 6.1 and 7.1.
    constexpr std::array<std::uint64_t, 8> layouts{0x4,   0x3,   0x7,   0x603,
                                                   0x607, 0x60F, 0x70F, 0x63F};
    if (channels > layouts.size()) {
        throw Failure::refused("a programme has at most 8 channels, unless the file names them");
    }
    return layouts.at(channels - 1);
}

std::vector<int> typed_channels(std::string typed, int available) {
    const Failure misread = Failure::refused("'" + typed + "' is not a list such as 3+4 or 1-6");
    std::ranges::replace(typed, ',', '+');
    std::vector<int> numbers;
    for (const std::string& part : base::split(typed, '+')) {
        const std::size_t dash = part.find('-');
        const auto first = base::parse_integer(base::trimmed(part.substr(0, dash)));
        const auto last = dash == std::string::npos
                              ? first
                              : base::parse_integer(base::trimmed(part.substr(dash + 1)));
        if (!first || !last || *first < 1 || *last < *first) {
            throw Failure(misread);
        }
        if (*last > available) {
            throw Failure::refused(
                fmt::format("there is no channel {} among {}", *last, channels_name(available)));
        }
        for (auto number = static_cast<int>(*first); number <= *last; ++number) {
            if (std::ranges::count(numbers, number - 1) > 0) {
                throw Failure::refused(fmt::format("channel {} is named twice", number));
            }
            numbers.push_back(number - 1);
        }
    }
    return numbers;
}

ebur128_state* state_of(const std::unique_ptr<void, void (*)(void*)>& state) {
    return static_cast<ebur128_state*>(state.get());
}

void destroy(void* state) {
    auto* typed = static_cast<ebur128_state*>(state);
    ebur128_destroy(&typed);
}

double read(int (*figure)(ebur128_state*, double*), ebur128_state* state) {
    double value = 0;
    if (figure(state, &value) != EBUR128_SUCCESS) {
        throw Failure::failed("libebur128 could not give a figure");
    }
    return value;
}

} // namespace

ProgrammeChannels ProgrammeChannels::of(const SoundFormat& sound, std::string_view typed) try {
    if (!base::trimmed(typed).empty()) {
        std::vector<int> numbers = typed_channels(std::string(typed), sound.channels);
        const std::uint64_t layout = usual_layout(numbers.size());
        return {std::move(numbers), layout, Origin::overridden};
    }
    const bool has_layout = std::popcount(sound.layout) == sound.channels;
    std::vector<int> numbers(has_layout ? sound.channels : std::min(sound.channels, 2));
    std::iota(numbers.begin(), numbers.end(), 0);
    const std::uint64_t layout = has_layout ? sound.layout : usual_layout(numbers.size());
    return {std::move(numbers), layout, has_layout ? Origin::from_file : Origin::assumed};
} catch (const Failure& failure) {
    throw failure.in("channels");
}

std::string ProgrammeChannels::to_string() const {
    std::string text = channel_numbers(numbers) + " as";
    for (const Speaker& speaker : speakers_of(layout)) {
        text += std::string(" ") + speaker.name;
    }
    const char* why = origin == Origin::from_file ? "the file's layout" : "assumed";
    return fmt::format("{} ({})", text, origin == Origin::overridden ? "chosen" : why);
}

std::string channel_numbers(const std::vector<int>& channels) {
    const auto is_gap = [](int channel, int next) { return next != channel + 1; };
    if (channels.size() > 2 && std::ranges::adjacent_find(channels, is_gap) == channels.end()) {
        return fmt::format("{}-{}", channels.front() + 1, channels.back() + 1);
    }
    std::string text;
    for (const int channel : channels) {
        text += (text.empty() ? "" : "+") + std::to_string(channel + 1);
    }
    return text;
}

void LoudnessMeter::Window::take(double loudness) {
    now = loudness;
    most = std::max(most.value_or(loudness), loudness);
}

LoudnessMeter::LoudnessMeter(int rate, ProgrammeChannels channels)
    : rate_(rate), channels_(std::move(channels)),
      state_(ebur128_init(static_cast<unsigned>(channels_.numbers.size()), rate,
                          EBUR128_MODE_I | EBUR128_MODE_LRA),
             destroy) {
    // The filter's shelf, at 1.7 kHz, needs room below the Nyquist frequency.
    constexpr int lowest_rate = 8000;
    if (!state_ || rate < lowest_rate) {
        throw Failure::refused(fmt::format("loudness cannot be measured at {} Hz", rate));
    }
    unsigned index = 0;
    for (const Speaker& speaker : speakers_of(channels_.layout)) {
        ebur128_set_channel(state_of(state_), index++, speaker.role);
    }
}

void LoudnessMeter::add(const Frame& sound) {
    const Plane<const float> all = sound.plane<float>(0);
    const std::size_t channels = channels_.numbers.size();
    interleaved_.resize(channels * all.width);
    for (std::size_t index = 0; index < channels; ++index) {
        const std::span<const float> samples = all.row(channels_.numbers[index]);
        for (std::size_t at = 0; at < samples.size(); ++at) {
            // One that is no number would stay in the filter for good.
            interleaved_[(at * channels) + index] = std::isfinite(samples[at]) ? samples[at] : 0;
        }
    }
    // As the library rounds it.
    const std::int64_t step = (rate_ + (steps_a_second / 2)) / steps_a_second;
    for (std::int64_t done = 0; done < all.width;) {
        const std::int64_t count = std::min(all.width - done, step - (samples_ % step));
        if (ebur128_add_frames_float(state_of(state_), &interleaved_[done * channels], count) !=
            EBUR128_SUCCESS) {
            throw Failure::failed("there is not enough memory to measure loudness");
        }
        done += count;
        samples_ += count;
        if (samples_ % step == 0) {
            end_step();
        }
    }
}

void LoudnessMeter::end_step() {
    const long steps = std::lround(seconds() * steps_a_second);
    if (steps >= 4) {
        momentary_.take(read(ebur128_loudness_momentary, state_of(state_)));
    }
    if (steps >= 30) {
        short_term_.take(read(ebur128_loudness_shortterm, state_of(state_)));
    }
}

std::optional<double> LoudnessMeter::integrated() const {
    return momentary() ? std::optional(read(ebur128_loudness_global, state_of(state_)))
                       : std::nullopt;
}

std::optional<double> LoudnessMeter::range() const {
    return short_term() ? std::optional(read(ebur128_loudness_range, state_of(state_)))
                        : std::nullopt;
}

} // namespace bp::signal
