#include "graph/recipe.hpp"

namespace bp::graph {
namespace {

NodeRef add_step(const Builder& builder, const Recipe::Step& step, const Chain& chain) {
    NodeRef plain = builder.add(BP_KIND_STEP, step.spec, chain.points.back());
    if (step.shots.empty()) {
        return plain;
    }
    // Only the step itself knows the rate that its keys count in.
    const double pace = (chain.points.front()->stream().rate / plain->stream().rate).to_double();
    NodePlan plan{plain->plugin, step.spec, {chain.points.back()}};
    for (const auto& [id, shots] : step.shots) {
        const host::ParameterInfo* parameter = plain->plugin->parameter(id);
        if (parameter == nullptr || !parameter->keyframes) {
            throw Failure::refused("clips set '" + id + "', which takes no keyframes")
                .in(step.spec.id);
        }
        for (const Curve::Shot& shot : shots) {
            checked_value(*parameter, shot.curve.to_string());
        }
        plan.curves.emplace(id, Curve::spliced(shots, pace));
    }
    return builder.make(std::move(plan));
}

} // namespace

NodeRef Chain::output() const {
    if (failure) {
        throw Failure(*failure);
    }
    return points.back();
}

void require_few_steps(std::size_t count) {
    constexpr std::size_t most_steps = 256;
    if (count > most_steps) {
        throw Failure::refused("a chain has at most " + std::to_string(most_steps) + " steps");
    }
}

Chain build(const Builder& builder, const Recipe& recipe, const NodeRef& source) {
    Chain chain;
    try {
        require_few_steps(recipe.steps.size());
        chain.points.push_back(source ? source : builder.open(recipe.input));
        for (const Recipe::Step& step : recipe.steps) {
            chain.points.push_back(step.bypassed ? chain.points.back()
                                                 : add_step(builder, step, chain));
        }
    } catch (const Failure& failure) {
        chain.failure = failure;
    } catch (const std::exception& error) {
        chain.failure = Failure::failed(error.what());
    }
    return chain;
}

} // namespace bp::graph
