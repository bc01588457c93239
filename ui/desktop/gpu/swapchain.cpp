#include "desktop/gpu/swapchain.hpp"

#include "base/failure.hpp"

#include <algorithm>

namespace bp::desktop {
namespace {

constexpr VkImageUsageFlags usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
                                    VK_IMAGE_USAGE_TRANSFER_DST_BIT |
                                    VK_IMAGE_USAGE_TRANSFER_SRC_BIT;

VkSurfaceCapabilitiesKHR checked_abilities(const Device& device) {
    VkSurfaceCapabilitiesKHR abilities;
    check(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(device.physical, device.surface.get(),
                                                    &abilities),
          "asking about the window");
    const auto formats = listed<VkSurfaceFormatKHR>(vkGetPhysicalDeviceSurfaceFormatsKHR,
                                                    device.physical, device.surface.get());
    if (std::ranges::count(formats, screen_format, &VkSurfaceFormatKHR::format) == 0 ||
        (abilities.supportedUsageFlags & usage) != usage) {
        throw Failure::failed("the Vulkan device cannot copy 8-bit BGRA pictures to this "
                              "display; it needs a colour depth of 24 bits");
    }
    return abilities;
}

} // namespace

Swapchain::Swapchain(const Device& device, VkRenderPass pass, VkExtent2D wanted) {
    const VkSurfaceCapabilitiesKHR abilities = checked_abilities(device);
    extent = {
        std::clamp(wanted.width, abilities.minImageExtent.width, abilities.maxImageExtent.width),
        std::clamp(wanted.height, abilities.minImageExtent.height,
                   abilities.maxImageExtent.height)};
    handle = device.make(vkCreateSwapchainKHR, vkDestroySwapchainKHR,
                         {.sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
                          .surface = device.surface.get(),
                          .minImageCount = abilities.minImageCount,
                          .imageFormat = screen_format,
                          .imageColorSpace = VK_COLOR_SPACE_SRGB_NONLINEAR_KHR,
                          .imageExtent = extent,
                          .imageArrayLayers = 1,
                          .imageUsage = usage,
                          .preTransform = abilities.currentTransform,
                          .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
                          .presentMode = VK_PRESENT_MODE_FIFO_KHR});
    for (VkImage image :
         listed<VkImage>(vkGetSwapchainImagesKHR, device.logical.get(), handle.get())) {
        Target target{image, device.view_of(image, screen_format), {}, make_semaphore(device)};
        VkImageView view = target.view.get();
        target.framebuffer = device.make(vkCreateFramebuffer, vkDestroyFramebuffer,
                                         {.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                          .renderPass = pass,
                                          .attachmentCount = 1,
                                          .pAttachments = &view,
                                          .width = extent.width,
                                          .height = extent.height,
                                          .layers = 1});
        targets.push_back(std::move(target));
    }
}

Owned<VkRenderPass> make_render_pass(const Device& device) {
    const VkAttachmentDescription attachment{.format = screen_format,
                                             .samples = VK_SAMPLE_COUNT_1_BIT,
                                             .loadOp = VK_ATTACHMENT_LOAD_OP_LOAD,
                                             .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
                                             .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                             .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
                                             .initialLayout = VK_IMAGE_LAYOUT_GENERAL,
                                             .finalLayout = VK_IMAGE_LAYOUT_GENERAL};
    const VkAttachmentReference colour{0, VK_IMAGE_LAYOUT_GENERAL};
    const VkSubpassDescription subpass{.pipelineBindPoint = VK_PIPELINE_BIND_POINT_GRAPHICS,
                                       .colorAttachmentCount = 1,
                                       .pColorAttachments = &colour};
    return device.make(vkCreateRenderPass, vkDestroyRenderPass,
                       {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                        .attachmentCount = 1,
                        .pAttachments = &attachment,
                        .subpassCount = 1,
                        .pSubpasses = &subpass});
}

Owned<VkSemaphore> make_semaphore(const Device& device) {
    return device.make(vkCreateSemaphore, vkDestroySemaphore,
                       {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO});
}

} // namespace bp::desktop
