#include "desktop/gpu/device.hpp"

#include "base/failure.hpp"

#include <SDL.h>
#include <SDL_vulkan.h>
#include <fmt/core.h>

namespace bp::desktop {
namespace {

constexpr VkImageSubresourceRange whole_image{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};

Failure no_device(const std::string& cause) {
    return Failure::failed("the window needs a Vulkan device, and " + cause +
                           ". Install your graphics card's Vulkan driver, or mesa-vulkan-drivers, "
                           "which also works without a card. The commands need neither.");
}

Owned<VkInstance> make_instance(SDL_Window* window) {
    const auto extensions = listed<const char*>(SDL_Vulkan_GetInstanceExtensions, window);
    const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                        .pApplicationName = "Backporch",
                                        .apiVersion = VK_API_VERSION_1_0};
    const VkInstanceCreateInfo info{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                    .pApplicationInfo = &application,
                                    .enabledExtensionCount =
                                        static_cast<std::uint32_t>(extensions.size()),
                                    .ppEnabledExtensionNames = extensions.data()};
    VkInstance instance = nullptr;
    if (vkCreateInstance(&info, nullptr, &instance) != VK_SUCCESS) {
        throw no_device("no Vulkan driver starts");
    }
    return {instance, [](VkInstance each) { vkDestroyInstance(each, nullptr); }};
}

std::string mishap_of(VkResult result) {
    switch (result) {
    case VK_ERROR_DEVICE_LOST:
        return "lost its device";
    case VK_ERROR_SURFACE_LOST_KHR:
        return "lost its surface";
    case VK_ERROR_OUT_OF_HOST_MEMORY:
    case VK_ERROR_OUT_OF_DEVICE_MEMORY:
        return "ran out of memory";
    default:
        return fmt::format("failed with error {}", static_cast<int>(result));
    }
}

int merit_of(VkPhysicalDevice physical) {
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(physical, &properties);
    // Pictures come from main memory, which an integrated device shares.
    if (properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU) {
        return 3;
    }
    return properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU ? 1 : 2;
}

} // namespace

void check(VkResult result, const char* doing) {
    if (result < 0) {
        throw Failure::failed(fmt::format("Vulkan {} while {}", mishap_of(result), doing));
    }
}

Device::Device(SDL_Window* window) : instance(make_instance(window)) {
    VkSurfaceKHR made_surface = nullptr;
    if (SDL_Vulkan_CreateSurface(window, instance.get(), &made_surface) == SDL_FALSE) {
        throw no_device(fmt::format("none can draw on this display ({})", SDL_GetError()));
    }
    surface = {made_surface, [owner = instance.get()](VkSurfaceKHR each) {
                   vkDestroySurfaceKHR(owner, each, nullptr);
               }};
    choose_physical();

    const float priority = 1;
    const VkDeviceQueueCreateInfo queue_info{.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                             .queueFamilyIndex = queue_family,
                                             .queueCount = 1,
                                             .pQueuePriorities = &priority};
    const char* extension = VK_KHR_SWAPCHAIN_EXTENSION_NAME;
    const VkDeviceCreateInfo info{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                  .queueCreateInfoCount = 1,
                                  .pQueueCreateInfos = &queue_info,
                                  .enabledExtensionCount = 1,
                                  .ppEnabledExtensionNames = &extension};
    VkDevice device = nullptr;
    check(vkCreateDevice(physical, &info, nullptr, &device), "opening the device");
    logical = {device, [](VkDevice each) { vkDestroyDevice(each, nullptr); }};
    vkGetDeviceQueue(device, queue_family, 0, &queue);
}

void Device::choose_physical() {
    if (std::uint32_t count = 0; vkEnumeratePhysicalDevices(instance.get(), &count, nullptr) < 0) {
        throw no_device("no Vulkan driver finds one");
    }
    int best = 0;
    for (VkPhysicalDevice each :
         listed<VkPhysicalDevice>(vkEnumeratePhysicalDevices, instance.get())) {
        const auto families =
            listed<VkQueueFamilyProperties>(vkGetPhysicalDeviceQueueFamilyProperties, each);
        for (std::uint32_t family = 0; family < families.size(); ++family) {
            VkBool32 presents = VK_FALSE;
            vkGetPhysicalDeviceSurfaceSupportKHR(each, family, surface.get(), &presents);
            const bool draws = (families[family].queueFlags & VK_QUEUE_GRAPHICS_BIT) != 0;
            if (presents == VK_TRUE && draws && merit_of(each) > best) {
                best = merit_of(each);
                physical = each;
                queue_family = family;
            }
        }
    }
    if (physical == nullptr) {
        throw no_device("there is none that can draw on this display");
    }
}

Owned<VkDeviceMemory> Device::allocate(const VkMemoryRequirements& needs,
                                       VkMemoryPropertyFlags properties) const {
    VkPhysicalDeviceMemoryProperties memory;
    vkGetPhysicalDeviceMemoryProperties(physical, &memory);
    for (std::uint32_t type = 0; type < memory.memoryTypeCount; ++type) {
        if ((needs.memoryTypeBits & (1U << type)) != 0 &&
            (memory.memoryTypes[type].propertyFlags & properties) == properties) {
            return make(vkAllocateMemory, vkFreeMemory,
                        {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                         .allocationSize = needs.size,
                         .memoryTypeIndex = type});
        }
    }
    throw Failure::failed("the Vulkan device has no memory of the kind needed");
}

Owned<VkImageView> Device::view_of(VkImage image, VkFormat format) const {
    return make(vkCreateImageView, vkDestroyImageView,
                {.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                 .image = image,
                 .viewType = VK_IMAGE_VIEW_TYPE_2D,
                 .format = format,
                 .subresourceRange = whole_image});
}

std::byte* HostBuffer::reserve(std::size_t size) {
    if (size <= bytes_.size() && buffer_) {
        return bytes_.data();
    }
    const std::size_t capacity = size + (size / 2) + 4096;
    VkDevice device = device_.logical.get();
    buffer_ = device_.make(
        vkCreateBuffer, vkDestroyBuffer,
        {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = capacity, .usage = usage_});
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(device, buffer_.get(), &needs);
    memory_ = device_.allocate(needs, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT |
                                          VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
    check(vkBindBufferMemory(device, buffer_.get(), memory_.get(), 0), "binding a buffer");
    void* mapped = nullptr;
    check(vkMapMemory(device, memory_.get(), 0, VK_WHOLE_SIZE, 0, &mapped), "mapping a buffer");
    bytes_ = {static_cast<std::byte*>(mapped), capacity};
    return bytes_.data();
}

void barrier(VkCommandBuffer commands, VkImage image, VkImageLayout from, VkImageLayout to) {
    const VkImageMemoryBarrier change{.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                      .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
                                      .dstAccessMask =
                                          VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
                                      .oldLayout = from,
                                      .newLayout = to,
                                      .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                      .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                      .image = image,
                                      .subresourceRange = whole_image};
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, nullptr, 0, nullptr, 1, &change);
}

} // namespace bp::desktop
