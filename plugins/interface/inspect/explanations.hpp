// What the value of a word says, in a few words.
#pragma once

#include "interface/inspect/meanings.hpp"

#include <string>

namespace bp::sdi {

struct Explanation {
    /// Empty where the word's name says all.
    std::string text;
    bool is_wrong = false;
};

/// `word` counts from the start of the line.
Explanation explain(const ReadWords& frame, int line, int word, Meaning meaning);

} // namespace bp::sdi
