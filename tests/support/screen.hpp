// A display of the test's own, and the real window on it, driven as a user would.
#pragma once

#include "support/files.hpp"
#include "support/process.hpp"

#include <array>
#include <functional>
#include <map>
#include <optional>

namespace bp::test {

/// Throws if it does not come to hold within a minute.
void wait_until(const std::string& what, const std::function<bool()>& holds);

class Screen {
public:
    explicit Screen(const std::string& size = "1600x900");
    ~Screen();

    /// A command that runs on this display, with settings of its own and Mesa's software Vulkan.
    [[nodiscard]] Arguments command(const Arguments& variables, const Arguments& arguments) const;

    Scratch scratch;
    std::string display;

private:
    Process server_;
};

/// Its functions throw if what they wait for does not come within a minute.
class Window {
public:
    enum class Checks { validation_layer, none };

    /// The sound goes to sound_file().
    Window(const Screen& screen, const Arguments& arguments,
           Checks checks = Checks::validation_layer);

    [[nodiscard]] std::optional<std::string> find(const std::string& name) const;
    /// Waits for the landmark.
    [[nodiscard]] std::string value(const std::string& name) const;
    /// Waits until the landmark holds that text; with `whole`, until it is that text.
    void await(const std::string& name, const std::string& text, bool whole = true) const;

    void keys(const Arguments& names) const;
    /// Then presses Enter.
    void type(const std::string& text) const;
    /// Places are fractions of the landmark's box.
    void point(const std::string& name, double x = 0.5, double y = 0.5) const;
    void click(const std::string& name, double x = 0.5, double y = 0.5) const;
    void drag(const std::string& name, int right, int down = 0, double x = 0.5) const;
    void xdotool(const Arguments& arguments) const;

    /// What the display shows at a place of a landmark.
    [[nodiscard]] std::array<int, 3> colour_at(const std::string& name, double x, double y) const;
    [[nodiscard]] std::string sound_file() const { return screen_.scratch / "sound.raw"; }
    /// In /proc.
    [[nodiscard]] std::filesystem::path process_folder() const {
        return "/proc/" + std::to_string(process_->id());
    }

    /// Without saving.
    Outcome quit();
    Outcome kill();

    [[nodiscard]] std::array<int, 2> place_of(const std::string& name, double x, double y) const;

private:
    const Screen& screen_;
    std::optional<Process> process_;
};

} // namespace bp::test
