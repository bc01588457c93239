// The inputs and settings that a plugin is tried with.
#pragma once

#include "graph/builder.hpp"

namespace bp::conformance {

enum class Topic { formats, sizes, fields, other_signals, parameters, repeats, order, threads };

struct Case {
    Topic topic = Topic::formats;
    /// "720x576, 10-bit 4:2:2"
    std::string name;
    Stream input;
    Spec spec;
    /// How many are made, if there are so many.
    std::int64_t frames = 0;
    /// A step that makes of the input what the plugin is given.
    std::optional<Spec> through;
    /// What a reader opens, or what stands in for the input of another plugin.
    std::string file;
};

/// The usual rasters, other signals, and then the files. The first that the plugin takes is what
/// the others vary.
std::vector<Case> opening_cases(const host::Plugin& plugin, const Spec& spec,
                                const std::vector<std::string>& files);
std::vector<Case> cases_from(const host::Plugin& plugin, const Case& usual);

} // namespace bp::conformance
