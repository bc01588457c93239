// What all generators share: their stream, their timecode and their sound format.
#pragma once

#include "signal/standards.hpp"

#include <backporch/node.hpp>

namespace bp::patterns {

inline constexpr int sound_rate = 48000;

inline constexpr Parameter standard_parameter{
    .id = "standard",
    .type = Type::text,
    .label = "Standard",
    .fallback = "1080i25",
    .choices = signal::standard_names,
    .help = "The video standard, by active lines, scan and frame rate."};

constexpr Parameter frames_parameter(const char* help) {
    return {.id = "frames",
            .type = Type::integer,
            .label = "Length",
            .unit = "frames",
            .minimum = 1,
            .maximum = 100'000'000,
            .help = help};
}

/// A source of 10-bit 4:2:2 pictures with 24-bit stereo sound, labelled from 10:00:00:00.
class Generator : public Node {
public:
    /// It lasts `usual_seconds` unless the parameter `frames` is given.
    Generator(Setup& setup, const signal::Standard& standard, int usual_seconds);

    [[nodiscard]] Frame render(const Call& call) const final;
    [[nodiscard]] Frame render_sound(const Call& call) const final;

protected:
    [[nodiscard]] const PictureFormat& format() const { return format_; }

    /// Writes every sample of the call's frame.
    virtual void draw(const Call& call, const NewFrame& frame) const = 0;
    /// Fills two silent channels, from sample `first`. By default, 1 kHz at -18 dBFS (EBU R 68).
    virtual void play(std::int64_t first, std::span<float> left, std::span<float> right) const;

private:
    PictureFormat format_;
    Timecode start_;
};

} // namespace bp::patterns
