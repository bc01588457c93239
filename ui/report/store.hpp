// Finished QC runs, kept in the user's cache folder. Losing them costs only time.
#pragma once

#include "graph/report.hpp"

#include <filesystem>
#include <optional>

namespace bp::report {

/// Changes when a file that the profile is read from does.
std::string profile_identity(const std::string& name);

/// It differs wherever the meter's findings could: with the material, the chain, the profile's
/// file, or the program.
std::filesystem::path store_path(const graph::Node& meter);

/// A report as bytes, without `consumed` and `first_frame`.
std::string stored_form(const graph::Report& report);
/// Throws if the bytes are of another form.
graph::Report from_stored_form(std::string_view bytes);

/// Nothing if it is absent or unreadable. It lacks `consumed`.
std::optional<graph::Report> load_stored(const std::filesystem::path& path);

/// Drops the oldest when there are many. Throws a Failure.
void store(const graph::Report& report, const std::filesystem::path& path);

} // namespace bp::report
