#include "support/pixel.hpp"

#include <X11/Xlib.h>
#include <X11/Xutil.h>

#include <memory>
#include <stdexcept>

namespace bp::test {

int green_at(const std::string& display, int x, int y) {
    const std::unique_ptr<Display, int (*)(Display*)> open(XOpenDisplay(display.c_str()),
                                                           XCloseDisplay);
    if (!open) {
        throw std::runtime_error("cannot open " + display);
    }
    XImage* image =
        XGetImage(open.get(), DefaultRootWindow(open.get()), x, y, 1, 1, AllPlanes, ZPixmap);
    const auto green = static_cast<int>((XGetPixel(image, 0, 0) >> 8) & 0xFF);
    XDestroyImage(image);
    return green;
}

} // namespace bp::test
