// Breaks text into lines. Dear ImGui's own way would part "0.114" at its point.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace bp::session {

/// Turns spaces into line ends, so that each line fits. A number stays with the word after it,
/// which is often its unit. A word that is too long has a line to itself.
std::string broken_into_lines(std::string_view text,
                              const std::function<bool(std::string_view)>& fits);

} // namespace bp::session
