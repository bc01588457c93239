// Where the playhead is and where it is going. It keeps no clock; see Player.
#pragma once

#include "project/edits.hpp"

namespace bp::playback {

class Transport {
public:
    static constexpr int top_speed = 16;

    /// The playhead and the marks keep their times.
    void set_stream(const Stream& stream);
    [[nodiscard]] const Stream& stream() const { return stream_; }

    [[nodiscard]] std::int64_t frame() const { return frame_; }
    /// 0 or 1 in time order, if a single field is looked at.
    [[nodiscard]] std::optional<int> field() const { return field_; }
    /// Frames moved for each one shown; 0 when stopped.
    [[nodiscard]] int speed() const { return speed_; }
    [[nodiscard]] bool is_playing() const { return speed_ != 0; }
    /// Changes whenever the user changes the course.
    [[nodiscard]] std::uint64_t course() const { return course_; }

    void seek(std::int64_t frame);
    /// These two also stop.
    void step(std::int64_t frames);
    void step_field(int direction);
    void show_field(std::optional<int> field);

    /// At the end, it starts over.
    void play();
    void stop() { set_speed(0); }
    /// J and L: the first press plays that way, and each further one doubles the speed.
    void shuttle(int direction);

    /// A mark stands for a moment: its frame's edge, unless another is given. When the rate changes
    /// it goes to the edge nearest to that moment.
    void mark_in(std::optional<Rational> moment = {});
    /// The frame at the playhead is included.
    void mark_out(std::optional<Rational> moment = {});
    void clear_marks();
    [[nodiscard]] project::Marks marks() const;
    /// As another stream counts frames.
    [[nodiscard]] project::Marks marks_in(const Stream& other) const;
    /// Those that lie outside the stream are left out.
    void set_marks(project::Marks marks);
    [[nodiscard]] bool has_marks() const { return in_ || end_; }
    /// All frames if there are no marks.
    [[nodiscard]] Span marked() const;
    /// A loop runs between the marks.
    void set_looping(bool looping);
    [[nodiscard]] bool is_looping() const { return looping_; }

    /// The frame to show after this one; nothing at the end.
    [[nodiscard]] std::optional<std::int64_t> after(std::int64_t frame) const;
    [[nodiscard]] double seconds_on(std::int64_t frame) const;
    /// Playback has come this far.
    void arrive(std::int64_t frame) { frame_ = frame; }

    /// The frame of another stream that is on show with one of ours.
    [[nodiscard]] std::int64_t frame_in(const Stream& other, std::int64_t frame) const;

private:
    struct Place {
        std::int64_t frame = 0;
        Rational moment;
    };

    void set_speed(int speed);
    [[nodiscard]] std::int64_t inside(std::int64_t frame) const;

    Stream stream_;
    /// The last that had frames. The playhead and the marks outlast a spell without any.
    Stream counted_in_;
    std::int64_t frame_ = 0;
    std::optional<int> field_;
    int speed_ = 0;
    /// Where the last change of rate found the playhead. Rounding must not add up.
    std::optional<Place> carried_;
    std::optional<Place> in_;
    std::optional<Place> end_;
    bool looping_ = false;
    std::uint64_t course_ = 0;
};

} // namespace bp::playback
