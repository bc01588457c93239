// Small files of every kind that a chain can start from, or that a parameter can name.
#pragma once

#include "graph/builder.hpp"
#include "support/files.hpp"

namespace bp::test {

class Material {
public:
    /// Makes the files, in a folder of its own.
    Material();

    std::vector<graph::Input> clips;
    /// Subtitles and pages.
    std::vector<std::string> texts;

private:
    void add_foreign_clips();
    void add_own_clips();
    void add_texts();

    Scratch scratch_;
};

} // namespace bp::test
