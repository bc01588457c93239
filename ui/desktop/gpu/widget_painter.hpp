// Draws Dear ImGui's triangles. Their only texture is the font atlas.
#pragma once

#include "desktop/gpu/device.hpp"

struct ImDrawData;
struct ImFontAtlas;

namespace bp::desktop {

class WidgetPainter {
public:
    WidgetPainter(const Device& device, VkRenderPass pass);

    /// Outside a render pass, with none of the painter's work still running.
    void upload_atlas(VkCommandBuffer commands, ImFontAtlas& atlas);
    /// Inside one.
    void draw(VkCommandBuffer commands, const ImDrawData& data, VkExtent2D extent);

private:
    void make_descriptors();
    void make_pipeline(VkRenderPass pass);
    void bind(VkCommandBuffer commands, const ImDrawData& data, VkExtent2D extent);

    const Device& device_;
    Owned<VkSampler> sampler_;
    Owned<VkDescriptorSetLayout> set_layout_;
    Owned<VkDescriptorPool> pool_;
    VkDescriptorSet set_ = nullptr;
    Owned<VkPipelineLayout> layout_;
    Owned<VkPipeline> pipeline_;
    Owned<VkDeviceMemory> atlas_memory_;
    Owned<VkImage> atlas_;
    Owned<VkImageView> atlas_view_;
    HostBuffer atlas_pixels_;
    HostBuffer vertices_;
    HostBuffer indices_;
};

} // namespace bp::desktop
