#include "graph/recipe.hpp"

namespace bp::graph {

NodeRef Chain::output() const {
    if (failure) {
        throw Failure(*failure);
    }
    return points.back();
}

Chain build(const Builder& builder, const Recipe& recipe, const NodeRef& source) {
    constexpr std::size_t most_steps = 256;
    Chain chain;
    try {
        if (recipe.steps.size() > most_steps) {
            throw Failure::refused("a chain has at most " + std::to_string(most_steps) + " steps");
        }
        chain.points.push_back(source ? source : builder.open(recipe.input));
        for (const Recipe::Step& step : recipe.steps) {
            const NodeRef before = chain.points.back();
            chain.points.push_back(step.bypassed ? before
                                                 : builder.add(BP_KIND_STEP, step.spec, before));
        }
    } catch (const Failure& failure) {
        chain.failure = failure;
    } catch (const std::exception& error) {
        chain.failure = Failure::failed(error.what());
    }
    return chain;
}

} // namespace bp::graph
