#include "cli/material.hpp"

#include "graph/trim.hpp"

#include <fmt/format.h>

namespace bp::cli {

graph::Recipe recipe_of(const ChainOptions& options) {
    graph::Recipe recipe{.input = {.path = options.input, .rate = options.rate}};
    if (options.from) {
        recipe.input.reader = Spec::parse(*options.from);
    }
    for (const std::string& step : options.steps) {
        recipe.steps.push_back({Spec::parse(step)});
    }
    return recipe;
}

timeline::Opened open_recipe(const graph::Builder& builder, const graph::Recipe& recipe) {
    // A typing mistake should not have to wait for a long file to be indexed.
    const host::Registry& registry = builder.engine().registry;
    if (const auto& reader = recipe.input.reader) {
        host::checked_settings(*registry.get(BP_KIND_SOURCE, reader->id), *reader);
    }
    for (const graph::Recipe::Step& step : recipe.steps) {
        host::checked_settings(*registry.get(BP_KIND_STEP, step.spec.id), step.spec);
    }
    timeline::Opened opened = timeline::open_project(builder, recipe.input);
    project::IdSource ids(opened.project);
    for (const graph::Recipe::Step& step : recipe.steps) {
        opened.project.steps.push_back({ids(), step.spec});
    }
    return opened;
}

Material::Material(const ChainOptions& options, const std::stop_token& stop)
    : engine({.threads = options.threads}), builder(engine, stop) {
    print_rejections(engine.registry);
    if (options.input.empty() && !options.from) {
        throw Failure::refused("name an input file, or a generator as in --from bars");
    }
    timeline::Opened opened = open_recipe(builder, recipe_of(options));
    console.print_new(opened.messages);
    opened.shelf.stock(builder, opened.project, false);
    timeline::ClipChains chains;
    programme = compile(builder, std::make_shared<project::Project>(std::move(opened.project)),
                        opened.shelf, chains, options.input);
    source = programme.node;
    reader = (opened.reader ? opened.reader : source->plugin)->id;
    chain_ = build_output(builder, programme, nullptr);
    last = chain_.output();
    if (options.frames) {
        frames = graph::parse_frames(*options.frames, last->stream());
    }
}

graph::NodeRef Material::point(std::optional<int> number) const {
    if (number && (*number < 0 || *number >= std::ssize(chain_.points))) {
        throw Failure::refused(
            fmt::format("there is no probe point {}: they run from 0, the source, to {}", *number,
                        chain_.points.size() - 1));
    }
    return number ? chain_.points[*number] : nullptr;
}

} // namespace bp::cli
