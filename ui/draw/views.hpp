// The nodes that show a probe point as pixels. These functions throw a Failure.
#pragma once

#include "draw/nodes.hpp"
#include "graph/builder.hpp"

namespace bp::draw {

bool holds_tables(const Stream& stream);

/// `overlay`, if it has an ID, is a scope that marks the picture.
graph::NodeRef view_of(const graph::Builder& builder, const graph::NodeRef& input,
                       const PictureView& view, const Spec& overlay = {});

/// A frame whose trace stays on a scope, behind the live one.
struct StoredTrace {
    graph::NodeRef input;
    std::int64_t frame = 0;

    friend bool operator==(const StoredTrace&, const StoredTrace&) = default;
};

struct ScopeView {
    Spec spec;
    PlotStyle style;
    std::optional<StoredTrace> stored;

    friend bool operator==(const ScopeView&, const ScopeView&) = default;
};

/// A scope's plots, or its pictures fitted to the size. `against` may stand in for its second clip.
graph::NodeRef view_of(const graph::Builder& builder, const graph::NodeRef& input,
                       const ScopeView& view, const graph::NodeRef& against);

} // namespace bp::draw
