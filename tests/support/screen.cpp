#include "support/screen.hpp"

#include <cmath>
#include <csignal>
#include <sstream>
#include <thread>
#include <utility>

namespace bp::test {
namespace {

std::string software_driver() {
    for (const auto& entry : std::filesystem::directory_iterator("/usr/share/vulkan/icd.d")) {
        const std::string name = entry.path().filename();
        if (name.starts_with("lvp_icd") && name.find("i686") == std::string::npos) {
            return entry.path();
        }
    }
    throw std::runtime_error("mesa-vulkan-drivers is not installed");
}

} // namespace

void wait_until(const std::string& what, const std::function<bool()>& holds) {
    for (int turn = 0; !holds(); ++turn) {
        if (turn == 6000) {
            throw std::runtime_error("waited in vain for " + what);
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
}

Screen::Screen(const std::string& size)
    : server_({"Xvfb", "-displayfd", "1", "-screen", "0", size + "x24", "-nolisten", "tcp",
               "-noreset"}) {
    wait_until("Xvfb", [this] { return server_.output_so_far().ends_with('\n'); });
    display = ':' + std::to_string(std::stoi(server_.output_so_far()));
}

Screen::~Screen() {
    server_.send(SIGTERM);
    server_.wait();
}

Arguments Screen::command(const Arguments& variables, const Arguments& arguments) const {
    Arguments all{"env", "-u", "WAYLAND_DISPLAY", "DISPLAY=" + display,
                  "XDG_RUNTIME_DIR=" + scratch / "", "XDG_CONFIG_HOME=" + scratch / "",
                  "XDG_STATE_HOME=" + scratch / "", "XDG_CACHE_HOME=" + scratch / "",
                  // D-Bus and the Vulkan driver keep memory to the end.
                  "ASAN_OPTIONS=detect_leaks=0", "SDL_AUDIODRIVER=dummy",
                  "VK_ICD_FILENAMES=" + software_driver()};
    all.insert(all.end(), variables.begin(), variables.end());
    all.insert(all.end(), arguments.begin(), arguments.end());
    return all;
}

Window::Window(const Screen& screen, const Arguments& arguments, Checks checks) : screen_(screen) {
    std::filesystem::remove(screen.scratch / "landmarks");
    process_.emplace(screen.command(
        {checks == Checks::none ? "VK_INSTANCE_LAYERS="
                                : "VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation",
         "VK_LOADER_DEBUG=layer", "SDL_AUDIODRIVER=disk", "SDL_DISKAUDIOFILE=" + sound_file(),
         "BACKPORCH_LANDMARKS=" + screen.scratch / "landmarks", program_path()},
        arguments));
    wait_until("the window", [this] { return find("busy").has_value(); });
    point(find("timeline") ? "timeline" : "lessons");
}

std::optional<std::string> Window::find(const std::string& name) const {
    const std::string path = screen_.scratch / "landmarks";
    const std::string lines = '\n' + (std::filesystem::exists(path) ? read_file(path) : "");
    const std::size_t found = lines.find('\n' + name + '\t');
    if (found == std::string::npos) {
        return std::nullopt;
    }
    const std::size_t start = found + name.size() + 2;
    return lines.substr(start, lines.find('\n', start) - start);
}

std::string Window::value(const std::string& name) const {
    std::optional<std::string> found;
    wait_until(name, [&] { return (found = find(name)).has_value(); });
    return *found;
}

void Window::await(const std::string& name, const std::string& text, bool whole) const {
    try {
        wait_until(name + " to be " + text, [&] {
            const std::optional<std::string> found = find(name);
            return found && (whole ? found == text : found->find(text) != std::string::npos);
        });
    } catch (const std::runtime_error& error) {
        throw std::runtime_error(error.what() + ("; it is " + find(name).value_or("absent")));
    }
}

void Window::xdotool(const Arguments& arguments) const {
    const Outcome outcome = run(screen_.command({"xdotool"}, arguments));
    if (outcome.status != 0) {
        throw std::runtime_error("xdotool: " + outcome.err);
    }
}

void Window::keys(const Arguments& names) const {
    for (const std::string& name : names) {
        xdotool({"key", name});
    }
}

void Window::type(const std::string& text) const {
    xdotool({"type", "--", text});
    keys({"Return"});
}

/// A menu or a dialog finds its place only after a redraw or two.
std::array<int, 2> Window::place_of(const std::string& name, double x, double y) const {
    std::string box;
    wait_until(name + " to stay still", [&] {
        std::this_thread::sleep_for(std::chrono::milliseconds(150));
        const std::string now = value(name);
        return std::exchange(box, now) == now && find("busy") == "no";
    });
    std::array<double, 4> sides{};
    std::istringstream(box) >> sides[0] >> sides[1] >> sides[2] >> sides[3];
    return {static_cast<int>(std::lerp(sides[0], sides[2], x)),
            static_cast<int>(std::lerp(sides[1], sides[3], y))};
}

void Window::point(const std::string& name, double x, double y) const {
    const auto [across, down] = place_of(name, x, y);
    xdotool({"mousemove", std::to_string(across), std::to_string(down)});
}

void Window::click(const std::string& name, double x, double y) const {
    point(name, x, y);
    xdotool({"click", "1"});
}

void Window::drag(const std::string& name, int right, int down, double x) const {
    point(name, x);
    xdotool({"mousedown", "1", "mousemove_relative", "--", std::to_string(right),
             std::to_string(down), "mouseup", "1"});
}

std::array<int, 3> Window::colour_at(const std::string& name, double x, double y) const {
    await("settled", "yes");
    const auto [across, down] = place_of(name, x, y);
    const std::string pixel =
        ffmpeg({"-f", "x11grab", "-draw_mouse", "0", "-video_size", "2x2", "-i",
                screen_.display + '+' + std::to_string(across) + ',' + std::to_string(down),
                "-frames", "1", "-pix_fmt", "rgb24", "-f", "rawvideo", "-"});
    const auto part = [&](int index) -> int { return static_cast<unsigned char>(pixel.at(index)); };
    return {part(0), part(1), part(2)};
}

Outcome Window::quit() {
    keys({"ctrl+q"});
    wait_until("the window to close", [&] {
        if (!process_->has_ended() && find("dialog") == "Save your work?") {
            keys({"n"});
        }
        return process_->has_ended();
    });
    return process_->wait();
}

Outcome Window::kill() {
    process_->send(SIGKILL);
    return process_->wait();
}

} // namespace bp::test
