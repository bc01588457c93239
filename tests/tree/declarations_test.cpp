// What plugins say of themselves, from which come their controls, tooltips and reference.
#include "host/registry.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"
#include "support/process.hpp"

#include <map>
#include <set>

namespace bp::test {
namespace {

std::vector<host::PluginRef> visible_plugins() {
    const host::Registry registry({.own_folder = build_folder() / "bin/plugins", .places = {}});
    std::vector<host::PluginRef> plugins = registry.plugins();
    std::erase_if(plugins, [](const host::PluginRef& plugin) { return plugin->is_auxiliary(); });
    EXPECT_GT(plugins.size(), 100);
    return plugins;
}

/// Numbers have a unit unless they are listed here, by ID or as PLUGIN:ID.
bool is_pure_number(const std::string& plugin, const std::string& id) {
    static const std::set<std::string> listed{
        // They name a place or a thing.
        "bar-end", "bar-start", "bit", "block", "field", "first", "frame", "id-line", "last",
        "left", "line", "other-line", "packet", "part", "pid", "port", "program", "right", "sample",
        "scope-line", "seed", "start", "teletext-pid", "user-flags", "word",
        // They count what their label says.
        "b-frames", "channels", "generations", "keep", "levels", "lines", "order", "steps",
        // They are shares, exponents or codes.
        "bit-errors:rate", "dct:scale", "dct-basis:scale", "dct-block:scale", "gamma", "knee-slope",
        "quantiser", "strength", "x", "y",
        // Their unit is that of the scale that is chosen.
        "cursor-a", "cursor-b"};
    return listed.contains(id) || listed.contains(plugin + ':' + id);
}

TEST(Declarations, GiveEveryPluginATitleAndASummary) {
    for (const host::PluginRef& plugin : visible_plugins()) {
        // The host puts the ID where a title is missing.
        EXPECT_THAT(plugin->title, testing::Ne(plugin->id)) << plugin->id;
        EXPECT_THAT(plugin->summary, testing::EndsWith(".")) << plugin->id;
    }
}

TEST(Declarations, GiveEveryParameterALabelOfItsOwnAndHelp) {
    for (const host::PluginRef& plugin : visible_plugins()) {
        std::set<std::string> labels;
        for (const host::ParameterInfo& parameter : plugin->parameters) {
            SCOPED_TRACE(plugin->id + ':' + parameter.id);
            EXPECT_THAT(parameter.label, Not(IsEmpty()));
            EXPECT_TRUE(labels.insert(parameter.label).second) << parameter.label;
            EXPECT_THAT(parameter.help, testing::EndsWith("."));
        }
    }
}

TEST(Declarations, GiveEveryQuantityItsUnit) {
    for (const host::PluginRef& plugin : visible_plugins()) {
        for (const host::ParameterInfo& parameter : plugin->parameters) {
            EXPECT_TRUE(!parameter.is_numeric() || !parameter.unit.empty() ||
                        is_pure_number(plugin->id, parameter.id))
                << plugin->id << ':' << parameter.id << " needs a unit, or a place in the list";
        }
    }
}

TEST(Declarations, HaveTheUnitThatTheirIdEndsIn) {
    const std::map<std::string, std::string> units{{"-db", "dB"},   {"-deg", "°"}, {"-hz", "Hz"},
                                                   {"-mhz", "MHz"}, {"-mv", "mV"}, {"-ns", "ns"},
                                                   {"-us", "µs"}};
    for (const host::PluginRef& plugin : visible_plugins()) {
        for (const host::ParameterInfo& parameter : plugin->parameters) {
            for (const auto& [ending, unit] : units) {
                EXPECT_TRUE(!parameter.id.ends_with(ending) || parameter.unit.starts_with(unit))
                    << plugin->id << ':' << parameter.id << " is in " << parameter.unit;
            }
        }
    }
}

TEST(Reference, IsWhatTheDeclarationsSay) {
    const Outcome outcome = backporch({"plugins", "list", "--markdown"});
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_TRUE(outcome.out == read_file(source_folder() / "docs/reference.md"))
        << "It is stale. Remake it with: ./run plugins list --markdown > docs/reference.md";
    for (const host::PluginRef& plugin : visible_plugins()) {
        EXPECT_THAT(outcome.out, HasSubstr("### `" + plugin->id + "` " + plugin->kind + '\n'));
    }
}

} // namespace
} // namespace bp::test
