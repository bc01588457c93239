#include "cli/material.hpp"

#include "base/text.hpp"
#include "graph/presets.hpp"
#include "graph/stimulus.hpp"
#include "graph/transport.hpp"
#include "graph/trim.hpp"
#include "workshop/sources.hpp"

#include <fmt/format.h>

namespace bp::cli {

host::Loading loading_of(const PluginOptions& options) {
    host::Loading loading{.in_process = options.in_process, .tell = print_log_line};
    loading.patience = options.timeout ? host::Seconds(*options.timeout) : loading.patience;
    auto next = loading.places.begin();
    for (const std::string& place : options.places) {
        if (std::error_code unknown; !std::filesystem::exists(place, unknown)) {
            throw Failure::refused("there is no such file or folder").in(place);
        }
        if (const std::string why =
                workshop::holds_sources(place) ? workshop::why_out_of_date(place) : "";
            !why.empty()) {
            print_message({graph::Message::Level::warning, fmt::format("{}: {}", place, why)});
        }
        next = std::next(loading.places.insert(next, workshop::built_place(place)));
    }
    return loading;
}

draw::Size parse_size(const std::string& text) {
    constexpr int smallest = 160;
    constexpr int largest = 8192;
    const std::vector<std::string> sides = base::split(base::lower_case(text), 'x');
    const auto side = [&](std::size_t index) {
        const auto number =
            sides.size() == 2 ? base::parse_integer(base::trimmed(sides[index])) : std::nullopt;
        if (!number || *number < smallest || *number > largest) {
            throw Failure::refused(
                fmt::format("'{}' is not a size such as 1280x720, with sides of {} to {}", text,
                            smallest, largest));
        }
        return static_cast<int>(*number);
    };
    return {side(0), side(1)};
}

void check_steps(const host::Registry& registry, const graph::Recipe& recipe) {
    for (const graph::Recipe::Step& step : recipe.steps) {
        if (!step.bypassed) {
            host::checked_settings(*registry.get(BP_KIND_STEP, step.spec.id), step.spec);
        }
    }
}

graph::Recipe recipe_of(const host::Registry& registry, const ChainOptions& options) {
    graph::Recipe recipe{.input = {.path = options.input, .rate = options.rate}};
    if (options.from) {
        recipe.input.reader = Spec::parse(*options.from);
    }
    for (const std::string& preset : options.presets) {
        std::ranges::copy(graph::load_preset(registry, preset), std::back_inserter(recipe.steps));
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
    check_steps(registry, recipe);
    return timeline::open_with_steps(builder, recipe);
}

Material::Material(const ChainOptions& options, const std::stop_token& stop,
                   std::string_view looker)
    : engine({.threads = options.threads, .plugins = loading_of(options.plugins)}),
      builder(engine, stop) {
    print_rejections(engine.registry);
    if (options.input.empty() && !options.from) {
        throw Failure::refused("name an input file, or a generator as in --from bars");
    }
    graph::Recipe recipe = recipe_of(engine.registry, options);
    if (graph::looks_at_transport(looker) && !recipe.input.reader && recipe.steps.empty()) {
        recipe.input.reader = Spec{graph::transport_reader, {}};
    }
    timeline::Opened opened = open_recipe(builder, recipe);
    console.print_new(opened.messages);
    opened.shelf.stock(builder, opened.project, false);
    timeline::ClipChains chains;
    programme = compile(builder, std::make_shared<project::Project>(std::move(opened.project)),
                        opened.shelf, chains, options.input);
    source = programme.node;
    reader = (opened.reader ? opened.reader : source->plugin)->id;
    chain_ = build_output(builder, programme, nullptr);
    if (graph::looks_at_transport(looker) && !chain_.failure) {
        chain_.points.back() = as_transport(builder, chain_.points.back());
    }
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

graph::NodeRef Material::subject_for(std::string_view kind, const Spec& spec) const {
    return graph::subject_for(builder, *engine.registry.get(kind, spec.id), spec, chain_.points);
}

} // namespace bp::cli
