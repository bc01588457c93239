#include "drop.hpp"

#include <X11/Xlib.h>

#include <algorithm>
#include <array>
#include <memory>

namespace bp::test {

void drop_on(const std::string& display_name, unsigned long window, const std::string& address) {
    const std::unique_ptr<Display, int (*)(Display*)> owner(XOpenDisplay(display_name.c_str()),
                                                            XCloseDisplay);
    Display* display = owner.get();
    const auto atom = [display](const char* name) { return XInternAtom(display, name, False); };
    const Window source =
        XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 1, 1, 0, 0, 0);
    const auto send = [&](const char* type, const std::array<unsigned long, 5>& words) {
        XEvent event{
            .xclient = {
                .type = ClientMessage, .window = window, .message_type = atom(type), .format = 32}};
        std::ranges::copy(words, event.xclient.data.l);
        XSendEvent(display, window, False, NoEventMask, &event);
    };
    constexpr unsigned long version = 5UL << 24;
    XSetSelectionOwner(display, atom("XdndSelection"), source, CurrentTime);
    send("XdndEnter", {source, version, atom("text/uri-list")});
    send("XdndPosition", {source, 0, 0, CurrentTime, atom("XdndActionCopy")});
    send("XdndDrop", {source, 0, CurrentTime});

    const std::string list = address + "\r\n";
    for (XEvent event{};
         event.type != ClientMessage || event.xclient.message_type != atom("XdndFinished");) {
        XNextEvent(display, &event);
        if (event.type == SelectionRequest) {
            const XSelectionRequestEvent& request = event.xselectionrequest;
            XChangeProperty(display, request.requestor, request.property, request.target, 8,
                            PropModeReplace, reinterpret_cast<const unsigned char*>(list.data()),
                            static_cast<int>(list.size()));
            XEvent reply{.xselection = {.type = SelectionNotify,
                                        .requestor = request.requestor,
                                        .selection = request.selection,
                                        .target = request.target,
                                        .property = request.property,
                                        .time = request.time}};
            XSendEvent(display, request.requestor, False, NoEventMask, &reply);
        }
    }
}

} // namespace bp::test
