#include "lettering/typeface.hpp"

#include "base/unicode.hpp"

#include <ft2build.h>
#include FT_FREETYPE_H

#include <cmath>
#include <mutex>
#include <stdexcept>
#include <unordered_map>

namespace bp::lettering {
namespace {

// FreeType measures in 64ths of a pixel.
constexpr double units_in_a_pixel = 64;
// Beyond any real shape of sample. FreeType cannot draw letters thousands of samples wide.
constexpr double most_stretch = 4;

FT_F26Dot6 in_units(double pixels) {
    return std::lround(std::max(pixels, 1.0) * units_in_a_pixel);
}

FT_Library new_library() {
    FT_Library library = nullptr;
    if (FT_Init_FreeType(&library) != 0) {
        throw std::runtime_error("FreeType could not start");
    }
    return library;
}

Glyph rendered(FT_Face face, char32_t character) {
    if (FT_Load_Char(face, character, FT_LOAD_TARGET_LIGHT | FT_LOAD_RENDER) != 0) {
        throw std::runtime_error("FreeType could not draw a character");
    }
    const FT_GlyphSlotRec& slot = *face->glyph;
    const double advance = static_cast<double>(slot.advance.x) / units_in_a_pixel;
    Glyph glyph{.left = slot.bitmap_left,
                .top = slot.bitmap_top,
                .width = static_cast<int>(slot.bitmap.width),
                .height = static_cast<int>(slot.bitmap.rows),
                .advance = static_cast<int>(std::lround(advance))};
    for (int y = 0; y < glyph.height; ++y) {
        const unsigned char* row = slot.bitmap.buffer + (y * slot.bitmap.pitch);
        glyph.coverage.insert(glyph.coverage.end(), row, row + glyph.width);
    }
    return glyph;
}

} // namespace

struct Typeface::Store {
    std::unique_ptr<FT_LibraryRec_, FT_Error (*)(FT_Library)> library{new_library(),
                                                                      FT_Done_FreeType};
    FT_Face face = nullptr; ///< Owned by the library.
    /// Guards the face and the map. A glyph never changes or moves once it is there.
    std::mutex mutex;
    std::unordered_map<char32_t, Glyph> glyphs;
};

Typeface::Typeface(Font font, double size, double stretch) : store_(std::make_shared<Store>()) {
    constexpr int point_is_pixel_dpi = 72;
    const std::string path = font_path(font);
    if (FT_New_Face(store_->library.get(), path.c_str(), 0, &store_->face) != 0 ||
        FT_Set_Char_Size(store_->face, in_units(size * stretch), in_units(size), point_is_pixel_dpi,
                         point_is_pixel_dpi) != 0) {
        throw std::runtime_error("the font " + path + " could not be read");
    }
    height_ = glyph(U'H').top;
}

Typeface::Typeface(Font font, double size, const PictureFormat& format)
    : Typeface(font, size,
               std::clamp(1 / format.sample_aspect().to_double(), 1 / most_stretch, most_stretch)) {
}

bool Typeface::has(char32_t character) const {
    const std::scoped_lock lock(store_->mutex);
    return FT_Get_Char_Index(store_->face, character) != 0;
}

const Glyph& Typeface::glyph(char32_t character) const {
    const std::scoped_lock lock(store_->mutex);
    auto found = store_->glyphs.find(character);
    if (found == store_->glyphs.end()) {
        found = store_->glyphs.emplace(character, rendered(store_->face, character)).first;
    }
    return found->second;
}

std::u32string Typeface::missing_from(std::string_view text) const {
    std::u32string missing;
    for (const char32_t character : base::decoded(text)) {
        if (!has(character) && missing.find(character) == std::u32string::npos) {
            missing += character;
        }
    }
    return missing;
}

int Typeface::width_of(std::string_view text) const {
    int width = 0;
    for (const char32_t character : base::decoded(text)) {
        width += glyph(character).advance;
    }
    return width;
}

std::string Typeface::fitted(std::string text, int width) const {
    if (width_of(text) <= width) {
        return text;
    }
    constexpr char32_t ellipsis = U'…';
    int room = width - glyph(ellipsis).advance;
    std::u32string kept;
    for (const char32_t character : base::decoded(text)) {
        room -= glyph(character).advance;
        if (room < 0) {
            break;
        }
        kept += character;
    }
    return kept.empty() ? "" : base::encoded(kept + ellipsis);
}

void Typeface::lay_out(std::string_view text, int left, int baseline,
                       const std::function<void(const Glyph&, int left, int top)>& visit) const {
    int pen = left;
    for (const char32_t character : base::decoded(text)) {
        const Glyph& each = glyph(character);
        visit(each, pen + each.left, baseline - each.top);
        pen += each.advance;
    }
}

} // namespace bp::lettering
