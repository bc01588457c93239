#include "desktop/gpu/widget_painter.hpp"

#include <imgui.h>
#include <widgets_frag.h>
#include <widgets_vert.h>

namespace bp::desktop {
namespace {

constexpr VkFormat atlas_format = VK_FORMAT_R8G8B8A8_UNORM;
constexpr VkDescriptorType atlas_type = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;

Owned<VkShaderModule> make_shader(const Device& device, std::span<const std::uint32_t> code) {
    return device.make(vkCreateShaderModule, vkDestroyShaderModule,
                       {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                        .codeSize = code.size_bytes(),
                        .pCode = code.data()});
}

VkPipelineShaderStageCreateInfo stage_of(VkShaderStageFlagBits stage, VkShaderModule shader) {
    return {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
            .stage = stage,
            .module = shader,
            .pName = "main"};
}

// The fixed parts of the pipeline.
constexpr VkVertexInputBindingDescription binding{0, sizeof(ImDrawVert),
                                                  VK_VERTEX_INPUT_RATE_VERTEX};
constexpr std::array<VkVertexInputAttributeDescription, 3> attributes{
    {{0, 0, VK_FORMAT_R32G32_SFLOAT, offsetof(ImDrawVert, pos)},
     {1, 0, VK_FORMAT_R32G32_SFLOAT, offsetof(ImDrawVert, uv)},
     {2, 0, VK_FORMAT_R8G8B8A8_UNORM, offsetof(ImDrawVert, col)}}};
constexpr VkPipelineVertexInputStateCreateInfo vertex_input{
    .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
    .vertexBindingDescriptionCount = 1,
    .pVertexBindingDescriptions = &binding,
    .vertexAttributeDescriptionCount = attributes.size(),
    .pVertexAttributeDescriptions = attributes.data()};
constexpr VkPipelineInputAssemblyStateCreateInfo assembly{
    .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
    .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
constexpr VkPipelineViewportStateCreateInfo viewports{
    .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
    .viewportCount = 1,
    .scissorCount = 1};
constexpr VkPipelineRasterizationStateCreateInfo rasterisation{
    .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
constexpr VkPipelineMultisampleStateCreateInfo samples{
    .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
    .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
constexpr VkPipelineColorBlendAttachmentState over{
    .blendEnable = VK_TRUE,
    .srcColorBlendFactor = VK_BLEND_FACTOR_SRC_ALPHA,
    .dstColorBlendFactor = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
    .srcAlphaBlendFactor = VK_BLEND_FACTOR_ONE,
    .dstAlphaBlendFactor = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
    .colorWriteMask = VK_COLOR_COMPONENT_R_BIT | VK_COLOR_COMPONENT_G_BIT |
                      VK_COLOR_COMPONENT_B_BIT | VK_COLOR_COMPONENT_A_BIT};
constexpr VkPipelineColorBlendStateCreateInfo blending{
    .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
    .attachmentCount = 1,
    .pAttachments = &over};
constexpr std::array changing{VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR};
constexpr VkPipelineDynamicStateCreateInfo dynamics{
    .sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
    .dynamicStateCount = changing.size(),
    .pDynamicStates = changing.data()};

} // namespace

WidgetPainter::WidgetPainter(const Device& device, VkRenderPass pass)
    : device_(device), atlas_pixels_(device, VK_BUFFER_USAGE_TRANSFER_SRC_BIT),
      vertices_(device, VK_BUFFER_USAGE_VERTEX_BUFFER_BIT),
      indices_(device, VK_BUFFER_USAGE_INDEX_BUFFER_BIT) {
    make_descriptors();
    make_pipeline(pass);
}

void WidgetPainter::make_descriptors() {
    // Glyphs lie on whole pixels, so the nearest texel is the right one.
    sampler_ = device_.make(vkCreateSampler, vkDestroySampler,
                            {.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                             .addressModeU = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                             .addressModeV = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE});
    const VkDescriptorSetLayoutBinding slot{0, atlas_type, 1, VK_SHADER_STAGE_FRAGMENT_BIT};
    set_layout_ = device_.make(vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout,
                               {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                .bindingCount = 1,
                                .pBindings = &slot});
    const VkDescriptorPoolSize size{atlas_type, 1};
    pool_ = device_.make(vkCreateDescriptorPool, vkDestroyDescriptorPool,
                         {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                          .maxSets = 1,
                          .poolSizeCount = 1,
                          .pPoolSizes = &size});
    VkDescriptorSetLayout set_layout = set_layout_.get();
    const VkDescriptorSetAllocateInfo set{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                          .descriptorPool = pool_.get(),
                                          .descriptorSetCount = 1,
                                          .pSetLayouts = &set_layout};
    check(vkAllocateDescriptorSets(device_.logical.get(), &set, &set_), "making a descriptor");
    const VkPushConstantRange screen_size{VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof(ImVec2)};
    layout_ = device_.make(vkCreatePipelineLayout, vkDestroyPipelineLayout,
                           {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                            .setLayoutCount = 1,
                            .pSetLayouts = &set_layout,
                            .pushConstantRangeCount = 1,
                            .pPushConstantRanges = &screen_size});
}

void WidgetPainter::make_pipeline(VkRenderPass pass) {
    const auto vertex = make_shader(device_, widgets_vert);
    const auto fragment = make_shader(device_, widgets_frag);
    const std::array stages{stage_of(VK_SHADER_STAGE_VERTEX_BIT, vertex.get()),
                            stage_of(VK_SHADER_STAGE_FRAGMENT_BIT, fragment.get())};
    const VkGraphicsPipelineCreateInfo info{.sType =
                                                VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                            .stageCount = stages.size(),
                                            .pStages = stages.data(),
                                            .pVertexInputState = &vertex_input,
                                            .pInputAssemblyState = &assembly,
                                            .pViewportState = &viewports,
                                            .pRasterizationState = &rasterisation,
                                            .pMultisampleState = &samples,
                                            .pColorBlendState = &blending,
                                            .pDynamicState = &dynamics,
                                            .layout = layout_.get(),
                                            .renderPass = pass};
    VkPipeline pipeline = nullptr;
    check(vkCreateGraphicsPipelines(device_.logical.get(), nullptr, 1, &info, nullptr, &pipeline),
          "making the pipeline");
    pipeline_ = device_.own(pipeline, vkDestroyPipeline);
}

void WidgetPainter::upload_atlas(VkCommandBuffer commands, ImFontAtlas& atlas) {
    unsigned char* pixels = nullptr;
    int width = 0;
    int height = 0;
    atlas.GetTexDataAsRGBA32(&pixels, &width, &height);
    const VkExtent3D extent{static_cast<std::uint32_t>(width), static_cast<std::uint32_t>(height),
                            1};
    const std::size_t size = std::size_t{4} * extent.width * extent.height;
    std::memcpy(atlas_pixels_.reserve(size), pixels, size);

    atlas_view_.reset();
    atlas_ = device_.make(vkCreateImage, vkDestroyImage,
                          {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                           .imageType = VK_IMAGE_TYPE_2D,
                           .format = atlas_format,
                           .extent = extent,
                           .mipLevels = 1,
                           .arrayLayers = 1,
                           .samples = VK_SAMPLE_COUNT_1_BIT,
                           .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT});
    VkDevice device = device_.logical.get();
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(device, atlas_.get(), &needs);
    atlas_memory_ = device_.allocate(needs, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
    check(vkBindImageMemory(device, atlas_.get(), atlas_memory_.get(), 0), "binding the fonts");
    atlas_view_ = device_.view_of(atlas_.get(), atlas_format);

    constexpr VkImageLayout filling = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    constexpr VkImageLayout reading = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;
    const VkBufferImageCopy copy{.imageSubresource = colour_layer, .imageExtent = extent};
    barrier(commands, atlas_.get(), VK_IMAGE_LAYOUT_UNDEFINED, filling);
    vkCmdCopyBufferToImage(commands, atlas_pixels_.handle(), atlas_.get(), filling, 1, &copy);
    barrier(commands, atlas_.get(), filling, reading);

    const VkDescriptorImageInfo image{sampler_.get(), atlas_view_.get(), reading};
    const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                     .dstSet = set_,
                                     .descriptorCount = 1,
                                     .descriptorType = atlas_type,
                                     .pImageInfo = &image};
    vkUpdateDescriptorSets(device, 1, &write, 0, nullptr);
}

void WidgetPainter::bind(VkCommandBuffer commands, const ImDrawData& data, VkExtent2D extent) {
    std::byte* vertices = vertices_.reserve(data.TotalVtxCount * sizeof(ImDrawVert));
    std::byte* indices = indices_.reserve(data.TotalIdxCount * sizeof(ImDrawIdx));
    for (int index = 0; index < data.CmdListsCount; ++index) {
        const ImDrawList& list = *data.CmdLists[index];
        vertices = std::ranges::copy(std::as_bytes(std::span(list.VtxBuffer)), vertices).out;
        indices = std::ranges::copy(std::as_bytes(std::span(list.IdxBuffer)), indices).out;
    }
    const ImVec2 size(static_cast<float>(extent.width), static_cast<float>(extent.height));
    const VkViewport viewport{0, 0, size.x, size.y, 0, 1};
    VkBuffer vertex_buffer = vertices_.handle();
    const VkDeviceSize start = 0;
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_.get());
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout_.get(), 0, 1, &set_,
                            0, nullptr);
    vkCmdBindVertexBuffers(commands, 0, 1, &vertex_buffer, &start);
    vkCmdBindIndexBuffer(commands, indices_.handle(), 0, VK_INDEX_TYPE_UINT16);
    vkCmdSetViewport(commands, 0, 1, &viewport);
    vkCmdPushConstants(commands, layout_.get(), VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof size, &size);
}

void WidgetPainter::draw(VkCommandBuffer commands, const ImDrawData& data, VkExtent2D extent) {
    bind(commands, data, extent);
    const Box screen{0, 0, static_cast<int>(extent.width), static_cast<int>(extent.height)};
    std::uint32_t first_index = 0;
    std::uint32_t first_vertex = 0;
    for (int index = 0; index < data.CmdListsCount; ++index) {
        const ImDrawList& list = *data.CmdLists[index];
        for (const ImDrawCmd& command : list.CmdBuffer) {
            const auto [left, top, right, bottom] = command.ClipRect;
            const Box clip =
                screen.within({static_cast<int>(left), static_cast<int>(top),
                               static_cast<int>(right - left), static_cast<int>(bottom - top)});
            if (clip.is_empty() || command.ElemCount == 0) {
                continue;
            }
            const VkRect2D scissor = rectangle_of(clip);
            vkCmdSetScissor(commands, 0, 1, &scissor);
            vkCmdDrawIndexed(commands, command.ElemCount, 1, first_index + command.IdxOffset,
                             static_cast<std::int32_t>(first_vertex + command.VtxOffset), 0);
        }
        first_index += list.IdxBuffer.Size;
        first_vertex += list.VtxBuffer.Size;
    }
}

} // namespace bp::desktop
