#include "draw/views.hpp"

#include <backporch/table.h>
#include <fmt/format.h>

namespace bp::draw {
namespace {

using graph::NodeRef;

PictureView fitted(const PlotStyle& style, Rational aspect) {
    const double wider = style.size.width / (style.size.height * aspect.to_double());
    const double width = std::max(wider, 1.0);
    const double height = std::max(1 / wider, 1.0);
    return {.size = style.size,
            .left = (1 - width) / 2,
            .top = (1 - height) / 2,
            .width = width,
            .height = height,
            .ui_scale = style.ui_scale};
}

} // namespace

bool holds_tables(const Stream& stream) {
    const auto data = stream.format<DataFormat>();
    return data && data->type.view() == BP_DATA_TABLE;
}

NodeRef view_of(const graph::Builder& builder, const NodeRef& input, const PictureView& view,
                const Spec& overlay) {
    const auto identity = fmt::format("{}x{} {} {} {} {} {} {}", view.size.width, view.size.height,
                                      static_cast<int>(view.fields), view.left, view.top,
                                      view.width, view.height, view.ui_scale);
    const auto format = input->stream().format<PictureFormat>();
    NodeRef shown = input;
    if (!overlay.id.empty()) {
        shown = builder.add(BP_KIND_SCOPE, overlay, input);
    } else if (view.fields == PictureView::Fields::deinterlaced && format &&
               format->is_interlaced()) {
        shown = builder.add(BP_KIND_STEP, Spec::parse("retime-fields:rate=frame"), input);
    }
    return builder.make(
        {.plugin = graph::built_in(picture_painter(view), identity), .inputs = {shown}});
}

NodeRef view_of(const graph::Builder& builder, const NodeRef& input, const ScopeView& view,
                const NodeRef& against) {
    const auto scope_on = [&](const NodeRef& point) {
        return builder.make({.plugin = builder.engine().registry.get(BP_KIND_SCOPE, view.spec.id),
                             .spec = view.spec,
                             .inputs = {point},
                             .against = against});
    };
    std::vector<NodeRef> inputs{scope_on(input)};
    const PlotStyle& style = view.style;
    const auto picture = inputs[0]->stream().format<PictureFormat>();
    if (view.stored && picture) {
        throw Failure::refused("it draws no trace that could be stored").in(view.spec.id);
    }
    if (picture) {
        return view_of(builder, inputs[0], fitted(style, picture->aspect));
    }
    const std::int64_t stored_frame = view.stored ? view.stored->frame : 0;
    if (view.stored) {
        inputs.push_back(scope_on(view.stored->input));
    }
    const bool has_tables = holds_tables(inputs[0]->stream());
    const auto identity =
        fmt::format("{}x{} {} {} {} {} {}", style.size.width, style.size.height, style.ui_scale,
                    style.beam, style.grows, has_tables ? style.scroll : 0, stored_frame);
    const PluginPtr painter =
        has_tables ? table_painter(style, stored_frame) : plot_painter(style, stored_frame);
    return builder.make({.plugin = graph::built_in(painter, identity), .inputs = inputs});
}

} // namespace bp::draw
