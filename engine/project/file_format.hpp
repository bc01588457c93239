// The .bproj format: JSON with a line for each medium, clip, marker and step.
#pragma once

#include "project/json.hpp"
#include "project/project.hpp"

#include <filesystem>

namespace bp::project {

inline constexpr int format_version = 1;
inline constexpr const char* format_name = "backporch-project";

/// Paths are written relative to `folder`, or as they are if it is empty.
std::string text_of(const Project& project, const std::filesystem::path& folder);
/// Throws a Failure.
Project project_from(std::string_view text, const std::filesystem::path& folder);

std::string relative_path(const std::string& path, const std::filesystem::path& folder);
/// A path from Windows stays as it is.
std::string absolute_path(const std::string& path, const std::filesystem::path& folder);

// What other formats have no place for, and may carry as our own metadata. Defaults are left out.

OrderedJson details_of(const Clip& clip);
void read_details(Fields& fields, Clip& clip);
OrderedJson details_of(const Medium& medium);
void read_details(Fields& fields, Medium& medium);
OrderedJson details_of(const Project& project, const std::filesystem::path& folder);
void read_details(Fields& fields, Project& project, const std::filesystem::path& folder);

/// In the order of Transition::Kind.
inline constexpr std::array<std::string_view, 3> transition_names{"dissolve", "wipe", "power"};

} // namespace bp::project
