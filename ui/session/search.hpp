// Finds commands and plugins by a few typed words.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace bp::session {

struct Findable {
    std::string title;
    /// Such as its ID and its kind.
    std::string names;
    std::string summary;
    /// Words that are searched but not shown, such as the labels of its parameters.
    std::string more;
};

/// The places of those that have every word, in any order and letter case. Those that have them in
/// their titles come first; equals keep their order.
std::vector<std::size_t> search(std::span<const Findable> all, std::string_view typed);

} // namespace bp::session
