// What the readers of a lesson's sections share. They throw a Failure that names the line.
#pragma once

#include "lessons/control.hpp"
#include "lessons/sections.hpp"

#include <filesystem>

namespace bp::lessons {

/// What values are checked against.
struct Surroundings {
    const host::Registry& registry;
    /// The lesson's.
    std::filesystem::path folder;

    /// A copy of one of Backporch's lessons still finds the files beside the original.
    [[nodiscard]] std::string whole_path(const std::string& path) const;
    /// In its one spelling. Its Failure names no line.
    [[nodiscard]] std::string checked(const host::ParameterInfo& parameter,
                                      const std::string& value) const;
};

/// Its targets are given their first values in the scene.
Control read_control(const Surroundings& around, const Section& section, Scene& scene);

} // namespace bp::lessons
