// Named outputs: their presets, their rendering, and the check on what was written.
#pragma once

#include "timeline/output.hpp"

namespace bp::timeline {

struct Preset {
    const char* name;
    const char* step;
    /// Each clip is framed on its own.
    bool per_clip = false;
};
std::span<const Preset> presets();

/// With a name that no other has, and a file named after `stem`, a path without an extension.
project::Delivery delivery_from(const Preset& preset, const Project& project,
                                const std::string& stem);
/// One of the project's, or else a preset. Letter case, and dashes for spaces, do not matter.
/// Throws a Failure that lists the names.
project::Delivery delivery_named(const std::string& name, const Project& project,
                                 const std::string& stem);

/// One thing that was compared between the plan and the file.
struct Check {
    std::string what;
    std::string planned;
    std::string found;

    [[nodiscard]] bool holds() const { return planned == found; }
};

struct Outcome {
    /// The render's own, those of damage, and one for each check that failed.
    std::vector<graph::Message> messages;
    std::vector<Check> checks;
    bool has_faults = false;
    /// QC's verdict on the file, in words; empty if there is no file.
    std::string quality;
};

/// `planned` is the chain's output, and `written` what the writer took after any adapter.
std::vector<Check> compare(const Stream& planned, const Stream& written, const Stream& found);

/// Renders it and reads it back. It blocks, and throws a Failure.
Outcome deliver(graph::Engine& engine, const Programme& programme,
                const project::Delivery& delivery, bool may_replace, const graph::Watch& watch);

} // namespace bp::timeline
