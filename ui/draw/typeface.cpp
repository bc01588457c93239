#include "draw/typeface.hpp"

#include <ft2build.h>
#include FT_FREETYPE_H

#include <bit>

namespace bp::draw {
namespace {

// FreeType measures in 64ths of a pixel.
constexpr int fraction_bits = 6;

bool continues_character(char byte) {
    return (static_cast<unsigned char>(byte) & 0xC0) == 0x80;
}

/// Takes one UTF-8 character off the front.
char32_t take_character(std::string_view& text) {
    const auto lead = static_cast<unsigned char>(text.front());
    char32_t code = lead & (0xFFU >> std::countl_one(lead));
    text.remove_prefix(1);
    for (; !text.empty() && continues_character(text.front()); text.remove_prefix(1)) {
        code = (code << 6) | (text.front() & 0x3F);
    }
    return code;
}

FT_Library new_library() {
    FT_Library library = nullptr;
    if (FT_Init_FreeType(&library) != 0) {
        throw std::runtime_error("FreeType could not start");
    }
    return library;
}

} // namespace

template <typename Visit>
int Typeface::each_glyph(std::string_view text, int load_flags, const Visit& visit) const {
    int pen = 0;
    while (!text.empty()) {
        if (FT_Load_Char(face_, take_character(text), FT_LOAD_TARGET_LIGHT | load_flags) == 0) {
            visit(*face_->glyph, pen);
            pen += static_cast<int>(face_->glyph->advance.x >> fraction_bits);
        }
    }
    return pen;
}

Typeface::Typeface(Font font, int pixel_size) : library_(new_library(), FT_Done_FreeType) {
    const std::string path = font_path(font);
    if (FT_New_Face(library_.get(), path.c_str(), 0, &face_) != 0 ||
        FT_Set_Pixel_Sizes(face_, 0, pixel_size) != 0) {
        throw std::runtime_error("the font " + path + " could not be read");
    }
    each_glyph("H", FT_LOAD_RENDER,
               [this](const FT_GlyphSlotRec& glyph, int /*pen*/) { height_ = glyph.bitmap_top; });
}

int Typeface::width_of(std::string_view text) const {
    return each_glyph(text, 0, [](const FT_GlyphSlotRec& /*glyph*/, int /*pen*/) {});
}

std::string Typeface::fitted(std::string text, int width) const {
    if (width_of(text) <= width) {
        return text;
    }
    const std::string ellipsis = "…";
    int room = width - width_of(ellipsis);
    std::string_view rest = text;
    std::size_t kept = 0;
    while (!rest.empty()) {
        const std::string_view before = rest;
        take_character(rest);
        room -= width_of(before.substr(0, before.size() - rest.size()));
        if (room < 0) {
            break;
        }
        kept = text.size() - rest.size();
    }
    text.resize(kept);
    return text.empty() ? text : text + ellipsis;
}

void Typeface::write(Canvas& canvas, std::string_view text, int left, int baseline,
                     std::uint32_t colour) const {
    each_glyph(text, FT_LOAD_RENDER, [&](const FT_GlyphSlotRec& glyph, int pen) {
        const FT_Bitmap& bitmap = glyph.bitmap;
        for (int y = 0; y < static_cast<int>(bitmap.rows); ++y) {
            for (int x = 0; x < static_cast<int>(bitmap.width); ++x) {
                canvas.blend(left + pen + glyph.bitmap_left + x, baseline - glyph.bitmap_top + y,
                             colour, bitmap.buffer[(y * bitmap.pitch) + x] / 255.0);
            }
        }
    });
}

} // namespace bp::draw
