// The Vulkan device that draws into a window, and owners for its objects.
#pragma once

#include "desktop/gpu/scene.hpp"

#include <vulkan/vulkan.h>

#include <memory>
#include <span>
#include <vector>

struct SDL_Window;

namespace bp::desktop {

/// Throws a Failure unless the result is a success.
void check(VkResult result, const char* doing);

/// On 64-bit systems every Vulkan handle is a pointer.
template <typename Handle> using Owned = std::shared_ptr<std::remove_pointer_t<Handle>>;

/// Calls one of Vulkan's functions that first count and then list.
template <typename Item, typename List, typename... Arguments>
std::vector<Item> listed(List list, Arguments... arguments) {
    std::uint32_t count = 0;
    const auto ask = [&](Item* items) {
        if constexpr (std::is_same_v<decltype(list(arguments..., &count, items)), VkResult>) {
            check(list(arguments..., &count, items), "listing what it has");
        } else {
            list(arguments..., &count, items);
        }
    };
    ask(nullptr);
    std::vector<Item> items(count);
    ask(items.data());
    items.resize(count);
    return items;
}

/// It outlives all that it makes.
class Device {
public:
    /// Throws a Failure that says what is missing.
    explicit Device(SDL_Window* window);

    Owned<VkInstance> instance;
    Owned<VkSurfaceKHR> surface;
    VkPhysicalDevice physical = nullptr;
    std::uint32_t queue_family = 0;
    Owned<VkDevice> logical;
    VkQueue queue = nullptr;

    template <typename Info, typename Handle>
    Owned<Handle> make(VkResult (*create)(VkDevice, const Info*, const VkAllocationCallbacks*,
                                          Handle*),
                       void (*destroy)(VkDevice, Handle, const VkAllocationCallbacks*),
                       const std::type_identity_t<Info>& info) const {
        Handle handle = nullptr;
        check(create(logical.get(), &info, nullptr, &handle), "making an object");
        return own(handle, destroy);
    }
    template <typename Handle>
    Owned<Handle> own(Handle handle,
                      void (*destroy)(VkDevice, Handle, const VkAllocationCallbacks*)) const {
        return {handle,
                [device = logical.get(), destroy](Handle each) { destroy(device, each, nullptr); }};
    }

    [[nodiscard]] Owned<VkDeviceMemory> allocate(const VkMemoryRequirements& needs,
                                                 VkMemoryPropertyFlags properties) const;
    [[nodiscard]] Owned<VkImageView> view_of(VkImage image, VkFormat format) const;

private:
    void choose_physical();
};

/// Memory that both sides can reach. It grows, and forgets its content when it does.
class HostBuffer {
public:
    HostBuffer(const Device& device, VkBufferUsageFlags usage) : device_(device), usage_(usage) {}

    std::byte* reserve(std::size_t size);
    [[nodiscard]] VkBuffer handle() const { return buffer_.get(); }

private:
    const Device& device_;
    VkBufferUsageFlags usage_;
    Owned<VkDeviceMemory> memory_;
    Owned<VkBuffer> buffer_;
    std::span<std::byte> bytes_;
};

inline constexpr VkImageSubresourceLayers colour_layer{VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};

inline VkRect2D rectangle_of(const Box& box) {
    return {{box.left, box.top},
            {static_cast<std::uint32_t>(box.width), static_cast<std::uint32_t>(box.height)}};
}

/// Makes all later commands wait for all earlier ones, and changes the image's layout.
void barrier(VkCommandBuffer commands, VkImage image, VkImageLayout from, VkImageLayout to);

} // namespace bp::desktop
