#include "graph/results.hpp"

#include "graph/content.hpp"

#include <backporch/ancillary.h>
#include <backporch/composite.h>
#include <fmt/core.h>

namespace bp::graph {

namespace {

PlaneShape sound_shape(const Node& node, Span samples) {
    return {static_cast<std::int32_t>(samples.count()), node.stream().sound->channels,
            sizeof(float)};
}

std::optional<std::string> shape_fault(const Node& node, const Task& task, const bp_frame& frame) {
    const std::vector<PlaneShape> declared =
        task.is_sound() ? std::vector{sound_shape(node, task.span)} : node.stream().shapes();
    if (!declared.empty() && declared.size() != frame.planes.size()) {
        return fmt::format("it delivered {} planes, but declared {}", frame.planes.size(),
                           declared.size());
    }
    for (std::size_t index = 0; index < declared.size(); ++index) {
        const PlaneShape& want = declared[index];
        const PlaneShape& got = frame.planes[index].shape;
        if (bytes_of(got) != bytes_of(want)) {
            return fmt::format(
                "plane {} has {}x{} samples of {} bytes, but it declared {}x{} of {}", index,
                got.width, got.height, got.sample_bytes, want.width, want.height,
                want.sample_bytes);
        }
    }
    return std::nullopt;
}

/// The frame whose side data passes on; see BP_SIDE_OF_SAMPLES in abi.h.
const bp_frame* parent_of(const Node& node, const host::Call& call) {
    if (call.delivered.handle()->published) {
        return call.delivered.handle();
    }
    if (node.inputs.empty()) {
        return nullptr;
    }
    const Stream& input = node.inputs.front()->stream();
    const bool same_timing =
        input.rate == node.stream().rate && input.frames == node.stream().frames;
    if (const auto same = call.held.find({0, call.work}); same_timing && same != call.held.end()) {
        return same->second.handle();
    }
    if (input.rate != node.stream().rate && !call.work.is_sound()) {
        const std::int64_t on_show = input.frame_at(node.stream().time_of(call.work.span.first));
        if (const auto found = call.held.find({0, host::Task::frame(on_show)});
            found != call.held.end()) {
            return found->second.handle();
        }
    }
    for (const auto& [need, frame] : call.held) {
        if (need.input == 0 && need.task.kind == call.work.kind) {
            return frame.handle();
        }
    }
    return nullptr;
}

/// The BP_SIDE_OF_ flags of what the node's output no longer shares with its input.
std::uint32_t changes_made_by(const Node& node) {
    if (node.inputs.empty()) {
        return 0;
    }
    const Stream& input = node.inputs.front()->stream();
    const auto from = input.format<PictureFormat>();
    const auto to = node.stream().format<PictureFormat>();
    const bool reshaped =
        from && to &&
        (from->width != to->width || from->height != to->height || from->aspect != to->aspect);
    return (reshaped ? BP_SIDE_OF_GEOMETRY : 0) |
           (input.rate != node.stream().rate ? BP_SIDE_OF_RATE : 0);
}

std::string_view record_in_words(std::string_view record_id) {
    if (record_id == BP_RECORD_VBI_LINES) {
        return "vertical interval";
    }
    if (record_id == BP_RECORD_ANC_PACKETS) {
        return "ancillary";
    }
    constexpr std::string_view ours = "backporch.";
    const std::string_view name = record_id.substr(record_id.starts_with(ours) ? ours.size() : 0);
    return name.substr(0, name.find('/'));
}

void warn_of_drop(const Node& node, std::string_view record_id, std::uint32_t reason) {
    const char* what = (reason & BP_SIDE_OF_GEOMETRY) != 0 ? "size or aspect" : "rate";
    node.notices.add({host::Notice::Level::warning,
                      fmt::format("it changes the {}, so the frames' {} data is dropped", what,
                                  record_in_words(record_id))});
}

void inherit(const Node& node, const bp_frame& parent, bool new_samples, host::SideData& side) {
    const std::uint32_t changes = changes_made_by(node);
    for (const auto& [id, record] : parent.side) {
        if (side.contains(id) || (new_samples && (record.flags & BP_SIDE_OF_SAMPLES) != 0)) {
            continue;
        }
        if (const std::uint32_t reason = record.flags & changes; reason != 0) {
            // The plugin that it serves has the side data too, and may carry it on. A scope's
            // pictures go nowhere.
            if (!node.plugin->is_auxiliary() && node.plugin->kind != BP_KIND_SCOPE) {
                warn_of_drop(node, id, reason);
            }
        } else {
            side.emplace(id, record);
        }
    }
}

host::SideData merged_side_data(const Node& node, const host::Call& call) {
    const bp_frame& delivered = *call.delivered.handle();
    host::SideData side = delivered.side;
    std::erase_if(side, [](const auto& entry) { return !entry.second.fresh; });
    if (const bp_frame* parent = parent_of(node, call)) {
        inherit(node, *parent, !delivered.published, side);
    }
    for (const auto& [need, frame] : call.held) {
        for (const auto& [id, record] : frame.handle()->side) {
            if ((record.flags & BP_SIDE_SPREADS) != 0) {
                side.try_emplace(id, record);
            }
        }
    }
    std::erase_if(side, [](const auto& entry) { return !entry.second.bytes; });
    for (auto& [id, record] : side) {
        record.fresh = false;
    }
    return side;
}

} // namespace

Result<Frame> publish(const Node& node, const host::Call& call) {
    if (!call.delivered) {
        return tl::unexpected(Failure::failed("it delivered nothing"));
    }
    if (const auto fault = shape_fault(node, call.work, *call.delivered.handle())) {
        return tl::unexpected(Failure::failed(*fault));
    }
    if (!node.plugin->is_own()) {
        if (const auto fault = content_fault(node.stream(), call.work, call.delivered)) {
            return tl::unexpected(Failure::failed(*fault));
        }
    }
    bp_frame* frame = host::share_samples(*call.delivered.handle(), merged_side_data(node, call));
    frame->published = true;
    return host::adopt(frame);
}

Result<Frame> padded_sound(const Node& node, const Frame& sound, Span held, Span wanted) {
    const PlaneShape shape = sound_shape(node, wanted);
    bp_frame* handle = host::allocate_frame(node.surroundings.pools, {&shape, 1});
    if (handle == nullptr) {
        return tl::unexpected(Failure::failed("there is not enough memory for a run of sound"));
    }
    handle->published = true;
    if (sound) {
        handle->side = sound.handle()->side;
    }
    NewFrame padded(&host::host_table(), handle);
    for (int channel = 0; channel < shape.height; ++channel) {
        const std::span<float> row = padded.write_channel(channel);
        std::ranges::fill(row, 0.0F);
        if (sound) {
            std::ranges::copy(sound.channel(channel), row.begin() + (held.first - wanted.first));
        }
    }
    return padded;
}

} // namespace bp::graph
