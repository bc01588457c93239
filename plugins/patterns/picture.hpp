// What a test signal shows, and the usual case of one that stands still.
#pragma once

#include "lettering/typeface.hpp"
#include "patterns/generator.hpp"
#include "patterns/shapes.hpp"

#include <functional>

namespace bp::patterns {

class Picture {
public:
    Picture() = default;
    Picture(const Picture&) = delete;
    Picture& operator=(const Picture&) = delete;
    virtual ~Picture() = default;

    /// Writes every sample.
    virtual void draw(const NewFrame& frame, std::int64_t number) const = 0;

    /// The same, for a picture whose parameters take keyframes.
    virtual void draw_for(const Call& call, const NewFrame& frame) const {
        draw(frame, call.frame_number());
    }
};

using PicturePtr = std::unique_ptr<const Picture>;

/// Text centred on a point, in samples and rows.
struct Label {
    lettering::Typeface face;
    std::string text;
    double x = 0;
    double y = 0;
    Triple rgb = white;

    void draw(const NewFrame& frame, const PictureFormat& format) const;
};

/// It is worked out once as R'G'B' and rounded once, to the format's own depth.
class Still final : public Picture {
public:
    using Line = std::function<Triple(int x)>;

    explicit Still(const PictureFormat& format) : format_(format) {}
    /// One line all the way down.
    Still(const PictureFormat& format, const Line& line);
    /// Every sample for itself.
    Still(const PictureFormat& format, const Context& workers,
          const std::function<Triple(int x, int y)>& colour_at);

    /// Repeats a line from the end of the last band up to `end_row`.
    void add_band(int end_row, const Line& line);
    void add_label(Label label) { labels_.push_back(std::move(label)); }

    void draw(const NewFrame& frame, std::int64_t number) const override;

private:
    struct Rows {
        int end = 0;
        std::array<std::vector<std::uint16_t>, 3> planes;
    };

    [[nodiscard]] Rows coded(int end_row, const Line& line) const;

    PictureFormat format_;
    std::vector<Rows> bands_;
    std::vector<Label> labels_;
};

} // namespace bp::patterns
