// One font at one size, drawn with FreeType. An object is for one thread at a time.
#pragma once

#include "draw/canvas.hpp"
#include "draw/fonts.hpp"

struct FT_LibraryRec_;
struct FT_FaceRec_;

namespace bp::draw {

class Typeface {
public:
    Typeface(Font font, int pixel_size);

    /// Of digits and capitals.
    [[nodiscard]] int height() const { return height_; }
    [[nodiscard]] int width_of(std::string_view text) const;
    /// The text, cut short with an ellipsis if it is wider than `width`.
    [[nodiscard]] std::string fitted(std::string text, int width) const;

    void write(Canvas& canvas, std::string_view text, int left, int baseline,
               std::uint32_t colour) const;

private:
    /// Calls `visit` with each glyph and where it starts, and returns the whole width.
    template <typename Visit>
    int each_glyph(std::string_view text, int load_flags, const Visit& visit) const;

    std::unique_ptr<FT_LibraryRec_, int (*)(FT_LibraryRec_*)> library_;
    FT_FaceRec_* face_ = nullptr; ///< Owned by the library.
    int height_ = 0;
};

} // namespace bp::draw
