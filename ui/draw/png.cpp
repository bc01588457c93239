#include "draw/png.hpp"

#include <png.h>

#include <stdexcept>
#include <vector>

namespace bp::draw {

std::string png_of(const Plane<const std::uint32_t>& image) {
    std::vector<std::uint8_t> rgb;
    rgb.reserve(std::size_t{3} * image.width * image.height);
    for (int y = 0; y < image.height; ++y) {
        for (const std::uint32_t pixel : image.row(y)) {
            rgb.push_back(static_cast<std::uint8_t>(pixel >> 16));
            rgb.push_back(static_cast<std::uint8_t>(pixel >> 8));
            rgb.push_back(static_cast<std::uint8_t>(pixel));
        }
    }

    png_image header{};
    header.version = PNG_IMAGE_VERSION;
    header.width = static_cast<png_uint_32>(image.width);
    header.height = static_cast<png_uint_32>(image.height);
    header.format = PNG_FORMAT_RGB;

    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(header);
    std::string file(size, '\0');
    if (png_image_write_to_memory(&header, file.data(), &size, 0, rgb.data(), 0, nullptr) == 0) {
        throw std::runtime_error(std::string("the PNG could not be made: ") + header.message);
    }
    file.resize(size);
    return file;
}

} // namespace bp::draw
