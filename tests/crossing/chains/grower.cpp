#include "crossing/chains/grower.hpp"

#include "crossing/chains/refusals.hpp"

#include <gtest/gtest.h>

#include <set>

namespace bp::test {
namespace {

/// How often advice may lead to other advice.
constexpr int deepest_advice = 4;
constexpr int most_attempts = 16;

Spec without_options(Spec spec, const host::Plugin& plugin) {
    std::erase_if(spec.values,
                  [&](const Spec::Value& value) { return !plugin.parameter(value.key)->required; });
    return spec;
}

void complain(const Course& course, const std::string& message, const std::string& complaint) {
    ADD_FAILURE() << complaint << ": " << message << "\n    in " << course.to_string();
}

} // namespace

Grower::Grower(graph::Engine& engine, Dice& dice, const graph::Input& input)
    : engine_(engine), dice_(dice), course_{input}, nodes_(nodes_of(engine, course_)) {}

bool Grower::add(const host::Plugin& plugin) {
    has_met_a_limit_ = false;
    const std::optional<Course> longer = reach(course_, plugin, dice_.spec_for(plugin), 0);
    if (longer) {
        course_ = *longer;
        nodes_ = nodes_of(engine_, course_);
    }
    return longer.has_value();
}

std::optional<Course> Grower::reach(Course course, const host::Plugin& plugin, Spec spec,
                                    int depth) {
    std::set<std::string> advice_taken;
    for (int attempt = 0; attempt < most_attempts; ++attempt) {
        Course tried = course.with(plugin.kind, spec);
        const std::optional<std::string> message = refusal_of(tried);
        if (!message) {
            return tried;
        }
        if (tells_of_no_conversion(*message)) {
            has_met_a_limit_ = true;
            return std::nullopt;
        }
        const std::optional<Spec> step = step_named_in(*message, engine_.registry);
        if (!step) {
            if (mend(spec, plugin, *message)) {
                continue;
            }
            expect_no_way_out(course, plugin, spec, *message);
            return std::nullopt;
        }
        if (depth == deepest_advice || !advice_taken.insert(*message).second) {
            complain(tried, *message, "The advice goes in circles");
            return std::nullopt;
        }
        const std::optional<Course> helped =
            reach(course, *engine_.registry.get(BP_KIND_STEP, step->id), *step, depth + 1);
        if (!helped && !has_met_a_limit_) {
            complain(tried, *message, "The step that is named cannot be added");
        }
        if (!helped) {
            return std::nullopt;
        }
        course = *helped;
        ++advice_followed_;
    }
    return std::nullopt;
}

bool Grower::mend(Spec& spec, const host::Plugin& plugin, const std::string& message) {
    const std::vector<std::string> named = parameters_named_in(message, plugin);
    for (const std::string& id : named) {
        if (const auto proposed = value_named_in(message, id); proposed && !spec.get(id)) {
            spec.set(id, *proposed);
            return true;
        }
    }
    for (const Spec::Value& value : spec.values) {
        const host::ParameterInfo& parameter = *plugin.parameter(value.key);
        const bool names_its_file =
            parameter.names_a_file() && message.find(value.text) != std::string::npos;
        if (!names_its_file && std::ranges::count(named, value.key) == 0) {
            continue;
        }
        if (parameter.required && parameter.type != Type::clip) {
            spec.set(parameter.id, dice_.value_for(parameter));
        } else {
            spec.unset(parameter.id);
        }
        return true;
    }
    if (named.empty()) {
        return false;
    }
    // It asks for a value that was not given.
    const host::ParameterInfo& lacking = *plugin.parameter(dice_.one_of(named));
    spec.set(lacking.id, dice_.value_for(lacking));
    return true;
}

/// Some inputs lack what no step can give, such as sound.
void Grower::expect_no_way_out(const Course& course, const host::Plugin& plugin, const Spec& spec,
                               const std::string& message) {
    const Course tried = course.with(plugin.kind, spec);
    if (!blames_the_input(message) &&
        !refusal_of(course.with(plugin.kind, without_options(spec, plugin)))) {
        complain(tried, message, "It does not name the parameter at fault");
        return;
    }
    for (const host::PluginRef& step : engine_.registry.of_kind(BP_KIND_STEP)) {
        const Course helped = course.with(BP_KIND_STEP, {step->id, {}}).with(plugin.kind, spec);
        if (!step->is_auxiliary() && !refusal_of(helped)) {
            complain(tried, message, "It does not name a step such as " + step->id);
            return;
        }
    }
}

std::optional<std::string> Grower::refusal_of(const Course& course) {
    const Result<Nodes> nodes = attempt([&] { return nodes_of(engine_, course); });
    if (nodes) {
        return std::nullopt;
    }
    if (nodes.error().cause() != Failure::Cause::refused) {
        complain(course, nodes.error().what(), "It fails");
    }
    return nodes.error().what();
}

} // namespace bp::test
