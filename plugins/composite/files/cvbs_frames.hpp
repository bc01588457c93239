// Finds the frames in a file of bare samples, whose rate and starting point nothing tells.
#pragma once

#include "base/files.hpp"
#include "composite/files/reading.hpp"

namespace bp::composite {

class SampleFile {
public:
    explicit SampleFile(const std::string& path, bool is_inverted = false)
        : file_(path), is_inverted_(is_inverted) {}

    [[nodiscard]] std::int64_t samples() const { return file_.size() / 2; }

    /// For a frame. What would lie beyond an end is taken from the frame's own other end.
    void read(std::int64_t first, std::span<std::int16_t> codes) const;
    [[nodiscard]] std::vector<std::int16_t> read(std::int64_t first, std::int64_t count) const;

private:
    base::InputFile file_;
    bool is_inverted_;
};

/// Whether the samples are far smoother with their bytes the other way round.
bool is_big_endian(const SampleFile& file);

/// A frame with sync, and what it tells.
struct Sighting {
    /// Its first sample.
    std::int64_t start = 0;
    std::int64_t frame_samples = 0;
    const Scanning* scanning = nullptr;
    Identity identity;
};

/// Looks in several parts of the file, until it has seen colour.
std::optional<Sighting> first_sighting(const Context& context, const SampleFile& file);

struct Placing {
    /// How far the nearest frame starts from the samples; nothing if they have no field sync.
    std::optional<std::int64_t> miss;
    std::string fault;
};

Placing placing_of(std::span<const std::int16_t> codes, const System& system);

/// Where every frame starts, by landmarks that are closer where the speed varies more.
class FramePlaces {
public:
    /// Frame 0 is the one that was sighted. Those before it are negative.
    FramePlaces(const Context& context, const SampleFile& file, const Sighting& sighting,
                const System& system);
    /// Evenly from the start of the file.
    explicit FramePlaces(std::int64_t frame_samples);

    [[nodiscard]] std::int64_t start_of(std::int64_t frame) const;
    /// The first that starts at or after a sample.
    [[nodiscard]] std::int64_t frame_from(std::int64_t sample) const;

private:
    void walk(const Context& context, const SampleFile& file, const System& system, int direction);

    std::int64_t frame_samples_;
    std::map<std::int64_t, std::int64_t> landmarks_;
};

} // namespace bp::composite
