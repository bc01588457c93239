#include "cli/material.hpp"

#include "graph/trim.hpp"

namespace bp::cli {

graph::Recipe recipe_of(const ChainOptions& options) {
    graph::Recipe recipe{.input = {.path = options.input, .rate = options.rate}};
    if (options.from) {
        recipe.input.reader = host::Spec::parse(*options.from);
    }
    for (const std::string& step : options.steps) {
        recipe.steps.push_back({host::Spec::parse(step)});
    }
    return recipe;
}

void check_spelling(const graph::Recipe& recipe, const host::Registry& registry) {
    if (const auto& reader = recipe.input.reader) {
        host::checked_settings(*registry.get(BP_KIND_SOURCE, reader->id), *reader);
    }
    for (const graph::Recipe::Step& step : recipe.steps) {
        host::checked_settings(*registry.get(BP_KIND_STEP, step.spec.id), step.spec);
    }
}

Material::Material(const ChainOptions& options, const std::stop_token& stop)
    : engine({.threads = options.threads}), builder(engine, stop) {
    print_rejections(engine.registry);
    if (options.input.empty() && !options.from) {
        throw host::Failure::refused("name an input file, or a generator as in --from bars");
    }
    const graph::Recipe recipe = recipe_of(options);
    check_spelling(recipe, engine.registry);
    const graph::Chain chain = build(builder, recipe);
    last = chain.output();
    source = chain.points.front();
    if (options.frames) {
        frames = graph::parse_frames(*options.frames, last->stream());
    }
}

} // namespace bp::cli
