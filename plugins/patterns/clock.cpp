// A dial with a mark for each frame of a second. Its hand turns once a second, a field at a time,
// and as it passes the top the picture flashes for one frame.
#include "lettering/canvas.hpp"
#include "patterns/designs.hpp"

namespace bp::patterns {
namespace {

using lettering::Font;

constexpr Triple clock_ground = grey(0.12);
constexpr Triple amber{0.95, 0.66, 0.15};

/// A place in radii of the dial, to the right of its centre and above it.
struct DialPoint {
    double x = 0;
    double y = 0;

    /// Clockwise from the top, in turns.
    static DialPoint polar(double radius, double turn) {
        return {radius * std::sin(2 * pi * turn), radius * std::cos(2 * pi * turn)};
    }
};

/// From a point to the stretch between two radii in a direction.
double distance_to_spoke(DialPoint at, DialPoint direction, double inner, double outer) {
    const double along = std::clamp((at.x * direction.x) + (at.y * direction.y), inner, outer);
    const DialPoint gap{at.x - (along * direction.x), at.y - (along * direction.y)};
    return std::sqrt((gap.x * gap.x) + (gap.y * gap.y));
}

/// Where the dial lies in the picture.
struct Dial {
    explicit Dial(const PictureFormat& format)
        : x(format.width / 2.0), y(0.43 * format.height), rows(0.36 * format.height),
          samples(rows / format.sample_aspect().to_double()) {}

    [[nodiscard]] DialPoint point_at(int column, int row) const {
        return {(column + 0.5 - x) / samples, (y - row - 0.5) / rows};
    }
    /// The share of a sample that is covered, that far inside a shape.
    [[nodiscard]] double cover(double depth) const { return edge(depth * rows, 4); }

    double x;
    double y;
    /// The radius.
    double rows;
    double samples;
};

/// Frames from one numbered mark to the next.
int numbering_step(int frames) {
    return frames % 5 == 0 ? 5 : 3;
}

Triple face_at(const Dial& dial, DialPoint at, int frames) {
    const double radius = std::sqrt((at.x * at.x) + (at.y * at.y));
    const Triple face = mix(clock_ground, black, dial.cover(1 - radius));
    if (radius < 0.8 || radius > 1.1) {
        return face;
    }
    const auto mark = static_cast<int>(std::lround(std::atan2(at.x, at.y) / (2 * pi) * frames));
    const bool is_numbered = mark % numbering_step(frames) == 0;
    const double to_mark = distance_to_spoke(at, DialPoint::polar(1, mark / double(frames)),
                                             is_numbered ? 0.84 : 0.89, 0.95);
    const double marked = dial.cover((is_numbered ? 0.013 : 0.008) - to_mark);
    const Triple rimmed = mix(face, grey(0.55), dial.cover(0.01 - std::abs(radius - 1)));
    return mix(rimmed, is_numbered ? white : grey(0.7), marked);
}

class Clock final : public Picture {
public:
    explicit Clock(const Order& order)
        : video_(order.video), dial_(video_.format),
          digits_(Font::mono, 0.1 * video_.format.height, video_.format),
          flash_(video_.format, [](int /*x*/) { return white; }),
          face_(video_.format, order.workers, [this](int x, int y) {
              return face_at(dial_, dial_.point_at(x, y), video_.start.base());
          }) {
        const int frames = video_.start.base();
        const lettering::Typeface numerals(Font::medium, 0.125 * dial_.rows, video_.format);
        for (int frame = 0; frame < frames; frame += numbering_step(frames)) {
            const DialPoint at = DialPoint::polar(0.71, frame / double(frames));
            face_.add_label({numerals, std::to_string(frame), dial_.x + (at.x * dial_.samples),
                             dial_.y - (at.y * dial_.rows)});
        }
        const lettering::Typeface small(Font::medium, 0.1 * dial_.rows, video_.format);
        face_.add_label(
            {small, std::string(video_.name), dial_.x, dial_.y + (0.35 * dial_.rows), grey(0.6)});
    }

    void draw(const NewFrame& frame, std::int64_t number) const override {
        const Timecode timecode = video_.start + number;
        const bool flashes = video_.starts_a_second(number);
        (flashes ? flash_ : face_).draw(frame, number);
        if (!flashes) {
            lettering::Canvas(frame, video_.format).paint(hand(timecode.label().frames), amber);
        }
        const Label label{digits_, timecode.to_string(), dial_.x, 0.885 * video_.format.height,
                          flashes ? black : white};
        label.draw(frame, video_.format);
    }

private:
    static constexpr double hand_length = 0.86;
    static constexpr double hub_radius = 0.05;

    /// Holds the hub, and the hand wherever it is during the frame.
    [[nodiscard]] lettering::Box reach_of(DialPoint direction) const {
        const auto box_at = [&](double radius) {
            return lettering::Box{
                static_cast<int>(dial_.x + (radius * direction.x * dial_.samples)),
                static_cast<int>(dial_.y - (radius * direction.y * dial_.rows)), 1, 1};
        };
        const auto margin = static_cast<int>(0.16 * dial_.rows);
        return box_at(0).joined(box_at(hand_length)).grown(margin, margin);
    }

    [[nodiscard]] lettering::Mask hand(int frames) const {
        const auto direction_in = [&](int row) {
            return DialPoint::polar(1, (frames + video_.delay_of_row(row)) / video_.start.base());
        };
        lettering::Mask mask(reach_of(DialPoint::polar(1, (frames + 0.25) / video_.start.base())));
        const lettering::Box area = mask.area();
        for (int y = area.top; y < area.bottom(); ++y) {
            const DialPoint direction = direction_in(y);
            for (int x = area.left; x < area.right(); ++x) {
                const DialPoint at = dial_.point_at(x, y);
                const double in_hand = 0.014 - distance_to_spoke(at, direction, 0, hand_length);
                const double in_hub = hub_radius - distance_to_spoke(at, direction, 0, 0);
                mask.at(x, y) = static_cast<float>(dial_.cover(std::max(in_hand, in_hub)));
            }
        }
        return mask;
    }

    Video video_;
    Dial dial_;
    lettering::Typeface digits_;
    Still flash_;
    Still face_;
};

} // namespace

PicturePtr sync_clock(const Order& order) {
    return std::make_unique<Clock>(order);
}

} // namespace bp::patterns
