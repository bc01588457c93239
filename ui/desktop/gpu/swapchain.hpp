// The images that the window shows in turn.
#pragma once

#include "desktop/gpu/device.hpp"

namespace bp::desktop {

/// Not sRGB: pixels go to the screen as they are.
inline constexpr VkFormat screen_format = VK_FORMAT_B8G8R8A8_UNORM;

struct Swapchain {
    struct Target {
        VkImage image = nullptr;
        Owned<VkImageView> view;
        Owned<VkFramebuffer> framebuffer;
        Owned<VkSemaphore> drawn;
    };

    /// The window may insist on another size than `wanted`.
    Swapchain(const Device& device, VkRenderPass pass, VkExtent2D wanted);

    VkExtent2D extent{};
    Owned<VkSwapchainKHR> handle;
    std::vector<Target> targets;
};

/// Draws over what an image in the general layout already holds.
Owned<VkRenderPass> make_render_pass(const Device& device);
Owned<VkSemaphore> make_semaphore(const Device& device);

} // namespace bp::desktop
