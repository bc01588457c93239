// A chain as the user describes it, and the nodes that it comes to.
#pragma once

#include "graph/builder.hpp"

namespace bp::graph {

struct Recipe {
    struct Step {
        Spec spec;
        bool bypassed = false;
        /// Parameters that change from shot to shot, whose frames are those of the chain's source.
        std::map<std::string, std::vector<Curve::Shot>> shots;

        friend bool operator==(const Step&, const Step&) = default;
    };

    Input input;
    std::vector<Step> steps;

    friend bool operator==(const Recipe&, const Recipe&) = default;
};

struct Chain {
    /// Probe point 0 is the source, and point n follows step n - 1. After a bypassed step it is
    /// the same node as before it. The list ends before a point that could not be made.
    std::vector<NodeRef> points;
    /// Why the list ends early, if it does.
    std::optional<Failure> failure;

    /// The last point, or the failure thrown.
    [[nodiscard]] NodeRef output() const;
};

/// Throws a Failure if a chain cannot have so many.
void require_few_steps(std::size_t count);

/// `source`, if given, is the recipe's input, already open.
Chain build(const Builder& builder, const Recipe& recipe, const NodeRef& source = nullptr);

} // namespace bp::graph
