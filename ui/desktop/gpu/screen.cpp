#include "desktop/gpu/screen.hpp"

#include <imgui.h>

namespace bp::desktop {
namespace {

constexpr VkImageLayout general = VK_IMAGE_LAYOUT_GENERAL;
constexpr std::size_t pixel_bytes = sizeof(std::uint32_t);

Box visible_part(const Scene::Image& image, const Box& screen) {
    const Box whole{image.left, image.top, image.pixels.width, image.pixels.height};
    return whole.within(image.clip).within(screen);
}

VkBufferImageCopy copy_of(const Box& box, VkDeviceSize offset) {
    const auto [corner, size] = rectangle_of(box);
    return {.bufferOffset = offset,
            .imageSubresource = colour_layer,
            .imageOffset = {corner.x, corner.y, 0},
            .imageExtent = {size.width, size.height, 1}};
}

} // namespace

Screen::Screen(SDL_Window* window)
    : device_(window), pass_(make_render_pass(device_)), widgets_(device_, pass_.get()),
      pool_(device_.make(vkCreateCommandPool, vkDestroyCommandPool,
                         {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                          .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT,
                          .queueFamilyIndex = device_.queue_family})),
      acquired_(make_semaphore(device_)), images_(device_, VK_BUFFER_USAGE_TRANSFER_SRC_BIT),
      copy_(device_, VK_BUFFER_USAGE_TRANSFER_DST_BIT) {
    const VkCommandBufferAllocateInfo info{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                           .commandPool = pool_.get(),
                                           .commandBufferCount = 1};
    check(vkAllocateCommandBuffers(device_.logical.get(), &info, &commands_), "making commands");
}

Screen::~Screen() {
    vkDeviceWaitIdle(device_.logical.get());
}

bool Screen::draw(const Scene& scene, const ImDrawData& widgets, bool keep_copy) {
    check(vkQueueWaitIdle(device_.queue), "drawing");
    const VkExtent2D size{static_cast<std::uint32_t>(widgets.DisplaySize.x),
                          static_cast<std::uint32_t>(widgets.DisplaySize.y)};
    if (!swapchain_ || size.width != wanted_.width || size.height != wanted_.height) {
        swapchain_.emplace(device_, pass_.get(), size);
        wanted_ = size;
    }
    VkSwapchainKHR chain = swapchain_->handle.get();
    VkSemaphore acquired = acquired_.get();
    std::uint32_t index = 0;
    VkResult result =
        vkAcquireNextImageKHR(device_.logical.get(), chain, UINT64_MAX, acquired, nullptr, &index);
    if (result != VK_ERROR_OUT_OF_DATE_KHR) {
        check(result, "taking the next image");
        const Swapchain::Target& target = swapchain_->targets[index];
        record(target, scene, widgets, keep_copy);
        VkSemaphore drawn = target.drawn.get();
        const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
        const VkSubmitInfo submit{
            VK_STRUCTURE_TYPE_SUBMIT_INFO, nullptr, 1, &acquired, &stage, 1, &commands_, 1, &drawn};
        check(vkQueueSubmit(device_.queue, 1, &submit, nullptr), "drawing");
        const VkPresentInfoKHR present{
            VK_STRUCTURE_TYPE_PRESENT_INFO_KHR, nullptr, 1, &drawn, 1, &chain, &index};
        result = vkQueuePresentKHR(device_.queue, &present);
    }
    if (result == VK_ERROR_OUT_OF_DATE_KHR || result == VK_SUBOPTIMAL_KHR) {
        wanted_ = {};
    } else {
        check(result, "showing an image");
    }
    return result != VK_ERROR_OUT_OF_DATE_KHR;
}

Plane<const std::uint32_t> Screen::copy() {
    check(vkQueueWaitIdle(device_.queue), "drawing");
    const Box all = bounds();
    return {reinterpret_cast<const std::uint32_t*>(copy_.reserve(0)), all.width, all.width,
            all.height};
}

void Screen::record(const Swapchain::Target& target, const Scene& scene, const ImDrawData& widgets,
                    bool keep_copy) {
    const VkCommandBufferBeginInfo begin{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                         .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
    check(vkBeginCommandBuffer(commands_, &begin), "recording");
    if (new_atlas_ != nullptr) {
        widgets_.upload_atlas(commands_, *std::exchange(new_atlas_, nullptr));
    }
    barrier(commands_, target.image, VK_IMAGE_LAYOUT_UNDEFINED, general);
    begin_pass(target);
    clear_fills(scene);
    vkCmdEndRenderPass(commands_);

    barrier(commands_, target.image, general, general);
    copy_images(scene, target.image);

    barrier(commands_, target.image, general, general);
    begin_pass(target);
    widgets_.draw(commands_, widgets, swapchain_->extent);
    vkCmdEndRenderPass(commands_);

    if (keep_copy) {
        copy_.reserve(pixel_bytes * bounds().width * bounds().height);
        const VkBufferImageCopy all = copy_of(bounds(), 0);
        barrier(commands_, target.image, general, general);
        vkCmdCopyImageToBuffer(commands_, target.image, general, copy_.handle(), 1, &all);
    }
    barrier(commands_, target.image, general, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    check(vkEndCommandBuffer(commands_), "recording");
}

void Screen::begin_pass(const Swapchain::Target& target) {
    const VkRenderPassBeginInfo begin{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                      .renderPass = pass_.get(),
                                      .framebuffer = target.framebuffer.get(),
                                      .renderArea = rectangle_of(bounds())};
    vkCmdBeginRenderPass(commands_, &begin, VK_SUBPASS_CONTENTS_INLINE);
}

void Screen::clear_fills(const Scene& scene) {
    for (const auto& [box, colour] : scene.fills) {
        const Box visible = box.within(bounds());
        if (visible.is_empty()) {
            continue;
        }
        const auto part = [rgb = colour](int shift) {
            return static_cast<float>((rgb >> shift) & 0xFF) / 255;
        };
        const VkClearAttachment clear{
            VK_IMAGE_ASPECT_COLOR_BIT, 0, {{{part(16), part(8), part(0), 1}}}};
        const VkClearRect area{rectangle_of(visible), 0, 1};
        vkCmdClearAttachments(commands_, 1, &clear, 1, &area);
    }
}

void Screen::copy_images(const Scene& scene, VkImage target) {
    std::size_t total = 0;
    for (const Scene::Image& image : scene.images) {
        total += pixel_bytes * image.pixels.width * image.pixels.height;
    }
    std::byte* staging = images_.reserve(total);
    std::size_t offset = 0;
    for (const Scene::Image& image : scene.images) {
        const Box box = visible_part(image, bounds());
        if (box.is_empty()) {
            continue;
        }
        const VkBufferImageCopy copy = copy_of(box, offset);
        for (int y = box.top; y < box.bottom(); ++y) {
            std::memcpy(staging + offset, &image.pixels.at(box.left - image.left, y - image.top),
                        pixel_bytes * box.width);
            offset += pixel_bytes * box.width;
        }
        vkCmdCopyBufferToImage(commands_, images_.handle(), target, general, 1, &copy);
    }
}

Box Screen::bounds() const {
    const auto [width, height] = swapchain_->extent;
    return {0, 0, static_cast<int>(width), static_cast<int>(height)};
}

} // namespace bp::desktop
