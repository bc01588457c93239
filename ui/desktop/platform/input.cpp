#include "desktop/platform/input.hpp"

#include <imgui.h>

#include <algorithm>
#include <string>
#include <utility>

namespace bp::desktop {
namespace {

constexpr std::array<std::pair<ImGuiKey, SDL_Scancode>, 21> key_map{
    {{ImGuiKey_Tab, SDL_SCANCODE_TAB},
     {ImGuiKey_LeftArrow, SDL_SCANCODE_LEFT},
     {ImGuiKey_RightArrow, SDL_SCANCODE_RIGHT},
     {ImGuiKey_UpArrow, SDL_SCANCODE_UP},
     {ImGuiKey_DownArrow, SDL_SCANCODE_DOWN},
     {ImGuiKey_PageUp, SDL_SCANCODE_PAGEUP},
     {ImGuiKey_PageDown, SDL_SCANCODE_PAGEDOWN},
     {ImGuiKey_Home, SDL_SCANCODE_HOME},
     {ImGuiKey_End, SDL_SCANCODE_END},
     {ImGuiKey_Delete, SDL_SCANCODE_DELETE},
     {ImGuiKey_Backspace, SDL_SCANCODE_BACKSPACE},
     {ImGuiKey_Space, SDL_SCANCODE_SPACE},
     {ImGuiKey_Enter, SDL_SCANCODE_RETURN},
     {ImGuiKey_KeyPadEnter, SDL_SCANCODE_KP_ENTER},
     {ImGuiKey_Escape, SDL_SCANCODE_ESCAPE},
     {ImGuiKey_A, SDL_SCANCODE_A},
     {ImGuiKey_C, SDL_SCANCODE_C},
     {ImGuiKey_V, SDL_SCANCODE_V},
     {ImGuiKey_X, SDL_SCANCODE_X},
     {ImGuiKey_Y, SDL_SCANCODE_Y},
     {ImGuiKey_Z, SDL_SCANCODE_Z}}};

/// In the order of ImGuiMouseCursor.
constexpr std::array cursor_shapes{
    SDL_SYSTEM_CURSOR_ARROW,    SDL_SYSTEM_CURSOR_IBEAM,  SDL_SYSTEM_CURSOR_SIZEALL,
    SDL_SYSTEM_CURSOR_SIZENS,   SDL_SYSTEM_CURSOR_SIZEWE, SDL_SYSTEM_CURSOR_SIZENESW,
    SDL_SYSTEM_CURSOR_SIZENWSE, SDL_SYSTEM_CURSOR_HAND,   SDL_SYSTEM_CURSOR_NO};

const char* clipboard_text(void* /*user*/) {
    static std::string text;
    char* copy = SDL_GetClipboardText();
    text = copy;
    SDL_free(copy);
    return text.c_str();
}

/// Ctrl+Z and its kin go by the letter on the key, if it is a Latin one.
SDL_Scancode code_of(const SDL_Keysym& key) {
    const bool is_letter = key.sym >= SDLK_a && key.sym <= SDLK_z;
    return is_letter ? static_cast<SDL_Scancode>(SDL_SCANCODE_A + key.sym - SDLK_a) : key.scancode;
}

} // namespace

Input::Input() {
    ImGuiIO& io = ImGui::GetIO();
    for (const auto& [key, code] : key_map) {
        io.KeyMap[key] = code;
    }
    io.BackendFlags |= ImGuiBackendFlags_HasMouseCursors | ImGuiBackendFlags_RendererHasVtxOffset;
    io.GetClipboardTextFn = clipboard_text;
    io.SetClipboardTextFn = [](void* /*user*/, const char* text) { SDL_SetClipboardText(text); };
    for (std::size_t i = 0; i < cursors_.size(); ++i) {
        cursors_.at(i) = SDL_CreateSystemCursor(cursor_shapes.at(i));
    }
}

Input::~Input() {
    for (SDL_Cursor* cursor : cursors_) {
        SDL_FreeCursor(cursor);
    }
}

bool Input::offer(const SDL_Event& event) {
    ImGuiIO& io = ImGui::GetIO();
    switch (event.type) {
    case SDL_KEYDOWN:
    case SDL_KEYUP:
        return offer_key(event.key);
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        return offer_button(event.button);
    case SDL_TEXTINPUT:
        if (button_changed_ || key_changed_) {
            return false;
        }
        io.AddInputCharactersUTF8(event.text.text);
        typed_ = true;
        break;
    case SDL_MOUSEMOTION:
        if (button_changed_) {
            return false;
        }
        io.MousePos = {static_cast<float>(event.motion.x), static_cast<float>(event.motion.y)};
        moved_ = true;
        break;
    case SDL_MOUSEWHEEL:
        io.MouseWheel += event.wheel.preciseY;
        io.MouseWheelH += event.wheel.preciseX;
        break;
    case SDL_WINDOWEVENT:
        if (event.window.event == SDL_WINDOWEVENT_LEAVE && !ImGui::IsAnyMouseDown()) {
            io.MousePos = {-FLT_MAX, -FLT_MAX};
        }
        break;
    default:
        break;
    }
    return true;
}

bool Input::offer_key(const SDL_KeyboardEvent& key) {
    const SDL_Scancode code = code_of(key.keysym);
    const bool control = (key.keysym.mod & KMOD_CTRL) != 0;
    const bool is_letter = code >= SDL_SCANCODE_A && code <= SDL_SCANCODE_Z;
    const bool edits =
        std::ranges::count(key_map, code, &std::pair<ImGuiKey, SDL_Scancode>::second) > 0 &&
        (control || !is_letter);
    ImGuiIO& io = ImGui::GetIO();
    const bool down = key.type == SDL_KEYDOWN;
    const bool changes = (edits || !down) && io.KeysDown[code] != down;
    if (button_changed_ || key_changed_ || (changes && typed_)) {
        return false;
    }
    if (changes) {
        io.KeysDown[code] = down;
        key_changed_ = true;
    }
    io.KeyCtrl = control;
    io.KeyShift = (key.keysym.mod & KMOD_SHIFT) != 0;
    io.KeyAlt = (key.keysym.mod & KMOD_LALT) != 0;
    return true;
}

bool Input::offer_button(const SDL_MouseButtonEvent& button) {
    if (button_changed_ || moved_ || typed_) {
        return false;
    }
    // SDL counts left, middle, right from 1.
    constexpr std::array buttons{ImGuiMouseButton_Left, ImGuiMouseButton_Middle,
                                 ImGuiMouseButton_Right};
    if (button.button >= 1 && button.button <= buttons.size()) {
        ImGuiIO& io = ImGui::GetIO();
        io.MouseDown[buttons.at(button.button - 1)] = button.type == SDL_MOUSEBUTTONDOWN;
        io.MousePos = {static_cast<float>(button.x), static_cast<float>(button.y)};
        button_changed_ = true;
    }
    return true;
}

void Input::redrawn() {
    key_changed_ = false;
    button_changed_ = false;
    moved_ = false;
    typed_ = false;
    const int wanted = std::max(ImGui::GetMouseCursor(), 0);
    if (std::exchange(cursor_, wanted) != wanted) {
        SDL_SetCursor(cursors_.at(wanted));
    }
}

} // namespace bp::desktop
