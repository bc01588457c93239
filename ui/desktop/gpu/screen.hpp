// Puts a scene and the widgets over it into the window.
#pragma once

#include "desktop/gpu/swapchain.hpp"
#include "desktop/gpu/widget_painter.hpp"

namespace bp::desktop {

class Screen {
public:
    explicit Screen(SDL_Window* window);
    ~Screen();

    /// The next draw() takes it to the device.
    void set_atlas(ImFontAtlas& atlas) { new_atlas_ = &atlas; }

    /// False if the window has changed meanwhile, so that it must be drawn again.
    bool draw(const Scene& scene, const ImDrawData& widgets, bool keep_copy);
    /// What the last draw() kept. It lasts until the next.
    [[nodiscard]] Plane<const std::uint32_t> copy();

private:
    void record(const Swapchain::Target& target, const Scene& scene, const ImDrawData& widgets,
                bool keep_copy);
    void begin_pass(const Swapchain::Target& target);
    void clear_fills(const Scene& scene);
    void copy_images(const Scene& scene, VkImage target);
    [[nodiscard]] Box bounds() const;

    Device device_;
    Owned<VkRenderPass> pass_;
    WidgetPainter widgets_;
    Owned<VkCommandPool> pool_;
    VkCommandBuffer commands_ = nullptr;
    Owned<VkSemaphore> acquired_;
    HostBuffer images_;
    HostBuffer copy_;
    std::optional<Swapchain> swapchain_;
    VkExtent2D wanted_{};
    ImFontAtlas* new_atlas_ = nullptr;
};

} // namespace bp::desktop
