// The list of all keys, in which they can be changed.
#pragma once

#include "desktop/commands.hpp"

namespace bp::desktop {

class KeysDialog {
public:
    void draw(Workbench& bench);

    [[nodiscard]] bool awaits_key() const { return changing_ != nullptr; }
    /// Only while it awaits one.
    void take_key(Workbench& bench, const SDL_Keysym& key);

private:
    void give(Workbench& bench, const Command& command, Shortcut shortcut);
    void draw_row(Workbench& bench, const Command& command);

    const Command* changing_ = nullptr;
    /// What came of the last change.
    std::string outcome_;
};

} // namespace bp::desktop
