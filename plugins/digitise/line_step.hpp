// What the steps share: they work along the lines of a picture or along a composite signal, on
// levels from 0 at black to 1 at white.
#pragma once

#include "analogue/workings.hpp"

#include <backporch/node.hpp>

#include <atomic>
#include <functional>

namespace bp::digitise {

inline constexpr Parameter components_parameter{
    .id = "components",
    .type = Type::choice,
    .label = "Components",
    .fallback = "all",
    .choices = "all|luma|chroma",
    .help = "Those of a picture that it works on. The others pass unchanged."};
inline constexpr Parameter raster_parameter{
    .id = "raster-mhz",
    .label = "Raster's rate",
    .unit = "MHz",
    .minimum = 0.01,
    .maximum = 1000,
    .help = "The rate of the picture's own luma samples. Left out, that of its standard, or for "
            "other rasters that which fills the 53.3 µs line of BT.601."};

/// One plane of the input.
struct Track {
    int plane = 0;
    int width = 0;
    int rows = 0;
    /// It swings about 0.
    bool is_chroma = false;
    /// Its one row goes on from frame to frame.
    bool is_signal = false;
    CodeScale scale;
    /// Its samples for each of luma, and how many of them its first lies after luma's first.
    double density = 1;
    double delay = 0;
    /// What a level is worth on a scope.
    double black_millivolts = 0;
    double span_millivolts = 700;

    /// The row of a signal is worked on in parts.
    [[nodiscard]] int piece_size() const { return is_signal ? std::min(width, 15'000) : width; }
};

/// A row, or a part of one.
struct Piece {
    int row = 0;
    int first = 0;
};

/// The work on one track of one frame.
class Pass {
public:
    /// Makes the levels of a piece. It serves one thread.
    using Worker = std::function<void(Piece, std::span<float>)>;

    /// What the `line` scope will show.
    struct Shown {
        analogue::Workings workings;
        std::vector<std::int16_t> input;
        std::vector<std::int16_t> samples;
    };

    /// `shown` is null for a track that the scope does not show.
    Pass(const Call& call, const Track& track, const Frame& source, const NewFrame& result,
         int max_code, Shown* shown);

    [[nodiscard]] const Track& track() const { return track_; }
    [[nodiscard]] Shown* shown() const { return shown_; }

    /// From any place. Beyond its ends a picture's row stays level, and a signal goes round.
    void read(int row, std::int64_t first, std::span<float> levels) const;

    /// Adds levels to what the scope shows; Y and C are shown as their sum.
    void add_shown(std::span<const float> levels, std::int16_t* codes) const;

    /// Makes all pieces, and warns if any had to be clipped.
    void run(const std::function<Worker()>& new_worker) const;

private:
    /// True if it was clipped.
    [[nodiscard]] bool write(Piece piece, std::span<const float> levels) const;

    const Call& call_;
    const Track& track_;
    bp_plane source_;
    bp_plane result_;
    int max_code_;
    Shown* shown_;
};

class LineStep : public Node {
public:
    explicit LineStep(Setup& setup);

    [[nodiscard]] Frame render(const Call& call) const final;

protected:
    /// Those that it works on.
    [[nodiscard]] const std::vector<Track>& tracks() const { return tracks_; }

    /// Luma samples in a microsecond. It makes a note of what it has to assume.
    [[nodiscard]] static double raster_mhz(const Setup& setup);

    virtual void treat(const Call& call, const Pass& pass) const = 0;

private:
    void take_picture(Setup& setup);
    void take_signal(const Setup& setup);

    std::vector<Track> tracks_;
    std::vector<PlaneShape> shapes_;
    int max_code_ = 0;
};

} // namespace bp::digitise
