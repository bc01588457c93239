// backporch scope
#include "cli/material.hpp"
#include "draw/nodes.hpp"
#include "draw/png.hpp"
#include "graph/runs.hpp"
#include "graph/staging.hpp"
#include "graph/trim.hpp"
#include "signal/text.hpp"

#include <fmt/core.h>

namespace bp::cli {

namespace {

draw::Size parse_size(const std::string& text) {
    constexpr int smallest = 160;
    constexpr int largest = 8192;
    const std::vector<std::string> sides = signal::split(signal::lower_case(text), 'x');
    const auto side = [&](std::size_t index) {
        const auto number =
            sides.size() == 2 ? signal::parse_integer(signal::trimmed(sides[index])) : std::nullopt;
        if (!number || *number < smallest || *number > largest) {
            throw Failure::refused(
                fmt::format("'{}' is not a size such as 1280x720, with sides of {} to {}", text,
                            smallest, largest));
        }
        return static_cast<int>(*number);
    };
    return {side(0), side(1)};
}

std::int64_t frame_to_show(const ScopeOptions& options, const Material& material) {
    const Stream& stream = material.last->stream();
    const Span range = material.frames.value_or(Span{0, stream.frames});
    const std::int64_t frame =
        options.frame ? graph::parse_frame(*options.frame, stream) : range.first;
    if (!range.contains(frame)) {
        throw Failure::refused(fmt::format("there is no frame {} among {}", frame,
                                           graph::describe_frames(range, stream)))
            .in(material.source->name());
    }
    return frame;
}

} // namespace

Exit scope(const ScopeOptions& options, const std::stop_token& stop) {
    if (!signal::lower_case(options.output).ends_with(".png")) {
        throw Failure::refused("a scope is saved as PNG, so the name must end in .png")
            .in(options.output);
    }
    const draw::Size size = parse_size(options.size);
    constexpr double lines_at_normal_scale = 540;
    const draw::PlotStyle style{size, std::max(1.0, size.height / lines_at_normal_scale)};

    Material material(options.chain, stop);
    const std::int64_t frame = frame_to_show(options, material);
    const graph::NodeRef plot =
        material.builder.add(BP_KIND_SCOPE, Spec::parse(options.scope), material.last);
    const graph::NodeRef painted = material.builder.make(
        {.plugin = graph::built_in(draw::plot_painter(style), options.size), .inputs = {plot}});
    const graph::Staging staging(options.output, options.force, graph::files_read_by(plot));

    const Frame image =
        material.engine.scheduler.request(painted, host::Task::frame(frame)).wait(stop);
    staging.write(draw::png_of(image.plane<std::uint32_t>(0)));
    staging.commit();

    material.console.print_new(messages_up_to(painted));
    if (const auto damage = image.damage()) {
        print_message({graph::Message::Level::damage,
                       fmt::format("{}: frame {}: {}", material.source->name(), frame, *damage)});
    }
    return Exit::done;
}

} // namespace bp::cli
