// Keeps what the chain does now as a test in a plugin's project.
#pragma once

#include "session/session.hpp"

#include <filesystem>

namespace bp::session {

/// The chain has a step of that source folder, and can be given on a command line.
[[nodiscard]] bool can_save_as_test(const Session& session, const std::filesystem::path& folder);

/// Measures the chain's response in the background, and adds a test of those figures to the
/// folder's tests.cmake.
void save_as_test(Session& session, const std::filesystem::path& folder);

/// Null if there has been none. Once done, its message names the test.
[[nodiscard]] const Render* last_saved_test(Session& session);

} // namespace bp::session
