// A plugin's source folder: a CMake project that builds into its folder `build`.
#pragma once

#include "host/child_process.hpp"

#include <filesystem>

namespace bp::workshop {

[[nodiscard]] bool holds_sources(const std::filesystem::path& folder);
/// Where a path's plugins are: in its build folder if it holds sources, or else at the path.
[[nodiscard]] std::filesystem::path built_place(const std::filesystem::path& path);

/// Changes when a source file does. Throws a Failure if there are too many files to watch.
[[nodiscard]] std::size_t state_of_sources(const std::filesystem::path& folder);

/// Empty if its plugins are as new as its code.
[[nodiscard]] std::string why_out_of_date(const std::filesystem::path& folder);

/// `afresh` also builds what seems up to date.
host::Transcript build_sources(const std::filesystem::path& folder, bool afresh,
                               const std::stop_token& stop);

} // namespace bp::workshop
